"""Service findings: what the fleet found, what that did to the threats, and what restores the criterion."""

from collections.abc import Iterator

from certkit.case.findings import ServiceFindings
from certkit.report.charts import Axis, Chart, Line, Mark, Points
from certkit.report.document import Document, Row
from certkit.report.numbers import against, criterion, exact, interval, joined_number, percent
from certkit.report.sections.shared import method_name, quantity, status
from certkit.report.text import Rich, bold, joined
from certkit.results.fits import Credible, ThreatUpdate
from certkit.results.results import Results
from certkit.results.service import Restoration, Service

_MOST_SIZES = 150


def write(doc: Document, results: Results) -> None:
    """The effect on the compliance figure first, then the evidence."""
    if not (service := results.service):
        return
    doc.heading()
    _effect(doc, results, service)
    if service.restoration:
        _restoration(doc, results, service.restoration)
    doc.heading("/common.method_title")
    doc.paragraph("method")
    doc.equation(r"n(x) = f(x)\,\left[g\,S(x) + h\,M(x)\right]")
    doc.paragraph("symbols")
    doc.equation(r"\mathrm{likelihood} = \exp\left(-\int n(x)\,\mathrm{d}x\right) \prod_i n(x_i)")
    doc.paragraph("updated")
    doc.bullets("assumptions")
    for findings, update in zip(results.case.findings, service.threats, strict=True):
        doc.heading("heading", zone=update.zone, threat=update.threat)
        _findings(doc, results, findings, update)
        _shifts(doc, update)
        _densities(doc, update)


def _effect(doc: Document, results: Results, service: Service) -> None:
    method = results.case.compliance_method
    one = results.assessments[method]
    doc.paragraph(
        "effect",
        method=method_name(doc, method),
        quantity=quantity(one),
        before=against(service.value_before, one.limit),
        after=against(service.value_after, one.limit),
        limit=None if one.limit is None else criterion(one.limit, service.value_after),
        status=status(doc, one.verdict),
    )
    rows: list[Row] = [
        {
            "zone": update.zone,
            "threat": update.threat,
            "observed": update.observed,
            "expected_before": update.expected_before,
            "expected_after": update.expected_after,
            "risk_before": update.risk_before,
            "risk_after": update.risk_after,
            "explained": doc.words("/common.yes")
            if update.explains_findings
            else bold(doc.words("/common.no"), "bad"),
        }
        for update in sorted(service.threats, key=lambda update: -update.risk_after)
    ]
    doc.table("threats", rows, rest="appendix")


def _restoration(doc: Document, results: Results, restoration: Restoration) -> None:
    limit = results.assessments[results.case.compliance_method].limit
    doc.heading("restoration_title")
    if restoration.restores_target:
        doc.paragraph("restored", value=against(restoration.value, limit))
    else:
        line = doc.words("not_restored", value=against(restoration.value, limit))
        doc.banner(doc.words("not_restored_title"), [line], "bad")
    now = {(one.zone, one.inspection): one.interval_fh for one in results.limitations}
    rows: list[Row] = [
        {"zone": zone, "inspection": name, "now": interval(now[zone, name]), "needed": interval(hours)}
        for zone, own in restoration.intervals_fh.items()
        for name, hours in own.items()
    ]
    doc.table("restoring" if restoration.restores_target else "least_risk", rows, rest="appendix")


def _findings(doc: Document, results: Results, findings: ServiceFindings, update: ThreatUpdate) -> None:
    flown = {name.casefold(): hours for name, hours in findings.flown_intervals.items()}
    intervals = [
        doc.words(
            "flown", name=one.inspection, hours=exact(flown.get(one.inspection.casefold(), one.interval_fh))
        )
        for one in results.limitations
        if one.zone == update.zone
    ]
    ages = findings.ages
    facts: Row = {
        "hours": round(update.fleet_hours),
        "aircraft": None if update.age_assumed else round(update.aircraft),
        "assumed_age" if update.age_assumed else "age": interval(update.mean_age_fh),
        "ages": doc.words("range", lower=exact(min(ages)), upper=exact(max(ages))) if ages else None,
        "intervals": joined(intervals, "; ") if intervals else None,
        "observed": update.observed,
        "share": percent(update.share_found),
        "weight": exact(update.prior_weight),
        "source": findings.source or None,
    }
    doc.facts("fleet", facts, zone=update.zone, threat=update.threat)
    if sizes := sorted(update.sizes, reverse=True):
        listed = joined(map(exact, sizes[:_MOST_SIZES]), "; ")
        key = "largest_sizes" if sizes[_MOST_SIZES:] else "sizes"
        doc.paragraph(key, "small", sizes=listed, shown=_MOST_SIZES)


def _shifts(doc: Document, update: ThreatUpdate) -> None:
    def between(belief: Credible) -> Rich:
        return joined_number(doc.words("range", lower=belief.lower, upper=belief.upper))

    variable = doc.words(f"variables.{update.variable.replace(' ', '_')}")
    unit = "J" if update.variable == "energy" else "mm"
    shifts = {"rate": update.rate, "initial_count": update.initial_count, **update.parameters}
    rows: list[Row] = [
        {
            "quantity": doc.words(f"quantities.{name}", variable=variable, unit=unit),
            "stated": shift.stated,
            "prior": between(shift.prior),
            "median": shift.posterior.median,
            "posterior": between(shift.posterior),
        }
        for name, shift in shifts.items()
        if shift
    ]
    doc.table("shifts", rows, zone=update.zone, threat=update.threat, family=update.family.capitalize())
    doc.text(joined(_analysed(doc, update), " "))


def _analysed(doc: Document, update: ThreatUpdate) -> Iterator[Rich]:
    if update.rate:
        yield doc.words("takes_rate", rate=update.updated_rate)
    if update.initial_count:
        yield doc.words("takes_count", count=update.updated_initial_count)
    yield doc.words("doubt", risk=update.risk_after, at_mode=update.risk_at_mode)
    if not update.explains_findings:
        yield doc.words("unexplained")


def _densities(doc: Document, update: ThreatUpdate) -> None:
    charts = []
    for kind in ("actual", "found"):
        before, after = getattr(update, f"{kind}_before"), getattr(update, f"{kind}_after")
        marks: list[Mark] = [
            Line(after.x, after.y, label=doc.words("densities.after"), tone="accent"),
            Line(before.x, before.y, label=doc.words("densities.before"), tone="muted"),
        ]
        if kind == "found" and update.sizes:
            floor = [0.0] * update.observed
            marks.append(
                Points(update.sizes, floor, "tick", label=doc.words("densities.findings"), tone="bad")
            )
        x, y = Axis(doc.words("densities.x"), low=0), Axis(doc.words("densities.y"), low=0)
        charts.append(Chart(x, y, marks, doc.words(f"densities.{kind}")))
    doc.figure("densities", charts, zone=update.zone, threat=update.threat)
