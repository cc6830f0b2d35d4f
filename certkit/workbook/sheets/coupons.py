"""Basis values from a table of coupons, for the sheet Coupon fits and for `certkit basis`."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from certkit.fitting.allowables import fit_basis
from certkit.probability.distribution import Distribution
from certkit.results.allowables import BasisFit
from certkit.workbook.cells.measures import Measures
from certkit.workbook.data.sources import Sources
from certkit.workbook.data.table import DataTable
from certkit.workbook.data.units import heading_of, measured
from certkit.workbook.sheets.variables import Variable
from certkit.workbook.tables.entries import Entry

_OPTIONS = ("distribution", "pooling", "modified_cov", "reference", "overrides")


def fit_coupons(
    table: DataTable,
    values: Sequence[float | None],
    cells: Sequence[str],
    batch: str | None,
    condition: str | None,
    **options: Any,
) -> BasisFit:
    """The fit of the table's strengths, which are `values`. `options` are those of `fit_basis`."""
    batches, conditions = (table.texts(name).values if name else None for name in (batch, condition))
    table.check()
    strengths: list[Any] = list(values)
    return fit_basis(strengths, batches=batches, conditions=conditions, labels=cells, **options)


def fitted_variable(entry: Entry, sources: Sources, measures: Measures) -> Variable | None:
    """The variable of a row of Coupon fits. Its fit is in the default unit, as all results are."""
    if entry.broken - {"source"}:
        return None
    log, given = entry.log, entry.values
    value, told = heading_of(given["value"], entry.where("value"))
    if told and "unit" in given and told.unit != given["unit"].unit:
        entry.refuse("unit", f"this differs from the unit at {told.where}; keep one")
        return None
    batch, condition = given.get("batch"), given.get("condition")
    names = [name for name in (value, batch, condition) if name]
    whole = sources.table(entry, "data", names)
    if not (table := whole and log.attempt(lambda: whole.with_any(names))):
        return None
    column = measured(table, value, told or given.get("unit"))
    if (factor := measures.factor(column.stated)) is None:
        return None
    options = {name: given[name] for name in _OPTIONS if name in given} | {"where": entry.where()}
    fit = log.attempt(
        lambda: fit_coupons(table, column.times(factor), column.cells, batch, condition, **options)
    )
    if not sources.close(table) or fit is None:
        return None

    def times(scale: float) -> Distribution:
        strength = fit.strength(name=given["name"], scale=scale / factor)
        source = "; ".join(filter(None, [strength.source, given.get("source")]))
        return replace(strength, source=source, _cells=entry.cells)

    label = column.stated.unit.label if column.stated else ""
    return Variable(column.stated, {}, replace(times(1.0), unit=label), times(factor), times)
