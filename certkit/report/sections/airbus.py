"""The Airbus method: risk per flight hour, the test load factor and the energy cut-offs."""

from certkit.report.charts import Axis, Bars, Chart, Level, Line, Mark
from certkit.report.document import Document, Row
from certkit.report.numbers import against, criterion, exact, percent, rounded_up
from certkit.report.sections.input_data import has_tables
from certkit.report.sections.options import assumptions
from certkit.report.sections.shared import (
    bound,
    capitalised,
    convergence,
    outcome,
    panel_title,
    threats_of,
    worst_first,
)
from certkit.report.text import Rich
from certkit.results.methods import Airbus
from certkit.results.results import Results

_NEAR = 6
"""A target within this many times the peak is drawn; a higher one would flatten the teeth."""
_NEGLIGIBLE = 1e-3
_MOST_BARS, _MOST_PANELS = 8, 6


def write(doc: Document, results: Results) -> None:
    """The method, its results, where the risk comes from, and what to test."""
    if not (airbus := results.methods.airbus):
        return
    doc.heading()
    doc.heading("/common.method_title")
    doc.paragraph("introduction")
    doc.equation(
        r"\mathrm{risk}(t) = \sum_{\mathrm{zones, threats}} \int n(a, t)\ \mathrm{E}_R\left[\sum_e p_e\,"
        r"\min\left(1, H(k_e(R\,\rho(a)))\right)\right]\,\mathrm{d}a"
    )
    doc.paragraph("backlog_stepped" if any(zone.stepped for zone in results.case.zones) else "backlog")
    doc.equation(r"n(a, N) = \lambda\,p(a)\ m \sum_{i=1}^{N/m} \left(1 - \mathrm{POD}(a)\right)^{i-1}")
    doc.paragraph("criterion")
    assumptions(doc, results, "airbus")
    _results(doc, results, airbus)
    _origin(doc, results, airbus)
    _threats(doc, results, airbus)
    _intervals(doc, results)
    _tests(doc, results, airbus)


def _results(doc: Document, results: Results, airbus: Airbus) -> None:
    target = results.case.target_risk
    doc.heading("/common.results_title")
    outcome(doc, results, "airbus")
    facts: Row = {
        "peak": against(airbus.risk_per_fh, target),
        "upper": bound(doc, airbus.risk_upper_95, target),
        "time": exact(airbus.peak_time_fh),
        "intact": against(airbus.intact_risk_per_fh, target),
        "average": against(airbus.average_risk_per_fh, target),
        "error": airbus.error,
        "converged": convergence(doc, airbus.converged),
    }
    doc.facts("results", facts)
    marks: list[Mark] = [Line(airbus.history.x, airbus.history.y, label=doc.words("history.risk"))]
    if target < _NEAR * airbus.risk_per_fh:
        marks.append(_target(doc, target))
    else:
        marks.append(Level(label=doc.words("history.far_target", target=criterion(target)), tone="bad"))
    marks.append(Level(y=airbus.average_risk_per_fh, label=doc.words("history.average")))
    x = Axis(doc.words("history.time"), low=0, high=results.case.life)
    doc.figure("history", [Chart(x, Axis(doc.words("/common.axes.risk"), low=0), marks)])


def _origin(doc: Document, results: Results, airbus: Airbus) -> None:
    doc.heading("origin_title")
    tables = has_tables(results)
    rows: list[Row] = [
        {
            "zone": name,
            "peak": against(zone.risk_per_fh, results.case.target_risk),
            "time": exact(zone.peak_time_fh),
            "intact": against(zone.intact_risk_per_fh, results.case.target_risk),
            "average": zone.average_risk_per_fh,
            "share": percent(zone.share_of_risk),
            "outside": percent(zone.share_outside_tables) if tables else None,
        }
        for name, zone in worst_first(airbus.zones, lambda zone: zone.share_of_risk)
    ]
    if rows[1:]:
        doc.table("zones", rows, rest="Airbus zones")
    if not tables:
        doc.paragraph("formulas_only")
    elif airbus.share_outside_tables < _NEGLIGIBLE:
        doc.paragraph("inside")
    else:
        doc.paragraph("outside", share=percent(airbus.share_outside_tables))
        kinds = worst_first(airbus.outside_tables, float)
        doc.table("tables", [{"curve": capitalised(kind), "share": percent(share)} for kind, share in kinds])


def _threats(doc: Document, results: Results, airbus: Airbus) -> None:
    leading = threats_of(airbus.zones, lambda threat: threat.risk_per_fh)[:_MOST_BARS]
    if len(leading) > 1 and leading[0][2].risk_per_fh > 0:
        names = Axis(categories=[panel_title(zone, name, most=24) for zone, name, _ in leading])
        bars = Bars([threat.risk_per_fh for *_, threat in leading])
        doc.figure("leading", [Chart(Axis(doc.words("/common.axes.risk")), names, [bars])])
    by_energy = {(zone.name, one.name) for zone in results.case.zones for one in zone.threats if one.energy}
    charts = []
    for zone, name, _ in threats_of(airbus.zones, lambda threat: threat.risk_per_fh):
        if (shown := results._exhibits.zones.get(zone)) and (line := shown.risk_by_damage.get(name)):
            kind = "energy" if (zone, name) in by_energy else "size"
            x, y = Axis(doc.words(f"damage.{kind}"), low=0), Axis(doc.words(f"damage.per_{kind}"), low=0)
            charts.append(Chart(x, y, [Line(line.x, line.y)], panel_title(zone, name)))
    doc.figure("damage", charts[:_MOST_PANELS])


def _intervals(doc: Document, results: Results) -> None:
    analysed = {(one.zone, one.inspection): one.interval_fh for one in results.limitations}
    lines = {
        (zone, name): line
        for zone, shown in results._exhibits.zones.items()
        for name, line in shown.risk_by_interval.items()
    }
    # The panels share a scale, so that their slopes can be compared.
    target = results.case.target_risk
    risks = [target, *(risk for line in lines.values() for risk in line.y.tolist() if risk > 0)]
    x = Axis(doc.words("interval.x"), log=True)
    y = Axis(
        doc.words("/common.axes.risk"), log=True, low=0.97 * min(risks), high=1.03 * max(risks), decades=40
    )
    charts = [
        Chart(
            x,
            y,
            [
                Line(line.x, line.y),
                _target(doc, target),
                Level(x=analysed[key], label=doc.words("interval.analysed")),
            ],
            panel_title(*key),
        )
        for key, line in list(lines.items())[:_MOST_PANELS]
    ]
    if charts:
        doc.heading("interval_title")
        doc.paragraph("interval_introduction")
        if any(zone.stepped for zone in results.case.zones):
            doc.paragraph("interval_stepped", "small")
        doc.figure("interval", charts, part=doc.part(len(charts), len(analysed)))


def _tests(doc: Document, results: Results, airbus: Airbus) -> None:
    threats = threats_of(airbus.zones, lambda threat: threat.risk_per_fh)
    if not threats:
        return
    stated = [threat for zone in results.case.zones for threat in zone.threats]
    tested, energies = any(one.vid_size for one in stated), any(one.energy for one in stated)
    doc.heading("tests_title" if energies else "factor_title")
    if tested:
        doc.paragraph("factor")
        doc.equation(r"K = k(a_\mathrm{VID})\ \frac{H^{-1}(\mathrm{target})}{H^{-1}(\mathrm{risk})}")
    doc.paragraph("clamped" if tested else "no_factor")
    if energies:
        doc.paragraph("energies")
    futile = tested and results.assessments["airbus"].verdict != "compliant"
    if futile:
        doc.banner(doc.words("no_test_title"), [doc.words("no_test")], "bad")
    rows: list[Row] = [
        {
            "zone": zone,
            "threat": name,
            "risk": threat.risk_per_fh,
            "unclamped": _at_least(threat.load_factor_unclamped),
            "factor": _at_least(threat.load_factor),
            "cutoff": _at_least(threat.energy_cutoff),
            "at_target": _at_least(threat.energy_at_target),
        }
        for zone, name, threat in threats
    ]
    doc.table("threats", rows, rest="Airbus threats", caveat=doc.words("threats.caveat") if futile else "")


def _target(doc: Document, target: float) -> Level:
    return Level(y=target, label=doc.words("/common.target", target=criterion(target)), tone="bad")


def _at_least(value: float | None) -> Rich | None:
    return None if value is None else rounded_up(value)
