"""The four lay-ups of a published study of ballistic impact, on assumptions of our own.

The beam, the moduli, Xt, Yt, Yc, the friction, the speed and their scatter are the paper's. The rest it omits
or gives implausibly, and is illustrative; the manual lists which.
"""

from collections.abc import Mapping
from typing import Any

from certkit.probability.families import Normal
from certkit.strength.kinds.impact_beam.inputs import DAMAGE
from certkit.strength.model import Model

LAYUPS = {
    "symmetric cross-ply": "[0/90]6s",
    "antisymmetric cross-ply": "[0/90]12",
    "symmetric angle-ply": "[45/-45]6s",
    "antisymmetric angle-ply": "[45/-45]12",
}

BEAM: dict[str, Any] = {
    "Lay-up": LAYUPS["symmetric cross-ply"],
    "Ply thickness": 6.35 / 24,
    "Length": 254.0,
    "Width": 25.4,
    "Density": 2e-9,
    **{"E1": 44e3, "E2": 13e3, "G12": 3150.0, "G23": 4710.0, "Nu12": 0.19, "Nu23": 0.36},
    **{"Xt": 988.0, "Xc": 800.0, "Yt": 44.0, "Yc": 285.0, "S12": 70.0, "S13": 70.0, "S23": 50.0},
    "Shear saturation": 120.0,
    "Criterion": "maximum stress",
    "Damage": "matrix and interfaces",
    **{"Interface normal strength": 35.0, "Interface shear strength": 45.0, "GIc": 0.8, "GIIc": 1.5},
    **{"Matrix toughness": 0.8, "Fibre toughness": 60.0},
    **{"Speed": 120e3, "Projectile mass": 0.7e-6, "Projectile diameter": 10.0, "Nose radius": 5.0},
    **{"Duration": 40e-6, "Element size": 5.0, "Growth": 1.6},
}
"""The means, at a coarse setting."""

COPPER = {
    "Projectile": "Johnson-Cook",
    **{"Projectile density": 8.96e-9, "Projectile modulus": 124e3, "Projectile poisson": 0.34},
    **{"Yield stress": 90.0, "Hardening modulus": 292.0, "Hardening exponent": 0.31},
    **{"Rate sensitivity": 0.025, "Softening exponent": 1.09, "Melting heat": 3650.0},
}
"""Illustrative values for annealed copper."""

SCATTER = {"E1": 0.05, "E2": 0.05, "G12": 0.05, "Xt": 122 / 988, "Xc": 0.125, "Nu12": 0.05, "Speed": 10 / 120}
"""The coefficient of variation of each random input. All are normal."""


def study_model(name: str, changes: Mapping[str, Any]) -> Model:
    """The beam with its random inputs, after these `changes` to the means and the settings.

    Nothing softens unless they say so: the paper too keeps progressive damage for its deterministic runs.
    """
    inputs = {**BEAM, "Damage": "none", **changes}
    for item in set(DAMAGE["progressive"]) - set(DAMAGE[inputs["Damage"]]):
        del inputs[item.name]
    random = {key: Normal(inputs[key], cov * inputs[key]) for key, cov in SCATTER.items()}
    return Model(name, "impact beam", inputs | random)
