"""The joint as polygons to draw, each with a value."""

from typing import NamedTuple

import numpy as np

from certkit.arrays import Floats
from certkit.fe.lap.mesh import ADHESIVE
from certkit.fe.lap.model import LapModel

_PERIMETER = [0, 4, 1, 5, 2, 6, 3, 7]


class Picture(NamedTuple):
    """`polygons` (element, corner, axis) in mm, coloured by `values`, which `label` names."""

    title: str
    label: str
    polygons: Floats
    values: Floats


def pictures(model: LapModel, displacements: Floats) -> tuple[Picture, ...]:
    """The mesh and the deformed shape, of the whole joint and of the crack's tip."""
    joint, topology, volumes = model.joint, model.topology, model.body.solid.volumes
    outlines = topology.cells[:, _PERIMETER]
    mesh, deformed = model.points[outlines], (model.points + displacements.reshape(-1, 2))[outlines]
    stress = model.body.response(displacements).stress
    along, shear = (np.average(stress[..., part], axis=1, weights=volumes) for part in (0, 1))
    moduli = model.moduli[topology.parts]

    # To scale, the whole joint would be a line.
    times = max(1, round(joint.strap_length / (5 * np.ptp(deformed[..., 1]))))
    stretch, note = np.array([1, times]), f", heights × {times}" * (times > 1)
    offsets = np.abs(mesh - model.points[topology.ahead[0]]).min(axis=1)
    near = (offsets < joint.adhesive_thickness * np.array([3, 0.75])).all(axis=1)
    # The rows next to a thin adhesive may be far taller than it, and would dwarf it.
    near &= (topology.parts == ADHESIVE) | (np.ptp(mesh[..., 1], axis=1) < 3 * joint.adhesive_thickness)
    return (
        Picture(f"Mesh{note}", "Modulus [MPa]", mesh * stretch, moduli),
        Picture(f"Deformed shape at failure{note}", "Stress along x [MPa]", deformed * stretch, along),
        Picture("Mesh at the crack's tip", "Modulus [MPa]", mesh[near], moduli[near]),
        Picture(
            "The crack's tip at failure", "Size of the shear stress [MPa]", deformed[near], abs(shear[near])
        ),
    )
