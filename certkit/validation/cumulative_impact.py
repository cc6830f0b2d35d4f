"""Cumulative impact: the chance that one impact leaves too little strength."""

import math
from collections.abc import Iterator
from functools import partial
from typing import Any

from scipy import special

import certkit as ck
from certkit.validation import panel
from certkit.validation.check import QUADRATURE, Check, relative
from certkit.validation.panel import FACTOR, LIMIT, STRENGTH, integral

_GROUP = "cumulative-impact"
_check = partial(relative, _GROUP)


def checks() -> Iterator[Check]:
    """With no scatter in strength, failure is the tail of the energy."""
    found, source = _found(STRENGTH), "Closed form: the tail of the energy"
    for name, factor, ours in (
        ("limit", 1, found.failure_at_limit),
        ("ultimate", 1.5, found.failure_at_ultimate),
    ):
        yield _check(f"Failure at {name} load", _tail(factor / FACTOR), source, ours, QUADRATURE)
    expected = FACTOR * panel.residual(panel.MEAN_ENERGY * math.log(10))
    yield _check(
        "Load factor at 90% reliability",
        expected,
        "Closed form: the energy's 90% quantile",
        found.allowable_factor,
        QUADRATURE,
    )
    expected = integral(
        lambda e: panel.energy_density(e) * special.ndtr((LIMIT / panel.residual(e) - 480) / 25),
        0,
        50,
        100,
        500,
    )
    yield _check(
        "Failure at limit load with normal strength",
        expected,
        "Quadrature by scipy",
        _found(ck.Normal(480, 25)).failure_at_limit,
        QUADRATURE,
    )
    weak = panel.zone(panel.impact(), environment=panel.CLIMATE)
    strong = panel.zone(panel.impact(), name="Stronger", strength=1.1 * STRENGTH)
    yield _check(
        "Failure at ultimate load: the worse of two zones, in two environments",
        0.7 * _tail((1.5 * LIMIT + 6) / STRENGTH) + 0.3 * _tail(1.5 * LIMIT / (0.9 * STRENGTH)),
        source,
        panel.solved("cumulative_impact", strong, weak).failure_at_ultimate,
        QUADRATURE,
    )


def _tail(needed: float) -> float:
    """The chance that an impact leaves less than this fraction of the strength."""
    return math.exp(65 / 1.6 * math.log((needed - 0.42) / 0.58) / panel.MEAN_ENERGY)


def _found(strength: float | ck.Normal) -> Any:
    found = panel.solved("cumulative_impact", panel.zone(panel.impact(), strength=strength))
    return found.zones["Panel"].threats["Damage"]
