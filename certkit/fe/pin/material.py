"""An orthotropic ply that loses stiffness as it fails. Components run 11, 22, 33, 12, 13, 23."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from certkit.arrays import Floats, Mask


class Ply(NamedTuple):
    """`moduli` are E1, E2, E3, G12, G13, G23 in MPa, and `poissons` nu12, nu13, nu23.

    `failing` turns stresses (component, ...) into a mask (mode, ...). `factors` (mode, modulus) are
    what each mode leaves of each modulus, and `fibre_modes` says which modes break fibres.
    """

    moduli: Floats
    poissons: Floats
    failing: Callable[[Floats], Mask]
    factors: Floats
    fibre_modes: Mask

    def elasticity(self, failed: Mask) -> Floats:
        """(site, 6, 6) in the ply's axes, from the modes that have `failed` (mode, site).

        Where modes meet, the least factor holds. Only the diagonal of the compliance grows, so a Poisson ratio
        falls with its modulus, and the ply stays positive definite and never stiffens.
        """
        left = np.where(failed[:, :, None], self.factors[:, None], 1.0).min(axis=0)
        compliance = np.eye(6) / (left * self.moduli)[:, None]
        for (i, j), poisson in zip(((0, 1), (0, 2), (1, 2)), self.poissons, strict=True):
            compliance[:, i, j] = compliance[:, j, i] = -poisson / self.moduli[i]
        return np.linalg.inv(compliance)
