"""The distribution of a model's strength, and a surrogate of runs."""

import math
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

import certkit as ck
from certkit.validation.check import Check, relative
from certkit.validation.tape import PLY, model

_check = partial(relative, "strength-statistics")
_SAMPLED = 3 * 0.02
"""Three times the standard error at which the sampling of a tail stops."""


def checks() -> Iterator[Check]:
    """The fibres govern a typical ply, and the matrix a weak one."""
    strengths = {"Xt": ck.Weibull(25, 1500), "Yt": ck.Weibull(10, 50), "Xc": 1200, "Yc": 246, "S12": 68}
    ply = model(
        "laminate", PLY, strengths, {"Lay-up": "[0]", "Nx": 1, "Ny": 0.02, "Criterion": "maximum stress"}
    )
    stresses = {one.probability: one.estimate for one in ck.analyse_model(ply).quantiles}
    for chance in (1e-3, 1e-9):
        stress = stresses[chance]
        yield _check(
            f"Chance of failure at {stress:.0f} MPa, with two modes",
            -math.expm1(-((stress / 1500) ** 25) - (0.02 * stress / 50) ** 10),
            "Closed form for the lesser of two Weibulls",
            chance,
            _SAMPLED,
        )
    yield _surrogate()


def _surrogate() -> Check:
    def strength(size: Any, toughness: Any) -> Any:
        return 20 * toughness * (0.4 + 0.6 * np.exp(-size / 15))

    size, toughness = np.random.default_rng(0).uniform([0, 15], [60, 25], (40, 2)).T
    runs = {"Size": size, "Toughness": toughness, "Strength": strength(size, toughness)}
    fitted = model("runs", {"Runs": runs, "Size": 20, "Toughness": 20})
    details: Any = fitted.mechanics.details().surrogate
    return _check(
        "Surrogate of 40 runs, at a new point",
        strength(20, 20),
        "The function behind the runs; three times the surrogate's own stated error",
        fitted.nominal,
        3 * details.error,
        "MPa",
    )
