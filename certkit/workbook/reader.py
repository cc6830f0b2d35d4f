"""From a workbook to a case."""

import os
import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from certkit.case.case import Case
from certkit.case.zone import Zone
from certkit.faults import Finding, InputError
from certkit.workbook import formats
from certkit.workbook.cells.log import Log
from certkit.workbook.cells.measures import Measures
from certkit.workbook.cells.spelling import quoted
from certkit.workbook.data.sources import Sources
from certkit.workbook.schema import (
    CASE,
    ENVIRONMENTS,
    FE_STRESSES,
    FINDINGS,
    INSPECTIONS,
    LIMIT_STATES,
    MODELS,
    SYSTEMS,
    THREATS,
    ZONES,
)
from certkit.workbook.sheets.environments import read_environments
from certkit.workbook.sheets.fe_stresses import read_fe_stresses
from certkit.workbook.sheets.findings import read_findings
from certkit.workbook.sheets.library import Library
from certkit.workbook.sheets.limit_states import read_limit_states
from certkit.workbook.sheets.settings import read_settings
from certkit.workbook.sheets.systems import read_systems
from certkit.workbook.sheets.zones import read_zones
from certkit.workbook.tables.entries import Entry
from certkit.workbook.tables.search import data_sheets, find_tables


def read_case(path: str | os.PathLike[str]) -> Case:
    """The case in a workbook (xlsx, xlsm, xls, xlsb or ods), in the default units (N, mm, MPa, J, FH).

    Raises `InputError` with every fault that the workbook has, each with its cell.
    """
    file, grids = formats.load(Path(path))
    log = Log()
    measures = Measures(log)
    tables = find_tables(grids, log)
    # Whatever describes a structure needs zones, and is not dropped because there are limit states too.
    structural = any(
        tables[sheet.name].rows for sheet in (ZONES, THREATS, INSPECTIONS, SYSTEMS, FINDINGS, FE_STRESSES)
    ) or not any(tables[sheet.name].rows or tables[sheet.name].unreadable for sheet in (LIMIT_STATES, MODELS))
    settings = read_settings(tables[CASE.name], measures, needs_life=structural)
    sources = Sources(Path(path), file, grids, log)
    library = Library(tables, sources, measures, settings.values.get("seed", Case.seed))
    environments = read_environments(tables[ENVIRONMENTS.name], library)
    selections = read_fe_stresses(tables[FE_STRESSES.name], sources, measures)
    structure = read_zones(tables, environments, selections, library)
    settings.put("findings", read_findings(tables[FINDINGS.name], structure, measures))
    settings.put("systems", read_systems(tables[SYSTEMS.name], structure, measures))
    settings.put("limit_states", read_limit_states(tables, library))
    settings.put("models", [model.declared for model in library.models.items.values() if model])
    if structural and not (table := tables[ZONES.name]).rows and not table.unreadable:
        log.fault(
            table.where,
            "the case has no zone; on the sheet Zones, give a Zone, its Limit stress or Margin, and its Strength",
        )
    measures.report_doubts()
    case = _case(settings, structure.zones)
    sheets = [sheet.name for sheet in grids]
    if case is None or log.faults:
        raise InputError(_in_order(log.faults, sheets))
    for catalogue in (library.variables, library.curves, library.impacts, environments, selections):
        for name in catalogue.unused():
            log.warn(catalogue.places[name], f"nothing uses the {catalogue.what} {quoted(name)}")
    for title in (title for title in data_sheets(grids) if title not in sources.opened):
        log.warn(title, f"the sheet {quoted(title)} was not read; no table is taken from it")
    if not structural and settings.given("target_risk"):
        log.warn(
            settings.where("target_risk"),
            "this is for zones, and there are none; give each limit state a Target",
        )
    if measures.first_flights and not settings.given("flight_duration"):
        log.warn(
            measures.first_flights, "a flight was taken to last 1 FH; set Flight duration on the sheet Case"
        )
    return replace(case, _files=sources.files, _warnings=_in_order(log.warnings, sheets))


def _case(settings: Entry, zones: Sequence[Zone]) -> Case | None:
    """The case. After a fault it is built only for the faults of its own, from whatever could be read."""
    unsure = []
    if settings.log.faults:
        if not any(threat.energy for zone in zones for threat in zone.threats):
            asking = {"methods": settings.values.get("methods", ())}
            asking["compliance_method"] = [settings.values.get("compliance_method")]
            unsure = [name for name, keys in asking.items() if "cumulative_impact" in keys]
        if not zones and not settings.given("life"):
            settings.put("life", None)
        zones = zones or [Zone("?", strength=1.0, limit_stress=1.0)]
    settings.put("zones", zones)
    # A life and a flight so short that no interval and no other time can be at odds with them.
    instant = 1e-300
    if "life" in settings.broken:
        settings.values["flight_duration"] = instant
    stand_ins = {
        "life": instant,
        "flight_duration": instant,
        "compliance_method": "airbus",
        "methods": (),
        **dict.fromkeys(["target_risk", "required_level_of_safety", "required_impact_reliability"], 0.5),
        "sampling_error": 0.01,
        "confidence": None,
        "sensitivity": None,
    }
    return settings.build(Case, stand_ins, unsure)


def _in_order(findings: Iterable[Finding], sheets: Sequence[str]) -> tuple[Finding, ...]:
    """By sheet, row and column, as one would go through the workbook to mend them."""
    order = {name: index for index, name in enumerate(sheets)}

    def place(finding: Finding) -> tuple[int, int, int, str]:
        found = re.fullmatch(r"(.*)!([A-Z]+)([0-9]+)", finding.where)
        sheet, column, row = found.groups() if found else (finding.where, "", "0")
        return order.get(sheet, -1), int(row), len(column), column

    return tuple(sorted(findings, key=place))
