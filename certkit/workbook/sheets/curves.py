"""The sheet Curves."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from certkit.probability.curves import Curve, FormulaCurve, TableCurve
from certkit.workbook.cells.measures import Measures, Stated
from certkit.workbook.cells.spelling import quoted
from certkit.workbook.cells.units import is_unit, parse_unit
from certkit.workbook.sheets.models.curves import MODEL_OPTIONS, model_curve
from certkit.workbook.sheets.trials import FIT_OPTIONS, fitted_curve
from certkit.workbook.tables.catalogue import Catalogue
from certkit.workbook.tables.entries import Entry, gathered, joined_sources, read_groups, under_unit_column
from certkit.workbook.tables.search import Table

if TYPE_CHECKING:
    from certkit.workbook.sheets.models.sheet import DeclaredModel

AXES = ("x", "y")
_EVIDENCE = ("scatter", "sample_size")

Units = dict[Stated | None, str]
"""The units in which an axis is given, None for no unit, each with the first cell that it applies to."""


@dataclass(frozen=True)
class DeclaredCurve:
    """A curve in the default units, and the units that each axis was given in.

    One that comes from a fit or a model is `only_for` one field.
    """

    converted: Curve
    units: Mapping[str, Units]
    only_for: str = ""


def read_curves(
    table: Table, trials: Table, models: "Catalogue[DeclaredModel]", measures: Measures
) -> Catalogue[DeclaredCurve]:
    """Every curve, by name."""
    found: Catalogue[DeclaredCurve] = Catalogue("curve", table.sheet.name, measures.log, table.unreadable)
    groups = read_groups(table, measures)
    tried = _trials_by_curve(trials, groups, table.unreadable, measures)
    for rows in groups:
        stated = {axis: _axis_unit(rows, axis) for axis in AXES}
        own = tried.get(rows[0].values.get("name", ""))
        if modelled := any(row.given("model") for row in rows):
            others = ("formula", *AXES, "x_unit", "y_unit", *FIT_OPTIONS)
            _refuse_all(rows, others, "a curve from a Model takes none of this; clear it")
            if own:
                own[0].refuse(
                    "name", "this curve comes from a Model, so its trials would be ignored; name another"
                )
            curve = _fraction_against_size(
                model_curve(rows, models, measures), rows[0].where("model"), "residual_strength"
            )
        elif own or any(row.given("fit") for row in rows):
            curve = _fitted(rows, own, stated["x"], measures)
        else:
            _refuse_all(rows, FIT_OPTIONS, "this is only for a curve with a Fit and Trials; clear it")
            read = _formula if any(row.given("formula") for row in rows) else _points
            curve = read(rows, stated, measures)
        if not modelled:
            _refuse_all(rows, MODEL_OPTIONS, "this is only for a curve from a Model; name one, or clear this")
        curve = _with_evidence(curve, rows)
        found.add(
            rows[0].values.get("name"), None if any(row.broken for row in rows) else curve, rows[0].where()
        )
    return found


def _with_evidence(curve: DeclaredCurve | None, rows: Sequence[Entry]) -> DeclaredCurve | None:
    if curve and curve.only_for:
        _refuse_all(rows, ["sample_size"], "this is only for a formula or a table of points; clear it")
    entry = gathered(rows, _EVIDENCE)
    given = {name: entry.values[name] for name in _EVIDENCE if name in entry.values}
    if not (curve and given):
        return curve
    cells = {**curve.converted._cells, **{name: entry.where(name) for name in _EVIDENCE}}
    return replace(curve, converted=replace(curve.converted, **given, _cells=cells))


def _trials_by_curve(
    trials: Table, curves: Sequence[Sequence[Entry]], unreadable: bool, measures: Measures
) -> dict[str, list[Entry]]:
    names: Catalogue[str] = Catalogue("curve", "Curves", measures.log, unreadable)
    for head, *_ in curves:
        names.add(head.values.get("name"), head.values.get("name"), head.where())
    return {
        name: rows
        for rows in read_groups(trials, measures)
        if "name" in rows[0].values and (name := names.get(rows[0].values["name"], rows[0].where()))
    }


def _refuse_all(rows: Sequence[Entry], names: Sequence[str], message: str) -> None:
    """One fault, at the first of these fields that is filled in."""
    for row, name in [(row, name) for row in rows for name in names if name in row.values][:1]:
        row.refuse(name, message)


def _fitted(
    rows: Sequence[Entry], trials: Sequence[Entry] | None, x_unit: Stated | None, measures: Measures
) -> DeclaredCurve | None:
    head = rows[0]
    _refuse_all(
        rows, ("formula", *AXES, "y_unit"), "a curve with a Fit or Trials takes none of this; clear it"
    )
    if not trials:
        name = quoted(head.values.get("name", ""))
        head.refuse("fit", f"the sheet Trials has no row for {name}; add its trials, or clear Fit")
        return None
    if not any(row.given("fit") for row in rows):
        head.refuse("fit", "the curve has Trials; under Fit, enter best estimate or 95% lower bound")
    return _fraction_against_size(fitted_curve(rows, trials, x_unit, measures), head.where("fit"), "pod")


def _fraction_against_size(curve: Curve | None, where: str, use: str) -> DeclaredCurve | None:
    units: dict[str, Units] = {
        axis: {Stated(parse_unit(unit), where): where} for axis, unit in zip(AXES, ("mm", "-"), strict=True)
    }
    return DeclaredCurve(curve, units, use) if curve else None


def _axis_unit(rows: Sequence[Entry], axis: str) -> Stated | None:
    name = f"{axis}_unit"
    stated: Stated | None = rows[0].values.get(name)
    for row in rows[1:] if name not in rows[0].broken else ():
        if name in row.values and (stated is None or row.values[name].unit != stated.unit):
            row.refuse(
                name,
                f"a curve has one {axis.upper()} unit, on its first row ({rows[0].where(name)}); move this "
                "there, or name the new curve that begins here",
            )
    return stated


def _formula(
    rows: Sequence[Entry], stated: Mapping[str, Stated | None], measures: Measures
) -> DeclaredCurve | None:
    first = next(row for row in rows if row.given("formula"))
    for row in rows:
        if point := [axis for axis in AXES if row.given(axis)]:
            row.refuse(
                point[0],
                f"this point belongs to a curve with a formula ({first.where('formula')}); clear one, "
                "or give each its own name",
            )
            break
    for row in rows:
        if row is not first and row.given("formula") and row.where("formula") != first.where("formula"):
            row.refuse(
                "formula", f"the curve has a formula at {first.where('formula')}; give each its own name"
            )
    scales, labels = {}, {}
    for axis, unit in stated.items():
        heading = first.slots[axis].unit if axis in first.slots else ""
        if not rows[0].given(f"{axis}_unit") and is_unit(heading) and not parse_unit(heading).is_default:
            first.refuse(
                f"{axis}_unit",
                f"the header's {heading} may or may not hold for a formula; give its {axis.upper()} unit",
            )
        scales[axis], labels[axis] = measures.factor(unit), unit.unit.label if unit else ""
    if "formula" not in first.values:
        return None
    curve = measures.log.attempt(
        lambda: FormulaCurve(
            first.values["formula"],
            x_scale=scales["x"] or 1.0,
            y_scale=scales["y"] or 1.0,
            x_unit=labels["x"],
            y_unit=labels["y"],
            name=rows[0].values.get("name", ""),
            source=joined_sources(rows),
            _cells=first.cells,
        )
    )
    if curve is None or None in scales.values():
        return None
    return DeclaredCurve(curve, {axis: {stated[axis]: rows[0].where(f"{axis}_unit")} for axis in AXES})


def _points(
    rows: Sequence[Entry], stated: Mapping[str, Stated | None], measures: Measures
) -> DeclaredCurve | None:
    head = rows[0]
    # The name and the units may have a row to themselves.
    points = [row for row in rows if any(row.given(axis) for axis in AXES)]
    if not points:
        head.refuse("formula", "the curve is empty; give it a Formula, or an X and a Y on each of its rows")
        return None
    cells = {"": head.where()}
    numbers: dict[str, list[float]] = {axis: [] for axis in AXES}
    units: dict[str, Units] = {axis: {} for axis in AXES}
    for index, row in enumerate(points):
        for axis in AXES:
            cells[f"{axis}{index}"] = row.where(axis)
            if not row.given(axis):
                row.refuse(axis, f"the point has no {axis.upper()}; fill it in, or clear the row")
            quantity = under_unit_column(row, axis, stated[axis]) if axis in row.values else None
            number = measures.magnitude(quantity) if quantity else None
            row.put(axis, number)
            if quantity and number is not None:
                numbers[axis].append(number)
                if quantity.stated or number:
                    units[axis].setdefault(quantity.stated, quantity.where)
    if len(numbers["x"]) < len(points):
        return None
    # With a Y unread, the order of X can still be checked.
    y = numbers["y"] if len(numbers["y"]) == len(points) else [0.0] * len(points)
    name, source = head.values.get("name", ""), joined_sources(rows)
    curve = measures.log.attempt(lambda: TableCurve(numbers["x"], y, name=name, source=source, _cells=cells))
    return DeclaredCurve(curve, units) if curve else None
