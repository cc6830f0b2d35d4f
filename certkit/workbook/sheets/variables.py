"""The sheet Variables."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

from certkit.inputs import POSITIVE
from certkit.probability.distribution import SAMPLE_SIZE, Distribution
from certkit.workbook.cells.measures import Measures, Quantity, Stated, scaled
from certkit.workbook.cells.units import PERCENT
from certkit.workbook.schema.parameters import DIMENSIONAL, FAMILIES, PARAMETERS, Way, label
from certkit.workbook.tables.catalogue import Catalogue
from certkit.workbook.tables.entries import Entry, read_entries, under_unit_column
from certkit.workbook.tables.search import Table

_LARGEST_LIKELY_COV = 3.0
_LARGEST = 1e50
"""Far beyond any real parameter, and small enough that the squares of their ratios do not overflow."""


@dataclass(frozen=True)
class Variable:
    """A row of the sheet. `parameters` and `declared` are in the `stated` unit; `converted` is in the default.

    `times` gives it in any other unit: the declared variable times a factor.
    """

    stated: Stated | None
    parameters: Mapping[str, float]
    declared: Distribution
    converted: Distribution
    times: Callable[[float], Distribution | None]


def read_variables(table: Table, measures: Measures) -> Catalogue[Variable]:
    """Every variable, by name."""
    found: Catalogue[Variable] = Catalogue("variable", table.sheet.name, measures.log, table.unreadable)
    for entry in read_entries(table, measures):
        found.add(entry.values.get("name"), _variable(entry, measures), entry.where())
    return found


def _variable(entry: Entry, measures: Measures) -> Variable | None:
    stated = _to_declared_unit(entry)
    _check_ranges(entry)
    way = _way(entry) if "family" in entry.values else None
    factor = measures.factor(stated)
    if way is None or factor is None or entry.broken - {"name", "source", "sample_size"}:
        return None
    family = FAMILIES[entry.values["family"]]
    parameters = {name: entry.values[name] for name in PARAMETERS if name in entry.values}
    # The model knows some parameters by other names than those that they were worked out from.
    cells = {**entry.cells, "value": entry.where("mean")}
    cells |= {name: entry.where(way[index]) for name, index in (("mean", 0), ("sd", -1)) if name not in way}
    options = {name: entry.values[name] for name in ("name", "source", "sample_size") if name in entry.values}

    def build(scale: float) -> Distribution | None:
        given = {
            name: scaled(value, scale if name in DIMENSIONAL else 1) for name, value in parameters.items()
        }
        return entry.log.attempt(lambda: family.build(way, given, _cells=cells, **options))

    declared = build(1.0)
    converted = declared if declared is None or factor == 1 else build(factor)
    if declared is None or converted is None:
        return None
    return Variable(
        stated, parameters, replace(declared, unit=stated.unit.label if stated else ""), converted, build
    )


def _to_declared_unit(entry: Entry) -> Stated | None:
    """Turn the row's quantities into numbers in one unit: that of its Unit, else of its first parameter."""
    quantities: dict[str, Quantity] = {}
    for name in DIMENSIONAL:
        if name in entry.values:
            if quantity := under_unit_column(entry, name, entry.values.get("unit")):
                quantities[name] = quantity
            else:
                entry.put(name, None)
    units = [quantity.stated for quantity in quantities.values() if quantity.stated]
    stated: Stated | None = entry.values.get("unit") or next(iter(units), None)
    for name, quantity in quantities.items():
        own = quantity.stated
        if (
            stated is None
            or "unit" in entry.broken
            or (own and own.unit == stated.unit)
            or not quantity.value
        ):
            entry.put(name, quantity.value)
        elif own is None:
            entry.refuse(
                name, f"this has no unit, but {stated.where} is in {stated.unit.label}; fill in Unit"
            )
        elif name == "sd" and own.unit == PERCENT:
            entry.refuse(name, "an SD is in the variable's unit; put a percentage of the mean under COV")
        elif own.unit.dimension != stated.unit.dimension:
            entry.refuse(
                name,
                f"{own.unit.described}, but at {stated.where} {stated.unit.described}; use one kind of unit",
            )
        else:
            entry.put(name, scaled(quantity.value, own.unit.scale / stated.unit.scale))
    return stated


def _check_ranges(entry: Entry) -> None:
    """Check the parameters that the model does not see as they were typed, or sees only with the rest."""
    for name in ("sd", "cov", "shape", "scale", "sample_size"):
        allowed = SAMPLE_SIZE if name == "sample_size" else POSITIVE
        if name in entry.values and (message := allowed.fault(entry.values[name])):
            entry.refuse(name, message)
    for name in PARAMETERS:
        if (value := entry.values.get(name)) and not 1 / _LARGEST <= abs(value) <= _LARGEST:
            entry.refuse(name, f"{value:g} is too large or too small a parameter; correct its exponent")
    if "sample_size" in entry.values:
        entry.put("sample_size", int(entry.values["sample_size"]))
    if (cov := entry.values.get("cov")) is None:
        return
    if entry.values.get("mean") == 0:
        entry.refuse("cov", "a COV means nothing where Mean is 0; give SD")
    elif cov >= _LARGEST_LIKELY_COV:
        entry.log.warn(
            entry.where("cov"), f"a COV of {cov:g} is {cov:.0%}; if {cov:g}% is meant, type the % sign"
        )


def _way(entry: Entry) -> Way | None:
    """The set of parameters that the row uses. Every filled cell must belong to it."""
    name = entry.values["family"]
    family = FAMILIES[name]
    ends = ("lower", "upper") if family.truncatable else ()
    given = [parameter for parameter in PARAMETERS if entry.given(parameter) and parameter not in ends]
    way = max(family.ways, key=lambda way: (set(way) <= set(given), len(set(way) & set(given))))
    takes = f"{name} takes {family.described}"
    for parameter in given:
        if parameter not in way and parameter not in entry.broken:
            entry.refuse(parameter, f"{label(parameter)} would be ignored, as {takes}; keep one set only")
    if missing := [parameter for parameter in way if parameter not in given]:
        entry.refuse(missing[0], f"a parameter is missing, as {takes}; fill it in")
    if name in ("constant", "interval") and "sample_size" in entry.values:
        entry.refuse(
            "sample_size", f"Sample size would be ignored, as {name} has no scatter to estimate; clear it"
        )
    return None if missing else way
