"""The strength models: all of them side by side, and then each in turn."""

from itertools import islice

from certkit.report.document import Document, Row
from certkit.report.numbers import percent
from certkit.report.sections.shared import bracketed, needs_overview, remarks
from certkit.report.sections.strength_models import definition, details, statistics
from certkit.report.text import Rich, shortened
from certkit.results.exhibits import ModelDefinition
from certkit.results.models import ModelResult
from certkit.results.results import Results


def write(doc: Document, results: Results) -> None:
    """A model that stands only inside another, or inside a limit state, has inputs, but no result of its own."""
    if not (results.models or results._exhibits.models):
        return
    doc.heading()
    doc.paragraph("introduction")
    if needs_overview(results, len(results.models)):
        doc.table("overview", overview(doc, results), rest="Models")
    left, explained = list(results._exhibits.models), set[str]()
    in_full: list[ModelDefinition] = []
    for place, (name, model) in enumerate(results.models.items()):
        earlier = [one for one in islice(results.models.values(), place) if one.kind == model.kind]
        doc.heading("heading", name, name=name)
        definition.assumptions(doc, model.kind, explained)
        if zones := [zone.name for zone in results.case.zones if zone.intact_strength._fit is model]:
            doc.paragraph("strength_of", zones=shortened("; ".join(zones), 300))
        if given := next((one for one in left if one.name == name), None):
            left.remove(given)
            definition.inputs(doc, given, in_full)
        else:
            doc.paragraph("not_listed")
        statistics.write(doc, model)
        _solution(doc, model, given, earlier)
        messages = [one.message for one in model.warnings]
        if messages and (same := [one for one in earlier if [w.message for w in one.warnings] == messages]):
            doc.paragraph("warnings_as_for", other=same[0].name)
        else:
            remarks(doc, model.warnings)
    for inner in left:
        doc.heading("heading", name=inner.name)
        doc.paragraph("inner")
        definition.assumptions(doc, inner.kind, explained)
        definition.inputs(doc, inner, in_full)


def _solution(
    doc: Document, model: ModelResult, given: ModelDefinition | None, earlier: list[ModelResult]
) -> None:
    """The details; those of finite elements are explained once for a kind, and shown once for a solution."""
    if solved := model.details.solved:
        for other in earlier:
            if other.details.solved and other.details.solved.figures == solved.figures:
                doc.paragraph("solution_as_for", other=other.name)
                return
        if not earlier and doc.knows(key := f"solution.{model.kind.replace(' ', '_')}"):
            doc.paragraph(key)
    damage = next((one.text for one in given.inputs if one.name == "Damage"), "") if given else ""
    details.write(doc, model.name, model.details, bracketed(model.unit), elastic=damage == "none")


def overview(doc: Document, results: Results, most: int = 1000) -> list[Row]:
    """A row for each model, with at most so many characters of a name."""
    return [
        {
            "model": shortened(name, most),
            "kind": model.kind,
            "nominal": model.nominal,
            "mean": model.mean,
            "sd": model.sd,
            "quantile": next((one.estimate for one in model.quantiles if one.probability == 0.01), None),
            "unit": model.unit or None,
            "driver": _driver(doc, model, most),
        }
        for name, model in results.models.items()
    ]


def _driver(doc: Document, model: ModelResult, most: int) -> Rich | None:
    for name, shares in model.by_input.items():
        return doc.words(
            "/strength_models.driver", name=shortened(name, most), share=percent(shares.variance)
        )
    return None
