"""The strength beside a hole or impact damage, against closed forms."""

import math
from collections.abc import Iterator
from functools import partial
from typing import Any

from certkit.validation.check import QUADRATURE, Check, relative
from certkit.validation.tape import model

_check = partial(relative, "notches")
_PLATE = {"Ex": 52e3, "Ey": 52e3, "Gxy": 20e3, "Nuxy": 0.3, "Unnotched strength": 600}
_POINT = {**_PLATE, "Characteristic distance": 1, "Criterion": "point stress"}


def checks() -> Iterator[Check]:
    """A notch of 6 mm in a plate that is isotropic, unless it is changed."""
    ratio, source = 3 / (3 + 1), "Whitney and Nuismer's closed form, isotropic plate"
    point = 600 * 2 / (2 + ratio**2 + 3 * ratio**4)
    average = 600 * 2 * (1 - ratio) / (2 - ratio**2 - ratio**4)
    for criterion, expected in (("point stress", point), ("average stress", average)):
        found = model("open hole", _POINT, {"Diameter": 6, "Criterion": criterion}).nominal
        yield _check(f"Open hole, by {criterion}", expected, source, found, QUADRATURE, "MPa")
    found = model("after impact", _POINT, {"Damage size": 6, "Stiffness retention": 0}).nominal
    yield _check(
        "After impact, with no stiffness left in the damage", point, source, found, QUADRATURE, "MPa"
    )
    found = model("open hole", _POINT, {"Diameter": 6, "Width": 24}).nominal
    expected, source = point * 3 * 0.75 / (2 + 0.75**3), "That, with the manual's factor for the width"
    yield _check("Open hole in a strip four diameters wide", expected, source, found, QUADRATURE, "MPa")

    yield _check(
        "Stress concentration of a hole, orthotropic plate",
        1 + math.sqrt(2 * (math.sqrt(52 / 13) - 0.3) + 52 / 20),
        "Lekhnitskii's closed form",
        _concentration("open hole", {"Diameter": 6, "Ey": 13e3}),
        QUADRATURE,
    )
    kept, kolosov = 0.4, (3 - 0.3) / (1 + 0.3)
    mean, swing = (kept * (kolosov + 1) / 2 / part for part in (2 * kept + kolosov - 1, kolosov * kept + 1))
    yield _check(
        "Stress concentration of damage that keeps 40% of its stiffness",
        3 - 2 * (mean + swing) + (mean - swing),
        "Closed form for a round inclusion, isotropic plate",
        _concentration("after impact", {"Damage size": 6, "Stiffness retention": kept}),
        QUADRATURE,
    )


def _concentration(kind: str, inputs: dict[str, float]) -> float:
    notch: Any = model(kind, _POINT, inputs).mechanics.details().notch
    return notch.stress_concentration
