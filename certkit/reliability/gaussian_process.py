"""A Gaussian process with active learning (EGRA): each run goes where the boundary is most in doubt.

Each branch of a system has a process of its own. The candidates for the next run are importance samples
that follow the plausible failures, so a small probability needs no more of them than a large one.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import ndtr

from certkit.arrays import Floats, Mask
from certkit.probability.families import normal_density
from certkit.reliability.design_points import find_design_points
from certkit.reliability.estimate import Step, history, summarise
from certkit.reliability.evaluator import CallsSpent, Evaluator
from certkit.reliability.form import describe
from certkit.reliability.importance_sampling import weigh_failures
from certkit.reliability.kriging import Kriging, krige
from certkit.reliability.mixture import Mixture, fit
from certkit.reliability.problem import Problem
from certkit.reliability.results import MethodResult

MOST_RUNS = 300
"""The fit costs the cube of the runs, and a boundary that needs more does not suit this kernel."""

_CANDIDATES = 5000
_REACH = 4.5
_CONFIRMATIONS = 4
_BAND = 1.96


@dataclass(frozen=True, eq=False)
class Learning:
    """The processes that were learnt, a proposal that covers their failures, and the way there."""

    processes: Sequence[Kriging]
    proposal: Mixture
    steps: Sequence[Step]
    settled: bool


def gaussian_process(problem: Problem, rng: np.random.Generator) -> MethodResult:
    """The probability on the process, with an interval from its own uncertainty."""
    return assess(problem, learn(problem, problem.model.remaining, rng), rng)


def learn(problem: Problem, most: int, rng: np.random.Generator) -> Learning:
    """Add runs until the 95% band of the process moves the probability by little, or `most` are spent."""
    model, most = problem.model, min(most, MOST_RUNS)
    points = _first_design(model.dimension, rng)
    if len(points) > most:
        raise CallsSpent
    margins, tolerance = model.branches(points), 2.5 * problem.state.sampling_error
    proposal = broad = Mixture.centred(model.dimension, 1.0, 1.6, 2.4, 3.5)
    processes: Sequence[Kriging | None] = [None] * model.count
    steps: list[Step] = []
    calm = 0
    while True:
        afresh = len(points) % 5 == 0 or calm > 0
        processes = fitted = [
            krige(points, *pair, afresh=afresh) for pair in zip(margins, processes, strict=True)
        ]
        for _ in range(1 if steps else 3):
            candidates = proposal.sample(_CANDIDATES, rng)
            weights = proposal.weights(candidates)
            means, sds = _predict(fitted, candidates)
            if (plausible := weights * ndtr(-model.combine(means / (1.5 * sds)))).max() > 1e-100:
                useful = plausible > 1e-6 * plausible.max()
                adapted = fit(candidates[useful], plausible[useful], 8, rng).guarded()
                proposal = Mixture.blend((0.7, adapted), (0.3, broad))
        lower, middle, upper = (float(np.mean(weights * failed)) for failed in _band(model, means, sds))
        steps.append(Step(model.calls, middle, lower, upper))
        # With no failure in sight the runs go on far longer: a flat start is no proof that there is none.
        calm = calm + 1 if upper - lower <= 2 * tolerance * middle else 0
        settled = calm > (_CONFIRMATIONS if middle else 5 * _CONFIRMATIONS)
        if settled or len(points) >= most:
            return Learning(fitted, proposal, steps, settled)
        chosen = _most_in_doubt(model, candidates, means, sds, points, exploring=calm > 0)[None]
        points, margins = np.vstack([points, chosen]), np.hstack([margins, model.branches(chosen)])


def assess(problem: Problem, learning: Learning, rng: np.random.Generator) -> MethodResult:
    """The result that the learnt processes give."""
    model, proposal = problem.model, learning.proposal
    cheap = problem.stand_in(lambda points: np.array([one.mean(points) for one in learning.processes]))
    estimate = weigh_failures(cheap.model, proposal, rng, 400_000, problem.state.sampling_error / 4)
    account = f"A Gaussian process was fitted to {model.calls} runs placed by active learning"
    blank = MethodResult(
        status="not converged",
        calls=model.calls,
        account=f"{account}, and the boundary is still in doubt. Allow more calls, or use another method.",
        surrogate=True,
        history=history(learning.steps),
    )
    if not learning.settled:
        return blank
    if not estimate.probability:
        account += ". It predicts no failure, but cannot bound the probability."
        return replace(blank, status="no failure", account=account)
    if not estimate.sound:
        return blank
    candidates = proposal.sample(4 * _CANDIDATES, rng)
    weights = proposal.weights(candidates)
    lower, middle, upper = (
        float(weights @ one) for one in _band(model, *_predict(learning.processes, candidates))
    )
    if not middle or upper - lower > middle:
        return blank
    low, high = estimate.interval[0] * lower / middle, min(estimate.interval[1] * upper / middle, 1.0)
    error = math.hypot(estimate.error, estimate.probability * (upper - lower) / middle / (2 * _BAND))
    steps = (*learning.steps[:-1], Step(learning.steps[-1].calls, estimate.probability, low, high))
    estimate = replace(estimate, error=error, interval=(low, high), steps=steps)
    account += ", and sampled. The interval is the process's own, and omits any region that it has not seen"
    contacts, sign = find_design_points(cheap.model, 1e-3, rng, thorough=True)
    return replace(
        summarise(problem, estimate, account),
        status="converged",
        surrogate=True,
        design_points=describe(problem, contacts, sign),
        warnings=(
            "the probability is that of a smooth function fitted to a few runs, which cannot rule out "
            "a step or a failure region between them, and its interval is too narrow at a kink; to check it on "
            "the model itself, use auto with a target",
        ),
    )


def expected_feasibility(means: Floats, sds: Floats) -> Floats:
    """E[max(2 sd - |g|, 0)] for a normal g: how likely the boundary is here, and how uncertain."""

    def shortfall(score: Floats) -> Floats:
        return normal_density(score) + score * ndtr(score)

    score = -np.abs(means) / sds
    return sds * (shortfall(score + 2) - 2 * shortfall(score) + shortfall(score - 2))


def _first_design(dimension: int, rng: np.random.Generator) -> Floats:
    """The origin, and points spread over two spheres. The corners of a cube would be absurdly unlikely."""
    if dimension == 1:
        return np.linspace(-_REACH, _REACH, 7)[:, None]
    pool = rng.standard_normal((500, dimension))
    pool *= rng.choice([_REACH / 2, _REACH], (500, 1)) / np.linalg.norm(pool, axis=1, keepdims=True)
    points, gaps = [np.zeros(dimension)], np.sum(pool**2, axis=1)
    while len(points) < max(12, 2 * dimension + 2):
        points.append(pool[np.argmax(gaps)])
        gaps = np.minimum(gaps, np.sum((pool - points[-1]) ** 2, axis=1))
    return np.array(points)


def _predict(processes: Sequence[Kriging], points: Floats) -> tuple[Floats, Floats]:
    means, sds = zip(*(process.predict(points) for process in processes), strict=True)
    return np.array(means), np.array(sds)


def _band(model: Evaluator, means: Floats, sds: Floats) -> list[Mask]:
    """Which points fail surely, by the prediction, and possibly."""
    return [model.combine(means + side * _BAND * sds) <= 0 for side in (1, 0, -1)]


def _most_in_doubt(
    model: Evaluator, candidates: Floats, means: Floats, sds: Floats, runs: Floats, *, exploring: bool
) -> Floats:
    """The candidate of the greatest expected feasibility, weighted by its density.

    A process is often too sure of itself far from its runs, so when it claims to be done it is tested
    `exploring`: with its doubt inflated, and a premium on distance from the runs.
    """
    scores = model.combine(means / sds)
    gaps = np.sum(candidates**2, axis=1)[:, None] - 2 * candidates @ runs.T + np.sum(runs**2, axis=1)
    distances = np.sqrt(np.maximum(gaps.min(axis=1), 1e-30))
    # The distance to the nearest run stands in for the sd as the scale: branches differ in unit.
    merit = np.log(np.maximum(expected_feasibility(scores / (3 if exploring else 1), np.ones(1)), 1e-300))
    merit += (3 if exploring else 1) * np.log(distances) - np.sum(candidates**2, axis=1) / 2
    hopeless = np.abs(scores).min() > 30
    return candidates[np.argmax(distances / np.abs(scores)) if hopeless else np.argmax(merit)]
