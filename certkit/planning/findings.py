"""How much damage the inspections are expected to find, and what repairing it costs."""

from collections import defaultdict
from collections.abc import Callable, Sequence

import numpy as np

from certkit.arrays import Floats
from certkit.methods.schedule import Schedule
from certkit.methods.stepping import COARSE, Stepper
from certkit.methods.zone_model import Population, ZoneModel
from certkit.results.plan import Check


def expected_findings(model: ZoneModel) -> Floats:
    """Damages found in all copies: a row for each inspection, a column for each step of the schedule.

    Of inspections that fall together, the one listed first finds first.
    """
    if model.zone.stepped:
        return model.zone.count * Stepper(model, model.schedule).findings().sum(axis=0)
    damage, schedule = _all_damage(model), model.schedule
    backlog, found = damage.backlog(), np.zeros((len(model.zone.inspections), schedule.times.size))
    lengths = [run.length for run in schedule.runs]
    for due in {run.due for run in schedule.runs}:
        steps = np.repeat([run.due == due for run in schedule.runs], lengths)
        unfound = np.full(damage.mass.size, float(model.zone.count))
        for index in due:
            weights = unfound * model.zone.inspections[index].finds(damage.damage)
            found[index, steps] = backlog.weighted(weights).total(schedule).before[steps]
            unfound = unfound * damage.missed[index]
    return found


def checks(models: Sequence[ZoneModel], findings: Sequence[Floats]) -> tuple[Check, ...]:
    """The findings of the whole structure at each time, by the name of the inspection."""
    found: dict[tuple[float, str], float] = defaultdict(float)
    for model, expected in zip(models, findings, strict=True):
        steps = (run.due for run in model.schedule.runs for _ in range(run.length))
        for time, due, column in zip(model.schedule.times.tolist(), steps, expected.T.tolist(), strict=True):
            for index in due:
                found[time, model.zone.inspections[index].name] += column[index]
    return tuple(Check(time, name, number) for (time, name), number in sorted(found.items()))


def repair_cost(model: ZoneModel) -> Callable[[Schedule], float]:
    """The cost per FH of repairing what is found in all copies, as a function of the schedule."""
    if not any(threat.repair_cost for threat in model.zone.threats):
        return lambda _: 0.0
    if model.zone.stepped:
        each = (
            np.array([threat.repair_cost for threat in model.zone.threats])
            * model.zone.count
            / model.case.life
        )
        return lambda schedule: float(Stepper(model, schedule, COARSE).findings().sum(axis=(1, 2)) @ each)
    damage, life = _all_damage(model), model.case.life
    prices = np.repeat(
        [t.repair_cost for t in model.zone.threats], [rule.nodes.size for rule in damage.rules]
    )
    backlog, weights = damage.backlog(), model.zone.count * prices / life
    everything = float((damage.arrivals * life + damage.initial) @ weights)
    unfound = backlog.weighted(weights)
    return lambda schedule: max(everything - float(unfound.total(schedule).before[-1]), 0.0)


def _all_damage(model: ZoneModel) -> Population:
    """Nodes that resolve the common, harmless damage too."""
    return model.population(model.rules(np.ones_like))
