"""The sheets and files that a workbook points at. Each is read once, and each file is recorded."""

import os
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from certkit.case.case import InputFile
from certkit.faults import Finding, InputError
from certkit.workbook import formats
from certkit.workbook.cells.grid import Grid
from certkit.workbook.cells.log import Log
from certkit.workbook.cells.spelling import fold, quoted, suggestion
from certkit.workbook.tables.entries import Entry

if TYPE_CHECKING:
    from certkit.workbook.data.table import DataTable

_HIDDEN = {"json": False}


class Pointer(NamedTuple):
    """A file by its whole path, and any sheet in it."""

    path: Path
    sheet: str = ""

    def seen_from(self, folder: Path) -> str:
        """The text that names it in a workbook in `folder`."""
        try:
            path = Path(os.path.relpath(self.path, folder.resolve()))
        except ValueError:  # It is on another drive.
            path = self.path
        return path.as_posix() + (f"!{self.sheet}" if self.sheet else "")


@dataclass(frozen=True)
class SideFile(InputFile):
    """A file beside the workbook. `pointers` has each cell that names it by a relative path."""

    pointers: dict[str, Pointer] = field(default_factory=dict, compare=False, repr=False, metadata=_HIDDEN)


def filters_of(entry: Entry) -> list[str]:
    """The filters in a row's cell. Spaces set the & apart from one in a name, such as R&D."""
    return entry.values["filters"].split(" & ") if "filters" in entry.values else []


class Sources:
    """What can be reached from the workbook at `path`."""

    def __init__(self, path: Path, file: InputFile, grids: Sequence[Grid], log: Log) -> None:
        self.path, self.log = path, log
        self.opened: set[str] = set()
        self._file, self._sheets = file, {fold(one.name): one for one in grids}
        self._files: dict[tuple[str, str], SideFile] = {}
        self._contents: dict[Path, tuple[InputFile, bytes]] = {}
        self._relative: set[str] = set()
        self._books: dict[Path, list[Grid]] = {}

    @property
    def files(self) -> tuple[InputFile, ...]:
        """The workbook, then every other file that was read."""
        return self._file, *self._files.values()

    def locate(self, text: str, where: str, hint: str = "") -> Path:
        """The file that the cell at `where` names, relative to the workbook's folder."""
        # A workbook that was made on Windows must open elsewhere.
        typed = Path(text.replace("\\", "/"))
        if not typed.is_absolute():
            self._relative.add(where)
        path = self.path.parent / typed
        try:
            if path.is_file():
                return path.resolve()
        except (OSError, ValueError):
            pass
        absent = hint or f"there is no file {quoted(text)} beside the workbook"
        raise InputError([Finding(where, f"{absent}; correct the name, or put the file there")])

    def record(self, file: InputFile, where: str = "", pointer: Pointer | None = None) -> None:
        """Note a file that was read, and any cell that points at it."""
        known = self._files.setdefault((file.name, file.sha256), SideFile(file.name, file.sha256))
        if pointer and where in self._relative:
            known.pointers[where] = pointer

    def read(self, text: str, where: str, hint: str = "", sheet: str = "") -> tuple[Path, InputFile, bytes]:
        """The file that the cell at `where` names, which is recorded, and its bytes."""
        path = self.locate(text, where, hint)
        if path not in self._contents:
            self._contents[path] = formats.read_file(path)
        file, content = self._contents[path]
        self.record(file, where, Pointer(path, sheet))
        return path, file, content

    def table(self, entry: Entry, name: str, columns: Sequence[str]) -> "DataTable | None":
        """The table that field `name` points at, with the row's filters applied."""
        if "filters" in entry.broken:
            return None
        try:
            return self._table(entry, name, columns)
        except InputError as error:
            for fault in error.faults:
                if "!" in fault.where:
                    self.log.fault(fault.where, fault.message)
                else:
                    self.log.fault(entry.where(name if fault.where else "filters"), fault.message)
            return None

    def close(self, table: "DataTable") -> bool:
        """Take over what was found in the table, and say whether its values can be used."""
        self.log.faults |= table.log.faults
        self.log.warnings |= table.log.warnings
        return not table.log.faults

    def _table(self, entry: Entry, name: str, columns: Sequence[str]) -> "DataTable":
        from certkit.workbook.data.files import table_in  # Most workbooks point at nothing.

        text, filters, excluded = entry.values[name], filters_of(entry), entry.values.get("exclude", ())
        if own := self._sheets.get(fold(text)):
            self.opened.add(own.name)
            return table_in(self._file, [own], self.path, columns, where=filters, excluded=excluded)
        in_book = re.fullmatch(r"(?i)(.*\.(?:xls[xmb]?|ods))!(.*)", text)
        typed, sheet = in_book.groups() if in_book else (text, "")
        titles = [one.name for one in self._sheets.values()]
        absent = (
            f"there is no sheet {quoted(text)}{suggestion(text, titles)}, nor such a file beside the workbook"
        )
        path, file, content = self.read(typed, entry.where(name), absent, sheet)
        if formats.is_workbook(content) and path not in self._books:
            self._books[path] = formats.sheets_of(content, path)
        return table_in(
            file,
            self._books.get(path, content),
            path,
            columns,
            sheet=sheet or None,
            where=filters,
            excluded=excluded,
        )
