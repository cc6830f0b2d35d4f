"""OpenDocument spreadsheets, as LibreOffice saves them."""

import datetime
import io
import itertools
import re
import zipfile
from collections.abc import Iterator
from xml.etree.ElementTree import Element, fromstring

from certkit.workbook.cells import limits
from certkit.workbook.cells.grid import Grid
from certkit.workbook.cells.numerals import rounded
from certkit.workbook.cells.spelling import tidy
from certkit.workbook.cells.units import is_unit
from certkit.workbook.formats.fonts import PLAIN, Font, joined
from certkit.workbook.formats.page import LAST_COLUMN, UNSAVED, Page, Tally

_OFFICE, _TABLE, _TEXT, _STYLE = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "table", "text", "style")
)
_OWN_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_USUAL = f"{_TABLE}default-cell-style-name"
_ERROR = re.compile(r"#[A-Z/0]+[!?]|#N/A|Err:\d+")
_SHOWN_NUMBER = re.compile(r"\D*[\d\s.,'’]+(?:[eE][+-]?\d+|/\d+)?")
_SPACES = {f"{_TEXT}s": " ", f"{_TEXT}tab": " ", f"{_TEXT}line-break": "\n"}
_SCALED = "the cell's format shows a unit, and may show the number in thousands; type the unit in the cell"


def grids(content: bytes) -> list[Grid]:
    """The sheets."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        part = archive.read("content.xml")
        styles = archive.read("styles.xml") if "styles.xml" in archive.namelist() else b""
    limits.CELLS.check(part.count(b"office:value-type="))
    scales = b"display-factor" in part or b"display-factor" in styles
    root, tally = fromstring(part), Tally()
    fonts = _fonts(
        [
            *fromstring(styles or b"<none/>").iterfind(f"{_OFFICE}styles/*"),
            *root.iterfind(f"{_OFFICE}automatic-styles/*"),
        ]
    )
    unseen = {
        style.get(f"{_STYLE}name")
        for style in root.iterfind(f"{_OFFICE}automatic-styles/{_STYLE}style")
        if any(child.get(f"{_TABLE}display") == "false" for child in style)
    }
    if not (tables := root.findall(f"{_OFFICE}body/{_OFFICE}spreadsheet/{_TABLE}table")):
        raise ValueError("the document has no sheets")
    return [
        _grid(
            one,
            Page(one.attrib[f"{_TABLE}name"], tally, one.get(f"{_TABLE}style-name") in unseen),
            fonts,
            scales,
        )
        for one in tables
    ]


def _fonts(styles: list[Element]) -> dict[str | None, Font]:
    """The font of each style of cell or text. A style comes after the one that it inherits from."""
    fonts: dict[str | None, Font] = {}
    for style in (one for one in styles if one.get(f"{_STYLE}family") in ("table-cell", "text")):
        struck, raised = fonts.get(style.get(f"{_STYLE}parent-style-name"), PLAIN)
        for own in style.findall(f"{_STYLE}text-properties"):
            if line := {own.get(f"{_STYLE}text-line-through-{key}") for key in ("style", "type")} - {None}:
                struck = "none" not in line
            raised = bool(re.match("super|[1-9]", own.get(f"{_STYLE}text-position", "")))
        fonts[style.get(f"{_STYLE}name", "")] = Font(struck, raised)
    return fonts


def _grid(table: Element, page: Page, fonts: dict[str | None, Font], scales: bool) -> Grid:
    usual: dict[int, str | None] = {}
    for element, columns in _placed(table.iter(f"{_TABLE}table-column"), "columns"):
        usual |= dict.fromkeys(range(columns.start, min(columns.stop, LAST_COLUMN + 1)), element.get(_USUAL))
        if _hidden(element):
            page.hide_columns(columns[0], columns[-1])
    for line, rows in _placed(table.iter(f"{_TABLE}table-row"), "rows"):
        filled = False
        for cell, columns in _placed(iter(line), "columns"):
            down, across = (int(cell.get(f"{_TABLE}number-{way}-spanned", 1)) for way in ("rows", "columns"))
            lines = [joined(_runs(one, PLAIN, fonts)) for one in cell.findall(f"{_TEXT}p")]
            text = "\n".join(one.value for one in lines)
            used = tidy(text) or cell.get(f"{_OFFICE}value") or cell.get(f"{_TABLE}formula")
            # A sheet ends in a million empty rows, which must not be gone through.
            if not (used or down * across > 1 or cell.get(f"{_OFFICE}value-type", "string") != "string"):
                continue
            filled = True
            limits.ROWS.check(rows[-1])
            limits.CELLS.check(len(rows) * len(columns))
            for row, column in itertools.product(rows, columns):
                _cell(page, row, column, cell, text, scales)
                style = cell.get(f"{_TABLE}style-name") or line.get(_USUAL) or usual.get(column)
                if fonts.get(style, PLAIN).struck or any(one.struck for one in lines):
                    page.struck.add((row, column))
                if down * across > 1:
                    page.merge(row, column, row + down - 1, column + across - 1)
        if filled and _hidden(line):
            page.hidden_rows.update(rows)
    return page.grid()


def _placed(elements: Iterator[Element], way: str) -> Iterator[tuple[Element, range]]:
    """Each element, with the rows or columns that it stands for."""
    start = 1
    for element in elements:
        count = max(int(element.get(f"{_TABLE}number-{way}-repeated", 1)), 1)
        yield element, range(start, start + count)
        start += count


def _hidden(element: Element) -> bool:
    return element.get(f"{_TABLE}visibility", "visible") != "visible"


def _runs(element: Element, around: Font, fonts: dict[str | None, Font]) -> Iterator[tuple[str, Font]]:
    font = fonts.get(element.get(f"{_TEXT}style-name"), around)
    yield _SPACES.get(element.tag, element.text or ""), font
    for child in element:
        yield from _runs(child, font, fonts)
        yield child.tail or "", font


def _cell(page: Page, row: int, column: int, cell: Element, text: str, scales: bool) -> None:
    kind, formula = cell.get(f"{_OFFICE}value-type"), cell.get(f"{_TABLE}formula")
    if "error" in (kind, cell.get(_OWN_TYPE)) or (formula and _ERROR.fullmatch(text)):
        page.error(row, column, text or "an error")
    elif kind == "float" and text in ("TRUE", "FALSE"):
        page.put(row, column, text == "TRUE")
    elif kind in ("float", "percentage", "currency") and (saved := cell.get(f"{_OFFICE}value")):
        value, suffix = _shown(float(saved), text, kind == "percentage")
        if scales and suffix != "%" and is_unit(suffix):
            page.put(row, column, None, problem=_SCALED)
        else:
            page.put(row, column, value, suffix)
    elif kind == "boolean":
        page.put(row, column, cell.attrib[f"{_OFFICE}boolean-value"] == "true")
    elif kind == "date":
        page.put(row, column, datetime.datetime.fromisoformat(cell.attrib[f"{_OFFICE}date-value"]))
    elif kind == "time":
        page.put(
            row, column, None, problem="the cell holds a time of day; format it as General, and retype it"
        )
    elif kind not in (None, "string") or (formula and not kind and cell.find(f"{_TEXT}p") is None):
        page.put(row, column, None, problem=UNSAVED)
    else:
        page.put(row, column, cell.get(f"{_OFFICE}string-value") or text)


def _shown(value: float, text: str, percentage: bool) -> tuple[float, str]:
    """The number as the cell shows it, and what follows it."""
    suffix = tidy(_SHOWN_NUMBER.sub("", text, 1))
    if suffix == "%" and not percentage and (digits := re.search(r"\d+([.,]\d+)?", text)):
        # The sign may be a mere label, or a format that multiplies by 100.
        shown = float(digits[0].replace(",", "."))
        percentage = abs(shown - 100 * abs(value)) < abs(shown - abs(value))
    return (rounded(value * 100), "%") if percentage else (value, suffix)
