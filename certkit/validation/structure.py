"""Two zones that use every base input at once: as the program takes them, and in plain arithmetic.

Their damage has one size, so each method has an exact answer. Their inspections do not nest.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

import certkit as ck
from certkit.arrays import Floats
from certkit.validation import panel
from certkit.validation.panel import LIMIT, RATE, STRENGTH, Look

FLIGHT = 2.5
_LOAD = [0.8, 1.0, 1.3], [1e-3, 2e-5, 3e-8]


class Part(NamedTuple):
    """A zone of normal strength, whose two threats add up to the panel's rate."""

    copies: int
    mean: float
    sd: float
    initial: float
    repair: float
    looks: tuple[Look, ...]

    def strengths(self) -> tuple[Floats, Floats]:
        """Values of the intact strength, and the chance of each."""
        scores, chances = panel.normal_rule()
        return self.mean + self.sd * scores, chances

    def expected(self, left: float, outcome: Callable[[Floats], Floats] = np.asarray) -> float:
        """The mean `hazard` with this fraction of the strength `left`."""
        strengths, chances = self.strengths()
        return float(chances @ hazard(left * strengths, outcome))


PARTS = (
    Part(2, STRENGTH, 15, 0.4, 0.8, (Look(0.5, 4000, first=9000), Look(0.8, 15000))),
    Part(3, 1.05 * STRENGTH, 25, 0, 0.75, (Look(0.3, 7000),)),
)


def hazard(strength: Floats, outcome: Callable[[Floats], Floats] = np.asarray) -> Floats:
    """The mean over the climate of the `outcome` of the rate at which loads exceed this strength."""
    factors, logs = np.array(_LOAD[0]), np.log(_LOAD[1])
    slopes = np.diff(logs) / np.diff(factors)

    def rate(carried: Floats) -> Floats:
        past = carried / LIMIT - factors[1]
        return outcome(np.exp(logs[1] + past * np.where(past < 0, *slopes)))

    return panel.in_climate(rate, strength)


def solved(method: str, **changes: Any) -> Any:
    """The program's result by one method."""
    zones = [
        panel.zone(
            None,
            *(look.inspection(name=f"Check {index}") for index, look in enumerate(part.looks)),
            name=f"Zone {number}",
            threats=[
                panel.flaw(name, rate=share * RATE, initial_count=share * part.initial, critical_size=50)
                for name, share in (("Tools", 0.3), ("Stones", 0.7))
            ],
            count=part.copies,
            strength=ck.Normal(part.mean, part.sd),
            repair_strength=part.repair,
            load=ck.TableCurve(*_LOAD),
            environment=panel.CLIMATE,
        )
        for number, part in enumerate(PARTS)
    ]
    return panel.solved(method, *zones, flight_duration=FLIGHT, **changes)
