"""What each kind of model shows at the means of its inputs."""

from certkit.report.charts import Axis, Chart, Line, Mark, Mesh, Points
from certkit.report.document import Document, Row
from certkit.report.numbers import exact, number, percent
from certkit.report.sections.shared import bracketed, capitalised
from certkit.report.sections.strength_models import impact
from certkit.report.sections.strength_models.definition import equality, with_powers, with_symbols
from certkit.report.text import Rich, bold, code, joined
from certkit.results.exhibits import PROPERTY_UNITS
from certkit.results.impact_beam import ImpactDetails
from certkit.results.models import BucklingDetails, Details, LaminateDetails, NotchDetails, SurrogateDetails
from certkit.results.solved import Figure, SolvedDetails


def write(doc: Document, name: str, details: Details, unit: str, *, elastic: bool = False) -> None:
    """`unit` is that of the strength, in its brackets. An `elastic` impact was solved with no damage."""
    if details.laminate and details.buckling:
        plies, panel = details.laminate.governing.strength, details.buckling.strength
        doc.paragraph("buckling_governs" if panel < plies else "plies_govern")
    if details.laminate:
        _laminate(doc, name, details.laminate, unit)
    if details.buckling:
        _buckling(doc, name, details.buckling, unit)
    if details.notch:
        _notch(doc, name, details.notch, unit or bracketed("MPa"))
    if details.surrogate:
        _surrogate(doc, name, details.surrogate, unit)
    if details.solved:
        _solved(doc, name, details.solved, elastic=elastic)
    if external := details.external:
        facts: Row = {
            "deck": external.deck,
            "deck_sha256": code(external.deck_sha256),
            "command": code(" ".join(external.command)),
            "solver_sha256": code(external.solver_sha256),
            "read": doc.words(
                "external.read",
                quantity=external.quantity,
                value=number(external.value, 4),
                unit=external.value_unit,
            ),
        }
        doc.facts("external", facts, name=name)


def _property(name: str, value: float) -> Rich:
    return equality(name, number(value), PROPERTY_UNITS.get(name, "MPa"))


def _laminate(doc: Document, name: str, laminate: LaminateDetails, unit: str) -> None:
    facts: Row = {
        "plies": laminate.plies,
        "thickness": laminate.thickness,
        "moduli": joined((_property(*one) for one in laminate.moduli.items()), ";  "),
        "ply": joined((_property(*one) for one in laminate.ply_properties.items()), ";  "),
    }
    doc.facts("laminate", facts, name=name)
    rows: list[Row] = [
        {
            "number": order,
            "plies": ", ".join(map(str, one.plies)),
            "angles": joined(map(exact, dict.fromkeys(one.angles)), ", "),
            "mode": capitalised(one.mode),
            "strength": bold(number(one.strength)) if one == laminate.governing else one.strength,
        }
        for order, one in enumerate(laminate.failures, start=1)
    ]
    doc.table("failures", rows, rest="appendix", name=name, unit=unit)


def _buckling(doc: Document, name: str, buckling: BucklingDetails, unit: str) -> None:
    along, across = buckling.half_waves or (None, None)
    row: Row = {
        "strength": buckling.strength,
        "classical": buckling.classical,
        "bend_twist": buckling.bend_twist_factor,
        "along": along,
        "across": across,
    }
    doc.table("buckling", [row], name=name, unit=unit)


def _notch(doc: Document, name: str, notch: NotchDetails, unit: str) -> None:
    facts: dict[str, Rich | float] = {"concentration": notch.stress_concentration, "fraction": notch.fraction}
    if fit := notch.calibration:
        facts |= {
            "tests": fit.tests,
            "sizes": doc.words("range", low=fit.smallest, high=fit.largest),
            "scatter": percent(fit.scatter),
        }
        if fit.fitted:
            facts["fitted"] = joined((_property(*one) for one in fit.fitted.items()), ";  ")
    doc.facts("notch", facts, name=name)
    if fit:
        marks: list[Mark] = [
            Line(fit.line.x, fit.line.y, label=doc.words("calibration.model"), tone="accent"),
            Points(
                fit.points.x, fit.points.y, label=doc.words("calibration.tests"), tone="text", shape="ring"
            ),
        ]
        x, y = (
            Axis(doc.words("calibration.x"), low=0),
            Axis(doc.words("strength", unit=unit), low=0),
        )
        doc.figure("calibration", [Chart(x, y, marks)], name=name)


def _surrogate(doc: Document, name: str, fit: SurrogateDetails, unit: str) -> None:
    ranges = (
        doc.words("column_range", column=column, low=low, high=high)
        for column, (low, high) in fit.ranges.items()
    )
    facts: Row = {
        "form": capitalised(fit.form),
        "runs": fit.runs,
        "error": percent(fit.error),
        "worst": percent(fit.worst_error),
        "ranges": joined(ranges, "\n"),
    }
    doc.facts("surrogate", facts, name=name)
    ends = [fit.points.x.min(), fit.points.x.max()]
    marks: list[Mark] = [
        Line(ends, ends, label=doc.words("validation.exact"), tone="accent"),
        Points(fit.points.x, fit.points.y, label=doc.words("validation.runs"), tone="text", shape="ring"),
    ]
    x, y = (Axis(doc.words(f"validation.{axis}", unit=unit)) for axis in "xy")
    doc.figure("validation", [Chart(x, y, marks, stretch=1.2)], name=name)


def _figure(figure: Figure) -> Rich | int:
    """A count of plies has no decimals."""
    return int(figure.value) if not figure.unit and figure.value % 1 == 0 else number(figure.value, 4)


def _solved(doc: Document, name: str, solved: SolvedDetails, *, elastic: bool) -> None:
    def shown(title: str) -> bool:
        """A delamination of 0 would be no finding where the plies cannot part."""
        return not (elastic and title.startswith("Delaminat"))

    rows: list[Row] = [
        {"quantity": with_symbols(label), "value": _figure(figure), "unit": with_powers(figure.unit)}
        for label, figure in solved.figures.items()
        if shown(label)
    ]
    if solved.elements:
        rows.append({"quantity": doc.words("elements"), "value": solved.elements, "unit": None})
    doc.table("solved", rows, name=name)
    if isinstance(solved, ImpactDetails):
        impact.write(doc, name, solved, elastic=elastic)
    # A scale from zero keeps a part that has failed throughout from looking pale.
    views = [
        Mesh(
            list(one.polygons), one.values, Axis(one.label, low=None if any(one.values < 0) else 0), one.title
        )
        for one in solved.views
        if len(one.polygons) and shown(one.title)
    ]
    doc.figure("views", views, name=name)
    if curve := solved.load_displacement:
        x, y = (Axis(doc.words(f"load.{axis}"), low=0) for axis in "xy")
        doc.figure("load", [Chart(x, y, [Line(curve.x, curve.y, tone="accent")])], name=name)
