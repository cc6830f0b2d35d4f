"""The sheet FE stresses, and the limit stresses that zones take from it."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from certkit.case.case import InputFile
from certkit.case.zone import Zone
from certkit.faults import InputError
from certkit.inputs import POSITIVE
from certkit.workbook.cells.kinds import FORCE, LINE_LOAD, STRAIN, STRESS, Kind
from certkit.workbook.cells.measures import Measures, Quantity, Stated
from certkit.workbook.cells.units import kind_in
from certkit.workbook.data.sources import Pointer, Sources
from certkit.workbook.tables.catalogue import Catalogue
from certkit.workbook.tables.entries import Entry, read_entries
from certkit.workbook.tables.search import Table

if TYPE_CHECKING:
    from certkit.solvers import FeResults

_KINDS = {
    **{"stress": STRESS, "strain": STRAIN, "midplane strain": STRAIN},
    **{"shell force": LINE_LOAD, "force": FORCE, "total force": FORCE},
}
_OPTIONS = ("sense", "sets", "properties", "elements", "plies", "subcases", "angle", "skip_unloaded")


@dataclass(frozen=True)
class Selection:
    """A row of the sheet. A value in the file, which is in the `stated` unit, times `scale` is a limit stress."""

    results: "FeResults"
    entry: Entry
    kind: Kind
    stated: Stated
    scale: float


def read_fe_stresses(table: Table, sources: Sources, measures: Measures) -> Catalogue[Selection]:
    """Every selection, by name. A file that several share is read once."""
    found: Catalogue[Selection] = Catalogue("FE stress", table.sheet.name, measures.log, table.unreadable)
    files: dict[object, FeResults | None] = {}
    for entry in read_entries(table, measures):
        kind = _kind(entry)
        scale = _scale(entry, kind, measures)
        _settle_numbers(entry, measures)
        results = _results(entry, files, sources)
        sound = results and kind and scale and not entry.broken
        selection = Selection(results, entry, kind, entry.values["unit"], scale) if sound else None  # type: ignore[arg-type]
        found.add(entry.values.get("name"), selection, entry.where())
    return found


def stressed_parts(entry: Entry, selections: Catalogue[Selection]) -> Sequence[Zone] | None:
    """For a row of Zones with an FE stress, zones that hold only a name, a limit stress and its origin.

    The row's own limit stress becomes one of the file's unit, so that it is held against the strength's.
    """
    asked, split = entry.given("fe_stress"), entry.given("zone_for_each")
    name, by = entry.values.pop("fe_stress", None), entry.values.pop("zone_for_each", None)
    entry.broken -= {"fe_stress", "zone_for_each"}
    if not asked:
        if split:
            entry.log.fault(entry.where("zone_for_each"), "this needs an FE stress; name one, or clear this")
        return None
    for typed in filter(entry.given, ("limit_stress", "margin")):
        entry.log.fault(
            entry.where(typed), "the zone has an FE stress, which this would contradict; keep one"
        )
        entry.values.pop(typed, None)
    entry.cells["limit_stress"] = where = entry.where("fe_stress")
    selection = selections.get(name, where) if name else None
    entry.put("limit_stress", selection and Quantity(1.0, where, selection.stated))
    if selection is None or "name" not in entry.values:
        return []
    row = selection.entry
    template = Zone(entry.values["name"], strength=1.0, limit_stress=1.0, unit=selection.kind.unit)
    options = {key: row.values[key] for key in _OPTIONS if key in row.values}
    if "source" in row.values:
        entry.put(
            "source",
            "; ".join(dict.fromkeys(filter(None, [entry.values.get("source"), row.values["source"]]))),
        )
    try:
        return selection.results.zones(
            template, row.values["quantity"], scale=selection.scale, by=by, **options
        )
    except InputError as error:
        _place(error, row.where(), row)
        return []


def _place(error: InputError, where: str, entry: Entry) -> None:
    for fault in error.faults:
        entry.log.fault(where, f"in {fault.where}, {fault.message}")


def _kind(entry: Entry) -> Kind | None:
    if "quantity" not in entry.values:
        return None
    from certkit.solvers.quantities import SelectionError, parse_quantity  # Most workbooks have no such row.

    try:
        measured = parse_quantity(entry.values["quantity"]).kind
    except SelectionError as error:
        entry.refuse("quantity", str(error))
        return None
    if measured not in _KINDS:
        entry.refuse("quantity", f"a zone cannot be judged by a {measured}; take a stress, strain or force")
    return _KINDS.get(measured)


def _scale(entry: Entry, kind: Kind | None, measures: Measures) -> float | None:
    factor: float = entry.values.get("load_factor", 1.0)
    if message := POSITIVE.fault(factor):
        entry.refuse("load_factor", message)
    if kind is None or "unit" not in entry.values:
        return None
    size = measures.ratio(entry.values["unit"], kind, entry.values["quantity"], entry.where("unit"))
    return size and size * factor


def _settle_numbers(entry: Entry, measures: Measures) -> None:
    for name in (name for name in ("elements", "plies", "subcases") if name in entry.values):
        items = entry.values[name]
        if all(item.isdecimal() for item in items):
            entry.put(name, [int(item) for item in items])
        elif name != "subcases" or [item.casefold() for item in items] != ["last"]:
            last = ", or last" if name == "subcases" else ""
            entry.refuse(
                name, f"enter whole numbers set apart by semicolons{last}; or clear the cell for all"
            )
    if "angle" in entry.values:
        angles = [
            (factor := measures.ratio(one.stated, kind_in("deg"), "a ply angle", one.where))
            and one.value * factor
            for one in entry.values["angle"]
        ]
        entry.put("angle", None if None in angles else angles)


def _results(entry: Entry, files: dict[Any, "FeResults | None"], sources: Sources) -> "FeResults | None":
    paths: dict[str, Path] = {}
    for name in (name for name in ("file", "geometry") if name in entry.values):
        try:
            paths[name] = sources.locate(entry.values[name], entry.where(name))
        except InputError as error:
            entry.refuse(name, error.faults[0].message)
    if entry.broken & {"file", "geometry", "axes"}:
        return None
    from certkit.solvers import read_fe

    file, deck, axes = key = paths["file"], paths.get("geometry"), entry.values.get("axes")
    if key not in files:
        try:
            files[key] = read_fe(file, geometry=deck, axes=axes)
        except InputError as error:
            files[key] = None
            _place(error, entry.where("file"), entry)
    if results := files[key]:
        sources.record(InputFile(results.file, results.sha256), entry.where("file"), Pointer(file))
        # The deck itself comes first, before any files that it includes.
        for index, (part, digest) in enumerate(results.model.files.items()):
            pointer = Pointer(deck) if deck and not index else None
            sources.record(InputFile(part, digest), entry.where("geometry"), pointer)
    return results
