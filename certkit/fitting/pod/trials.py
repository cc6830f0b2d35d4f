"""Detection trials: checked, and laid out as one reading an element."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from certkit.arrays import Floats
from certkit.faults import Finding, InputError, refuse
from certkit.inputs import FINITE, NOT_NEGATIVE, Range

_LOG_SIZE = Range("a size above 0, or fit against the size and not its logarithm", low=0, excluded=(0,))
_HIT = Range("1 for a hit or 0 for a miss", 0, 1, whole=True)


@dataclass(frozen=True)
class Places:
    """Names the cell of a fault. `cells` has the keys ``size0``, ``hit0`` or ``signal0``, ... and ``""``."""

    cells: Mapping[str, str]

    def finding(self, key: str, message: str, row: int | None = None) -> Finding:
        """An error or a warning about an option, about one `row` of a column, or (key "") about the whole."""
        if row is not None:
            return Finding(self.cells.get(f"{key}{row}", f"Trial {row + 1}, {key}"), message)
        return Finding(self.cells.get(key) or self.cells.get("") or f"Trials, {key}".strip(", "), message)

    def error(self, key: str, message: str) -> InputError:
        """One fault, ready to raise."""
        return InputError([self.finding(key, message)])


@dataclass(frozen=True, eq=False)
class Trials:
    """Readings, each with its `size`, its `row` in the input, and a `weight` that sums to 1 on each target.

    A second reading of a target is not a second target: what made it hard to find is still there. The weights
    take the readings of one target as wholly dependent, which errs toward wide bounds.
    """

    size: Floats
    value: Floats
    weight: Floats
    row: Sequence[int]
    targets: int
    log_size: bool
    places: Places

    @classmethod
    def of(
        cls,
        sizes: ArrayLike,
        readings: ArrayLike,
        kind: str,
        targets: Sequence[object] | None,
        log_size: bool,
        places: Places,
    ) -> Self:
        """Trials whose `readings` are of this `kind`, "hit" or "signal": one a size, or a row of repeats."""
        size, value = np.asarray(sizes, object), np.asarray(readings, object)
        if size.ndim != 1 or value.ndim not in (1, 2) or len(value) != size.size or not value.size:
            raise places.error("", f"sizes and {kind}s do not pair up; give each size one, or a row of them")
        labels = list(range(size.size)) if targets is None else list(targets)
        if len(labels) != size.size:
            raise places.error("targets", "sizes and targets do not pair up; name the target of each size")
        value = value.reshape(size.size, -1)
        refuse(
            [
                *_cell_faults("size", size[:, None], _LOG_SIZE if log_size else NOT_NEGATIVE, places),
                *_cell_faults(kind, value, _HIT if kind == "hit" else FINITE, places),
            ]
        )
        first: dict[object, int] = {}
        target = np.array([first.setdefault(label, row) for row, label in enumerate(labels)])
        refuse(
            places.finding("size", f"target {labels[row]} has another size above; give it one size", int(row))
            for row in np.flatnonzero(size != size[target])
        )
        rows = np.repeat(np.arange(size.size), value.shape[1])
        weight = 1 / np.bincount(target[rows])[target[rows]]
        if np.unique(size).size < 2:
            raise places.error(
                "", "all the targets have one size; a curve needs trials over a range of sizes"
            )
        flat = value.astype(float).ravel()
        return cls(size.astype(float)[rows], flat, weight, rows.tolist(), len(first), log_size, places)

    def axis(self, size: Floats) -> Floats:
        """x: the size, or its logarithm."""
        return np.log(size) if self.log_size else size

    @np.errstate(over="ignore")
    def size_at(self, x: Floats) -> Floats:
        """The size at `x`."""
        return np.exp(x) if self.log_size else x

    @property
    def x(self) -> Floats:
        """Each reading's place on the axis of the fit."""
        return self.axis(self.size)


def standardised(values: Floats) -> tuple[Floats, float, float]:
    """The values with mean 0 and spread 1, so that no unit upsets the iteration; that mean; that spread."""
    mean, spread = float(values.mean()), float(values.std())
    return (values - mean) / spread, mean, spread


def _cell_faults(key: str, table: Floats, wanted: Range, places: Places) -> Iterator[Finding]:
    for (row, _), value in np.ndenumerate(table):
        as_number = int(value) if key == "hit" and isinstance(value, bool | np.bool_) else value
        if message := wanted.fault(as_number):
            yield places.finding(key, message, row)
