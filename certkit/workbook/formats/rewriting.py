"""A workbook of any format as one that can be changed and saved as .xlsx."""

import io
import warnings
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from openpyxl import Workbook, load_workbook
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE

from certkit.workbook.cells.grid import Cell, Grid
from certkit.workbook.formats import format_of


def editable(content: bytes, grids: Sequence[Grid]) -> Any:
    """The openpyxl workbook, with saved values for formulas. If it cannot open the file, only the `grids`."""
    if format_of(content) == "xlsx":
        # It warns of drawings and extensions that the copy will lack, and may raise almost anything.
        with warnings.catch_warnings(action="ignore"), suppress(Exception):
            book = load_workbook(io.BytesIO(content), data_only=True, keep_links=False)
            if [sheet.title for sheet in book.worksheets] == [grid.name for grid in grids]:
                book.template = False
                return book
    book = Workbook()
    book.remove(book.worksheets[0])
    for grid in grids:
        _write(book.create_sheet(grid.name), grid)
    return book


def _write(sheet: Any, grid: Grid) -> None:
    ends = {}
    for row, cells in grid.rows.items():
        for column, cell in cells.items():
            if (row, column) == (cell.row, cell.column):
                _fill(sheet.cell(row, column), cell)
            else:
                ends[cell.row, cell.column] = row, column
    for (top, left), (bottom, right) in ends.items():
        sheet.merge_cells(start_row=top, start_column=left, end_row=bottom, end_column=right)


def _fill(target: Any, cell: Cell) -> None:
    if cell.problem:
        target.value = "#N/A"
    elif isinstance(cell.value, str):
        target.value, target.data_type = ILLEGAL_CHARACTERS_RE.sub(" ", cell.value), "s"
    else:
        target.value = cell.value
        if cell.suffix:
            target.number_format = 'General" {}"'.format(cell.suffix.replace('"', ""))
