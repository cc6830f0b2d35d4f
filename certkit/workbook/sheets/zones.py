"""The sheets Zones, Threats and Inspections, put together into zones."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Generic, NamedTuple, TypeVar

from certkit.case.inspection import Inspection
from certkit.case.threat import Threat
from certkit.case.zone import Zone
from certkit.inputs import POSITIVE
from certkit.probability.bounded import Constant
from certkit.probability.curves import FormulaCurve, TableCurve
from certkit.workbook.cells.spelling import fold, quoted
from certkit.workbook.schema import INSPECTIONS, THREATS, ZONES
from certkit.workbook.sheets.environments import DeclaredEnvironment
from certkit.workbook.sheets.fe_stresses import Selection, stressed_parts
from certkit.workbook.sheets.library import Library
from certkit.workbook.sheets.stresses import settle_stresses
from certkit.workbook.tables.catalogue import Catalogue
from certkit.workbook.tables.entries import Entry, read_entries
from certkit.workbook.tables.search import Table
from certkit.workbook.tables.values import ALL

T = TypeVar("T")

_ANY_CURVE = TableCurve((0.0, 1.0), (1.0, 1.0))
_ANY_VARIABLE = Constant(1.0)


@dataclass
class _Members(Generic[T]):
    """The threats or the inspections of each zone, by their names. A broken one is there as None."""

    of_zone: dict[str, dict[str, T | None]] = field(default_factory=dict)
    unplaced: bool = False
    flown: dict[str, dict[str, tuple[float, str]]] = field(default_factory=dict)

    def sound(self, zone: str) -> list[T]:
        return [item for item in self.of_zone.get(zone, {}).values() if item is not None]

    def complete(self, zone: str) -> bool:
        return not self.unplaced and len(self.sound(zone)) == len(self.of_zone.get(zone, ()))


class Structure(NamedTuple):
    """The `zones` that could be built, and what findings need to know of all of them.

    `threats` has their names, for each zone whose threats could all be read. `flown` has, by zone and
    inspection, any Flown interval and its cell. `lists` has the zones that each name stands for.
    """

    zones: list[Zone]
    names: Catalogue[str]
    threats: Mapping[str, list[str]]
    flown: Mapping[str, Mapping[str, tuple[float, str]]]
    lists: Catalogue[list[str]]


def read_zones(
    tables: Mapping[str, Table],
    environments: Catalogue[DeclaredEnvironment],
    selections: Catalogue[Selection],
    library: Library,
) -> Structure:
    """The zones. They are complete only if no fault has been reported."""
    table = tables[ZONES.name]
    entries = read_entries(table, library.measures)
    rows = _names(entries, Catalogue("zone", ZONES.name, library.log, table.unreadable or not entries))
    parts = [stressed_parts(entry, selections) for entry in entries]
    names, lists = _with_parts(rows, entries, parts)
    threats = _members(tables[THREATS.name], _threat, lists, library)
    inspections = _members(tables[INSPECTIONS.name], _inspection, lists, library)
    zones = []
    for entry, own in zip(entries, parts, strict=True):
        _settle(entry, environments, library)
        for part in own or (None,):
            if part:
                entry.values |= {"name": part.name, "limit_stress": part.limit_stress, "_fit": part._fit}
            name = entry.values.get("name", "")
            # Detected sizes are checked against all of the zone's inspections, or not at all.
            complete = inspections.complete(name)
            entry.put("threats", [one for one in threats.sound(name) if complete or not one.detected_size])
            entry.put("inspections", inspections.sound(name))
            absent = dict.fromkeys(["load", "environment", "ageing"])
            zones.append(entry.build(Zone, {"name": entry.where(), **absent}))
    known = {
        zone: [one.name for one in threats.sound(zone)] for zone in names.items if threats.complete(zone)
    }
    return Structure([zone for zone in zones if zone], names, known, inspections.flown, lists)


def _names(entries: list[Entry], names: Catalogue[str]) -> Catalogue[str]:
    for entry in entries:
        name = entry.values.get("name")
        if name is None:
            names.add(None, None, entry.where())
        elif name in names:
            entry.refuse("name", f"another zone is named {quoted(name)} too; rename or remove one")
        else:
            names.add(name, name, entry.where())
            if fold(name) == ALL:
                entry.refuse("name", "on the other sheets, all means every zone; give this one another name")
    return names


def _with_parts(
    rows: Catalogue[str], entries: Sequence[Entry], parts: Sequence[Sequence[Zone] | None]
) -> tuple[Catalogue[str], Catalogue[list[str]]]:
    """The zones' names; and the zones that each name stands for, since a row may make one for each element."""
    unsure = rows.incomplete or [] in parts
    names: Catalogue[str] = Catalogue("zone", ZONES.name, rows.log, unsure)
    lists: Catalogue[list[str]] = Catalogue("zone", ZONES.name, rows.log, unsure)
    made = {entry.where(): own for entry, own in zip(entries, parts, strict=True)}
    for row, where in rows.places.items():
        zones = [part.name for part in made[where] or ()] or [row]
        for name in zones:
            names.add(name, name, where)
        for name, members in ({row: zones} | {name: [name] for name in zones}).items():
            lists.add(name, members, where)
    return names, lists


def _members(
    table: Table, build: Callable[[Entry], T | None], zones: Catalogue[list[str]], library: Library
) -> _Members[T]:
    members: _Members[T] = _Members(unplaced=table.unreadable)
    for entry in read_entries(table, library.measures):
        places = take_zones(entry, zones)
        members.unplaced |= None in places
        library.resolve(entry)
        flown = _flown(entry)
        name, item = entry.values.get("name"), build(entry)
        key = entry.where() if name is None else fold(name)
        repeated = []
        for zone in filter(None, places):
            known = members.of_zone.setdefault(zone, {})
            repeated += [zone] if key in known else []
            if flown and name:
                members.flown.setdefault(zone, {})[name] = flown, entry.where("flown_interval")
            known.setdefault(key, None if entry.broken else item)
        if repeated and name:
            entry.log.fault(
                entry.where(),
                f"the zone {quoted(repeated[0])} has {quoted(name)} on an earlier row; rename or remove one",
            )
    return members


def _flown(entry: Entry) -> float | None:
    """Take any Flown interval out of a row: it belongs to the findings, not to the inspection."""
    entry.broken.discard("flown_interval")
    flown: float | None = entry.values.pop("flown_interval", None)
    if flown is not None and (message := POSITIVE.fault(flown)):
        entry.log.fault(entry.where("flown_interval"), message)
        return None
    return flown


def take_zones(entry: Entry, zones: Catalogue[list[str]]) -> list[str | None]:
    """Take the zones out of a row, with None for each that cannot be found."""
    entry.broken.discard("zones")
    listed = entry.values.pop("zones", None)
    if listed is None:
        return [None]
    # A zone's own name may hold what would otherwise set a list apart.
    whole = str(entry.slots["zones"].cell.value) if entry.slots["zones"].cell else ""
    places: list[str | None] = []
    for name in [whole] if len(listed) > 1 and whole in zones else listed:
        if fold(name) == ALL:
            places += [zone for members in zones.items.values() for zone in members or ()]
        elif name not in zones and "," in name and all(part in zones for part in name.split(",")):
            entry.log.fault(entry.where("zones"), "the zones are set apart by commas; use semicolons")
            places.append(None)
        else:
            places += zones.get(name, entry.where("zones")) or [None]
    return list(dict.fromkeys(places))


def _threat(entry: Entry) -> Threat | None:
    if entry.broken & {"energy", "size", "detected_size"}:
        # A formula is checked over the reach of the damage, which is now unknown.
        for name in [name for name, value in entry.values.items() if isinstance(value, FormulaCurve)]:
            entry.values[name] = _ANY_CURVE
    stand_ins = {
        "name": "?",
        "energy": _ANY_VARIABLE,
        "size": _ANY_CURVE if entry.given("energy") else _ANY_VARIABLE,
        "dent": _ANY_CURVE,
        "detected_size": _ANY_VARIABLE,
        "residual_strength": _ANY_CURVE,
        **dict.fromkeys(["relaxation", "growth", "coincident_load"]),
    }
    return entry.build(Threat, stand_ins)


def _inspection(entry: Entry) -> Inspection | None:
    return entry.build(
        Inspection, {"name": "?", "pod": _ANY_CURVE, "senses": "size", "allowed_intervals": (), "omission": 0}
    )


def _settle(entry: Entry, environments: Catalogue[DeclaredEnvironment], library: Library) -> None:
    library.resolve(entry)
    environment = None
    if "environment" in entry.values:
        environment = environments.get(entry.values["environment"], entry.where("environment"))
        entry.put("environment", environment and environment.converted)
    settle_stresses(entry, environment, library)
