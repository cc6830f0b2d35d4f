"""A table of data, whose columns are asked for by name. `read_table` finds one in a file."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Generic, NamedTuple, Self, TypeVar

from certkit.case.case import InputFile
from certkit.faults import Finding, InputError, refuse
from certkit.workbook.cells.grid import Cell, Grid
from certkit.workbook.cells.log import Log
from certkit.workbook.cells.numerals import NumberError, parse_number
from certkit.workbook.cells.spelling import fold, listed, quoted, suggestion
from certkit.workbook.data.numbers import is_gap, read_numbers
from certkit.workbook.tables import values
from certkit.workbook.tables.headings import split_unit, split_units
from certkit.workbook.tables.search import Slot
from certkit.workbook.tables.unit_rows import clash

T = TypeVar("T")

_FILTER = re.compile(r"\s*([^=!<>]*[^=!<>\s])\s*(==?|!=)\s*([^=\s].*)")
_COUNTED = re.compile(r"(.*?) ?#([1-9][0-9]{0,3})")


class Filter(NamedTuple):
    """Keeps the rows whose `column` holds one of `values`; or, if it `excludes`, the others."""

    column: str
    values: tuple[str, ...]
    excludes: bool

    @classmethod
    def parse(cls, text: str) -> Self:
        """Read such as ``laminate = L02``, ``batch = 1; 2`` or ``mode != grip``."""
        found = _FILTER.fullmatch(text)
        if not found or not (items := tuple(filter(None, map(str.strip, found[3].split(";"))))):
            message = f"{quoted(text)} is not a filter; write one such as 'laminate = L02' or 'batch != 1; 2'"
            raise InputError([Finding("", message)])
        return cls(found[1], items, found[2] == "!=")


@dataclass(frozen=True)
class DataColumn(Generic[T]):
    """A value and a cell for each row. None is a gap, or a fault in the table's log.

    `unit` is as the file writes it, and need not be one that `parse_unit` knows.
    """

    name: str
    unit: str
    values: Sequence[T | None]
    cells: Sequence[str]


def columns_named(header: Mapping[int, Cell], name: str) -> list[int]:
    """The columns with this heading, or else with it before a unit. ``Size #2`` is the second such column."""
    if (found := _headed(header, name)) or not (counted := _COUNTED.fullmatch(name)):
        return found
    return _headed(header, counted[1])[int(counted[2]) - 1 :][:1]


def _headed(header: Mapping[int, Cell], name: str) -> list[int]:
    texts = {index: values.text_of(cell) for index, cell in header.items() if not cell.problem}
    whole = [index for index, text in texts.items() if fold(text) == fold(name)]
    return whole or [index for index, one in split_units(texts).items() if fold(one.name) == fold(name)]


@dataclass(frozen=True)
class DataTable:
    """The `rows` under the header at row `top`. `units` has, by column, those of a row of units, and that row.

    Reading a column adds its faults to `log`, so that all show at once: call `check` before using any value.
    """

    file: InputFile
    grid: Grid
    top: int
    rows: Sequence[int]
    log: Log
    units: Mapping[int, tuple[str, int]] = field(default_factory=dict)

    @property
    def where(self) -> str:
        """The header's first cell."""
        return self.grid.address(self.top, min(self.grid.rows[self.top]))

    @property
    def headings(self) -> list[str]:
        """The header, as typed."""
        return [values.text_of(cell) for cell in self.grid.rows[self.top].values() if not cell.problem]

    def check(self) -> None:
        """Raise `InputError` with the faults so far, if there are any."""
        refuse(self.log.faults)

    def index(self, name: str) -> int:
        """The number of the one column of that name."""
        found = columns_named(self.grid.rows[self.top], name)
        if len(found) == 1:
            return found[0]
        if found:
            places = listed([self.grid.address(self.top, index) for index in found], "or")
            message = (
                f"the column {quoted(name)} could be {places}; give its whole heading, or count from the left, "
                f"as in {quoted(name + ' #2')}"
            )
        else:
            known = listed([quoted(heading) for heading in self.headings], "or")
            hint = suggestion(name, [split_unit(heading).name for heading in self.headings])
            message = f"there is no column {quoted(name)}{hint}; choose {known}"
        raise InputError([Finding(self.where, message)])

    def unit_of(self, index: int) -> tuple[str, str]:
        """The unit of a column, if it states one, and the cell that does or would."""
        unit, row = self.units.get(index) or (self._headed_unit(index), self.top)
        return unit, self.grid.address(row, index)

    def filtered(self, condition: Filter) -> Self:
        """The table of the rows that pass."""
        slots = self._slots(condition.column, gaps=True)
        texts = [values.text_of(slot.cell) if slot.cell else "" for slot in slots]
        keys = [_key(text) for text in texts]
        for value in (value for value in condition.values if _key(value) not in keys):
            known = list(dict.fromkeys(filter(None, texts)))
            self.log.fault(
                slots[0].unit_where,
                f"no row has {quoted(value)} here{suggestion(value, known)}; choose {listed(known, 'or')}",
            )
        wanted = {_key(value) for value in condition.values}
        rows = [
            row for row, key in zip(self.rows, keys, strict=True) if (key in wanted) != condition.excludes
        ]
        if not rows and not self.log.faults:
            self.log.fault(slots[0].unit_where, "the filter leaves no row; widen it")
        self.check()
        if blank := [slot.where for slot in slots if not slot.cell]:
            fate = "kept" if condition.excludes else "left out"
            self.log.warn(blank[0], f"rows with no {condition.column} were {fate}: {len(blank)} in all")
        return replace(self, rows=rows)

    def with_any(self, names: Sequence[str]) -> Self:
        """The table without the rows that have nothing in any of these columns, such as footnotes."""
        columns = [self.index(name) for name in names]
        if len(set(columns)) < len(names):
            raise InputError([Finding(self.where, "one column is named twice; name each once")])
        empty = [row for row in self.rows if all(is_gap(self.grid.rows[row].get(i)) for i in columns)]
        if len(empty) == len(self.rows):
            raise InputError([Finding(self.where, f"there is nothing under {listed(names)}; add the data")])
        if empty:
            self.log.warn(
                self.grid.address(empty[0], columns[0]),
                f"rows with no {listed(names, 'or')} were left out: {listed([str(row) for row in empty])}",
            )
        return replace(self, rows=sorted(set(self.rows) - set(empty)))

    def texts(self, name: str, *, gaps: bool = False) -> DataColumn[str]:
        """A column of names. A blank is a fault, unless `gaps` are allowed."""
        slots = self._slots(name, gaps)
        texts = [values.text_of(slot.cell) if slot.cell else None for slot in slots]
        # Files that were joined may have one batch as both 1 and 1.0.
        whole = {f"{text}.0": text for text in texts if text and text.isdecimal()}
        return _column(name, "", [text and whole.get(text, text) for text in texts], slots)

    def flags(self, name: str, *, gaps: bool = False) -> DataColumn[bool]:
        """A column of yes and no, however spelt."""
        slots = self._slots(name, gaps)
        return _column(name, "", [self._flag(slot, gaps) for slot in slots], slots)

    def numbers(self, name: str, *, gaps: bool = False) -> DataColumn[float]:
        """A column of numbers, all in one unit. With `gaps`, a blank or a mark such as NA is None."""
        slots = self._slots(name, gaps)
        present = [slot._replace(cell=None) if gaps and is_gap(slot.cell) else slot for slot in slots]
        index = self.index(name)
        # The rows that a filter has left out still show how the file writes its numbers.
        body = [cells for row, cells in self.grid.rows.items() if row > self.top]
        whole = [cells[index] for cells in body if index in cells]
        columns = ([cells[at] for cells in body if at in cells] for at in self.grid.rows[self.top])
        numbers, unit = read_numbers(present, whole, columns, self.log)
        return _column(name, unit, numbers, slots)

    def _headed_unit(self, index: int) -> str:
        return split_unit(values.text_of(self.grid.rows[self.top][index])).unit

    def _flag(self, slot: Slot, gaps: bool) -> bool | None:
        cell = slot.cell
        if cell is None or (gaps and is_gap(cell)):
            return None
        return self.log.attempt(lambda: values.flag_of(cell, slot.where))

    def _slots(self, name: str, gaps: bool) -> list[Slot]:
        index = self.index(name)
        unit, stated_at = self.unit_of(index)
        if index in self.units and (
            message := clash(unit, self._headed_unit(index), self.grid.address(self.top, index))
        ):
            self.log.fault(stated_at, message)
        slots = []
        for row in self.rows:
            cell, where = self.grid.rows[row].get(index), self.grid.address(row, index)
            if cell is None and not gaps:
                self.log.fault(where, f"{name} is blank; fill it in, or remove the row")
            elif cell and (cell.problem or cell.column != index):
                self.log.fault(where, cell.problem or "the cell is merged across columns; unmerge it")
                cell = None
            slots.append(Slot(cell, where, unit, stated_at))
        return slots


def _column(name: str, unit: str, found: Sequence[T | None], slots: Sequence[Slot]) -> DataColumn[T]:
    return DataColumn(split_unit(name).name, unit, found, [slot.where for slot in slots])


def _key(text: str) -> str | float:
    """2 and 2.0 are one value, whereas 007 is a name."""
    try:
        numeral = parse_number(text)
    except NumberError:
        return fold(text)
    return fold(text) if numeral.rest or re.match(r"0\d", text) else numeral.value
