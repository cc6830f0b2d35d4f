"""The distribution of a model's strength, and the causes of its scatter."""

from collections.abc import Mapping

from certkit.report.charts import Axis, Bars, Chart, Level, Line, Mark, Points
from certkit.report.document import Document, Row
from certkit.report.numbers import exact, number, percent, rounded_down
from certkit.report.sections.shared import bracketed
from certkit.report.text import joined, shortened
from certkit.results.models import ModelResult, Shares
from certkit.results.series import Series

_MOST_BARS = 10


def write(doc: Document, model: ModelResult) -> None:
    """A model with no scatter, or with no statistics, has its nominal strength alone."""
    unit, name = bracketed(model.unit), model.name
    if model.mean is None or not (model.sd or model.quantiles):
        key = "no_statistics" if model.mean is None else "no_scatter"
        doc.paragraph(key, nominal=number(model.nominal, 4), unit=f" {model.unit}".rstrip())
        return
    leaning = model.tail_error is not None
    figures: Row = {
        "nominal": number(model.nominal, 4),
        "mean": number(model.mean, 4),
        "sd": model.sd,
        "mean_error": None if model.mean_error is None else number(model.mean_error, 2),
        "tail_error": None if model.tail_error is None else percent(model.tail_error),
        "zero": model.zero_probability,
        "calls": model.calls if leaning else None,
    }
    notes = [doc.words("method", method=model.method)] if model.method else []
    if model.quantiles:
        notes.append(doc.words("safe_side" if leaning else "no_tail"))
    if notes:
        doc.text(joined(notes, " "))
    doc.table("statistics", [figures], name=name, unit=unit)
    if model.cdf:
        doc.figure("cdf", _distribution(doc, model, model.cdf), name=name)
    quantiles: list[Row] = [
        {
            "probability": exact(one.probability),
            "estimate": one.estimate,
            "strength": rounded_down(one.strength) if leaning else None,
            "error": percent(one.error),
        }
        for one in model.quantiles
    ]
    doc.table("quantiles", quantiles, name=name, unit=unit)
    _sensitivities(doc, model)


def _distribution(doc: Document, model: ModelResult, cdf: Series) -> list[Chart]:
    line = Line(cdf.x, cdf.y, label=doc.words("cdf.line"), tone="accent")
    nominal = Level(x=model.nominal, label=doc.words("cdf.nominal"))
    shown = model.quantiles
    dots = Points(
        [q.estimate for q in shown],
        [q.probability for q in shown],
        label=doc.words("cdf.quantiles"),
        tone="text",
        shape="ring",
    )
    x, label = Axis(doc.words("strength", unit=bracketed(model.unit))), doc.words("cdf.y")
    tail: list[Mark] = [line, dots]
    return [
        Chart(x, Axis(label, low=0, high=1), [line, nominal], doc.words("cdf.whole")),
        Chart(x, Axis(label, log=True, decades=19), tail, doc.words("cdf.tail")),
    ]


def _sensitivities(doc: Document, model: ModelResult) -> None:
    """With one variable there is nothing to rank."""
    if len(model.by_input) < 2:
        return
    groups = {"input": model.by_input, "scale": model.by_scale}
    for by, shares in groups.items():
        if by == "scale" and len(shares) == 2:
            parts = [
                doc.words("driver", name=name, share=percent(one.variance)) for name, one in shares.items()
            ]
            doc.paragraph("two_scales", first=parts[0], second=parts[1])
        elif len(shares) > 1:
            doc.figure(
                f"by_{by}", _bars(doc, shares), name=model.name, part=doc.part(_MOST_BARS, len(shares))
            )
        elif shares:
            doc.paragraph("one_scale", scale=next(iter(shares)))


def _bars(doc: Document, shares: Mapping[str, Shares]) -> list[Chart]:
    # An input may hardly scatter the strength and still drive its tail.
    leading = sorted(shares, key=lambda name: -max(shares[name].variance, shares[name].tail or 0))[
        :_MOST_BARS
    ]
    shown = {name: one for name, one in shares.items() if name in leading}
    y = Axis(categories=[shortened(name, 40) for name in shown])
    columns = {"variance": [100 * one.variance for one in shown.values()]}
    if tails := [100 * one.tail for one in shown.values() if one.tail is not None]:
        columns["tail"] = tails
    return [
        Chart(Axis(doc.words(f"shares.{key}"), low=0, high=100), y, [Bars(values, tone="accent")])
        for key, values in columns.items()
    ]
