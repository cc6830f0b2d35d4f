"""What a finite-element model shows at its inputs' means."""

from collections.abc import Mapping
from dataclasses import dataclass

from certkit.arrays import Floats
from certkit.results.series import Series


@dataclass(frozen=True)
class Figure:
    """A named result with its default unit, which is "" for a pure number."""

    value: float
    unit: str


@dataclass(frozen=True, eq=False)
class View:
    """A flat picture of a mesh: `polygons` of shape (count, corners, 2) in mm, coloured by `values`."""

    title: str
    label: str
    polygons: Floats
    values: Floats


@dataclass(frozen=True)
class SolvedDetails:
    """The size of the model, its results by name, pictures of it, and load (N) against displacement (mm)."""

    elements: int | None
    figures: Mapping[str, Figure]
    views: tuple[View, ...] = ()
    load_displacement: Series | None = None
