"""How a zone's amount responds to each input that is in doubt, from a few exact analyses."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import log_ndtr

from certkit.arrays import Floats, Indices
from certkit.faults import InputError
from certkit.methods.airbus import intact_risk
from certkit.methods.sawtooth import Sawtooth
from certkit.methods.spending import Ledger
from certkit.methods.zone_model import ZoneModel
from certkit.probability.distribution import Distribution
from certkit.probability.quadrature import roughly
from certkit.trust.posteriors import Doubt
from certkit.trust.variation import as_built, substituted

TINY = 1e-290
"""Stands for an amount of zero, which has no logarithm."""
_FURTHER = 1.2
_FEW_TESTS = 5
"""Up to this sample size the doubt about the scatter so magnifies that about the mean that no direction serves."""
_LOCATIONS = np.array([-3.6, -1.5, 0.0, 1.5, 3.6])
_WIDTHS = np.array([-2.5, 0.0, 0.8, 1.3, 1.7, 2.1, 2.5, 3.0, 3.6])
_SLIGHT_RISE = 0.3
_COMPASS = np.column_stack([part(np.arange(16) * np.pi / 8) for part in (np.cos, np.sin)])


class Spent(NamedTuple):
    """A zone's amount over the life, and the part of it that is `intact` risk."""

    amount: Sawtooth
    intact: float

    @classmethod
    def of(cls, ledger: Ledger, model: ZoneModel) -> "Spent":
        """What the zone spends at its own intervals."""
        intact = model.zone.count * float(intact_risk(model).value) if ledger.method == "airbus" else 0.0
        return cls(ledger.spent(model), intact)

    def rows(self, times: Floats | None = None) -> Floats:
        """The amount with the intact risk and without: just before `times`, or else at its peak."""
        amount = self.amount.peak if times is None else self.amount.just_before(times)
        return np.maximum(np.array([amount, amount - self.intact]), TINY)


class Response(NamedTuple):
    """The logarithm of a zone's amount over its best estimate, at `distances` along a `direction` of scores.

    The second row of `rises` leaves out the intact risk. With two scores, `sideways` is the slope and the
    curvature across the direction, at the third distance, where the quantile lies. A `table` over both scores,
    where there is one, stands in for all of that.
    """

    direction: Floats
    distances: Floats
    rises: Floats
    sideways: Floats | None = None
    table: Floats | None = None

    def at(self, scores: Floats, row: int) -> Floats:
        """The rise at each row of `scores`. Past the last distance it goes on at the last slope."""
        if self.table is not None:
            return _from_table(self.table[..., row], *scores.T)
        along, rises = scores @ self.direction, self.rises[row]
        slope = max((rises[-1] - rises[-2]) / (self.distances[-1] - self.distances[-2]), 0.0)
        # A straight line between the distances would overstate a convex rise, so it is a cubic, kept in range.
        curve = np.polynomial.Polynomial.fit(self.distances, rises, self.distances.size - 1)
        fine = np.linspace(self.distances[0], self.distances[-1], 65)
        cell = np.minimum(np.searchsorted(self.distances, fine, side="right"), self.distances.size - 1)
        ends = np.sort([rises[cell - 1], rises[cell]], axis=0)
        rise = np.interp(along, fine, np.clip(curve(fine), *ends))
        rise += slope * np.maximum(along - self.distances[-1], 0.0)
        if self.sideways is None:
            return rise
        across, (tilt, curvature) = scores @ _across(self.direction), self.sideways[:, row]
        return rise + tilt * across * np.clip(along / self.distances[2], -1, 1.5) + curvature * across**2


def spent_with(ledger: Ledger, model: ZoneModel, changes: Sequence[tuple[Doubt, Floats]]) -> Spent:
    """A zone's amount with some inputs at these scores; NaN if they then describe no structure."""
    zone = as_built(model.zone)
    try:
        # A threat goes first: it holds variables and curves, and is no longer itself once they have changed.
        for doubt, scores in sorted(changes, key=lambda change: change[0].data != "fleet hours"):
            zone = substituted(zone, doubt.use.item, doubt.at(scores))
        with roughly():
            return Spent.of(ledger, model.varied(zone))
    except InputError:
        return Spent(Sawtooth.level(model.case.life, np.nan), 0.0)


def responses(method: str, score: float, work: tuple[ZoneModel, Sequence[Doubt]]) -> list[Response]:
    """A zone's response to each of its doubts, out to the quantile's normal `score` and a little further."""
    model, doubts = work
    ledger, found, reach = Ledger(model.case, method), [], max(score, 1.0)
    # Worked out again, so that the varied zones share the same exact parts with it in any process.
    best = Spent.of(ledger, model).rows()
    for doubt in doubts:

        def rise(scores: Floats, doubt: Doubt = doubt) -> Floats:
            return np.log(spent_with(ledger, model, [(doubt, scores)]).rows() / best)

        axes = np.eye(doubt.scores)
        slopes = np.array([rise(axis)[0] for axis in axes])
        # It may be flat on one side only, or until a bounded load or size reaches its threshold.
        for far in (-reach, reach + _FURTHER):
            if not np.any(slopes):
                slopes = np.array([rise(far * axis)[0] / far for axis in axes])
        if not np.any(slopes):
            found.append(Response(slopes, np.array([0.0, 1.0]), np.zeros((2, 2))))
            continue
        if doubt.scores == 2 and best[0] == TINY:  # A jump from zero has no slope to go by.
            around = np.nan_to_num([rise(reach * one)[0] for one in _COMPASS])
            slopes = _COMPASS[np.argmax(around)] if around.any() else slopes
        direction = slopes / np.linalg.norm(slopes)
        distances = np.array([-reach, 0.0, reach, reach + _FURTHER])
        rises = np.array([rise(distance * direction) if distance else np.zeros(2) for distance in distances])
        # Far out, or on the safe side, the input may cease to make sense; the bound does not rest on those.
        usable = ~np.isnan(rises[:, 0]) | np.isin(distances, (0.0, reach))
        sideways = table = None
        if doubt.scores == 2 and method in ("airbus", model.case.compliance_method):
            if isinstance(doubt.use.item, Distribution) and doubt.amount <= _FEW_TESTS:
                table = np.array([[rise(np.array([x, y])) for y in _WIDTHS] for x in _LOCATIONS])
                # Parameters that describe no structure count as the worst that do.
                table = np.where(np.isnan(table), np.nan_to_num(table).max(axis=(0, 1)), table)
            elif usable.all():
                left, right = (rise(reach * direction + side * _across(direction)) for side in (-1, 1))
                sideways = np.nan_to_num(np.clip([(right - left) / 2, (right + left) / 2 - rises[2]], -1, 1))
        found.append(Response(direction, distances[usable], rises[usable].T, sideways, table))
    return found


def _from_table(table: Floats, location: Floats, width: Floats) -> Floats:
    """A rise is near to linear in the location, and to a power of the chance of a wider scatter."""
    i, right = _cell(location, _LOCATIONS)
    j, up = _cell(-log_ndtr(-width), -log_ndtr(-_WIDTHS))
    low, high = (
        np.arcsinh((table[i, k] + right * (table[i + 1, k] - table[i, k])) / _SLIGHT_RISE) for k in (j, j + 1)
    )
    return _SLIGHT_RISE * np.sinh(low + up * (high - low))


def _cell(x: Floats, knots: Floats) -> tuple[Indices, Floats]:
    place = np.interp(x, knots, np.arange(knots.size))
    cell = np.minimum(place.astype(int), knots.size - 2)
    return cell, place - cell


def _across(direction: Floats) -> Floats:
    return np.array([-direction[1], direction[0]])
