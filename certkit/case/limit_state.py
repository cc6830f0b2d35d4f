"""A limit state: a function of uncertain variables that is 0 or less where the structure fails."""

import inspect
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from typing import Any, ClassVar, TypeAlias

from numpy.typing import ArrayLike

from certkit.arrays import Floats
from certkit.case.bound_models import Bound, Computed, add_correlations, bind, binding_faults
from certkit.case.correlations import Correlation as Correlation
from certkit.case.correlations import matrix_faults, matrix_of, pair_faults
from certkit.faults import Finding, nearest
from certkit.inputs import COUNT, POSITIVE, PROBABILITY, Input, Range
from certkit.probability.bounded import Constant, Interval
from certkit.probability.correlation import kept_moments, score_correlation
from certkit.probability.distribution import Distribution
from certkit.probability.formula import Formula
from certkit.probability.formula_syntax import FormulaError

METHODS = {
    "auto": "Automatic",
    "monte_carlo": "Monte Carlo",
    "form": "FORM",
    "sorm": "SORM",
    "importance_sampling": "Importance sampling",
    "subset": "Subset simulation",
    "response_surface": "Response surface",
    "gaussian_process": "Gaussian process",
    "possibility": "Possibility",
    "interval": "Interval",
}
"""Each method's key, and its name in print."""

WITHOUT_PROBABILITY = ("possibility", "interval")
_MOST_CALLS, _MOST_IN_A_LEVEL = 1_000_000_000, 10_000_000
"""A slip in an exponent would otherwise run for days, or fill the memory with a level of subset simulation."""
_ON_SLOPES = ("form", "sorm", "importance_sampling")
CHOICES = {"system": ("series", "parallel"), "sampling": ("random", "latin hypercube", "sobol")}

Function: TypeAlias = str | Callable[..., ArrayLike]
"""The text of a formula, or a function that takes an array for each variable, by keyword."""

Parsed: TypeAlias = tuple[Formula | Callable[..., ArrayLike], tuple[str, ...]]


@dataclass(frozen=True)
class LimitState(Input):
    """Failure is where `function` of `variables` is 0 or less; `target` is the most probability accepted.

    A mapping from names to functions is a `system` of modes: in series any mode fails it, in parallel all
    must. The samplers run to the relative standard error `sampling_error`, or take exactly `samples` (for
    subset simulation, a level). No method makes more than `most_calls` calls. `expensive` says that each
    call counts, as for a finite-element run. `gradient_step` is in standard deviations. The response surface
    has its points `surface_spread` standard deviations out (Bucher's f). Naming a variable as the `load`
    asks for the curves against it, at `loads` if they are given.

    `variables` may hold models too. Each is replaced there by its own variables, and brings its correlations;
    one distribution object is one variable, wherever it is used. An expensive model makes this `expensive`.
    """

    name: str
    function: Function | Mapping[str, Function]
    variables: Mapping[str, Any]
    _: KW_ONLY
    correlations: Sequence[Correlation] = ()
    methods: Sequence[str] = ("auto",)
    target: float | None = None
    system: str = "series"
    sampling: str = "random"
    sampling_error: float = 0.02
    samples: int | None = None
    most_calls: int | None = None
    expensive: bool = False
    gradient_step: float | None = None
    surface_spread: float = 1.0
    surface_order: int = 1
    surface_rounds: int = 1
    load: str | None = None
    loads: Sequence[float] = ()
    sobol_indices: bool = False
    _models: Mapping[str, Bound] = field(default_factory=dict, repr=False)

    RANGES: ClassVar[Mapping[str, Range]] = {
        "target": PROBABILITY,
        "sampling_error": Range("a fraction from 0.0005 to 0.2 (2% is 0.02)", 5e-4, 0.2),
        "samples": Range("a whole number, 10 or more", low=10, whole=True),
        "most_calls": COUNT,
        "gradient_step": Range("standard deviations, from 1e-9 to 0.5", 1e-9, 0.5),
        "surface_spread": Range("standard deviations, from 0.01 to 10", 0.01, 10),
        "surface_order": Range("1 (linear) or 2 (quadratic)", 1, 2, whole=True),
        "surface_rounds": Range("a whole number from 1 to 10", 1, 10, whole=True),
    }

    @property
    def modes(self) -> Mapping[str, Function]:
        """Each mode's function by its name. A lone function is one mode with no name."""
        return self.function if isinstance(self.function, Mapping) else {"": self.function}

    @cached_property
    def written(self) -> tuple[Parsed, ...]:
        """Each mode's formula or callable, with the variables and models that it names."""
        return tuple(self._read(function) for function in self.modes.values())

    @cached_property
    def models(self) -> dict[str, Bound]:
        """The models that some mode names."""
        named = {name for _, names in self.written for name in names}
        return {name: bound for name, bound in self._models.items() if name in named}

    @cached_property
    def parsed(self) -> tuple[Parsed, ...]:
        """Each mode's formula or callable, with the variables that it depends on, also through models."""
        inner = {name: tuple(bound.names.values()) for name, bound in self.models.items()}
        return tuple(
            (function, tuple(dict.fromkeys(one for name in names for one in inner.get(name, (name,)))))
            for function, names in self.written
        )

    @cached_property
    def used(self) -> dict[str, Distribution]:
        """The variables that some mode takes."""
        taken = {name for _, names in self.parsed for name in names}
        return {name: variable for name, variable in self.variables.items() if name in taken}

    @cached_property
    def uncertain(self) -> dict[str, Distribution]:
        """The variables in use that are not constants."""
        return {name: variable for name, variable in self.used.items() if not isinstance(variable, Constant)}

    @cached_property
    def score_correlations(self) -> tuple[float, ...]:
        """For each of `correlations`, that of the normal scores."""
        given = self.variables
        return tuple(score_correlation(given[c.a], given[c.b], c.value) for c in self.correlations)

    def matrix(self, names: Sequence[str], values: Sequence[float]) -> Floats:
        """The matrix over `names` that holds one of `values` for each of `correlations`."""
        return matrix_of(self.correlations, names, values)

    def _read(self, function: Function) -> Parsed:
        known = (*self.variables, *self._models)
        if isinstance(function, str):
            formula = Formula.parse(function, known)
            return formula, formula.names()
        try:
            parameters = inspect.signature(function).parameters.values()
        except (TypeError, ValueError):
            raise FormulaError(f"{function!r} cannot be called by name; give a formula or a def") from None
        for item in parameters:
            named = item.kind not in (item.VAR_KEYWORD, item.VAR_POSITIONAL)
            if item.kind is item.POSITIONAL_ONLY and item.default is item.empty:
                raise FormulaError("the function takes its values by position; wrap it in a def or lambda")
            if named and item.default is item.empty and item.name not in known:
                raise FormulaError(self._unknown(item.name))
        if any(item.kind is item.VAR_KEYWORD for item in parameters):
            return function, known
        return function, tuple(item.name for item in parameters if item.name in known)

    def _unknown(self, name: str) -> str:
        if name in self._models:
            return f"{name!r} is a model, not a variable; name one of its variables"
        guess = nearest(str(name), [*self.variables, *self._models])
        return f"unknown name {name!r}; " + (f"did you mean {guess}?" if guess else "add it to the variables")

    def _faults(self) -> Iterator[Finding]:
        yield from self._option_faults()
        given = self.variables
        if not isinstance(given, Mapping) or not all(
            isinstance(value, Distribution | Computed) for value in given.values()
        ):
            yield self.finding(
                "variables", "variables maps names to distributions or models; write {'R': Normal(9, 1)}"
            )
            return
        fresh = self._bind_models()
        unread = list(self._function_faults()) or [
            self.finding("variables", text) for text in binding_faults(self.models, self.variables, fresh)
        ]
        yield from unread
        if not unread:
            # Only when a model is first given: the engine makes cheap copies, with a fit in its place.
            if any(self._models[name].model.expensive for name in fresh if name in self.models):
                object.__setattr__(self, "expensive", True)
            yield from self._use_faults()
            yield from self._step_faults()
        yield from (unpaired := list(pair_faults(self.correlations, self.variables, self._unknown)))
        if self.correlations and not unpaired:
            yield from matrix_faults(self.correlations, self.score_correlations)

    def _bind_models(self) -> list[str]:
        """Move any models out of `variables`, and give their names."""
        given, pairs = self.variables, list(self.correlations)
        # A copy, so that a later change to the caller's dictionary cannot escape the checks.
        variables = {name: value for name, value in given.items() if isinstance(value, Distribution)}
        models = {name: bound for name, bound in self._models.items() if name not in given}
        fresh = [name for name in given if name not in variables]
        for name in fresh:
            models[name] = bound = bind(name, given[name], variables, [*models, *fresh])
            add_correlations(pairs, bound.model.random.correlations, bound.names)
        for name, value in (("variables", variables), ("_models", models), ("correlations", tuple(pairs))):
            object.__setattr__(self, name, value)
        return fresh

    def _option_faults(self) -> Iterator[Finding]:
        if not isinstance(self.name, str) or not self.name.strip():
            yield self.finding("name", "a limit state has no name; give it one, as text")
        if isinstance(self.methods, str) or not self.methods:
            yield self.finding("methods", f"methods is a list; write [{self.methods or 'auto'!r}]")
        else:
            for key in (key for key in self.methods if key not in METHODS):
                yield self.finding("methods", f"there is no method {key!r}; choose from {', '.join(METHODS)}")
        for name, choices in CHOICES.items():
            if (choice := getattr(self, name)) not in choices:
                yield self.finding(name, f"there is no {name} {choice!r}; choose from {', '.join(choices)}")
        for name in ("expensive", "sobol_indices"):
            if getattr(self, name) not in (True, False):
                yield self.finding(name, f"{getattr(self, name)!r} is not yes or no; enter True or False")
        subset = "subset" in (self.methods or ())
        for name, most in (
            ("samples", _MOST_IN_A_LEVEL if subset else _MOST_CALLS),
            ("most_calls", _MOST_CALLS),
        ):
            if (getattr(self, name) or 0) > most:
                yield self.finding(name, f"this is over the limit of {most:,}; lower it, or leave it out")
        if self.samples and self.most_calls and self.samples > self.most_calls:
            yield self.finding("samples", "there are more samples than calls allowed; change one of them")
        if self.loads and self.load is None:
            yield self.finding("load", "loads are given but no load variable; name it")
        yield from (self.finding("loads", text) for value in self.loads if (text := POSITIVE.fault(value)))

    def _function_faults(self) -> Iterator[Finding]:
        if not self.modes:
            yield self.finding("function", "the system has no mode; add one")
        for mode, function in self.modes.items():
            try:
                self._read(function)
            except FormulaError as error:
                yield self.finding("function", f"in mode {mode!r}, {error}" if mode else str(error))

    def _use_faults(self) -> Iterator[Finding]:
        if not set(self.uncertain) - {self.load}:
            besides = " besides the load" if self.load else ""
            yield self.finding(
                "function", f"nothing in it is uncertain{besides}; use a variable with scatter"
            )
        intervals = [name for name, variable in self.uncertain.items() if isinstance(variable, Interval)]
        allowed = {*WITHOUT_PROBABILITY, *(["auto"] if len(intervals) == len(self.uncertain) else [])}
        if intervals and (self.sobol_indices or set(self.methods) & set(METHODS) - allowed):
            yield self.finding(
                "sobol_indices" if self.sobol_indices else "methods",
                f"an interval ({', '.join(intervals)}) has no probabilities; use only the methods interval "
                "and possibility, or give it a distribution",
            )
        if self.load is None:
            return
        if self.load not in self.used:
            yield self.finding(
                "load", f"the function does not use {self.load!r}; name a variable that it does"
            )
        elif kept_moments(self.used[self.load])[0] <= 0:
            yield self.finding("load", f"{self.load!r} is not above 0; give the load as a magnitude")
        elif any(self.load in (pair.a, pair.b) for pair in self.correlations):
            yield self.finding("load", f"the curves hold {self.load!r} fixed; remove its correlations")

    def _step_faults(self) -> Iterator[Finding]:
        """Between its jumps a stepped model is level, so a search would take its variables to have no effect."""
        stepped = [label for label, bound in self.models.items() if bound.stepped]
        if stepped and self.gradient_step is None:
            object.__setattr__(self, "gradient_step", 0.5)
        for key in (key for key in _ON_SLOPES if stepped and key in self.methods):
            yield self.finding(
                "methods",
                f"{METHODS[key]} follows slopes, but model {stepped[0]!r} moves in jumps and would seem to "
                "have no scatter; use response surface, Gaussian process or auto",
            )


def probable_methods(state: LimitState) -> set[str]:
    """Those of its methods that give a probability; none if a variable is an interval."""
    return set() if has_intervals(state) else set(state.methods) - set(WITHOUT_PROBABILITY)


def has_intervals(state: LimitState) -> bool:
    """Whether some variable is known only by its ends, so that no method can give a probability."""
    return any(isinstance(variable, Interval) for variable in state.uncertain.values())
