"""The sets of parameters by which each family of distributions may be given."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from certkit.probability.bounded import Constant, Interval, Triangular, Uniform
from certkit.probability.distribution import Distribution
from certkit.probability.families import Exponential, Gamma, Gumbel, Lognormal, Normal, Weibull
from certkit.workbook.cells.spelling import listed

DIMENSIONAL = ("mean", "sd", "scale", "mode", "lower", "upper")
"""The parameters that are in the variable's unit."""

PARAMETERS = (*DIMENSIONAL, "cov", "shape")

Way = tuple[str, ...]


def label(parameter: str) -> str:
    """The name of the parameter's column."""
    return parameter.upper() if parameter in ("sd", "cov") else parameter.capitalize()


@dataclass(frozen=True)
class Family:
    """`ways` maps each set of parameters to what builds the distribution from them, in that order."""

    ways: Mapping[Way, Callable[..., Distribution]]
    truncatable: bool = True

    @property
    def described(self) -> str:
        """The sets of parameters, in words."""
        return ", or ".join(listed([label(name) for name in way]) for way in self.ways)

    def build(self, way: Way, values: Mapping[str, float], **options: Any) -> Distribution:
        """The distribution with these parameters, truncated by any ends that are among them."""
        ends = {end: values[end] for end in ("lower", "upper") if self.truncatable and end in values}
        return self.ways[way](*(values[name] for name in way), **ends, **options)


def _by_moments(build: Callable[..., Distribution]) -> dict[Way, Callable[..., Distribution]]:
    return {
        ("mean", "sd"): build,
        ("mean", "cov"): lambda mean, cov, **options: build(mean, abs(mean) * cov, **options),
    }


def _gamma(shape: float, scale: float, **options: Any) -> Distribution:
    return Gamma(shape * scale, math.sqrt(shape) * scale, **options)


def _gumbel(mode: float, scale: float, **options: Any) -> Distribution:
    return Gumbel(mode + np.euler_gamma * scale, scale * math.pi / math.sqrt(6), **options)


FAMILIES = {
    "normal": Family(_by_moments(Normal)),
    "lognormal": Family(_by_moments(Lognormal)),
    "weibull": Family({**_by_moments(Weibull.from_moments), ("shape", "scale"): Weibull}),
    "gumbel": Family({**_by_moments(Gumbel), ("mode", "scale"): _gumbel}),
    "exponential": Family({("mean",): Exponential, ("scale",): Exponential}),
    "gamma": Family({**_by_moments(Gamma), ("shape", "scale"): _gamma}),
    "uniform": Family({("lower", "upper"): Uniform}, truncatable=False),
    "triangular": Family({("lower", "mode", "upper"): Triangular}, truncatable=False),
    "constant": Family({("mean",): Constant}, truncatable=False),
    "interval": Family({("lower", "upper"): Interval}, truncatable=False),
}
