"""What a limit state is: its function, its variables and its options."""

import re
from collections.abc import Iterator, Sequence
from functools import partial

from certkit.case.limit_state import (
    Function,
    LimitState,
    probable_methods,
)
from certkit.probability.distribution import Distribution
from certkit.report.document import Document, Row
from certkit.report.numbers import exact
from certkit.report.sections.catalogue import parameters
from certkit.report.sections.input_data import variable_row
from certkit.report.sections.shared import merged
from certkit.report.text import Rich, code, joined, reference

_MOST_ROWS = 20
"""Past this, variables that are alike share a row."""
_OF_A_PLY = re.compile(r"(?<=: ply )\d+(?= (angle|thickness)$)")


def write(doc: Document, state: LimitState, earlier: Sequence[LimitState]) -> None:
    """Only the variables that the function takes, and the options that bear on its methods."""
    if len(state.modes) > 1:
        doc.paragraph(state.system)
        modes: list[Row] = [
            {"mode": name, "function": _function(doc, function)} for name, function in state.modes.items()
        ]
        doc.table("functions", modes, rest="appendix", name=state.name)
    else:
        doc.paragraph("function", function=_function(doc, *state.modes.values()))
    if not all(isinstance(function, str) for function in state.modes.values()):
        doc.paragraph("not_printed")
    sentences, rows = list(_models(doc, state)), _variables(doc, state)
    if options := list(_options(doc, state)):
        sentences.append(doc.words("options", options=joined(options, "; ")))
    if same := next(
        (one for one in earlier if one.used == state.used and _variables(doc, one) == rows), None
    ):
        sentences.append(doc.words("as_for", other=reference(f"limit_states.heading.{same.name}")))
    if state.source:
        sentences.append(doc.words("source", source=state.source))
    if sentences:
        doc.text(joined(sentences, " "))
    doc.table("variables", [] if same else rows, rest="appendix", name=state.name)
    pairs: list[Row] = [
        {
            "a": pair.a,
            "b": pair.b,
            "value": exact(pair.value),
            "scores": scores,
            "source": pair.source or None,
        }
        for pair, scores in zip(state.correlations, state.score_correlations, strict=True)
        if {pair.a, pair.b} <= set(state.used)
    ]
    doc.table("correlations", pairs, rest="appendix", name=state.name)


def _models(doc: Document, state: LimitState) -> Iterator[Rich]:
    for label, bound in state.models.items():
        if (model := getattr(bound.model, "name", label)) == label:
            yield doc.words("model", label=code(label))
        else:
            yield doc.words("/strength_models.in_limit_state", label=code(label), model=model)
    if any(bound.model.expensive for bound in state.models.values()):
        yield doc.words("own_runs")


def _variables(doc: Document, state: LimitState) -> list[Row]:
    """The errors of a model's plies, which are alike, share a row."""
    groups: list[tuple[list[str], Distribution]] = []
    plies: dict[tuple[str, Distribution], list[str]] = {}
    for name, variable in state.used.items():
        names = plies.setdefault((_OF_A_PLY.sub("", name), variable), []) if _OF_A_PLY.search(name) else []
        if not names:
            groups.append((names, variable))
        names.append(name)
    rows = [_row(doc, names, variable) for names, variable in groups]
    return merged(rows, column="variable") if len(rows) > _MOST_ROWS else rows


def _row(doc: Document, names: list[str], variable: Distribution) -> Row:
    first, last = names[0], names[-1].rpartition(": ")[2]
    row = {
        **variable_row(doc, doc.words("each_ply", first=first, last=last) if names[1:] else first, variable)
    }
    if set(parameters(variable)) in ({"value"}, {"mean", "sd"}):
        mean, sd = (exact(float(moment)) for moment in variable.moments())
        row |= {"parameters": None, "mean": mean, "sd": sd}
    return {**row, "source": variable.source or None}


def _function(doc: Document, function: Function) -> Rich:
    if isinstance(function, str):
        return code(function)
    inner = function.func if isinstance(function, partial) else function
    return doc.words("python", name=code(getattr(inner, "__name__", type(inner).__name__)))


def _options(doc: Document, state: LimitState) -> Iterator[Rich]:
    if state.target is not None:
        yield doc.words("option.target", value=exact(state.target))
    probable = probable_methods(state)
    if probable - {"form", "sorm", "response_surface"}:
        yield doc.words("option.sampling_error", value=exact(100 * state.sampling_error))
    if "monte_carlo" in state.methods:
        yield doc.words(f"option.{state.sampling.replace(' ', '_')}")
    for name in ("samples", "most_calls"):
        if value := getattr(state, name):
            yield doc.words(f"option.{name}", value=int(value))
    if state.gradient_step and set(state.methods) != {"response_surface"}:
        yield doc.words("option.gradient_step", value=exact(state.gradient_step))
    if "response_surface" in state.methods:
        order, rounds = int(state.surface_order), int(state.surface_rounds)
        yield doc.words("option.surface", order=order, spread=exact(state.surface_spread), rounds=rounds)
    if state.expensive:
        yield doc.words("option.expensive")
    if probable:
        yield doc.words("option.correlated" if state.correlations else "option.independent")
