"""Kind `lap joint`: the load at which a crack grows in the adhesive of a cracked lap shear joint."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from certkit.inputs import Range
from certkit.results.models import Details
from certkit.results.series import Series
from certkit.results.solved import Figure, SolvedDetails, View
from certkit.strength.declaration import Parameter, Region, Remark, Values
from certkit.strength.solved import RunFailed, Solved

if TYPE_CHECKING:
    from certkit.fe.lap.fracture import State
    from certkit.fe.lap.model import LapModel

# Nearer to 0.5, fully integrated elements lock in plane strain.
_POISSON = Range("a Poisson ratio from 0 to 0.49", 0, 0.49)
_NOTABLE = 0.01
"""An error in the load that deserves a warning."""
_ELASTIC_STRAIN = 0.01
_CURVE_POINTS = 6


class LapJoint(Solved):
    """The pull on the strap at which G_I + G_II reaches the toughness. The adherends' strength is not checked."""

    NAME = "lap joint"
    UNITS = ("N",)
    PARAMETERS = (
        Parameter("Strap thickness", "mm", "Of the adherend that is pulled", scale="fabrication"),
        Parameter("Lap thickness", "mm", "Of the adherend that is bonded to the strap", scale="fabrication"),
        Parameter("Strap length", "mm", "From the held end to the grip"),
        Parameter("Lap length", "mm", "From the held end to the lap's free end, crack included"),
        Parameter("Adhesive thickness", "mm", "Of the bond line", scale="fabrication"),
        Parameter("Crack length", "mm", "From the lap's free end, along the middle of the adhesive"),
        Parameter("Width", "mm", "Of the joint, which is taken to be in plane strain"),
        Parameter(
            "Strap modulus", "MPa", "Young's modulus of the strap, which is isotropic", scale="laminate"
        ),
        Parameter("Lap modulus", "MPa", "Young's modulus of the lap, which is isotropic", scale="laminate"),
        Parameter("Adherend poisson", "", "Poisson ratio of strap and lap", range=_POISSON, scale="laminate"),
        Parameter("Adhesive modulus", "MPa", "Young's modulus of the adhesive", scale="matrix"),
        Parameter("Adhesive poisson", "", "Poisson ratio of the adhesive", range=_POISSON, scale="matrix"),
        Parameter("Toughness", "N/mm", "Critical G_I + G_II, at the joint's mix of modes", scale="matrix"),
        Parameter(
            "Analysis",
            "",
            "Whether the joint's rotation under load is neglected or followed",
            form="choice",
            choices=("linear", "nonlinear"),
            default="nonlinear",
        ),
    )

    def solve(self, inputs: Mapping[str, float]) -> tuple[float, ...]:
        return (_fracture(_meshed(inputs, self.fixed["Analysis"])).load,)

    def impossible(self, values: Values) -> Iterator[Region]:
        yield Region(
            "Crack length",
            values["Crack length"] >= values["Lap length"],
            "the crack leaves no bond; make Crack length less than Lap length",
        )
        yield Region(
            "Lap length",
            values["Lap length"] >= values["Strap length"],
            "the lap reaches the grip, which holds the strap alone; make Lap length less than Strap length",
        )

    def unsupported(self, values: Values) -> Iterator[Region]:
        adhesive = values["Adhesive thickness"]
        yield Region(
            "Crack length",
            values["Crack length"] < adhesive,
            "the crack is shorter than the adhesive is thick, so the corner of the bond may fail first",
        )
        yield Region(
            "Adhesive thickness",
            adhesive > np.minimum(values["Strap thickness"], values["Lap thickness"]),
            "the adhesive is thicker than an adherend",
        )

    def warnings(self) -> Iterator[Remark]:
        model, (load, displacements) = self._at_means
        joint = model.joint
        if model.gaps(displacements)[:, 1].min() < 0:
            yield Remark(
                "Crack length",
                "the crack's faces pass through each other, for their contact is left out; G_I may be a closing "
                "rather than an opening, and the load is approximate",
            )
        if (doubt := abs(model.j_integral(displacements) / joint.toughness - 1) / 2) > _NOTABLE:
            yield Remark("Toughness", f"crack closure and the J-integral give loads {doubt:.1%} apart")
        if (strain := load / (joint.width * joint.strap_thickness * joint.strap_modulus)) > _ELASTIC_STRAIN:
            yield Remark(
                "Toughness",
                f"the crack grows at a strain of {strain:.1%} in the strap, whose own strength is not checked; "
                "check the units, and give the strap a limit state",
            )
        if model.linear:
            yield from self._against_nonlinear(load)

    def details(self) -> Details:
        from certkit.fe.lap.pictures import pictures

        model, last = self._at_means
        count = 1 if model.linear else _CURVE_POINTS
        path = [*(_fracture(model, (point / count) ** 2) for point in range(1, count)), last]
        joint, (load, displacements) = model.joint, path[-1]
        opening, sliding = model.release_rates(displacements)
        figures = {
            "Failure load": Figure(load, "N"),
            "G_I": Figure(opening, "N/mm"),
            "G_II": Figure(sliding, "N/mm"),
            "G_I / G_II": Figure(opening / sliding, ""),
            "J-integral": Figure(model.j_integral(displacements), "N/mm"),
            "Mean stress in the strap": Figure(load / (joint.width * joint.strap_thickness), "MPa"),
        }
        points = [(0.0, 0.0), *((state.displacements[model.topology.grip], state.load) for state in path)]
        views = tuple(View(*picture) for picture in pictures(model, displacements))
        return Details(
            solved=SolvedDetails(len(model.topology.cells), figures, views, Series(*np.array(points).T))
        )

    @cached_property
    def _at_means(self) -> tuple["LapModel", "State"]:
        model = _meshed(self._centre, self.fixed["Analysis"])
        return model, _fracture(model)

    def _against_nonlinear(self, load: float) -> Iterator[Remark]:
        """A linear analysis errs on the safe side in some joints only."""
        try:
            excess = load / _fracture(_meshed(self._centre, "nonlinear")).load - 1
        except RunFailed:
            yield Remark(
                "Analysis", "a nonlinear analysis of this joint fails, so the linear load is unchecked"
            )
        else:
            if excess > _NOTABLE:
                yield Remark(
                    "Analysis", f"the linear load is {excess:.0%} above the nonlinear; choose nonlinear"
                )


def _meshed(inputs: Mapping[str, float], analysis: str) -> "LapModel":
    from certkit.fe.lap.joint import Joint
    from certkit.fe.lap.model import LapModel
    from certkit.fe.rotation import corotational, small_strain

    names = (parameter.name for parameter in LapJoint.PARAMETERS if parameter.form == "quantity")
    joint = Joint(**{name.lower().replace(" ", "_"): inputs[name] for name in names})
    try:
        return LapModel(joint, small_strain if analysis == "linear" else corotational)
    except ValueError as error:
        raise RunFailed(f"the joint cannot be meshed, for {error}; check its dimensions' units") from error


def _fracture(model: "LapModel", share: float = 1.0) -> "State":
    """The state in which the release rate is this `share` of the toughness."""
    from certkit.fe.lap.fracture import NotConverged, fracture

    try:
        return fracture(model, share * model.joint.toughness)
    except NotConverged as error:
        raise RunFailed(
            f"{error}; the joint is too slender or its adhesive too strained, so check the units of its "
            "dimensions, moduli and Toughness"
        ) from error
