"""How much damage of each kind a fleet's inspections have found by now."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from certkit.arrays import Floats
from certkit.case.case import MOST_INSPECTIONS
from certkit.case.findings import ServiceFindings
from certkit.case.threat import Damage
from certkit.case.zone import Zone
from certkit.faults import Finding, refuse
from certkit.methods.backlog import Backlog
from certkit.methods.schedule import Schedule, timetable, timing_of

_AGES_TRIED = 5


@dataclass(frozen=True, eq=False)
class Fleet:
    """So many `aircraft` at each of the `ages` (FH). An inspection due at exactly that age is yet to come."""

    zone: Zone
    schedule: Schedule
    ages: Floats
    aircraft: Floats

    @property
    def exposure(self) -> Floats:
        """The FH that all copies of the zone have flown, and the number of copies."""
        return self.zone.count * np.array([self.aircraft @ self.ages, self.aircraft.sum()])

    def found(self, damage: Damage) -> Floats:
        """The findings of each damage for a rate of 1 per FH (row 0), and for an initial count of 1 (row 1).

        What has been found is what would be there with no inspection, less the backlog.
        """
        missed = np.ones((len(self.zone.inspections), damage.size.size + 1))
        for row, inspection in zip(missed, self.zone.inspections, strict=True):
            row[1:] = inspection.misses(damage)
        steps = np.searchsorted(self.schedule.times, self.ages - 1e-6)
        one, none = np.ones(missed.shape[1]), np.zeros(missed.shape[1])
        found = np.zeros((2, damage.size.size))
        for row, backlog in zip(found, (Backlog(one, none, missed), Backlog(none, one, missed)), strict=True):
            for step in np.unique(steps):
                left = backlog.at(self.schedule, int(step))
                row += self.aircraft[steps == step].sum() * (left[0] - left[1:])
        return self.zone.count * np.maximum(found, 0.0)

    def staggered(self) -> "Fleet":
        """The same aircraft and hours, with ages spread evenly by up to half either way of the mean."""
        mean = float(np.average(self.ages, weights=self.aircraft))
        ages = mean + min(mean / 2, self.schedule.times[-1] - mean) * np.linspace(-1, 1, 24)
        return replace(self, ages=ages, aircraft=np.full(ages.size, self.aircraft.sum() / ages.size))


def fleets(life: float, zone: Zone, findings: ServiceFindings) -> list[Fleet]:
    """The fleet behind the findings; or, where its age is not given, several that it may be.

    A young fleet has found less of its damage, which points to a higher rate. An old one has found more of its
    small damage, which points to larger sizes. Either may be the worse, so the ages tried run from just after
    every inspection has been held once to the whole life, each with an inspection about to fall due.
    """
    refuse(_faults(life, zone, findings))
    flown = {name.casefold(): interval for name, interval in findings.flown_intervals.items()}
    inspections = [replace(i, interval=flown.get(i.name.casefold(), i.interval)) for i in zone.inspections]
    schedule, hours = timetable(life, timing_of(inspections)), findings.hours
    if findings.ages:
        return [Fleet(zone, schedule, np.array(findings.ages, float), np.ones(len(findings.ages)))]
    if findings.aircraft:
        ages = np.array([hours / findings.aircraft])
    else:
        oldest = min(hours, life)
        rounds = [inspection for inspection in inspections if inspection.first < oldest]
        last = max(rounds, key=lambda inspection: inspection.first, default=None)
        due = np.append(np.arange(last.first, oldest, last.interval)[1:] if last else [], oldest)
        picks = np.searchsorted(due, np.geomspace(due[0], oldest, _AGES_TRIED) * (1 - 1e-12))
        ages = due[np.unique(picks)]
    return [Fleet(zone, schedule, np.array([age]), np.array([hours / age])) for age in ages]


def _faults(life: float, zone: Zone, findings: ServiceFindings) -> Iterator[Finding]:
    ages = {f"age{index}": age for index, age in enumerate(findings.ages)}
    if not ages and findings.aircraft:
        ages = {"aircraft": findings.hours / findings.aircraft}
    for key, age in ages.items():
        if age > life:
            yield findings.finding(
                key,
                f"an aircraft would have flown {age:g} FH, more than the life; check the hours and aircraft",
            )
    known = [inspection.name.casefold() for inspection in zone.inspections]
    for name, interval in findings.flown_intervals.items():
        if str(name).casefold() not in known:
            message = f"zone {zone.name!r} has no inspection {name!r}; correct the name"
            yield findings.finding("flown_intervals", message)
        elif life / interval > MOST_INSPECTIONS:
            message = f"an interval of {interval:g} FH is too short to be one; check its unit"
            yield findings.finding("flown_intervals", message)
