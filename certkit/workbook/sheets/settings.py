"""The sheet Case: its rows are read as the columns of one entry."""

from dataclasses import replace

from certkit.case.case import Case
from certkit.workbook.cells.kinds import PURE
from certkit.workbook.cells.log import Log
from certkit.workbook.cells.measures import Measures
from certkit.workbook.cells.spelling import fold, quoted
from certkit.workbook.schema import SETTINGS
from certkit.workbook.schema.column import Column, Form
from certkit.workbook.tables.entries import Entry, read_field
from certkit.workbook.tables.headings import recognise, split_unit
from certkit.workbook.tables.search import Row, Slot, Table
from certkit.workbook.tables.values import looks_like_number, text_of

_RATES = ("flight_duration", "utilisation")
"""The settings that convert other times, in the order in which they depend on each other."""


def read_settings(table: Table, measures: Measures, needs_life: bool) -> Entry:
    """The settings, as fields of `Case`. This also teaches `measures` the length of a flight and a month."""
    log = measures.log
    row, sources = _as_row(table, log)
    entry = Entry(SETTINGS, log, cells={"": table.where})
    unreadable = table.unreadable or any({"setting", "value"} - set(line) for line in table.rows)
    columns = {column.field: column for column in SETTINGS.own_columns}
    columns["life"] = replace(columns["life"], required=needs_life)
    measures.reported = entry.broken
    for name in dict.fromkeys([*_RATES, *columns]):
        column = columns[name]
        if column.required and name not in row and not unreadable:
            log.fault(table.where, f"the setting {column.heading} is missing; add it to the sheet Case")
        read_field(entry, row, column, measures)
        if unreadable and name in _RATES:
            entry.put(name, None)
        if (
            name in _RATES
            and name not in entry.broken
            and (rate := entry.values.get(name, getattr(Case, name)))
        ):
            measures.rates[name] = rate
    if isinstance(level := entry.values.get("confidence"), str):
        _read_confidence(entry, level, row, measures)
    entry.put("source", "; ".join(sources))
    return entry


def _read_confidence(entry: Entry, text: str, row: Row, measures: Measures) -> None:
    """Text there is the word none, or a number."""
    if fold(text) == "none":
        entry.values["confidence"] = None
    elif looks_like_number(text):
        read_field(entry, row, Column("Confidence", "confidence", Form.NUMBER, "", kind=PURE), measures)
    else:
        entry.refuse("confidence", f"{quoted(text)} is not a level; enter one such as 95%, or none")


def _as_row(table: Table, log: Log) -> tuple[dict[str, list[Slot]], list[str]]:
    """The slots of each setting, and the sources given for them."""
    lines = {}
    for line in table.rows:
        if "setting" not in line or "value" not in line:
            continue
        setting = line["setting"][0]
        if setting.cell is None:
            log.fault(
                setting.where, "this row has a value but no setting; name the setting, or clear the row"
            )
        elif setting.cell.problem:
            log.fault(setting.where, setting.cell.problem)
        elif (value := line["value"][0]).where != setting.where:  # Else it is a banner across the table.
            # A name that is merged down gives each of its rows the same place.
            lines[value.where] = (setting.where, split_unit(text_of(setting.cell)), line)
    columns = {column.name: column for column in SETTINGS.own_columns}
    names = recognise({where: heading.name for where, heading, _ in lines.values()}, columns, "setting", log)
    row: dict[str, list[Slot]] = {}
    sources = []
    for where, heading, line in lines.values():
        if where not in names:
            continue
        column, value = columns[names[where]], line["value"][0]
        units = [(heading.unit, where), (value.unit, value.unit_where)]
        for slot in line.get("unit", ()):
            if slot.cell and slot.cell.problem:
                log.fault(slot.where, slot.cell.problem)
            elif slot.cell:
                units.append((text_of(slot.cell), slot.where))
        (unit, unit_where), *others = [pair for pair in units if pair[0]] or [("", "")]
        for other, other_where in others:
            if fold(other) != fold(unit):
                log.fault(other_where, f"this says {other}, but {unit_where} says {unit}; keep one")
        row.setdefault(column.field, []).append(Slot(value.cell, value.where, unit, unit_where))
        cited = [slot.cell for slot in line.get("source", ()) if slot.cell and not slot.cell.problem]
        sources += [f"{column.name}: {text_of(cell)}" for cell in cited]
    return row, sources
