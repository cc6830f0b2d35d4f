"""What finite data leave uncertain. Each posterior is a map from standard normal scores to an input."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
from scipy import special

from certkit.arrays import Floats
from certkit.case.threat import Threat
from certkit.inputs import Input
from certkit.methods.scatter import factor
from certkit.methods.zone_model import ZoneModel
from certkit.probability.curves import Curve, FormulaCurve, TableCurve
from certkit.probability.distribution import Distribution
from certkit.probability.families import Exponential, Gamma, Gumbel, Lognormal, Normal, Weibull
from certkit.results.fits import PodFit
from certkit.results.impact_tests import ResponseFit
from certkit.trust.variation import Use, moved, remapped, response_fit, times, uses

_SHAPE_INFORMATION = 0.822
"""The squared shape of a Weibull fit is close to chi-squared on this many degrees of freedom a test."""
_TRIAL_INFORMATION = 0.125
"""The mean of POD (1 - POD) over targets that span the rise of the curve."""
_DATA = {"strength": "coupons", "load": "recorded flights", "POD": "detection trials"}


@dataclass(frozen=True, eq=False)
class Doubt:
    """An input that rests on an `amount` of `data`, and what it is `at` so many standard normal `scores`."""

    use: Use
    data: str
    amount: float
    scores: int
    at: Callable[[Floats], Input]


def doubts(models: Sequence[ZoneModel]) -> list[Doubt]:
    """Every input of these zones that was fitted, or has a sample size or a count behind it."""
    return [doubt for use in uses(models) for doubt in _doubt(use)]


def _doubt(use: Use) -> Iterator[Doubt]:
    item, fit = use.item, use.item._fit
    if isinstance(item, Threat) and item.observed_count:
        scores = 2 if item._initial_observed else 1
        yield Doubt(use, "fleet hours", item.observed_count, scores, partial(_threat, item))
    elif isinstance(item, Distribution) and item.sample_size and item.moments()[1]:
        scores = 1 if isinstance(item, Exponential) else 2
        yield Doubt(
            use, _DATA.get(use.role, "recorded damages"), item.sample_size, scores, partial(variable_at, item)
        )
    elif isinstance(item, FormulaCurve) and isinstance(fit, PodFit):
        yield Doubt(use, "detection trials", fit.targets, 2, partial(_fitted_pod, item, fit))
    elif isinstance(item, TableCurve) and (fit := response_fit(item)):
        yield Doubt(
            use, "impact tests", len(fit.rows), len(fit.knots), partial(_fitted_table, item, fit, use.role)
        )
    elif isinstance(item, Curve) and item.sample_size:
        yield Doubt(
            use, _DATA.get(use.role, "impact tests"), item.sample_size, 1, partial(_curve, item, use.role)
        )


def _gamma(shape: float, score: float) -> float:
    """A gamma variable of mean 1 at a normal score. Of shape n / 2 it is chi-squared over its freedom n."""
    return float(Gamma(1.0, shape**-0.5).from_normal(score))


def _student(freedom: float, score: Floats) -> Floats:
    return -np.sign(score) * special.stdtrit(freedom, special.ndtr(-np.abs(score)))


def _counted(count: float, score: float) -> float:
    """A Poisson rate over its estimate from `count` events, under Jeffreys' prior."""
    return _gamma(count + 0.5, score) * (count + 0.5) / count


def _threat(threat: Threat, scores: Floats) -> Threat:
    ratio = _counted(threat.observed_count or 1, scores[0])
    if count := threat._initial_observed:
        threat = replace(threat, initial_count=_counted(count, scores[1]) * threat.initial_count)
    if threat.rate or threat.detected_rate:
        name = "rate" if threat.rate else "detected_rate"
        return replace(threat, **dict[str, Any]({name: min(ratio * getattr(threat, name), 10)}))
    return replace(threat, initial_count=ratio * threat.initial_count)


def variable_at(variable: Distribution, scores: Floats) -> Distribution:
    """The first score moves the location, and the second widens the scatter."""
    tests, (mean, sd) = variable.sample_size or 2, variable.moments()
    if isinstance(variable, Exponential):
        return replace(variable, mean=mean / _gamma(tests, -scores[0]))
    if isinstance(variable, Weibull | Gumbel):
        # Given the shape, the scale's posterior is a gamma; the sample's own sum is taken from its fit.
        steeper = math.sqrt(_gamma(_SHAPE_INFORMATION * (tests - 1) / 2, -scores[1]))
        shift = (math.lgamma(1 + steeper) - math.log(_gamma(tests, -scores[0]))) / steeper
        if isinstance(variable, Weibull):
            return replace(
                variable,
                shape=variable.shape * steeper,
                scale=variable.scale * math.exp(shift / variable.shape),
            )
        scale = sd * math.sqrt(6) / math.pi
        return replace(
            variable, mean=mean - scale * (shift + np.euler_gamma * (1 - 1 / steeper)), sd=sd / steeper
        )
    wider = _gamma((tests - 1) / 2, -scores[1]) ** -0.5
    if isinstance(variable, Lognormal):
        sigma = math.sqrt(math.log1p((sd / mean) ** 2))
        new = min(sigma * wider, 5.0)
        mean *= math.exp(new * scores[0] / math.sqrt(tests) + (new**2 - sigma**2) / 2)
        return replace(variable, mean=mean, sd=mean * math.sqrt(math.expm1(new**2)))
    if isinstance(variable, Gamma):
        mean_factor = 1 / _gamma(max(tests * (mean / sd / wider) ** 2, 0.1), -scores[0])
        return replace(variable, mean=mean * mean_factor, sd=sd * wider * mean_factor)
    if isinstance(variable, Normal):
        return replace(variable, mean=mean + wider * sd * scores[0] / math.sqrt(tests), sd=wider * sd)
    ratio = max(1 + wider * sd * scores[0] / math.sqrt(tests) / mean, 0.01)
    return moved(variable, ratio, wider / ratio) or variable


def _fitted_pod(curve: FormulaCurve, fit: PodFit, scores: Floats) -> Curve:
    intercept, slope = (np.array([fit.intercept, fit.slope]) + _root(fit.covariance) @ scores).tolist()
    return replace(
        curve, formula=replace(fit, intercept=intercept, slope=max(slope, fit.slope / 100)).formula
    )


def _fitted_table(curve: TableCurve, fit: ResponseFit, role: str, scores: Floats) -> Curve:
    """The fit's knots move together, as their covariance says."""
    length = float(np.linalg.norm(scores))
    heavier = float(_student(fit.freedom, np.array(length))) / length if length else 1.0
    moves = np.interp(fit.x, fit.knots, heavier * _root(fit.covariance) @ scores)
    values = np.maximum(curve.values + moves, 0.0)
    return replace(curve, y=(np.minimum(values, 1.0) if role == "residual strength" else values).tolist())


def _curve(curve: Curve, role: str, scores: Floats) -> Curve:
    """A typed curve with a sample size: only its level is in doubt."""
    tests = curve.sample_size or 2
    if role == "POD":
        odds = math.exp(scores[0] / math.sqrt(_TRIAL_INFORMATION * tests))
        formula = f"{odds!r} / ({odds - 1!r} + 1 / max(min({{y}}, 1), 1e-300))"
        return remapped(curve, formula, lambda y: odds / (odds - 1 + 1 / np.clip(y, 1e-300, 1)))
    if role == "load":
        return times(curve, _counted(tests, scores[0]), role)
    return times(curve, float(factor(curve.scatter / math.sqrt(tests), _student(tests - 1, scores[0]))), role)


def _root(covariance: Sequence[Sequence[float]]) -> Floats:
    variances, axes = np.linalg.eigh(np.array(covariance))
    return axes * np.sqrt(np.maximum(variances, 0.0))
