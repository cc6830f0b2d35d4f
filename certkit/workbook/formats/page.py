"""A sheet as a format's reader fills it in. What a cell means is settled here, once for all formats."""

import datetime
import itertools
import math
import re
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format
from openpyxl.utils.datetime import WINDOWS_EPOCH, from_excel

from certkit.workbook.cells import limits
from certkit.workbook.cells.grid import Cell, Grid
from certkit.workbook.cells.numerals import rounded
from certkit.workbook.cells.spelling import tidy
from certkit.workbook.formats.fonts import Text

LAST_COLUMN = 16384
UNSAVED = "the formula has no saved value; recalculate and save the workbook in Excel, or type the value"

_LITERAL = re.compile(r'"([^"]*)"|\\(.)|[_*].|\[[^\]]*\]')
_EAST_ASIAN_DATES = {*range(27, 37), *range(50, 59)}
"""Formats that a file names only by number. Chinese Excel gives one to a cell in which 1-2 is typed."""
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}


class Style(NamedTuple):
    """A cell's number format, and whether its font is struck through."""

    code: str = "General"
    struck: bool = False


@dataclass
class Tally:
    """What a workbook has used of its limits."""

    cells: int = 0
    ranges: int = 0
    spanned: int = 0

    def span(self, rows: int, columns: int) -> None:
        """Count a range of cells."""
        self.ranges, self.spanned = self.ranges + 1, self.spanned + abs(rows * columns)
        limits.RANGES.check(self.ranges)
        limits.SPANNED.check(self.spanned)


@dataclass
class Page:
    """Rows and columns count from 1."""

    name: str
    tally: Tally
    hidden: bool = False
    epoch: datetime.datetime = WINDOWS_EPOCH
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    struck: set[tuple[int, int]] = field(default_factory=set)
    _cells: dict[tuple[int, int], Cell] = field(default_factory=dict)
    _merged: list[tuple[range, range]] = field(default_factory=list)

    def put(self, row: int, column: int, value: object, suffix: str = "", problem: str = "") -> None:
        """Enter a cell, unless it is blank."""
        if isinstance(value, float) and not math.isfinite(value):
            self.error(row, column, "#NUM!")
        elif problem or (value is not None and (not isinstance(value, str) or tidy(value))):
            if row < 1 or column > LAST_COLUMN:
                raise ValueError("a cell lies outside the sheet")
            self.tally.cells += 1
            limits.CELLS.check(self.tally.cells)
            limits.ROWS.check(row)
            self._cells[row, column] = Cell(value, row, column, suffix, problem)

    def text(self, row: int, column: int, text: Text) -> None:
        """Enter a text that may have several fonts."""
        self.put(row, column, text.value)
        if text.struck:
            self.struck.add((row, column))

    def number(self, row: int, column: int, value: float, code: str) -> None:
        """Enter a number as Excel shows it under the format `code`."""
        dated, percent, suffix = _meaning(code)
        if not dated:
            self.put(row, column, rounded(value * 100) if percent else value, suffix)
            return
        try:
            self.put(row, column, from_excel(value, self.epoch))
        except (OverflowError, ValueError):
            self.error(row, column, "a date that is out of range")

    def error(self, row: int, column: int, shown: str | int) -> None:
        """Enter a cell that shows an error, given as its text or its code."""
        text = shown if isinstance(shown, str) else _ERRORS.get(shown, "an error")
        self.put(row, column, None, problem=f"the cell shows {text}; mend its formula, or type the value")

    def merge(self, top: int, left: int, bottom: int, right: int) -> None:
        """Enter a merged range."""
        self.tally.span(bottom - top + 1, right - left + 1)
        self._merged.append((range(top, bottom + 1), range(left, right + 1)))

    def hide_columns(self, first: int, last: int) -> None:
        """Enter a range of hidden columns."""
        self.hidden_columns.update(range(first, min(last, LAST_COLUMN) + 1))

    def grid(self) -> Grid:
        """The finished sheet."""
        cells = self._cells
        limits.COLUMNS.check(len({column for _, column in cells}))
        for down, across in self._merged:
            first = cells.get((down.start, across.start))
            for place in itertools.product(down, across):
                # LibreOffice keeps what a merge covers. Nobody can see it, so it is not read.
                cells.pop(place, None)
                if first:
                    cells[place] = first
        rows: dict[int, dict[int, Cell]] = defaultdict(dict)
        for row, column in sorted(cells):
            rows[row][column] = cells[row, column]
        marks = frozenset(self.hidden_rows), frozenset(self.hidden_columns), frozenset(self.struck)
        return Grid(self.name, dict(rows), self.hidden, *marks)


def format_code(number: int, custom: Mapping[int, str]) -> str:
    """The format of this number, among the file's `custom` ones and Excel's own."""
    return custom.get(number) or (
        "m/d" if number in _EAST_ASIAN_DATES else BUILTIN_FORMATS.get(number, "General")
    )


@lru_cache(maxsize=256)
def _meaning(code: str) -> tuple[bool, bool, str]:
    """Whether the format is that of a date, or of a percentage, and what it shows after the number."""
    positive = code.split(";")[0][:255]
    if is_date_format(positive):
        return True, False, ""
    if "%" in _LITERAL.sub("", positive):
        return False, True, "%"
    # Literals are blanked, so that the last digit found is the number's own.
    bare = _LITERAL.sub(lambda found: " " * len(found[0]), positive)
    number = re.match(r"(?is).*(?:General|[0#?])", bare)
    tail = positive[number.end() :] if number else ""
    return False, False, tidy(_LITERAL.sub(lambda found: found[1] or found[2] or "", tail))
