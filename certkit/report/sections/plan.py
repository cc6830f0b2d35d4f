"""The inspection plan: the intervals, what they cost and find, and what would do where none is enough."""

from certkit.report.charts import Axis, Chart, Level, Line, Mark, Points
from certkit.report.document import Document, Row
from certkit.report.numbers import (
    against,
    criterion,
    exact,
    interval,
    joined_number,
    level,
    number,
    percent,
    rounded_down,
)
from certkit.report.sections.shared import bound, merged, method_name, quantity, ranked_zones
from certkit.report.text import Rich
from certkit.results.plan import Floor, Plan
from certkit.results.results import Results

_MOST_LINES = 6


def write(doc: Document, results: Results) -> None:
    """The answer first, then the evidence."""
    if not (plan := results.plan):
        return
    doc.heading()
    limit, method = results.assessments[plan.method].limit or 0.0, method_name(doc, plan.method)
    figures = {"method": method, "value": against(plan.value, limit), "limit": criterion(limit, plan.value)}
    if plan.meets_target:
        doc.paragraph("found", **figures)
    else:
        doc.banner(doc.words("none_title"), [doc.words("none", **figures)], "bad")
    if (finite := results.confidence) and finite.judged:
        doc.paragraph("bounded", level=level(finite.level), bound=bound(doc, finite.bound, limit))
    if not plan.trade_off.x.size:
        doc.paragraph("no_credit")
    _intervals(doc, results, plan)
    if plan.floor:
        _floor(doc, results, plan.floor)
    _cost(doc, results, plan, limit)
    _findings(doc, results, plan)


def _intervals(doc: Document, results: Results, plan: Plan) -> None:
    timing = {(one.zone, one.inspection): one for one in results.limitations}
    rows: list[Row] = []
    for zone in ranked_zones(results):
        for name, one in plan.zones[zone].items():
            limitation = timing[zone, name]
            held, months = limitation.inspections_in_life > 0, limitation.interval_months
            rows.append(
                {
                    "zone": zone,
                    "inspection": name,
                    "interval": interval(one.interval_fh) if held else doc.words("intervals.never"),
                    "flights": interval(limitation.interval_flights, figures=1) if held else None,
                    "months": interval(months) if held and months else None,
                    "previous": exact(one.previous_interval_fh),
                    "cost": one.cost_per_fh,
                    "findings": one.findings_per_check,
                }
            )
    doc.table("intervals", rows, rest="appendix")


def _floor(doc: Document, results: Results, floor: Floor) -> None:
    doc.heading("floor_title")
    doc.paragraph("floor", intact=floor.intact_risk_per_fh)
    damage: list[Row] = [
        {
            "zone": one.zone,
            "threat": one.threat,
            "risk": one.risk_per_fh,
            "size": _between(doc, one.size_range),
            "energy": _between(doc, one.energy_range),
            "dent": _between(doc, one.dent_range),
            "pod": percent(one.pod),
        }
        for one in floor.damage
    ]
    doc.table("lingering", damage)
    if floor.stress_factor:
        doc.paragraph("stress_would", factor=exact(floor.stress_factor))
    else:
        doc.paragraph("stress_would_not")
    stresses: list[Row] = [
        {"zone": name, "unit": zone.unit, "now": zone.limit_stress, "needed": rounded_down(needed)}
        for name, needed in floor.limit_stresses.items()
        if (zone := results.zones[name])
    ]
    doc.table("stresses", stresses, rest="Floor stresses")
    if floor.detection_factor:
        doc.paragraph("detection_would", factor=exact(floor.detection_factor))
    else:
        doc.paragraph("detection_would_not")
    needs: list[Row] = [
        {
            "zone": one.zone,
            "inspection": one.inspection,
            "senses": doc.words(f"/common.senses.{one.senses}"),
            "now": one.a50,
            "needed": rounded_down(one.a50_needed),
        }
        for one in floor.detection
    ]
    doc.table("detection", needs, rest="Floor detection")


def _between(doc: Document, ends: tuple[float, float] | None) -> Rich | None:
    return ends and joined_number(
        doc.words("lingering.range", low=number(ends[0], 2), high=number(ends[1], 2))
    )


def _cost(doc: Document, results: Results, plan: Plan, limit: float) -> None:
    doc.heading("cost_title")
    doc.paragraph("cost_introduction")
    doc.equation(r"C = \sum_{\mathrm{zones}} \sum_j \frac{n\,(c_j + d_j)}{m_j} + C_\mathrm{repair}")
    doc.paragraph("cost_symbols")
    doc.paragraph("search_free" if plan.candidates == "intervals tried" else "search_allowed")
    if plan.method == "tsagi":
        doc.paragraph("search_sampled")
    elif plan.gap is not None:
        doc.paragraph("gap_allowed" if plan.candidates == "allowed intervals" else "gap_free")
    elif plan.meets_target and results.confidence and results.confidence.judged:
        doc.paragraph("search_bounded")
    facts: Row = {
        "cost": plan.cost_per_fh,
        "repairs": plan.repair_cost_per_fh or None,
        "previous": plan.previous_cost_per_fh,
        "bound": plan.lower_bound_per_fh,
        "gap": None if plan.gap is None else percent(plan.gap),
    }
    doc.facts("costs", facts)
    prices: list[Row] = [
        {
            "zone": zone.name,
            "inspection": one.name,
            "cost": exact(one.cost),
            "downtime": exact(one.downtime_cost) if one.downtime_cost else None,
            "allowed": "; ".join(str(exact(each)) for each in one.allowed_intervals)
            or doc.words("prices.any"),
        }
        for zone in results.case.zones
        for one in zone.inspections
    ]
    doc.table("prices", merged(prices), rest="appendix")
    if plan.trade_off.x.size > 1 and plan.value > 0 and plan.cost_per_fh > 0:
        marks: list[Mark] = [
            Line(plan.trade_off.x, plan.trade_off.y, label=doc.words("trade_off.others")),
            Points([plan.value], [plan.cost_per_fh], label=doc.words("trade_off.this"), tone="accent"),
            Level(x=limit, label=doc.words("/common.target", target=criterion(limit)), tone="bad"),
        ]
        x = Axis(quantity(results.assessments[plan.method]), log=True, decades=40)
        wide = bool(plan.trade_off.y.max() > 30 * plan.trade_off.y.min() > 0)
        y = Axis(doc.words("trade_off.y"), log=wide, low=None if wide else 0)
        doc.figure("trade_off", [Chart(x, y, marks)])


def _findings(doc: Document, results: Results, plan: Plan) -> None:
    if not plan.checks:
        return
    doc.heading("findings_title")
    doc.paragraph("findings_introduction")
    marks: list[Mark] = []
    for name in list(dict.fromkeys(check.inspection for check in plan.checks))[:_MOST_LINES]:
        own = [check for check in plan.checks if check.inspection == name]
        mark = Points if len(own) < 150 else Line
        marks.append(mark([c.time_fh for c in own], [c.expected_findings for c in own], label=name))
    x = Axis(doc.words("/airbus.history.time"), low=0, high=results.case.life)
    doc.figure("findings", [Chart(x, Axis(doc.words("findings.y"), low=0), marks)])
