"""The likelihood of a POD model, which is concave, and its maximum by Newton's method."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

import numpy as np
from scipy import special

from certkit.arrays import Floats

Terms: TypeAlias = tuple[Floats, Floats, Floats]
"""A log-likelihood, and its first and second derivatives."""

SIGNIFICANCE = 0.01
"""A check of the model warns where data from the model itself would fail it less often than this."""

_MOST_STEPS = 100


def _log_logistic(score: Floats) -> Terms:
    miss = special.expit(-score)
    return special.log_expit(score), miss, -miss * special.expit(score)


def log_normal_cdf(score: Floats) -> Terms:
    """ln Phi, and its derivatives."""
    ratio = np.sqrt(2 / np.pi) / special.erfcx(-score / np.sqrt(2))
    return special.log_ndtr(score), ratio, -ratio * (score + ratio)


def _cloglog(score: Floats, hit: Floats) -> Terms:
    hazard = np.exp(np.clip(score, -600, 600))
    ratio = 1 / special.exprel(hazard)
    found = np.log(-np.expm1(-hazard)), ratio, ratio * (1 - hazard - ratio)
    value, first, second = (np.where(hit, term, -hazard) for term in found)
    return value, first, second


def _symmetric(log_cdf: Callable[[Floats], Terms]) -> Callable[[Floats, Floats], Terms]:
    def terms(score: Floats, hit: Floats) -> Terms:
        sign = 2 * hit - 1
        value, first, second = log_cdf(sign * score)
        return value, sign * first, second

    return terms


class Link(NamedTuple):
    """POD from the score, the score from POD, and the terms of a hit or a miss at a score."""

    pod: Callable[[Floats], Floats]
    score: Callable[[Floats], Floats]
    terms: Callable[[Floats, Floats], Terms]


LINKS = {
    "logit": Link(special.expit, special.logit, _symmetric(_log_logistic)),
    "probit": Link(special.ndtr, special.ndtri, _symmetric(log_normal_cdf)),
    "cloglog": Link(
        lambda score: -np.expm1(-np.exp(np.minimum(score, 600))),
        lambda pod: np.log(-np.log1p(-pod)),
        _cloglog,
    ),
}


@dataclass(frozen=True, eq=False)
class Line:
    """The fitted score = intercept + slope x. `bound` gives the 95% upper bound of the x at each score."""

    parameters: Floats
    covariance: Floats
    log_likelihood: float
    bound: Callable[[Floats], Floats]


def summed(terms: Terms, design: Floats, weight: Floats) -> Terms:
    """The log-likelihood, its gradient and the information, where the scores are `design` @ parameters."""
    value, first, second = terms
    return weight @ value, (weight * first) @ design, -(design.T * (weight * second)) @ design


def maximise(likelihood: Callable[[Floats], Terms], start: Floats) -> Floats | None:
    """The parameters of greatest likelihood; None where there is no clear maximum."""
    point = start
    for _ in range(_MOST_STEPS):
        value, gradient, information = likelihood(point)
        if not np.isfinite(information).all() or np.linalg.cond(information) > 1e13:
            return None
        step = np.linalg.solve(information, gradient)
        if gradient @ step < 1e-14 * max(1.0, abs(float(value))):
            return point + step
        for _ in range(60):
            if likelihood(point + step)[0] >= value:
                break
            step = step / 2
        point = point + step
    return None


def bends(widened: Terms) -> bool:
    """Rao's score test of a term in x squared, from the likelihood with that term added at 0."""
    _, gradient, information = widened
    return bool(special.chdtrc(1, gradient @ np.linalg.pinv(information) @ gradient) < SIGNIFICANCE)


def unscaled(mean: float, spread: float) -> Floats:
    """The matrix that turns an intercept and slope in (x - mean) / spread into those in x."""
    return np.array([[1, -mean / spread], [0, 1 / spread]])


NO_CONVERGENCE = "the fit does not converge; check the data, and add trials where the POD is rising"
FALLING = "the POD falls as the size grows; check that the columns are the right ones, and that 1 means a hit"
UNBOUNDED = (
    "the trials do not show with 95% confidence that the POD rises with size, so a90/95 has no bound; "
    "add trials, both smaller and larger"
)
