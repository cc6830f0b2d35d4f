"""Progressive failure: the pin moves in steps, and at each the damage spreads until nothing more fails."""

from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

import numpy as np

from certkit.arrays import Floats, Indices, Mask
from certkit.fe.pin.contact import Contact
from certkit.fe.pin.material import Ply
from certkit.fe.pin.mesh import Mesh
from certkit.fe.solid import strain_rotation

_SITES = 4


class State(NamedTuple):
    """The pin's `travel` in mm and `load` in N, and the modes that have `failed` (mode, layer, quad, site).

    `ruptured` says that fibres have broken, or every ply has failed, at a free edge of the coupon. Failed plies
    keep some stiffness, so the model would go on bearing load where a real coupon has parted.
    """

    travel: float
    load: float
    failed: Mask
    ruptured: bool


class Joint:
    """A coupon on its pin, with the damage so far. `intact_stiffness` is in N/mm.

    An element fails at four sites on its ply's mid-plane, each between two Gauss points.
    """

    def __init__(self, mesh: Mesh, ply: Ply) -> None:
        self.mesh, self.ply, solid = mesh, ply, mesh.solid
        self.failed = np.zeros((len(ply.factors), len(solid.cells), _SITES), bool)
        self._rotations = np.array([strain_rotation(angle) for angle in mesh.angles])[mesh.layers, None]
        operator = self._rotations @ (solid.operator[:, :_SITES] + solid.operator[:, _SITES:]) / 2
        self._operator = operator.reshape(len(solid.cells), 6 * _SITES, -1)
        self._elasticity = np.tile(ply.elasticity(self.failed[:, 0, :1]), (len(solid.cells), _SITES, 1, 1))
        self.contact = Contact(mesh, solid.stiffness(self.elasticity()))
        self.contact.solve()
        self.intact_stiffness = self.contact.stiffness

    def elasticity(self, elements: Indices | slice = slice(None)) -> Floats:
        """The present elasticity at the Gauss points of `elements`, in the mesh's axes."""
        rotations = self._rotations[elements]
        return np.tile(rotations.swapaxes(2, 3) @ self._elasticity[elements] @ rotations, (1, 2, 1, 1))

    def stresses(self) -> Floats:
        """(component, element, site) in the plies' axes, in MPa for 1 mm of travel."""
        strains = self._operator @ self.contact.displacements[self.mesh.solid.freedoms][:, :, None]
        return np.einsum("esij,esj->ies", self._elasticity, strains.reshape(-1, _SITES, 6), order="C")

    def push(self, step: float) -> Iterator[State]:
        """The settled state after each `step` of travel, in mm, without end."""
        stresses, mesh = self.stresses(), self.mesh
        for number in count(1):
            travel = number * step
            # Damage never heals, so this ends.
            while (fresh := self.ply.failing(travel * stresses) & ~self.failed).any():
                self.failed = self.failed | fresh
                if self._soften(np.logical_or.reduce(fresh)):
                    stresses = self.stresses()
            failed = self.failed.reshape(-1, len(mesh.angles), len(mesh.quads), _SITES)
            at_rim = failed[:, :, mesh.rim]
            ruptured = at_rim[self.ply.fibre_modes].any() or at_rim.any(axis=(0, 3)).all(axis=0).any()
            yield State(travel, travel * self.contact.stiffness, failed, bool(ruptured))

    def _soften(self, sites: Mask) -> bool:
        """Find equilibrium with the new failures at `sites`. False if they have changed no stiffness."""
        elasticity = self.ply.elasticity(self.failed[:, sites])
        if np.array_equal(elasticity, self._elasticity[sites]):
            return False
        self._elasticity[sites] = elasticity
        elements = np.flatnonzero(sites.any(axis=1))
        self.contact.change(elements, self.mesh.solid.stiffness(self.elasticity(elements), elements))
        self.contact.solve()
        return True
