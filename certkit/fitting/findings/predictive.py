"""The updated threat: the posterior mean of the damage's intensity, as a rate and a tabulated distribution.

The Airbus risk is linear in that intensity, so this threat's risk at any time and under any intervals is the
posterior mean risk. No member of the stated family would do: the mixture of them has the longer tail.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr, ndtri

from certkit.arrays import Floats
from certkit.case.threat import Threat
from certkit.fitting.findings.evidence import GREATEST, LEAST, Cells
from certkit.fitting.findings.posterior import Posterior
from certkit.probability.distribution import Distribution
from certkit.probability.families import normal_density

_SCORES = (-6.0, 9.0)
"""The table is fine between these normal scores."""
_STEP = 0.04


@dataclass(frozen=True)
class Predictive(Distribution):
    """Rising `values` and their normal `scores`, linear in the logarithm. The ends hold what lies beyond."""

    values: Sequence[float] = field(repr=False)
    scores: Sequence[float] = field(repr=False)
    cut_off: float = 0.0

    @cached_property
    def _table(self) -> tuple[Floats, Floats]:
        return np.log(self.values), np.array(self.scores)

    def moments(self) -> tuple[float, float]:
        scores = np.linspace(-9, 9, 1801)
        x, weights = self.from_normal(scores), normal_density(scores)
        mean = np.average(x, weights=weights)
        return float(mean), float(np.sqrt(np.average((x - mean) ** 2, weights=weights)))

    def support(self) -> tuple[float, float]:
        return self.values[0], self.values[-1]

    def pdf(self, x: ArrayLike) -> Floats:
        (logs, scores), value = self._table, np.maximum(np.asarray(x, float), 1e-300)
        slopes = np.concatenate([[0.0], np.diff(scores) / np.diff(logs), [0.0]])
        return normal_density(self.to_normal(x)) * slopes[np.searchsorted(logs, np.log(value))] / value

    def cdf(self, x: ArrayLike) -> Floats:
        return ndtr(self.to_normal(x))

    def sf(self, x: ArrayLike) -> Floats:
        return ndtr(-self.to_normal(x))

    def from_normal(self, u: ArrayLike) -> Floats:
        logs, scores = self._table
        return np.exp(np.interp(np.asarray(u, float), scores, logs))

    def to_normal(self, x: ArrayLike) -> Floats:
        return np.interp(np.log(np.maximum(x, 1e-300)), *self._table, left=-np.inf, right=np.inf)

    def mass_cut_off(self) -> float:
        return self.cut_off

    def _quantile(self, below: Floats, above: Floats) -> Floats:
        return self.from_normal(np.where(below < above, ndtri(below), -ndtri(above)))


def updated_threat(posterior: Posterior) -> Threat:
    """The threat with its posterior mean amounts and its predictive distribution of actual damage."""
    evidence = posterior.evidence
    threat, (rate, initial) = evidence.law.threat, posterior.mean_amounts.tolist()
    note = f"updated by {len(evidence.findings.sizes)} findings in {evidence.findings.hours:g} FH"
    source = f"{threat.source}; {note}" if threat.source else note
    threat = replace(threat, rate=rate or None, detected_rate=None, initial_count=initial, source=source)
    # Its share of the findings, and what the prior is worth, are the count that each amount now rests on.
    counts = [float(len(evidence.findings.sizes))]
    if rate and initial:
        found = np.tensordot(posterior.grid.weights, posterior.factors * posterior.expected, 2)
        counts = (counts[0] * found / (found.sum() or 1)).tolist()
    first, *second = (count + evidence.findings.prior_weight for count in counts)
    threat = replace(threat, observed_count=first, _initial_observed=next(iter(second), None))
    if not evidence.family.stretch_limit:
        return threat
    if threat.energy:
        return replace(threat, energy=_predictive(posterior, note))
    return replace(threat, size=_predictive(posterior, note), detected_size=None)


def _predictive(posterior: Posterior, source: str) -> Predictive:
    law, edges = posterior.evidence.law, posterior.evidence.detection_edges
    for _ in range(5):
        x, scores = np.clip(edges, LEAST, GREATEST), _scores(posterior, Cells(law, edges))
        pieces = np.minimum(np.ceil(np.diff(np.clip(scores, *_SCORES)) / _STEP), 32).astype(int)
        # The scores run to infinity at a bound, so a sliver next to one need not be fine.
        coarse = np.flatnonzero((pieces > 1) & (np.diff(np.log(x)) > 1e-5))
        if not coarse.size:
            break
        added = [np.geomspace(x[cell], x[cell + 1], pieces[cell] + 2)[1:-1] for cell in coarse]
        edges = np.union1d(edges, np.concatenate(added))
    scores = np.clip(scores, -38, 38)
    # Of values that share a score, the last is the unfavourable one; past the top, the first is the end.
    kept = np.append(np.diff(scores) > 1e-10, False) & np.append(np.diff(np.log(x)) > 0, False)
    top = int(np.argmax(scores))
    kept[top:] = False
    kept[top] = True
    stated = law.threat.variable
    return Predictive(
        x[kept].tolist(),
        scores[kept].tolist(),
        _cut_off(posterior),
        name=f"{stated.name or law.threat.name}, updated for {posterior.evidence.fleet.zone.name}",
        unit=stated.unit,
        source=source,
        _cells=stated._cells,
    )


def _scores(posterior: Posterior, cells: Cells) -> Floats:
    """The normal score of each edge. A threat has one distribution for both origins: it takes the severer."""
    masses = np.pad(posterior.intensities(cells)[posterior.evidence.amounts > 0], ((0, 0), (1, 1)))
    masses /= masses.sum(axis=1, keepdims=True)
    below = np.cumsum(masses, axis=1)[:, :-1].min(axis=0)
    above = np.cumsum(masses[:, ::-1], axis=1)[:, -2::-1].max(axis=0)
    return np.maximum.accumulate(np.where(below < above, ndtri(below), -ndtri(above)))


def _cut_off(posterior: Posterior) -> float:
    """The posterior mean of the probability that an Upper bound discards."""
    family, grid = posterior.evidence.family, posterior.grid
    edges = np.array([*family.stated.support(), np.inf])
    if np.isinf(edges[1]):
        return 0.0
    masses = np.array([family.masses(*row, edges) for row in zip(grid.spreads, grid.stretches, strict=True)])
    weights = grid.weights * posterior.factors[..., int(np.argmax(posterior.evidence.amounts > 0))]
    return float(np.average(masses[..., 1] / np.maximum(masses.sum(axis=-1), 1e-300), weights=weights))
