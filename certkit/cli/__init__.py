"""The command line. Each command imports its work when it runs, so that `--help` is instant."""

import gc
import io
import sys
from typing import Annotated

import typer

import certkit
from certkit.cli import analysis, basis, cases, fe, pod, validate

app = typer.Typer(
    help="Probabilistic damage-tolerance certification of composite aircraft structure.",
    epilog="Exit status: 0 compliant, or nothing to judge; 1 not compliant or inconclusive; 2 bad input; "
    "3 a file could not be written, or the work could not be run; 4 a fault in certkit.",
    context_settings={"help_option_names": ["-h", "--help"]},
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
for command in (
    cases.new,
    cases.check,
    analysis.run,
    analysis.plan,
    analysis.size,
    pod.pod,
    basis.basis,
    fe.fe,
    validate.validate,
):
    app.command()(command)


def _show_version(wanted: bool) -> None:
    if wanted:
        typer.echo(f"certkit {certkit.__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    pass


def main() -> None:
    """The `certkit` program."""
    for stream in (sys.stdout, sys.stderr):
        # A console in a legacy code page cannot show every name, and that must not stop a run.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    # A large case holds millions of objects and few cycles; the default would search them all again and again.
    gc.set_threshold(100_000, 20, 100)
    app(prog_name="certkit")
