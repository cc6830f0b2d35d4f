"""Scatter, omitted inspections, and what changes with time, each alone in the Airbus risk."""

import math
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
from scipy import special

import certkit as ck
from certkit.validation import panel
from certkit.validation.check import QUADRATURE, Check, relative
from certkit.validation.panel import FACTOR, LIFE, RATE, exceedance, integral

_GROUP = "time-effects"
_check = partial(relative, _GROUP)
_DAMAGED = RATE * exceedance(0.7 * FACTOR)
"""The risk that an hour's worth of the panel's flaws brings."""


def checks() -> Iterator[Check]:
    """Damage of one size leaves at most a single integral."""
    for name, zone, expected, source in (*_scatter(), *_time()):
        yield _check(
            f"Risk with {name}",
            expected,
            source,
            panel.solved("airbus", zone).risk_per_fh,
            QUADRATURE,
            "1/FH",
        )


def _scatter() -> Iterator[tuple[str, ck.Zone, float, str]]:
    source = "Integral over the lognormal factor, by scipy"
    sized = panel.impact(energy=ck.Constant(20), size=ck.FormulaCurve("1.6 * x", scatter=0.3))
    hazard = _mean(lambda luck: exceedance(FACTOR * panel.residual(20 * luck)), 0.3)
    yield "scatter in size", panel.zone(sized), RATE * LIFE * hazard, source
    weakened = panel.flaw(residual_strength=ck.FormulaCurve("0.7", scatter=0.05))
    hazard = _mean(lambda luck: exceedance(FACTOR * min(0.7 * luck, 1)), 0.05)
    yield "scatter in residual strength", panel.zone(weakened), RATE * LIFE * hazard, source
    hours = _mean(lambda luck: panel.exposure(-math.expm1(-luck)), 0.5)
    yield "scatter in dent", _dented(dent=ck.FormulaCurve("1", scatter=0.5)), _DAMAGED * hours, source
    omitted = panel.zone(panel.flaw(), panel.inspection("0.8", omission=0.3))
    yield "omitted inspections", omitted, _DAMAGED * panel.exposure(0.8 * 0.7), "Geometric series"


def _time() -> Iterator[tuple[str, ck.Zone, float, str]]:
    source = "Integral over the age of the damage, by scipy"

    def grown(age: float) -> float:
        return exceedance(FACTOR * (1 - 0.3 * (1 + age / 1e5)))

    growing = panel.zone(panel.flaw(initial_count=0.3, growth=ck.FormulaCurve("1 + x / 100000")))
    yield (
        "growth",
        growing,
        RATE * integral(grown, 0, LIFE) + 0.3 * grown(LIFE),
        source,
    )
    times = np.arange(0, LIFE + 1, panel.INTERVAL)

    def missed(arrival: float) -> float:
        ages = times[(times > arrival) & (times < LIFE)] - arrival
        return math.exp(-np.sum(0.4 + 0.6 * np.exp(-ages / 4000)))

    relaxing = _dented(dent=ck.FormulaCurve("1"), relaxation=ck.FormulaCurve("0.4 + 0.6 * exp(-x / 4000)"))
    yield "relaxing dents", relaxing, _DAMAGED * integral(missed, *times), source
    ageing = panel.zone(panel.flaw(), ageing=ck.TableCurve([0, LIFE], [1, 0.9]))
    yield "ageing", ageing, RATE * LIFE * exceedance(0.9 * 0.7 * FACTOR), "Closed form at the end of the life"
    overloads = RATE * special.ndtr((1 - 0.7 * FACTOR) / 0.15)
    hail = panel.zone(panel.flaw(coincident_load=ck.Normal(1, 0.15)))
    expected = _DAMAGED * LIFE + overloads * (1 + RATE * LIFE)
    yield "a load that comes with the damage", hail, expected, "Closed form for new and earlier damage"


def _dented(**changes: Any) -> ck.Zone:
    threat = panel.impact(energy=ck.Constant(20), residual_strength=ck.FormulaCurve("0.7"), **changes)
    return panel.zone(threat, panel.inspection("1 - exp(-x)", senses="dent"))


def _mean(function: Callable[[float], float], cov: float) -> float:
    """Over a lognormal factor of mean 1."""
    sigma = math.sqrt(math.log1p(cov**2))
    total = integral(
        lambda z: function(math.exp(sigma * z - sigma**2 / 2)) * math.exp(-z * z / 2), -10, 0, 10
    )
    return total / math.sqrt(2 * math.pi)
