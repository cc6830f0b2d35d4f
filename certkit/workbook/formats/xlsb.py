"""Excel's binary workbooks: a zip of parts, each a run of numbered records."""

import struct
from collections.abc import Iterator
from typing import NamedTuple

from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH

from certkit.workbook.cells.grid import Grid
from certkit.workbook.formats.fonts import PLAIN, Font, Text, in_fonts
from certkit.workbook.formats.package import Package
from certkit.workbook.formats.page import UNSAVED, Page, Style, Tally, format_code

_ROW, _SHARED_TEXT, _FONT, _FORMAT, _STYLE, _COLUMNS, _END_OF_CELLS = 0, 19, 43, 44, 47, 60, 146
_PROPERTIES, _SHEET, _CALCULATION, _MERGE, _CELL_STYLES, _END_OF_CELL_STYLES = 153, 156, 157, 176, 617, 618
_NO_TEXT = b"\xff" * 4
_HOLDS = ("blank", "packed", "error", "flag", "number", "text", "shared")
_FORMULAS = {8: "text", 9: "number", 10: "flag", 11: "error"}
_SHORT = dict(enumerate(_HOLDS, 12))
"""Cells that leave out their column, as they follow the one before."""
_CELLS = {**dict(enumerate(_HOLDS, 1)), **_FORMULAS, **_SHORT, 62: "rich text"}


class _Shared(NamedTuple):
    texts: list[Text]
    styles: list[Style]
    fonts: list[Font]
    uncalculated: bool


def grids(content: bytes) -> list[Grid]:
    """The sheets."""
    package = Package(content)
    book, styles = (list(_records(part)) for part in (package.read(package.main), package.shared("styles")))
    fonts = [Font(bool(data[2] & 8), data[6] == 1) for kind, data in styles if kind == _FONT] or [PLAIN]
    strings = _records(package.shared("sharedStrings"))
    shared = _Shared(
        [_rich_text(data, fonts) for kind, data in strings if kind == _SHARED_TEXT],
        _styles(styles, fonts),
        fonts,
        any(kind == _CALCULATION and data[24] & 1 for kind, data in book),
    )
    epoch = MAC_EPOCH if any(kind == _PROPERTIES and data[0] & 1 for kind, data in book) else WINDOWS_EPOCH
    tally, found = Tally(), []
    for data in (data for kind, data in book if kind == _SHEET and data[8:12] != _NO_TEXT):
        key, after = _text(data, 8)
        if (part := package.sheet(key)) is not None:
            found.append(_grid(part, Page(_text(data, after)[0], tally, bool(data[0]), epoch), shared))
    return found


def _records(part: bytes) -> Iterator[tuple[int, bytes]]:
    at = 0
    while at < len(part):
        kind, at = _varying(part, at)
        size, at = _varying(part, at)
        if at + size > len(part):
            raise ValueError("a record is cut off")
        yield kind, part[at : at + size]
        at += size


def _varying(part: bytes, at: int) -> tuple[int, int]:
    """A number of seven bits a byte, and where it ends."""
    value = 0
    for index in range(4):
        value |= (part[at + index] & 0x7F) << 7 * index
        if part[at + index] < 0x80:
            return value, at + index + 1
    raise ValueError("a record's header is too long")


def _text(data: bytes, at: int) -> tuple[str, int]:
    end = at + 4 + 2 * struct.unpack_from("<I", data, at)[0]
    if end > len(data):
        raise ValueError("a text is cut off")
    return data[at + 4 : end].decode("utf-16-le"), end


def _rich_text(data: bytes, fonts: list[Font]) -> Text:
    """A byte of flags, the text, and if the first flag is set, the places at which its font changes."""
    text, end = _text(data, 1)
    count = struct.unpack_from("<I", data, end)[0] if data[0] & 1 else 0
    changes = struct.iter_unpack("<HH", data[end + 4 : end + 4 + 4 * count])
    return in_fonts(text, [(at, fonts[font]) for at, font in changes])


def _styles(records: list[tuple[int, bytes]], fonts: list[Font]) -> list[Style]:
    custom, used, inside = {}, [], False
    for kind, data in records:
        if kind == _FORMAT:
            custom[struct.unpack_from("<H", data)[0]] = _text(data, 2)[0]
        elif kind in (_CELL_STYLES, _END_OF_CELL_STYLES):
            inside = kind == _CELL_STYLES
        elif kind == _STYLE and inside:
            used.append(struct.unpack_from("<HH", data, 2))
    return [Style(format_code(number, custom), fonts[font].struck) for number, font in used] or [Style()]


def _grid(part: bytes, page: Page, shared: _Shared) -> Grid:
    row, column, whole = 0, 0, False
    for kind, data in _records(part):
        if kind == _ROW:
            row, column = struct.unpack_from("<I", data)[0] + 1, 0
            page.hidden_rows.update([row] if data[11] & 0x10 else [])
        elif kind in _CELLS:
            column = column + 1 if kind in _SHORT else struct.unpack_from("<I", data)[0] + 1
            _cell(page, row, column, kind, data if kind in _SHORT else data[4:], shared)
        elif kind == _MERGE:
            top, bottom, left, right = struct.unpack_from("<4I", data)
            page.merge(top + 1, left + 1, bottom + 1, right + 1)
        elif kind == _COLUMNS and data[16] & 1:
            first, last = struct.unpack_from("<2I", data)
            page.hide_columns(first + 1, last + 1)
        whole |= kind == _END_OF_CELLS
    if not whole:
        raise ValueError("a sheet is cut off")
    return page.grid()


def _cell(page: Page, row: int, column: int, kind: int, data: bytes, shared: _Shared) -> None:
    """`data` has the style in four bytes, then the value."""
    style = shared.styles[int.from_bytes(data[:3], "little")]
    if style.struck:
        page.struck.add((row, column))
    match holds := _CELLS[kind]:
        case "number" | "packed":
            value = _unpacked(data[4:8]) if holds == "packed" else struct.unpack_from("<d", data, 4)[0]
            if kind in _FORMULAS and shared.uncalculated and value == 0:
                page.put(row, column, None, problem=UNSAVED)
            else:
                page.number(row, column, value, style.code)
        case "text":
            page.put(row, column, _text(data, 4)[0])
        case "rich text":
            page.text(row, column, _rich_text(data[4:], shared.fonts))
        case "shared":
            page.text(row, column, shared.texts[struct.unpack_from("<I", data, 4)[0]])
        case "flag":
            page.put(row, column, bool(data[4]))
        case "error":
            page.error(row, column, data[4])


def _unpacked(data: bytes) -> float:
    """Thirty bits of an integer or of the head of a double; the other two say which, and if it is in 100ths."""
    (bits,) = struct.unpack("<i", data)
    value = float(bits >> 2) if bits & 2 else struct.unpack("<d", struct.pack("<ii", 0, bits & ~3))[0]
    return value / 100 if bits & 1 else value
