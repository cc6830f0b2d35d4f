"""The sheet Impact fits."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from certkit.fitting.impact import fit_impact_tests
from certkit.probability.curves import Curve
from certkit.workbook.cells.kinds import AREA, ENERGY, LENGTH, STRESS, ZONE_KINDS, Kind, kind_of
from certkit.workbook.cells.measures import Measures, Quantity
from certkit.workbook.data.sources import Sources
from certkit.workbook.data.table import DataTable
from certkit.workbook.data.units import Measured, heading_of, in_kind, measured
from certkit.workbook.tables.entries import Entry
from certkit.workbook.tables.values import looks_like_number, quantity_of

_KINDS = {"energy": ENERGY, "size": LENGTH, "area": AREA, "dent": LENGTH}
_INTACT = "undamaged_strength"


def fitted_curves(entry: Entry, sources: Sources, measures: Measures) -> Mapping[str, Curve] | None:
    """The curves that the row's tests give, by the field of a threat that each is for."""
    intact = _intact(entry, measures)
    if entry.broken - {"source"}:
        return None
    fields = [name for name in (*_KINDS, "strength", _INTACT) if isinstance(entry.values.get(name), str)]
    headings = {name: heading_of(entry.values[name], entry.where(name)) for name in fields}
    whole = sources.table(entry, "data", [heading for heading, _ in headings.values()])
    if whole is None or not _usable(entry, whole, {name: heading for name, (heading, _) in headings.items()}):
        return None
    excluded = [int(row) for row in entry.values.get("exclude", ())]
    table = replace(whole, rows=[row for row in whole.rows if row not in excluded])
    read = {name: measured(table, *heading, gaps=True) for name, heading in headings.items()}
    kind = _strength_kind(read.get("strength"))
    columns = {
        name: in_kind(column, _KINDS.get(name, kind), f"the {name.replace('_', ' ')}", measures)
        for name, column in read.items()
    }
    mean = intact and measures.convert(intact, kind, "Undamaged strength", ", as the strengths are")
    if not sources.close(table) or None in columns.values() or (intact and mean is None):
        return None
    # With gaps for the other rows, the fit numbers its rows as the user sees them, and as Exclude does.
    rows = range(1, max(whole.rows) + 1)
    data: dict[str, Any] = {name: _spread(column or [], table.rows, rows) for name, column in columns.items()}
    data |= {_INTACT: mean} if intact else {}
    indices = {name: table.index(heading) for name, (heading, _) in headings.items()}
    labels = {name: [table.grid.address(row, index) for row in rows] for name, index in indices.items()}
    fit = entry.log.attempt(
        lambda: fit_impact_tests(**data, exclude=excluded, labels=labels, where=entry.where())
    )
    if fit is None:
        return None
    tests = sum(
        any(value is not None for value in row) for row in zip(*filter(None, columns.values()), strict=True)
    )
    fit = replace(fit, tests=tests)
    curves = {}
    for name in ("size", "dent", "residual_strength"):
        if part := getattr(fit, name):
            curve = part.curve(entry.values["name"])
            source = "; ".join(filter(None, [curve.source, entry.values.get("source")]))
            curves[name] = replace(curve, source=source, _cells={"": entry.where()})
            if entry.values.get("scatter") and curve.RANGES["scatter"].fault(part.cov):
                entry.refuse(
                    "scatter",
                    f"{part.quantity} scatters by {part.cov:.0%}, which is too much to model; filter the tests "
                    "to one laminate and impactor",
                )
                return None
            if entry.values.get("scatter"):
                curves[name] = replace(curves[name], scatter=part.cov)
    return curves


def _intact(entry: Entry, measures: Measures) -> Quantity | None:
    """The Undamaged strength, if it is a number rather than a heading."""
    value = entry.values.get(_INTACT)
    if isinstance(value, str) and looks_like_number(value) and (cell := entry.slots[_INTACT].cell):
        value = entry.log.attempt(lambda: quantity_of(cell, entry.slots[_INTACT], measures))
        entry.put(_INTACT, value)
    if entry.given(_INTACT) and not entry.given("strength"):
        entry.refuse(_INTACT, "there is no column of strengths to divide by this; name it under Strength")
    return value if isinstance(value, Quantity) else None


def _usable(entry: Entry, table: DataTable, headings: Mapping[str, str]) -> bool:
    users: dict[int, str] = {}
    for name, heading in headings.items():
        if (first := users.setdefault(table.index(heading), name)) != name:
            entry.refuse(name, f"{entry.where(first)} names this column too; name each once")
    excluded = entry.values.get("exclude", ())
    if absent := [row for row in excluded if row not in table.rows]:
        entry.refuse(
            "exclude",
            f"row {absent[0]:g} is not among this fit's tests, which lie from row {table.rows[0]} to "
            f"{table.rows[-1]} of {table.grid.name}; number the rows as the sheet or file does",
        )
    return not entry.broken - {"source"}


def _strength_kind(column: Measured | None) -> Kind:
    return (column and column.stated and kind_of(column.stated.unit.dimension, ZONE_KINDS)) or STRESS


def _spread(values: Sequence[float | None], own: Sequence[int], rows: range) -> list[float | None]:
    return list(map(dict(zip(own, values, strict=True)).get, rows))
