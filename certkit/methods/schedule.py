"""When a zone is inspected."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import compress
from typing import NamedTuple, TypeAlias

import numpy as np

from certkit.arrays import Floats, Indices
from certkit.case.inspection import Inspection

Timing: TypeAlias = tuple[tuple[float, float], ...]
"""Each inspection's first time and interval, FH."""

LONGEST_RUN = 64
_RUNS_A_STRETCH = 256
_DIGITS = 6
"""Times that agree to a millionth of a flight hour are one time, whatever the units they were typed in."""


class Run(NamedTuple):
    """`length` alike steps: `gap` FH of flying, then the inspections numbered in `due`."""

    due: tuple[int, ...]
    gap: float
    length: int


class Alike(NamedTuple):
    """The runs of a stretch that have the same inspections `due`: their `rows` in it, and `first` steps."""

    due: tuple[int, ...]
    rows: Indices
    first: Indices
    gaps: Floats
    lengths: Indices


class Stretch(NamedTuple):
    """Successive `runs`, few enough to be held in memory together, and the same sorted into `kinds`."""

    runs: tuple[Run, ...]
    kinds: tuple[Alike, ...]


@dataclass(frozen=True, eq=False)
class Schedule:
    """The `times` (FH) at which a step ends: each inspection, and last the end of the life."""

    times: Floats
    runs: tuple[Run, ...]

    @cached_property
    def stretches(self) -> tuple[Stretch, ...]:
        """The runs, laid out so that alike ones can be worked out as one matrix."""
        gaps, lengths = np.array([run.gap for run in self.runs]), np.array([run.length for run in self.runs])
        first, found = np.cumsum(lengths) - lengths, []
        for start in range(0, len(self.runs), _RUNS_A_STRETCH):
            runs, rows = self.runs[start : start + _RUNS_A_STRETCH], dict[tuple[int, ...], list[int]]()
            for row, run in enumerate(runs, start):
                rows.setdefault(run.due, []).append(row)
            kinds = (
                Alike(due, np.array(own) - start, first[own], gaps[own], lengths[own])
                for due, own in rows.items()
            )
            found.append(Stretch(runs, tuple(kinds)))
        return tuple(found)


def inspection_times(life: float, first: float, interval: float) -> Floats:
    """When an inspection takes place: from `first`, every `interval`, strictly before the end of the life."""
    times = np.round(first + interval * np.arange(math.ceil(max(life - first, 0) / interval) + 1), _DIGITS)
    return times[times < round(life, _DIGITS)]


def timing_of(inspections: Sequence[Inspection], intervals: Sequence[float] | None = None) -> Timing:
    """The timing of these inspections, at their own intervals or at others."""
    intervals = [inspection.interval for inspection in inspections] if intervals is None else intervals
    return tuple((one.threshold or every, every) for one, every in zip(inspections, intervals, strict=True))


def schedule_of(life: float, inspections: Sequence[Inspection]) -> Schedule:
    """The schedule of these inspections."""
    return timetable(life, timing_of(inspections))


@lru_cache(maxsize=4096)
def timetable(life: float, timing: Timing) -> Schedule:
    """The schedule that a timing gives over a `life`."""
    own = [inspection_times(life, first, interval) for first, interval in timing]
    times = np.unique(np.concatenate([*own, [round(life, _DIGITS)]]))
    due = np.zeros((times.size, len(own)), bool)
    for column, moments in enumerate(own):
        due[np.searchsorted(times, moments), column] = True
    gaps = np.diff(times, prepend=0.0)
    changes = (due[1:] != due[:-1]).any(axis=1) | (np.abs(np.diff(gaps)) > 3 * 10.0**-_DIGITS)
    starts = np.flatnonzero(np.append(True, changes))
    lengths, numbers, runs = np.diff(starts, append=times.size), range(len(own)), []
    for flags, gap, length in zip(due[starts].tolist(), gaps[starts].tolist(), lengths.tolist(), strict=True):
        these, (whole, rest) = tuple(compress(numbers, flags)), divmod(length, LONGEST_RUN)
        runs += [Run(these, gap, LONGEST_RUN)] * whole + [Run(these, gap, rest)] * (rest > 0)
    return Schedule(times, tuple(runs))
