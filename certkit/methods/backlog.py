"""The expected number of damages that are present and not yet found, through the life.

It grows with the arrivals and is thinned by each inspection. Over a run of alike steps that recurrence is
a geometric series (eq. 20), so a daily walk-around costs little more than a yearly check.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from certkit.arrays import Floats
from certkit.methods.sawtooth import Sawtooth
from certkit.methods.schedule import Alike, Schedule


@dataclass(frozen=True, eq=False)
class Backlog:
    """Kinds of damage, one a column: their `arrivals` per FH, `initial` number, and each inspection's miss."""

    arrivals: Floats
    initial: Floats
    missed: Floats
    _series: dict[tuple[int, ...], tuple[Floats, Floats]] = field(default_factory=dict, init=False)

    def weighted(self, weights: Floats) -> "Backlog":
        """The backlog times `weights`, for its `total`. Neighbours that are missed alike become one kind."""
        new = np.ones(weights.size, bool)
        new[1:] = (self.missed[:, 1:] != self.missed[:, :-1]).any(axis=0)
        arrivals, initial = (
            np.add.reduceat(part * weights, np.flatnonzero(new)) for part in (self.arrivals, self.initial)
        )
        return Backlog(arrivals, initial, self.missed[:, new])

    def total(self, schedule: Schedule) -> Sawtooth:
        """The sum of all kinds, over the life."""
        before = np.empty(schedule.times.size)
        for runs, starts, powers, sums in self._through(schedule):
            values = starts @ powers.T + runs.gaps[:, None] * (sums @ self.arrivals)
            row, step = np.nonzero(np.arange(len(powers)) < runs.lengths[:, None])
            before[runs.first[row] + step] = values[row, step]
        return Sawtooth(schedule.times, before, float(self.arrivals.sum()))

    def at(self, schedule: Schedule, step: int) -> Floats:
        """The backlog of each kind at the end of `step`, before its inspections."""
        for runs, starts, powers, sums in self._through(schedule):
            for row in np.flatnonzero((runs.first <= step) & (step < runs.first + runs.lengths)):
                done = step - runs.first[row]
                return powers[done] * starts[row] + sums[done] * self.arrivals * runs.gaps[row]
        raise IndexError("the schedule has no such step")

    def exposure(self, schedule: Schedule) -> Floats:
        """The backlog of each kind, integrated over the life: the FH flown with it undetected."""
        flown = np.zeros(self.arrivals.size)
        for runs, starts, _, sums in self._through(schedule):
            # Each step weighs as the squared gaps of the runs that reach it.
            squares = runs.gaps**2 @ (np.arange(len(sums)) < runs.lengths[:, None])
            flown += runs.gaps @ (sums[runs.lengths - 1] * starts)
            flown += (squares @ sums - squares.sum() / 2) * self.arrivals
        return flown

    def _through(self, schedule: Schedule) -> Iterator[tuple[Alike, Floats, Floats, Floats]]:
        """Alike runs, the backlog at the start of each, and the powers of their miss with their running sums."""
        start = self.initial
        for runs, kinds in schedule.stretches:
            series = {kind.due: self._powers(kind.due, int(kind.lengths.max())) for kind in kinds}
            starts, effects = np.empty((len(runs), start.size)), {}
            for row, run in enumerate(runs):
                if run not in effects:
                    powers, sums = series[run.due]
                    arrived = sums[run.length - 1] * self.arrivals * run.gap
                    effects[run] = powers[run.length], powers[1] * arrived
                kept, added = effects[run]
                starts[row], start = start, kept * start + added
            for kind in kinds:
                powers, sums = series[kind.due]
                yield kind, starts[kind.rows], powers[:-1], sums[:-1]

    def _powers(self, due: tuple[int, ...], highest: int) -> tuple[Floats, Floats]:
        known = self._series.get(due)
        if known is None or len(known[0]) <= highest:
            missed = self.missed[list(due)].prod(axis=0)
            powers, sums = np.ones((2, highest + 1, missed.size))
            for power in range(1, highest + 1):
                powers[power] = powers[power - 1] * missed
                sums[power] = sums[power - 1] + powers[power]
            powers[powers < 1e-150] = 0.0  # subnormal numbers would slow every product that follows
            known = self._series[due] = powers, sums
        return known[0][: highest + 1], known[1][: highest + 1]
