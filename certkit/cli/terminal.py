"""What every command shares: printing, the progress bar, and the exit status."""

import json
import os
import re
import sys
import traceback
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from enum import IntEnum

import typer

from certkit.faults import InputError
from certkit.progress import Progress
from certkit.replacing import OutputError

_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")


class Status(IntEnum):
    """The exit status. Python's own for a crash is 1, which here would read as a verdict."""

    COMPLIANT = 0
    NOT_COMPLIANT = 1
    BAD_INPUT = 2
    NOT_WRITTEN = 3
    BUG = 4
    INTERRUPTED = 130


def say(text: str = "", *, error: bool = False, colour: str | None = None) -> None:
    """Print a line. A name from a workbook stays text: it cannot send the terminal a command."""
    shown = _CONTROL.sub(lambda found: f"\\x{ord(found[0]):02x}", text)
    typer.secho(shown, err=error, fg=colour, bold=True if colour else None)


def answer(lines: Iterable[str], plain: object, warnings: Iterable[object] = (), *, as_json: bool) -> None:
    """Print the `lines`, or else `plain` as JSON. The `warnings` then go to standard error."""
    for line in [json.dumps(plain, indent=2, allow_nan=False)] if as_json else lines:
        say(line)
    for warning in warnings:
        say(f"warning: {warning}", error=as_json)


@contextmanager
def reported() -> Iterator[None]:
    """Turn whatever goes wrong in a command into its message and exit status."""
    try:
        yield
    except InputError as error:
        say(str(error), error=True)
        raise typer.Exit(Status.BAD_INPUT) from None
    except OutputError as error:
        say(str(error), error=True)
        raise typer.Exit(Status.NOT_WRITTEN) from None
    except BrokenPipeError:  # The reader, such as `head`, has had enough. That is no verdict and no fault.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        raise typer.Exit(Status.NOT_WRITTEN) from None
    except OSError as error:  # A name that the system forbids, a folder that is closed to us, a full disk.
        say(f"{error.filename or 'A file'} cannot be used: {error.strerror or error}.", error=True)
        raise typer.Exit(Status.NOT_WRITTEN) from None
    except KeyboardInterrupt:
        raise typer.Exit(Status.INTERRUPTED) from None
    except Exception:
        say(f"{traceback.format_exc()}This is a fault in certkit, not in your input.", error=True)
        raise typer.Exit(Status.BUG) from None


@contextmanager
def progress_bar() -> Iterator[Progress | None]:
    """A bar on standard error while work goes on, if a person is watching."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich import progress as bars
    from rich.console import Console

    label = bars.TextColumn("{task.description}", markup=False)
    columns = label, bars.BarColumn(), bars.MofNCompleteColumn(), bars.TimeElapsedColumn()
    with bars.Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("Reading", total=None)
        yield lambda stage, done, total: bar.update(task, description=stage, completed=done, total=total)
