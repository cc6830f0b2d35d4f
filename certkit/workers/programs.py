"""The user's own solver: which program it is, and one run of it, with no shell."""

import hashlib
import os
import shutil
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from os import PathLike
from pathlib import Path
from typing import Self

from certkit.faults import Finding, InputError, WorkError

JOB = "job"
"""The name of every run. It is fixed, so that nothing in a command line comes from a workbook."""
LOG = "solver.log"

_RUNNING: set[subprocess.Popen[bytes]] = set()
_STARTING = threading.Lock()


@dataclass(frozen=True)
class Solver:
    """`sha256` covers the program's file, and any file that an argument names by its full path."""

    program: str
    arguments: tuple[str, ...]
    sha256: str

    @classmethod
    def of(cls, command: str | PathLike[str] | Sequence[str | PathLike[str]]) -> Self:
        """From a program, or a list of it and its arguments. With none, it is given the job's name."""
        words = [command] if isinstance(command, str | PathLike) else list(command) or [""]
        name, *arguments = (os.fspath(word) for word in words)
        if (found := _located(name)) is None:
            message = f"there is no program {name!r}; give its name or its path alone, without arguments"
            raise InputError([Finding("solver", message)])
        # A bare name is sought again on each worker, whose folders may differ.
        program = name if Path(name).name == name else found
        return cls(program, tuple(arguments or ["{job}"]), _identity(found, arguments))

    def run(self, deck: Path, seconds: float) -> int | None:
        """Run in the folder of `deck`, into `LOG`. The exit status, or None if the time ran out."""
        found = _located(self.program)
        if found is None or _identity(found, self.arguments) != self.sha256:
            raise WorkError(
                f"The solver {self.program} is missing or different here; install the same on all."
            )
        arguments = [word.replace("{job}", JOB).replace("{deck}", deck.name) for word in self.arguments]
        process, end = _start([found, *arguments], deck.parent), time.monotonic() + seconds
        try:
            # Short waits, since on Windows Ctrl-C does not end one.
            while (left := end - time.monotonic()) > 0:
                with suppress(subprocess.TimeoutExpired):
                    return process.wait(min(left, 0.2))
            return process.poll()
        finally:
            _kill(process)
            process.wait()
            _RUNNING.discard(process)


def stop_programs() -> None:
    """Kill every solver of this process and let no other start, for the process is about to end."""
    _STARTING.acquire()
    for process in list(_RUNNING):
        _kill(process)


def _start(command: list[str], folder: Path) -> subprocess.Popen[bytes]:
    with (folder / LOG).open("wb") as log, _STARTING:
        try:
            process = subprocess.Popen(
                command,
                cwd=folder,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=subprocess.STDOUT,
                start_new_session=True,
                creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
            )
        except OSError as error:
            raise WorkError(f"The solver {command[0]} cannot be started ({error.strerror}).") from error
        _RUNNING.add(process)
    return process


def _kill(process: subprocess.Popen[bytes]) -> None:
    """With its children: a solver's command is often a script that starts the solver proper."""
    if sys.platform == "win32":
        if process.poll() is None:
            taskkill = Path(os.environ["SYSTEMROOT"], "System32", "taskkill.exe")
            subprocess.run([taskkill, "/F", "/T", "/PID", str(process.pid)], capture_output=True, check=False)
            process.kill()
    else:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(process.pid, signal.SIGKILL)


def _located(name: str) -> str | None:
    # Not resolved, since some programs go by the name of the link that they were started through.
    found = shutil.which(name)
    return found and str(Path(found).absolute())


def _identity(program: str, arguments: Sequence[str]) -> str:
    # An option may carry its file, as Abaqus's user=/models/umat.f does.
    named = (program, *arguments, *(word.partition("=")[2] for word in arguments))
    files = [path for path in map(Path, named) if path.is_absolute() and path.is_file()]
    digests = [_digest(path, path.stat().st_mtime_ns, path.stat().st_size) for path in files]
    return digests[0] if len(digests) == 1 else hashlib.sha256("".join(digests).encode()).hexdigest()


@lru_cache(maxsize=32)
def _digest(path: Path, *stamp: int) -> str:
    try:
        with path.open("rb") as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest()
    except OSError as error:
        raise WorkError(
            f"{path} cannot be read ({error.strerror}), so the solver cannot be identified."
        ) from error
