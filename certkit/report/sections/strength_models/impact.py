"""An impact on a beam: its energies against time, and the damage through the thickness."""

import numpy as np

from certkit.report.charts import Axis, Chart, Level, Line, Mark, Points
from certkit.report.document import Document, Row
from certkit.report.numbers import against, exact, number
from certkit.report.sections.shared import capitalised
from certkit.report.text import Rich, bold, joined
from certkit.results.impact_beam import ImpactDetails

_MICROSECONDS = 1e6


def write(doc: Document, name: str, impact: ImpactDetails, *, elastic: bool) -> None:
    """What the reserve does not show, the plots, and each ply's figures. `elastic` plies cannot part."""
    _beyond_the_reserve(doc, impact, elastic=elastic)
    time, x = impact.times * _MICROSECONDS, Axis(doc.words("impact.time"), low=0)
    energies: list[Mark] = [
        Line(time, values, label=label, tone="text" if label == "Total" else None)
        for label, values in sorted(impact.energies.items(), key=lambda item: item[0] != "Total")
        if values.any()
    ]
    y = Axis(doc.words("impact.energy"), low=0)
    doc.figure("energies", [Chart(x, y, energies, stretch=1.2)], name=name)
    index = Axis(doc.words("impact.index"), low=0)
    history = Chart(
        x,
        index,
        [Line(time, impact.index_history, tone="accent"), Level(y=1, tone="bad")],
        doc.words("impact.history", criterion=impact.criterion),
        stretch=1.3,
    )
    doc.figure("thickness", [history, *_through_thickness(doc, impact, elastic=elastic)], name=name)
    _plies(doc, name, impact, elastic=elastic)


def _beyond_the_reserve(doc: Document, impact: ImpactDetails, *, elastic: bool) -> None:
    failing = [criterion for criterion, indices in impact.fibre_indices.items() if indices.max() >= 1]
    found = []
    if failing and impact.criterion not in failing:
        found.append(doc.words("impact.other_criteria", criteria="; ".join(failing)))
    if elastic:
        found.append(doc.words("impact.elastic", matrix=float(impact.matrix_indices.max())))
    if found:
        doc.text(joined(found, " "))


def _through_thickness(doc: Document, impact: ImpactDetails, *, elastic: bool) -> list[Chart]:
    plies = np.arange(1, len(impact.angles) + 1)
    y = Axis(doc.words("impact.ply"), low=0.5, high=len(plies) + 0.5)
    failure = Level(x=1, label=doc.words("impact.failure"), tone="bad")
    fibres: list[Mark] = [
        Line(values, plies, label=capitalised(key)) for key, values in impact.fibre_indices.items()
    ]
    matrix: list[Mark] = [
        Line(impact.matrix_indices, plies),
        Points(impact.matrix_indices, plies, tone="accent"),
    ]
    areas: list[Mark] = [
        Line(impact.fibre_areas, plies, label=doc.words("impact.fibres")),
        Line(impact.matrix_areas, plies, label=doc.words("impact.matrix")),
    ]
    if not elastic:
        areas.append(
            Points(impact.delaminated_areas, plies[:-1] + 0.5, label=doc.words("impact.delaminated"))
        )
    panels = (
        ("index", "fibres", [*fibres, failure]),
        ("index", "matrix", [*matrix, failure]),
        ("area", "damage", areas),
    )
    return [
        Chart(Axis(doc.words(f"impact.{x}"), low=0), y, marks, doc.words(f"impact.{title}"), stretch=1.3)
        for x, title, marks in panels
    ]


def _plies(doc: Document, name: str, impact: ImpactDetails, *, elastic: bool) -> None:
    interfaces = 0 if elastic else len(impact.delaminated_areas)
    rows: list[Row] = [
        {
            "ply": ply + 1,
            "angle": exact(angle),
            "fibre": _index(impact.fibre_indices[impact.criterion][ply]),
            "matrix": _index(impact.matrix_indices[ply]),
            "fibre_area": number(impact.fibre_areas[ply]),
            "matrix_area": number(impact.matrix_areas[ply]),
            "delaminated": number(impact.delaminated_areas[ply]) if ply < interfaces else None,
        }
        for ply, angle in enumerate(impact.angles)
    ]
    doc.table("plies", rows, rest="appendix", name=name, criterion=impact.criterion)


def _index(value: float) -> Rich:
    return bold(against(value, 1.0)) if value >= 1 else against(value, 1.0)
