"""Risk over the life: it climbs, and drops at each inspection."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from certkit.arrays import Floats
from certkit.methods.schedule import timetable
from certkit.results.series import Series


@dataclass(frozen=True, eq=False)
class Sawtooth:
    """The value just `before` each of `times`, of which the last is the end of the life.

    `slope` is one number, or one for each step.
    """

    times: Floats
    before: Floats
    slope: float | Floats

    @classmethod
    def level(cls, life: float, value: float) -> "Sawtooth":
        """One that does not vary over the `life`."""
        return cls(timetable(life, ()).times, np.array([value]), 0.0)

    @cached_property
    def after(self) -> Floats:
        """The value at the start of each step: at time 0, then just after each inspection."""
        return np.maximum(self.before - self.slope * np.diff(self.times, prepend=0.0), 0.0)

    @property
    def peak(self) -> float:
        """The highest value."""
        return float(self.before.max())

    @property
    def peak_step(self) -> int:
        """The step that ends on the peak; the last of those that rounding alone tells apart."""
        return self.times.size - 1 - int(np.argmax(self.before[::-1] >= self.peak * (1 - 1e-12)))

    @property
    def average(self) -> float:
        """The mean over the life."""
        return float((self.after + self.before) @ np.diff(self.times, prepend=0.0) / (2 * self.times[-1]))

    def just_before(self, times: Floats) -> Floats:
        """The value just before any `times` in the life."""
        step = np.searchsorted(self.times, times)
        return np.maximum(self.before[step] - self.slope_before(times) * (self.times[step] - times), 0.0)

    def slope_before(self, times: Floats) -> float | Floats:
        """The slope just before any `times` in the life."""
        return (
            self.slope[np.searchsorted(self.times, times)]
            if isinstance(self.slope, np.ndarray)
            else self.slope
        )

    def times_over(self, count: float, plus: float = 0.0) -> "Sawtooth":
        """So many of it, `plus` a constant."""
        return Sawtooth(self.times, count * self.before + plus, count * self.slope)

    def without(self, part: "Sawtooth") -> "Sawtooth":
        """A sum, less one of its parts."""
        return Sawtooth(
            self.times, self.before - part.just_before(self.times), self.slope - part.slope_before(self.times)
        )

    def line(self, most_teeth: int = 600) -> Series:
        """The corners, for a figure. Teeth too fine to see are merged, keeping their highs and lows."""
        starts = np.arange(0, self.times.size, -(-self.times.size // most_teeth))
        ends = self.times[np.append(starts[1:], self.times.size) - 1]
        x = np.column_stack([np.append(0.0, ends[:-1]), ends])
        y = np.column_stack(
            [np.minimum.reduceat(self.after, starts), np.maximum.reduceat(self.before, starts)]
        )
        return Series(x.ravel(), y.ravel())


def total(parts: Iterable[Sawtooth]) -> Sawtooth:
    """The sum of sawteeth over one life. Those with the same times are added first, as most zones' are."""
    alike: dict[bytes, Sawtooth] = {}
    for part in parts:
        if same := alike.get(key := part.times.tobytes()):
            part = Sawtooth(part.times, part.before + same.before, part.slope + same.slope)
        alike[key] = part
    groups = list(alike.values())
    times = np.unique(np.concatenate([part.times for part in groups]))
    slope = sum((part.slope_before(times) for part in groups), 0.0)
    if len(groups) <= 8:
        return Sawtooth(times, sum((part.just_before(times) for part in groups), np.zeros(times.size)), slope)
    # Many schedules are summed by their drops, so that the work follows the number of inspections.
    steps = np.searchsorted(times, np.concatenate([part.times[:-1] for part in groups])) + 1
    drops = np.bincount(
        steps, np.concatenate([part.before[:-1] - part.after[1:] for part in groups]), times.size
    )
    start = sum(part.after[0] for part in groups)
    return Sawtooth(times, start + np.cumsum(slope * np.diff(times, prepend=0.0) - drops), slope)
