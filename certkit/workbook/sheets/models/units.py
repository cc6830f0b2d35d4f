"""A model in the units that the workbook declares. The mechanics themselves stay in the default units."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from certkit.arrays import Floats
from certkit.probability.bounded import Constant
from certkit.probability.distribution import Distribution
from certkit.probability.tabulated import Tabulated
from certkit.results.models import Details, PlyFailure
from certkit.results.series import Series
from certkit.results.solved import Figure
from certkit.strength.checking import Reading
from certkit.strength.declaration import Kind, Remark, Values
from certkit.strength.model import Model
from certkit.strength.variables import Variables


@dataclass(frozen=True, eq=False, kw_only=True)
class ModelInUnit(Model):
    """The model `base`, with its output in the unit `label`, which is `scale` default units."""

    base: Model
    label: str
    scale: float

    @classmethod
    def of(cls, base: Model, label: str, scale: float) -> "ModelInUnit":
        """The same model in another unit."""
        kept: dict[str, Any] = {
            "correlations": base.correlations,
            "source": base.source,
            "_cells": base._cells,
        }
        return cls(base.name, base.kind, base.inputs, base=base, label=label, scale=scale, **kept)

    def __post_init__(self) -> None:
        """`base` has been checked, and to check it again could cost runs of a solver."""

    @property
    def unit(self) -> str:
        return self.label

    @cached_property
    def nominal(self) -> float:
        return self.base.nominal / self.scale

    @cached_property
    def random(self) -> Variables:
        return self.base.random

    @cached_property
    def mechanics(self) -> Kind:
        return self.base.mechanics

    @cached_property
    def reading(self) -> Reading:
        return self.base.reading

    def description(self) -> tuple[Details, tuple[Remark, ...]]:
        details, remarks = self.base.description()
        return _in_unit(details, self.base.unit, self.label, self.scale), remarks

    def modes(self, values: Values) -> Floats:
        return self.base.modes(values) / self.scale


def in_default_unit(strength: Distribution, scale: float, unit: str) -> Distribution:
    """A model's distribution for a zone. Its `_fit` stays in the model's own unit."""
    if isinstance(strength, Tabulated):
        return replace(strength, values=[value * scale for value in strength.values], unit=unit)
    assert isinstance(strength, Constant), "a model's distribution is a table or a constant"
    return replace(strength, value=strength.value * scale, unit=unit)


@dataclass(frozen=True, eq=False)
class InFormula:
    """A model for limit states, where it shares `variables` with the formula in their declared units.

    `scales` turn those into the units that the model takes.
    """

    model: Model
    variables: Mapping[str, Distribution]
    scales: Mapping[str, float]

    @property
    def random(self) -> Variables:
        """For its correlations, which a change of unit leaves as they are."""
        return self.model.random

    @property
    def expensive(self) -> bool:
        """Whether each sample costs a run of a solver."""
        return self.model.expensive

    def __call__(self, values: Mapping[str, ArrayLike]) -> Floats:
        return self.model(
            {name: np.multiply(one, self.scales.get(name, 1.0)) for name, one in values.items()}
        )


def _in_unit(found: Details, unit: str, label: str, scale: float) -> Details:
    def ply(failure: PlyFailure) -> PlyFailure:
        return replace(failure, strength=failure.strength / scale)

    def against_size(line: Series) -> Series:
        return Series(line.x, line.y / scale)

    if laminate := found.laminate:
        failures = tuple(map(ply, laminate.failures))
        found = replace(
            found, laminate=replace(laminate, failures=failures, governing=ply(laminate.governing))
        )
    if panel := found.buckling:
        panel = replace(panel, strength=panel.strength / scale, classical=panel.classical / scale)
        found = replace(found, buckling=panel)
    if found.notch and (tests := found.notch.calibration):
        tests = replace(tests, points=against_size(tests.points), line=against_size(tests.line))
        found = replace(found, notch=replace(found.notch, calibration=tests))
    if runs := found.surrogate:
        found = replace(
            found, surrogate=replace(runs, points=Series(runs.points.x / scale, runs.points.y / scale))
        )
    if (solved := found.solved) and unit:
        figures = {
            name: Figure(one.value / scale, label) if one.unit == unit else one
            for name, one in solved.figures.items()
        }
        found = replace(found, solved=replace(solved, figures=figures))
    return found
