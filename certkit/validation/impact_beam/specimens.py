"""What the checks of the impact beam share."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from certkit.arrays import Floats
from certkit.fe.impact.problem import Impact, Ply
from certkit.strength.kinds.impact_beam.inputs import impact_of
from certkit.validation.check import relative
from certkit.validation.impact_beam.study import BEAM

GROUP = "impact-beam"
near = partial(relative, GROUP)


def impact(changes: dict[str, Any]) -> Impact:
    """The study's impact with these `changes`, on 8 thick plies so as to be quick."""
    thick = {"Lay-up": (0, 90, 45, -45, -45, 45, 90, 0), "Ply thickness": 6.35 / 8}
    defaults = {"Supports": "simply supported", "Projectile": "rigid", "Friction": 0.3}
    return impact_of({**BEAM, **thick, **defaults, **changes})


GLASS: Ply = impact({"Damage": "none", "Shear saturation": np.inf}).ply
"""A linear ply that never softens."""
UNCOUPLED = replace(GLASS, nu12=0.0, nu23=0.0)
"""The same with no Poisson effect, as the theories of bars and beams assume."""


def difference(ours: Floats, theirs: Floats) -> float:
    """The greatest difference over the greatest of `theirs`."""
    return float(np.abs(ours - theirs).max() / np.abs(theirs).max())
