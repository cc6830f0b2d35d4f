"""Basis values from coupons, with every check behind them."""

from collections.abc import Iterator

from certkit.report.charts import Axis, Chart, Level, Line, Mark, Points
from certkit.report.document import Document, Row
from certkit.report.numbers import against, exact, number, percent, rounded_down
from certkit.report.sections.shared import bracketed, capitalised, remarks
from certkit.report.text import Rich, Tone, bold, code, joined, shortened
from certkit.results.allowables import Basis, BasisFit, ConditionBasis, Diagnostic, StrengthFit
from certkit.results.results import Results

_TONES: dict[str, Tone] = {
    "passed": "good",
    "value": "good",
    "failed": "bad",
    "none": "bad",
    "overridden": "caution",
    "estimate": "caution",
    "not run": "muted",
}


def write(doc: Document, results: Results, name: str, fit: BasisFit) -> None:
    """The flow, the values, and then the evidence."""
    unit, conditions = bracketed(_unit(results, fit)), list(fit.conditions.values())
    doc.heading("heading", name=name)
    doc.paragraph("flow")
    notes = [doc.words("pooled", conditions=", ".join(fit.pooled))] if fit.pooled else []
    if notes := notes + ([] if unit else [doc.words("own_unit")]):
        doc.text(joined(notes, " "))
    doc.table("samples", [_sample(one) for one in conditions], name=name, unit=unit)
    doc.table("basis", [_bounds(doc, one) for one in conditions], name=name, unit=unit)
    doc.bullets(_reasons(doc, conditions), "small")
    doc.table("distributions", [_distribution(doc, one) for one in conditions], name=name, unit=unit)
    doc.figure("plot", [_chart(doc, one, unit) for one in conditions], name=name)
    checks = [_check(doc, one.name, check) for one in conditions for check in one.diagnostics]
    checks += [_check(doc, doc.words("together"), check) for check in fit.pooling_diagnostics]
    doc.table("diagnostics", checks, rest="appendix" if len(conditions) > 8 else None, name=name)
    outliers: list[Row] = [
        {
            "condition": one.name,
            "where": outlier.where,
            "value": exact(outlier.value),
            "side": doc.words(f"outliers.{outlier.side}"),
            "within": doc.words(f"outliers.{outlier.within}"),
        }
        for one in conditions
        for outlier in one.outliers
    ]
    doc.table("outliers", outliers, rest="Basis outliers", name=name, unit=unit)
    if not outliers:
        doc.paragraph("no_outliers")
    _knockdowns(doc, name, fit)
    remarks(doc, fit.warnings)


def _unit(results: Results, fit: BasisFit) -> str:
    """The unit of the coupons, so far as a variable that has their very numbers shows it."""
    case, own = results.case, [one.strength.distribution() for one in fit.conditions.values()]
    used = [(zone.intact_strength, zone.unit) for zone in case.zones]
    used += [(one, one.unit) for state in case.limit_states for one in state.used.values()]
    used += [(i.variable, i.unit) for model in results._exhibits.models for i in model.inputs if i.variable]
    return next((unit for variable, unit in used if variable._fit is fit and variable in own), "")


def _outcome(doc: Document, outcome: str) -> Rich:
    return bold(doc.words(f"outcomes.{outcome.replace(' ', '_')}"), _TONES[outcome])


def _method(doc: Document, method: str) -> Rich:
    return doc.words(f"methods.{method.replace(' ', '_').replace('-', '_')}")


def _sample(one: ConditionBasis) -> Row:
    return {
        "condition": one.name,
        "specimens": one.specimens,
        "batches": one.batches or None,
        "mean": number(one.mean, 4),
        "sd": one.sd,
        "cov": percent(one.cov),
        "modified_cov": None if one.modified_cov is None else percent(one.modified_cov),
        "minimum": number(one.minimum, 4),
        "maximum": number(one.maximum, 4),
    }


def _bounds(doc: Document, one: ConditionBasis) -> Row:
    def value(basis: Basis) -> Rich | None:
        return None if basis.value is None else rounded_down(basis.value)

    methods = dict.fromkeys(_method(doc, basis.method) for basis in (one.b, one.a))
    return {
        "condition": one.name,
        "method": joined(methods, " / "),
        "b": value(one.b),
        "b_standing": _outcome(doc, one.b.standing),
        "a": value(one.a),
        "a_standing": _outcome(doc, one.a.standing),
    }


def _reasons(doc: Document, conditions: list[ConditionBasis]) -> Iterator[Rich]:
    alike: dict[tuple[str, str, tuple[str, ...]], list[str]] = {}
    for one in conditions:
        for letter, basis in (("B", one.b), ("A", one.a)):
            if basis.reasons:
                alike.setdefault((letter, basis.standing, basis.reasons), []).append(one.name)
    for (letter, standing, reasons), names in alike.items():
        why = doc.sentence("; ".join(reasons))
        yield doc.words(f"why.{standing}", letter=letter, conditions=", ".join(names), reasons=why)


def _distribution(doc: Document, one: ConditionBasis) -> Row:
    def described(fit: StrengthFit) -> Rich:
        first, second = (number(value, 4) for value in fit.parameters)
        return doc.words(f"families.{fit.family}", first=first, second=second)

    others = [_method(doc, other.family) for other in one.alternatives if other.family != one.strength.family]
    return {
        "condition": one.name,
        "distribution": described(one.strength),
        "sample_size": one.strength.sample_size,
        "note": capitalised(one.strength.note),
        "others": joined(others, ", ") if others else None,
    }


def _chart(doc: Document, one: ConditionBasis, unit: str) -> Chart:
    marks: list[Mark] = [
        Line(one.line.x, one.line.y, label=_method(doc, one.strength.family), tone="accent"),
        Points(one.points.x, one.points.y, label=doc.words("plot.coupons"), tone="text", shape="ring"),
    ]
    values = {outlier.value for outlier in one.outliers}
    if flagged := [index for index, value in enumerate(one.points.x) if value in values]:
        x, y = one.points.x[flagged], one.points.y[flagged]
        marks.append(Points(x, y, label=doc.words("plot.outliers"), tone="bad"))
    if one.b.value is not None:
        marks.append(Level(x=one.b.value, label=doc.words(f"plot.{one.b.standing}")))
    return Chart(
        Axis(doc.words("plot.x", unit=unit)), Axis(doc.words("plot.y")), marks, shortened(one.name, 40)
    )


def _check(doc: Document, condition: Rich | str, check: Diagnostic) -> Row:
    statistic, limit = check.statistic, check.limit
    test = doc.words(f"tests.{check.name}")
    return {
        "condition": condition,
        "diagnostic": code(check.name),
        "test": joined([test, check.detail], "; ") if statistic is None else test,
        "statistic": None if statistic is None else against(statistic, limit),
        "limit": limit,
        "outcome": _outcome(doc, check.status),
    }


def _knockdowns(doc: Document, name: str, fit: BasisFit) -> None:
    rows: list[Row] = [
        {
            "condition": condition,
            "means": one.mean_ratio,
            "error": number(one.standard_error, 2),
            "bound": rounded_down(one.lower_bound),
            "bases": one.basis_ratio,
            "tails": one.tail_ratio,
            "factor": None if one.factor is None else bold(rounded_down(one.factor)),
        }
        for condition, one in fit.knockdowns.items()
        if condition != fit.reference
    ]
    doc.table("knockdowns", rows, name=name, reference=fit.reference)
