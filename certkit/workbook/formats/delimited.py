"""From the bytes of a CSV file to the grids that it may be."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from certkit.workbook.cells import limits
from certkit.workbook.cells.grid import Cell, Grid
from certkit.workbook.cells.spelling import tidy

_NO_SEPARATOR = "\x1f"
_SEPARATORS = (_NO_SEPARATOR, ",", ";", "\t", "|")
_MARKS = {
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_BAD_QUOTES = "the quotes on this line do not enclose a whole value; close them, or remove them"
_CODE_PAGES = ("cp1252", "gb18030", "cp950", "cp932", "cp949", "cp1251", "cp1250", "mac-roman")


def readings(content: bytes, name: str) -> Iterator[Grid]:
    """The file under each encoding and separator that it may have, the likeliest first.

    Nothing in such a file says which is meant. The caller knows, by the columns that it is looking for.
    """
    limits.ROWS.check(max(content.count(end) for end in (b"\n", b"\r")))
    limits.CELLS.check(max(content.count(one.encode()) for one in _SEPARATORS))
    for text, encoding in _texts(content):
        for separator in (one for one in _SEPARATORS if one in text or one == _NO_SEPARATOR):
            yield replace(_grid(text, separator, name), code_page=encoding if encoding in _CODE_PAGES else "")


def _grid(text: str, separator: str, name: str) -> Grid:
    """The lines up to any that cannot be read, which is the last and has a cell with the problem."""
    rows: dict[int, dict[int, Cell]] = {}
    widths: dict[int, int] = {}
    try:
        # Strictly, since an unclosed quote would swallow the rows below it.
        for row, fields in enumerate(
            csv.reader(io.StringIO(text, newline=""), delimiter=separator, strict=True), 1
        ):
            widths[row] = len(fields)
            if cells := {i: Cell(field, row, i) for i, field in enumerate(fields, 1) if tidy(field)}:
                rows[row] = cells
    except csv.Error:
        row = len(widths) + 1
        rows[row], widths[row] = {1: Cell(None, row, 1, problem=_BAD_QUOTES)}, 1
    return Grid(name, rows, widths=widths)


def _texts(content: bytes) -> Iterator[tuple[str, str]]:
    if marked := [encoding for mark, encoding in _MARKS.items() if content.startswith(mark)]:
        encodings = marked[:1]
    elif b"\0" in content:
        encodings = ["utf-16-le", "utf-16-be"]
    elif re.search(rb"[\x80-\xff]{4}", content):  # Western text has its accents among plain letters.
        encodings = ["utf-8", *_CODE_PAGES[1:], _CODE_PAGES[0]]
    else:
        encodings = ["utf-8", *_CODE_PAGES]
    for encoding in encodings:
        with suppress(UnicodeError):
            yield content.decode(encoding), encoding
            # Text in a code page is hardly ever valid UTF-8 by chance.
            if encoding == "utf-8":
                return
