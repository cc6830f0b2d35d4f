"""The command that says what a solver's result file holds."""

from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from certkit.cli.options import JsonOption
from certkit.cli.terminal import answer, reported

if TYPE_CHECKING:
    from certkit.results.fe import FeSummary, Peak


def fe(
    file: Annotated[
        Path,
        typer.Argument(
            metavar="FILE", help="A Nastran, CalculiX or Abaqus result, or a CSV file.", show_default=False
        ),
    ],
    *,
    geometry: Annotated[
        Path | None,
        typer.Option(metavar="DECK", help="The run's input deck, for its sets, properties and mesh."),
    ] = None,
    axes: Annotated[
        str | None,
        typer.Option(
            metavar="NAME", help="Of an Abaqus report or a CSV file: ply, laminate, element or global."
        ),
    ] = None,
    as_json: JsonOption = False,
) -> None:
    """Say what a finite-element result file holds."""
    with reported():
        from certkit.results.plain import plain
        from certkit.solvers import read_fe

        found = read_fe(file, geometry=geometry, axes=axes).summary()
        notes = (*(f"{name} is not understood, and was not read" for name in found.unread), *found.notes)
        answer(_summary(found), plain(found), (f"{found.file}: {note}" for note in notes), as_json=as_json)


def _summary(found: "FeSummary") -> Iterator[str]:
    from certkit.workbook.cells.spelling import listed

    yield f"{found.file}: {found.format}, with results at {found.elements:,} elements and {found.nodes:,} nodes"
    labels = found.subcase_labels
    subcases = [f"{one} ({labels[str(one)]})" if labels.get(str(one)) else str(one) for one in found.subcases]
    yield f"Subcases: {listed(subcases)}"
    rows: Counter[tuple[str, str]] = Counter()
    for table in found.tables:
        rows[table.kind, table.axes] += table.rows
    yield from (f"  {kind}, in {axes} axes: {count:,} rows" for (kind, axes), count in rows.items())
    for title, groups in (("Sets", found.sets), ("Properties", found.properties)):
        named = listed([f"{name} ({count:,})" for name, count in groups.items()])
        yield f"{title}: {named or ('none' if found.decks else 'none known; name the deck with --geometry')}"
    yield f"Peak fibre stress: {_peak(found.peak_fibre_stress)}"
    yield f"Peak fibre strain: {_peak(found.peak_fibre_strain)}"
    yield "Values are in the file's own units."


def _peak(peak: "Peak | None") -> str:
    if peak is None:
        return "none, as the file has no such value in ply axes"
    places = {"element": peak.element, "ply": peak.ply, "subcase": peak.subcase}
    return f"{peak.value:.7g} in " + ", ".join(
        f"{name} {one}" for name, one in places.items() if one is not None
    )
