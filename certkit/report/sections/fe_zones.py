"""The zones whose limit stress came from finite elements, and their risk on the mesh."""

from certkit.report.charts import Axis, Mesh
from certkit.report.document import Document, Row
from certkit.report.numbers import exact, joined_number, number
from certkit.report.sections.shared import method_name, ranked_zones, remarks, zone_figures
from certkit.report.text import Rich, code, shortened
from certkit.results.fe import FeOrigin, origins
from certkit.results.results import Results


def write(doc: Document, results: Results) -> None:
    """The zones of highest risk come first."""
    if not (found := origins(results.case)):
        return
    zones = {name: found[name] for name in ranked_zones(results) if name in found}
    files = {one.source.sha256: one.source for one in zones.values()}
    doc.heading()
    doc.paragraph("introduction")
    doc.table(
        "files",
        [
            {
                "file": file.name,
                "format": file.format,
                "geometry": "; ".join(file.decks) or None,
                "zones": sum(one.source.sha256 == sha256 for one in zones.values()),
                "sha256": code(sha256[:16]),
            }
            for sha256, file in files.items()
        ],
        rest="appendix",
    )
    _searches(doc, zones, several_files=len(files) > 1)
    _governing(doc, results, zones)
    _maps(doc, results)
    remarks(doc, list(dict.fromkeys(warning for one in zones.values() for warning in one.warnings)))


def _searches(doc: Document, zones: dict[str, FeOrigin], *, several_files: bool) -> None:
    rows: list[Row] = [
        {
            "zone": name,
            "file": one.source.name if several_files else None,
            "quantity": one.governing.quantity,
            "sense": doc.words(f"senses.{one.governing.sense}"),
            "axes": one.governing.axes,
            "selection": one.governing.selection,
            "subcases": len(one.governing.subcases),
        }
        for name, one in zones.items()
    ]
    doc.table("searches", rows, rest="FE zones")


def _governing(doc: Document, results: Results, zones: dict[str, FeOrigin]) -> None:
    method = results.case.compliance_method
    risks = zone_figures(results, method)
    rows: list[Row] = [
        {
            "zone": name,
            **{key: _label(getattr(one.governing, key)) for key in ("element", "node", "ply", "subcase")},
            "angle": None if one.governing.angle is None else exact(one.governing.angle),
            "value": number(one.governing.value, 4),
            "scale": exact(one.scale),
            "limit_stress": number(one.limit_stress, 4),
            "analysed": None if (used := results.zones[name].limit_stress) == one.limit_stress else used,
            "unit": one.unit,
            "risk": risks.get(name),
        }
        for name, one in zones.items()
    ]
    doc.table("governing", rows, rest="FE zones", risk=doc.words(f"/summary.drivers.columns.{method}"))
    if any(row["analysed"] for row in rows):
        doc.paragraph("changed")


def _label(label: int | None) -> Rich | None:
    """As the solver prints it, with no grouping of digits."""
    return None if label is None else joined_number(str(label))


def _maps(doc: Document, results: Results) -> None:
    method, maps = results.case.compliance_method, results._exhibits.risk_maps
    scale = Axis(doc.words(f"/summary.drivers.columns.{method}"), log=True, decades=8)
    for one in maps:
        if view := one.view:
            panel = Mesh(list(view.polygons), view.values, scale)
            doc.figure("map", [panel], file=shortened(one.file, 60), method=method_name(doc, method))
    doc.paragraph("vtk" if maps else "no_mesh")
