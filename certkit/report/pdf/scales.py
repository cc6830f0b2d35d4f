"""The ends and ticks of an axis."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from certkit.arrays import Floats
from certkit.report.charts import Axis
from certkit.report.numbers import exact, power_of_ten
from certkit.report.text import Rich, Span, Text, joined, spans

_TINY = 1e-300


@dataclass(frozen=True)
class Scale:
    """From `low` to `high`, which are logarithms on a `log` scale. `ticks` are values with their labels."""

    low: float
    high: float
    log: bool
    ticks: Sequence[tuple[float, Text]]
    label: Text

    def __call__(self, values: ArrayLike) -> Floats:
        """The place of each value, from 0 to 1 inside the scale; far outside is brought near."""
        place = np.asarray(values, float)
        if self.log:
            place = np.log10(np.maximum(place, _TINY))
        return np.clip((place - self.low) / (self.high - self.low), -20, 20)


def scale_of(axis: Axis, values: Floats, most_ticks: int) -> Scale:
    """A scale with round ends that holds the values. Any values will do, even none."""
    if axis.categories:
        return Scale(len(axis.categories) - 0.5, -0.5, False, list(enumerate(axis.categories)), axis.label)
    values = values[np.isfinite(values) & (np.abs(values) < 1 / _TINY)]
    values = values[values > _TINY] if axis.log else values
    least, most = (float(values.min()), float(values.max())) if values.size else (1.0, 1.0)
    low, high = least if axis.low is None else axis.low, most if axis.high is None else axis.high
    if not axis.log and high - low > 1 and np.all(values == np.round(values)):  # Counts have no halves.
        most_ticks = min(most_ticks, int(high - low))
    return (_logarithmic if axis.log else _linear)(axis, low, max(low, high), most_ticks)


def _linear(axis: Axis, low: float, high: float, most_ticks: int) -> Scale:
    if high - low <= max(1e-6 * abs(high), _TINY):
        high = low + (abs(low) if abs(low) > _TINY else 1.0)
    rough = (high - low) / most_ticks
    unit = 10.0 ** math.floor(math.log10(rough))
    step = next(unit * factor for factor in (1, 2, 2.5, 5, 10) if unit * factor >= rough * (1 - 1e-9))
    if axis.low is None:
        low = math.floor(low / step + 1e-9) * step
    if axis.high is None:
        high = math.ceil(high / step - 1e-9) * step
    steps = range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)
    # A power of ten that all the ticks share is written once, in the label.
    power = math.floor(math.log10(max(abs(low), abs(high))) + 1e-9)
    power = 0 if -2 < power < 6 else power
    label = _in_units_of(power, axis.label) if power else axis.label
    ticks = [(index * step, exact(index * step / 10.0**power)) for index in steps]
    return Scale(low, high, False, ticks, label)


def _in_units_of(power: int, label: Text) -> Text:
    """The unit [1/FH] becomes [10⁻⁹/FH], which cannot be read in two ways as a factor beside it can."""
    *others, last = spans(label) or (Span(""),)
    name, bracket, unit = last.text.rpartition("[")
    if not bracket:
        return joined([label, " [", power_of_ten(power), "]"])
    unit = unit[1:] if unit.startswith("1/") else f" {unit}"
    return joined([Rich((*others, last._replace(text=name + bracket))), power_of_ten(power), unit])


def _logarithmic(axis: Axis, low: float, high: float, most_ticks: int) -> Scale:
    top = math.ceil(math.log10(high) - 1e-9)
    bottom = min(max(math.floor(math.log10(low) + 1e-9), top - axis.decades), top - 1)
    step = math.ceil((top - bottom) / most_ticks)
    exponents = [exponent for exponent in range(bottom, top + 1) if exponent % step == 0]
    plain = bottom >= -2 and top <= 5 and most_ticks >= top - bottom
    ticks: list[tuple[float, Text]] = [
        (10.0**power, exact(10.0**power) if plain else power_of_ten(power)) for power in exponents
    ]
    if top - bottom <= 3:
        ticks += [(factor * 10.0**power, "") for power in range(bottom, top) for factor in range(2, 10)]
    return Scale(bottom, top, True, ticks, axis.label)
