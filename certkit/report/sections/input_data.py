"""The part of the inputs that zones share: environments, variables and curves."""

import numpy as np

from certkit.case.responses import AGEING, GROWTH, RELAXATION
from certkit.case.zone import Zone
from certkit.probability.bounded import Interval
from certkit.probability.curves import Curve, TableCurve
from certkit.probability.distribution import Distribution
from certkit.report.charts import Axis, Band, Chart, Line, Mark, Points
from certkit.report.document import Document, Row
from certkit.report.numbers import exact
from certkit.report.sections.catalogue import Catalogue, parameters
from certkit.report.sections.shared import capitalised
from certkit.report.text import Rich, Text, code, joined, shortened
from certkit.results.allowables import BasisFit
from certkit.results.exhibits import InputCurve
from certkit.results.fits import PodFit
from certkit.results.impact_tests import ImpactFit
from certkit.results.models import ModelResult, ResidualResult
from certkit.results.results import Results

MOST_PLOTS = 36
"""Past three pages of plots nobody would look at them. The other curves are still defined in the table."""
_ENDING = {"load", AGEING.label, GROWTH.label, RELAXATION.label}
"""The curves whose axis ends where they do."""


def environments(doc: Document, zones: list[Zone], catalogue: Catalogue) -> None:
    """Each environment once."""
    used = dict.fromkeys((zone.environment, zone.unit) for zone in zones if zone.environment)
    rows: list[Row] = [
        {
            "environment": environment.name,
            "state": state.name,
            "fraction": exact(state.fraction),
            "knockdown": exact(state.knockdown),
            "thermal_stress": exact(state.thermal_stress),
            "unit": unit,
            "source": catalogue.source(state, environment),
        }
        for environment, unit in used
        for state in environment.states
    ]
    if rows:
        doc.heading("environments_title")
        doc.table("environments", rows, rest="appendix")


def variables(doc: Document, catalogue: Catalogue) -> None:
    """Each variable that the tables before have named."""
    rows: list[Row] = [
        {**variable_row(doc, name, variable), "source": catalogue.source(variable)}
        for name, variable in catalogue.variables.values()
    ]
    if rows:
        doc.heading("variables_title")
        doc.table("variables", rows, rest="appendix")


def variable_row(doc: Document, name: Text, variable: Distribution) -> Row:
    """What defines a variable. An interval has ends, but no mean and no SD."""
    mean, sd = (None, None) if isinstance(variable, Interval) else map(float, variable.moments())
    return {
        "variable": name,
        "distribution": variable.family.capitalize(),
        "parameters": defined(doc, variable),
        "mean": mean,
        "sd": sd,
        "unit": variable.unit or None,
        "sample_size": exact(variable.sample_size) if variable.sample_size else None,
    }


def defined(doc: Document, variable: Distribution) -> Rich:
    """A variable's parameters, or the model that it came from."""
    if isinstance(variable._fit, ModelResult):
        return doc.words("/inputs.from_model", model=variable._fit.name)
    if not (given := parameters(variable).items()):
        return doc.words("/inputs.quantiles")
    parts = [doc.words(f"/inputs.parameters.{key}", value=exact(x)) for key, x in given]
    return joined([*parts, *[doc.words("/inputs.from_coupons")] * isinstance(variable._fit, BasisFit)], "; ")


def curves(doc: Document, results: Results, catalogue: Catalogue) -> None:
    """The definition of every curve, and the plots of as many as a reader can take in."""
    # The catalogue met the curves of the driving zones first. A load given as a variable leads.
    order: dict[object, int] = {
        (curve, curve.name): index for index, (_, curve) in enumerate(catalogue.curves.values())
    }
    shown = sorted(results._exhibits.curves, key=lambda one: order.get((one.curve, one.curve.name), -1))
    charts = [_chart(doc, one, catalogue.name(one.curve) or "") for one in shown[:MOST_PLOTS]]
    roles = {(one.curve, one.curve.name): capitalised(one.role) for one in shown}
    # A formula may work in a unit of its own, so the axis's is left off.
    against = {(one.curve, one.curve.name): one.x_label.partition(" [")[0] for one in shown}
    doc.heading("curves_title")
    doc.paragraph("curves_introduction" if has_tables(results) else "formulas_introduction")
    rows: list[Row] = [
        {
            "curve": name,
            "role": roles.get((curve, curve.name)),
            "against": against.get((curve, curve.name)),
            "definition": _definition(doc, curve),
            "scatter": exact(curve.scatter) if curve.scatter else None,
            "sample_size": exact(curve.sample_size) if curve.sample_size else None,
            "source": catalogue.source(curve),
        }
        for name, curve in catalogue.curves.values()
    ]
    doc.table("curves", rows, rest="appendix")
    if shown[MOST_PLOTS:]:
        doc.paragraph("curves_left_out", shown=MOST_PLOTS, total=len(shown))
    dotted = any(isinstance(mark, Points) for chart in charts for mark in chart.marks)
    doc.figure("plots", charts, dots=doc.words("plots.dots") if dotted else "")


def has_tables(results: Results) -> bool:
    """Whether any curve of the case is a table of points."""
    return any(isinstance(one.curve, TableCurve) for one in results._exhibits.curves)


def _definition(doc: Document, curve: Curve) -> Rich:
    if isinstance(fit := curve._fit, PodFit):
        key = "pod_bound" if isinstance(curve, TableCurve) else "pod_best"
        return doc.words(key, targets=fit.targets)
    if isinstance(fit, ResidualResult):
        return doc.words("residual_of_model", model=fit.model)
    if isinstance(curve, TableCurve):
        points = (doc.words("point", x=exact(x), y=exact(y)) for x, y in zip(curve.x, curve.y, strict=True))
        return joined([*points, *[doc.words("from_impacts")] * isinstance(fit, ImpactFit)], "  ")
    parts: list[Text] = [code(curve.formula)]
    for axis, unit, scale in (("x", curve.x_unit, curve.x_scale), ("y", curve.y_unit, curve.y_scale)):
        if unit:
            parts.append(doc.words("formula_unit", axis=axis, unit=unit))
        elif scale != 1:
            parts.append(doc.words("formula_scale", axis=axis, scale=exact(scale)))
    return joined(parts, ";  ")


def _chart(doc: Document, shown: InputCurve, name: Text) -> Chart:
    line, drawn = shown.line, np.full(shown.line.x.shape, True)
    if isinstance(shown.curve, TableCurve) and isinstance(shown.curve._fit, PodFit):
        # The table of a lower bound runs on for decades after it has levelled off.
        drawn = line.x <= 1.5 * line.x[np.argmax(line.y >= 0.98 * line.y.max())]
    marks: list[Mark] = [Line(line.x[drawn], line.y[drawn], tone="accent")]
    if shown.band:
        marks.insert(0, Band(shown.line.x, *shown.band, tone="accent", label=doc.words("plots.band")))
    if isinstance(shown.curve, TableCurve) and not isinstance(shown.curve._fit, PodFit | ResidualResult):
        marks.append(Points(shown.curve.x, shown.curve.y, tone="accent"))
    y = Axis(shown.y_label, log=True, decades=16) if shown.role == "load" else Axis(shown.y_label, low=0)
    title = shortened(name, 70)
    if shown.role.casefold() not in str(title).casefold():
        title = doc.words("plots.panel", curve=title, role=shown.role)
    x = Axis(shown.x_label, high=float(shown.line.x[-1]) if shown.role in _ENDING else None)
    return Chart(x, y, marks, title)
