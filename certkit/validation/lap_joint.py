"""The cracked lap shear joint, against a published analysis and the closed form for a long joint."""

import math
from collections.abc import Iterator
from functools import partial
from typing import Any

import certkit as ck
from certkit.validation.check import Check, relative
from certkit.validation.papers import STROUD

_GROUP = "lap-joint"
_check = partial(relative, _GROUP)
_INCH, _POUND = 25.4, 4.4482216152605
_PSI = _POUND / _INCH**2
_JOINT = {
    "Strap thickness": (0.125 * _INCH, 0.04),
    "Lap thickness": (0.125 * _INCH, 0.04),
    "Strap length": (12 * _INCH, 0),
    "Lap length": (10 * _INCH, 0.016),
    "Adhesive thickness": (0.005 * _INCH, 0.1),
    "Crack length": (4 * _INCH, 0.02),
    "Width": (_INCH, 0),
    "Strap modulus": (10.5e6 * _PSI, 0.01),
    "Lap modulus": (10.5e6 * _PSI, 0.01),
    "Adherend poisson": (0.3125, 0),
    "Adhesive modulus": (336e3 * _PSI, 0.05),
    "Adhesive poisson": (0.4, 0),
    "Toughness": (5.5 * _POUND / _INCH, 0.12),
}
"""The paper's mean and COV of each input."""


def checks() -> Iterator[Check]:
    """The load at the means, then the probability of fracture."""
    means = {name: mean for name, (mean, _) in _JOINT.items()}
    yield _check(
        "Fracture load, linear",
        5015,
        f"{STROUD}, text to Fig. 8",
        _model(means, "linear").nominal / _POUND,
        0.005,
        "lbf",
    )
    yield _check(
        "Fracture load, nonlinear",
        5709,
        "The same passage",
        _model(means, "nonlinear").nominal / _POUND,
        0.025,
        "lbf",
    )

    long = {name: value * (10 if name.endswith("length") else 1) for name, value in means.items()}
    arm = means["Strap modulus"] * means["Strap thickness"] / (1 - means["Adherend poisson"] ** 2)
    arm += means["Adhesive modulus"] * means["Adhesive thickness"] / 2 / (1 - means["Adhesive poisson"] ** 2)
    expected = means["Width"] * math.sqrt(2 * means["Toughness"] / (1 / arm - 1 / (2 * arm)))
    source = "Closed form: only the energy of stretching is released"
    yield _check(
        "Nonlinear load of a joint ten times as long",
        expected / _POUND,
        source,
        _model(long, "nonlinear").nominal / _POUND,
        0.003,
        "lbf",
    )

    source = "The same paper, Table 2, by FORM"
    yield Check(
        _GROUP, "Probability of fracture at 5000 lbf, linear", 0.483, source, _chance("linear", 5000), 0.015
    )
    yield Check(
        _GROUP,
        "Probability of fracture at 6000 lbf, nonlinear",
        0.756,
        source,
        _chance("nonlinear", 6000),
        0.015,
        stated_difference=0.10,
    )


def _model(inputs: dict[str, Any], analysis: str) -> ck.Model:
    return ck.Model("Joint", "lap joint", {**inputs, "Analysis": analysis})


def _chance(analysis: str, pounds: float) -> float | None:
    inputs = {name: ck.Normal(mean, cov * mean) if cov else mean for name, (mean, cov) in _JOINT.items()}
    state = ck.LimitState(
        "Fracture", f"Joint - {pounds * _POUND}", {"Joint": _model(inputs, analysis)}, methods=["form"]
    )
    return ck.analyse_limit_state(state).methods["form"].probability
