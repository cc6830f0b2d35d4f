"""A density over spread and stretch, on a grid that follows it.

Findings show only the upper part of a distribution, so the posterior is often a thin, curved ridge. Each
spread therefore has its own range of stretches.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from scipy.interpolate import PchipInterpolator
from scipy.optimize import brentq

from certkit.arrays import Floats
from certkit.fitting.findings.family import Family
from certkit.results.fits import Credible

_DEPTH = 42.0
"""The grid reaches to where the density is 6e-19 of its peak: the risk comes from the posterior's tail."""
_ROWS, _COLUMNS, _ALONE, _SCAN = 65, 49, 401, 21


@dataclass(frozen=True, eq=False)
class Grid:
    """For each of the `spreads`, a row of `stretches` and the `density` there, whose peak is 1."""

    spreads: Floats
    stretches: Floats
    density: Floats

    @classmethod
    def over(cls, family: Family, log_density: Callable[[float, Floats], Floats]) -> Self | None:
        """The grid of a density; None where it is zero everywhere."""

        def scan(spread: float) -> tuple[Floats, float]:
            return _span(lambda stretches: log_density(spread, stretches), family.stretch_limit)

        spreads = np.zeros(1)
        if family.spread_limit:
            ends, _ = _span(lambda tried: np.array([scan(one)[1] for one in tried]), family.spread_limit)
            spreads = np.linspace(ends[0], ends[1], _ROWS)
        columns = _COLUMNS if family.spread_limit else _ALONE if family.stretch_limit else 1
        ranges = np.array([scan(spread)[0] for spread in spreads])
        stretches = np.linspace(ranges[:, 0], ranges[:, 1], columns, axis=1)
        log = np.array([log_density(spread, row) for spread, row in zip(spreads, stretches, strict=True)])
        return cls(spreads, stretches, np.exp(log - log.max())) if np.isfinite(log.max()) else None

    @cached_property
    def weights(self) -> Floats:
        """The probability of each node."""
        return self._areas / self._areas.sum()

    @property
    def error(self) -> float:
        """The relative change in the density's integral when every other node is left out."""
        coarse = Grid(self.spreads[::2], self.stretches[::2, ::2], self.density[::2, ::2])
        return abs(float(coarse._areas.sum() / self._areas.sum()) - 1)

    def credible(self, by_row: Floats, stretched: bool) -> Credible:
        """The interval of a parameter that has a value for each spread, which the stretch may multiply."""
        rows = self.weights.sum(axis=1)
        if not stretched:
            below = _cdf(self.spreads, rows / _trapezoid(self.spreads))
            found = credible(lambda spread: float(below(spread)), self.spreads[0], self.spreads[-1])
            ends = np.exp(np.interp([found.median, found.lower, found.upper], self.spreads, np.log(by_row)))
            return Credible(float(ends[0]), float(ends[1:].min()), float(ends[1:].max()))
        if not by_row.any():
            return Credible(0.0, 0.0, 0.0)
        kept = np.flatnonzero(rows > 1e-9)
        places = self.stretches[kept] + np.log(np.abs(by_row[kept, None]))
        parts = [(rows[row], _cdf(x, self.density[row])) for row, x in zip(kept, places, strict=True)]
        found = credible(
            lambda x: sum(share * float(cdf(x)) for share, cdf in parts), places.min(), places.max()
        )
        ends = np.sign(by_row[0]) * np.exp([found.median, found.lower, found.upper])
        return Credible(float(ends[0]), float(ends[1:].min()), float(ends[1:].max()))

    @cached_property
    def _areas(self) -> Floats:
        across = np.array([_trapezoid(row) for row in self.stretches])
        return self.density * across * _trapezoid(self.spreads)[:, None]


def credible(cdf: Callable[[float], float], low: float, high: float) -> Credible:
    """The median and the central 95% of a distribution that lies between `low` and `high`."""
    return Credible(*(brentq(lambda x, p: cdf(x) - p, low, high, (p,), 1e-7) for p in (0.5, 0.025, 0.975)))


def _cdf(x: Floats, density: Floats) -> Callable[[float], Floats]:
    fine = np.linspace(x[0], x[-1], 8 * x.size)
    # A logarithm of a density is nearly a parabola, which few nodes fix; the floor keeps zeros finite.
    height = np.exp(PchipInterpolator(x, np.log(density / density.max() + 1e-30))(fine))
    below = np.append(0.0, np.cumsum(height[1:] + height[:-1]))
    below /= below[-1]
    return lambda place: np.interp(place, fine, below)


def _trapezoid(x: Floats) -> Floats:
    if x.size == 1:
        return np.ones(1)
    weights = np.full(x.size, x[1] - x[0])
    weights[[0, -1]] /= 2
    return weights


def _span(log_density: Callable[[Floats], Floats], limit: float) -> tuple[Floats, float]:
    """The ends of the part of -limit..limit where the density is not negligible, and about its peak."""
    ends = np.array([-limit, limit])
    while True:
        x = np.linspace(ends[0], ends[1], _SCAN)
        log = log_density(x)
        kept = np.flatnonzero(log >= log.max() - _DEPTH)
        first, last = max(kept[0] - 1, 0), min(kept[-1] + 1, _SCAN - 1)
        ends = x[[first, last]]
        if last - first > _SCAN // 2:
            return ends, float(log.max())
