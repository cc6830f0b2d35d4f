"""The tables of the limit states. `Mode` is empty for a limit state as a whole, and no figure stands for none."""

from collections.abc import Iterator, Sequence
from typing import Any, TypeAlias

import pandas as pd

from certkit.case.limit_state import METHODS
from certkit.reliability.results import LimitStateResult, MethodResult
from certkit.results.exhibits import ranking
from certkit.results.results import Results
from certkit.results.tables.frames import Tables, each, frame

_Rows: TypeAlias = Iterator[tuple[Any, ...]]

_TEXT = {"Limit state", "Mode", "Method", "Status", "Account", "Variable", "Unit", "Measure"}
_BOUNDS = ("Lower bound", "Upper bound")
_METHOD_COLUMNS = (
    *("Method", "Status", "Calls", "Probability", *_BOUNDS, "Standard error", "Beta", "Surrogate"),
    *("Possibility", "Interval index", "Ellipsoid index", "Volume ratio", "Account"),
)


def limit_states(results: Results) -> Tables:
    """The verdicts and each method's answer; the other tables only where they have rows."""
    if not results.limit_states:
        return
    states = each(results.limit_states.values())
    yield (
        "Limit states",
        frame(
            (),
            states,
            name="Limit state",
            target="Target",
            verdict="Verdict",
            reason="Reason",
            confidence_bound="Confidence bound",
        ),
    )
    if ranked := ranking(results.limit_states):
        places = [
            (rank, one.name, METHODS[one.method], *_estimate(one.result), one.result.beta, one.apart)
            for rank, one in enumerate(ranked, start=1)
        ]
        headings = ["Rank", "Limit state", "Method", "Probability", *_BOUNDS, "Beta", "Clear of the next"]
        yield "Limit state ranking", _table(places, headings)
    for sheet, rows_of, columns in (
        ("Limit state methods", _methods, _METHOD_COLUMNS),
        ("Design points", _design_points, ("Method", "Point", "Beta", "Variable", "Value", "Normal score")),
        ("Sensitivities", _sensitivities, ("Method", "Variable", "Importance", "To mean", "To SD")),
        ("Sobol indices", _sobol, ("Variable", "First order", "Total", "Error")),
        ("Alpha cuts", _cuts, ("Alpha", "Least", "Greatest")),
        ("Load curves", _curves, ("Measure", "Variable", "Unit", "Load", "Value", *_BOUNDS)),
    ):
        rows = [
            (name, mode, *row)
            for name, whole in results.limit_states.items()
            for mode, state in [("", whole), *whole.modes.items()]
            for row in rows_of(state)
        ]
        if rows:
            table = _table(rows, ["Limit state", "Mode", *columns])
            yield sheet, _with_units(table, results) if sheet == "Design points" else table


def _with_units(table: pd.DataFrame, results: Results) -> pd.DataFrame:
    variables = {state.name: state.variables for state in results.case.limit_states}
    rows = zip(table["Limit state"], table["Variable"], strict=True)
    return table.assign(Unit=[variables[state][name].unit for state, name in rows])


def _table(rows: Sequence[tuple[Any, ...]], columns: list[str]) -> pd.DataFrame:
    table = pd.DataFrame(rows, columns=columns)
    return table.astype({name: float for name in columns if name not in _TEXT and table[name].isna().all()})


def _named(state: LimitStateResult) -> Iterator[tuple[str, MethodResult]]:
    return ((METHODS[key], result) for key, result in state.methods.items())


def _estimate(one: MethodResult) -> tuple[float | None, ...]:
    """That no sample failed is an upper bound, not a probability of 0."""
    return None if one.status == "no failure" else one.probability, *(one.interval or (None, None))


def _methods(state: LimitStateResult) -> _Rows:
    for method, one in _named(state):
        estimate = *_estimate(one), one.standard_error, one.beta, one.surrogate
        indices = one.possibility, one.index, one.ellipsoid_index, one.volume_ratio
        yield method, one.status, one.calls, *estimate, *indices, one.account


def _design_points(state: LimitStateResult) -> _Rows:
    for method, one in _named(state):
        for place, point in enumerate(one.design_points, start=1):
            for name, value in point.values.items():
                yield method, place, point.beta, name, value, point.scores[name]


def _sensitivities(state: LimitStateResult) -> _Rows:
    for method, one in _named(state):
        for name, importance in one.importance.items():
            own = one.sensitivities.get(name)
            yield method, name, importance, *((own.mean, own.sd) if own else (None, None))


def _sobol(state: LimitStateResult) -> _Rows:
    if sobol := state.sobol:
        yield from (
            (name, sobol.first_order[name], total, sobol.error) for name, total in sobol.total.items()
        )


def _cuts(state: LimitStateResult) -> _Rows:
    return ((cut.alpha, cut.lower, cut.upper) for one in state.methods.values() for cut in one.cuts)


def _curves(state: LimitStateResult) -> _Rows:
    for measure, curve in (
        ("probability", state.probability_curve),
        ("possibility", state.possibility_curve),
    ):
        if curve:
            ends = ([None] * curve.loads.size if end is None else end for end in (curve.lower, curve.upper))
            for point in zip(curve.loads, curve.values, *ends, strict=True):
                yield measure, curve.load, curve.unit, *point
