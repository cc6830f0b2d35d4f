"""The inputs that describe a ply, typed or as constituents, which several kinds share."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

import numpy as np

from certkit.arrays import Floats
from certkit.inputs import FINITE, POSITIVE, Range
from certkit.strength import micromechanics
from certkit.strength.declaration import Parameter, Region, Remark, Scale, Values, missing
from certkit.strength.lamination import Components, Stiffness

_POISSON = Range("a Poisson ratio from 0 to 0.7", 0, 0.7)
_ISOTROPIC = Range("a Poisson ratio from 0 to 0.5", 0, 0.5)
_EXPANSION = Range("a strain per kelvin from -0.001 to 0.001, such as 2.8e-5", -1e-3, 1e-3)
_FIBRES = Range("a fraction above 0 and up to 0.9 (60% is 0.6)", 0, 0.9, excluded=(0,))
_VOIDS = Range("a fraction from 0 to 0.2 (2% is 0.02)", 0, 0.2)
_MODULUS = Range("a modulus above 0", low=0, excluded=(0,))
_MAGNITUDE = Range("its magnitude, a number above 0", low=0, excluded=(0,))


def _property(name: str, unit: str, note: str, scale: Scale, within: Range = _MAGNITUDE) -> Parameter:
    return Parameter(name, unit, note, range=within, optional=True, scale=scale)


ELASTIC = (
    _property("E1", "MPa", "Ply modulus along the fibres", "ply", _MODULUS),
    _property("E2", "MPa", "Ply modulus across the fibres", "ply", _MODULUS),
    _property("G12", "MPa", "Ply in-plane shear modulus", "ply", _MODULUS),
    _property("Nu12", "", "Major Poisson ratio of the ply, about 0.3", "ply", _POISSON),
)
STRENGTHS = (
    _property("Xt", "MPa", "Ply tensile strength along the fibres", "ply"),
    _property("Xc", "MPa", "Ply compressive strength along the fibres", "ply"),
    _property("Yt", "MPa", "Ply tensile strength across the fibres", "ply"),
    _property("Yc", "MPa", "Ply compressive strength across the fibres", "ply"),
    _property("S12", "MPa", "Ply in-plane shear strength", "ply"),
)
THICKNESS = Parameter("Ply thickness", "mm", "Cured thickness, common to all plies", scale="fabrication")
SOLID = {
    name: Parameter(name, unit, note, range=POSITIVE if unit else _POISSON, scale="ply")
    for name, unit, note in (
        ("E3", "MPa", "Ply modulus through the thickness"),
        ("G13", "MPa", "Ply shear modulus, along the fibres and through the thickness"),
        ("G23", "MPa", "Ply transverse shear modulus"),
        ("Nu13", "", "Ply thinning under stress along the fibres"),
        ("Nu23", "", "Ply thinning under stress across the fibres"),
    )
}
"""The further elastic constants of a ply that is meshed with solids."""
SOLID_STRENGTHS = (
    *(replace(item, optional=False) for item in STRENGTHS),
    Parameter("S13", "MPa", "Ply shear strength, along the fibres and through the thickness", scale="ply"),
    Parameter("S23", "MPa", "Ply transverse shear strength", scale="ply"),
)
THERMAL = (
    _property("Alpha1", "1/K", "Ply thermal expansion along the fibres", "ply", _EXPANSION),
    _property("Alpha2", "1/K", "Ply thermal expansion across the fibres", "ply", _EXPANSION),
)
SWELLING = (
    _property("Beta1", "", "Ply strain along the fibres per unit of Moisture change", "ply", FINITE),
    _property("Beta2", "", "Ply strain across the fibres per unit of Moisture change", "ply", FINITE),
)
ELASTIC_CONSTITUENTS = (
    _property("Fibre fraction", "", "Fibre volume over ply volume", "fabrication", _FIBRES),
    Parameter(
        "Void fraction",
        "",
        "Void volume over ply volume; a sample below 0 counts as 0",
        range=_VOIDS,
        optional=True,
        scale="fabrication",
        floored=True,
    ),
    _property("Fibre E1", "MPa", "Fibre modulus along its axis", "fibre", _MODULUS),
    _property("Fibre E2", "MPa", "Fibre modulus across its axis", "fibre", _MODULUS),
    _property("Fibre G12", "MPa", "Fibre axial shear modulus", "fibre", _MODULUS),
    _property("Fibre nu12", "", "Fibre major Poisson ratio", "fibre", _POISSON),
    _property("Matrix modulus", "MPa", "Young's modulus of the resin in service", "matrix", _MODULUS),
    _property("Matrix poisson", "", "Poisson ratio of the resin", "matrix", _ISOTROPIC),
)
STRENGTH_CONSTITUENTS = (
    _property("Fibre tensile strength", "MPa", "As realised in a ply: best worked back from Xt", "fibre"),
    _property("Fibre compressive strength", "MPa", "As realised in a ply: best worked back from Xc", "fibre"),
    _property("Matrix tensile strength", "MPa", "Of the resin without voids", "matrix"),
    _property("Matrix compressive strength", "MPa", "Of the resin without voids", "matrix"),
    _property("Matrix shear strength", "MPa", "Of the resin without voids", "matrix"),
)
THERMAL_CONSTITUENTS = (
    _property("Fibre alpha1", "1/K", "Fibre thermal expansion along its axis", "fibre", _EXPANSION),
    _property("Fibre alpha2", "1/K", "Fibre thermal expansion across its axis", "fibre", _EXPANSION),
    _property("Matrix alpha", "1/K", "Thermal expansion of the resin", "matrix", _EXPANSION),
)
SWELLING_CONSTITUENTS = (
    _property("Matrix beta", "", "Resin strain per unit of the ply's Moisture change", "matrix", FINITE),
)


def either(
    typed: Sequence[Parameter], parts: Sequence[Parameter], given: Collection[str]
) -> Iterator[Remark]:
    """Faults unless one group of properties is given whole: either `typed`, or as its constituent `parts`."""
    own, derived = ([item.name for item in group if item.name in given] for group in (typed, parts))
    if own and derived:
        yield Remark(own[0], f"both {own[0]} and {derived[0]} are given; keep the ply's or the constituents'")
    elif derived:
        needed = dict.fromkeys([*parts, *ELASTIC_CONSTITUENTS])
        yield from missing(needed, given, "a ply made from its constituents needs it")
    else:
        yield from missing(typed, given, "give it, or the ply's constituents")


def properties(values: Values) -> dict[str, Floats]:
    """The `values` with the ply's properties, wherever they follow from constituents."""
    ply = dict(values)
    if "Fibre E1" in values:
        ply |= micromechanics.elastic(values)
    if "Fibre tensile strength" in values:
        ply |= micromechanics.strengths(values)
    if "Matrix alpha" in values:
        parts = values["Fibre alpha1"], values["Fibre alpha2"], values["Matrix alpha"]
        ply["Alpha1"], ply["Alpha2"] = micromechanics.expansion(values, *parts)
    if "Matrix beta" in values:
        ply["Beta1"], ply["Beta2"] = micromechanics.expansion(values, 0.0, 0.0, values["Matrix beta"])
    return ply


def stiffness(ply: Values) -> Stiffness:
    """Q of a ply with these `properties`."""
    return Stiffness.of(ply["E1"], ply["E2"], ply["G12"], ply["Nu12"])


def free_strain(ply: Values) -> Components | None:
    """alpha dT + beta dM, or None with neither change."""
    causes = {"Temperature change": "Alpha", "Moisture change": "Beta"}
    along, across = (
        [ply[change] * ply[rate + axis] for change, rate in causes.items() if change in ply] for axis in "12"
    )
    return (sum(along[1:], along[0]), sum(across[1:], across[0]), np.zeros(1)) if along else None


def impossible(values: Values) -> Iterator[Region]:
    """Where no ply can have these values."""
    if "Fibre E1" in values:
        no_matrix = micromechanics.void_section(values) >= 1
        yield Region("Void fraction", no_matrix, "fibres and voids leave no matrix; check both fractions")
        values = micromechanics.elastic(values)
    if "E1" in values:
        unstable = values["Nu12"] ** 2 * values["E2"] >= values["E1"]
        yield Region("Nu12", unstable, "Nu12 squared is not below E1 / E2; check that E1 is along the fibres")


def warnings(means: Values) -> Iterator[Remark]:
    """Signs of a slip in the ply's data, which is possible as it stands."""
    ply = properties(means)
    if ply["E2"] > 1.2 * ply["E1"]:
        yield Remark("E1", "E2 is above E1; check that E1 is along the fibres")
    if ply["E1"] < 1000:
        yield Remark("E1", "the ply's modulus is under 1000 MPa; check that it is not in GPa")
    if ply["Nu12"] < 0.1 and ply["E1"] > 3 * ply["E2"]:
        yield Remark("Nu12", "Nu12 is small for a tape; check that it is the major Poisson ratio")
