"""The buckling of a plate 1 mm thick."""

import math
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
from scipy import optimize

from certkit.validation.check import EXACT, Check, relative
from certkit.validation.tape import G12, PLY, Q11, Q12, Q22, model

_check = partial(relative, "buckling")
_LENGTH, _WIDTH = 900, 200
_TAPE = Q11 / 12, (Q12 + 2 * G12) / 12, Q22 / 12
"""D11, D12 + 2 D66 and D22."""


def checks() -> Iterator[Check]:
    """Compression along it, both ways, and shear."""
    along, across = np.meshgrid(*(np.arange(1, 30) * math.pi / side for side in (_LENGTH, _WIDTH)))
    for name, share in (("Compression along an orthotropic plate", 0), ("Compression both ways", 0.4)):
        expected = np.min(_bending(_TAPE, along, across) / (along**2 + share * across**2))
        source = "Navier's solution, least over the half-waves"
        yield _check(name, expected, source, _load(Nx=-1, Ny=-share), EXACT, "N/mm")
    even, stiffness = {"E1": 52e3, "E2": 52e3, "G12": 19.9e3, "Nu12": 0.3}, 52e3 / 12 / (1 - 0.3**2)
    # The tolerances are the error of the fit that the program uses, as the group's limit gives it.
    for name, ply, plate, within in (
        ("a nearly isotropic", even, (stiffness, 0.3 * stiffness + 19.9e3 / 6, stiffness), 0.004),
        ("an orthotropic", {}, _TAPE, 0.015),
    ):
        least = optimize.minimize_scalar(_in_shear, args=(plate,), bounds=(1e-3, 0.1), method="bounded").fun
        source = "Ritz's method on an endless strip"
        yield _check(f"Shear of {name} plate", least, source, _load(Nxy=1, **ply), within, "N/mm")


def _load(**inputs: float) -> float:
    plate = {"Lay-up": "[0]8", "Length": _LENGTH, "Width": _WIDTH, "Output": "load"}
    return model("buckling", PLY, plate, inputs).nominal


def _bending(plate: tuple[float, ...], along: Any, across: Any) -> Any:
    """The plate's stiffness against waves of these wavenumbers."""
    return plate[0] * along**4 + 2 * plate[1] * (along * across) ** 2 + plate[2] * across**4


def _in_shear(wavenumber: float, plate: tuple[float, ...]) -> float:
    """The shear flow that holds a wave along the strip, with 20 sine terms across it."""
    n = np.arange(1, 21)
    m, scale = n[:, None], (_bending(plate, wavenumber, n * math.pi / _WIDTH) * _WIDTH / 2) ** -0.5
    work = 4j * wavenumber * ((m + n) % 2) * m * n / np.where(m == n, 1, m**2 - n**2)
    return 1 / np.linalg.eigvalsh(scale[:, None] * work * scale)[-1]
