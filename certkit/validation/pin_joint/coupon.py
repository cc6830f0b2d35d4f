"""The pin joint: its elastic solution against CalculiX, and its strength against bearing tests."""

import math
from collections.abc import Iterator

import numpy as np
from scipy import stats

import certkit as ck
from certkit.fe.constraints import Constraints
from certkit.fe.deck import deck
from certkit.fe.pin.material import Ply
from certkit.fe.pin.mesh import Coupon, mesh_coupon
from certkit.fe.pin.progressive import Joint
from certkit.validation import ccx
from certkit.validation.check import EXACT, Check, relative, skipped
from certkit.validation.papers import ZHANG
from certkit.validation.pin_joint.failure import GROUP

_MODULI = {"E1": 135000, "E2": 8800, "E3": 8800, "G12": 4470, "G13": 4470, "G23": 3200}
_POISSON = {"Nu12": 0.3, "Nu13": 0.3, "Nu23": 0.375}
_COUPON = {
    "Lay-up": "[0/90/0/90/45/-45/0/90]s",
    **{"Ply thickness": 0.125, "Diameter": 4, "Width": 24, "Edge distance": 16, "Length": 90},
    **{"Xt": 1548, "Xc": 1226, "Yt": 55.5, "Yc": 218, "Zt": 65.5, "Zc": 257},
    **{"S12": 89.9, "S13": 110.5, "S23": 110.5},
    **{"Strength": "2% offset", "Criterion": "Olmedo-Santiuste", "Degradation": "Camanho-Matthews"},
}
_TESTS, _MEAN, _COV = 12, 535.02, 0.0542
_SOURCE = f"Mean of {_TESTS} bearing tests, quoted by {ZHANG}"


def checks() -> Iterator[Check]:
    """Nothing in the model is fitted to the tests."""
    # With an odd count, the half would have the middle ply in thinner elements, and so another mesh.
    whole, half = (_intact((0, 45, 45, 0), symmetry).intact_stiffness for symmetry in (False, True))
    source = "The same coupon, meshed whole"
    yield relative(GROUP, "Stiffness of a coupon cut at its mid-plane", whole, source, half, EXACT, "N/mm")
    yield _elastic()
    interval = stats.t.ppf(0.975, _TESTS - 1) * _COV * _MEAN / math.sqrt(_TESTS)
    found = ck.Model("Joint", "pin joint", {**_COUPON, **_MODULI, **_POISSON}).nominal
    yield Check(
        GROUP,
        "Bearing strength at 2% offset",
        _MEAN,
        _SOURCE,
        found,
        interval,
        "MPa",
        "agreement with tests",
        stated_difference=0.17,
    )


def _intact(angles: tuple[float, ...], symmetry: bool) -> Joint:
    moduli, poisson = (np.array([*part.values()], float) for part in (_MODULI, _POISSON))
    unbreakable = Ply(
        moduli, poisson, lambda stress: np.array([stress[0] > math.inf]), np.ones((1, 6)), np.array([True])
    )
    return Joint(mesh_coupon(Coupon(90, 24, 4, 16, 0.25, angles), 16, symmetry=symmetry), unbreakable)


def _elastic() -> Check:
    name, source = (
        "Largest difference in displacement, over the pin's travel",
        "CalculiX on the same mesh, with its own ply orientations",
    )
    if not (solver := ccx.find()):
        return skipped(GROUP, name, ccx.ABSENT)
    joint = _intact((0, 45, 90, 45, 0), symmetry=True)
    difference = np.abs(ccx.displacements(solver, _deck(joint)).ravel() - joint.contact.displacements).max()
    return Check(GROUP, name, 0, source, difference, 1e-5)


def _deck(joint: Joint) -> str:
    """The pin moves by 1 mm, and pushes radially on the nodes that touch it."""
    mesh, contact = joint.mesh, joint.contact
    touching, prescribed = mesh.hole[contact.touching], np.zeros(mesh.solid.size)
    prescribed[3 * touching] = contact.normals[contact.touching, 0]
    held = Constraints(mesh.solid.size, np.append(mesh.supports.fixed, 3 * touching))
    text = deck(mesh.solid, [np.eye(6)], 0 * mesh.layers, held, prescribed=prescribed)
    # CalculiX gets the engineering constants and the angles, so that it checks our material too.
    lines = [text[: text.index("*ELEMENT")].strip()]
    cells = np.column_stack([np.arange(len(mesh.layers)), mesh.solid.cells]) + 1
    for layer, angle in enumerate(np.radians(mesh.angles)):
        cos, sin = np.cos(angle), np.sin(angle)
        lines.append(f"*ELEMENT, TYPE=C3D8, ELSET=L{layer}")
        lines += [",".join(map(str, cell)) for cell in cells[mesh.layers == layer]]
        lines += [f"*ORIENTATION, NAME=O{layer}", f"{cos:.9f},{sin:.9f},0,{-sin:.9f},{cos:.9f},0"]
        lines.append(f"*SOLID SECTION, ELSET=L{layer}, MATERIAL=PLY, ORIENTATION=O{layer}")
    constants = "{E1},{E2},{E3},{Nu12},{Nu13},{Nu23},{G12},{G13}\n{G23}".format(**_MODULI, **_POISSON)
    lines += ["*MATERIAL, NAME=PLY", "*ELASTIC, TYPE=ENGINEERING CONSTANTS", constants]
    lines += ["*NSET, NSET=PIN", *map(str, touching + 1), "*TRANSFORM, NSET=PIN, TYPE=C", "0,0,0,0,0,1"]
    return "\n".join([*lines, text[text.index("*STEP") :].replace("NSET=NALL", "NSET=NALL, GLOBAL=YES")])
