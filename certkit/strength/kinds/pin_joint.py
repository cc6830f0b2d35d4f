"""Kind `pin joint`: the bearing strength of a laminate, by progressive failure of ply-by-ply solids."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from certkit.fe.pin.degradation import CAMANHO, FACTORS, OLMEDO, RULES
from certkit.inputs import Range
from certkit.results.models import Details
from certkit.results.series import Series
from certkit.results.solved import Figure, SolvedDetails, View
from certkit.strength import criteria_3d, ply
from certkit.strength.criteria import Mode, Strengths
from certkit.strength.declaration import Parameter, Region, Remark, Values
from certkit.strength.laminated import LAYUP
from certkit.strength.solved import RunFailed, Solved

if TYPE_CHECKING:
    from certkit.fe.pin.bearing import Bearing
    from certkit.fe.pin.progressive import Joint

DEFINITIONS = ("first load drop", "2% offset")
MODULI = ("E1", "E2", "E3", "G12", "G13", "G23")
POISSONS = ("Nu12", "Nu13", "Nu23")

_MOST_BYTES = 4e9
_LEFT = Range("the fraction of stiffness that is left, from 0.001 to 1", 0.001, 1)


class PinJoint(Solved):
    """The bearing stress P / (D t) at the first load drop, or at an offset of 2% of the diameter."""

    NAME = "pin joint"
    UNITS = ("MPa",)
    STEPPED = True
    PARAMETERS = (
        LAYUP,
        ply.THICKNESS,
        Parameter("Diameter", "mm", "Of the hole, and of the pin"),
        Parameter("Width", "mm", "Of the coupon, with the hole on its centre line"),
        Parameter(
            "Edge distance", "mm", "From the hole's centre to the free end, which the pin moves toward"
        ),
        Parameter("Length", "mm", "From the grip to the free end"),
        Parameter("Strength", "", "Which bearing strength is the result", form="choice", choices=DEFINITIONS),
        Parameter("Criterion", "", "What fails a ply", form="choice", choices=("Hashin", OLMEDO)),
        Parameter("Degradation", "", "What a failed ply loses", form="choice", choices=(CAMANHO, OLMEDO)),
        *(replace(item, optional=False) for item in ply.ELASTIC),
        *ply.SOLID.values(),
        *ply.SOLID_STRENGTHS,
        *(
            Parameter(
                name, "MPa", f"{OLMEDO} criterion: {sign} through the thickness", optional=True, scale="ply"
            )
            for name, sign in (("Zt", "tensile strength"), ("Zc", "compressive strength"))
        ),
        *(
            Parameter(name, "", note, range=_LEFT, default=default, scale="model")
            for name, (default, note) in FACTORS.items()
        ),
        Parameter(
            "Elements around",
            "",
            "Round the hole, a multiple of 8; the whole mesh follows from it",
            form="number",
            range=Range("a multiple of 8 from 16 to 64", 16, 64, whole=True),
            default=16,
        ),
        Parameter(
            "Step",
            "",
            "Of the pin's travel, as a fraction of the Diameter",
            form="number",
            range=Range("a fraction from 0.0001 to 0.01 (0.2% is 0.002)", 1e-4, 0.01),
            default=0.002,
        ),
    )

    def solve(self, inputs: Mapping[str, float]) -> tuple[float, ...]:
        _, bearing = self._run(inputs, [self.fixed["Strength"]])
        return (bearing.strengths[self.fixed["Strength"]],)

    def joint(self, inputs: Mapping[str, float]) -> "Joint":
        """The intact coupon, meshed and in contact with its pin."""
        from certkit.fe.pin.material import Ply
        from certkit.fe.pin.mesh import Coupon, mesh_coupon
        from certkit.fe.pin.progressive import Joint

        modes, rule = self._criterion(inputs), RULES[self.fixed["Degradation"]]
        left = [{modulus: inputs[name] for modulus, name in rule[mode.name].items()} for mode in modes]
        material = Ply(
            np.array([inputs[name] for name in MODULI]),
            np.array([inputs[name] for name in POISSONS]),
            lambda stresses: criteria_3d.failing(modes, criteria_3d.components(*stresses)),
            np.array([[factors.get(modulus, 1.0) for modulus in MODULI] for factors in left]),
            np.array([mode.name in ("fibre tension", "fibre compression") for mode in modes]),
        )
        coupon = Coupon(
            length=inputs["Length"],
            width=inputs["Width"],
            diameter=inputs["Diameter"],
            edge=inputs["Edge distance"],
            ply_thickness=inputs["Ply thickness"],
            angles=self.fixed["Lay-up"],
        )
        return Joint(mesh_coupon(coupon, int(self.fixed["Elements around"])), material)

    def impossible(self, values: Values) -> Iterator[Region]:
        diameter, edge = values["Diameter"], values["Edge distance"]
        yield Region(
            "Width", values["Width"] <= diameter, "the hole cuts the sides; make Width exceed Diameter"
        )
        yield Region(
            "Edge distance",
            edge <= diameter / 2,
            "the hole cuts the free end; measure Edge distance from the hole's centre",
        )
        yield Region(
            "Length",
            values["Length"] - edge <= diameter / 2,
            "the hole reaches the grip; make Length exceed Edge distance by over half the Diameter",
        )
        # The Poisson ratios, scaled so that the compliance has a diagonal of ones.
        a, b, c = (values[nu] * np.sqrt(values[f"E{nu[3]}"] / values[f"E{nu[2]}"]) for nu in POISSONS)
        yield Region(
            "Nu23",
            a**2 + b**2 + c**2 + 2 * a * b * c >= 1,
            "no stable ply has these moduli and Poisson ratios; check that E1 is along the fibres",
        )

    def faults(self) -> Iterator[Remark]:
        around, angles = self.fixed["Elements around"], np.array(self.fixed["Lay-up"]) % 180
        if around % 8:
            yield Remark("Elements around", f"{around:g} is no multiple of 8; enter {8 * round(around / 8)}")
        # Rough counts of the equations and of their band, which is held in both precisions.
        column = 3 * (1 + len(angles) / (2 if np.all(angles == angles[::-1]) else 1))
        if (size := 12 * column * (around + 2) * (around / 4 + 5) * column * (around / 2 + 17)) > _MOST_BYTES:
            yield Remark("Elements around", f"a run needs {size / 1e9:.0f} GB; use fewer elements or plies")
        if self.fixed["Criterion"] == OLMEDO:
            for name in (name for name in ("Zt", "Zc") if name not in self.means):
                yield Remark(name, f"{name} is missing; the {OLMEDO} criterion needs it")
        elif self.means["S23"] <= self.means["Yt"] / 2:
            yield Remark("S23", "Hashin's criterion is not convex unless S23 is over Yt / 2; check both")

    def warnings(self) -> Iterator[Remark]:
        yield from ply.warnings(self.means)
        yield Remark(
            "Strength",
            "the model leaves out delamination, friction and clamping. On the one coupon compared, the offset "
            "strength was 17% above the tests, and the first load drop from 39% below to 18% above them, "
            "according to the Step; support the result with bearing tests",
        )
        if self.fixed["Strength"] == DEFINITIONS[0]:
            yield Remark(
                "Strength", "the first load drop jumps with the Step, so its scatter is largely numerical"
            )
        if len({angle % 180 for angle in self.fixed["Lay-up"]}) < 3:
            yield Remark(
                "Lay-up", "with under three fibre directions a joint may split far below this strength"
            )
        if self.fixed["Criterion"] != OLMEDO:
            for name in (name for name in ("Zt", "Zc") if name in self.means):
                yield Remark(name, f"{name} has no effect with Hashin's criterion")
        rule = RULES[self.fixed["Degradation"]]
        used = {name for mode in self._criterion(self._centre) for name in rule[mode.name].values()}
        for name, (default, _) in FACTORS.items():
            if name not in used and self.means[name] != default:
                yield Remark(name, f"{name} has no effect with this Criterion and Degradation")
        for reason in self._at_means[1].values():
            yield Remark("Strength", f"only one strength is reported, for {reason}")

    def unsupported(self, values: Values) -> Iterator[Region]:
        for name, ratio, mode in (("Width", 4, "net tension"), ("Edge distance", 3, "shear-out")):
            message = f"{name} is under {ratio} diameters, so {mode} may govern, which the model may overrate"
            yield Region(name, values[name] < ratio * values["Diameter"], message)

    def details(self) -> Details:
        return Details(solved=self._at_means[0])

    @cached_property
    def _at_means(self) -> tuple[SolvedDetails, dict[str, str]]:
        """The details, and why a strength is absent from them."""
        joint, bearing = self._run(self._centre, DEFINITIONS)
        mesh, chosen = joint.mesh, self.fixed["Strength"]
        figures = {
            f"Strength at the {name}": Figure(value, "MPa") for name, value in bearing.strengths.items()
        }
        figures["Intact stiffness"] = Figure(joint.intact_stiffness, "N/mm")
        polygons, failed, fibres = mesh.plan[mesh.quads], bearing.damage[chosen], joint.ply.fibre_modes
        near = np.hypot(*polygons.mean(axis=1).T) < 2 * mesh.coupon.diameter
        views = [View("Mesh", "Share that has failed", polygons, mesh.share(failed))]
        for title, modes in (("Fibre", fibres), ("Matrix or shear", ~fibres)):
            share = mesh.share(failed[modes])
            shown = near | (share > 0)
            views.append(
                View(
                    f"{title} failure at the {chosen}", "Share that has failed", polygons[shown], share[shown]
                )
            )
        curve = Series(bearing.travels, bearing.loads)
        return SolvedDetails(len(mesh.solid.cells), figures, tuple(views), curve), bearing.absent

    def _run(self, inputs: Mapping[str, float], wanted: Collection[str]) -> tuple["Joint", "Bearing"]:
        from certkit.fe.assembly import Unstable
        from certkit.fe.pin.bearing import follow
        from certkit.fe.pin.contact import NoConvergence

        try:
            joint = self.joint(inputs)
            states = joint.push(self.fixed["Step"] * inputs["Diameter"])
            bearing = follow(states, joint.intact_stiffness, joint.mesh.coupon, wanted)
        except (Unstable, NoConvergence) as error:
            raise RunFailed(f"{error}; try larger degradation factors, or another mesh") from error
        if reason := bearing.absent.get(self.fixed["Strength"]):
            raise RunFailed(reason)
        return joint, bearing

    def _criterion(self, inputs: Mapping[str, float]) -> tuple[Mode, ...]:
        own = {name: np.array(value, float) for name, value in inputs.items()}
        strengths = Strengths(*(own[item.name] for item in ply.STRENGTHS))
        shears = criteria_3d.Shears(own["S13"], own["S23"])
        if self.fixed["Criterion"] == OLMEDO:
            return criteria_3d.olmedo_santiuste(strengths, shears, own["Zt"], own["Zc"])
        return criteria_3d.hashin(strengths, shears)
