"""Kind `laminate`: ply failure by lamination theory."""

from collections.abc import Collection, Iterator
from functools import cached_property
from typing import ClassVar

import numpy as np

from certkit.arrays import Floats, Indices, Mask
from certkit.inputs import FRACTION, Range
from certkit.results.models import Details, LaminateDetails, PlyFailure
from certkit.strength import criteria, ply
from certkit.strength.criteria import Mode, Strengths
from certkit.strength.declaration import Parameter, Remark, Values
from certkit.strength.laminated import FORCES, MOMENTS, OUTPUT, STACK, Laminated
from certkit.strength.lamination import Stack, moduli
from certkit.strength.ply_failure import Loaded, first_ply, last_ply, progress

FAILURE = (
    Parameter(
        "Criterion",
        "",
        "What fails a ply",
        form="choice",
        choices=("maximum stress", "Tsai-Wu", "Hashin", "Chang-Chang"),
    ),
    Parameter(
        "Failure",
        "",
        "What fails the laminate",
        form="choice",
        choices=("first ply", "first fibre", "last ply"),
        default="first ply",
    ),
    Parameter(
        "Interaction",
        "",
        "Tsai-Wu only: F12 / sqrt(F11 F22); -0.5 if not given",
        range=Range("a number above -1 and below 1", -1, 1, excluded=(-1, 1)),
        absent="the Tsai-Wu interaction F12 / sqrt(F11 F22) is -0.5",
        criterion="Tsai-Wu",
        optional=True,
        scale="ply",
    ),
    Parameter(
        "S23",
        "MPa",
        "Hashin only: transverse shear strength; Yc / 2 if not given",
        absent="the transverse shear strength is Yc / 2",
        criterion="Hashin",
        optional=True,
        scale="ply",
    ),
    Parameter(
        "Shear weight",
        "",
        "Chang-Chang only: weight of shear in fibre tension; 1 if not given",
        range=FRACTION,
        absent="shear counts in full toward fibre tension",
        criterion="Chang-Chang",
        optional=True,
        scale="ply",
    ),
)
CLIMATE = (
    Parameter(
        "Temperature change",
        "K",
        "Service temperature less the stress-free one: negative after a hot cure",
        range=Range("a difference from -1000 to 1000 kelvin", -1000, 1000),
        absent="there is no stress from cure or heat",
        optional=True,
        scale="environment",
    ),
    Parameter(
        "Moisture change",
        "",
        "Moisture taken up since cure, as a fraction of the ply's mass",
        range=Range("a fraction from -0.1 to 0.1 (1% is 0.01)", -0.1, 0.1),
        absent="there is no swelling",
        optional=True,
        scale="environment",
    ),
)
CONSTITUENTS = (
    *ply.ELASTIC_CONSTITUENTS,
    *ply.STRENGTH_CONSTITUENTS,
    *ply.THERMAL_CONSTITUENTS,
    *ply.SWELLING_CONSTITUENTS,
)
_TYPED = (*ply.ELASTIC, *ply.STRENGTHS, *ply.THERMAL, *ply.SWELLING)
_EXPANSIONS = {
    "Temperature change": (ply.THERMAL, ply.THERMAL_CONSTITUENTS),
    "Moisture change": (ply.SWELLING, ply.SWELLING_CONSTITUENTS),
}


class Laminate(Laminated):
    """The load at which the first ply, the first fibres or the last ply fail."""

    NAME = "laminate"
    PARAMETERS: ClassVar[tuple[Parameter, ...]] = (
        *STACK,
        *FORCES,
        *MOMENTS,
        OUTPUT,
        *FAILURE,
        *CLIMATE,
        *_TYPED,
        *CONSTITUENTS,
    )

    @classmethod
    def gaps(cls, given: Collection[str]) -> Iterator[Remark]:
        yield from ply.either(ply.ELASTIC, ply.ELASTIC_CONSTITUENTS, given)
        yield from ply.either(ply.STRENGTHS, ply.STRENGTH_CONSTITUENTS, given)
        for change, (typed, parts) in _EXPANSIONS.items():
            if change in given or any(item.name in given for item in (*typed, *parts)):
                yield from ply.either(typed, parts, given)

    def modes(self, values: Values) -> Floats:
        laminate, count = self._loaded(values), max(map(len, values.values()))
        if self.fixed["Failure"] == "first ply":
            factors = first_ply(laminate)
            return self.gauge * factors.reshape(-1, factors.shape[-1])
        return (
            self.gauge * last_ply(laminate, count, fibres_end_it=self.fixed["Failure"] == "first fibre")[None]
        )

    def faults(self) -> Iterator[Remark]:
        yield from super().faults()
        for item in FAILURE:
            if item.name in self.means and item.criterion not in ("", self.fixed["Criterion"]):
                message = f"only {item.criterion} uses {item.name}; remove it, or change the Criterion"
                yield Remark(item.name, message)

    def warnings(self) -> Iterator[Remark]:
        yield from super().warnings()
        for change, (typed, parts) in _EXPANSIONS.items():
            unused = [item.name for item in (*typed, *parts) if item.name in self.means]
            if unused and change not in self.means:
                yield Remark(unused[0], f"{unused[0]} has no effect without a {change}")
        if "Fibre tensile strength" in self.means:
            yield Remark(
                "Fibre tensile strength",
                "ply strengths from constituents are estimates; check them against ply tests",
            )
        if self.fixed["Failure"] != "first ply":
            yield Remark(
                "Failure",
                "strength past the first ply failure leaves out delamination, and the local buckling of "
                "cracked plies; support it with laminate tests",
            )

    def details(self) -> Details:
        failures, own = self._failures(), ply.properties(self.means)
        stiffness = moduli(self.nominal_stiffness, np.array(self.thickness))
        return Details(
            laminate=LaminateDetails(
                plies=len(self.angles),
                thickness=self.thickness,
                moduli={name: float(value[0]) for name, value in stiffness.items()},
                ply_properties={item.name: float(own[item.name][0]) for item in _TYPED if item.name in own},
                failures=failures,
                governing=max(failures, key=lambda failure: failure.strength),
            )
        )

    @cached_property
    def _layers(self) -> Indices | None:
        """Which layer each ply belongs to, where all plies of an angle are stressed alike and can be merged."""
        directions = self.angles % 180
        if self.loads[3:].any() or self.scatter() or np.any(directions != directions[::-1]):
            return None
        return np.unique(directions, return_inverse=True)[1]

    def _loaded(self, values: Values) -> Loaded:
        own = ply.properties(values)
        if self._layers is None:
            stack = self.stack(values)
        else:
            angles, counts = np.unique(self.angles % 180, return_counts=True)
            stack = Stack(
                angles[:, None] + own["Misalignment"], counts[:, None] * own["Ply thickness"], flat=True
            )
        strengths = Strengths(*(own[item.name] for item in ply.STRENGTHS))
        modes = self._criterion(strengths, own)
        return Loaded(stack, ply.stiffness(own), strengths, modes, self.loads, ply.free_strain(own))

    def _criterion(self, strengths: Strengths, values: Values) -> tuple[Mode, ...]:
        match self.fixed["Criterion"]:
            case "Tsai-Wu":
                return criteria.tsai_wu(strengths, values.get("Interaction", -0.5))
            case "Hashin":
                return criteria.hashin(strengths, values.get("S23"))
            case "Chang-Chang":
                return criteria.chang_chang(strengths, values.get("Shear weight", 1.0))
        return criteria.maximum_stress(strengths)

    def _failures(self) -> tuple[PlyFailure, ...]:
        laminate = self._loaded(self.means)
        factors = first_ply(laminate)[..., 0]
        row = int(np.argmin(factors.min(axis=1)))
        first = factors.min()
        failures = [self._failure(factors[row] <= first * (1 + 1e-7), laminate.modes[row].name, first)]
        if self.fixed["Failure"] == "first ply":
            return tuple(failures)
        failed = np.zeros(factors.shape[1], bool)
        for event in list(progress(laminate, 1, fibres_end_it=self.fixed["Failure"] == "first fibre")):
            now = (event.cracked | event.broken)[:, 0]
            mode = "fibres" if event.broken.any() else "matrix" if now.any() else "collapse"
            if failed.any():
                failures.append(self._failure(now if now.any() else failed, mode, event.factor[0]))
            failed |= now
        return tuple(failures)

    def _failure(self, layers: Mask, mode: str, factor: float) -> PlyFailure:
        plies = np.flatnonzero(layers if self._layers is None else layers[self._layers])
        angles = tuple(dict.fromkeys(self.angles[plies].tolist()))
        return PlyFailure(tuple((plies + 1).tolist()), angles, mode, float(self.gauge * factor))
