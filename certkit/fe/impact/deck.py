"""An elastic stack as an explicit step of CalculiX, so that an independent solver can check and time ours."""

import numpy as np

from certkit.arrays import Floats, Indices, Mask
from certkit.fe.constraints import Constraints
from certkit.fe.deck import deck
from certkit.fe.elements import HEX8
from certkit.fe.impact.mesh import Stack
from certkit.fe.impact.problem import Ply
from certkit.fe.solid import Solid, strain_rotation


def bonded_nodes(stack: Stack) -> Indices:
    """The nodes that are left when each interface's two sheets are merged: the deck's, in its order."""
    sheets = np.arange(len(stack.points)).reshape(-1, len(stack.plan))
    return np.concatenate([sheets[0], sheets[1::2].ravel()])


def explicit_deck(stack: Stack, ply: Ply, held: Mask, velocities: Floats, duration: float) -> str:
    """Free motion from these `velocities` (node, axis), undamped. It prints the last displacements."""
    nodes, sheet, plies = bonded_nodes(stack), len(stack.plan), np.arange(len(stack.angles))
    cells = np.hstack([stack.quads, stack.quads + sheet]) + sheet * plies[:, None, None]
    solid, fixed = Solid(HEX8, stack.points[nodes], cells.reshape(-1, 8)), np.flatnonzero(held[nodes])
    materials = [turn.T @ ply.elasticity @ turn for turn in map(strain_rotation, stack.angles)]
    static = deck(solid, materials, np.repeat(plies, len(stack.quads)), Constraints(solid.size, fixed))
    model = static.split("*STEP")[0].replace(
        "*SOLID SECTION", f"*DENSITY\n{ply.density:.12e}\n*SOLID SECTION"
    )
    moving = ((node, axis, speed) for (node, axis), speed in np.ndenumerate(velocities[nodes]) if speed)
    lines = [
        "*BOUNDARY",
        *(f"{freedom // 3 + 1},{freedom % 3 + 1}" for freedom in fixed),
        "*INITIAL CONDITIONS, TYPE=VELOCITY",
        *(f"{node + 1},{axis + 1},{speed:.12e}" for node, axis, speed in moving),
        "*STEP, NLGEOM, INC=100000000",
        "*DYNAMIC, EXPLICIT, ALPHA=0",
        f"{duration / 10:.12e},{duration:.12e}",
        "*NODE PRINT, NSET=NALL, FREQUENCY=100000000",
        "U",
        "*END STEP",
    ]
    return model + "\n".join(lines) + "\n"
