"""The findings and the fleet's means of making them, on narrow cells of the threat's variable.

A size is taken as read to one part in 10,000, so a finding is the set of cells whose damage has that size.
That needs no inverse of the size curve, which may be flat, or jump, or turn back.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from certkit.arrays import Floats, Indices
from certkit.case.findings import ServiceFindings
from certkit.case.threat import Damage
from certkit.faults import Finding
from certkit.fitting.findings.family import Family
from certkit.fitting.findings.fleet import Fleet
from certkit.methods.damage import DamageLaw
from certkit.probability.roots import crossings

LEAST, GREATEST = 1e-6, 1e7
"""Energies (J) or sizes (mm) beyond these count as these."""

_RESOLUTION = 1e-4
_NEVER = 1e-9
"""A chance of detection that counts as none."""
_COARSEST = 1e-3
"""The most that a cell's relative width, times the relative change of detection across it, may be."""


@dataclass(frozen=True, eq=False)
class Cells:
    """The cells between `edges` of the variable behind `law`."""

    law: DamageLaw
    edges: Floats

    @cached_property
    def damage(self) -> Damage:
        """The damage in the middle of each cell."""
        ends = np.clip(self.edges, 0, GREATEST)
        return self.law.threat.damage((ends[:-1] + ends[1:]) / 2)

    @cached_property
    def _per_recorded(self) -> Floats:
        return _per_recorded(self.law, self.damage)

    def shares(self, family: Family, spread: float, stretches: Floats) -> Floats:
        """Each cell's share of the actual damage, a row a stretch; all 0 where the bounds leave nothing."""
        masses = family.masses(spread, stretches, self.edges) * self._per_recorded
        total = masses.sum(axis=1, keepdims=True)
        return masses / np.where(total > 1e-200, total, np.inf)


@dataclass(frozen=True, eq=False)
class Evidence:
    """The `findings` that `fleet` made of the damage of `law`."""

    law: DamageLaw
    fleet: Fleet
    findings: ServiceFindings

    @cached_property
    def family(self) -> Family:
        """What the threat's variable may be."""
        return Family(self.law.threat.variable)

    @cached_property
    def amounts(self) -> Floats:
        """The rate and the initial count, as stated."""
        return np.array([self.law.rate, self.law.threat.initial_count])

    @cached_property
    def cells(self) -> Cells:
        """Cells that resolve the inspections, with an edge on either side of each size that was found."""
        edges, threat = self.detection_edges, self.law.threat
        keys = np.unique(self.keys)
        sides = np.exp(np.union1d(keys - 0.5, keys + 0.5) * _RESOLUTION)
        if threat.energy:
            sides = crossings(lambda x: threat.damage(x).size, np.clip(edges, 0, GREATEST), sides, rounds=5)
        return Cells(self.law, np.union1d(edges, sides[(sides > edges[0]) & (sides < edges[-1])]))

    @cached_property
    def found(self) -> Floats:
        """The findings at the stated amounts were all damage in one cell: from service, and from manufacture."""
        return self.amounts[:, None] * self.fleet.found(self.cells.damage)

    @cached_property
    def keys(self) -> Indices:
        """Each finding's size, in steps of the resolution."""
        return _key(np.array(self.findings.sizes, float))

    @cached_property
    def cell_keys(self) -> Indices:
        """Each cell's size, likewise."""
        return _key(self.cells.damage.size)

    @cached_property
    def stated_shares(self) -> Floats:
        """Each cell's share of the damage as the case states it."""
        return self.cells.shares(self.family, 0.0, np.zeros(1))[0]

    @cached_property
    def detection_edges(self) -> Floats:
        """Edges over the variable's range, closest where the chance of having been found changes fastest."""
        variable = self.law.threat.variable
        low, high = variable.support()
        low, high = low - 1e-9 * abs(low), high + 1e-9 * abs(high)  # gives a constant a cell
        edges = np.concatenate([np.geomspace(LEAST, GREATEST, 61), variable.from_normal(self.law.edges)])
        edges = np.union1d(edges[(edges >= LEAST) & (edges <= GREATEST)], [0.0, low, high])
        edges = edges[(edges >= low) & (edges <= high)]
        for _ in range(12):
            x = np.clip(edges, LEAST, GREATEST)
            damage = self.law.threat.damage(x)
            actual = _per_recorded(self.law, damage)
            found = self.fleet.found(damage) / self.fleet.exposure[:, None]
            level = np.vstack([found * actual + 1e-5 * found.max() + 1e-300, actual + 1])
            change = (np.abs(np.diff(level)) / np.maximum(level[:, 1:], level[:, :-1])).max(axis=0)
            split = change * np.diff(np.log(x)) > _COARSEST
            if not split.any():
                break
            edges = np.union1d(edges, np.sqrt(x[:-1] * x[1:])[split])
        return edges

    def faults(self) -> Iterator[Finding]:
        """A fault for each finding that the threat and the inspections could not have produced."""
        threat, findings, damage = self.law.threat, self.findings, self.cells.damage
        if findings.sizes and self.fleet.ages.max() <= self.fleet.schedule.times[0] + 1e-6:
            yield findings.finding(
                "fleet_hours",
                "no aircraft is past an inspection of the zone, so none could have made a finding; add the "
                "inspection, or give each aircraft's age (one due at exactly that age is yet to come)",
            )
            return
        seen = self.found.sum(axis=0) > _NEVER * (self.amounts @ self.fleet.exposure)
        occurs = np.isin(self.keys, self.cell_keys)
        findable = np.isin(self.keys, self.cell_keys[seen & (_per_recorded(self.law, damage) > 0)])
        for index in np.flatnonzero(~findable).tolist():
            size = f"{findings.sizes[index]:g} mm"
            yield findings.finding(
                f"size{index}",
                f"no inspection that the fleet has had can find damage of {size} from {threat.name!r}; correct "
                "the size or the POD, or add the inspection that found it"
                if occurs[index]
                else f"{threat.name!r} cannot make damage of {size}; correct the size, or widen the Lower and "
                f"Upper bounds of the variable{' or the Size curve' if threat.energy else ''}",
            )


def _key(size: Floats) -> Indices:
    return np.rint(np.log(np.maximum(size, 1e-300)) / _RESOLUTION).astype(np.int64)


def _per_recorded(law: DamageLaw, damage: Damage) -> Floats:
    """1 / POD for detected sizes (eq. 3), cut off where POD is nil, so that no member of the family diverges."""
    actual = law.per_found(damage)
    return np.where(actual < 1 / _NEVER, actual, 0.0)
