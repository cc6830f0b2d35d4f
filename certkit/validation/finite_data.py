"""The 95% upper bound on the risk, from a finite number of coupons or of impacts; and the tornado."""

import math
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
from scipy import optimize, special, stats

import certkit as ck
from certkit.validation import panel
from certkit.validation.check import QUADRATURE, Check, relative
from certkit.validation.panel import FACTOR, LIFE, LIMIT, RATE, SLOPE, STRENGTH, exceedance, integral

_GROUP = "finite-data"
_check = partial(relative, _GROUP)
_WITHIN = 0.005
"""A quarter of the 2% that the manual promises, which these cases allow."""


def checks() -> Iterator[Check]:
    """Each doubt alone has a posterior that can be integrated."""
    for coupons in (18, 100):
        found = panel.solved(
            "airbus", panel.zone(panel.flaw(), strength=ck.Normal(STRENGTH, 15, sample_size=coupons))
        )
        source = "Posterior of the mean and SD, integrated by scipy"
        yield _check(
            f"95% bound on the risk from {coupons} coupons",
            _bound(coupons),
            source,
            found.risk_upper_95,
            _WITHIN,
            "1/FH",
        )
    expected = RATE * LIFE * exceedance(0.7 * FACTOR) * stats.gamma.ppf(0.95, 4.5) / 4
    found = panel.solved("airbus", panel.zone(panel.flaw(observed_count=4)))
    yield _check(
        "95% bound on the risk from 4 counted impacts",
        expected,
        "Gamma quantile under Jeffreys' prior",
        found.risk_upper_95,
        _WITHIN,
        "1/FH",
    )
    gentle = panel.flaw(
        size=ck.Exponential(7, sample_size=18), residual_strength=ck.TableCurve([0, 1], [1, 0.999])
    )
    mean = 7 * 18 / stats.gamma.ppf(0.05, 18)
    yield _check(
        "95% bound on the risk from 18 exponential sizes",
        RATE * LIFE * exceedance(FACTOR) / (1 - mean * SLOPE * FACTOR * 0.001),
        "Closed form at the mean's inverse gamma quantile",
        panel.solved("airbus", panel.zone(gentle)).risk_upper_95,
        _WITHIN,
        "1/FH",
    )
    zone = panel.zone(panel.flaw(), strength=ck.Lognormal(STRENGTH, 15, sample_size=30))
    found = panel.solved("airbus", zone).risk_upper_95
    source = "Posterior of the logarithm's mean and SD, by quadrature"
    yield _check(
        "95% bound on the risk from 30 lognormal coupons", _lognormal(30), source, found, _WITHIN, "1/FH"
    )
    yield from _tornado()


def _tornado() -> Iterator[Check]:
    def risk(factor: float) -> float:
        return RATE * LIFE * exceedance(0.7 * FACTOR / factor) + exceedance(FACTOR / factor)

    study: Any = ck.analyse(panel.case(panel.zone(panel.flaw()), sensitivity=True)).sensitivity
    swing = next(one for one in study.swings if "limit stress" in one.name)
    name = "Tornado: risk with the limit stress a tenth higher"
    yield _check(name, risk(1.1), "Closed form", swing.when_higher, _WITHIN, "1/FH")
    turning = optimize.brentq(lambda factor: math.log(risk(factor) / 1e-9), 0.5, 2)
    name = "Factor on the limit stress that turns the verdict"
    yield _check(name, turning, "Root of that closed form", swing.turning_factor, QUADRATURE)


def _lognormal(coupons: int) -> float:
    """At a given SD the risk falls as the mean rises, so the chance of a lower risk is a normal tail."""
    variance, (scores, chances) = math.log1p((15 / STRENGTH) ** 2), panel.normal_rule()
    sigmas = np.sqrt(variance * (coupons - 1) / special.chdtri(coupons - 1, special.ndtr(scores.clip(-6, 6))))
    means = np.linspace(8, -8, 65)
    logs = sigmas[:, None, None] * (means[:, None] / math.sqrt(coupons) + scores) - variance / 2
    risks = np.log(np.exp(-SLOPE * 0.7 * FACTOR * np.exp(logs)) @ chances * RATE * LIFE * exceedance(0))

    def below(risk: float) -> float:
        return chances @ special.ndtr([-np.interp(risk, own, means) for own in risks])

    return math.exp(optimize.brentq(lambda risk: below(risk) - 0.95, -30, -10))


def _bound(coupons: int) -> float:
    """At a given SD, the logarithm of the risk is linear in the mean, and so is normal."""
    slope, freedom = SLOPE * 0.7 / LIMIT, coupons - 1

    def below(excess: float) -> float:
        def given(chance: float) -> float:
            spread = slope * 15 * math.sqrt(freedom / special.chdtri(freedom, chance))
            return special.ndtr((excess - spread**2 / 2) * math.sqrt(coupons) / spread)

        return integral(given, 0, 0.5, 1)

    return (
        RATE * LIFE * exceedance(0.7 * FACTOR) * math.exp(optimize.brentq(lambda x: below(x) - 0.95, 0, 10))
    )
