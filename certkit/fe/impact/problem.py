"""What is struck, and by what. Stresses are in MPa, toughnesses in N/mm and densities in t/mm^3."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from certkit.arrays import Floats

NO_NUMBA = "the impact beam needs numba; install it with pip install numba"
SUPPORTS = ("simply supported", "clamped", "free")
CRITERIA = ("maximum stress", "Chang-Chang", "Hashin")


@dataclass(frozen=True, eq=False)
class Ply:
    """A ply with E3 = E2, G13 = G12 and nu13 = nu12. Components run 11, 22, 33, 12, 13, 23.

    Each failure mode is a row of 6 weights on the squared stresses. `fibre_tension` has a row for each of the
    `CRITERIA`, and `criterion` says which one breaks fibres. With no toughness, fibres or matrix stay whole.
    """

    density: float
    e1: float
    e2: float
    g12: float
    g23: float
    nu12: float
    nu23: float
    fibre_tension: Floats
    fibre_compression: Floats
    matrix_tension: Floats
    matrix_compression: Floats
    criterion: int = 2
    shear_saturation: float = math.inf
    fibre_toughness: float | None = None
    matrix_toughness: float | None = None

    @property
    def elasticity(self) -> Floats:
        """The intact stiffness in the ply's axes, 6 x 6."""
        compliance = np.diag(1 / np.array([self.e1, self.e2, self.e2, self.g12, self.g12, self.g23]))
        compliance[0, 1:3] = compliance[1:3, 0] = -self.nu12 / self.e1
        compliance[1, 2] = compliance[2, 1] = -self.nu23 / self.e2
        return np.linalg.inv(compliance)


class Bond(NamedTuple):
    """The interface between two plies."""

    normal_strength: float
    shear_strength: float
    opening_toughness: float
    sliding_toughness: float


class JohnsonCook(NamedTuple):
    """A metal that flows at (a + b p^n) (1 + c ln(rate s)) (1 - T^m), at a plastic strain p.

    T is 0.9 of the plastic work over `melting_heat`, the heat in MPa (mJ/mm^3) that brings it to melting point.
    """

    density: float
    modulus: float
    poisson: float
    a: float
    b: float
    n: float
    c: float
    m: float
    melting_heat: float


class Projectile(NamedTuple):
    """A cylinder with a spherical nose, or a flat one if `nose_radius` is infinite. Rigid without a `metal`."""

    mass: float
    speed: float
    diameter: float
    nose_radius: float = math.inf
    metal: JohnsonCook | None = None


@dataclass(frozen=True, eq=False)
class Impact:
    """A normal impact on the middle of the top face. With no `bond` the plies never part.

    Elements are about `element_size` long near the projectile, and each is `growth` times the last beyond it.
    """

    length: float
    width: float
    ply_thickness: float
    angles: tuple[float, ...]
    supports: str
    ply: Ply
    bond: Bond | None
    projectile: Projectile
    friction: float
    duration: float
    element_size: float
    growth: float
