"""A limit state's probability over the posterior of its variables, from one set of failed points.

Where the function fails does not depend on the parameters. So failures are sampled once, with every scatter
widened, and weighed by their density under each draw of the parameters.
"""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from certkit.arrays import Floats, Indices
from certkit.case.limit_state import LimitState
from certkit.probability.distribution import Distribution
from certkit.probability.families import Exponential
from certkit.reliability.auto import auto
from certkit.reliability.design_points import find_design_points
from certkit.reliability.importance_sampling import adapt, around_contacts, explored, weigh_failures
from certkit.reliability.monte_carlo import draw
from certkit.reliability.problem import Problem
from certkit.trust.posteriors import variable_at

_DRAWS, _POINTS, _PART = 8192, 5000, 256
_STEPS = np.array([0.4, 0.05])
"""Scores are rounded to these, so that many draws share a density. The scatter's matters most."""
_NEAR, _FEWEST_EFFECTIVE = 40, 10
"""So many draws either side of the quantile should each rest on so many failures."""
_MARGIN = 1.1
"""For the finite number of draws, and their rounding."""


def reweighted_bound(
    state: LimitState, doubted: Mapping[str, Distribution], level: float, score: float, seed: int
) -> float | None:
    """The quantile of the probability, from scatters widened to `score`; None where those cannot give it."""
    scores = draw(_DRAWS, 2 * len(doubted), "sobol", np.random.default_rng([seed, 2]))
    drawn = {name: _drawn(one, scores[:, 2 * i : 2 * i + 2]) for i, (name, one) in enumerate(doubted.items())}
    # No sample lies where a bounded variable has yet to reach.
    if any(one.support() != doubted[name].support() for name, (ones, _) in drawn.items() for one in ones):
        return None
    # Of two variables that rise together, the danger may be that one scatters less.
    tied = any({pair.a, pair.b} & set(doubted) for pair in state.correlations)
    found, place = [_weighed(state, drawn, seed)] if tied else [], round(level * _DRAWS)
    # With many variables, the draws that count have each scatter only a little wider.
    for reach in (score, score / 2, score / 4) if _DRAWS - place >= _NEAR else ():
        wide = {name: _widened(one, reach) for name, one in doubted.items()}
        found.append(_weighed(replace(state, variables={**state.variables, **wide}), drawn, seed))
        if len(sound := [one for one in found if one is not None]) < len(found):
            return None
        probabilities, effective = np.max(sound, axis=0)
        near = np.argsort(probabilities)[max(place - _NEAR, 0) : place + _NEAR]
        if np.quantile(effective[near], 0.25) >= _FEWEST_EFFECTIVE:
            return min(_MARGIN * float(np.quantile(probabilities, level)), 1.0)
    return None


def _widened(variable: Distribution, score: float) -> Distribution:
    return variable_at(variable, np.array([0, score] if _scatters(variable) else [score, 0]))


def _scatters(variable: Distribution) -> bool:
    """Whether its scatter has a score of its own."""
    return not isinstance(variable, Exponential)


def _drawn(variable: Distribution, scores: Floats) -> tuple[list[Distribution], Indices]:
    """The different variables at these scores, and which of them each draw is."""
    steps = _STEPS if _scatters(variable) else np.array([_STEPS[1], 100])
    rounded, which = np.unique(np.round(scores / steps) * steps + 0.0, axis=0, return_inverse=True)
    return [variable_at(variable, one) for one in rounded], which.ravel()


@np.errstate(all="ignore")
def _weighed(
    anchor: LimitState, drawn: Mapping[str, tuple[list[Distribution], Indices]], seed: int
) -> Floats | None:
    """Each draw's probability plus its standard error, and the number of failures that in effect give it."""
    problem, rng = Problem.of(anchor), np.random.default_rng([seed, 3])
    model, space = problem.model, problem.space
    contacts, sign = find_design_points(model, problem.gradient_step, rng, thorough=True)
    leads = [*([around_contacts(contacts, sign)] if contacts else []), *explored(model, rng)]
    if not leads or space.dimension < len(space.names):
        return None
    proposal = adapt(model, leads, rng)
    whole, kept = (weigh_failures(model, proposal, rng, size) for size in (10 * _POINTS, _POINTS))
    # The broader search of auto shows any region of failure that these have missed.
    other = auto(Problem.of(anchor), rng).interval
    if not (whole.sound and kept.sound and other and other[0] <= whole.interval[1]):
        return None
    values = dict(zip(space.names, space.inputs(kept.failures), strict=True))
    logs = {
        name: np.log([one.pdf(values[name]) / base for one in ones]).astype(np.float32)
        for name, (ones, _) in drawn.items()
        for base in [anchor.variables[name].pdf(values[name])]
    }
    # The normal copula's density is exp(-z' coupling z / 2), in the scores z of the variables that it ties.
    own = space.scores(kept.failures).T
    mixing = np.eye(space.dimension) if space.mixing is None else space.mixing
    coupling = np.linalg.inv(mixing @ mixing.T) - np.eye(space.dimension)
    moves = {
        i: np.clip([one.to_normal(values[name]) for one in drawn[name][0]], -40, 40) - own[i]
        for i, name in enumerate(space.names)
        if name in drawn and coupling[i].any()
    }
    parts = []
    for rows in np.split(np.arange(_DRAWS), _DRAWS // _PART):
        total = np.log(kept.weights) + sum(logs[name][which[rows]] for name, (_, which) in drawn.items())
        moved = {i: table[drawn[space.names[i]][1][rows]] for i, table in moves.items()}
        for i, move in moved.items():
            total -= move * (coupling[i] @ own + sum(coupling[i, j] / 2 * one for j, one in moved.items()))
        terms = np.exp(total)
        sums, errors = terms.sum(axis=1), np.linalg.norm(terms, axis=1)
        parts.append([whole.interval[1] * (sums + errors), np.nan_to_num((sums / errors) ** 2)])
    found = np.hstack(parts)
    return found if np.isfinite(found).all() else None
