"""Excel's .xlsx and .xlsm workbooks, transitional or strict.

Only cells are read. openpyxl would refuse a sound file for an odd filter, font or print area, pass over a
sheet that is missing, and make an object of every cell that was ever formatted.
"""

import io
import re
from collections.abc import Iterator
from typing import NamedTuple
from xml.etree.ElementTree import Element, fromstring, iterparse

from openpyxl.utils.cell import column_index_from_string, range_boundaries
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_ISO8601

from certkit.workbook.cells import limits
from certkit.workbook.cells.grid import Grid
from certkit.workbook.formats.fonts import PLAIN, Font, Text, joined
from certkit.workbook.formats.package import Package
from certkit.workbook.formats.page import LAST_COLUMN, UNSAVED, Page, Style, Tally, format_code

_LAST_ROW = 1_048_576
_YES = ("1", "true")
_ROW = re.compile(rb'<row r="([0-9]+)"')
_ESCAPE = re.compile(r"_x(000[9AD]|005F)_", re.IGNORECASE)


class _Shared(NamedTuple):
    """`space` is the namespace of the file's tags, in braces."""

    space: str
    texts: list[Text]
    styles: list[Style]
    uncalculated: bool


def grids(content: bytes) -> list[Grid]:
    """The sheets."""
    package = Package(content)
    book = fromstring(package.read(package.main))
    if not (sheets := book.findall("{*}sheets/{*}sheet")):
        raise ValueError("the document has no sheets")
    parts = [package.sheet(next(v for k, v in sheet.items() if k.endswith("}id"))) for sheet in sheets]
    _survey([part for part in parts if part])
    space = book.tag.removesuffix("workbook")
    shared = _Shared(
        space,
        list(_texts(package.shared("sharedStrings"), space)),
        _styles(package.shared("styles"), space),
        _is_set(book, "calcPr", "fullCalcOnLoad"),
    )
    tally, epoch = Tally(), MAC_EPOCH if _is_set(book, "workbookPr", "date1904") else WINDOWS_EPOCH
    return [
        _grid(part, Page(one.attrib["name"], tally, one.get("state", "visible") != "visible", epoch), shared)
        for one, part in zip(sheets, parts, strict=True)
        if part is not None
    ]


def _survey(parts: list[bytes]) -> None:
    """Refuse at once most of the files that would pass a limit only after a long reading."""
    limits.CELLS.check(sum(part.count(b"</v>") + part.count(b"</is>") for part in parts))
    for part in parts:
        end = part.rfind(b"</v>")
        if part[end - 1 : end].isdigit() and (last := _ROW.match(part, part.rfind(b"<row ", 0, end))):
            limits.ROWS.check(int(last[1]))


def _is_set(book: Element, tag: str, flag: str) -> bool:
    return any(one.get(flag) in _YES for one in book.iterfind(f"{{*}}{tag}"))


def _font(element: Element | None, space: str) -> Font:
    if element is None:
        return PLAIN
    return Font(
        any(one.get("val", "1") in _YES for one in element.findall(f"{space}strike")),
        any(one.get("val") == "superscript" for one in element.findall(f"{space}vertAlign")),
    )


def _styles(part: bytes, space: str) -> list[Style]:
    root = fromstring(part or b"<none/>")
    custom = {
        int(one.attrib["numFmtId"]): one.get("formatCode", "")
        for one in root.iterfind("{*}numFmts/{*}numFmt")
    }
    # Some programs wrap a font in a choice of markups, which still counts as one.
    struck = {at for at, one in enumerate(root.iterfind("{*}fonts/*")) if _font(one, space).struck}
    return [
        Style(format_code(int(one.get("numFmtId", 0)), custom), int(one.get("fontId", 0)) in struck)
        for one in root.iterfind("{*}cellXfs/*")
    ] or [Style()]


def _texts(part: bytes, space: str) -> Iterator[Text]:
    for _, element in iterparse(io.BytesIO(part or b"<none/>")):
        if element.tag == f"{space}si":
            yield _text(element, space)
            element.clear()


def _text(element: Element, space: str) -> Text:
    """Without the phonetic readings that Japanese Excel keeps beside it."""
    return joined(
        (_unescaped(run.findtext(f"{space}t", "")), _font(run.find(f"{space}rPr"), space))
        for run in (element, *element.findall(f"{space}r"))
    )


def _unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda found: chr(int(found[1], 16)), text)


def _grid(part: bytes, page: Page, shared: _Shared) -> Grid:
    row, whole = 0, False
    for _, element in iterparse(io.BytesIO(part)):
        match element.tag.removeprefix(shared.space):
            case "row":
                row = _row_number(element, row)
                _row(element, row, page, shared)
                element.clear()
            case "sheetData":
                whole = True
            case "col" if _hidden(element, "width"):
                page.hide_columns(int(element.attrib["min"]), int(element.attrib["max"]))
            case "mergeCell":
                page.merge(*_corners(element))
            # The planned copy is made by openpyxl, which fills every cell that a link covers.
            case "hyperlink" if ":" in element.attrib["ref"]:
                top, left, bottom, right = _corners(element)
                page.tally.span(bottom - top + 1, right - left + 1)
    if not whole:
        raise ValueError("a sheet has no cells")
    return page.grid()


def _hidden(element: Element, size: str) -> bool:
    return element.get("hidden") in _YES or float(element.get(size, 1)) == 0


def _corners(element: Element) -> tuple[int, int, int, int]:
    left, top, right, bottom = range_boundaries(element.attrib["ref"])
    return top or 1, left or 1, bottom or _LAST_ROW, right or LAST_COLUMN


def _row_number(line: Element, before: int) -> int:
    """A row may leave its number to its cells, or else follows the one before."""
    addresses = (one.get("r", "") for one in line.iter())
    return next((int(found[0]) for one in addresses if (found := re.search("[0-9]+", one))), before + 1)


def _row(line: Element, row: int, page: Page, shared: _Shared) -> None:
    """A cell may leave out its address, as it follows the one before."""
    column = 0
    for cell in line.findall(f"{shared.space}c"):
        address = cell.get("r")
        column = column_index_from_string(address.rstrip("0123456789")) if address else column + 1
        if len(cell):
            _cell(page, row, column, cell, shared)
    if _hidden(line, "ht"):
        page.hidden_rows.add(row)


def _cell(page: Page, row: int, column: int, cell: Element, shared: _Shared) -> None:
    space, kind, style = shared.space, cell.get("t", "n"), shared.styles[int(cell.get("s", 0))]
    saved, inline = cell.findtext(f"{space}v"), cell.find(f"{space}is")
    if style.struck:
        page.struck.add((row, column))
    # A formula that gave empty text has the type "str". Some programs write 0 for every formula, and
    # leave a flag that asks Excel to calculate them.
    empty = saved is None or (not saved and kind != "str")
    if inline is not None and kind == "inlineStr":
        page.text(row, column, _text(inline, space))
    elif cell.find(f"{space}f") is not None and (empty or (shared.uncalculated and saved in ("0", "0.0"))):
        page.put(row, column, None, problem=UNSAVED)
    elif saved:
        match kind:
            case "n":
                page.number(row, column, float(saved), style.code)
            case "s":
                page.text(row, column, shared.texts[int(saved)])
            case "b":
                page.put(row, column, saved in _YES)
            case "d":
                page.put(row, column, from_ISO8601(saved))
            case "e":
                page.error(row, column, saved)
            case _:
                page.put(row, column, _unescaped(saved))
