"""What the impact beam shows at its inputs' means."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from certkit.arrays import Floats
from certkit.results.solved import SolvedDetails

_IN_JSON = {"json": True}


@dataclass(frozen=True, eq=False, kw_only=True)
class ImpactDetails(SolvedDetails):
    """Histories at the `times` in s, and the state through the thickness, from the bottom ply up.

    `energies` are in J, by name, with their "Total". `fibre_indices` holds each ply's greatest index by each
    criterion; like `matrix_indices` it is linear in stress, and 1 at failure. `index_history` is the greatest
    so far by the chosen `criterion`. Areas are in mm^2: `fibre_areas` and `matrix_areas` are those of each ply's
    elements that have reached an index of 1, and `delaminated_areas` has one for each interface.
    """

    criterion: str
    times: Floats = field(metadata=_IN_JSON)
    energies: Mapping[str, Floats]
    index_history: Floats = field(metadata=_IN_JSON)
    angles: tuple[float, ...]
    fibre_indices: Mapping[str, Floats]
    matrix_indices: Floats = field(metadata=_IN_JSON)
    fibre_areas: Floats = field(metadata=_IN_JSON)
    matrix_areas: Floats = field(metadata=_IN_JSON)
    delaminated_areas: Floats = field(metadata=_IN_JSON)
