"""What a model is: the assumptions of its kind, and its inputs."""

import re
from typing import TYPE_CHECKING

from certkit.report.document import Document, Row
from certkit.report.numbers import exact, number
from certkit.report.sections.catalogue import parameters
from certkit.report.sections.input_data import defined
from certkit.report.text import Rich, Span, Text, joined, muted
from certkit.results.exhibits import ModelDefinition, ModelInput

if TYPE_CHECKING:
    from certkit.strength.declaration import Parameter

_HINT = re.compile(r"(, such as |, about |: best |; a sample |, a multiple ).*")
"""The end of an input's note that only helps whoever fills it in."""


def assumptions(doc: Document, kind: str, explained: set[str]) -> None:
    """In full for the first model of a kind, which is then added to those `explained`."""
    key = f"kinds.{kind.replace(' ', '_')}"
    if kind in explained:
        doc.paragraph("as_above", kind=kind)
    else:
        doc.paragraph(key if doc.knows(key) else "other_kind", kind=kind)
    explained.add(kind)


def inputs(doc: Document, model: ModelDefinition, in_full: list[ModelDefinition]) -> None:
    """Every input with its meaning; in a sentence each, those that are 0 by default and those not given.

    A variant of a model that was given `in_full` shows only what differs. Any other model joins that list.
    """
    base = next((other for other in in_full if _changed(model, other)), None)
    if model.source and not (base and base.source == model.source):
        doc.paragraph("source", source=model.source)
    if base:
        doc.paragraph("as_for", other=base.name)
        _table(doc, model, _changed(model, base))
        return
    in_full.append(model)
    zeros = [one for one in model.inputs if one.default and one.value == 0]
    _table(doc, model, [one for one in model.inputs if one not in zeros])
    if zeros:
        doc.paragraph("defaults", defaults="; ".join(one.name for one in zeros))
    if assumed := _assumed(model):
        doc.paragraph("not_given", assumed=joined((doc.words("absent", **one) for one in assumed), "; "))
    pairs: list[Row] = [
        {"a": pair.a, "b": pair.b, "value": exact(pair.value), "source": pair.source or None}
        for pair in model.correlations
    ]
    doc.table("correlations", pairs, rest="appendix", name=model.name)


def _changed(model: ModelDefinition, other: ModelDefinition) -> list[ModelInput]:
    """The few inputs in which the model differs from the other; none if it is no variant of it."""
    outlines = [(one.kind, one.correlations, [item.name for item in one.inputs]) for one in (model, other)]
    # Two tables with the same headings and length may hold different numbers.
    if outlines[0] != outlines[1] or any(one.form == "table" for one in model.inputs):
        return []
    changed = [ours for ours, theirs in zip(model.inputs, other.inputs, strict=True) if ours != theirs]
    # Another Criterion may bring other assumptions with it.
    return changed if 4 * len(changed) <= len(model.inputs) and _assumed(model) == _assumed(other) else []


def _declared(model: ModelDefinition) -> "tuple[Parameter, ...]":
    from certkit.strength.kinds import KINDS  # Most reports have no model.

    return KINDS[model.kind].PARAMETERS


def _assumed(model: ModelDefinition) -> list[dict[str, str]]:
    """Each input that was left out although it bears on the result, and what that means."""
    given = {one.name: one.text for one in model.inputs}
    return [
        {"name": one.name, "meaning": one.absent}
        for one in _declared(model)
        if one.absent and one.name not in given and one.criterion in ("", given.get("Criterion"))
    ]


def _table(doc: Document, model: ModelDefinition, shown: list[ModelInput]) -> None:
    meanings = {one.name: muted(with_symbols(_HINT.sub("", one.note))) for one in _declared(model)}
    rows: list[Row] = [
        {
            "input": joined([one.name, meanings[one.name]], "   ") if one.name in meanings else one.name,
            "value": _value(doc, one),
            "unit": with_powers(one.unit),
            "given": _given(doc, one),
            "source": one.source if one.source not in ("", model.source.partition("; ")[0]) else None,
        }
        for one in shown
    ]
    doc.table("inputs", rows, name=model.name)


def with_powers(unit: str) -> Rich | None:
    """mm^2 with its superscript."""
    parts = re.split(r"\^(\d)", unit)
    return (
        Rich(tuple(Span(part, shift=place % 2) for place, part in enumerate(parts) if part)) if unit else None
    )


def with_symbols(label: str) -> Rich:
    """G_II with its subscript."""
    parts = re.split(r"(?<=\bG)_(I+)\b", label)
    return Rich(tuple(Span(part, shift=-(place % 2)) for place, part in enumerate(parts) if part))


def equality(name: str, value: Text, unit: str) -> Rich:
    """A name with its value and unit, which no line breaks apart."""
    return joined([name, "=", value, *[unit] * bool(unit)], "\u00a0")


def _value(doc: Document, one: ModelInput) -> Text:
    if one.value is None:
        return one.text
    if one.form == "table":
        return doc.words("rows", rows=int(one.value))
    return number(one.value, 4) if one.form == "model" else exact(one.value)


def _given(doc: Document, one: ModelInput) -> Text:
    if one.variable is not None:
        given, own = defined(doc, one.variable), parameters(one.variable)
        if set(own) == {"mean", "sd"}:
            given = doc.words("/inputs.parameters.sd", value=exact(own["sd"]))
        family = doc.words("family", family=one.variable.family.capitalize(), given=given)
        return joined([one.text, family], ". ") if one.text not in ("", one.name) else family
    if one.form in ("model", "table"):
        return doc.words(f"given.{one.form}", text=one.text)
    return doc.words("given.default" if one.default else "given.fixed")
