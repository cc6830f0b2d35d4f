"""The highest limit stress of each zone."""

from certkit.report.document import Document, Row
from certkit.report.numbers import exact
from certkit.report.sections.shared import capitalised, method_name
from certkit.report.text import Rich
from certkit.results.results import Results


def write(doc: Document, results: Results) -> None:
    """Only for `certkit size`."""
    if not (sizing := results.sizing):
        return
    doc.heading()
    doc.paragraph("introduction", method=method_name(doc, sizing.method))
    if sizing.method == "level_of_safety":
        doc.paragraph("critical_sizes")
    rows: list[Row] = [
        {
            "zone": name,
            "unit": results.zones[name].unit,
            "previous": zone.previous_limit_stress,
            "stress": exact(zone.limit_stress) if zone.limit_stress else doc.words("stresses.none"),
            "governed_by": capitalised(zone.governed_by),
            "alone": _alone(doc, zone.alone) if len(sizing.zones) > 1 else None,
        }
        for name, zone in sizing.zones.items()
    ]
    doc.table("stresses", rows, rest="appendix")


def _alone(doc: Document, stress: float | None) -> Rich:
    return exact(stress) if stress else doc.words("stresses.none_alone")
