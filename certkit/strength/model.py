"""A model: a strength that follows from its inputs, any of which may be random."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from types import MappingProxyType
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from certkit.arrays import Floats, Mask
from certkit.case.limit_state import Correlation, LimitState
from certkit.faults import Finding, InputError, nearest, refuse
from certkit.inputs import Input
from certkit.probability.bounded import Constant
from certkit.probability.distribution import Distribution
from certkit.results.models import Details
from certkit.strength.checking import Reading, means_of, read
from certkit.strength.declaration import Kind, Remark, Scatter, Values, plain_name
from certkit.strength.expensive import run_samples
from certkit.strength.kinds import KINDS
from certkit.strength.samples import in_blocks, screen
from certkit.strength.solved import CannotRun, RunFailed, Solved
from certkit.strength.variables import Variables
from certkit.workers.state import current, noting_failures


@dataclass(frozen=True, eq=False)
class Model(Input):
    """A strength of some `kind`, such as "laminate", in the default unit `unit`.

    `inputs` maps the kind's input names, in any case, to numbers in the default units (N, mm, MPa, degrees,
    kelvin), distributions, other models, words, lay-ups, or tables as mappings of columns. One distribution
    object used twice is one variable. `correlations` name variables, or the inputs that hold them.

    A sample whose inputs are unphysical, such as a negative modulus, has a strength of 0. An `expensive`
    model gives NaN for it instead, as for a run that fails; building one does not run it.
    """

    name: str
    kind: str
    inputs: Mapping[str, Any]
    _: KW_ONLY
    correlations: Sequence[Correlation] = ()

    # Models with equal inputs may differ in which variables they share, so only identity counts.
    __eq__ = object.__eq__
    __hash__ = object.__hash__

    @property
    def unit(self) -> str:
        """The default unit of the strength: MPa, strain, N/mm, N, or "" for a factor."""
        return self.mechanics.unit

    @property
    def expensive(self) -> bool:
        """Whether each sample costs a run of a solver, for this model or for one inside it."""
        inner = (value for value in self.reading.quantities.values() if isinstance(value, Model))
        return isinstance(self.mechanics, Solved) or any(model.expensive for model in inner)

    @cached_property
    def nominal(self) -> float:
        """The strength at the inputs' means."""
        if (strength := float(self.strength(self.mechanics.means)[0])) > 0:
            return strength
        message = "at its inputs' means the model has no strength; check their units, and any heat"
        raise InputError([self.finding("", message)])

    @property
    def variables(self) -> Mapping[str, Distribution]:
        """Every random variable by name, with those of inner models and the kind's own, such as a fit's error."""
        return MappingProxyType({name: entry.variable for name, entry in self.random.named.items()})

    def __call__(self, values: Mapping[str, ArrayLike]) -> Floats:
        """The strength for `values` of all the `variables`, which broadcast together."""
        absent = [name for name in self.variables if name not in values]
        refuse(self.finding("", f"the variable {name!r} has no value; give one") for name in absent)
        arrays = np.broadcast_arrays(*(np.asarray(values[name], float) for name in self.variables))
        flat = {name: array.ravel() for name, array in zip(self.variables, arrays, strict=True)}
        shape = arrays[0].shape if arrays else ()
        return np.broadcast_to(self._sampled(self.values(flat)), int(np.prod(shape))).reshape(shape).copy()

    def limit_state(self, load: float | Distribution, **options: Any) -> LimitState:
        """Strength less `load`, for the reliability engine. A random load is the variable "Load".

        Any `correlations` among the options are added to the model's own.
        """
        variables: dict[str, Any] = dict(self.variables)
        demand, label = load if isinstance(load, Distribution) else Constant(load), self.name
        key = next((name for name, variable in variables.items() if variable is demand), "Load")
        while variables.setdefault(key, demand) is not demand:
            key += "'"
        while variables.setdefault(label, self) is not self:
            label += "'"

        def margin(**values: Floats) -> Floats:
            return values[label] - values[key]

        return LimitState(self.name, margin, variables, **{"_cells": self._cells, **options})

    def distribution(self, seed: int = 0) -> Distribution:
        """The strength's distribution, fit to be a zone's Strength. Its `_fit` is the `ModelResult`."""
        from certkit.strength.analysis import strength_distribution

        return strength_distribution(self, seed)

    @cached_property
    def reading(self) -> Reading:
        """The inputs by their declared names, with the defaults."""
        return read(KINDS[plain_name(self.kind)], self.inputs)

    @cached_property
    def mechanics(self) -> Kind:
        """The kind, set up for these inputs."""
        return KINDS[plain_name(self.kind)](self.reading.fixed, means_of(self.reading.quantities))

    @cached_property
    def random(self) -> Variables:
        """The variables, where each is used, and all their correlations."""
        found = Variables()
        for name, value in self.reading.quantities.items():
            if isinstance(value, Distribution):
                entry = Scatter(value, "", self.reading.parameters[name].scale)
                found.links[name] = found.add(value.name or name, entry)
        for name, value in self.reading.quantities.items():
            if isinstance(value, Model):
                found.adopt(name, value.name, value.random)
        for name, entry in self.mechanics.scatter().items():
            found.links[name] = found.add(f"{self.name}: {name}", entry)
        found.correlate(self.correlations)
        found.stepped |= self.mechanics.STEPPED and any(
            not isinstance(entry.variable, Constant) for entry in found.named.values()
        )
        return found

    def values(self, variables: Values) -> Values:
        """The kind's inputs for flat arrays of the `variables`."""
        values = {
            **self.mechanics.means,
            **{link: variables[name] for link, name in self.random.links.items()},
        }
        for link, inner, own in self._inner(variables):
            values[link] = inner._sampled(inner.values(own))
        return values

    def family(self, variables: Values) -> Iterator[tuple["Model", Values]]:
        """This model and every one inside it, each with its inputs for these `variables`."""
        yield self, self.values(variables)
        for _, inner, own in self._inner(variables):
            yield from inner.family(own)

    def modes(self, values: Values) -> Floats:
        """A row of strengths for each way to fail, from the kind's inputs."""
        if self.expensive:
            with self._running():
                modes, failures = run_samples(self.mechanics, self.reading, values)
            current().fail(self.finding("", f"model {self.name!r} gave {failure}") for failure in failures)
            return modes
        safe, unphysical = self.screened(values)
        lost = np.any(np.broadcast_arrays(False, *unphysical.values()), axis=0)
        with np.errstate(all="ignore"):
            return np.where(lost, 0.0, np.maximum(self.mechanics.modes(safe), 0.0))

    def strength(self, values: Values) -> Floats:
        """The least of the `modes`. A sample that has none is an error."""
        with noting_failures() as failures:
            strength = self._least(values)
        if not np.isfinite(strength).all():
            refuse(failures)
            row = int(np.argmin(np.isfinite(strength)))
            inputs = ", ".join(f"{name} = {value[row % len(value)]:.6g}" for name, value in values.items())
            raise InputError(
                [self.finding("", f"the model gives no strength at {inputs}; check their sizes")]
            )
        return strength

    def description(self) -> tuple[Details, tuple[Remark, ...]]:
        """The kind's details and warnings."""
        if not isinstance(self.mechanics, Solved):
            return self.mechanics.details(), tuple(self.mechanics.warnings())
        self.strength(self.mechanics.means)
        with self._running():
            return self.mechanics.description()

    def screened(self, values: Values) -> tuple[Values, dict[str, Mask]]:
        """The `values` with the means in place of unphysical samples, and those samples by the input at fault."""
        refuse(
            self.finding(name, f"a value of {name} is not a number (NaN); mend it")
            for name, value in values.items()
            if np.isnan(value).any()
        )
        return screen(self.mechanics, self.reading.parameters, values)

    def _least(self, values: Values) -> Floats:
        return in_blocks(lambda block: self.modes(block).min(axis=0), values)

    def _sampled(self, values: Values) -> Floats:
        """The reliability engine judges whether a sample with no result matters, so it gets NaN."""
        return self._least(values) if self.expensive else self.strength(values)

    @contextmanager
    def _running(self) -> Iterator[None]:
        try:
            yield
        except CannotRun as error:
            raise InputError([self.finding("kind", str(error))]) from None
        except RunFailed as error:
            raise InputError([self.finding("", f"a run at the inputs' means failed: {error}")]) from None

    def _inner(self, variables: Values) -> Iterator[tuple[str, "Model", Values]]:
        for link, names in self.random.inner.items():
            yield link, self.reading.quantities[link], {own: variables[name] for own, name in names.items()}

    def _faults(self) -> Iterator[Finding]:
        if not isinstance(self.name, str) or not self.name.strip():
            yield self.finding("name", "a model has no name; give it one, as text")
        paired = isinstance(self.correlations, tuple) and all(
            isinstance(c, Correlation) for c in self.correlations
        )
        if not paired:
            yield self.finding("correlations", "correlations is a list; write [Correlation('E1', 'Xt', 0.5)]")
        if plain_name(self.kind) not in KINDS:
            guess = nearest(str(self.kind), KINDS)
            mend = f"did you mean {guess}?" if guess else f"choose from {', '.join(KINDS)}"
            yield self.finding("kind", f"there is no kind {self.kind!r}; {mend}")
        elif not isinstance(self.inputs, Mapping):
            yield self.finding("inputs", "inputs maps names to values; write {'Ply thickness': 0.125}")
        else:
            # A copy, so that a later change to the caller's dictionary cannot escape these checks.
            object.__setattr__(self, "inputs", dict(self.inputs))
            yield from (faults := self._input_faults())
            if paired and not faults:
                yield from self._variable_faults()

    def _input_faults(self) -> list[Finding]:
        """The faults of the first stage that has any, since each stage relies on those before it."""
        remarks = [tuple(remark) for remark in self.reading.faults]
        if not remarks:
            with np.errstate(all="ignore"):
                regions = self.mechanics.impossible(self.mechanics.means)
                remarks = [(region.name, region.message) for region in regions if region.samples.any()]
                remarks = remarks or [tuple(remark) for remark in self.mechanics.faults()]
        if not remarks and not self.expensive:
            _ = self.nominal
        return [self.finding(*remark) for remark in remarks]

    def _variable_faults(self) -> Iterator[Finding]:
        try:
            if self.random.correlations and not self.variables:
                yield self.finding("correlations", "nothing in the model is random; remove its correlations")
            elif self.random.correlations:
                self.limit_state(0.0, methods=("interval",))
        except InputError as error:
            yield from error.faults
