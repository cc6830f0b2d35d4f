"""The stable time step, and what a run will cost. None of this needs the compiler."""

import math
from typing import NamedTuple

import numpy as np

from certkit.arrays import Floats, Indices
from certkit.fe.elements import HEX8
from certkit.fe.impact.mesh import Stack, mesh_beam, mesh_projectile, projectile_divisions
from certkit.fe.impact.problem import Bond, Impact, Ply
from certkit.fe.solid import Solid, isotropic, strain_rotation

_SAFETY = 0.9
_SQUASHED = 0.6
"""The share of its size that a projectile's element may keep before the step is too long for it."""
_SECONDS = 0.5e-6, 3e-6
_BYTES = 1200, 5000
"""For one element of a ply and one of a metal: a step on one thread of an AMD EPYC, and the memory."""


class Cost(NamedTuple):
    """Estimates for one run. `seconds` are processor time."""

    elements: int
    steps: int
    seconds: float
    memory: float


def stack_step(stack: Stack, ply: Ply, bond: Bond | None = None, contact: float = 0.0) -> float:
    """0.9 of 2 / omega, in s. No mesh has a higher frequency than its smallest element does alone.

    A `contact` stiffness in MPa/mm adds its own omega^2. Interfaces add none, for they are solved implicitly,
    but their softening must span several steps.
    """
    sides = np.array([np.diff(stack.x).min(), np.diff(stack.y).min(), stack.ply_thickness])
    box = Solid(HEX8, HEX8.nodes * sides / 2, np.arange(8)[None])
    turns = [strain_rotation(angle) for angle in set(stack.angles)]
    square = max(_squared_frequency(box, turn.T @ ply.elasticity @ turn, ply.density) for turn in turns)
    sheet = ply.density * stack.ply_thickness / 2
    square += contact / sheet
    if bond:
        slopes = (
            bond.normal_strength**2 / (2 * bond.opening_toughness),
            bond.shear_strength**2 / (2 * bond.sliding_toughness),
        )
        square = max(square, 8 * max(slopes) / (sheet / 2))
    return _SAFETY * 2 / math.sqrt(square)


def contact_stiffness(impact: Impact) -> float:
    """The penalty in MPa/mm: as stiff as one ply, or as 1/24 of the laminate if that is thinner."""
    return impact.ply.elasticity[2, 2] / (impact.ply_thickness * min(1, len(impact.angles) / 24))


def impact_step(impact: Impact, stack: Stack, shot: Solid, nose: Indices) -> float:
    """The step for the beam, the projectile and the contact between them."""
    penalty, projectile = contact_stiffness(impact), impact.projectile
    sheet = projectile.mass / (math.pi * projectile.diameter**2 / 4)
    # Whatever the beam's own step, a light projectile must not rattle on the penalty.
    step = min(stack_step(stack, impact.ply, impact.bond, penalty), 0.5 * math.sqrt(sheet / penalty))
    if metal := projectile.metal:
        # Every layer is nearly the same, but for the shear that the nose gives the first.
        first = Solid(HEX8, shot.points, shot.cells[: len(nose)])
        square = _squared_frequency(first, isotropic(metal.modulus, metal.poisson, 3), metal.density)
        square += 2 * penalty / (metal.density * np.diff(shot.points[first.cells[:, ::4], 2]).min())
        step = min(step, _SQUASHED * 2 / math.sqrt(square))
    return step


def cost(impact: Impact) -> Cost:
    """What a run will take, found without building the mesh. Raises `ValueError` for a misshapen projectile."""
    stack, (radial, layers) = mesh_beam(impact), projectile_divisions(impact)
    metal = 3 * radial**2 * layers if impact.projectile.metal else 0
    coarser = impact_step(impact, stack, *mesh_projectile(impact.projectile, min(radial, 8), min(layers, 24)))
    steps = math.ceil(impact.duration / coarser * (max(1, radial / 8) if metal else 1))
    counts = stack.elements, metal
    return Cost(sum(counts), steps, steps * float(np.dot(counts, _SECONDS)), float(np.dot(counts, _BYTES)))


def _squared_frequency(solid: Solid, elasticity: Floats, density: float) -> float:
    """The highest omega^2 of any one element, with its mass lumped."""
    roots = np.repeat(density * solid.volumes @ HEX8.shapes, 3, axis=1) ** -0.5
    return float(np.linalg.eigvalsh(solid.stiffness(elasticity) * roots[:, None] * roots[:, :, None]).max())
