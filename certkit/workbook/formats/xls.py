"""Excel 97-2003 workbooks."""

import io
from typing import Any

import xlrd
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH

from certkit.workbook.cells.grid import Grid
from certkit.workbook.formats.fonts import Font, in_fonts
from certkit.workbook.formats.page import Page, Style, Tally, format_code

_EMPTY_TEXT = (
    "the formula gives empty text or has no saved value, which an .xls file does not tell apart; clear the "
    "cell, or save the workbook as .xlsx"
)


def grids(content: bytes) -> list[Grid]:
    """The sheets."""
    # Its remarks on the file would otherwise go to standard output, in among any JSON.
    book = xlrd.open_workbook(
        file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )
    custom = {number: one.format_str or "" for number, one in book.format_map.items()}
    fonts = [Font(bool(one.struck_out), one.escapement == 1) for one in book.font_list]
    styles = [
        Style(format_code(one.format_key, custom), fonts[one.font_index].struck) for one in book.xf_list
    ]
    tally, epoch = Tally(), MAC_EPOCH if book.datemode else WINDOWS_EPOCH
    return [
        _grid(sheet, Page(sheet.name, tally, bool(sheet.visibility), epoch), styles, fonts)
        for sheet in book.sheets()
    ]


def _grid(sheet: Any, page: Page, styles: list[Style], fonts: list[Font]) -> Grid:
    for row in range(1, sheet.nrows + 1):
        for column, cell in enumerate(sheet.row(row - 1), 1):
            if styles[cell.xf_index].struck:
                page.struck.add((row, column))
            if cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
                page.number(row, column, float(cell.value), styles[cell.xf_index].code)
            elif cell.ctype == xlrd.XL_CELL_ERROR:
                page.error(row, column, cell.value)
            elif cell.ctype == xlrd.XL_CELL_BOOLEAN:
                page.put(row, column, bool(cell.value))
            elif cell.ctype == xlrd.XL_CELL_TEXT and cell.value:
                changes = sheet.rich_text_runlist_map.get((row - 1, column - 1), ())
                page.text(row, column, in_fonts(cell.value, [(at, fonts[font]) for at, font in changes]))
            elif cell.ctype == xlrd.XL_CELL_TEXT:
                page.put(row, column, None, problem=_EMPTY_TEXT)
    for top, bottom, left, right in sheet.merged_cells:
        page.merge(top + 1, left + 1, bottom, right)
    page.hidden_rows = {row + 1 for row, one in sheet.rowinfo_map.items() if one.hidden}
    page.hidden_columns = {column + 1 for column, one in sheet.colinfo_map.items() if one.hidden}
    return page.grid()
