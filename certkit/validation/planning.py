"""The cheapest inspection plan against trying every plan, and sizing against a root of the closed form."""

import math
from collections.abc import Iterator
from functools import partial
from itertools import product
from typing import Any

import numpy as np
from scipy import optimize

import certkit as ck
from certkit.arrays import Floats
from certkit.validation import panel
from certkit.validation.check import EXACT, QUADRATURE, Check, relative
from certkit.validation.panel import FACTOR, LIFE, RATE, STRENGTH, Look, exceedance

_GROUP = "planning"
_check = partial(relative, _GROUP)
_INTERVALS = (1000, 2500, 4000, 7000, 11000, 19000)
_ZONES = ((178, 0.9, 5, 1), (176, 0.6, 1, 2), (176, 0.75, 2.3, 1))
"""The limit stress, the POD, the cost of an inspection and the number of copies."""
_DOWNTIME, _REPAIR, _TARGET = 0.5, 3.0, 1e-9


def checks() -> Iterator[Check]:
    """Allowed intervals, a free one, and the limit stresses."""
    yield from _allowed()
    longest = (_TARGET / 2 - exceedance(FACTOR)) / (RATE * exceedance(0.7 * FACTOR))
    plan: Any = ck.plan(
        panel.case(panel.zone(panel.flaw(), panel.inspection("1")), target_risk=_TARGET / 2)
    ).plan
    source = "Closed form for certain detection, rounded down to three figures"
    ours = plan.zones["Panel"]["Check"].interval_fh
    yield _check("Longest free interval", _rounded_down(longest), source, ours, EXACT, "FH")
    yield from _sizing()


def _allowed() -> Iterator[Check]:
    """The intervals do not nest, so the zones peak at different times."""
    zones = [
        panel.zone(
            panel.flaw(repair_cost=_REPAIR),
            panel.inspection(str(pod), cost=cost, downtime_cost=_DOWNTIME, allowed_intervals=_INTERVALS),
            name=f"Zone {index}",
            limit_stress=limit,
            count=count,
        )
        for index, (limit, pod, cost, count) in enumerate(_ZONES)
    ]
    plan: Any = ck.plan(panel.case(*zones, target_risk=_TARGET / 2)).plan
    cost, risk = _cheapest(_TARGET / 2)
    source = f"Exhaustive search of all {len(_INTERVALS) ** len(_ZONES)} plans"
    yield _check(
        "Cost of the cheapest plan, with downtime and repairs", cost, source, plan.cost_per_fh, EXACT, "1/FH"
    )
    yield _check("Risk of that plan", risk, source, plan.risk_per_fh, QUADRATURE, "1/FH")


def _cheapest(target: float) -> tuple[float, float]:
    intact = sum(count * exceedance(STRENGTH / limit) for limit, _, _, count in _ZONES)
    plans = [
        (sum(cost for cost, _ in plan), float(np.sum([risk for _, risk in plan], axis=0).max()))
        for plan in product(*([_option(interval, *zone) for interval in _INTERVALS] for zone in _ZONES))
    ]
    return min(plan for plan in plans if plan[1] + intact <= target)


def _option(interval: int, limit: float, pod: float, cost: float, count: int) -> tuple[float, Floats]:
    """A zone's cost per FH, and its risk at each step."""
    present = panel.undetected([Look(pod, interval)])
    spent = (cost + _DOWNTIME) / interval + _REPAIR * (RATE - present[-1] / LIFE)
    return count * spent, count * present * exceedance(0.7 * STRENGTH / limit)


def _sizing() -> Iterator[Check]:
    def excess(limit: float) -> float:
        damaged = RATE * panel.exposure(0.6) * exceedance(0.7 * STRENGTH / limit)
        return math.log((damaged + exceedance(STRENGTH / limit)) / (_TARGET / 3))

    zones = (
        panel.zone(panel.flaw(), panel.inspection("0.6"), count=2),
        panel.zone(panel.flaw(bvid_size=75), panel.inspection("0.6"), name="Dented"),
    )
    sizing: Any = ck.size(panel.case(*zones, target_risk=_TARGET)).sizing
    for name, zone, expected in (
        ("a third of the target for each copy", "Panel", optimize.brentq(excess, 100, 260)),
        ("ultimate load with BVID", "Dented", STRENGTH * (1 - 75 / 200) / 1.5),
    ):
        yield _check(
            f"Highest limit stress, set by {name}",
            _rounded_down(expected),
            "Root of the closed form, rounded down to three figures",
            sizing.zones[zone].limit_stress,
            EXACT,
            "MPa",
        )


def _rounded_down(value: float) -> float:
    return value - value % 10 ** (math.floor(math.log10(value)) - 2)
