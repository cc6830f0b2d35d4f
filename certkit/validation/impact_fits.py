"""Fits to impact tests that were made from known curves."""

import math
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
from scipy import stats

import certkit as ck
from certkit.validation.check import EXACT, Check, relative

_GROUP = "impact-fits"
_check = partial(relative, _GROUP)
_ENERGY = np.repeat([5.0, 10, 15, 20, 30, 40], 40)
_COV = 0.06


def checks() -> Iterator[Check]:
    """Straight lines must come back exactly, and a scattered curve within its sampling error."""
    size, source = 8 + 1.2 * _ENERGY, "The straight line that the data lie on"
    fit: Any = ck.fit_impact_tests(
        _ENERGY,
        area=math.pi * size**2 / 4,
        dent=0.02 * _ENERGY,
        strength=380 - 3 * size,
        undamaged_strength=400,
    )
    yield _check("Size at 25 J, from areas", 8 + 1.2 * 25, source, fit.size.curve()(25), EXACT, "mm")
    yield _check("Dent at 25 J", 0.02 * 25, source, fit.dent.curve()(25), EXACT, "mm")
    yield _check(
        "Strength left at 35 mm", (380 - 3 * 35) / 400, source, fit.residual_strength.curve()(35), EXACT
    )

    noise = np.random.default_rng(0).normal(1, _COV, _ENERGY.size)
    fit = ck.fit_impact_tests(_ENERGY, size=6 * _ENERGY**0.6 * noise)
    source = "The law that the data were drawn from; three standard errors"
    yield _check(
        "Size at 20 J, from scattered tests",
        6 * 20**0.6,
        source,
        fit.size.curve()(20),
        3 * _COV / math.sqrt(np.sum(_ENERGY == 20)),
        "mm",
    )
    yield _check("COV of those tests", _COV, source, fit.size.cov, 3 / math.sqrt(2 * _ENERGY.size))
    yield from _few_tests()


def _few_tests() -> Iterator[Check]:
    """Six impacts give a straight line, with weights from the line itself, and three undamaged rows the base."""
    energy, size = np.array([6.0, 11, 17, 24, 30, 38]), np.array([15.0, 24, 26, 41, 42, 58])
    fit: Any = ck.fit_impact_tests(
        [0, 0, 0, *energy], size=[0, 0, 0, *size], strength=[391, 402, 437, *(380 - 3 * size)]
    )
    line = np.polyfit(energy, size, 1)
    for _ in range(20):
        line, covariance = np.polyfit(energy, size, 1, w=1 / np.polyval(line, energy), cov=True)
    cov = math.sqrt(np.sum((size / np.polyval(line, energy) - 1) ** 2) / 4)
    steepest = line[0] + stats.t.ppf(0.95, 4) * math.sqrt(covariance[0, 0])
    source, curve = "numpy's weighted least squares, repeated until the weights settle", fit.size.curve()
    yield _check("Size at 20 J, from six tests", float(np.polyval(line, 20)), source, curve(20), EXACT, "mm")
    yield _check("COV of the six", cov, source, fit.size.cov, EXACT)
    slope = (curve(38) - curve(37.9)) / 0.1
    yield _check(
        "Slope that is carried past the tests", steepest, f"{source}; 95% bound", slope, EXACT, "mm/J"
    )
    left, source = fit.residual_strength.curve()(35), "The line, over the mean of the undamaged rows"
    yield _check("Strength left at 35 mm, of a tested base", (380 - 3 * 35) / 410, source, left, EXACT)
