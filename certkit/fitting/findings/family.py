"""The distributions that a threat's variable may turn out to have, and the prior over them.

Each keeps the stated family and bounds. It differs by two factors, held as logarithms: a `stretch` of the
whole variable, and a `spread` of its scatter about the centre.
"""

import math
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from certkit.arrays import Floats
from certkit.probability.distribution import Distribution, Truncatable
from certkit.probability.families import (
    Exponential,
    Gamma,
    Gumbel,
    Lognormal,
    Normal,
    Weibull,
    normal_density,
)

_WIDEST_LOG_SD = 15.0
"""A lognormal's moments overflow not far beyond."""


@dataclass(frozen=True, eq=False)
class Family:
    """The neighbours of the `stated` distribution. One that is defined by its ends has none."""

    stated: Distribution
    _members: dict[float, Distribution] = field(default_factory=dict, init=False)

    @property
    def stretch_limit(self) -> float:
        """The prior ends at a factor of 1000 either way."""
        return math.log(1000) if isinstance(self.stated, Truncatable) else 0.0

    @property
    def spread_limit(self) -> float:
        """The prior ends at a factor of 10 either way."""
        return math.log(10) if self.stretch_limit and not isinstance(self.stated, Exponential) else 0.0

    def member(self, spread: float) -> Distribution:
        """The distribution at this spread, not stretched and not truncated."""
        if spread not in self._members:
            self._members[spread] = self._widened(spread)
        return self._members[spread]

    def _widened(self, spread: float) -> Distribution:
        factor = math.exp(spread)
        match self.stated:
            case Weibull(shape, scale):
                return Weibull(shape / factor, scale)
            case Lognormal(mean, sd):
                stated = math.log1p((sd / mean) ** 2)
                variance = min(stated * factor**2, _WIDEST_LOG_SD**2)
                moved = mean * math.exp((variance - stated) / 2)  # so that the median stays
                return Lognormal(moved, moved * math.sqrt(math.expm1(variance)))
            case Normal() | Gumbel() | Gamma() as moments:
                return replace(moments, sd=moments.sd * factor, lower=None, upper=None)
            case Exponential(mean):
                return Exponential(mean)
        return self.stated

    def parameters(self, spread: float) -> dict[str, float]:
        """The parameters as a user types them. A stretch multiplies all but a shape."""
        member = self.member(spread)
        if isinstance(member, Weibull):
            return {"shape": member.shape, "scale": member.scale}
        names = ("mean", "sd")[: bool(self.stretch_limit) + bool(self.spread_limit)]
        return dict(zip(names, member.moments(), strict=False))

    def masses(self, spread: float, stretches: Floats, edges: Floats) -> Floats:
        """The probability between neighbouring `edges` before truncation, one row for each stretch."""
        member, x = self.member(spread), edges * np.exp(-stretches)[:, None]
        # Edges in the upper tail are measured from the top, so that both tails keep their digits. The rest
        # are not, since a gamma's probability above a small value is very slow to work out.
        past = x >= member.isf(1e-3)
        tail = np.empty(x.shape)
        tail[past], tail[~past] = -member.sf(x[past]), member.cdf(x[~past])
        return np.maximum(np.diff(tail) + np.diff(past), 0.0)

    def log_prior(self, spread: float, stretches: Floats, weight: float) -> Floats:
        """Each factor is inverse gamma, with as much Fisher information as `weight` damages would bring.

        That is the conjugate prior of an exponential's mean, and its long tail is toward severe damage.
        """
        of_stretch, of_spread = weight * self._information
        return -of_stretch * (stretches + np.expm1(-stretches)) - of_spread * (spread + math.expm1(-spread))

    @cached_property
    def _information(self) -> Floats:
        """What one damage tells of the stretch and of the spread: the variance of d ln(density)."""
        if not self.stretch_limit:
            return np.zeros(2)
        scores, step, member = np.linspace(-6, 6, 97), 1e-6, self.member(0.0)
        x = member.from_normal(scores)
        scores, x = scores[np.abs(x) > 1e-200], x[np.abs(x) > 1e-200]
        stretched = [member.pdf(x * math.exp(-change)) * math.exp(-change) for change in (step, -step)]
        widened = [self.member(change).pdf(x) for change in (step, -step)]
        slopes = np.array([np.log(up / down) / (2 * step) for up, down in (stretched, widened)])
        return np.average(slopes**2, axis=1, weights=normal_density(scores))
