"""An illustrative carbon tape, for the checks of the strength models that need no mesh."""

from collections.abc import Mapping
from typing import Any

import numpy as np

import certkit as ck

_E1, _E2, _NU12, G12, THICKNESS = 181e3, 10.3e3, 0.28, 7170.0, 0.125
PLY = {"E1": _E1, "E2": _E2, "G12": G12, "Nu12": _NU12, "Ply thickness": THICKNESS}
STIFFNESS = np.linalg.inv([[1 / _E1, -_NU12 / _E1, 0], [-_NU12 / _E1, 1 / _E2, 0], [0, 0, 1 / G12]])
Q11, Q22, Q12 = STIFFNESS[0, 0], STIFFNESS[1, 1], STIFFNESS[0, 1]


def model(kind: str, *parts: Mapping[str, Any]) -> ck.Model:
    """With the inputs of all the `parts`."""
    return ck.Model("Model", kind, {name: value for part in parts for name, value in part.items()})
