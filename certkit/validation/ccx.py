"""CalculiX, as the independent solver of some checks."""

import re
import shutil
import subprocess
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory

from certkit.arrays import Floats
from certkit.fe.deck import printed

ABSENT = "CalculiX (ccx) is not installed"


def find() -> str | None:
    """The program, if it is on the path."""
    return shutil.which("ccx")


def version() -> str | None:
    """As the program gives it, or None if it is not on the path."""
    if not (solver := find()):
        return None
    with suppress(OSError, subprocess.SubprocessError):
        said = subprocess.run(
            [solver, "-v"], stdin=subprocess.DEVNULL, capture_output=True, check=False, timeout=60
        )
        if found := re.search(rb"Version ([\w.]+)", said.stdout):
            return found[1].decode()
    return "of unknown version"


def run(solver: str, deck: str, folder: Path) -> None:
    """Solve the `deck` as the job named job, whose files stay in `folder`."""
    (folder / "job.inp").write_text(deck, "ascii")
    subprocess.run([solver, "job"], cwd=folder, check=True, capture_output=True, timeout=600)


def displacements(solver: str, deck: str) -> Floats:
    """Those that it prints for this `deck`."""
    with TemporaryDirectory() as folder:
        run(solver, deck, Path(folder))
        return printed(Path(folder, "job.dat").read_text("ascii"))
