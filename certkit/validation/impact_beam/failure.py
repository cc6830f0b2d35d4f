"""When a ply or an interface fails, and what that costs: one cube, strained by hand."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from certkit.arrays import Floats
from certkit.fe.impact.interfaces import Interfaces
from certkit.fe.impact.mesh import Stack
from certkit.fe.impact.plies import Plies
from certkit.fe.impact.problem import CRITERIA
from certkit.validation.check import Check
from certkit.validation.impact_beam.specimens import GROUP, impact, near

_SIDE, _DEPTH = 0.8, 0.5
_BOX = Stack(np.array([0, _SIDE]), np.array([0, _SIDE]), _DEPTH, (0.0,))
_STRENGTHS = {"Xt": 988.0, "Xc": 800.0, "Yt": 44.0, "Yc": 285.0, "S12": 60.0, "S13": 85.0, "S23": 50.0}
_TOUGHNESSES = {"Fibre toughness": 20.0, "Matrix toughness": 0.6, "GIc": 0.8, "GIIc": 1.5}
_SMALL = 1e-6
"""Stresses are scaled down by this, so that the strains are linear."""


def checks() -> Iterator[Check]:
    """The indices, then the work to break fibres, matrix and interface."""
    yield from _indices("tension", np.array([700.0, 25, -30, 35, 45, 20]))
    yield from _indices("compression", np.array([-700.0, -150, -30, 35, 45, 20]))
    yield _crack("Fibre", 0, _STRENGTHS["Xt"], _SIDE)
    yield _crack("Matrix", 1, _STRENGTHS["Yt"], _DEPTH)
    yield from _mixed_mode()


def _indices(sense: str, stress: Floats) -> Iterator[Check]:
    ply = impact({**_STRENGTHS, "Damage": "none", "Shear saturation": np.inf}).ply
    e1, e2, e3, g12, g13, g23 = np.linalg.solve(ply.elasticity, _SMALL * stress)
    plies, moved = Plies(_BOX, ply), _BOX.points @ np.array([[e1, 0, 0], [g12, e2, 0], [g13, g23, e3]])
    plies.push(moved, np.empty_like(moved))
    names = (f"X{sense[0]}", f"Y{sense[0]}", "S12", "S13", "S23")
    s1, s2, t12, t13, t23 = np.delete(stress, 2) / [_STRENGTHS[name] for name in names]
    fibre = (abs(s1), math.hypot(s1, t13), math.hypot(s1, t12, t13)) if s1 > 0 else (abs(s1),) * 3
    source = "The criterion, worked out for a general stress"
    for number, (name, expected) in enumerate(zip(CRITERIA, fibre, strict=True)):
        if sense == "tension" or name == "Hashin":
            yield near(
                f"Fibre index in {sense}, {name}",
                expected,
                source,
                plies.largest_index(number) / _SMALL,
                1e-6,
            )
    found = plies.matrix_indices()[0, 0] / _SMALL
    yield near(f"Matrix index in {sense}", math.hypot(s2, t12, t23), source, found, 1e-6)


def _crack(part: str, axis: int, strength: float, band: float) -> Check:
    """The stress falls linearly to 0 at the strain 2 G / (strength band). Halfway there, it is on that line."""
    ply = impact({**_STRENGTHS, **_TOUGHNESSES, "Damage": "progressive", "Nu12": 0.0, "Nu23": 0.0}).ply
    start, end = strength / (ply.e1, ply.e2)[axis], 2 * _TOUGHNESSES[f"{part} toughness"] / (strength * band)
    stretch, along = math.sqrt(1 + start + end), _BOX.points * np.eye(3)[axis]
    forces = np.empty_like(along)
    Plies(_BOX, ply).push((stretch - 1) * along, forces)
    stress = -np.vdot(forces, along) / (stretch * _SIDE**2 * _DEPTH)
    source = "Linear softening that takes the input toughness"
    return near(
        f"{part} crack: stress halfway through its softening", strength / 2, source, stress, 1e-6, "MPa"
    )


def _mixed_mode() -> Iterator[Check]:
    """Two plies are drawn apart at 40 degrees to their normal. The traction is the impulse that holds them."""
    strengths = {"Interface shear strength": 45.0, "Interface normal strength": 35.0}
    problem, step = impact({**_TOUGHNESSES, **strengths}), 1e-8
    stack, density = replace(_BOX, angles=(0.0, 0.0)), problem.ply.density
    velocity = 5e3 * np.array([math.sin(math.radians(40)), 0, math.cos(math.radians(40))])
    interfaces, driven = (
        Interfaces(stack, density, problem.bond),
        np.repeat([0 * velocity, velocity], 8, axis=0),
    )
    after = np.tile(driven, (1500, 1, 1))
    for count, velocities in enumerate(after):
        interfaces.bind(count * step * driven, driven, velocities, step)
    tractions = (velocity - after[:, 8])[:, ::2] * density * _DEPTH / 2 / step
    peak = np.hypot(*(tractions / [*strengths.values()]).T).max()
    work = tractions.sum(axis=0) * velocity[::2] * step / [_TOUGHNESSES["GIIc"], _TOUGHNESSES["GIc"]]
    name = "Interface in mixed mode"
    yield Check(
        GROUP, f"{name}: greatest traction, over its strength", 1, "The quadratic criterion", peak, 0.002
    )
    yield Check(GROUP, f"{name}: GI / GIc + GII / GIIc", 1, "The linear power law", work.sum(), 0.005)
