"""Every input that the risk depends on, as something to turn by a factor."""

from collections.abc import Callable, Iterator, Sequence
from copy import copy
from dataclasses import replace
from functools import cache, partial
from typing import Any, NamedTuple, TypeAlias

from certkit.case.environment import Environment
from certkit.case.inspection import Inspection
from certkit.case.load import DEFAULT_LOAD
from certkit.case.threat import Threat
from certkit.faults import InputError, refuse
from certkit.inputs import Input
from certkit.methods.zone_model import ZoneModel
from certkit.probability.curves import Curve
from certkit.probability.distribution import Distribution
from certkit.trust.variation import FRACTIONS, Use, moved, remapped, stretched, substituted, times, uses

Turn: TypeAlias = Callable[[float, ZoneModel], ZoneModel]


class Knob(NamedTuple):
    """An input, its `value` unless it is a whole curve, and how to `turn` it in each of the `zones`."""

    name: str
    value: float | None
    unit: str
    zones: Sequence[int]
    turn: Turn


_NUMBERS = {
    Threat: {"rate": "1/FH", "detected_rate": "1/FH", "initial_count": "", "critical_size": "mm"},
    Inspection: {"interval": "FH", "threshold": "FH", "omission": ""},
}


def knobs(models: Sequence[ZoneModel]) -> Iterator[Knob]:
    """The life, each zone's own numbers, and every input that zones hold or share."""
    yield Knob("Life", models[0].case.life, "FH", range(len(models)), _life)
    if default := [index for index, model in enumerate(models) if model.zone.load is None]:
        yield Knob(f"{DEFAULT_LOAD.name}: exceedance rate", None, "", default, _default_load)
    for index, model in enumerate(models):
        zone = model.zone
        own = {"limit_stress": zone.limit, "strength": zone.strength, "allowable": zone.allowable}
        for name, value in (own | {"repair_strength": zone.repair_strength % 1}).items():
            if value and not isinstance(value, Distribution):
                unit = "" if name == "repair_strength" else zone.unit
                yield Knob(
                    f"{zone.name}: {_words(name)}", value, unit, [index], partial(_zone_number, name, value)
                )
    for use in uses(models):
        for words, value, unit, change in _changes(use, models[use.zones[0]].zone.unit):
            turn = partial(_swap, use.item, cache(change))  # The zones that share an input share its change.
            yield Knob(f"{use.name}: {words}", value, unit, use.zones, turn)


def _changes(use: Use, stress: str) -> Iterator[tuple[str, float | None, str, Callable[[float], Any]]]:
    item = use.item
    for name, unit in _NUMBERS.get(type(item), {}).items():
        if value := getattr(item, name):
            yield _words(name), value, unit, partial(_number, item, name)
    if isinstance(item, Distribution):
        mean, sd = item.moments()
        if mean and _movable(item, 1.01, 1.0):
            yield "mean", mean, item.unit, partial(moved, item)
        if _movable(item, 1.0, 1.01):
            words, value, unit = ("COV", sd / mean, "") if mean > 0 else ("SD", sd, item.unit)
            yield words, value, unit, partial(moved, item, 1.0)
    elif isinstance(item, Curve):
        if use.role == "POD":
            yield "detectable size", None, "", partial(stretched, item)
        elif use.role in (*FRACTIONS, "growth"):
            yield "growth" if use.role == "growth" else "loss", None, "", partial(_from_one, item)
        else:
            yield (
                "exceedance rate" if use.role == "load" else use.role,
                None,
                "",
                partial(times, item, role=use.role),
            )
        if item.scatter:
            yield "scatter", item.scatter, "", partial(_number, item, "scatter")
    elif isinstance(item, Environment):
        for index, state in enumerate(item.states):
            for name, unit in (("fraction", ""), ("knockdown", ""), ("thermal_stress", stress)):
                if (value := getattr(state, name)) and (name != "fraction" or value < 1):
                    yield f"{state.name}, {_words(name)}", value, unit, partial(_state, item, index, name)


def _movable(variable: Distribution, mean: float, spread: float) -> bool:
    try:
        return moved(variable, mean, spread) is not None
    except InputError:
        return False


def _words(name: str) -> str:
    return name.replace("_", " ")


def _number(item: Input, name: str, factor: float) -> Input:
    return replace(item, **{name: factor * getattr(item, name)})


def _from_one(curve: Curve, factor: float) -> Curve:
    """The curve with its distance from 1 times `factor`."""
    return remapped(curve, f"1 + {factor!r} * ({{y}} - 1)", lambda y: 1 + factor * (y - 1))


def _state(environment: Environment, index: int, name: str, factor: float) -> Environment:
    """Where one state's fraction changes, the others make room in proportion."""
    states, old = list(environment.states), environment.states[index]
    if name == "fraction":
        room = (1 - factor * old.fraction) / (1 - old.fraction)
        states = [replace(state, fraction=min(room * state.fraction, 1.0)) for state in states]
    states[index] = replace(old, **{name: factor * getattr(old, name)})
    return replace(environment, states=states)


def _swap(item: Input, change: Callable[[float], Input], factor: float, model: ZoneModel) -> ZoneModel:
    """A limit stress that came from a margin stays as it is."""
    zone = (
        model.zone
        if model.zone.margin is None
        else replace(model.zone, limit_stress=model.zone.limit, margin=None)
    )
    return _checked(model.varied(substituted(zone, item, change(factor))))


def _zone_number(name: str, value: float, factor: float, model: ZoneModel) -> ZoneModel:
    changes: dict[str, Any] = {"limit_stress": model.zone.limit, "margin": None, name: factor * value}
    return model.varied(replace(model.zone, **changes))


def _default_load(factor: float, model: ZoneModel) -> ZoneModel:
    return model.varied(replace(model.zone, load=times(DEFAULT_LOAD, factor, "load")))


def _life(factor: float, model: ZoneModel) -> ZoneModel:
    case = copy(model.case)
    vars(case).update(life=factor * case.life)
    return _checked(model.varied(model.zone, case))


def _checked(model: ZoneModel) -> ZoneModel:
    refuse(model.case.life_faults(model.zone))
    return model
