"""Kind `runs`: a surrogate of a table of runs that were made elsewhere."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import ClassVar

import numpy as np

from certkit.arrays import Floats
from certkit.inputs import FINITE
from certkit.probability.families import Normal
from certkit.results.models import Details, SurrogateDetails
from certkit.results.series import Series
from certkit.strength.declaration import (
    ANY_UNIT,
    Kind,
    Parameter,
    Region,
    Remark,
    Scatter,
    Values,
    plain_name,
)
from certkit.strength.surrogate import Surrogate

MOST_RUNS = 500
_OUTPUTS = {"stress": "MPa", "strain": "strain", "load": "N/mm", "force": "N", "factor": ""}
_ERROR = "surrogate error"
_POOR = 0.05


class Runs(Kind):
    """The strength between the runs. Each column but the result is an input of the model, by its heading."""

    NAME = "runs"
    UNITS: ClassVar[tuple[str, ...]] = tuple(_OUTPUTS.values())
    PARAMETERS: ClassVar[tuple[Parameter, ...]] = (
        Parameter("Runs", ANY_UNIT, "One run a row: a column for each input, and the result", form="table"),
        Parameter("Result", "", "Heading of the column of strengths", form="text", default="Strength"),
        Parameter(
            "Output",
            "",
            "What the result is; load is per width",
            form="choice",
            choices=tuple(_OUTPUTS),
            default="stress",
        ),
    )

    @classmethod
    def parameters(cls, inputs: Mapping[str, object]) -> tuple[Parameter, ...]:
        given = {plain_name(name): value for name, value in inputs.items()}
        taken = {
            plain_name(given.get("result", "Strength")),
            *(plain_name(item.name) for item in cls.PARAMETERS),
        }
        headings = [str(name).strip() for name in getattr(given.get("runs"), "keys", tuple)()]
        if plain_name(given.get("result", "Strength")) not in map(plain_name, headings):
            # The table is at fault; until it is mended, no input can be called unknown or missing.
            headings = [str(name) for name in inputs]
        free = [name for name in headings if plain_name(name) not in taken]
        return (
            *cls.PARAMETERS,
            *(Parameter(name, ANY_UNIT, "A column of Runs", range=FINITE) for name in free),
        )

    @property
    def unit(self) -> str:
        return _OUTPUTS[self.fixed["Output"]]

    def modes(self, values: Values) -> Floats:
        return (self._surrogate(self._points(values)) * np.exp(values.get(_ERROR, 0.0)))[None]

    def faults(self) -> Iterator[Remark]:
        table, result = self.fixed["Runs"], self._result
        if result is None:
            yield Remark(
                "Result", f"Runs has no column {self.fixed['Result']!r}; choose from {', '.join(table)}"
            )
            return
        if reserved := [name for name in table if name != result and name not in self.means]:
            yield Remark(
                "Runs", f"the heading {reserved[0]!r} is the name of another input; rename the column"
            )
            return
        yield from (wrong := list(self._table_faults(np.array(table[result]))))
        if not wrong:
            points = self._points(self._columns)
            if np.linalg.matrix_rank((points - points.mean(axis=0)) / np.ptp(points, axis=0), 1e-6) < len(
                points.T
            ):
                yield Remark(
                    "Runs", "some columns move together, so their effects cannot be told apart; add runs"
                )

    def warnings(self) -> Iterator[Remark]:
        if self.error() > _POOR:
            yield Remark(
                "Runs",
                f"the surrogate misses runs that it has not seen by {self.error():.0%}, which counts as "
                "scatter in the strength; add runs, or look for a wrong one",
            )
        if (count := len(self._surrogate.results)) < 10 * len(self._columns):
            yield Remark(
                "Runs", f"the surrogate's error rests on only {count} runs; ten for each input is usual"
            )

    def unsupported(self, values: Values) -> Iterator[Region]:
        points = self._points(values)
        for (name, column), outside in zip(
            self._columns.items(), self._surrogate.beyond(points), strict=True
        ):
            yield Region(name, outside, f"{name} is outside the runs ({column.min():g} to {column.max():g})")
        yield Region("Runs", self._surrogate.remote(points), "the combination of inputs is outside the runs")

    def scatter(self) -> Mapping[str, Scatter]:
        return (
            {_ERROR: Scatter(Normal(0, self.error()), "Surrogate error", "model")}
            if self.error() > 1e-9
            else {}
        )

    def error(self) -> float:
        return self._surrogate.error

    def span(self, name: str) -> tuple[float, float] | None:
        return float(self._columns[name].min()), float(self._columns[name].max())

    def details(self) -> Details:
        fit = self._surrogate
        return Details(
            surrogate=SurrogateDetails(
                form=fit.form,
                runs=len(fit.results),
                error=fit.error,
                worst_error=float(np.abs(fit.errors).max()),
                ranges={name: (float(one.min()), float(one.max())) for name, one in self._columns.items()},
                points=Series(fit.results, fit.left_out),
            )
        )

    def _table_faults(self, results: Floats) -> Iterator[Remark]:
        if (results <= 0).any():
            row = int(np.argmax(results <= 0)) + 1
            yield Remark(
                "Runs", f"the result of run {row} is not above 0; give magnitudes, and no failed runs"
            )
        if not self._columns:
            yield Remark("Runs", "the table has only results; add a column for each input")
            return
        for name in (name for name, column in self._columns.items() if not np.ptp(column)):
            yield Remark(name, f"{name} is the same in every run, so its effect is unknown; remove it")
        fewest = 2 * len(self._columns) + 3
        if len(np.unique(self._points(self._columns), axis=0)) < fewest:
            yield Remark(
                "Runs", f"there are too few runs to check a fit; give {fewest} different ones or more"
            )
        elif len(results) > MOST_RUNS:
            yield Remark("Runs", f"there are {len(results)} runs; keep {MOST_RUNS} at most")

    @cached_property
    def _result(self) -> str | None:
        wanted = plain_name(self.fixed["Result"])
        return next((name for name in self.fixed["Runs"] if plain_name(name) == wanted), None)

    @cached_property
    def _columns(self) -> dict[str, Floats]:
        return {name: np.array(column) for name, column in self.fixed["Runs"].items() if name != self._result}

    @cached_property
    def _surrogate(self) -> Surrogate:
        return Surrogate.fit(self._points(self._columns), np.array(self.fixed["Runs"][self._result]))

    def _points(self, values: Values) -> Floats:
        return np.column_stack(np.broadcast_arrays(*(values[name] for name in self._columns)))
