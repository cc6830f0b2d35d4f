"""The law of a threat's damage, in the normal score of its variable, and quadrature nodes on it."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from certkit.arrays import Floats
from certkit.case.detection import FURTHEST, found_by_any, least_detected_score
from certkit.case.inspection import Inspection
from certkit.case.responses import DENT, SIZE
from certkit.case.threat import Damage, Threat
from certkit.probability.curves import Curve
from certkit.probability.families import normal_density
from certkit.probability.quadrature import Integral, Rule, adapt, is_rough
from certkit.probability.roots import crossings

_EDGES = np.array([-FURTHEST, -20, -12, -8, -4, -2, 0, 1.5, 3, 4.5, 6, 8, 10, 13, 17, 22, 29, FURTHEST])
EVEN_EDGES = np.arange(-4, 10, 0.4)
_SCAN = np.concatenate([np.linspace(-9, 12, 169), np.linspace(13, FURTHEST, 25)])


@dataclass(frozen=True, eq=False)
class DamageLaw:
    """The damage that actually occurs. It depends on the inspections' PODs, but not on their intervals."""

    threat: Threat
    inspections: Sequence[Inspection]

    def at(self, score: Floats) -> Damage:
        """The damage at these normal scores."""
        return self.threat.damage(self.threat.variable.from_normal(score))

    def density(self, score: Floats, damage: Damage) -> Floats:
        """The density of actual damage in the score: for detected sizes, p0 / POD, normalised (eq. 3)."""
        return normal_density(score) * self.per_found(damage) / self.correction.value

    def per_found(self, damage: Damage) -> Floats:
        """How many actual damages each recorded one stands for."""
        if self.threat.detected_size is None:
            return np.ones(damage.size.shape)
        return 1 / np.maximum(found_by_any(self.inspections, damage), 1e-300)

    @cached_property
    def correction(self) -> Integral:
        """The normalising integral of eq. 3; 1 where the sizes are not detected ones."""
        if self.threat.detected_size is None:
            return Integral(np.ones(()), np.zeros(()))

        def unnormalised(score: Floats) -> Floats:
            return normal_density(score) * self.per_found(self.at(score))

        rule = adapt(lambda score: unnormalised(score)[None], self.edges)
        value, error = rule.by_panel(unnormalised(rule.nodes))
        return Integral(np.asarray(value.sum()), np.asarray(error.sum()))

    @property
    def relative_error(self) -> float:
        """The error that the normalisation passes on to every integral."""
        return float(self.correction.error / self.correction.value)

    @property
    def rate(self) -> float:
        """Actual damages per FH."""
        return self.threat.rate or (self.threat.detected_rate or 0.0) * float(self.correction.value)

    @property
    def discarded_rate(self) -> float:
        """The rate per FH of the events that an Upper bound on the variable leaves out."""
        return self.rate * self.threat.variable.mass_cut_off()

    @cached_property
    def edges(self) -> Floats:
        """First panels, with an edge wherever a curve kinks, so that no narrow feature is stepped over."""
        threat = self.threat
        least = (threat.detected_size and least_detected_score(threat, self.inspections)) or -FURTHEST
        by_energy = [curve.knots for curve in (threat.size, threat.dent) if isinstance(curve, Curve)]
        direct = np.unique(np.concatenate([_EDGES, threat.variable.to_normal(np.hstack([0.0, *by_energy]))]))
        scan = np.union1d(_SCAN, direct[np.abs(direct) < FURTHEST])
        sizes = [
            threat.residual_strength.knots,
            *(i.pod.knots for i in self.inspections if i.senses == "size"),
        ]
        found = [direct, self.scores_of_size(np.concatenate(sizes), scan)]
        if threat.dent:
            dents = [i.pod.knots for i in self.inspections if i.senses == "dent"]
            found.append(self._scores_of(partial(DENT, threat.dent), np.hstack([[], *dents]), scan))
        return np.unique(np.clip(np.concatenate(found), least, FURTHEST))

    def scores_of_size(self, sizes: Floats, scan: Floats | None = None) -> Floats:
        """The scores at which the damage passes any of `sizes`."""
        if not isinstance(self.threat.size, Curve):
            return self.threat.variable.to_normal(sizes)
        scan = np.union1d(_SCAN, self.edges) if scan is None else scan
        return self._scores_of(partial(SIZE, self.threat.size), sizes, scan)

    def _scores_of(self, of_energy: Callable[[Floats], Floats], levels: Floats, scan: Floats) -> Floats:
        def of_score(score: Floats) -> Floats:
            return of_energy(np.maximum(self.threat.variable.from_normal(score), 0.0))

        return crossings(of_score, scan, levels, rounds=2 if is_rough() else 5)

    def rule(self, factors: Callable[[Damage], Sequence[Floats]], breaks: Floats | None = None) -> Rule:
        """A rule that integrates the density, and the density times each of `factors(damage)`."""

        def integrands(score: Floats) -> Floats:
            damage = self.at(score)
            return self.density(score, damage) * np.array([np.ones(score.size), *factors(damage)])

        extra = np.clip([] if breaks is None else breaks, self.edges[0], self.edges[-1])
        return adapt(integrands, np.union1d(self.edges, extra))

    def energy_exceeded(self, times: float, impacts: float) -> float | None:
        """The energy (J) that `times` out of so many `impacts` exceed; None if there are too few."""
        if self.threat.energy is None or impacts <= times:
            return None
        energy = float(self.threat.energy.isf(times / impacts))
        return max(energy, 0.0) if math.isfinite(energy) else None
