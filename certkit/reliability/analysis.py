"""The entry point: every method that a limit state asks for, its curves and indices, and the verdict."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from importlib import import_module
from typing import TypeVar

import numpy as np

from certkit.case.limit_state import METHODS, WITHOUT_PROBABILITY, LimitState, has_intervals, probable_methods
from certkit.case.naming import warning
from certkit.faults import Finding
from certkit.probability.correlation import pearson
from certkit.reliability.evaluator import CallsSpent
from certkit.reliability.judgement import disagreements, judge
from certkit.reliability.problem import Problem, allowed_calls, check_seed
from certkit.reliability.results import LimitStateResult, MethodResult

_Extra = TypeVar("_Extra")


def analyse_limit_state(limit_state: LimitState, seed: int = 0) -> LimitStateResult:
    """Analyse `limit_state`. The same seed gives a method the same numbers, whatever runs beside it.

    Raises `InputError` if the function gives NaN or infinity at inputs that matter.
    """
    state = limit_state
    check_seed(seed)
    results = {key: _run(state, key, seed) for key in dict.fromkeys(state.methods)}
    if _needs_second_opinion(state, results):
        results["auto"] = _run(state, "auto", seed)
    verdict, reason = judge(results, state.target)
    warnings = [*_correlation_warnings(state)]
    for key, result in results.items():
        trouble = () if result.status in ("converged", "no failure") else (result.account,)
        warnings += [warning(state, "methods", f"{METHODS[key]}: {x}") for x in (*trouble, *result.warnings)]
    warnings += [warning(state, "methods", text) for text in disagreements(results)]
    modes = {name: replace(analyse_limit_state(mode, seed), name=name) for name, mode in _modes(state)}
    warnings += [
        Finding(one.where, f"in mode {name!r}, {one.message}")
        for name, mode in modes.items()
        for one in mode.warnings
        if one not in warnings
    ]
    found = LimitStateResult(
        name=state.name,
        methods=results,
        target=state.target,
        verdict=verdict,
        reason=reason,
        seed=int(seed),
        modes=modes,
        warnings=tuple(warnings),
    )
    return _with_extras(found, state, seed) if state.load or state.sobol_indices else found


def _stream(seed: int, purpose: str) -> np.random.Generator:
    return np.random.default_rng([int(seed), *purpose.encode()])


def _run(state: LimitState, key: str, seed: int) -> MethodResult:
    problem, name = Problem.of(state), key
    if key == "auto":
        name = "interval" if has_intervals(state) else "frugal_auto" if problem.frugal else "auto"
    model = problem.model
    if name in WITHOUT_PROBABILITY:
        model.tally.most_calls = allowed_calls(state, multiple=5)
    # Each estimator is the function of its name in the module of its name, and most need slow imports.
    estimator = getattr(import_module(f"certkit.reliability.{name}"), name)
    try:
        result: MethodResult = estimator(problem, _stream(seed, key))
    except CallsSpent:
        account = f"It needs more than the {model.tally.most_calls:,.0f} calls allowed; allow more."
        return MethodResult(status="not converged", calls=model.calls, account=account)
    if model.tally.undefined is None or name in WITHOUT_PROBABILITY:
        return result
    note = (
        f"a search met inputs that give no number, such as {model.describe(model.tally.undefined)}; check "
        "that they are too rare to matter"
    )
    return replace(result, warnings=(*result.warnings, note))


def _needs_second_opinion(state: LimitState, results: dict[str, MethodResult]) -> bool:
    """Whether compliance rests on a search that can miss a failure region, and auto can check it."""
    if "auto" in results or has_intervals(state) or judge(results, state.target)[0] != "compliant":
        return False
    counted = {key: result for key, result in results.items() if key == "monte_carlo"}
    return judge(counted, state.target)[0] != "compliant"


def _modes(state: LimitState) -> Iterator[tuple[str, LimitState]]:
    """Each mode of a system that has something uncertain in it, alone. Its faults name the system."""
    for (name, function), (_, names) in zip(state.modes.items(), state.parsed, strict=True):
        uncertain = set(names) & set(state.uncertain)
        if len(state.modes) > 1 and uncertain:
            load = state.load if state.load in names and uncertain - {state.load} else None
            loads = state.loads if load else ()
            yield name, replace(state, function=function, target=None, load=load, loads=loads)


def _correlation_warnings(state: LimitState) -> Iterator[Finding]:
    pairs = [pair for pair in state.correlations if {pair.a, pair.b} <= set(state.uncertain)]
    if pairs and (has_intervals(state) or set(state.methods) & set(WITHOUT_PROBABILITY)):
        message = "possibility and intervals take no account of correlations, which errs on the safe side"
        yield warning(state, "methods", message)
    for pair in (pair for pair in pairs if abs(pair.value) == 1):
        reach = pearson(state.variables[pair.a], state.variables[pair.b], pair.value)
        if not math.isclose(reach, pair.value, abs_tol=1e-4):
            message = f"{pair.a!r} and {pair.b!r} move as one, which for their shapes is a correlation of"
            yield pair.finding("value", f"{message} {reach:.4f}")


def _with_extras(result: LimitStateResult, state: LimitState, seed: int) -> LimitStateResult:
    from certkit.reliability.load_curve import possibility_curve, probability_curve
    from certkit.reliability.sobol import sobol_indices

    warnings = list(result.warnings)

    def attempt(field: str, work: Callable[[np.random.Generator], _Extra]) -> _Extra | None:
        try:
            return work(_stream(seed, field))
        except CallsSpent:
            warnings.append(warning(state, field, "this needs more calls than are allowed; allow more"))
            return None

    probable = probable_methods(state)
    if state.load and probable and (found := attempt("load", lambda rng: probability_curve(state, rng))):
        result = replace(result, probability_curve=found[0])
        warnings += [warning(state, "load", text) for text in found[1]]
    if state.load and "possibility" in state.methods:
        result = replace(result, possibility_curve=attempt("load", lambda rng: possibility_curve(state, rng)))
    if state.sobol_indices:
        indices = attempt("sobol_indices", lambda rng: sobol_indices(Problem.of(state), rng))
        result = replace(result, sobol=indices)
    return replace(result, warnings=tuple(dict.fromkeys(warnings)))
