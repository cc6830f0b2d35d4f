"""The kinds of quantity, and the default unit of each."""

from dataclasses import dataclass
from typing import NamedTuple


class Dimension(NamedTuple):
    """Powers of the base units. Flights and months stand apart, as each case has its own rates for them.

    So do seconds, which belong to mechanics: no time in service is given in them.
    """

    force: int = 0
    length: int = 0
    hours: int = 0
    flights: int = 0
    months: int = 0
    seconds: int = 0
    angle: int = 0
    temperature: int = 0


@dataclass(frozen=True)
class Kind:
    """A kind of quantity. `unit` labels its default unit, and `others` are examples for messages."""

    name: str
    unit: str
    dimension: Dimension
    others: str

    def admits(self, dimension: Dimension) -> bool:
        """Whether a unit of this dimension measures the kind."""
        force, length, hours, flights, months, *others = dimension
        if self.dimension.months:
            return Dimension(force, length, hours + flights, 0, months, *others) == self.dimension
        if self.dimension.hours:
            return Dimension(force, length, hours + flights + months, 0, 0, *others) == self.dimension
        return dimension == self.dimension

    @property
    def advice(self) -> str:
        """The units to choose from, to end a message with."""
        return f"use {self.unit or 'no unit'}, {self.others}"


PURE = Kind("a pure number", "", Dimension(), "or %")
LENGTH = Kind("a length", "mm", Dimension(length=1), "in, mil or m")
ENERGY = Kind("an energy", "J", Dimension(force=1, length=1), "ft-lbf or in-lbf")
AREA = Kind("an area", "mm^2", Dimension(length=2), "cm^2 or in^2")
TIME = Kind("a time", "FH", Dimension(hours=1), "FC or months")
RATE = Kind("a rate", "1/FH", Dimension(hours=-1), "1/FC or 1/month")
UTILISATION = Kind("a utilisation", "FH/month", Dimension(hours=1, months=-1), "FC/month or FH/year")
STRESS = Kind("a stress", "MPa", Dimension(force=1, length=-2), "GPa, ksi or psi")
STRAIN = Kind("a strain", "strain", Dimension(), "microstrain or %")
FORCE = Kind("a force", "N", Dimension(force=1), "kN or lbf")
LINE_LOAD = Kind("a force per length", "N/mm", Dimension(force=1, length=-1), "kN/m or lbf/in")

ZONE_KINDS = (STRESS, STRAIN, FORCE, LINE_LOAD)
"""What a zone's stress may be."""

KINDS = (PURE, LENGTH, AREA, ENERGY, TIME, RATE, UTILISATION, *ZONE_KINDS)


def kind_of(dimension: Dimension, among: tuple[Kind, ...] = KINDS) -> Kind | None:
    """The first kind that `dimension` measures."""
    return next((kind for kind in among if kind.admits(dimension)), None)
