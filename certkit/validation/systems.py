"""Zones that share a gust, or back one another up."""

import math
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
from scipy import special

import certkit as ck
from certkit.validation import panel
from certkit.validation.check import QUADRATURE, Check, relative
from certkit.validation.panel import LIFE, LIMIT, RATE, SLOPE, STRENGTH, exceedance, integral

_GROUP = "systems"
_check = partial(relative, _GROUP)


def checks() -> Iterator[Check]:
    """Intact zones, whose strengths are stated in multiples of limit load; then damaged ones."""
    first, left = exceedance(1.5), exceedance(2.1 / 1.3)
    found = _risk(
        [_bare("A", 1.5), _bare("B", 2.1)], kind="load paths", redistribution=1.3, found_within=3000
    )
    source = "Closed form: both at once, or the second before the first is found"
    yield _check("Two load paths", left + (first - left) * 3000 * left, source, found, QUADRATURE, "1/FH")

    def density(factor: float) -> float:
        now, then = special.ndtr((np.array([1, 1.2]) * factor - 1.8) / 0.12)
        return (now**2 + 2 * now * (then - now)) * SLOPE * exceedance(factor)

    pair = panel.zone(None, strength=ck.Normal(1.8 * LIMIT, 0.12 * LIMIT), count=2)
    found = _risk([pair], kind="load paths", redistribution=1.2, found_within=0)
    yield _check(
        "Two load paths of random strength",
        integral(density, 0.46, 1.2, 1.5, 3),
        "Integral over the load, by scipy",
        found,
        QUADRATURE,
        "1/FH",
    )
    found = _risk([_bare("A", 1.6, count=3), _bare("B", 1.7)], kind="same gust")
    yield _check(
        "Four zones under the same gust",
        exceedance(1.6),
        "The weakest alone governs",
        found,
        QUADRATURE,
        "1/FH",
    )
    yield _damaged()


def _damaged() -> Check:
    sound = math.exp(-RATE / 10 * LIFE)

    def density(factor: float) -> float:
        def any_fails(needed: float) -> float:
            intact, damaged = special.ndtr((needed / np.array([1, 0.7]) - STRENGTH) / 15)
            return -math.expm1(3 * math.log1p(-min(sound * intact + (1 - sound) * damaged, 1 - 1e-16)))

        stress = factor * LIMIT
        return (0.7 * any_fails(stress + 6) + 0.3 * any_fails(stress / 0.9)) * SLOPE * exceedance(factor)

    zone = panel.zone(
        panel.flaw(rate=RATE / 10), strength=ck.Normal(STRENGTH, 15), count=3, environment=panel.CLIMATE
    )
    return _check(
        "Three damaged zones under the same gust, in two environments",
        integral(density, 0.46, 1.2, 1.5, 3),
        "Integral over the load, by scipy",
        _risk([zone], kind="same gust"),
        QUADRATURE,
        "1/FH",
    )


def _bare(name: str, factor: float, count: int = 1) -> ck.Zone:
    return panel.zone(None, name=name, strength=factor * LIMIT, count=count)


def _risk(zones: list[ck.Zone], **options: Any) -> float | None:
    system = ck.System("Box", zones=[zone.name for zone in zones], **options)
    found = ck.analyse(panel.case(*zones, systems=[system])).systems
    return found.risk_per_fh if found else None
