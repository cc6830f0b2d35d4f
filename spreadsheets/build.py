"""Rebuild the blank workbook, the examples and the tables of docs/workbook.md.

From the root of a checkout: python -m spreadsheets.build
"""

import shutil
import subprocess
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory
from types import ModuleType

from openpyxl import Workbook

from certkit.workbook import examples
from certkit.workbook.blank import reference, template

MANUAL = Path(__file__).parents[1] / "docs" / "workbook.md"


def workbook(name: str | None) -> Workbook:
    """The example, from the script of its name; with no name, the blank workbook."""
    if name is None:
        return template.build()
    script = _script(name)
    about = f"{examples.names()[name]} {getattr(script, 'DATA', 'All its data are illustrative.')}"
    book = template.build(script.SETTINGS, script.ROWS, about)
    for title, rows in getattr(script, "TABLES", {}).items():
        template.add_data(book, title, rows)
    return book


def texts(name: str) -> dict[Path, str]:
    """The files that the script writes beside its workbook."""
    files = getattr(_script(name), "FILES", {})
    return {examples.path_of(name).with_name(file): text for file, text in files.items()}


def _script(name: str) -> ModuleType:
    return import_module(f"spreadsheets.{name.replace('-', '_')}")


def _solve(deck: Path, text: str) -> None:
    """Put CalculiX's result for the deck's `text` beside it."""
    with TemporaryDirectory() as folder:
        (job := Path(folder, deck.name)).write_text(text, "utf-8", newline="\n")
        subprocess.run(["ccx", job.stem], cwd=folder, check=True, capture_output=True)
        shutil.copyfile(job.with_suffix(".dat"), deck.with_suffix(".dat"))


def main() -> None:
    """Write all the files."""
    for name in (None, *examples.names()):
        template.save(workbook(name), examples.path_of(name))
    for path, text in (item for name in examples.names() for item in texts(name).items()):
        # Only a change of a deck needs the solver.
        if path.suffix == ".inp" and not (path.exists() and path.read_text("utf-8") == text):
            _solve(path, text)
        path.write_text(text, "utf-8", newline="\n")
    MANUAL.write_text(reference.refreshed(MANUAL.read_text("utf-8")), "utf-8", newline="\n")


if __name__ == "__main__":
    main()
