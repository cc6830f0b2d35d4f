"""The pin joint's rules of failure, against the same rules written out, for inputs that all differ."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from certkit.arrays import Floats
from certkit.fe.pin.bearing import DROP, OFFSET, follow
from certkit.fe.pin.material import Ply
from certkit.fe.pin.mesh import Coupon
from certkit.fe.pin.progressive import State
from certkit.strength.kinds.pin_joint import PinJoint
from certkit.validation.check import EXACT, Check, relative

GROUP = "pin-joint"
_MODULI = {"E1": 135000, "E2": 8800, "E3": 9500, "G12": 4470, "G13": 4000, "G23": 3200}
_STRENGTHS = {
    "Xt": 1548,
    "Xc": 1226,
    "Yt": 55,
    "Yc": 218,
    "Zt": 70,
    "Zc": 257,
    "S12": 90,
    "S13": 110,
    "S23": 75,
}
_INPUTS = {
    **{"Ply thickness": 0.125, "Diameter": 4, "Width": 24, "Edge distance": 16, "Length": 90},
    **{**_MODULI, "Nu12": 0.3, "Nu13": 0.28, "Nu23": 0.4},
    **_STRENGTHS,
    **{"Fibre tension factor": 0.09, "Fibre compression factor": 0.16, "Fibre factor": 0.12},
    **{"Matrix tension factor": 0.22, "Matrix compression factor": 0.45, "Matrix factor": 0.38},
    **{"Transverse shear factor": 0.18, "Shear factor": 0.27},
}
_LEFT = {
    "Camanho-Matthews": (0.16, 0.22, 1, 0.22, 1, 0.22),
    "Olmedo-Santiuste": (0.12, 0.38, 0.38, 0.27, 0.27, 0.18),
}
"""What is left of each modulus once the fibres are crushed and the matrix has cracked in tension."""


def checks() -> Iterator[Check]:
    """The criteria, the loss of stiffness, and the reading of the curve."""
    stresses = np.random.default_rng(0).normal(size=(6, 5000)) * np.array([[1200, 120, 140, 45, 55, 40]]).T
    for (criterion, indices), (rule, left) in zip(_indices(stresses).items(), _LEFT.items(), strict=True):
        ply = _ply(criterion, rule)
        wrong = (ply.failing(stresses) != (np.array(indices) >= 1)).any(axis=0).sum()
        name = f"{criterion} criterion: of {stresses.shape[1]} stresses, those that fail in other modes"
        yield Check(GROUP, name, 0, "The criterion's equations", wrong, 0)

        compliance = np.diag(1 / (np.array(left) * [*_MODULI.values()]))
        for i, j, poisson in ((0, 1, 0.3), (0, 2, 0.28), (1, 2, 0.4)):
            compliance[i, j] = compliance[j, i] = -poisson / _MODULI[f"E{i + 1}"]
        found = ply.elasticity(np.isin(np.arange(len(indices)), (1, 2))[:, None])[0]
        error = np.abs(found @ compliance - np.eye(6)).max()
        yield Check(
            GROUP, f"{rule} degradation: error in the stiffness", 0, "The rule's factors", error, EXACT
        )
    yield from _curve()


def _ply(criterion: str, rule: str) -> Ply:
    fixed: Mapping[str, Any] = {
        "Lay-up": (0,),
        "Elements around": 16,
        "Criterion": criterion,
        "Degradation": rule,
    }
    return PinJoint(fixed, {}).joint(_INPUTS).ply


def _indices(stresses: Floats) -> dict[str, list[Floats]]:
    """Each mode's index, which is 0 on the side where the mode does not apply."""
    s1, s2, s3, t12, t13, t23 = stresses
    xt, xc, yt, yc, zt, zc, s12, s13, s23 = _STRENGTHS.values()
    a, b, c, s = (t12 / s12) ** 2, (t13 / s13) ** 2, (t23 / s23) ** 2, s2 + s3
    fibres = [(s1 > 0) * ((s1 / xt) ** 2 + a + b), (s1 < 0) * (s1 / xc) ** 2]
    shear = a + b + c - s2 * s3 / s23**2
    return {
        "Hashin": [
            *fibres,
            (s > 0) * ((s / yt) ** 2 + shear),
            (s < 0) * (((yc / (2 * s23)) ** 2 - 1) * s / yc + (s / (2 * s23)) ** 2 + shear),
        ],
        "Olmedo-Santiuste": [
            *fibres,
            (s2 > 0) * ((s2 / yt) ** 2 + a + c),
            (s2 < 0) * ((s2 / yc) ** 2 + a + c),
            (s3 > 0) * ((s3 / zt) ** 2 + b + c),
            (s3 < 0) * ((s3 / zc) ** 2 + b + c),
            (s1 < 0) * ((s1 / xc) ** 2 + a + b),
        ],
    }


def _curve() -> Iterator[Check]:
    """P = 5000 u up to 600 N, then P = 380 + 1200 u. The offset line is P = 5000 (u - 0.02 D)."""
    coupon, travels = Coupon(90, 24, 4, 16, 0.25, (0, 45, 90)), 0.02 * np.arange(1, 20)
    loads = np.where(travels < 0.13, 5000 * travels, 380 + 1200 * travels)
    states = (State(*point, np.zeros(0, bool), False) for point in zip(travels, loads, strict=True))
    found = follow(states, 5000, coupon, (DROP, OFFSET)).strengths
    for name, load in ((DROP, 600), (OFFSET, 380 + 1200 * (380 + 400) / (5000 - 1200))):
        source = "A curve of two straight lines, over D t"
        yield relative(
            GROUP, f"Reading of the {name}", load / (4 * 0.75), source, found.get(name), EXACT, "MPa"
        )
