"""Points that a result carries for a figure. They are not written to JSON."""

from dataclasses import dataclass

from certkit.arrays import Floats


@dataclass(frozen=True, eq=False)
class Series:
    """A line to draw."""

    x: Floats
    y: Floats
