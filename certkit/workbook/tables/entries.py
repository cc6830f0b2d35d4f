"""A row read into the fields of its model, with a record of the cells that could not be read."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar

from certkit.workbook.cells.grid import Cell
from certkit.workbook.cells.log import Log
from certkit.workbook.cells.measures import Measures, Quantity, Stated
from certkit.workbook.cells.spelling import fold, listed
from certkit.workbook.cells.units import is_unit
from certkit.workbook.schema.column import NOTES, Column, Form, Sheet
from certkit.workbook.tables import values
from certkit.workbook.tables.search import Row, Slot, Table

T = TypeVar("T")


@dataclass
class Entry:
    """The `values` of a row's filled cells, by field. The faults of the `broken` ones have been reported."""

    sheet: Sheet
    log: Log
    values: dict[str, Any] = field(default_factory=dict)
    cells: dict[str, str] = field(default_factory=dict)
    slots: dict[str, Slot] = field(default_factory=dict)
    broken: set[str] = field(default_factory=set)

    def where(self, name: str = "") -> str:
        """The cell of a field, or else the row's."""
        return self.cells.get(name) or self.cells[""]

    def given(self, name: str) -> bool:
        """Whether the field was filled in, well or badly."""
        return name in self.values or name in self.broken

    def put(self, name: str, value: object) -> None:
        """Set a field. None stands for a value whose fault has been reported."""
        if value is None:
            self.values.pop(name, None)
            self.broken.add(name)
        else:
            self.values[name] = value

    def put_number(self, name: str, value: float | None) -> None:
        """Set a field to a number in the default unit, if that is in the model's range."""
        allowed = self.sheet.model.RANGES.get(name)
        if value is not None and allowed and (message := allowed.fault(value)):
            self.refuse(name, message)
        else:
            self.put(name, int(value) if value is not None and allowed and allowed.whole else value)

    def refuse(self, name: str, message: str) -> None:
        """Report a fault in a field."""
        self.log.fault(self.where(name), message)
        self.put(name, None)

    def build(
        self, model: Callable[..., T], stand_ins: Mapping[str, object], unsure: Collection[str] = ()
    ) -> T | None:
        """The model, or None if it has faults.

        Harmless values stand in for the broken fields (1, unless `stand_ins` has another), so that the model
        still finds the faults between the others. What it says of broken and `unsure` fields is dropped.
        """
        if self.broken and not self.log.faults:
            raise AssertionError(f"a stand-in for {self.where(min(self.broken))} would have reached the case")
        given = {**self.values, **{name: stand_ins.get(name, 1) for name in self.broken}}
        ignored = frozenset(self.cells[name] for name in (*self.broken, *unsure) if name in self.cells)
        return self.log.attempt(lambda: model(**given, _cells=self.cells), ignored)


def read_entries(table: Table, measures: Measures) -> list[Entry]:
    """An entry for each row of the table."""
    return [read_entry(row, table.sheet, measures) for row in table.rows]


def read_groups(table: Table, measures: Measures) -> list[list[Entry]]:
    """The entries of a grouped sheet, gathered by the name in its first column."""
    key = table.sheet.columns[0]
    groups: dict[object, list[Entry]] = {}
    current: list[Entry] | None = None
    for entry in read_entries(table, measures):
        if current is None and not entry.given(key.field):
            entry.refuse(key.field, f"{key.name} is blank; enter the name of what this row begins")
        if current is None or entry.given(key.field):
            name = entry.values.get(key.field)
            current = groups.setdefault(entry.where(key.field) if name is None else fold(name), [])
        current.append(entry)
    return list(groups.values())


def joined_sources(entries: Iterable[Entry]) -> str:
    """The different sources of a group's rows."""
    return "; ".join(dict.fromkeys(entry.values["source"] for entry in entries if "source" in entry.values))


def gathered(rows: Sequence[Entry], names: Iterable[str]) -> Entry:
    """One entry for a group, with the fields that it has once. Rows that repeat one must agree."""
    entry = Entry(rows[0].sheet, rows[0].log, {"source": joined_sources(rows)}, dict(rows[0].cells))
    for name in names:
        given = [row for row in rows if row.given(name)]
        if not given:
            continue
        first = given[0]
        entry.cells[name] = first.where(name)
        for row in given[1:] if name in first.values else ():
            if name in row.values and _bare(row.values[name]) != _bare(first.values[name]):
                row.refuse(
                    name, f"this differs from {first.where(name)}, and one holds for both rows; keep one"
                )
        entry.put(name, None if any(name in row.broken for row in given) else first.values[name])
    return entry


def _bare(value: object) -> object:
    """The value, without the cell that it came from."""
    if isinstance(value, Quantity):
        return value.value, value.stated and value.stated.unit
    return tuple(map(_bare, value)) if isinstance(value, tuple) else value


def read_entry(row: Row, sheet: Sheet, measures: Measures) -> Entry:
    """Read every cell of a row."""
    entry = Entry(sheet, measures.log)
    entry.cells[""] = (row.get("name") or next(iter(row.values())))[0].where
    for column in sheet.columns:
        read_field(entry, row, column, measures)
    return entry


def read_field(entry: Entry, row: Row, column: Column, measures: Measures) -> None:
    """Read one column of a row into its entry."""
    name, slots = column.field, row.get(column.field, ())
    if column is NOTES or not slots:
        if column.required:  # The header has been reported for lacking it.
            entry.put(name, None)
        return
    filled = [slot for slot in slots if slot.cell]
    entry.slots[name] = slot = (filled or slots)[0]
    entry.cells[name] = slot.where
    if len(filled) > 1:
        entry.refuse(name, f"{column.name} is given in {listed([each.where for each in filled])}; keep one")
    elif slot.cell is None:
        heads_group = entry.sheet.grouped and column is entry.sheet.columns[0]
        if column.required and not (heads_group or column.sparse):
            entry.refuse(name, f"{column.name} is blank; enter {column.note[0].lower()}{column.note[1:-1]}")
    elif slot.cell.problem:
        entry.refuse(name, slot.cell.problem)
    else:
        cell = slot.cell
        value = measures.log.attempt(lambda: _value(cell, slot, column, measures))
        if isinstance(value, float):
            entry.put_number(name, value)
        else:
            entry.put(name, value)


def _value(cell: Cell, slot: Slot, column: Column, measures: Measures) -> object:
    """A number of a known kind is converted. Any other stays a `Quantity` until its use is known."""

    def converted(quantity: Quantity) -> Quantity | float | None:
        return measures.convert(quantity, column.kind, column.name) if column.kind else quantity

    # The s of Zone(s) is no second.
    if not column.numeric and slot.unit not in ("", "-", "s") and is_unit(slot.unit):
        measures.log.fault(
            slot.unit_where,
            f"{column.name} holds no numbers, so its unit would be ignored; move the unit to where they are",
        )
    if column.numeric and column.form is not Form.NUMBERS:
        values.check_single(cell, slot.where)
    match column.form:
        case Form.TEXT:
            return values.text_of(cell)
        case Form.NAME:
            return values.name_of(cell, slot.where)
        case Form.NAMES:
            return values.items_of(cell, slot.where)
        case Form.UNIT:
            return values.unit_of(values.text_of(cell), slot.where)
        case Form.CHOICE:
            return values.choice_of(values.text_of(cell), column, slot.where)
        case Form.CHOICES:
            return values.choices_of(cell, column, slot.where)
        case Form.FLAG:
            return values.flag_of(cell, slot.where)
        case Form.READING:
            return values.reading_of(cell, slot, measures)
        case Form.NUMBER_OR_NAME if isinstance(cell.value, str):
            return values.text_of(cell)
        case Form.NUMBERS:
            numbers = tuple(map(converted, values.quantities_of(cell, slot, measures)))
            return None if None in numbers else numbers
        case _:
            return converted(values.quantity_of(cell, slot, measures))


def under_unit_column(entry: Entry, name: str, stated: Stated | None) -> Quantity | None:
    """The quantity in field `name`, in the unit that a unit column has `stated` unless it has its own."""
    quantity: Quantity = entry.values[name]
    if stated is None or quantity.own_unit:
        return quantity
    if quantity.stated and quantity.stated.unit != stated.unit:
        entry.log.fault(
            stated.where,
            f"this says {stated.unit.label}, but the header {quantity.stated.where} says "
            f"{quantity.stated.unit.label}; keep one",
        )
        return None
    return Quantity(quantity.value, quantity.where, stated)
