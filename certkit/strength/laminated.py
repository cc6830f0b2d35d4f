"""What the kinds that load a laminate share: the stack, the loads, and the meaning of the output."""

import math
from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from typing import ClassVar

import numpy as np

from certkit.arrays import Floats
from certkit.inputs import FINITE, Range
from certkit.probability.families import Lognormal, Normal
from certkit.strength import ply
from certkit.strength.declaration import Kind, Parameter, Region, Remark, Scatter, Values
from certkit.strength.lamination import Stack

LAYUP = Parameter("Lay-up", "", "Ply angles from the bottom up, such as [0/±45/90]s", form="lay-up")
STACK = (
    LAYUP,
    ply.THICKNESS,
    Parameter(
        "Misalignment",
        "deg",
        "Turns the whole laminate against the loads",
        range=FINITE,
        default=0.0,
        scale="fabrication",
    ),
    Parameter(
        "Ply angle scatter",
        "deg",
        "SD of a normal error in each ply's angle, independent between plies",
        form="number",
        range=Range("degrees from 0 to 15", 0, 15),
        default=0.0,
        scale="fabrication",
    ),
    Parameter(
        "Ply thickness scatter",
        "",
        "COV of a lognormal factor on each ply's thickness, independent between plies",
        form="number",
        range=Range("a COV from 0 to 0.3 (3% is 0.03)", 0, 0.3),
        default=0.0,
        scale="fabrication",
    ),
)


def _load(name: str, unit: str, note: str) -> Parameter:
    return Parameter(name, unit, note, form="number", range=FINITE, default=0.0)


FORCES = (
    _load("Nx", "N/mm", "Load per width along x, tension positive. Only the ratios of the loads count"),
    _load("Ny", "N/mm", "Load per width along y, tension positive"),
    _load("Nxy", "N/mm", "Shear flow; a positive one stretches the +45 fibres"),
)
MOMENTS = (
    _load("Mx", "N", "Moment per width (N mm/mm); a positive one stretches the last ply along x"),
    _load("My", "N", "Moment per width; a positive one stretches the last ply along y"),
    _load("Mxy", "N", "Twisting moment per width"),
)
OUTPUT = Parameter(
    "Output",
    "",
    "The leading load at failure, as a stress, a strain or per width; or the factor on the loads as given",
    form="choice",
    choices=("stress", "strain", "load", "factor"),
    default="stress",
)


class Laminated(Kind):
    """A stack of like plies under loads that grow in proportion."""

    UNITS: ClassVar[tuple[str, ...]] = ("MPa", "strain", "N/mm", "N", "")

    @property
    def unit(self) -> str:
        per_width = "N/mm" if self._leading < 3 else "N"
        return {"stress": "MPa", "strain": "strain", "load": per_width, "factor": ""}[self.fixed["Output"]]

    @cached_property
    def angles(self) -> Floats:
        """Of the plies as written, in degrees."""
        return np.array(self.fixed["Lay-up"])

    @cached_property
    def loads(self) -> Floats:
        """Nx, Ny, Nxy, Mx, My and Mxy."""
        return np.array([self.fixed.get(item.name, 0.0) for item in (*FORCES, *MOMENTS)])

    @cached_property
    def thickness(self) -> float:
        """Of the laminate at the means, mm."""
        return len(self.angles) * float(self.means["Ply thickness"][0])

    @cached_property
    def nominal_stiffness(self) -> Floats:
        """[[A, B], [B, D]] at the means, as a batch of one."""
        return self.stack(self.means).stiffness(ply.stiffness(ply.properties(self.means)))

    @cached_property
    def gauge(self) -> float:
        """The output for a load factor of 1.

        Stress and strain are those of the nominal, sound laminate, as a limit stress is. Each sample's own
        thickness and modulus would hide that a thin or soft laminate carries less load.
        """
        leading, bent = self._leading, self._leading >= 3
        load = float(self.loads[leading])
        strain = float(np.linalg.solve(self.nominal_stiffness[0], self.loads)[leading]) * math.copysign(
            1, load
        )
        return {
            "stress": abs(load) * (6 / self.thickness**2 if bent else 1 / self.thickness),
            "strain": strain * (self.thickness / 2 if bent else 1),
            "load": abs(load),
            "factor": 1.0,
        }[self.fixed["Output"]]

    def stack(self, values: Values) -> Stack:
        """Every ply of each sample."""
        numbers = range(1, len(self.angles) + 1)
        angles = self.angles[:, None] + values["Misalignment"]
        thicknesses = np.ones((len(self.angles), 1)) * values["Ply thickness"]
        if "ply 1 angle" in values:
            angles = angles + np.array([values[f"ply {number} angle"] for number in numbers])
        if "ply 1 thickness" in values:
            thicknesses = thicknesses * np.array([values[f"ply {number} thickness"] for number in numbers])
        return Stack(angles, thicknesses)

    def scatter(self) -> Mapping[str, Scatter]:
        own = {}
        for number in range(1, len(self.angles) + 1):
            if sd := self.fixed["Ply angle scatter"]:
                own[f"ply {number} angle"] = Scatter(
                    Normal(0, sd, unit="deg"), "Ply angle scatter", "fabrication"
                )
            if cov := self.fixed["Ply thickness scatter"]:
                factor = Lognormal(1, cov)
                own[f"ply {number} thickness"] = Scatter(factor, "Ply thickness scatter", "fabrication")
        return own

    def impossible(self, values: Values) -> Iterable[Region]:
        return ply.impossible(values)

    def faults(self) -> Iterator[Remark]:
        if not self.loads.any():
            yield Remark("Nx", "there is no load; give one, such as Nx = 1 for tension or -1 for compression")
        elif self.gauge <= 0:
            yield Remark(
                "Output", "the other loads reverse the strain of the leading one; choose stress or load"
            )

    def warnings(self) -> Iterator[Remark]:
        yield from ply.warnings(self.means)
        if (
            np.abs(self.nominal_stiffness[0, :3, 3:]).max()
            > 1e-9 * self.thickness * self.nominal_stiffness[0, 0, 0]
        ):
            yield Remark(
                "Lay-up",
                "the lay-up is not symmetric, so it bends under in-plane load and heat; it is taken as free "
                "to, with small deflections",
            )

    @cached_property
    def _leading(self) -> int:
        """The largest in-plane load, or failing that the largest moment; the first of equals."""
        sizes = np.abs(self.loads)
        return int(np.argmax(sizes[:3] if sizes[:3].any() else sizes))
