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

    yield _long_joint()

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


def _long_joint() -> Check:
    """The paper's adherends are alike, and would not show one taken for the other."""
    inputs = {
        **{"Strap thickness": 2.0, "Strap length": 1300, "Strap modulus": 110e3, "Adherend poisson": 0.3},
        **{"Lap thickness": 1.2, "Lap length": 900, "Lap modulus": 70e3, "Width": 30, "Crack length": 200},
        **{"Adhesive thickness": 0.25, "Adhesive modulus": 3000, "Adhesive poisson": 0.35, "Toughness": 0.5},
    }
    strap, lap, adhesive = 110e3 * 2.0 / (1 - 0.3**2), 70e3 * 1.2 / (1 - 0.3**2), 3000 * 0.25 / (1 - 0.35**2)
    expected = 30 * math.sqrt(2 * 0.5 / (1 / (strap + adhesive / 2) - 1 / (strap + adhesive + lap)))
    name, source = (
        "Nonlinear load of a long joint of unlike adherends",
        "Closed form: only the energy of stretching is released",
    )
    return _check(name, expected, source, _model(inputs, "nonlinear").nominal, 0.003, "N")


def _model(inputs: dict[str, Any], analysis: str) -> ck.Model:
    return ck.Model("Joint", "lap joint", {**inputs, "Analysis": analysis})


def _chance(analysis: str, pounds: float) -> float | None:
    inputs = {name: ck.Normal(mean, cov * mean) if cov else mean for name, (mean, cov) in _JOINT.items()}
    state = ck.LimitState(
        "Fracture", f"Joint - {pounds * _POUND}", {"Joint": _model(inputs, analysis)}, methods=["form"]
    )
    return ck.analyse_limit_state(state).methods["form"].probability
