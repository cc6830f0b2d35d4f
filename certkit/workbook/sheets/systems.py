"""The sheet Systems."""

from certkit.case.system import System
from certkit.workbook.cells.measures import Measures
from certkit.workbook.sheets.zones import Structure, take_zones
from certkit.workbook.tables.entries import read_entries
from certkit.workbook.tables.search import Table


def read_systems(table: Table, structure: Structure, measures: Measures) -> list[System]:
    """The systems. One with a zone that could not be built is left out, so as not to be blamed for it."""
    built = {zone.name for zone in structure.zones}
    systems = []
    for entry in read_entries(table, measures):
        listed = entry.values.get("zones", ())
        # Twice in a list may be meant as two copies, which would not be counted.
        if len(set(listed)) < len(listed):
            entry.refuse("zones", "a zone is listed twice; list it once, and give its copies as its Count")
        zones = take_zones(entry, structure.lists)
        entry.put("zones", [zone or "?" for zone in zones] or ["?"])
        unsure = ["redistribution", "found_within"] if "kind" in entry.broken else []
        system = entry.build(System, {"name": "?", "kind": "same gust"}, unsure)
        if system and not entry.broken and zones and built.issuperset(zones):
            systems.append(system)
    return systems
