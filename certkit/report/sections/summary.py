"""One page that a signer can act on."""

import math
from typing import NamedTuple

from certkit.case.case import METHODS
from certkit.faults import distinct
from certkit.report.charts import Axis, Chart, Level, Mark, Points, Ranges
from certkit.report.document import Document, Row
from certkit.report.numbers import against, criterion, exact, level, margin, number, percent
from certkit.report.sections import strength_models
from certkit.report.sections.limit_states.answers import overview
from certkit.report.sections.options import left_out
from certkit.report.sections.shared import (
    TONES,
    bound,
    method_name,
    quantity,
    status,
    unchecked_threats,
    untargeted,
    verdict,
    warning,
    worst_first,
    zone_figures,
)
from certkit.report.text import Rich, bold, joined, shortened
from certkit.results.results import Results

_PER_HOUR = ("airbus", "tsagi", "ngcad")
"""Only these may stand against the target: the others are per period or per impact."""


class Room(NamedTuple):
    """How many of each thing the page lists, and how many characters of a name and of a sentence."""

    zones: int
    warnings: int
    name: int
    sentence: int
    reasons: int
    limit_states: int


_ROOMS = (
    Room(5, 8, 70, 420, 6, 20),
    Room(5, 5, 70, 420, 4, 17),
    Room(4, 4, 60, 300, 4, 10),
    Room(3, 3, 40, 260, 4, 6),
    Room(3, 2, 40, 260, 3, 4),
    Room(3, 1, 30, 220, 3, 3),
    Room(2, 0, 20, 200, 3, 2),
    Room(1, 0, 12, 100, 2, 1),
)


def write(doc: Document, results: Results) -> None:
    """The fullest version that fits. Whatever it leaves out stands in a later section."""
    doc.one_page(lambda room: _page(doc, results, room), _ROOMS)


def _page(doc: Document, results: Results, room: Room) -> None:
    doc.heading()
    reasons = [shortened(doc.sentence(reason), room.sentence) for reason in results.reasons[: room.reasons]]
    if more := len(results.reasons[room.reasons :]):
        reasons.append(doc.words("more_reasons", more=more))
    doc.banner(verdict(doc, results), [*reasons, *untargeted(doc, results)], TONES[results.verdict])
    _scope(doc, results)
    if results.assessments:
        _against_target(doc, results)
        _methods(doc, results)
        _drivers(doc, results, room)
    states = overview(doc, results, room.name)
    shown = states[: room.limit_states]
    doc.table("limit_states", shown, part=doc.part(len(shown), len(states)))
    if not results.zones:
        models = strength_models.overview(doc, results, room.name)
        doc.table("models", models[: room.limit_states], part=doc.part(room.limit_states, len(models)))
    _warnings(doc, results, room)


def _scope(doc: Document, results: Results) -> None:
    parts = []
    if results.strength_checks:
        least = margin(min(check.margin for check in results.strength_checks))
        parts.append(doc.words("scope", life=exact(results.case.life), margin=least))
    threats = sum(len(zone.threats) for zone in results.zones.values())
    if left := len(unchecked_threats(results)):
        parts.append(doc.words("unchecked" if left < threats else "none_checked", left=left, total=threats))
    if results.zones and any(zone.load is None for zone in results.case.zones):
        parts.append(doc.words("default_load"))
    parts += [doc.words(job) for job in ("plan", "sizing") if getattr(results, job)]
    if service := results.service:
        parts.append(doc.words("service"))
        if service.restoration:
            parts.append(doc.words("restored" if service.restoration.restores_target else "not_restored"))
    if results.zones and not results.confidence:
        parts.append(doc.words("no_bound"))
    elif results.confidence and not results.confidence.judged:
        parts.append(doc.words("best_estimate"))
    if results.systems:
        parts.append(doc.words("systems"))
    if results.limit_states and not results.zones:
        parts.append(doc.words("limit_states_alone"))
    if results.models:
        parts.append(doc.words("with_models" if results.zones or results.limit_states else "models_alone"))
    if left := sum(requirement.status == "not addressed" for requirement in results.requirements):
        parts.append(doc.words("not_addressed", left=left, total=len(results.requirements)))
    doc.bullets(parts, "small")


def _against_target(doc: Document, results: Results) -> None:
    shown = {key: one for key, one in results.assessments.items() if key in _PER_HOUR and one.value > 0}
    if not shown:
        return
    target = results.case.target_risk
    marks: list[Mark] = [
        Level(x=target, label=doc.words("/common.target", target=criterion(target)), tone="bad")
    ]
    best = [one.value for one in shown.values()]
    bounds = [one.confidence_bound or math.nan for one in shown.values()]
    known = [one for one in bounds if math.isfinite(one)]
    if known:
        label = doc.words("risk.bound", level=_level(results))
        marks.append(Ranges(best, bounds, "whisker", label=label, tone="muted"))
    marks += [Points([one.value], [row], tone=TONES[one.verdict]) for row, one in enumerate(shown.values())]
    values = [target, *best, *known]
    x = Axis(doc.words("/common.axes.risk"), log=True, low=min(values) / 2, high=max(values) * 2, decades=300)
    doc.figure("risk", [Chart(x, Axis(categories=[method_name(doc, key) for key in shown]), marks)])


def _methods(doc: Document, results: Results) -> None:
    chosen = results.case.compliance_method
    rows: list[Row] = [
        {
            "method": bold(method_name(doc, key)) if key == chosen else method_name(doc, key),
            "quantity": quantity(one),
            "result": against(one.value, one.limit),
            "bound": bound(doc, one.confidence_bound, one.limit),
            "limit": None if one.limit is None else criterion(one.limit, one.value),
            "worst_flight": one.worst_flight_probability,
            "status": status(doc, one.verdict),
        }
        for key, one in results.assessments.items()
    ]
    result = doc.words("methods.best" if results.confidence else "/common.columns.result")
    doc.table("methods", rows, method=method_name(doc, chosen), level=_level(results), result=result)
    if others := [method_name(doc, key) for key in METHODS if key not in results.assessments]:
        doc.bullets(
            "not_chosen" if results.case.methods else "no_energy", "small", methods=joined(others, ", ")
        )
    for key, one in results.assessments.items():
        if one.ignored:
            doc.bullets("ignores", "small", method=method_name(doc, key), options=left_out(doc, results, key))
    doc.bullets(
        (
            doc.words("disagrees", method=method_name(doc, key), remark=one.remark)
            for key, one in results.assessments.items()
            if one.remark and not (one.ignored and one.verdict == "inconclusive")
        ),
        "small",
    )


def _level(results: Results) -> Rich | None:
    return level(results.confidence.level) if results.confidence else None


def _drivers(doc: Document, results: Results, room: Room) -> None:
    method, airbus = results.case.compliance_method, results.methods.airbus
    figures = list(zone_figures(results, method).items())[: room.zones]
    shares = airbus.zones if airbus and method == "airbus" else {}
    rows: list[Row] = [
        {
            "zone": shortened(zone, room.name),
            method: figure,
            "intact": shares[zone].intact_risk_per_fh if shares else None,
            "share": percent(shares[zone].share_of_risk) if shares else None,
            **_leading_threat(doc, results, zone, room),
        }
        for zone, figure in figures
    ]
    doc.table("drivers", rows, part=doc.part(len(rows), len(results.zones)), method=method_name(doc, method))


def _leading_threat(doc: Document, results: Results, zone: str, room: Room) -> dict[str, Rich | None]:
    """TsAGI and NGCAD do not split a zone's risk by threat, so they borrow the split of the Airbus method."""
    methods, chosen = results.methods, results.case.compliance_method
    if chosen == "level_of_safety" and methods.level_of_safety:
        column, threats = "threat_safety", methods.level_of_safety.zones[zone].threats.items()
        figures = {name: threat.probability_per_damage for name, threat in threats}
    elif chosen == "cumulative_impact" and methods.cumulative_impact:
        column, impacts = "threat_impact", methods.cumulative_impact.zones[zone].threats.items()
        figures = {name: threat.failure_at_ultimate for name, threat in impacts}
    elif methods.airbus:
        column, risks = "threat_airbus", methods.airbus.zones[zone].threats.items()
        figures = {name: threat.risk_per_fh for name, threat in risks}
    else:
        return {}
    leading = [
        doc.words("threat", threat=shortened(name, room.name), figure=number(figure))
        for name, figure in worst_first(figures, float)[:1]
    ]
    return {column: joined(leading) if leading else None}


def _warnings(doc: Document, results: Results, room: Room) -> None:
    doc.paragraph("warnings", "label")
    warnings = distinct(results.warnings)
    shown = [shortened(warning(doc, one), room.sentence) for one in warnings[: room.warnings]]
    doc.bullets(shown, "small")
    key = "no_warnings" if not warnings else "more_warnings" if warnings[len(shown) :] else "all_warnings"
    doc.paragraph(key, "small", shown=len(shown), total=len(warnings))
