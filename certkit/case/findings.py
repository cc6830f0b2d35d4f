"""The damage that a fleet's inspections have found."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import ClassVar

from certkit.faults import Finding
from certkit.inputs import COUNT, NOT_NEGATIVE, POSITIVE, Input, Range

PRIOR_WEIGHT = 1.0
"""By default the threat as stated counts for as much as one damage."""

_SIZE = Range("a size above 0, in mm", low=0, excluded=(0,))


@dataclass(frozen=True)
class ServiceFindings(Input):
    """All the damage from one `threat` that scheduled inspection has found in one `zone`, fleet-wide.

    `sizes` (mm) has one entry a damage, and may be empty. The fleet has flown `fleet_hours` FH since new,
    shared equally among so many `aircraft`; or give `ages`, the FH of each. With neither, the age that gives
    the highest risk is assumed. `flown_intervals` gives, by name, the interval (FH) of any inspection that
    the fleet has had at another interval than the case's. `prior_weight` is the number of damages that the
    threat as stated is worth.

    A workbook's cells are known by the keys ``size0``, ``size1`` and so on, and ``age0``, ``age1``.
    """

    zone: str
    threat: str
    _: KW_ONLY
    sizes: Sequence[float]
    fleet_hours: float | None = None
    aircraft: int | None = None
    ages: Sequence[float] = ()
    flown_intervals: Mapping[str, float] = field(default_factory=dict, hash=False)
    prior_weight: float = PRIOR_WEIGHT

    RANGES: ClassVar[Mapping[str, Range]] = {
        "fleet_hours": POSITIVE,
        "aircraft": COUNT,
        "prior_weight": Range("a number of damages from 0.1 to a million", 0.1, 1e6),
    }

    @property
    def name(self) -> str:
        """What the findings are of."""
        return f"{self.threat} on {self.zone}"

    @property
    def _key(self) -> tuple[str, str]:
        """The names of their zone and threat, to be matched with casefolded ones."""
        return self.zone.strip().casefold(), self.threat.strip().casefold()

    @property
    def hours(self) -> float:
        """The FH of the whole fleet."""
        return float(math.fsum(self.ages) or self.fleet_hours or 0)

    def _faults(self) -> Iterator[Finding]:
        for name in ("zone", "threat"):
            if not isinstance(value := getattr(self, name), str) or not value.strip():
                yield self.finding(name, f"the findings name no {name}; give its name, as text")
        yield from self._list_faults("size", self.sizes, _SIZE)
        yield from [*self._list_faults("age", self.ages, NOT_NEGATIVE)] or self._fleet_faults()
        if not isinstance(self.flown_intervals, Mapping):
            yield self.finding("flown_intervals", "give each interval under the name of its inspection")
            return
        for interval in self.flown_intervals.values():
            if message := POSITIVE.fault(interval):
                yield self.finding("flown_intervals", message)

    def _list_faults(self, key: str, values: object, wanted: Range) -> Iterator[Finding]:
        if not isinstance(values, tuple):
            yield self.finding(f"{key}s", f"{values!r} is not a list; give a list of {key}s")
            return
        for index, value in enumerate(values):
            if message := wanted.fault(value):
                yield self.finding(f"{key}{index}", message)

    def _fleet_faults(self) -> Iterator[Finding]:
        if not self.hours or (self.ages and not any(self.ages)):
            yield self.finding("fleet_hours", "the fleet has not flown; give its flight hours, or its ages")
        elif self.ages and self.aircraft not in (None, len(self.ages)):
            yield self.finding(
                "aircraft", f"there are ages for {len(self.ages)} aircraft; give one age for each aircraft"
            )
        elif self.fleet_hours and not math.isclose(self.hours, self.fleet_hours, rel_tol=1e-3):
            yield self.finding(
                "fleet_hours", f"the ages add up to {self.hours:g} FH; correct them, or clear the fleet hours"
            )
