"""The upper bound that finite data put on a method's figure.

For each zone and each input in doubt, a few exact analyses find the direction in which the input's scores
raise the zone's amount, and how its logarithm rises along it. The posterior is sampled through those
responses, so that many small doubts add up as they should. One more exact analysis, where the samples reach
the quantile, corrects for what the responses leave out. Several doubts may reach the quantile in several
ways, for which no one point stands, so their zones are corrected by their interplay instead.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache, partial

import numpy as np
from scipy.special import ndtri

from certkit.arrays import Floats
from certkit.methods.sawtooth import Sawtooth, total
from certkit.methods.spending import Ledger
from certkit.methods.zone_model import ZoneModel
from certkit.trust.interplay import Interplay, interplay
from certkit.trust.posteriors import Doubt
from certkit.trust.responses import TINY, Response, Spent, responses, spent_with
from certkit.workers import spread

USUAL_LEVEL = 0.95
_BAND = 0.2
"""The samples within this share of the tail, either side of the quantile, stand for it."""
_MOST_TIMES = 8
_FEW, _ROUGH_DRAWS = 8, 4000


@dataclass(frozen=True, eq=False)
class Posterior:
    """The ratio of a method's amount to its best estimate, over the posterior of the `doubts`."""

    ledger: Ledger
    models: Sequence[ZoneModel]
    doubts: Sequence[Doubt]
    level: float

    def bound(self, level: float, *, intact: bool = True) -> float:
        """The quantile of the amount, which is NaN where the data are too few to give one."""
        row = 0 if intact else 1
        if self._peak(self._shares[:, row]) < TINY * 1e10:
            return self._woken(level, row)
        totals = self._by_time(row).max(axis=0)
        quantile = float(np.quantile(totals, level))
        if np.isnan(quantile):
            return quantile
        low, high = np.quantile(totals, [level - _BAND * (1 - level), level + _BAND * (1 - level)])
        band = (totals >= low) & (totals <= high)
        typical = [self._scores(index)[band].mean(axis=0) for index in range(len(self.doubts))]
        spent = self._at(typical)
        bound = self._together(spent, row) * (quantile / self._modelled(typical, spent, row))
        return float(np.maximum(bound, self._woken(level, row)))

    def narrowed(self, doubt: int, factor: float) -> float:
        """The bound as a share of itself, with one doubt's scores times `factor`."""
        zones, scaled = self.doubts[doubt].use.zones, (doubt, factor)
        count = _ROUGH_DRAWS if len(self.doubts) > _FEW else None  # It only ranks the data.
        whole = self._by_time(0)[:, :count]
        if self.ledger.shared and 2 * len(zones) < len(self.models):
            changes = (
                self._zone(zone, 0, scaled, count) - self._zone(zone, 0, count=count) for zone in zones
            )
            totals = sum(changes, whole)
        else:
            totals = self._totals(0, scaled, count)
        new, old = (np.quantile(one.max(axis=0), self.level) for one in (totals, whole))
        return float(new / old)

    @property
    def best(self) -> float:
        """The best estimate of the amount."""
        return self._peak(self._shares[:, 0])

    @cached_property
    def _spent(self) -> list[Spent]:
        return [Spent.of(self.ledger, model) for model in self.models]

    @cached_property
    def _times(self) -> Floats:
        """When the structure's risk may peak: a doubt that raises some zones draws the peak toward theirs."""
        amounts = [one.amount for one in self._spent]
        whole = total(amounts)
        sums, gains = [whole], dict[int, list[Sawtooth]]()
        if len(amounts) > 1 and whole.times.size > 1:
            for amount, own in zip(amounts, self._responses, strict=True):
                for index, response in own.items():
                    rise = np.clip(np.nan_to_num(response.rises[0, -2:]), 0, 50).mean()
                    gains.setdefault(index, []).append(amount.times_over(np.expm1(rise)))
            widest = sorted(gains.values(), key=lambda parts: -sum(part.peak for part in parts))
            for parts in [*widest[:_MOST_TIMES], [part for own_gains in widest for part in own_gains]]:
                sums += [total(parts), total([whole, *parts])]
        return np.unique([one.times[one.peak_step] for one in sums])

    @cached_property
    def _shares(self) -> Floats:
        """Each zone's amount, with the intact risk and without, at each of those times."""
        return np.array([one.rows(self._times) for one in self._spent])

    @cached_property
    def _responses(self) -> list[dict[int, Response]]:
        own: list[list[int]] = [[] for _ in self.models]
        for index, doubt in enumerate(self.doubts):
            for zone in doubt.use.zones:
                own[zone].append(index)
        work = [
            (model, [self.doubts[index] for index in own[zone]]) for zone, model in enumerate(self.models)
        ]
        found = spread(partial(responses, self.ledger.method, float(ndtri(self.level))), work)
        return [dict(zip(indices, each, strict=True)) for indices, each in zip(own, found, strict=True)]

    @cached_property
    def _interplays(self) -> dict[int, Interplay]:
        shares = self._tail_shares() if len(self.models) > _FEW else np.ones(len(self.models))
        work = {
            zone: (self.models[zone], [self.doubts[i] for i in own], list(own.values()), float(shares[zone]))
            for zone, own in enumerate(self._responses)
            if len(self.doubts) > 1
            and sum(self.doubts[index].scores for index in own) > 1
            and self._spent[zone].rows()[0] > TINY
        }
        # Of many zones with doubts of their own, one that is far out takes the structure to its quantile.
        alone = self.level ** (1 / min(len(self.models), len(self.doubts)))
        learn = partial(interplay, self.ledger.method, (USUAL_LEVEL, self.level, min(alone, 0.999)))
        return dict(zip(work, spread(learn, list(work.values())), strict=True))

    def _tail_shares(self) -> Floats:
        """Each zone's part around the quantile: the larger of those if its rises multiply, and if they add."""
        amounts = np.empty((2, len(self.models), _ROUGH_DRAWS))
        for zone, own in enumerate(self._responses):
            rises = [one.at(self._scores(index)[:_ROUGH_DRAWS], 0) for index, one in own.items()]
            ratios = np.exp(np.clip(np.nan_to_num([np.zeros(_ROUGH_DRAWS), *rises]), -50, 50))
            both = np.minimum(ratios.prod(axis=0), 1e30), 1 + np.maximum(ratios - 1, 0).sum(axis=0)
            amounts[:, zone] = self._shares[zone, 0].max() * np.array(both)
        totals = amounts.sum(axis=1, keepdims=True)
        tail = totals >= np.quantile(totals, np.clip(2 * self.level - 1, 0, 0.95), axis=2, keepdims=True)
        return (amounts / totals).mean(axis=2, where=tail).max(axis=0)

    @cached_property
    def _known(self) -> dict[int, Floats]:
        return {}

    def _by_time(self, row: int) -> Floats:
        """The structure's amount, by time and sample."""
        if row not in self._known:
            self._known[row] = self._totals(row)
        return self._known[row]

    def _totals(self, row: int, scaled: tuple[int, float] = (-1, 1.0), count: int | None = None) -> Floats:
        totals = np.zeros(count or len(self._scores(0)))
        for zone in range(len(self.models)):
            totals = (np.add if self.ledger.shared else np.maximum)(
                totals, self._zone(zone, row, scaled, count)
            )
        return totals

    def _zone(
        self, zone: int, row: int, scaled: tuple[int, float] = (-1, 1.0), count: int | None = None
    ) -> Floats:
        own = self._responses[zone]
        scores = [self._scores(index)[:count] * (scaled[1] if index == scaled[0] else 1.0) for index in own]
        if zone in self._interplays:
            return self._raised(zone, row, self._interplays[zone].at(scores, row))
        rises = (response.at(one, row) for response, one in zip(own.values(), scores, strict=True))
        return self._raised(zone, row, sum(rises, np.zeros(1)))

    def _raised(self, zone: int, row: int, rises: Floats) -> Floats:
        shares = self._shares[zone, row]
        peak = np.exp(np.minimum(np.log(shares.max()) + rises, 50))
        return np.outer(shares / shares.max(), peak)

    def _woken(self, level: float, row: int) -> float:
        """The amount with the zones that spend nothing at their worst; 0 if no doubt can change those.

        Zero has no logarithm to interpolate, so their doubts all go to quantiles whose levels multiply to `level`.
        """
        idle = {
            zone: moving
            for zone, own in enumerate(self._responses)
            if self._shares[zone, row].max() < TINY * 1e10
            and (moving := {index: one.direction for index, one in own.items() if one.direction.any()})
        }
        if not idle:
            return 0.0
        score, spent = ndtri(level ** (1 / len(set().union(*idle.values())))), list(self._spent)
        for zone, moving in idle.items():
            changes = [(self.doubts[index], score * direction) for index, direction in moving.items()]
            spent[zone] = spent_with(self.ledger, self.models[zone], changes)
        return self._together(spent, row)

    def _modelled(self, scores: Sequence[Floats], spent: Sequence[Spent], row: int) -> float:
        """The amount by the responses. A zone that its interplay has corrected counts with what it `spent`."""
        rises = (
            np.log(spent[zone].rows()[[row]] / self._spent[zone].rows()[row])
            if zone in self._interplays
            else sum((one.at(scores[index][None], row) for index, one in own.items()), np.zeros(1))
            for zone, own in enumerate(self._responses)
        )
        return self._peak(np.array([self._raised(zone, row, rise) for zone, rise in enumerate(rises)]))

    def _together(self, spent: Sequence[Spent], row: int) -> float:
        return max(self.ledger.together(one.amount.times_over(1, -row * one.intact) for one in spent), 0.0)

    def _at(self, scores: Sequence[Floats]) -> list[Spent]:
        return [
            spent_with(self.ledger, model, [(self.doubts[i], scores[i]) for i in own]) if own else best
            for model, own, best in zip(self.models, self._responses, self._spent, strict=True)
        ]

    def _peak(self, amounts: Floats) -> float:
        """The most that the zones, one a row, spend together."""
        return float((amounts.sum(axis=0) if self.ledger.shared else amounts).max())

    def _scores(self, doubt: int) -> Floats:
        return _draws(doubt, self.doubts[doubt].scores, 40_000 if len(self.models) <= 30 else 4000)


@lru_cache(maxsize=64)
def _draws(stream: int, dimension: int, count: int) -> Floats:
    """A Latin hypercube of normal scores. It is fixed, so that the bound is a smooth function of the case."""
    rng = np.random.default_rng(stream)
    return np.column_stack(
        [rng.permutation(ndtri((np.arange(count) + 0.5) / count)) for _ in range(dimension)]
    )
