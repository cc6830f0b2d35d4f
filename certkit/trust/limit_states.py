"""The bound that finite data put on a limit state's probability, and what it does to the verdict.

It is the quantile over the posterior, by reweighting. Where that fails, each variable with a sample size goes
to its own worst parameters at once, at levels that multiply to the one asked for. That is very cautious where
there are several.
"""

import math
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri

from certkit.case.limit_state import LimitState, has_intervals
from certkit.faults import InputError
from certkit.probability.distribution import Distribution
from certkit.reliability.auto import auto
from certkit.reliability.problem import Problem, is_frugal
from certkit.reliability.results import LimitStateResult
from certkit.reliability.space import normal_points
from certkit.trust.posteriors import variable_at
from certkit.trust.reweighting import reweighted_bound

_ANGLES = np.arange(-4, 12) * np.pi / 8
_DIRECTIONS = np.column_stack([np.sin(_ANGLES), np.cos(_ANGLES)]) / np.cos(np.pi / 16)
"""A polygon around the unit circle. The first nine go from a lower location, by a wider scatter, to a higher."""
_SEARCH_ERROR = 0.1


def with_finite_data(state: LimitState, found: LimitStateResult, level: float | None) -> LimitStateResult:
    """The result, which stays compliant only if its bound at `level` is. A model warns of its own inputs."""
    named = {name for _, names in state.written for name in names}
    doubted = {name: one for name, one in state.uncertain.items() if name in named and one.sample_size}
    if not (doubted and level and state.target and found.verdict == "compliant"):
        cautions = (
            one.finding(
                "sample_size",
                f"the parameters of {name!r} rest on {one.sample_size:g} tests, but the probabilities of "
                "limit states take them as exact",
            )
            for name, one in doubted.items()
        )
        return replace(found, warnings=(*found.warnings, *cautions))
    name, bound = f"{100 * level:g}% bound from finite data", math.nan
    if is_frugal(state) or has_intervals(state):
        why = "needs distributions" if has_intervals(state) else "takes too many calls"
        more = f"But its {name} {why}; set Confidence to none to judge the best estimate."
    else:
        bound, cautious = _upper_bound(replace(state, load=None, loads=()), doubted, level, found.seed)
        if bound <= state.target:
            return replace(
                found, reason=f"{found.reason} So is its {name}, {bound:.2e}.", confidence_bound=bound
            )
        more = f"But its {name}, {bound:.2e}, is not."
        if math.isnan(bound):
            more = f"But the data are too few to give a {name}."
        elif cautious:
            more += " That figure is cautious: it has every variable at its worst parameters at once."
    return replace(found, verdict="inconclusive", reason=f"{found.reason} {more}", confidence_bound=bound)


def _upper_bound(
    state: LimitState, doubted: Mapping[str, Distribution], level: float, seed: int
) -> tuple[float, bool]:
    """The bound, and whether it may be far above the quantile."""
    score = max(float(ndtri(level ** (1 / len(doubted)))), 0.0)
    with suppress(InputError):
        if (bound := reweighted_bound(state, doubted, level, score, seed)) is not None:
            return bound, False
    return _at_worst(state, doubted, score, seed), len(doubted) > 1


def _at_worst(state: LimitState, doubted: Mapping[str, Distribution], score: float, seed: int) -> float:
    """The top of the probability's interval at the worst parameters; NaN where some give no probability."""
    tied = {name for pair in state.correlations for name in (pair.a, pair.b)}

    def at(base: LimitState, name: str, direction: ArrayLike) -> LimitState:
        variable = variable_at(doubted[name], score * np.asarray(direction))
        return replace(base, variables={**base.variables, name: variable})

    try:
        worst = replace(state, sampling_error=_SEARCH_ERROR)
        for name in doubted:  # A variable may matter only once the others have widened.
            worst = at(worst, name, (0.0, 1.0))
        for name in doubted:
            tried = [at(worst, name, direction) for direction in _DIRECTIONS[: None if name in tied else 9]]
            dangers = [_danger(one, seed) for one in tried]
            if np.isnan(dangers).any():
                return math.nan
            worst = tried[dangers.index(max(dangers))]
        problem = Problem.of(replace(worst, sampling_error=state.sampling_error))
        interval = auto(problem, np.random.default_rng([seed, 1])).interval
    except InputError:
        return math.nan
    return interval[1] if interval else math.nan


def _danger(state: LimitState, seed: int) -> tuple[float, float]:
    """The probability; and for those that cannot fail, how close the least margin comes."""
    problem, rng = Problem.of(state), np.random.default_rng(seed)
    least = float(problem.model(normal_points(1000, problem.space.dimension, rng)).min())
    probability = auto(problem, rng).probability
    return math.nan if probability is None else probability, -least
