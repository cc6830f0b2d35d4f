"""Everything that went in: the structure, its data and their sources, the defaults and what was derived."""

from certkit.case.case import Case
from certkit.case.threat import Threat
from certkit.case.zone import Zone
from certkit.report.document import Document, Row
from certkit.report.numbers import exact, joined_number, level, number, rounded_down
from certkit.report.sections import input_data
from certkit.report.sections.catalogue import Catalogue
from certkit.report.sections.shared import merged, method_name, ranked_zones, threats_of
from certkit.report.text import Rich, joined, listed
from certkit.results.results import Results


def write(doc: Document, results: Results) -> None:
    """The zones that drive the risk come first, so that a long table shows them in the body."""
    if not results.zones:
        return
    by_name = {zone.name: zone for zone in results.case.zones}
    zones, catalogue = [by_name[name] for name in ranked_zones(results)], Catalogue(doc)
    catalogue.meet(zones)
    doc.heading()
    doc.paragraph("introduction")
    if results.service:
        doc.paragraph("updated")
    _settings(doc, results.case, catalogue)
    _zones(doc, zones, catalogue)
    _threats(doc, zones, catalogue)
    _inspections(doc, zones, catalogue)
    _systems(doc, results.case, catalogue)
    input_data.environments(doc, zones, catalogue)
    input_data.variables(doc, catalogue)
    input_data.curves(doc, results, catalogue)
    _derived(doc, results, zones)
    _defaults(doc, results)
    doc.heading("sources_title")
    doc.paragraph("sources_introduction" if catalogue.sources else "no_sources")
    cited: list[Row] = [
        {"number": doc.words("citation", number=n), "text": text} for text, n in catalogue.sources.items()
    ]
    doc.table("sources", cited, rest="appendix")


def _defaults(doc: Document, results: Results) -> None:
    doc.heading("defaults_title")
    doc.paragraph("defaults_introduction" if results.defaults else "no_defaults")
    places: dict[str, list[Rich]] = {}
    for one in results.defaults:
        entry = doc.words("defaults.entry", input=listed([one.name]), value=doc.sentence(one.value))
        places.setdefault(one.applies_to, []).append(entry)
    rows: list[Row] = [{"where": where, "entries": joined(found, "  ")} for where, found in places.items()]
    doc.table(
        "defaults", rows, input=doc.words("defaults.columns.input"), value=doc.words("defaults.columns.value")
    )


def _typed(value: float | None) -> Rich | None:
    return None if value is None else exact(value)


def _discrete_source(doc: Document, threat: Threat) -> Rich | None:
    size, load = threat.discrete_source_size, threat.discrete_source_load
    if size is None or load is None:
        return None
    return joined_number(doc.words("threats.size_at_load", size=exact(size), load=exact(load)))


def _every(doc: Document, zones: list[Zone]) -> tuple[int, Rich]:
    return len(zones), doc.words("every_zone", total=len(zones))


def _settings(doc: Document, case: Case, catalogue: Catalogue) -> None:
    doc.heading("structure_title")
    facts = {
        "life": exact(case.life),
        "flight_duration": exact(case.flight_duration),
        "utilisation": _typed(case.utilisation),
        "target": exact(case.target_risk),
        "method": method_name(doc, case.compliance_method),
        "confidence": level(case.confidence) if case.confidence else doc.words("no_confidence"),
        "level_of_safety": _typed(case.required_level_of_safety),
        "impact_reliability": _typed(case.required_impact_reliability),
        "reference_period": _typed(case.reference_period),
        "zones": len(case.zones),
        "source": catalogue.source(case),
    }
    doc.facts("settings", facts)


def _zones(doc: Document, zones: list[Zone], catalogue: Catalogue) -> None:
    rows: list[Row] = [
        {
            "zone": zone.name,
            "count": exact(zone.count),
            "limit_stress": _typed(zone.limit_stress),
            "margin": _typed(zone.margin),
            "strength": catalogue.name(zone.strength),
            "allowable": _typed(zone.allowable),
            "unit": zone.unit,
            "load": catalogue.name(zone.load) or doc.words("default"),
            "environment": zone.environment.name if zone.environment else None,
            "ageing": catalogue.name(zone.ageing),
            "repair": exact(zone.repair_strength),
            "source": catalogue.source(zone),
        }
        for zone in zones
    ]
    doc.table("zones", merged(rows, _every(doc, zones)), rest="appendix")


def _threats(doc: Document, zones: list[Zone], catalogue: Catalogue) -> None:
    threats = [(zone.name, threat) for zone in zones for threat in zone.threats]
    if not threats:
        return
    doc.heading("threats_title")
    occurrence: list[Row] = [
        {
            "zone": zone,
            "threat": threat.name,
            "rate": _typed(threat.rate),
            "detected_rate": _typed(threat.detected_rate),
            "initial_count": _typed(threat.initial_count or None),
            "observed_count": _typed(threat.observed_count),
            "critical": _typed(threat.critical_size),
            "bvid": _typed(threat.bvid_size),
            "vid": _typed(threat.vid_size),
            "discrete_source": _discrete_source(doc, threat),
            "source": catalogue.source(threat),
        }
        for zone, threat in threats
    ]
    doc.table("threats", merged(occurrence, _every(doc, zones)), rest="appendix")
    damage: list[Row] = [
        {
            "zone": zone,
            "threat": threat.name,
            "energy": catalogue.name(threat.energy),
            "size": catalogue.name(threat.size),
            "detected_size": catalogue.name(threat.detected_size),
            "dent": catalogue.name(threat.dent),
            "residual": catalogue.name(threat.residual_strength),
            "repair_cost": _typed(threat.repair_cost or None),
        }
        for zone, threat in threats
    ]
    doc.table("damage", merged(damage, _every(doc, zones)), rest="appendix")
    effects: list[Row] = [
        {
            "zone": zone,
            "threat": threat.name,
            "relaxation": catalogue.name(threat.relaxation),
            "growth": catalogue.name(threat.growth),
            "coincident_load": catalogue.name(threat.coincident_load),
        }
        for zone, threat in threats
        if threat.relaxation or threat.growth or threat.coincident_load
    ]
    doc.table("effects", merged(effects, _every(doc, zones)), rest="appendix")


def _inspections(doc: Document, zones: list[Zone], catalogue: Catalogue) -> None:
    rows: list[Row] = [
        {
            "zone": zone.name,
            "inspection": inspection.name,
            "threshold": _typed(inspection.threshold),
            "interval": exact(inspection.interval),
            "senses": doc.words(f"/common.senses.{inspection.senses}"),
            "pod": catalogue.name(inspection.pod),
            "omission": _typed(inspection.omission or None),
            "source": catalogue.source(inspection),
        }
        for zone in zones
        for inspection in zone.inspections
    ]
    if rows:
        doc.heading("inspections_title")
        doc.table("inspections", merged(rows, _every(doc, zones)), rest="appendix")


def _systems(doc: Document, case: Case, catalogue: Catalogue) -> None:
    rows: list[Row] = [
        {
            "system": system.name,
            "kind": system.kind.capitalize(),
            "zones": listed(system.zones),
            "redistribution": _typed(system.redistribution),
            "found_within": _typed(system.found_within)
            or (doc.words("default") if system.redistribution else None),
            "source": catalogue.source(system),
        }
        for system in case.systems
    ]
    if rows:
        doc.heading("systems_title")
        doc.table("systems", rows, rest="appendix")


def _derived(doc: Document, results: Results, zones: list[Zone]) -> None:
    doc.heading("derived_title")
    rows: list[Row] = [
        {
            "zone": zone.name,
            "limit_stress": number((basis := results.zones[zone.name]).limit_stress),
            "allowable": rounded_down(basis.allowable),
            "unit": basis.unit,
            "basis": basis.allowable_basis,
        }
        for zone in zones
    ]
    doc.table("derived", rows, rest="Zones")
    rates: list[Row] = [
        {
            "zone": zone,
            "threat": name,
            "correction": threat.detection_correction,
            "rate": number(threat.rate_per_fh),
            "discarded": threat.discarded_rate_per_fh or None,
        }
        for zone, name, threat in threats_of(results.zones, lambda threat: threat.discarded_rate_per_fh)
        if threat.detection_correction or threat.discarded_rate_per_fh
    ]
    doc.paragraph("rates_adjusted" if rates else "rates_as_updated" if results.service else "rates_as_typed")
    doc.table("rates", rates, rest="Threats")
