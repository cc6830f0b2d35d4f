"""Kind `impact beam`: the reserve against fibre failure of a laminated beam that a projectile strikes."""

import math
from collections.abc import Iterator, Mapping
from functools import cached_property
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

import numpy as np

from certkit.fe.impact.problem import NO_NUMBA, Impact
from certkit.results.models import Details
from certkit.strength import ply
from certkit.strength.declaration import Region, Remark, Values, missing
from certkit.strength.kinds.impact_beam.details import describe
from certkit.strength.kinds.impact_beam.inputs import DAMAGE, METAL, PARAMETERS, impact_of
from certkit.strength.solved import CannotRun, RunFailed, Solved

if TYPE_CHECKING:
    from certkit.fe.impact.run import Outcome
    from certkit.fe.impact.time_step import Cost

_MOST_BYTES = 8e9
_LEEWAY = 5
"""How many times the Longest run a sample may take. A thin enough ply would otherwise never end."""
_STILL_RISING = 1.01
"""Growth of the index over the last tenth of a run that shows its peak to lie beyond."""
_STILL_ADVANCING = 0.2
"""The share of its speed with which a projectile has more blows to deliver: 4% of its energy."""


class ImpactBeam(Solved):
    """1 over the greatest fibre failure index of any ply at any time: fibres fail where it is 1 or less."""

    NAME = "impact beam"
    UNITS = ("",)
    VERSION = 4
    PARAMETERS = PARAMETERS

    def solve(self, inputs: Mapping[str, float]) -> tuple[float, ...]:
        outcome = self._at_means if inputs == self._centre else self._run(inputs)
        return (1 / float(outcome.indices[-1]),)

    def identity(self) -> Mapping[str, Any]:
        return {name: value for name, value in self.fixed.items() if name != "Longest run"}

    def impact(self, inputs: Mapping[str, float]) -> Impact:
        """What is solved for these inputs."""
        return impact_of({**self.fixed, **inputs})

    def cost(self, inputs: Mapping[str, float]) -> "Cost":
        """The size of one run, and an estimate of its time and memory."""
        from certkit.fe.impact.time_step import cost

        return cost(self.impact(inputs))

    def impossible(self, values: Values) -> Iterator[Region]:
        yield Region(
            "Nu23",
            values["Nu23"] + 2 * values["Nu12"] ** 2 * values["E2"] / values["E1"] >= 1,
            "no stable ply has these moduli and Poisson ratios; check that E1 is along the fibres",
        )
        if "Shear saturation" in values:
            yield Region(
                "Shear saturation",
                values["Shear saturation"] <= np.maximum(values["S12"], values["S13"]),
                "shear could never reach its strength; make Shear saturation exceed S12 and S13",
            )

    def faults(self) -> Iterator[Remark]:
        fixed = self.fixed
        remarks = list(missing(DAMAGE[fixed["Damage"]], self.means, f"Damage {fixed['Damage']!r} needs it"))
        if fixed["Projectile"] != "rigid":
            remarks += missing(METAL, self.means, "a Johnson-Cook projectile needs it")
        diameter = fixed["Projectile diameter"]
        if fixed.get("Nose radius", math.inf) < diameter / 2:
            remarks.append(
                Remark("Nose radius", "the nose cannot span the body; enter half the diameter or more")
            )
        if diameter > min(fixed["Width"], fixed["Length"] / 2):
            message = "the projectile overhangs the beam or nears its supports; check Width and Length"
            remarks.append(Remark("Projectile diameter", message))
        if fixed["Element size"] > diameter:
            message = "the mesh cannot resolve the contact; make Element size at most the Projectile diameter"
            remarks.append(Remark("Element size", message))
        yield from remarks or self._too_costly(self._centre, fixed["Longest run"])
        if not find_spec("numba"):
            yield Remark("", NO_NUMBA)

    def warnings(self) -> Iterator[Remark]:
        yield from ply.warnings(self.means)
        yield Remark(
            "Criterion",
            "the model is verified against theory and another solver, but not validated against impact tests; "
            "support the result with tests",
        )
        yield from self._about_the_mesh()
        yield from self._about_the_duration()
        if self.fixed["Damage"] == "none":
            yield Remark("Damage", "cracks and delamination, which move load onto the fibres, are left out")
        needed = (*DAMAGE[self.fixed["Damage"]], *(METAL if self.fixed["Projectile"] != "rigid" else ()))
        for item in (*DAMAGE["progressive"], *METAL):
            if item.name in self.means and item not in needed:
                yield Remark(item.name, f"{item.name} has no effect with this Damage and Projectile")
        if self._at_means.crushed:
            yield Remark(
                "Speed",
                f"fibres fail, and then an element collapses, so the run ends at "
                f"{self._at_means.times[-1]:.3g} s; the damage is that up to then",
            )

    def details(self) -> Details:
        return Details(solved=describe(self.impact(self._centre), self._at_means))

    @cached_property
    def _at_means(self) -> "Outcome":
        return self._run(self._centre)

    def _run(self, inputs: Mapping[str, float]) -> "Outcome":
        try:
            from certkit.fe.impact.run import Invalid, simulate
        except ImportError as error:
            raise CannotRun(NO_NUMBA) from error

        for remark in self._too_costly(inputs, _LEEWAY * self.fixed["Longest run"]):
            raise RunFailed(remark.message)
        try:
            outcome = simulate(self.impact(inputs))
        except Invalid as error:
            raise RunFailed(str(error)) from error
        index, earlier = outcome.indices[-1], outcome.indices[int(0.9 * (len(outcome.indices) - 1))]
        if index < 1 and not index < _STILL_RISING * earlier:
            raise RunFailed(
                f"the fibre index is {index:.3g} and still rising at the end; lengthen the Duration"
            )
        # A heavy projectile strikes again and again, and between its blows the index stands still.
        speed = (outcome.travels[-1] - outcome.travels[-2]) / (outcome.times[-1] - outcome.times[-2])
        if index < 1 and not speed < _STILL_ADVANCING * inputs["Speed"]:
            raise RunFailed(
                f"the projectile is still advancing at the end, at {speed / inputs['Speed']:.0%} of its speed; "
                "lengthen the Duration"
            )
        return outcome

    def _too_costly(self, inputs: Mapping[str, float], limit: float) -> Iterator[Remark]:
        try:
            cost = self.cost(inputs)
        except ValueError:
            yield Remark(
                "Projectile mass", "that is too little metal to fill the nose; check the mass and density"
            )
            return
        size = f"{cost.elements:,} elements for {cost.steps:,} steps"
        if cost.memory > _MOST_BYTES:
            message = f"{size} need about {cost.memory / 1e9:,.0f} GB; raise Element size or Growth"
            yield Remark("Element size", message)
        elif cost.seconds > limit:
            yield Remark(
                "Longest run",
                f"one run of {size} takes about {cost.seconds:,.0f} s ({cost.seconds / 3600:.2g} hours) on one "
                "core, and a study takes 50 to 300 runs; raise Element size, shorten the Duration, or raise "
                "Longest run",
            )

    def _about_the_mesh(self) -> Iterator[Remark]:
        size, diameter = self.fixed["Element size"], self.fixed["Projectile diameter"]
        if size > diameter / 8:
            excess = 1.9 if size > diameter / 4 else 1.3
            within = 1 < 1 / self._at_means.indices[-1] < excess
            yield Remark(
                "Element size",
                "the mesh is coarse, and so unsafe: in a mesh study the reserve was 1.9 times too high "
                "with elements of half the projectile's diameter, and 1.3 times with a quarter"
                f"{', so this beam may well fail at its means' * bool(within)}; use an eighth",
            )
        else:
            yield Remark(
                "Element size", "a finer mesh may give a lower reserve; repeat a run with half the size"
            )
        if self.fixed["Supports"] == "clamped" and self.fixed["Growth"] > 1:
            yield Remark(
                "Growth",
                "the elements are largest at the clamps, so the stress there is too low (by 30% or more at a "
                "Growth of 1.3) whatever the Element size; confirm with one run at a Growth of 1",
            )
        if (plies := len(self.fixed["Lay-up"])) < 12:
            yield Remark(
                "Lay-up",
                f"stress is sampled inside each ply, which misses {(1 - 3**-0.5) / plies:.0%} of the bending "
                "stress at the faces; split each ply into thinner ones",
            )

    def _about_the_duration(self) -> Iterator[Remark]:
        impact, outcome = self.impact(self._centre), self._at_means
        if outcome.indices[-1] < 1 and outcome.forces[-1] > 0.1 * outcome.forces.max():
            yield Remark(
                "Duration", "the projectile is still pressing on the beam at the end; lengthen the Duration"
            )
        # Pinned, and with the fibres across it, the beam is as slow as it can be.
        wave, depth = math.sqrt(impact.ply.e2 / impact.ply.density), impact.ply_thickness * len(impact.angles)
        beam_mass = impact.ply.density * impact.length * self.fixed["Width"] * depth
        laden = math.sqrt(1 + 2 * impact.projectile.mass / beam_mass)
        if impact.duration < (quarter := laden * math.sqrt(3) * impact.length**2 / (math.pi * wave * depth)):
            yield Remark(
                "Duration",
                f"the beam may go on bending until {quarter:.2g} s, and stresses after the Duration are not seen; "
                "confirm with one run that long",
            )
