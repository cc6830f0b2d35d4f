"""A- and B-basis values of simulated coupons, against the theory of tolerance bounds."""

import math
import warnings
from collections.abc import Iterator
from functools import cache, partial
from typing import Any

import numpy as np
from scipy import optimize, special, stats

import certkit as ck
from certkit.arrays import Floats
from certkit.validation.check import EXACT, QUADRATURE, Check, relative
from certkit.validation.panel import integral

_GROUP = "basis"
_check = partial(relative, _GROUP)
_SAMPLE = np.random.default_rng(0).normal(400, 20, 18)


def checks() -> Iterator[Check]:
    """Each family is asked for by name."""
    source = "The tolerance factor's definition, integrated by scipy"
    normal = ck.fit_basis(_SAMPLE, distribution="normal")
    yield _check("Normal A-basis", _normal(_SAMPLE, 0.99), source, normal.a_basis, EXACT, "MPa")
    yield _check("Normal B-basis", _normal(_SAMPLE, 0.9), source, normal.b_basis, EXACT, "MPa")
    found = ck.fit_basis(_SAMPLE, distribution="lognormal").b_basis
    yield _check("Lognormal B-basis", math.exp(_normal(np.log(_SAMPLE), 0.9)), source, found, EXACT, "MPa")
    found = ck.fit_basis(_SAMPLE, distribution="weibull").b_basis
    yield _check(
        "Weibull B-basis",
        _weibull(_SAMPLE),
        "The exact conditional bound, integrated by scipy",
        found,
        QUADRATURE,
        "MPa",
    )

    many = np.random.default_rng(1).normal(400, 20, 100)
    rank = max(rank for rank in range(1, 101) if stats.binom.sf(rank - 1, 100, 0.1) >= 0.95)
    found = ck.fit_basis(many, distribution="nonparametric").b_basis
    yield _check(
        "Nonparametric B-basis",
        np.sort(many)[rank - 1],
        "The rank that the binomial law gives",
        found,
        EXACT,
        "MPa",
    )

    least, most = _SAMPLE.min(), _SAMPLE.max()
    yield _check(
        "Hanson-Koopmans A-basis",
        most * (least / most) ** _hanson_koopmans(_SAMPLE.size),
        "Its confidence for a uniform variable, integrated by scipy",
        ck.fit_basis(_SAMPLE, distribution="nonparametric").a_basis,
        EXACT,
        "MPa",
    )
    widened = _SAMPLE.std(ddof=1) / 2 + 0.04 * _SAMPLE.mean()
    yield _check(
        "B-basis with the modified COV",
        _SAMPLE.mean() - tolerance_factor(18, 17, 0.9) * widened,
        source,
        ck.fit_basis(_SAMPLE, distribution="normal", modified_cov=True).b_basis,
        EXACT,
        "MPa",
    )
    yield from _pooled(many[:18] - 70, source)
    yield from _batches()


def _pooled(hot: Floats, source: str) -> Iterator[Check]:
    factor, conditions = tolerance_factor(18, 34, 0.9), ["RTD"] * 18 + ["ETW"] * 18
    for pooling, name, scale in (("cv", "COV", _SAMPLE.mean() / hot.mean()), ("sd", "SD", 1)):
        margin = factor * math.sqrt((_SAMPLE.var(ddof=1) + np.var(scale * hot, ddof=1)) / 2)
        fit = ck.fit_basis([*_SAMPLE, *hot], conditions=conditions, pooling=pooling)
        name = f"B-basis with the {name} pooled over two conditions"
        yield _check(name, _SAMPLE.mean() - margin, source, fit.b_basis, EXACT, "MPa")
    margins = np.array([0, margin, margin / factor * special.ndtri(0.99)])
    yield _check(
        "Knockdown of the second condition",
        np.min((hot.mean() - margins) / (_SAMPLE.mean() - margins)),
        "The least ratio of the means, those B-bases and the 1% quantiles",
        fit.knockdowns["ETW"].factor,
        EXACT,
    )


def _batches() -> Iterator[Check]:
    """Three batches of six that differ, so that the procedure must choose ANOVA."""
    batches = _SAMPLE.reshape(3, 6) + np.array([[-30], [0], [35]])
    fit = ck.fit_basis(batches.ravel(), batches=np.repeat(list("ABC"), 6))
    ratio = stats.f_oneway(*batches).statistic
    sd = math.sqrt(batches.var(axis=1, ddof=1).mean() * (ratio + 5) / 6)
    coupons, means = tolerance_factor(18, 17, 0.9), tolerance_factor(3, 2, 0.9)
    factor = (coupons - means / 6**0.5 + (means - coupons) * math.sqrt(ratio / (ratio + 5))) / (1 - 6**-0.5)
    source = "The ANOVA formula, with scipy's F ratio"
    yield _check(
        "B-basis of batches that differ", batches.mean() - factor * sd, source, fit.b_basis, EXACT, "MPa"
    )

    found: dict[str, Any] = {one.name: one for one in fit.conditions[fit.reference].diagnostics}
    ours = found["equal_batch_variance"].statistic
    yield _check("Levene's statistic", stats.levene(*batches).statistic, "scipy's levene", ours, EXACT)
    with warnings.catch_warnings(action="ignore"):  # They are about the p-value, which is not used.
        expected = stats.anderson_ksamp(list(batches)).statistic / (1.96 + 1.149 / 2**0.5 - 0.391 / 2)
    alike = found["batch_equivalence"]
    yield _check(
        "k-sample Anderson-Darling statistic, standardised, over its 2.5% point",
        expected,
        "scipy's anderson_ksamp",
        (alike.statistic - 1) / (alike.limit - 1),
        EXACT,
    )


@cache
def tolerance_factor(count: int, freedom: int, share: float) -> float:
    """The k at which mean - k SD is exceeded by this `share` of a normal variable, with 95% confidence."""

    def confidence(factor: float) -> float:
        def given(chance: float) -> float:
            sd = math.sqrt(special.chdtri(freedom, chance) / freedom)
            return special.ndtr(math.sqrt(count) * (factor * sd - special.ndtri(share)))

        return integral(given, 0, 0.9, 1)

    return optimize.brentq(lambda factor: confidence(factor) - 0.95, 1, 8, xtol=1e-9)


def _hanson_koopmans(count: int) -> float:
    """The k at which x_n (x_1 / x_n)^k is under the 1% quantile of a uniform variable 95 times in 100."""

    def too_high(factor: float) -> float:
        return integral(lambda x: count * (x - x * (0.01 / x) ** (1 / factor)) ** (count - 1), 0.01, 0.5, 1)

    return optimize.brentq(lambda factor: too_high(factor) - 0.05, 1, 10)


def _normal(sample: Floats, share: float) -> float:
    return sample.mean() - tolerance_factor(sample.size, sample.size - 1, share) * sample.std(ddof=1)


def _weibull(sample: Floats) -> float:
    """The 5% point of the 10% quantile under the invariant prior. At a given shape, the scale is gamma."""
    count, x = sample.size, sample / sample.mean()

    def weight(shape: float) -> float:
        return shape ** (count - 2) * np.prod(x**shape / np.mean(x**shape))

    def below(bound: float) -> float:
        return integral(
            lambda shape: (
                weight(shape) * special.gammaincc(count, -math.log(0.9) * np.sum((x / bound) ** shape))
            ),
            1,
            20,
            100,
        )

    total = integral(weight, 1, 20, 100)
    return sample.mean() * optimize.brentq(lambda bound: below(bound) / total - 0.05, 0.5, 1)
