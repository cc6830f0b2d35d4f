"""What the risk owes to the tails: other families, and the values that carry it against those tested."""

from collections.abc import Sequence

from certkit.report.charts import Axis, Band, Chart, Line, Mark
from certkit.report.document import Document, Row
from certkit.report.numbers import against, joined_number, percent
from certkit.report.sections.shared import bracketed, capitalised, panel_title, status
from certkit.report.text import Rich, bold, shortened
from certkit.results.compliance import Assessment
from certkit.results.trust import Carried, Sensitivity

_MOST_PANELS = 6


def other_families(doc: Document, studies: Sensitivity, chosen: Assessment) -> None:
    """Those that turn the verdict come first."""
    doc.heading("tails_title")
    if not studies.tails:
        doc.paragraph("no_tails")
        return
    doc.paragraph("tails_introduction", value=against(studies.value, chosen.limit))
    if turning := dict.fromkeys(one.variable for one in studies.tails if one.turns_verdict):
        names = shortened("; ".join(turning), 300)
        doc.banner(doc.words("depends_title"), [doc.words("depends", names=names)], "caution")
    else:
        doc.paragraph("independent")
    rows: list[Row] = [
        {
            "variable": one.variable,
            "stated": one.stated.capitalize(),
            "family": one.family.capitalize(),
            "basis": capitalised(one.basis),
            "result": against(one.value, chosen.limit),
            "criteria": status(doc, "met" if one.meets else "not met"),
            "turns": bold(doc.words("/common.yes"), "caution")
            if one.turns_verdict
            else doc.words("/common.no"),
        }
        for one in sorted(studies.tails, key=lambda one: (not one.turns_verdict, -one.value))
    ]
    doc.table("tails", rows, rest="appendix")


def carriers(doc: Document, carried: Sequence[Carried]) -> None:
    """The zones of highest risk come first."""
    if not carried:
        return
    doc.heading("carried_title")
    ranged = any(one.tested for one in carried)
    doc.paragraph("carried_introduction" if ranged else "no_ranges")
    rows: list[Row] = [
        {
            "zone": one.zone,
            "input": one.name,
            "quantity": _quantity(doc, one),
            "carrying": _between(doc, one.carrying),
            "tested": one.tested and _between(doc, one.tested),
            "basis": capitalised(one.tested_basis) if ranged else None,
            "untested": None if one.share_untested is None else percent(one.share_untested),
        }
        for one in carried
    ]
    doc.table("carried", rows, rest="Risk carriers")
    charts = [_density(doc, one) for one in carried[:_MOST_PANELS]]
    doc.figure("densities", charts, part=doc.part(len(charts), len(carried)))


def _quantity(doc: Document, one: Carried) -> Rich:
    return doc.words(f"roles.{one.role}", unit=bracketed(one.unit))


def _between(doc: Document, ends: tuple[float, float]) -> Rich:
    return joined_number(doc.words("range", low=float(ends[0]), high=float(ends[1])))


def _density(doc: Document, one: Carried) -> Chart:
    label = doc.words("densities.risk") if one.tested else ""
    marks: list[Mark] = [Line(one.density.x, one.density.y, label=label, tone="accent")]
    top = 1.1 * float(one.density.y.max())
    if one.tested:
        marks.insert(
            0, Band(one.tested, [0, 0], [top, top], label=doc.words("densities.tested"), tone="good")
        )
    y = Axis(doc.words("densities.y", unit=bracketed(one.unit and f"1/{one.unit}")), low=0, high=top)
    return Chart(Axis(_quantity(doc, one)), y, marks, panel_title(one.zone, one.name))
