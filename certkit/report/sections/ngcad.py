"""The NGCAD integration of stress against strength."""

from certkit.report.charts import Axis, Chart, Level, Line
from certkit.report.document import Document, Row
from certkit.report.sections.options import assumptions, in_use
from certkit.report.sections.shared import convergence, outcome, panel_title, worst_first
from certkit.results.exhibits import Overlap
from certkit.results.results import Results


def write(doc: Document, results: Results) -> None:
    """The method, its results, and the overlap in the driving zones."""
    if not (ngcad := results.methods.ngcad):
        return
    doc.heading()
    doc.heading("/common.method_title")
    doc.paragraph("introduction")
    doc.equation(
        r"P(t) = \mathrm{E}\left[\sum_e p_e "
        r"\left(1 - \exp\left(-T\,H(k_e(R\,\rho_\mathrm{min}(t)))\right)\right)\right]"
    )
    doc.paragraph("life")
    doc.equation(r"P_\mathrm{life} = 1 - \prod_{i=1}^{N/T} \left(1 - P(i\,T)\right)")
    doc.paragraph("criterion")
    assumptions(doc, results, "ngcad")

    doc.heading("/common.results_title")
    outcome(doc, results, "ngcad")
    facts: Row = {
        "life": ngcad.life_probability,
        "last_flight": ngcad.last_flight_probability,
        "error": ngcad.error,
        "converged": convergence(doc, ngcad.converged),
    }
    doc.facts("results", facts)
    rows: list[Row] = [
        {"zone": name, "last_flight": zone.last_flight_probability, "life": zone.life_probability}
        for name, zone in worst_first(ngcad.zones, lambda zone: zone.life_probability)
    ]
    if rows[1:]:
        doc.table("zones", rows, rest="NGCAD zones")
    zones = results._exhibits.zones.items()
    charts = [_overlap(doc, name, zone.overlap) for name, zone in zones if zone.overlap]
    aged = doc.words("overlap.aged") if {"growth", "ageing"} & {*in_use(results.case)} else ""
    doc.figure("overlap", charts, aged=aged, part=doc.part(len(charts), len(ngcad.zones)))


def _overlap(doc: Document, zone: str, overlap: Overlap) -> Chart:
    lines = {"load": overlap.load, "damaged": overlap.damaged, "intact": overlap.intact}
    return Chart(
        Axis(doc.words("/common.axes.load_factor")),
        Axis(doc.words("overlap.y"), log=True, high=1, decades=14),
        [
            *(Line(line.x, line.y, label=doc.words(f"overlap.{key}")) for key, line in lines.items()),
            Level(x=1),
        ],
        panel_title(zone, most=90),
    )
