"""Small-strain mechanics of a mesh, for all its elements at once.

Strains and stresses are vectors in the order of CalculiX: xx, yy, zz, xy, xz, yz in a solid, and xx, yy, xy
in plane strain. Shear strains are engineering strains. Freedom `axes * node + axis` moves `node` along `axis`.
"""

from functools import cached_property

import numpy as np

from certkit.arrays import Floats, Indices
from certkit.fe.elements import Element

COMPONENTS = {2: ((0, 0), (1, 1), (0, 1)), 3: ((0, 0), (1, 1), (2, 2), (0, 1), (0, 2), (1, 2))}
"""The tensor indices of each component of strain, by the number of axes."""


def isotropic(modulus: float, poisson: float, axes: int) -> Floats:
    """The elasticity matrix of an isotropic solid; with 2 `axes`, in plane strain."""
    shear = modulus / (2 * (1 + poisson))
    normal = np.array([float(i == j) for i, j in COMPONENTS[axes]])
    return 2 * shear * poisson / (1 - 2 * poisson) * np.outer(normal, normal) + shear * np.diag(1 + normal)


def strain_rotation(angle: float) -> Floats:
    """T, which takes engineering strains to the axes of a ply at `angle` degrees. Its stiffness is T' C T."""
    cos, sin = np.cos(np.radians(angle)), np.sin(np.radians(angle))
    axes = np.array([[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]])
    i, j = np.transpose(COMPONENTS[3])
    both = axes[i][:, i] * axes[j][:, j] + axes[i][:, j] * axes[j][:, i]
    return both * np.where(i == j, 0.5, 1.0)[:, None]


class Solid:
    """Elements of one type: `cells` (element, node) index `points` (node, axis). A plane mesh is 1 mm deep.

    `gradients` are those of the shape functions, (element, point, node, axis), `volumes` what each Gauss point
    stands for, (element, point), and `freedoms` those of each element.
    """

    def __init__(self, element: Element, points: Floats, cells: Indices) -> None:
        self.element, self.points, self.cells = element, points, cells
        self.axes, self.size = points.shape[1], points.size
        self.freedoms = (self.axes * cells[:, :, None] + np.arange(self.axes)).reshape(len(cells), -1)
        # From each element's first node, so that a small element far from the origin keeps its digits.
        local = points[cells] - points[cells[:, :1]]
        determinants, inverses = _inverted(local.swapaxes(1, 2)[:, None] @ element.gradients)
        self.gradients = element.gradients @ inverses
        self.volumes = determinants * element.weights

    @cached_property
    def operator(self) -> Floats:
        """B, of shape (element, point, component, freedom), which turns displacements into strains."""
        count, points, nodes, axes = self.gradients.shape
        operator = np.zeros((count, points, len(COMPONENTS[axes]), nodes, axes))
        for component, (i, j) in enumerate(COMPONENTS[axes]):
            operator[:, :, component, :, i] = self.gradients[..., j]
            operator[:, :, component, :, j] = self.gradients[..., i]
        return operator.reshape(count, points, -1, nodes * axes)

    def strains(self, displacements: Floats) -> Floats:
        """B u, of shape (element, point, component), from the displacements of all freedoms."""
        strains = _stacked(self.operator) @ displacements[self.freedoms][:, :, None]
        return strains.reshape(self.operator.shape[:3])

    def stiffness(self, elasticity: Floats, elements: Indices | slice = slice(None)) -> Floats:
        """The integral of B' C B over each of the `elements`, of shape (element, freedom, freedom).

        `elasticity` is one matrix, one for each of those elements, or one for each of their Gauss points.
        """
        operator = self.operator[elements]
        stresses = (elasticity[:, None] if elasticity.ndim == 3 else elasticity) @ operator
        stresses *= self.volumes[elements][:, :, None, None]
        return _stacked(operator).swapaxes(1, 2) @ _stacked(stresses)

    def forces(self, stresses: Floats) -> Floats:
        """The integral of B' s over each element, of shape (element, freedom)."""
        weighted = (stresses * self.volumes[:, :, None]).reshape(len(self.cells), 1, -1)
        return (weighted @ _stacked(self.operator))[:, 0]

    def gather(self, forces: Floats) -> Floats:
        """The elements' `forces` summed on all freedoms."""
        return np.bincount(self.freedoms.ravel(), forces.ravel(), self.size).astype(float, copy=False)


def _stacked(operator: Floats) -> Floats:
    """An element's Gauss points one below another, so that a matrix product sums over them."""
    return operator.reshape(len(operator), operator.shape[1] * operator.shape[2], operator.shape[3])


def _inverted(jacobians: Floats) -> tuple[Floats, Floats]:
    """Determinants and inverses by cofactors, which is much faster than LAPACK for matrices so small."""
    if jacobians.shape[-1] == 2:
        cofactors = jacobians[..., ::-1, ::-1] * np.array([[1, -1], [-1, 1]])
    else:
        cofactors = np.cross(np.roll(jacobians, -1, axis=-2), np.roll(jacobians, -2, axis=-2))
    determinants = (jacobians[..., 0, :] * cofactors[..., 0, :]).sum(axis=-1)
    if not (determinants > 0).all():
        raise ValueError("an element is flat or inside out")
    return determinants, cofactors.swapaxes(-1, -2) / determinants[..., None, None]
