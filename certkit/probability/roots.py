"""Where a vectorised function crosses given levels, jumps and several crossings included."""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from certkit.arrays import Floats


def crossings(
    function: Callable[[Floats], Floats], grid: Floats, levels: ArrayLike, rounds: int = 6, points: int = 64
) -> Floats:
    """The sorted places where `function` passes any of `levels` between two neighbours of `grid`.

    Each round narrows every bracket by a factor of `points` in one call, which in numpy is far quicker
    than bisection and needs no continuity.
    """
    wanted = np.atleast_1d(np.asarray(levels, float))
    if not wanted.size:
        return wanted
    above = function(grid) > wanted[:, None]
    which, cell = np.nonzero(above[:, 1:] != above[:, :-1])
    low, width, side = grid[cell], grid[cell + 1] - grid[cell], above[which, cell]
    steps, level, side = np.arange(1, points) / points, wanted[which, None], side[:, None]
    passed = np.ones((cell.size, points), bool)  # The far end of a bracket is known to have passed.
    for _ in range(rounds if cell.size else 0):
        trial = low[:, None] + width[:, None] * steps
        passed[:, :-1] = (function(trial.ravel()).reshape(trial.shape) > level) != side
        width = width / points
        low = low + width * passed.argmax(axis=1)
    return np.sort(low + width / 2)


def solve(
    function: Callable[[Floats], Floats], grid: Floats, level: float, rounds: int = 6, points: int = 64
) -> float:
    """The first place on `grid` where `function` passes `level`; infinity if it never does."""
    found = crossings(function, grid, level, rounds, points)
    return float(found[0]) if found.size else math.inf
