"""The inputs of kind `impact beam`, and the impact that they describe. Mass is in tonnes, N s^2/mm."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from certkit.arrays import Floats
from certkit.fe.impact.problem import CRITERIA, SUPPORTS, Bond, Impact, JohnsonCook, Ply, Projectile
from certkit.inputs import NOT_NEGATIVE, POSITIVE, Range
from certkit.strength import criteria, criteria_3d, ply
from certkit.strength.criteria import ACROSS, ALONG, SHEAR, Mode, Strengths
from certkit.strength.criteria_3d import SHEAR_13, SHEAR_23, THROUGH
from certkit.strength.declaration import Parameter
from certkit.strength.laminated import LAYUP

# These ranges catch a number in m/s, kg/m^3, g or microseconds, which would otherwise run and mislead.
_DENSITY = Range("a density from 1e-10 to 3e-8 tonne/mm^3 (2000 kg/m^3 is 2e-9)", 1e-10, 3e-8)
_SPEED = Range("a speed of 1000 mm/s or more (120 m/s is 120000)", low=1000)
_MASS = Range("a mass above 0 and up to 0.001 tonne (2 g is 2e-6)", 0, 1e-3, excluded=(0,))
_DURATION = Range("a time from 1e-7 to 0.1 s (90 microseconds is 9e-5)", 1e-7, 0.1)
_SIZE = Range("a length from 0.01 mm to 100 m", 0.01, 1e5)


def _optional(name: str, unit: str, note: str, within: Range = POSITIVE) -> Parameter:
    return Parameter(name, unit, note, range=within, optional=True)


def _length(name: str, note: str) -> Parameter:
    """One that shapes the mesh. Were it random, the count of elements, and so the result, would jump."""
    return Parameter(name, "mm", note, form="number", range=_SIZE)


def _choice(name: str, note: str, choices: tuple[str, ...], default: str) -> Parameter:
    return Parameter(name, "", note, form="choice", choices=choices, default=default)


BOND = tuple(
    Parameter(name, unit, note, optional=True, scale="matrix")
    for name, unit, note in (
        ("Interface normal strength", "MPa", "Tension at which plies start to part"),
        ("Interface shear strength", "MPa", "Shear at which plies start to slide"),
        ("GIc", "N/mm", "Toughness of an interface in opening"),
        ("GIIc", "N/mm", "Toughness of an interface in sliding"),
    )
)
MATRIX = Parameter("Matrix toughness", "N/mm", "Of a crack along the fibres", optional=True, scale="matrix")
FIBRE = Parameter("Fibre toughness", "N/mm", "Of a crack across the fibres", optional=True, scale="fibre")
DAMAGE = {"progressive": (*BOND, MATRIX, FIBRE), "matrix and interfaces": (*BOND, MATRIX), "none": ()}
"""The inputs that each choice of Damage needs."""

METAL = (
    _optional("Projectile density", "tonne/mm^3", "Johnson-Cook: with the mass it sets the length", _DENSITY),
    _optional("Projectile modulus", "MPa", "Johnson-Cook: Young's modulus"),
    _optional("Projectile poisson", "", "Johnson-Cook: Poisson ratio", Range("0 to 0.45", 0, 0.45)),
    _optional("Yield stress", "MPa", "Johnson-Cook A"),
    _optional("Hardening modulus", "MPa", "Johnson-Cook B", NOT_NEGATIVE),
    _optional("Hardening exponent", "", "Johnson-Cook n", Range("an exponent from 0.01 to 1", 0.01, 1)),
    _optional("Rate sensitivity", "", "Johnson-Cook C, from a rate of 1/s", Range("0 to 0.5", 0, 0.5)),
    _optional("Softening exponent", "", "Johnson-Cook m"),
    _optional("Melting heat", "MPa", "Johnson-Cook: density × specific heat × the rise to melting point"),
)

PARAMETERS = (
    LAYUP,
    ply.THICKNESS,
    _length("Length", "Between the supports, along the 0° fibres"),
    _length("Width", "Of the beam, which is struck in the middle of its top face"),
    _choice("Supports", "At both ends", SUPPORTS, "simply supported"),
    Parameter("Density", "tonne/mm^3", "Of the laminate", range=_DENSITY, scale="ply"),
    *(replace(item, optional=False) for item in ply.ELASTIC),
    ply.SOLID["G23"],
    ply.SOLID["Nu23"],
    *ply.SOLID_STRENGTHS,
    Parameter(
        "Shear saturation",
        "MPa",
        "What shear along the fibres tends to; else linear",
        absent="shear is linear",
        optional=True,
        scale="ply",
    ),
    _choice("Criterion", "What starts fibre failure", CRITERIA, "Hashin"),
    _choice("Damage", "What softens once it has failed", tuple(DAMAGE), "progressive"),
    *DAMAGE["progressive"],
    Parameter("Speed", "mm/s", "Of the projectile, normal to the beam", range=_SPEED),
    Parameter("Projectile mass", "tonne", "Of the whole projectile", range=_MASS),
    _length("Projectile diameter", "Of its cylindrical body"),
    replace(
        _length("Nose radius", "Half the diameter for a hemisphere; else the nose is flat"),
        optional=True,
        absent="the nose is flat",
    ),
    _choice("Projectile", "Its material", ("rigid", "Johnson-Cook"), "rigid"),
    *METAL,
    Parameter(
        "Friction", "", "Coulomb's, between projectile and beam", range=Range("0 to 2", 0, 2), default=0.3
    ),
    Parameter("Duration", "s", "How long the impact is followed", form="number", range=_DURATION),
    _length("Element size", "In the plane, within one diameter of the impact"),
    Parameter(
        "Growth",
        "",
        "Each element's length over the last one's, further out",
        form="number",
        range=Range("a ratio from 1 to 2", 1, 2),
        default=1.3,
    ),
    Parameter("Longest run", "s", "A run estimated to take longer is refused", form="number", default=600),
)


def impact_of(given: Mapping[str, Any]) -> Impact:
    """The impact that a complete set of inputs describes, fixed ones included."""
    used = {item.name: given[item.name] for item in DAMAGE[given["Damage"]]}
    *tension, compression, pulled, pressed = map(_weights, failure_modes(given))
    material = Ply(
        density=given["Density"],
        **{name.lower(): given[name] for name in ("E1", "E2", "G12", "G23", "Nu12", "Nu23")},
        fibre_tension=np.array(tension),
        fibre_compression=compression,
        matrix_tension=pulled,
        matrix_compression=pressed,
        criterion=CRITERIA.index(given["Criterion"]),
        shear_saturation=given.get("Shear saturation", math.inf),
        fibre_toughness=used.get(FIBRE.name),
        matrix_toughness=used.get(MATRIX.name),
    )
    metal = None if given["Projectile"] == "rigid" else JohnsonCook(*(given[item.name] for item in METAL))
    shape = given["Projectile diameter"], given.get("Nose radius", math.inf)
    return Impact(
        length=given["Length"],
        width=given["Width"],
        ply_thickness=given["Ply thickness"],
        angles=tuple(given["Lay-up"]),
        supports=given["Supports"],
        ply=material,
        bond=Bond(*(used[item.name] for item in BOND)) if used else None,
        projectile=Projectile(given["Projectile mass"], given["Speed"], *shape, metal),
        friction=given["Friction"],
        duration=given["Duration"],
        element_size=given["Element size"],
        growth=given["Growth"],
    )


def failure_modes(given: Mapping[str, Any]) -> tuple[Mode, ...]:
    """Fibre tension by each of the `CRITERIA`, fibre compression, and a crack across the ply pulled and pressed.

    Chang-Chang is the form for transverse impact, (s1 / Xt)^2 + (t13 / S13)^2. Cracks parallel to the plies are
    left to the interfaces.
    """
    strengths = Strengths(*(np.array(given[item.name], float) for item in ply.STRENGTHS))
    shears = criteria_3d.Shears(np.array(given["S13"], float), np.array(given["S23"], float))
    direct = criteria.fibre_tension(strengths)
    chang = direct.plus({(SHEAR_13, SHEAR_13): shears.s13**-2})
    return direct, chang, *criteria_3d.olmedo_santiuste(strengths, shears, strengths.yt, strengths.yc)[:4]


def _weights(mode: Mode) -> Floats:
    """The mode's weights on the squared stresses; these modes have no other terms."""
    order = ALONG, ACROSS, THROUGH, SHEAR, SHEAR_13, SHEAR_23
    return np.array([mode.quadratic.get((component, component), 0.0) for component in order])
