"""results.xlsx: one table a sheet, formatted for reading and filtering.

It is written with XlsxWriter, which takes a quarter of openpyxl's time on the tables of a whole aircraft.
"""

import io
import math
import re
import unicodedata
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from typing import Any

import pandas as pd
from xlsxwriter import Workbook

_WIDEST, _TALLEST = 70, 409
_SCIENTIFIC, _DECIMAL, _PLAIN, _BOOLEAN = "0.000E+00", "0.000", "General", '"TRUE";"TRUE";"FALSE"'
_HEADING = {"bold": True, "font_color": "#FFFFFF", "bg_color": "#17365D", "text_wrap": True}
_LEFT = {"align": "left", "text_wrap": True, "indent": 1}
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_READ_AS_VALUE = re.compile(r"\s*[-=+@\d.#']")


def workbook(tables: Mapping[str, pd.DataFrame]) -> bytes:
    """The file. Cells hold every digit; only their format rounds."""
    book = Workbook(content := io.BytesIO(), {"in_memory": True})
    book.set_properties({"author": "certkit"})

    @cache
    def style(**properties: object) -> Any:
        return book.add_format({"valign": "top", **properties})

    for name, frame in tables.items():
        _fill(book.add_worksheet(name), frame, style)
    book.close()
    return content.getvalue()


def _fill(sheet: Any, frame: pd.DataFrame, style: Callable[..., Any]) -> None:
    sheet.set_row(0, 33)
    sheet.freeze_panes(1, 0)
    sheet.autofilter(0, 0, len(frame), len(frame.columns) - 1)
    sheet.repeat_rows(0)
    sheet.set_landscape()
    sheet.set_header("&L&A")
    sheet.fit_to_pages(1, 0)
    longest = [0] * len(frame)
    for column, name in enumerate(frame.columns):
        values = frame[name].tolist()
        widths = [_width(value) if isinstance(value, str) else 0 for value in values]
        longest = list(map(max, longest, widths))
        # A heading may take two lines, and shares its cell with the filter's button.
        heading = max(len(name) / 2 + 6, *(len(word) + 4 for word in name.split()))
        sheet.set_column(column, column, min(max(max(widths, default=0) + 4, heading, 13), _WIDEST))
        align = _LEFT if any(widths) else {"align": "right"}
        # A heading on the right is indented to clear the filter's button.
        sheet.write_string(0, column, name, style(**{"indent": 2, **_HEADING, **align}))
        _column(sheet, column, values, style, align)
    for row, width in enumerate(longest, start=1):
        # Not every program fits a row to its wrapped text on opening.
        if (lines := math.ceil(width / (_WIDEST - 4))) > 1:
            sheet.set_row(row, min(15 * lines, _TALLEST))


def _column(
    sheet: Any, column: int, values: Sequence[Any], style: Callable[..., Any], align: Mapping[str, object]
) -> None:
    moderate = [value for value in values if isinstance(value, float) and _is_moderate(value)]
    form = _PLAIN if all(float(f"{value:.9g}") == value for value in moderate) else _DECIMAL
    # The prefix keeps a name such as 007 as text when someone edits the cell.
    words, guarded = style(**_LEFT), style(quote_prefix=True, **_LEFT)
    for row, value in enumerate(values, start=1):
        if isinstance(value, str) and value:
            _text(sheet, row, column, value, guarded if _READ_AS_VALUE.match(value) else words)
        elif isinstance(value, bool):
            sheet.write_boolean(row, column, value, style(num_format=_BOOLEAN, **align))
        elif not (isinstance(value, str) or value is None or value is pd.NA) and math.isfinite(value):
            own = _PLAIN if not value else form if _is_moderate(value) else _SCIENTIFIC
            sheet.write_number(row, column, value, style(num_format=own, **align))


def _text(sheet: Any, row: int, column: int, text: str, style: Any) -> None:
    visible = _NOT_IN_XML.sub(lambda match: f"[U+{ord(match[0]):04X}]", text)
    if visible.startswith("<r>"):  # XlsxWriter would take it for markup of its own.
        sheet.write_rich_string(row, column, visible[:1], visible[1:2], visible[2:], style)
    else:
        sheet.write_string(row, column, visible, style)


def _is_moderate(value: float) -> bool:
    """Whether it reads well without a power of ten."""
    return 0.01 <= abs(value) < 1e9


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    return sum(2 if unicodedata.east_asian_width(letter) in "WF" else 1 for letter in text)
