"""Points for the report's figures, so that the report computes nothing. They are not written to JSON."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

from certkit.arrays import Floats
from certkit.case.limit_state import Correlation
from certkit.probability.curves import Curve, TableCurve
from certkit.probability.distribution import Distribution
from certkit.results.fe import RiskMap
from certkit.results.impact_tests import ImpactFit, ResponseFit
from certkit.results.methods import Methods
from certkit.results.series import Series

if TYPE_CHECKING:
    from certkit.reliability.results import LimitStateResult, MethodResult

PROPERTY_UNITS = {
    **dict.fromkeys(("Nu12", "Nuxy", "Beta1", "Beta2", "Stiffness retention"), ""),
    **dict.fromkeys(("Alpha1", "Alpha2"), "1/K"),
    "Characteristic distance": "mm",
}
"""The units of the properties in a model's details, where they are not MPa."""


@dataclass(frozen=True)
class InputCurve:
    """A curve as the analysis reads it, over the range that matters and past a table's ends.

    `band` holds the middle 90% of single damages at each point of the `line`, if the curve has scatter.
    """

    curve: Curve | Distribution
    role: str
    x_label: str
    y_label: str
    line: Series
    band: tuple[Floats, Floats] | None = None


@dataclass(frozen=True)
class Overlap:
    """Probabilities against the multiple of limit load.

    `load` is the chance that a flight's peak lies above it. `intact` and `damaged` are the chances that one
    copy's strength lies below it, new, and at the end of the life: aged, with all damage grown and unrepaired.
    """

    load: Series
    intact: Series
    damaged: Series


@dataclass(frozen=True)
class ZoneExhibits:
    """The figures of one zone that drives the risk.

    `risk_by_damage` is each threat's Airbus risk at the zone's peak, per J of energy (or per mm of size, if
    it has no energy). `risk_by_interval` is the whole structure's Airbus risk, intact included, as one
    inspection's interval (FH) varies.
    """

    risk_by_damage: Mapping[str, Series]
    risk_by_interval: Mapping[str, Series]
    overlap: Overlap | None


@dataclass(frozen=True)
class ModelInput:
    """One input of a model, in its default `unit`.

    `value` is a number, a variable's mean, an inner model's nominal strength or the rows of a table. `text` is
    a word or lay-up as typed, the name of the variable or inner model, or the headings of the table.
    """

    name: str
    form: Literal["number", "text", "variable", "model", "table"]
    value: float | None
    text: str
    unit: str
    default: bool
    source: str
    variable: Distribution | None


@dataclass(frozen=True)
class ModelDefinition:
    """What a model was given."""

    name: str
    kind: str
    source: str
    inputs: tuple[ModelInput, ...]
    correlations: tuple[Correlation, ...]


@dataclass(frozen=True)
class Exhibits:
    """Every input curve, and the figures of the driving zones, the riskiest first.

    `models` are those of the case, and then those that stand only inside them or inside its limit states.
    """

    curves: tuple[InputCurve, ...]
    zones: Mapping[str, ZoneExhibits]
    models: tuple[ModelDefinition, ...] = ()
    risk_maps: tuple[RiskMap, ...] = ()


@dataclass(frozen=True)
class Ranked:
    """A limit state by its leading `method`. `apart` says whether its interval lies wholly below the next's.

    It is None for the last, and where either has no interval.
    """

    name: str
    method: str
    result: "MethodResult"
    apart: bool | None


def leading_method(found: "LimitStateResult") -> tuple[str, "MethodResult"]:
    """The highest estimate of the best founded kind: bounds on the model itself, any bounds, any number."""

    def standing(item: tuple[str, "MethodResult"]) -> tuple[bool, bool, float, bool]:
        one = item[1]
        probability = -1.0 if one.probability is None else one.probability
        bounded = one.interval is not None
        return bounded and not one.surrogate, bounded, probability, one.status == "converged"

    return max(found.methods.items(), key=standing)


def ranking(limit_states: Mapping[str, "LimitStateResult"]) -> list[Ranked]:
    """The limit states that have a probability, the least likely to fail first; nothing for fewer than two."""
    leading = ((name, *leading_method(state)) for name, state in limit_states.items())
    found = [one for one in leading if one[2].probability is not None]
    found.sort(key=lambda one: one[2].probability or 0.0)
    after = [*(result.interval for *_, result in found[1:]), None]
    return [
        Ranked(name, key, one, bool(one.interval[1] < later[0]) if one.interval and later else None)
        for (name, key, one), later in zip(found, after, strict=False)
        if found[1:]
    ]


def curves_from(exhibits: Exhibits, fit: object) -> list[TableCurve]:
    """The tables among the case's curves that came from `fit`."""
    return [
        one.curve for one in exhibits.curves if one.curve._fit is fit and isinstance(one.curve, TableCurve)
    ]


def responses(fit: ImpactFit) -> list[ResponseFit]:
    """The curves that the impact tests gave."""
    return [one for one in (fit.size, fit.dent, fit.residual_strength) if one]


def risk_by_zone(methods: Methods, method: str) -> dict[str, float]:
    """Each zone's own figure by a method; nothing if that method was not run."""
    if method == "airbus" and methods.airbus:
        return {name: zone.risk_per_fh for name, zone in methods.airbus.zones.items()}
    if method == "level_of_safety" and methods.level_of_safety:
        return {name: zone.failure_probability for name, zone in methods.level_of_safety.zones.items()}
    if method in ("tsagi", "ngcad") and (over_life := getattr(methods, method)):
        return {name: zone.life_probability for name, zone in over_life.zones.items()}
    if method == "cumulative_impact" and methods.cumulative_impact:
        zones = methods.cumulative_impact.zones.items()
        return {name: max(one.failure_at_ultimate for one in zone.threats.values()) for name, zone in zones}
    return {}
