"""POD fits to simulated trials, against plain optimisation and least squares."""

import math
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
from scipy import optimize, special, stats

import certkit as ck
from certkit.arrays import Floats
from certkit.validation.check import EXACT, QUADRATURE, Check, relative

_GROUP = "pod"
_check = partial(relative, _GROUP)
_SIZES = np.geomspace(0.3, 4, 90)
_LOGS = np.log(_SIZES)


def checks() -> Iterator[Check]:
    """Hits and misses with each link, then signals."""
    for link, law in {"logit": stats.logistic, "probit": stats.norm, "cloglog": stats.gumbel_l}.items():
        yield from _hits(link, law)
    signals = 70 + 60 * _LOGS + np.random.default_rng(1).normal(0, 15, _SIZES.size)
    slope, intercept = np.polyfit(_LOGS, signals, 1)
    sd, z = np.std(signals - intercept - slope * _LOGS), stats.norm.ppf(0.9)
    x90 = (60 - intercept + z * sd) / slope
    error = sd / slope * math.sqrt((1 + (x90 - _LOGS.mean()) ** 2 / _LOGS.var() + z**2 / 2) / _LOGS.size)
    fit = ck.fit_pod(_SIZES, signals=signals, threshold=60)
    yield _check("a90 from signals", math.exp(x90), "Least squares", fit.a90, EXACT, "mm")
    yield _check(
        "a90/95 from signals",
        math.exp(x90 + stats.norm.ppf(0.95) * error),
        "Closed form of the Wald bound",
        fit.a90_95,
        EXACT,
        "mm",
    )
    yield _censored(np.exp(signals / 60))


def _censored(signals: Floats) -> Check:
    floor, saturation, threshold = np.log([1.5, 8, 3])
    read = np.clip(np.log(signals), floor, saturation)

    def deviance(point: Floats) -> float:
        sd = math.exp(point[2])
        score = (read - point[0] - point[1] * _LOGS) / sd
        ends = [special.log_ndtr(score), special.log_ndtr(-score)]
        return -np.select([read == floor, read == saturation], ends, -(score**2) / 2 - point[2]).sum()

    intercept, slope, log_sd = optimize.minimize(deviance, [1, 1, -1]).x
    return _check(
        "a90 from censored signals, on a log scale",
        math.exp((threshold - intercept + special.ndtri(0.9) * math.exp(log_sd)) / slope),
        "Direct search of the likelihood, by scipy",
        ck.fit_pod(_SIZES, signals=signals, threshold=3, floor=1.5, saturation=8, log_signal=True).a90,
        QUADRATURE,
        "mm",
    )


def _hits(link: Any, law: Any) -> Iterator[Check]:
    hits, level = np.random.default_rng(1).random(_SIZES.size) < law.cdf(3 * _LOGS), law.ppf(0.9)

    def profile(x90: float) -> float:
        def deviance(slope: float) -> float:
            score = level + slope * (_LOGS - x90)
            return -2 * (law.logcdf(score[hits]).sum() + law.logsf(score[~hits]).sum())

        return optimize.minimize_scalar(deviance, bounds=(0.1, 12), method="bounded").fun

    best = optimize.minimize_scalar(profile, bounds=(0.01, 3), method="bounded")
    bound = optimize.brentq(lambda x90: profile(x90) - best.fun - stats.chi2.ppf(0.95, 1), best.x, 5)
    fit, source = ck.fit_pod(_SIZES, hits=hits, link=link), "Direct profile of the likelihood, by scipy"
    yield _check(f"a90 from hits, {link}", math.exp(best.x), source, fit.a90, QUADRATURE, "mm")
    yield _check(f"a90/95 from hits, {link}", math.exp(bound), source, fit.a90_95, QUADRATURE, "mm")
    if link == "logit":
        twice = ck.fit_pod(_SIZES, hits=np.column_stack([hits, hits])).a90_95
        source = "The same: a second reading is no second target"
        yield _check("a90/95 with each target read twice", math.exp(bound), source, twice, QUADRATURE, "mm")
