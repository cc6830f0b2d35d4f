"""One run of the user's solver, in a folder of its own."""

import re
import shutil
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from certkit.strength.solved import RunFailed
from certkit.workers.programs import JOB, LOG, Solver

_Read = TypeVar("_Read")

# Some solvers report a fatal error and still end with a status of 0.
_FATAL = re.compile(rb"\s*\*+ ?(ERROR\b|(USER|SYSTEM) FATAL MESSAGE)|.*Abaqus.* exited with error")


def run_deck(
    solver: Solver, text: bytes, suffix: str, seconds: float, read: Callable[[Path], _Read]
) -> _Read:
    """What `read` finds beside the solved deck. The folder is removed, unless the run fails."""
    folder, kept = Path(tempfile.mkdtemp(prefix="certkit-run-")), False
    try:
        deck = folder / f"{JOB}{suffix}"
        deck.write_bytes(text)
        status = solver.run(deck, seconds)
        if status is None:
            raise RunFailed(f"the solver was stopped at the Time limit of {seconds:g} s")
        fatal, last = _last_words(folder / LOG)
        if status or fatal:
            said = f", saying {fatal or last!r}" if last else ""
            raise RunFailed(f"the solver ended with status {status}{said}")
        return read(deck)
    except RunFailed as error:
        kept = True
        raise RunFailed(f"{error} (see {folder / LOG})") from error
    finally:
        if not kept:
            shutil.rmtree(folder, ignore_errors=True)


def _last_words(log: Path) -> tuple[str, str]:
    """The log's first fatal message, and its last line."""
    fatal = last = b""
    if log.is_file():
        with log.open("rb") as lines:
            for line in lines:
                last = line.strip()[:200] or last
                fatal = fatal or (last if _FATAL.match(line[:200]) else b"")
    return fatal.decode(errors="replace"), last.decode(errors="replace")
