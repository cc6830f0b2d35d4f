"""What a zone's responses to its doubts, each found alone, leave out when several move at once.

Adding their rises is right for a rate and a strength, which multiply. It is wrong for two threats, which add,
and for a weak strength and a large damage, either of which is enough. So the zone is analysed exactly at samples
of the posterior around the quantile, and a Gaussian process carries the remainder to all the others.
"""

from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np
from scipy.special import ndtri

from certkit.arrays import Floats
from certkit.methods.spending import Ledger
from certkit.methods.zone_model import ZoneModel
from certkit.probability.families import normal_density
from certkit.trust.posteriors import Doubt
from certkit.trust.responses import Response, Spent, spent_with

_SAMPLES, _POOL = 4000, 400
_A_ROUND, _MOST_ROUNDS = 6, 6
_LARGE_SHARE = 0.1
"""A zone with less of the structure's amount gets fewer rounds."""
_SETTLED = 0.04
"""The RMS error of the logarithm, at a round's new samples, below which no more are taken."""
_LEAST_RISE = -8.0
"""An amount may fall to zero, whose logarithm would swamp the fit."""
_MOST_RISE = 700.0
_NOISE = 1e-4
_PART = 1000
"""So many samples at a time stay in the processor's cache."""


class _Places(NamedTuple):
    """Samples, one a row: the sum of their rises, the terms of a trend, and where they lie."""

    rise: Floats
    terms: Floats
    position: Floats

    @classmethod
    def of(cls, responses: Sequence[Response], scores: Sequence[Floats], row: int) -> "_Places":
        each = [one.at(own, row) for one, own in zip(responses, scores, strict=True)]
        rises = np.maximum(each, _LEAST_RISE)
        ratios = np.exp(np.minimum(rises, _MOST_RISE))
        pairs = (_if_added(rises[[*pair]], ratios[[*pair]]) for pair in combinations(range(len(rises)), 2))
        terms = np.array([_if_added(rises, ratios), *pairs, *(rises / 5)])
        # Each doubt counts by how far it moves the amount, mostly through its rise and a little by its scores.
        spans = [np.ptp(np.maximum(one.rises[row], _LEAST_RISE)) for one in responses]
        position = np.hstack([rises.T, *(span / 5 * own for span, own in zip(spans, scores, strict=True))])
        return cls(rises.sum(axis=0), terms.T, position / (np.linalg.norm(spans) or 1))

    def taken(self, rows: Sequence[int] | slice) -> "_Places":
        return _Places(*(part[rows] for part in self))

    def covariance(self, other: "_Places") -> Floats:
        """That of the remainder: the trend's, and Matérn's of order 3/2."""
        a, b = self.position, other.position
        squares = np.square(a).sum(axis=1)[:, None] + np.square(b).sum(axis=1) - 2 * a @ b.T
        apart = np.sqrt(3 * np.abs(squares))
        return self.terms @ other.terms.T + 4 * (1 + apart) * np.exp(-apart)


class Interplay(NamedTuple):
    """A zone's `responses`; and for each row of its amount, the samples that are `known`, and their weights."""

    responses: Sequence[Response]
    known: Sequence[_Places]
    weights: Sequence[Floats]

    def at(self, scores: Sequence[Floats], row: int) -> Floats:
        """The logarithm of the zone's amount over its best estimate, at each doubt's `scores`."""
        places = _Places.of(self.responses, scores, row)
        parts = (places.taken(slice(start, start + _PART)) for start in range(0, places.rise.size, _PART))
        return np.concatenate(
            [one.rise + one.covariance(self.known[row]) @ self.weights[row] for one in parts]
        )


def interplay(
    method: str, levels: Sequence[float], work: tuple[ZoneModel, Sequence[Doubt], Sequence[Response], float]
) -> Interplay:
    """That of a zone's doubts, learnt at the quantiles of these `levels`, as closely as its share needs."""
    model, doubts, responses, share = work
    most = _MOST_ROUNDS if method in ("airbus", model.case.compliance_method) else _MOST_ROUNDS // 2
    rounds = max(round(most * min(share / _LARGE_SHARE, 1) ** 0.5), 1)
    ledger, rng = Ledger(model.case, method), np.random.default_rng(0)
    best = Spent.of(ledger, model).rows()  # First, as for the responses.
    scores = [
        np.vstack([np.zeros(one.scores), rng.standard_normal((_SAMPLES, one.scores))]) for one in doubts
    ]
    places = [_Places.of(responses, scores, row) for row in (0, 1)]

    def exact(sample: int) -> Floats:
        changes = [(doubt, own[sample]) for doubt, own in zip(doubts, scores, strict=True)]
        return np.maximum(np.log(spent_with(ledger, model, changes).rows() / best), _LEAST_RISE)

    chosen, found, rises = [0], [exact(0)], places[0].rise
    for done in range(1, rounds + 1):
        ranks = ndtri((np.argsort(np.argsort(rises)) + 0.5) / rises.size)
        # Each level counts alike, however few samples lie there.
        wanted = normal_density((ranks - ndtri(levels)[:, None]) / 0.4).max(axis=0) / normal_density(ranks)
        new = _most_telling(places[0], wanted, chosen)
        chosen += new
        found += map(exact, new)
        # Parameters that describe no structure count as the worst that do.
        values = np.where(np.isnan(found), np.nan_to_num(found).max(axis=0), found)
        known = [one.taken(chosen) for one in places]
        weights = [
            np.linalg.solve(one.covariance(one) + _NOISE * np.eye(len(chosen)), own - one.rise)
            for one, own in zip(known, values.T, strict=True)
        ]
        fitted, surprise = Interplay(responses, known, weights), values[-_A_ROUND:, 0] - rises[new]
        if done == rounds or np.sqrt(np.mean(surprise**2)) < _SETTLED:
            break
        rises = fitted.at(scores, 0)
    return fitted


def _most_telling(places: _Places, wanted: Floats, chosen: Sequence[int]) -> list[int]:
    """A round of samples, each the one that most lessens the doubt about those that are `wanted`."""
    pool = np.argsort(-wanted)[:_POOL]
    rows, weights = [*pool.tolist(), *chosen], np.append(wanted[pool], np.zeros(len(chosen)))
    left, new = places.taken(rows).covariance(places.taken(rows)), []
    for best in range(_POOL, len(rows) + _A_ROUND):
        if best >= len(rows):
            best = int(np.argmax((weights @ left**2 / (np.diag(left) + _NOISE))[:_POOL]))
            new.append(rows[best])
        left -= np.outer(left[best], left[best] / (left[best, best] + _NOISE))
    return new


def _if_added(rises: Floats, ratios: Floats) -> Floats:
    """What the sum of these rises would be out by, if each doubt raised an equal part of the amount alone."""
    return np.log(ratios.mean(axis=0)) - rises.sum(axis=0)
