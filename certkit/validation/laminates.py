"""The failure of plies, against closed forms and lamination theory in plain matrices."""

import math
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from scipy import optimize

from certkit.arrays import Floats
from certkit.validation.check import EXACT, Check, relative
from certkit.validation.tape import PLY, Q11, Q12, Q22, STIFFNESS, THICKNESS, model

_GROUP = "laminates"
_check = partial(relative, _GROUP)
_XT, _XC, _YT, _YC, _S12 = 1500.0, 1200.0, 40.0, 246.0, 68.0
_TAPE = {**PLY, "Xt": _XT, "Xc": _XC, "Yt": _YT, "Yc": _YC, "S12": _S12}
_ANGLES, _COOLING, _EXPANSION = (0, 30, -60, 90, 15), -40, np.array([2e-8, 2.25e-5, 0])
_LOADS = {"Nx": -10, "Ny": -6, "Nxy": 2, "Mx": 0.3, "My": -0.1, "Mxy": 0.2}


def _maximum_stress(along: float, across: float, shear: float) -> float:
    return max(along / _XT, -along / _XC, across / _YT, -across / _YC, abs(shear) / _S12)


def _tsai_wu(along: float, across: float, shear: float) -> float:
    first, second = along / math.sqrt(_XT * _XC), across / math.sqrt(_YT * _YC)
    linear = (1 / _XT - 1 / _XC) * along + (1 / _YT - 1 / _YC) * across
    return linear + first**2 - first * second + second**2 + (shear / _S12) ** 2


def _hashin(along: float, across: float, shear: float, s23: float = _YC / 2) -> float:
    slip = (shear / _S12) ** 2
    crushing = (across / (2 * s23)) ** 2 + ((_YC / (2 * s23)) ** 2 - 1) * across / _YC
    fibre = (along / _XT) ** 2 + slip if along > 0 else (along / _XC) ** 2
    return max(fibre, slip + ((across / _YT) ** 2 if across > 0 else crushing))


_CRITERIA: dict[str, Callable[[float, float, float], float]] = {
    "maximum stress": _maximum_stress,
    "Tsai-Wu": _tsai_wu,
    "Hashin": _hashin,
    "Chang-Chang": partial(_hashin, s23=_S12),
}


def checks() -> Iterator[Check]:
    """Single plies, laminates, and plies from their constituents."""
    source = "The criterion, solved for the rotated stress"
    for criterion, index in _CRITERIA.items():
        for sense, sign, angle in (("tension", 1, 2), ("tension", 1, 30), ("compression", -1, 75)):
            cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
            expected = _failure(index, sign * np.array([[cos**2, sin**2, cos * sin]]))
            found = model("laminate", _TAPE, {"Lay-up": f"[{angle}]", "Criterion": criterion, "Nx": sign})
            name = f"A ply at {angle}° in {sense}, by {criterion}"
            yield _check(name, expected, source, found.nominal, EXACT, "MPa")
    yield from _cross_ply()
    given = {"Lay-up": f"[{'/'.join(map(str, _ANGLES))}]", "Criterion": "Tsai-Wu", "Output": "factor"}
    cured = {"Temperature change": _COOLING, "Alpha1": _EXPANSION[0], "Alpha2": _EXPANSION[1]}
    yield _check(
        "Load factor of a coupled lay-up, with six loads and cure stress",
        _failure(_tsai_wu, _stresses([*_LOADS.values()], 0), _stresses([0] * 6, _COOLING)),
        "Lamination theory in plain matrices",
        model("laminate", _TAPE, _LOADS, given, cured).nominal,
        EXACT,
    )
    yield _from_constituents()


def _failure(index: Callable[..., float], applied: Floats, residual: Floats | float = 0) -> float:
    """The factor on the `applied` stresses at which the first of their rows fails."""
    return optimize.brentq(lambda k: max(index(*row) for row in residual + k * applied) - 1, 0, 1e4)


def _cross_ply() -> Iterator[Check]:
    stiffness = (Q11 + Q22) / 2
    strain = np.linalg.solve([[stiffness, Q12], [Q12, stiffness]], [1, 0])
    for failure, sign, expected, source in (
        ("first ply", 1, _YT / (strain @ [Q22, Q12]), "Lamination theory in closed form"),
        ("first ply", -1, _XC / (strain @ [Q11, Q12]), "Lamination theory in closed form"),
        ("last ply", 1, _XT / 2, "The fibres of half of the plies carry it all"),
    ):
        given = {"Lay-up": "[0/90]s", "Criterion": "maximum stress", "Failure": failure, "Nx": sign}
        name = f"{failure.capitalize()} failure of [0/90]s in {'tension' if sign > 0 else 'compression'}"
        yield _check(name, expected, source, model("laminate", _TAPE, given).nominal, EXACT, "MPa")


def _stresses(loads: list[float], warming: float) -> Floats:
    """In ply axes, at both faces of each ply of the coupled lay-up."""
    free, faces = warming * _EXPANSION, THICKNESS * (np.arange(len(_ANGLES) + 1) - len(_ANGLES) / 2)
    matrix, forces, points = np.zeros((6, 6)), np.array(loads, float), []
    for angle, bottom, top in zip(np.radians(_ANGLES), faces, faces[1:], strict=False):
        c, s = math.cos(angle), math.sin(angle)
        turn = np.array(
            [[c * c, s * s, c * s], [s * s, c * c, -c * s], [-2 * c * s, 2 * c * s, c * c - s * s]]
        )
        a, b, d = ((top**power - bottom**power) / power for power in (1, 2, 3))
        matrix += np.kron([[a, b], [b, d]], turn.T @ STIFFNESS @ turn)
        forces += np.kron([a, b], turn.T @ STIFFNESS @ free)
        points += [(turn, bottom), (turn, top)]
    strain, curvature = np.split(np.linalg.solve(matrix, forces), 2)
    return np.array([STIFFNESS @ (turn @ (strain + z * curvature) - free) for turn, z in points])


def _from_constituents() -> Check:
    fibre = {"E1": 230e3, "E2": 15e3, "G12": 15e3, "nu12": 0.2, "fraction": 0.6}
    fibre |= {"tensile strength": 3500, "compressive strength": 2500}
    matrix = {"modulus": 3500, "poisson": 0.35, "shear strength": 90}
    matrix |= {"tensile strength": 70, "compressive strength": 240}
    resin, root = 3500 * (1 - 0.02 / 0.4), math.sqrt(0.6)
    strength = 70 * (1 - math.sqrt(4 * 0.02 / (math.pi * 0.4))) * (1 - (root - 0.6) * (1 - resin / 15e3))
    found = model(
        "ipacs",
        {f"Fibre {name}": value for name, value in fibre.items()},
        {f"Matrix {name}": value for name, value in matrix.items()},
        {"Void fraction": 0.02, "Lay-up": "[90]", "Ply thickness": THICKNESS, "Stress concentration": 1.5},
        {"Nx": 1, "Criterion": "maximum stress", "Output": "strain"},
    )
    return _check(
        "Transverse failure strain, from fibre, matrix and voids",
        strength / 1.5 * (1 - root * (1 - resin / 15e3)) / resin,
        "The manual's rules of micromechanics",
        found.nominal,
        EXACT,
    )
