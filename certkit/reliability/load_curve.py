"""Probability and possibility of failure against load, through the load at which each sample fails.

That capacity has one distribution, and its CDF is the whole curve. The root search changes nothing but
the load, so a model that caches its runs makes one run a sample.
"""

import math
from dataclasses import replace

import numpy as np

from certkit.arrays import Floats, Indices
from certkit.case.limit_state import LimitState
from certkit.faults import InputError
from certkit.probability.bounded import Constant
from certkit.probability.correlation import kept_moments
from certkit.reliability.evaluator import Evaluator, Tally
from certkit.reliability.possibility import cut_search, least_by_cut
from certkit.reliability.problem import Problem
from certkit.reliability.response_surface import fit_surface
from certkit.reliability.results import LoadCurve
from certkit.reliability.subset import LEVEL_SIZE, descend

_RAREST = 1e-9
_DOUBLINGS = 30


def probability_curve(state: LimitState, rng: np.random.Generator) -> tuple[LoadCurve, tuple[str, ...]]:
    """The curve from one subset simulation of the capacity, and any warnings."""
    problem, capacity, counted = _capacity(state)
    space = problem.space
    account = "The probabilities come from one subset simulation of the load at failure"
    fitted = problem.frugal or set(state.methods) - {"possibility", "interval"} == {"response_surface"}
    if fitted:
        surface = fit_surface(capacity, space, state.surface_spread, int(state.surface_order))
        model = replace(surface.stand_in(problem).model, count=capacity.count)
        account += ", on a response surface of it. The error of the fit is unknown, so there is no interval"
    else:
        model = replace(
            problem.model, function=lambda points: capacity.function(np.array(space.inputs(points)).T)
        )
    levels = [
        replace(level, points=level.points[:, :0])
        for level in descend(replace(model, tally=Tally()), LEVEL_SIZE, rng, lowest=0.0, rarest=_RAREST * 10)
    ]
    low, high = float(np.quantile(levels[-1].margins, 0.1)), float(np.quantile(levels[0].margins, 0.999))
    ceiling = _nominal(state) * 2.0 ** (_DOUBLINGS - 1)
    high = min(high, levels[0].margins.max(where=levels[0].margins < ceiling, initial=low))
    loads = np.sort(np.array(state.loads, float)) if state.loads else np.linspace(low, high, 81)
    rows = []
    for load in loads:
        found = [level for level in levels if load < level.threshold][-1].below(load)
        rows.append((found.probability, *found.interval) if found.sound else (math.nan,) * 3)
    known = ~np.isnan(np.array(rows)[:, 0])
    values, lower, upper = np.array(rows)[known].T
    notes = surface.warnings if fitted else ()
    if state.loads and not known.all():
        notes += (f"failure at loads up to {loads[~known].max():g} is too rare for the curve; it omits them",)
    band = (None, None) if fitted else (lower, upper)
    return LoadCurve(*_label(state), counted.calls, f"{account}.", loads[known], values, *band), notes


def possibility_curve(state: LimitState, rng: np.random.Generator) -> LoadCurve:
    """The least capacity in each alpha cut is the load whose possibility of failure is alpha."""
    problem, capacity, counted = _capacity(state)
    alphas = np.linspace(1, 0, 5 if problem.frugal else 21)
    # The capacity is only as smooth as its root search is exact.
    search = replace(cut_search(problem, capacity, rng), step=max(problem.gradient_step, 1e-5))
    loads = np.array(least_by_cut(search, alphas))
    account = "The possibility is 0 at loads below its curve, and 1 at loads above it."
    return LoadCurve(*_label(state), counted.calls, account, loads[::-1], alphas[::-1])


def _label(state: LimitState) -> tuple[str, str]:
    return str(state.load), state.variables[str(state.load)].unit


def _nominal(state: LimitState) -> float:
    return float(kept_moments(state.variables[str(state.load)])[0])


def _capacity(state: LimitState) -> tuple[Problem, Evaluator, Evaluator]:
    """The problem without its load; its capacity as a function of the inputs; the model that is counted."""
    nominal = _nominal(state)
    held = {**state.variables, str(state.load): Constant(nominal)}
    problem = Problem.of(replace(state, variables=held))
    names = problem.space.names
    most = state.most_calls or math.inf
    model = Evaluator.of(state, np.transpose, len(names) + 1, most, names=(*names, str(state.load)))
    centre = np.array([[kept_moments(variable)[0] for variable in problem.space.variables]])

    def has_capacity(part: Evaluator) -> bool:
        return bool(0 < _failure_loads(part, centre, nominal)[0] < nominal * 2.0**_DOUBLINGS)

    if not has_capacity(model):
        message = f"at the means, failure does not set in as {state.load!r} rises; name a load that causes it"
        raise InputError([state.finding("load", message)])
    # The capacity of each branch is smoother than that of the whole, provided that each has one.
    parts = [model.branch(row) for row in range(model.count)]
    if len(parts) == 1 or not all(map(has_capacity, parts)):
        parts = [model]

    def capacities(inputs: Floats) -> Floats:
        return np.array([_failure_loads(part, inputs, nominal) for part in parts])

    capacity = Evaluator(state, capacities, names, np.transpose, len(names), len(parts), model.parallel)
    return problem, capacity, model


def _failure_loads(model: Evaluator, inputs: Floats, nominal: float) -> Floats:
    """The load at which each row of `inputs` fails: 0 if any load does it, and a huge one if none does."""

    def margins(rows: Indices, loads: Floats) -> Floats:
        return model(np.column_stack([inputs[rows], loads]))

    near, rows = np.full(len(inputs), nominal), np.arange(len(inputs))
    at_near = margins(rows, near)
    far, at_far, factors = near.copy(), at_near.copy(), np.where(at_near > 0, 2.0, 0.5)
    for _ in range(_DOUBLINGS):
        near[rows], at_near[rows] = far[rows], at_far[rows]
        far[rows] *= factors[rows]
        at_far[rows] = margins(rows, far[rows])
        if not len(rows := rows[(at_far[rows] > 0) == (at_near[rows] > 0)]):
            break
    far[rows[factors[rows] < 1]] = 0.0
    tolerance = 1e-5 if model.state.expensive else 1e-11
    # A margin that stays at 0 once it has failed is not settled by being 0.
    flat = (at_far == 0) | (at_near == 0)
    small = np.where(flat, -1.0, tolerance * np.abs(at_far - at_near))
    rows = np.setdiff1d(np.arange(len(inputs)), rows, assume_unique=True)
    # The Illinois method, which is exact at once for a margin that is linear in the load. Bisection takes
    # over on a margin that jumps.
    for iteration in range(60):
        if not len(rows):
            break
        share = np.full(len(rows), 0.5)
        np.divide(at_far[rows], at_far[rows] - at_near[rows], out=share, where=~flat[rows] & (iteration < 15))
        trial = far[rows] + share * (near[rows] - far[rows])
        found = margins(rows, trial)
        crossed = (found > 0) != (at_far[rows] > 0)
        near[rows] = np.where(crossed, far[rows], near[rows])
        at_near[rows] = np.where(crossed, at_far[rows], at_near[rows] / 2)
        far[rows], at_far[rows] = trial, found
        rows = rows[(np.abs(found) > small[rows]) & (np.abs(trial - near[rows]) > tolerance * trial)]
    return far
