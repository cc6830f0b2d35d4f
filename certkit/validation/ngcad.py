"""The NGCAD method: no credit for inspection, and the weakest damage governs."""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np
from scipy import stats

import certkit as ck
from certkit.validation import panel, structure
from certkit.validation.check import QUADRATURE, Check, relative
from certkit.validation.panel import FACTOR, LIFE, RATE, exceedance, integral

_GROUP = "ngcad"
_check = partial(relative, _GROUP)


def checks() -> Iterator[Check]:
    """One flight, and the product over a life."""
    yield from _two_zones()

    def largest(energy: float) -> float:
        above = RATE * LIFE * math.exp(-energy / panel.MEAN_ENERGY)
        return above / panel.MEAN_ENERGY * math.exp(-above) * exceedance(FACTOR * panel.residual(energy))

    expected = integral(largest, 0, 30, 80, 400) + math.exp(-RATE * LIFE) * exceedance(FACTOR)
    found = panel.solved("ngcad", panel.zone(panel.impact()))
    yield _check(
        "Last flight, random impacts",
        expected,
        "The law of the largest impact, integrated by scipy",
        found.last_flight_probability,
        QUADRATURE,
    )

    load, strength = stats.gumbel_r(100, 5), stats.weibull_min(20, scale=300)
    expected = integral(lambda stress: load.pdf(stress) * strength.cdf(stress), 70, 100, 130, 400)
    zone = panel.zone(
        None,
        limit_stress=100,
        strength=ck.Weibull(20, 300),
        load=ck.Gumbel(load.mean() / 100, load.std() / 100),
    )
    yield _check(
        "Gumbel load against Weibull strength",
        expected,
        "Stress-strength integral by scipy",
        panel.solved("ngcad", zone, flight_duration=structure.FLIGHT).last_flight_probability,
        QUADRATURE,
    )


def _two_zones() -> Iterator[Check]:
    times = structure.FLIGHT * np.arange(1, round(LIFE / structure.FLIGHT) + 1)
    logs = np.zeros(times.size)
    for part in structure.PARTS:
        sound = np.exp(-part.initial - RATE * times)
        intact, damaged = (
            part.expected(left, lambda rate: -np.expm1(-structure.FLIGHT * rate)) for left in (1, 0.7)
        )
        logs += part.copies * np.log1p(-sound * intact - (1 - sound) * damaged)
    found = structure.solved("ngcad")
    for name, survival, source, ours in (
        ("Last flight", logs[-1], "Closed form for Poisson arrivals", found.last_flight_probability),
        ("Life", logs.sum(), f"The product over all {times.size:,} flights", found.life_probability),
    ):
        yield _check(f"{name} of the two zones", -math.expm1(survival), source, ours, QUADRATURE)
