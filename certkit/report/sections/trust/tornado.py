"""How the figure swings with each input, and where each would turn the verdict."""

import math

from certkit.report.charts import Axis, Chart, Level, Mark, Ranges
from certkit.report.document import Document, Row
from certkit.report.numbers import against, criterion, exact, joined_number
from certkit.report.sections.shared import quantity
from certkit.results.compliance import Assessment
from certkit.results.trust import Sensitivity

_MOST_BARS = 12
_NEAR = 1000
"""A limit within this factor of the bars is drawn; one further off would shrink them to nothing."""


def write(doc: Document, studies: Sensitivity, chosen: Assessment) -> None:
    """The widest swings in a plot, and every input in a table."""
    doc.heading("swings_title")
    doc.paragraph("swings_introduction")
    if studies.value > 0:
        doc.figure("tornado", [_chart(doc, studies, chosen)], part=doc.part(_MOST_BARS, len(studies.swings)))
    rows: list[Row] = [
        {
            "input": one.name,
            "value": joined_number(doc.words("swings.curve"))
            if one.value is None
            else exact(float(f"{one.value:.4g}")),
            "unit": one.unit or None,
            "lower": None if one.when_lower is None else against(one.when_lower, chosen.limit),
            "higher": None if one.when_higher is None else against(one.when_higher, chosen.limit),
            "factor": joined_number(doc.words("swings.never"))
            if one.turning_factor is None
            else against(one.turning_factor, 1.0),
            "turning": None if one.turning_value is None else against(one.turning_value, one.value),
        }
        for one in studies.swings
    ]
    doc.table("swings", rows, rest="appendix")


def _chart(doc: Document, studies: Sensitivity, chosen: Assessment) -> Chart:
    swings, base = studies.swings[:_MOST_BARS], studies.value
    lower = [math.nan if one.when_lower is None else one.when_lower for one in swings]
    higher = [math.nan if one.when_higher is None else one.when_higher for one in swings]
    marks: list[Mark] = [
        Ranges([base] * len(swings), lower, label=doc.words("tornado.lower")),
        Ranges([base] * len(swings), higher, label=doc.words("tornado.higher")),
    ]
    ends = [end for end in (base, *lower, *higher) if end > 0]
    if chosen.limit and min(ends) / _NEAR < chosen.limit < max(ends) * _NEAR:
        label = doc.words("/common.target", target=criterion(chosen.limit))
        marks.append(Level(x=chosen.limit, label=label, tone="bad"))
    marks.append(Level(x=base, label=doc.words("tornado.base"), tone="text"))
    x = Axis(quantity(chosen), log=True, decades=40)
    return Chart(x, Axis(categories=[one.name for one in swings]), marks)
