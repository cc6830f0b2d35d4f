"""Kind `external`: each sample is a run of the user's own solver on a deck with placeholders."""

import re
from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any, ClassVar

import numpy as np

from certkit.inputs import FINITE
from certkit.results.models import Details, ExternalDetails
from certkit.strength.declaration import ANY_UNIT, Parameter, Region, Remark, Values, missing, plain_name
from certkit.strength.external.deck import Deck, DeckError, squeezed
from certkit.strength.external.folder import run_deck
from certkit.strength.external.results import SENSES, governing, read_value
from certkit.strength.external.units import DECK_UNITS, NO_UNIT
from certkit.strength.solved import CannotRun, Run, RunFailed, Solved
from certkit.workers.programs import JOB, Solver
from certkit.workers.state import current

_OUTPUTS = {"stress": "MPa", "strain": "strain", "load": "N/mm", "force": "N", "factor": ""}
_READING = "Result file", "Quantity", "Label", "Set", "Subcases", "Sense"
_FILE_NAME = re.compile(r"\w[\w.-]*\w", re.ASCII)
_MEASURED = {"stress": "MPa", "strain": "strain", "displacement": "mm", "shell force": "N/mm", "force": "N"}

_word = partial(Parameter, unit="", form="choice")
_text = partial(Parameter, unit="", form="text")
_SCALING = (
    Parameter("Allowable", ANY_UNIT, "The size of the value at failure", optional=True, scale="laminate"),
    Parameter("Applied load", ANY_UNIT, "The size of the deck's load, as an Output", optional=True),
)


class External(Solved):
    """The strength is the value read; or, for a linear analysis, Applied load x Allowable / value."""

    NAME = "external"
    VERSION = 2
    UNITS: ClassVar[tuple[str, ...]] = tuple(_OUTPUTS.values())
    PARAMETERS: ClassVar[tuple[Parameter, ...]] = (
        Parameter("Deck", "", "The solver's input, with a placeholder for each further input", form="file"),
        _text("Result file", note="Its name in the run's folder, such as job.dat or solver.log"),
        _text("Quantity", note="Of a finite-element result file, such as fibre stress", optional=True),
        _text(
            "Set", note="The elements or nodes to search for the Quantity; all if not given", optional=True
        ),
        _text("Label", note="In place of a Quantity: the text that the number follows", optional=True),
        _word("Subcases", note="Where to look", choices=("all", "last"), default="all"),
        _word(
            "Sense", note="The sign that the value must have; magnitude takes either", choices=tuple(SENSES)
        ),
        _word("Result unit", note="Of the value in the file", choices=tuple(DECK_UNITS)),
        _word("Output", note="What the strength is; load is per width", choices=tuple(_OUTPUTS)),
        *_SCALING,
        Parameter("Time limit", "s", "Of one run", form="number", default=600.0),
    )

    @classmethod
    def parameters(cls, inputs: Mapping[str, object]) -> tuple[Parameter, ...]:
        given = {squeezed(name): value for name, value in inputs.items()}
        read = {plain_name(name): unit.default for name, unit in DECK_UNITS.items()}
        units = {
            "Allowable": read.get(plain_name(given.get("resultunit")), ANY_UNIT),
            "Applied load": _OUTPUTS.get(plain_name(given.get("output")), ANY_UNIT),
        }
        own = {
            squeezed(item.name): replace(item, unit=units.get(item.name, item.unit))
            for item in cls.PARAMETERS
        }
        # While the deck is at fault, no input can be called unknown or missing.
        free = {str(name): ANY_UNIT for name in inputs if squeezed(name) != "unit"}
        used = [name for name in DECK_UNITS if plain_name(name) == plain_name(given.get("resultunit"))]
        with suppress(DeckError):
            placeholders = Deck.read(given.get("deck")).units
            free = {name: DECK_UNITS[unit].default for name, unit in placeholders.items()}
            used += placeholders.values()
        further = (Parameter(name, unit, "A placeholder", range=FINITE) for name, unit in free.items())
        foreign = any(DECK_UNITS[unit].scale != 1 for unit in used)
        return tuple(
            replace(item, needs_unit=foreign and item.unit not in ("", "strain", "s", ANY_UNIT))
            for item in (*own.values(), *(item for item in further if squeezed(item.name) not in own))
        )

    @classmethod
    def gaps(cls, given: Collection[str]) -> Iterator[Remark]:
        if ("Quantity" in given) == ("Label" in given):
            yield Remark("Quantity", "the value is read by its Quantity or by its Label; give one of the two")
        elif "Set" in given and "Label" in given:
            yield Remark("Set", "a Set goes with a Quantity, not a Label; remove it")
        if any(item.name in given for item in _SCALING):
            yield from missing(
                _SCALING, given, "the strength is Applied load x Allowable / value, so give both"
            )

    @property
    def unit(self) -> str:
        return _OUTPUTS[self.fixed["Output"]]

    def identity(self) -> Mapping[str, Any]:
        solver = _solver()
        reading = {name: self.fixed.get(name) for name in _READING}
        return reading | {
            "deck": (self._deck.sha256, self._deck.suffix),
            "solver": (solver.sha256, solver.arguments),
        }

    def solve(self, inputs: Mapping[str, float]) -> tuple[float, ...]:
        """The size of the value, as the file has it. `runs` turns it into a strength."""
        deck, read = self._deck, partial(read_value, fixed=self.fixed)
        return (run_deck(_solver(), deck.filled(inputs), deck.suffix, self.fixed["Time limit"], read),)

    def runs(self, values: Values) -> list[Run]:
        # Samples that differ only in what the deck does not hold, such as the Allowable, share a run.
        columns = dict(zip(values, np.broadcast_arrays(*values.values()), strict=True))
        return [
            Run((self._strength(run.strengths[0], columns, row),)) if run.strengths else run
            for row, run in enumerate(super().runs(self._placed(columns)))
        ]

    def impossible(self, values: Values) -> Iterator[Region]:
        # A solver may well give a number for a negative thickness or modulus.
        for name, unit in self._deck.units.items():
            if DECK_UNITS[unit].default in ("mm", "MPa") and name in self.means and self.means[name][0] > 0:
                yield Region(name, values[name] <= 0, f"{name} changes sign")

    def faults(self) -> Iterator[Remark]:
        name, read = self.fixed["Result file"], DECK_UNITS[self.fixed["Result unit"]].default
        if not _FILE_NAME.fullmatch(name):
            yield Remark(
                "Result file", f"{name!r} is not a plain name; give one with no folder, such as job.dat"
            )
        elif name.lower() == JOB + self._deck.suffix:
            yield Remark("Result file", f"{name} is the deck itself; name the file that the solver writes")
        if "Allowable" not in self.means and read != self.unit:
            yield Remark(
                "Output",
                f"a value in {self.fixed['Result unit']} is no {self.fixed['Output']}; change one of them, or "
                "give Allowable and Applied load",
            )
        if not self.fixed.get("Label", "given").strip():
            yield Remark("Label", "the label is blank; give the text that the number follows")
        yield from self._quantity_faults(read)
        yield from self._placeholder_faults({"allowable": read, "appliedload": self.unit})

    def warnings(self) -> Iterator[Remark]:
        yield from (Remark("Quantity", note) for note in self._reading_notes())
        if "Allowable" in self.means:
            yield Remark(
                "Applied load",
                "the strength is scaled from one load, which holds only if the value is proportional to it: no "
                "large deflection, contact, plasticity, preload or heat",
            )
        # Someone who writes a deck in inches may well mean inches by a bare number.
        units = {"allowable": self.fixed["Result unit"]}
        units |= {squeezed(name): unit for name, unit in self._deck.units.items()}
        converted = [
            f"{name} = {mean[0] / DECK_UNITS[unit].scale:.6g} {unit}"
            for name, mean in self.means.items()
            if DECK_UNITS[unit := units.get(squeezed(name), NO_UNIT)].scale != 1
        ]
        if converted:
            yield Remark(
                "Deck",
                f"in the solver's units, the means are {', '.join(converted)}; check them, for a number with no "
                "unit is in N, mm and MPa, never in the deck's units",
            )

    def details(self) -> Details:
        (run,), solver = super().runs(self._placed(self.means)), _solver()
        return Details(
            external=ExternalDetails(
                deck=self._deck.name,
                deck_sha256=self._deck.sha256,
                command=(solver.program, *solver.arguments),
                solver_sha256=solver.sha256,
                quantity=self.fixed.get("Quantity") or self.fixed["Label"],
                value=run.strengths[0],
                value_unit=self.fixed["Result unit"],
            )
        )

    @property
    def _deck(self) -> Deck:
        return self.fixed["Deck"]

    def _reading_notes(self) -> tuple[str, ...]:
        """Where the true peak may be higher. Runs keep only their value, so this takes one more."""
        if "Quantity" not in self.fixed:
            return ()
        deck, read = self._deck, partial(governing, fixed=self.fixed)
        try:
            return run_deck(
                _solver(), deck.filled(self._centre), deck.suffix, self.fixed["Time limit"], read
            )[1]
        except RunFailed as error:
            return (f"a second run at the means, to see what the result file leaves out, failed: {error}",)

    def _placed(self, values: Values) -> Values:
        held = set(map(squeezed, self._deck.units))
        return {name: column for name, column in values.items() if squeezed(name) in held}

    def _strength(self, value: float, columns: Values, row: int) -> float:
        value *= DECK_UNITS[self.fixed["Result unit"]].scale
        if "Allowable" not in columns:
            return value
        return float(columns["Applied load"][row] * columns["Allowable"][row] / value)

    def _quantity_faults(self, read: str) -> Iterator[Remark]:
        from certkit.solvers.quantities import SelectionError, parse_quantity

        if "Quantity" in self.fixed:
            try:
                kind = parse_quantity(self.fixed["Quantity"]).kind
            except SelectionError as error:
                yield Remark("Quantity", str(error))
            else:
                wanted = next((unit for end, unit in _MEASURED.items() if kind.endswith(end)), read)
                if wanted != read:
                    yield Remark("Result unit", f"this is no unit of {kind}; give one such as {wanted}")

    def _placeholder_faults(self, scaling: Mapping[str, str]) -> Iterator[Remark]:
        given = set(map(squeezed, self.means))
        for name, unit in self._deck.units.items():
            if squeezed(name) not in given:
                yield Remark("Deck", f"the placeholder {name} has no number; give it one, or rename it")
            elif scaling.get(squeezed(name), DECK_UNITS[unit].default) != DECK_UNITS[unit].default:
                yield Remark(
                    "Deck", f"the placeholder {name} is in {unit}, unlike that input; make them agree"
                )


def _solver() -> Solver:
    if (solver := current().solver) is None:
        raise CannotRun(
            "this model runs a solver, and a case never chooses a program; if you trust its deck, name one with "
            "--solver PROGRAM (in Python, running(solver=...))"
        )
    return solver
