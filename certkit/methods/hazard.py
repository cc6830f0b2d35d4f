"""The chance that a load breaks a zone that has a given fraction of its strength left."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from certkit.arrays import Floats, Indices
from certkit.case.load import Exceedance
from certkit.case.zone import Zone
from certkit.probability.bounded import Constant
from certkit.probability.families import normal_density
from certkit.probability.interpolation import LogTable, tabulate
from certkit.probability.quadrature import Integral, integrate, is_rough

STRENGTH_EDGES = np.array([-37, -14, -8, -4, 0, 4, 8.5])
"""First panels, in normal scores. Weak structure may carry all the risk; strong structure never does."""
_ROUGH_EDGES = np.array([0, 0.125, 0.25, 0.5, 1])
"""The residual fractions at which a rough table nearly always ends up split."""


@dataclass(frozen=True, eq=False)
class Hazard:
    """E_R[ sum_e p_e outcome(k_e(R rho)) ] as a function of the residual fraction rho."""

    zone: Zone
    load: Exceedance
    outcome: Callable[[Floats], Floats]

    def __call__(self, residual: Floats) -> Integral:
        """Its values. Scatter in strength makes it smooth and costly, so it then comes from a table."""
        return self.exact(residual) if self._no_scatter else self._table(residual)

    @cached_property
    def intact(self) -> Integral:
        """Its value with no damage."""
        value, error = self.exact(np.ones(1))
        return Integral(value[0], error[0])

    def exact(self, residual: Floats) -> Integral:
        """Its values, each integrated afresh over the strength with an edge on every kink of the load."""
        zone, strength = self.zone, self.zone.intact_strength
        fractions = np.array([state.fraction for state in zone.states])
        gain = np.outer([state.knockdown / zone.limit for state in zone.states], residual).ravel()
        offset = np.repeat([state.thermal_stress / zone.limit for state in zone.states], residual.size)

        def integrand(score: Floats, which: Indices) -> Floats:
            return normal_density(score) * self.outcome(
                strength.from_normal(score) * gain[which] - offset[which]
            )

        if self._no_scatter:
            value, error = Integral(self.outcome(strength.moments()[0] * gain - offset), np.zeros(gain.size))
        else:
            kinks = strength.to_normal((self.load.knots + offset[:, None]) / np.maximum(gain, 1e-30)[:, None])
            kinks = np.clip(kinks, STRENGTH_EDGES[0], STRENGTH_EDGES[-1])
            value, error = integrate(
                integrand, np.sort(np.hstack([np.tile(STRENGTH_EDGES, (gain.size, 1)), kinks]))
            )
        shape = fractions.size, residual.size
        return Integral(fractions @ value.reshape(shape), fractions @ error.reshape(shape))

    @property
    def _no_scatter(self) -> bool:
        return isinstance(self.zone.intact_strength, Constant)

    @cached_property
    def _table(self) -> LogTable:
        return tabulate(self.exact, _ROUGH_EDGES if is_rough() else np.linspace(0, 1, 5))
