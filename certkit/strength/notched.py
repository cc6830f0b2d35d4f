"""What a hole and impact damage share: a stress criterion at a distance, and its calibration on tests."""

import math
from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from typing import ClassVar

import numpy as np

from certkit.arrays import Floats
from certkit.inputs import FINITE, NOT_NEGATIVE
from certkit.probability.families import Normal
from certkit.results.models import Calibration, Details, NotchDetails
from certkit.results.series import Series
from certkit.strength import ply
from certkit.strength.declaration import Kind, Parameter, Region, Remark, Scatter, Values, missing
from certkit.strength.inclusion import stress_ratio, width_factor
from certkit.strength.laminated import LAYUP
from certkit.strength.lamination import Stack, moduli

DISTANCE, RETENTION = "Characteristic distance", "Stiffness retention"
_SCATTER = "test scatter"
_BOUNDS = {DISTANCE: (1e-4, 1e3), RETENTION: (0.0, 0.999)}
_STARTS = {DISTANCE: np.geomspace(1e-3, 1e2, 21), RETENTION: np.linspace(0.02, 0.92, 10)}
_WIDEST = 1 / 3

_MODULI = (
    Parameter("Ex", "MPa", "Laminate modulus along the load", optional=True, scale="laminate"),
    Parameter("Ey", "MPa", "Laminate modulus across the load", optional=True, scale="laminate"),
    Parameter("Gxy", "MPa", "Laminate shear modulus", optional=True, scale="laminate"),
    Parameter("Nuxy", "", "Laminate Poisson ratio", range=FINITE, optional=True, scale="laminate"),
)
_PLIES = (replace(LAYUP, optional=True, note="With the ply's moduli, in place of Ex to Nuxy"), *ply.ELASTIC)


def notch_parameters(size: str, note: str, *more: Parameter) -> tuple[Parameter, ...]:
    """The inputs of a kind whose notch is measured by the input `size`."""
    columns = (
        Parameter(size, "mm", note),
        Parameter("Strength", "MPa", "Failure load over the gross section, as a magnitude"),
        Parameter("Width", "mm", "Of the specimen"),
    )
    return (
        Parameter(
            "Unnotched strength", "MPa", "Magnitude, under the same load and climate", scale="laminate"
        ),
        Parameter(size, "mm", f"{note}; a sample below 0 counts as 0", range=NOT_NEGATIVE, floored=True),
        Parameter(
            "Width",
            "mm",
            "Of the part; a wide plate if not given",
            optional=True,
            absent="the plate is infinitely wide",
        ),
        Parameter(
            "Criterion",
            "",
            "The stress at the distance, or the mean stress over it, reaches the unnotched strength",
            form="choice",
            choices=("point stress", "average stress"),
        ),
        Parameter(
            DISTANCE, "mm", "From the edge; fitted to the Tests if not given", optional=True, scale="laminate"
        ),
        *more,
        Parameter("Tests", "", "One specimen a row", form="table", columns=columns, optional=True),
        *_MODULI,
        *_PLIES,
    )


class Notched(Kind):
    """The gross stress at which a plate with a round notch fails, under load along x."""

    UNITS: ClassVar[tuple[str, ...]] = ("MPa",)
    SIZE: ClassVar[str]
    FITTED: ClassVar[tuple[str, ...]]
    """The inputs that tests can stand in for."""

    @classmethod
    def gaps(cls, given: Collection[str]) -> Iterator[Remark]:
        typed, plies = ([item.name for item in group if item.name in given] for group in (_MODULI, _PLIES))
        if typed and plies:
            yield Remark(
                typed[0], f"both {typed[0]} and {plies[0]} are given; keep the laminate's or the ply's"
            )
        else:
            why = "give either Ex, Ey, Gxy and Nuxy, or Lay-up, E1, E2, G12 and Nu12"
            yield from missing(_PLIES if plies else _MODULI, given, why)
        unknown = [item for item in cls.PARAMETERS if item.name in cls.FITTED and item.name not in given]
        if "Tests" not in given:
            yield from missing(unknown, given, "give it, or Tests to fit it to")
        elif not unknown:
            yield Remark("Tests", f"nothing is left to fit; remove Tests or {' or '.join(cls.FITTED)}")

    def modes(self, values: Values) -> Floats:
        fitted = self._calibration.fitted if self._calibration else {}
        strength = self._strength({**values, **{name: np.array([value]) for name, value in fitted.items()}})
        return (strength * np.exp(values.get(_SCATTER, 0.0)))[None]

    def impossible(self, values: Values) -> Iterator[Region]:
        yield from ply.impossible(values)
        if "Ex" in values:
            unstable = values["Nuxy"] ** 2 * values["Ey"] >= values["Ex"]
            yield Region("Nuxy", unstable, "Nuxy squared is not below Ex / Ey; check all three")
        if "Width" in values:
            severed = values[self.SIZE] >= values["Width"]
            yield Region(self.SIZE, severed, f"{self.SIZE} is not less than Width; check both")

    def faults(self) -> Iterator[Remark]:
        if "Lay-up" in self.fixed:
            matrix = self._stack(flat=False).stiffness(ply.stiffness(self.means))[0]
            if np.abs(matrix[:2, 2]).max() + np.abs(matrix[:3, 3:]).max() > 0.01 * matrix[2, 2]:
                yield Remark(
                    "Lay-up", "the stress field holds only for a balanced, symmetric lay-up; use one"
                )
        if "Tests" in self.fixed:
            yield from self._test_faults()

    def warnings(self) -> Iterator[Remark]:
        yield from ply.warnings(self.means) if "E1" in self.means else ()
        if not (fit := self._calibration):
            yield Remark(
                DISTANCE, f"the model is not calibrated here; check that {DISTANCE} comes from tests"
            )
            return
        yield Remark(
            "Tests",
            f"the scatter of {fit.scatter:.1%} rests on {fit.tests} tests, but is taken as exact and lognormal; "
            "any scatter in the inputs adds to it",
        )
        if np.any(self._tests[self.SIZE] > _WIDEST * self._tests["Width"]):
            yield Remark(
                "Tests", f"{self.SIZE} is over a third of Width in some tests: the correction is rough"
            )

    def unsupported(self, values: Values) -> Iterator[Region]:
        size = values[self.SIZE]
        if fit := self._calibration:
            outside = (size > 0) & ((size < fit.smallest * (1 - 1e-9)) | (size > fit.largest * (1 + 1e-9)))
            yield Region(
                self.SIZE,
                outside,
                f"{self.SIZE} is outside the tests ({fit.smallest:g} to {fit.largest:g} mm)",
            )
        if "Width" in values:
            wide = size > _WIDEST * values["Width"]
            yield Region(
                "Width", wide, f"{self.SIZE} is over a third of Width, where the width correction is rough"
            )

    def scatter(self) -> Mapping[str, Scatter]:
        return (
            {_SCATTER: Scatter(Normal(0, self.error()), "Test scatter", "model")}
            if self.error() > 1e-9
            else {}
        )

    def error(self) -> float:
        return self._calibration.scatter if self._calibration else 0.0

    def span(self, name: str) -> tuple[float, float] | None:
        return (0.0, self._calibration.largest) if self._calibration and name == self.SIZE else None

    def details(self) -> Details:
        fitted = self._calibration.fitted if self._calibration else {}
        retention = self.means.get(RETENTION, np.array([fitted.get(RETENTION, 0.0)]))
        peak = stress_ratio(self._plate(self.means), retention, np.zeros(1), averaged=False)[0]
        fraction = self.modes(self.means)[0] / self.means["Unnotched strength"]
        return Details(notch=NotchDetails(float(peak[0]), float(fraction[0]), self._calibration))

    def _stack(self, *, flat: bool) -> Stack:
        """The lay-up with a thickness of 1."""
        angles = np.array(self.fixed["Lay-up"])
        angles, counts = np.unique(angles, return_counts=True) if flat else (angles, np.ones(len(angles)))
        return Stack(angles[:, None], counts[:, None] / counts.sum(), flat)

    def _plate(self, values: Values) -> Values:
        if "Ex" in values:
            return values
        return moduli(self._stack(flat=True).stiffness(ply.stiffness(values)), np.ones(1))

    def _strength(self, values: Values) -> Floats:
        size, averaged = values[self.SIZE], self.fixed["Criterion"] == "average stress"
        reach = 2 * values[DISTANCE] / np.maximum(size, 1e-12 * values[DISTANCE])
        retention = values.get(RETENTION, np.zeros(1))
        ratio, diverted = stress_ratio(self._plate(values), retention, reach, averaged=averaged)
        cut = size / values.get("Width", np.inf)
        # However long the distance, the net section cannot carry more than the unnotched strength.
        net = 1 + diverted * cut / (1 - cut)
        return values["Unnotched strength"] / np.maximum(
            ratio * (1 + diverted * (width_factor(cut) - 1)), net
        )

    @cached_property
    def _tests(self) -> dict[str, Floats]:
        return {name: np.array(column) for name, column in self.fixed["Tests"].items()}

    @cached_property
    def _unknown(self) -> list[str]:
        return [name for name in self.FITTED if name not in self.means]

    def _misfit(self, trial: Floats) -> Floats:
        """ln(test / model) with the unknown inputs at `trial`."""
        values = {**self.means, **self._tests, **dict(zip(self._unknown, trial[:, None], strict=True))}
        return np.log(self._tests["Strength"] / self._strength(values))

    @cached_property
    def _calibration(self) -> Calibration | None:
        """Least squares on ln(strength), from the best point of a grid."""
        if "Tests" not in self.fixed:
            return None
        from scipy.optimize import least_squares

        grid = np.array(np.meshgrid(*(_STARTS[name] for name in self._unknown))).reshape(
            len(self._unknown), -1
        )
        start = min(grid.T, key=lambda trial: float(np.sum(self._misfit(trial) ** 2)))
        bounds = np.array([_BOUNDS[name] for name in self._unknown]).T
        found = least_squares(self._misfit, start, bounds=tuple(bounds), x_scale=start, gtol=1e-12)
        sizes, count, unknown = self._tests[self.SIZE], len(found.fun), len(start)
        # The factor after the usual estimate allows for the error of the fit in a new prediction.
        scatter = math.sqrt(found.fun @ found.fun / (count - unknown) * (1 + unknown / count))
        line = np.linspace(0, sizes.max(), 60)
        values = {**self.means, **dict(zip(self._unknown, found.x[:, None], strict=True)), self.SIZE: line}
        width = np.interp(line, np.sort(sizes), self._tests["Width"][np.argsort(sizes)])
        return Calibration(
            tests=count,
            fitted=dict(zip(self._unknown, found.x.tolist(), strict=True)),
            scatter=scatter,
            smallest=float(sizes.min()),
            largest=float(sizes.max()),
            points=Series(sizes, self._tests["Strength"]),
            line=Series(line, self._strength({**values, "Width": width})),
        )

    def _test_faults(self) -> Iterator[Remark]:
        sizes, unknown = self._tests[self.SIZE], len(self._unknown)
        if np.any(sizes >= self._tests["Width"]):
            yield Remark("Tests", f"a test's {self.SIZE} is not less than its Width; check both")
        elif len(sizes) < unknown + 2:
            yield Remark(
                "Tests", f"{len(sizes)} tests show no scatter about the fit; give {unknown + 2} or more"
            )
        elif unknown > 1 and (len(np.unique(sizes)) < 3 or sizes.max() < 1.5 * sizes.min()):
            yield Remark(
                "Tests",
                "two inputs cannot be fitted without three sizes, the largest 1.5 times the smallest; add "
                f"tests, or give {' or '.join(self._unknown)}",
            )
        elif fit := self._calibration:
            misfit = self._misfit(np.array(list(fit.fitted.values())))
            if abs(misfit.mean()) > max(0.01, misfit.std(ddof=1) / math.sqrt(len(misfit))):
                yield Remark(
                    "Tests",
                    f"the tests average {math.exp(misfit.mean()):.3g} times the best that the model can fit; "
                    "check Unnotched strength, the units, and that strengths are on the gross section",
                )
