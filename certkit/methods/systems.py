"""Zones that meet each load together: in series under one gust, or as redundant load paths.

Each copy has a capacity, the multiple of limit load that it carries with its weakest undetected damage, at
its zone's peak of Airbus risk. The copies' capacities are independent; the load and the environment are not.
"""

from collections.abc import Sequence
from functools import cache
from itertools import combinations

import numpy as np

from certkit.arrays import Floats
from certkit.case.environment import State
from certkit.case.system import System
from certkit.methods.airbus import undetected_at_peak, zone_risk
from certkit.methods.zone_model import ZoneModel
from certkit.probability.unions import union
from certkit.results.trust import SystemRisk

_CELLS = 2000
_BINS = 1000
_JUMPS = 12


def system_risk(system: System, models: Sequence[ZoneModel]) -> SystemRisk:
    """The system's failures per FH, beside the sum of its zones' own peaks."""
    risks = [model.once(zone_risk) for model in models]
    series = sum(risk.history.peak + risk.intact for risk in risks)
    paths = [model for model in models for _ in range(model.zone.count)] if system.redistribution else []
    raised = (system.redistribution or 1.0) ** np.arange(len(paths) or 1)
    loads, rates = _loads(models, raised)
    weaker = {model: _weaker(model, np.outer(raised, loads)) for model in models}
    rates = np.outer([state.fraction for state in models[0].zone.states], rates).ravel()
    if paths:
        unseen = [_found_within(system, path) for path in paths]
        risk, at_once = _collapse(np.array([weaker[path] for path in paths]), rates, unseen)
    else:
        counts = [[model.zone.count] for model in models]
        risk = at_once = float(union([weaker[model][0] for model in models], counts) @ rates)
    # Nothing collapses before a first failure, so the series figure bounds a long wait for an inspection.
    return SystemRisk(system.kind, tuple(system.zones), min(risk, series), min(at_once, series), series)


def _loads(models: Sequence[ZoneModel], raised: Floats) -> tuple[Floats, Floats]:
    """Cells of the load, and the rate per FH of each."""
    steps = np.concatenate(
        [model.zone.carried(_steps(model), state) for model in models for state in model.zone.states]
    )
    top = 1.01 * max(float(np.max(steps)), 0.1)
    edges = np.union1d(np.linspace(0, top, _CELLS + 1), np.clip(np.outer(steps, 1 / raised), 0, top))
    exceeded = np.minimum(models[0].load(edges), 1.0)
    return np.append((edges[:-1] + edges[1:]) / 2, top), np.append(-np.diff(exceeded), exceeded[-1])


def _steps(model: ZoneModel) -> Floats:
    """The highest strength. With no scatter the chance of failure jumps there, and at the riskiest damage."""
    strength, residual = model.zone.intact_strength, np.array([model.zone.aged(model.case.life)])
    if not strength.moments()[1]:
        fractions = np.linspace(0, 1, _BINS + 1)
        risk = model.once(_undetected) * model.per_hour(fractions).value
        residual = np.append(residual, fractions[np.argsort(-risk)[:_JUMPS]])
    return strength.isf(1e-12) * residual


def _undetected(model: ZoneModel) -> Floats:
    return undetected_at_peak(model, _BINS)


def _weaker(model: ZoneModel, loads: Floats) -> Floats:
    """The chance that one copy cannot carry each of `loads`, whose columns repeat for each state."""
    zone, number = model.zone, model.once(_undetected)
    used = np.flatnonzero(number)
    residual = np.append(np.maximum(used / _BINS, 1e-30), zone.aged(model.case.life))
    weakest = np.diff(np.append(-np.expm1(-np.cumsum(number[used])), 1.0), prepend=0.0)
    residual = np.minimum(residual, residual[-1])

    def in_state(state: State, row: Floats) -> Floats:
        needed = (row * zone.limit + state.thermal_stress) / state.knockdown
        return zone.intact_strength.cdf(needed[:, None] / residual) @ weakest

    return np.array([np.concatenate([in_state(state, row) for state in zone.states]) for row in loads])


def _found_within(system: System, path: ZoneModel) -> float:
    """The FH for which a failed path may stay so. Any inspection that takes place finds it."""
    waits = (max(one.interval, one.first) / (1 - one.omission) for one in path.zone.inspections)
    within = min(waits, default=path.case.life) if system.found_within is None else system.found_within
    return min(within, path.case.life)


def _collapse(weaker: Floats, rates: Floats, unseen: Sequence[float]) -> tuple[float, float]:
    """The rate at which all paths fail: in all, and under a single load.

    `weaker[i, j]` is the chance that path i cannot carry each load once j paths have failed. A load that
    breaks only some leaves them broken for `unseen` FH at most, during which the rest start from there
    with their capacities drawn afresh. That is cautious: they have just been shown to hold.
    """
    everyone = frozenset(range(len(weaker)))

    def outcomes(failed: frozenset[int]) -> dict[frozenset[int], float]:
        """The rate of loads that take the failed paths from these to each larger set."""
        ends: dict[frozenset[int], float] = {}
        fronts = [(failed, -1, np.ones(rates.size))]
        while fronts:
            broken, held_at, chance = fronts.pop()
            level, standing = len(broken), everyone - broken
            if broken != failed:
                hold = np.prod([1 - weaker[path, level] for path in standing], axis=0)
                ends[broken] = ends.get(broken, 0.0) + float(chance * hold @ rates)
            # A path that breaks now is one that held the load of the level before.
            breaks = {p: weaker[p, level] - (weaker[p, held_at] if held_at >= 0 else 0.0) for p in standing}
            for count in range(1, len(standing) + 1):
                for more in combinations(standing, count):
                    fronts.append(
                        (broken.union(more), level, chance * np.prod([breaks[p] for p in more], axis=0))
                    )
        return ends

    @cache
    def collapse_rate(failed: frozenset[int]) -> tuple[float, float]:
        ends = outcomes(failed)
        at_once = later = ends.pop(everyone)
        for broken, rate in ends.items():
            later += rate * min(min(unseen[path] for path in broken) * collapse_rate(broken)[0], 1.0)
        return later, at_once

    return collapse_rate(frozenset())
