"""The blank workbook, and filled ones in its style."""

import datetime
import io
import zipfile
from collections.abc import Mapping, Sequence
from pathlib import Path

from openpyxl import Workbook
from openpyxl.cell.cell import Cell
from openpyxl.comments import Comment
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.worksheet import Worksheet
from openpyxl.writer.excel import ExcelWriter

from certkit.workbook.blank import style
from certkit.workbook.blank.guide import write_guide
from certkit.workbook.blank.notes import teaching_note
from certkit.workbook.cells.kinds import RATE
from certkit.workbook.schema import CASE, CURVES, GUIDE, SETTINGS, SHEETS, VARIABLES
from certkit.workbook.schema.column import NOTES, SOURCE, Column, Form, Sheet
from certkit.workbook.tables.headings import split_unit

Values = Mapping[str, str | float]
"""Values by heading. A heading may state a unit other than the default, as ``VID size [in]`` does."""

_BLANK = "A blank case. The sheets to the right hold the input; this one is not read."
_LAST_ROW = 5000
"""How far down the drop-downs reach."""
_NOTE_WIDTH = 90
_EPOCH = datetime.datetime(2000, 1, 1)


def build(
    settings: Values | None = None, rows: Mapping[str, Sequence[Values]] | None = None, about: str = _BLANK
) -> Workbook:
    """A workbook with every sheet and column, filled with `settings` and with the `rows` of each sheet."""
    rows = rows or {}
    if unknown := set(rows) - {sheet.name for sheet in SHEETS if sheet is not CASE}:
        raise KeyError(f"no table is named {min(unknown)!r}")
    book = Workbook()
    book.remove(book.worksheets[0])
    write_guide(book.create_sheet(GUIDE), about)
    for sheet in SHEETS:
        page = book.create_sheet(sheet.name)
        if sheet is CASE:
            _write_settings(page, settings or {})
        else:
            _write_table(page, sheet, rows.get(sheet.name, ()))
        style.fit_to_page(page)
    return book


def add_data(book: Workbook, title: str, rows: Sequence[Sequence[str | float]]) -> None:
    """Add a sheet of data, such as tests, whose first row is its header."""
    page = book.create_sheet(title)
    for row in rows:
        page.append(list(row))
    for index, cell in enumerate(page[1], 1):
        cell.font, cell.fill = style.STRONG, style.OPTIONAL_FILL
        page.column_dimensions[get_column_letter(index)].width = max(len(str(cell.value)) + 4, 14)
    page.freeze_panes = "A2"
    style.fit_to_page(page)


def save(book: Workbook, path: Path) -> None:
    """Write the workbook without the time of day, so that an unchanged one keeps its bytes."""
    book.properties.creator = "certkit"
    book.properties.created = book.properties.modified = _EPOCH
    packed = io.BytesIO()
    ExcelWriter(book, zipfile.ZipFile(packed, "w")).save()
    with zipfile.ZipFile(packed) as source, zipfile.ZipFile(path, "w") as target:
        for name in source.namelist():
            target.writestr(zipfile.ZipInfo(name), source.read(name), zipfile.ZIP_DEFLATED)


def _write_settings(page: Worksheet, settings: Values) -> None:
    headings = _headings(SETTINGS.own_columns, [settings])
    shown = (*(column for column in CASE.own_columns if column.required), SOURCE, NOTES)
    for index, (column, width) in enumerate(zip(shown, (30, 44, 26, _NOTE_WIDTH), strict=True), 1):
        _write_header(page.cell(1, index, column.name), CASE, column)
        page.column_dimensions[get_column_letter(index)].width = width
    for row, (column, heading) in enumerate(zip(SETTINGS.own_columns, headings, strict=True), 2):
        line = (heading, settings.get(heading), None, teaching_note(SETTINGS, column))
        name, value, source, note = (page.cell(row, index, content) for index, content in enumerate(line, 1))
        for cell in (name, value, source, note):
            cell.alignment, cell.border = style.WRAPPED, style.BOX
        _mark(name, column)
        note.font = style.QUIET
        page.row_dimensions[row].height = style.height_for(str(note.value), _NOTE_WIDTH)
        value.number_format = _number_format(column)
        _add_drop_down(page, column, value.coordinate)
    page.freeze_panes = "A2"


def _write_table(page: Worksheet, sheet: Sheet, rows: Sequence[Values]) -> None:
    for index, (column, heading) in enumerate(
        zip(sheet.columns, _headings(sheet.columns, rows), strict=True), 1
    ):
        letter = get_column_letter(index)
        _write_header(page.cell(1, index, heading), sheet, column)
        filled = {number: row[heading] for number, row in enumerate(rows, 2) if heading in row}
        cells = [page.cell(number, index, value) for number, value in filled.items()]
        textual = column.form is not Form.NUMBER
        least = 16 if textual and column.form is not Form.UNIT else 10
        longest = max(len(str(value)) for value in (heading, *filled.values()))
        page.column_dimensions[letter].width = min(max(least, longest + 4), 64)
        for target in (page.column_dimensions[letter], *cells):
            target.alignment = style.INDENTED
            target.number_format = _number_format(column)
        _add_drop_down(page, column, f"{letter}2:{letter}{_LAST_ROW}")
    page.freeze_panes = "B2"


def _number_format(column: Column) -> str:
    # As text, Excel keeps 007, and does not take 1-2 for a date or -x for a formula of its own.
    return style.RATE_FORMAT if column.kind is RATE else "General" if column.numeric else style.TEXT_FORMAT


def _headings(columns: Sequence[Column], rows: Sequence[Values]) -> list[str]:
    """Each column's heading: as the rows spell it, or else with its default unit."""
    typed = {heading for row in rows for heading in row}
    spelled = {split_unit(heading).name: heading for heading in sorted(typed)}
    headings = [spelled.get(column.name, column.heading) for column in columns]
    if lost := typed - set(headings):
        raise KeyError(f"no column is headed {min(lost)!r}")
    return headings


def _write_header(cell: Cell, sheet: Sheet, column: Column) -> None:
    _mark(cell, column)
    note = teaching_note(sheet, column)
    cell.alignment, cell.border = style.INDENTED, style.BOX
    cell.comment = Comment(note, "certkit", width=340, height=50 + 20 * (len(note) // 45))


def _mark(cell: Cell, column: Column) -> None:
    cell.font = style.REQUIRED_FONT if column.required else style.STRONG
    cell.fill = style.REQUIRED_FILL if column.required else style.OPTIONAL_FILL


def _add_drop_down(page: Worksheet, column: Column, cells: str) -> None:
    """Offer the choices, or the names on another sheet. Only a single choice is enforced."""
    sheets = [column.refers, CURVES.name if column.curve else "", VARIABLES.name if column.variable else ""]
    if column.form is Form.FLAG:
        source = '"yes,no"'
    elif column.choices:
        choices = [*column.choices.values(), *(["all"] if column.default == "all" else [])]
        source = f'"{",".join(choices)}"'
    elif any(sheets):
        source = f"'{next(filter(None, sheets))}'!$A$2:$A${_LAST_ROW}"
    else:
        return
    rule = DataValidation("list", source, allow_blank=True, showErrorMessage=column.form is Form.CHOICE)
    rule.add(cells)
    page.add_data_validation(rule)
