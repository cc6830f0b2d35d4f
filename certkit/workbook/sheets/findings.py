"""The sheet Findings."""

from collections.abc import Mapping, Sequence

from certkit.case.findings import PRIOR_WEIGHT, ServiceFindings
from certkit.inputs import POSITIVE
from certkit.workbook.cells.measures import Measures
from certkit.workbook.cells.spelling import fold, quoted, suggestion
from certkit.workbook.sheets.zones import Structure
from certkit.workbook.tables.entries import Entry, gathered, read_entries
from certkit.workbook.tables.search import Table

_FLEET = ("fleet_hours", "aircraft", "ages")


def read_findings(table: Table, structure: Structure, measures: Measures) -> list[ServiceFindings]:
    """The findings of each zone and threat that the sheet names."""
    groups: dict[object, list[Entry]] = {}
    for row in read_entries(table, measures):
        _place(row, structure)
        if "size" in row.values and (message := POSITIVE.fault(row.values["size"])):
            row.refuse("size", f"{message}, or leave it blank if nothing was found")
        key = None if row.broken & {"zone", "threat"} else (row.values["zone"], row.values["threat"])
        groups.setdefault(key or row.where(), []).append(row)
    entries = [gathered(rows, (*_FLEET, "prior_weight")) for rows in groups.values()]
    _share_fleet(entries)
    found = [_findings(entry, rows, structure) for entry, rows in zip(entries, groups.values(), strict=True)]
    for flown in structure.flown.values() if not table.rows else ():
        for _, where in flown.values():
            measures.log.warn(where, "the case has no Findings, so Flown interval has no effect")
    return [one for one in found if one]


def _place(row: Entry, structure: Structure) -> None:
    """Spell the row's zone and threat as their own sheets do."""
    if "zone" in row.values:
        row.put("zone", structure.names.get(row.values["zone"], row.where("zone")))
    if "zone" not in row.values or "threat" not in row.values:
        return
    zone, threat = row.values["zone"], row.values["threat"]
    # Where a threat could not be read, a name that is not found proves nothing.
    if (known := structure.threats.get(zone)) is None:
        row.put("threat", fold(threat))
    elif spelt := next((name for name in known if fold(name) == fold(threat)), None):
        row.put("threat", spelt)
    else:
        row.refuse(
            "threat",
            f"the zone {quoted(zone)} has no threat {quoted(threat)}{suggestion(threat, known)}; correct the "
            "name, or add it to the sheet Threats",
        )


def _share_fleet(entries: Sequence[Entry]) -> None:
    """Where the sheet describes one fleet, the findings that describe none are that fleet's."""
    described = [entry for entry in entries if any(map(entry.given, _FLEET))]
    fleets = {tuple(entry.values.get(name) for name in _FLEET) for entry in described}
    for entry in [entry for entry in entries if not any(map(entry.given, _FLEET))]:
        if len(fleets) == 1:
            for name in filter(described[0].given, _FLEET):
                entry.put(name, described[0].values.get(name))
                entry.cells[name] = described[0].where(name)
        elif entry.broken or any(other.broken for other in described):
            entry.put("fleet_hours", None)
        else:
            why = "the sheet describes several fleets, and these findings have none" if fleets else ""
            entry.refuse("fleet_hours", f"{why or 'the fleet is not described'}; give Fleet hours or Ages")


def _findings(entry: Entry, rows: Sequence[Entry], structure: Structure) -> ServiceFindings | None:
    sized = [row for row in rows if row.given("size")]
    for row in rows if sized else ():
        if not row.given("size"):
            row.refuse(
                "size",
                f"a row with no Size says that nothing was found, but {sized[0].where('size')} has a damage; "
                "give the size, or remove the row",
            )
    if entry.broken & set(_FLEET) or any(row.broken & {"zone", "threat", "size"} for row in rows):
        return None
    flown: Mapping[str, tuple[float, str]] = structure.flown.get(rows[0].values["zone"], {})
    entry.values |= {name: rows[0].values[name] for name in ("zone", "threat")}
    entry.values["sizes"] = [row.values["size"] for row in sized]
    entry.values["flown_intervals"] = {name: hours for name, (hours, _) in flown.items()}
    entry.cells |= {f"size{index}": row.where("size") for index, row in enumerate(sized)}
    entry.cells |= {f"age{index}": entry.where("ages") for index in range(len(entry.values.get("ages", ())))}
    # Only the shortest can be at fault later, for being too short.
    entry.cells |= {"flown_intervals": min(flown.values())[1]} if flown else {}
    return entry.build(ServiceFindings, {"prior_weight": PRIOR_WEIGHT})
