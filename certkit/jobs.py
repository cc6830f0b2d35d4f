"""The jobs that a user asks for: analyse a case, plan its inspections, or size its zones.

The methods run on the threats as service findings have updated them. The results' `case` keeps the threats
as they were stated, with the findings, so that analysing it again gives the same results.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from certkit.analysis.run import results_of
from certkit.case.case import Case
from certkit.faults import refuse
from certkit.methods.zone_model import ZoneModel
from certkit.progress import Progress
from certkit.results.fits import ThreatUpdate
from certkit.results.plan import Sizing
from certkit.results.results import Results
from certkit.results.service import Restoration
from certkit.workers.heap import keep_freed_memory

# The planner and the fits are imported where they are used: scipy.optimize is slow to load.


class _Structure(NamedTuple):
    models: Sequence[ZoneModel]
    updates: tuple[ThreatUpdate, ...]


def analyse(case: Case, *, progress: Progress | None = None) -> Results:
    """Analyse everything that the case holds, and reach a verdict.

    `progress`, if given, is called with the name of a stage, the steps done and the steps in all.
    """
    structure = _structure(case)
    results = results_of(case, *structure, progress)
    if results.service and results.assessments[case.compliance_method].verdict != "compliant":
        return replace(results, service=replace(results.service, restoration=_restoration(case, structure)))
    return results


def plan(case: Case, *, progress: Progress | None = None) -> Results:
    """Find the cheapest inspection intervals that meet the risk criterion, and analyse the case with them.

    The results' `plan` has the intervals, and their `case` is the planned one. Where no plan meets the
    criterion they show the plan of least risk, and `plan.floor` says what would mend it.
    """
    from certkit.planning.criterion import Criterion
    from certkit.planning.options import Menu
    from certkit.planning.search import search
    from certkit.planning.summary import summarise

    _need_zones(case, "plan")
    models = _structure(case).models
    criterion = Criterion.of(case, models)
    menus = [Menu(criterion, model) for model in models]
    outcome = search(criterion, menus, progress)
    # The test plan and the risk over the life are the Airbus method's, whichever method decides.
    results = _results(
        replace(case, methods=case.methods and tuple(dict.fromkeys([*case.methods, "airbus"]))),
        outcome.models,
        progress,
    )
    assert results.methods.airbus
    assessment = results.assessments[criterion.method]
    results = replace(results, plan=summarise(criterion, menus, outcome, results.methods.airbus, assessment))
    if outcome.accepted:
        return results
    reason = "No inspection plan meets the criterion; the figures are those of the plan of least risk."
    return replace(results, verdict="not compliant", reasons=(reason, *results.reasons))


def size(case: Case, *, progress: Progress | None = None) -> Results:
    """Find the highest limit stress of each zone, and analyse the case at those stresses.

    The results' `sizing` has the stresses, and their `case` is the sized one.
    """
    from certkit.planning.criterion import Criterion
    from certkit.planning.sizing import size_zones

    _need_zones(case, "size")
    models = _structure(case).models
    zones, sized = size_zones(Criterion.of(case, models), models, progress)
    return replace(_results(case, sized, progress), sizing=Sizing(case.compliance_method, zones))


def check_findings(case: Case) -> tuple[ThreatUpdate, ...]:
    """The update of each threat that has findings. Raises `InputError` for findings that cannot have occurred."""
    return _structure(case).updates


def _need_zones(case: Case, job: str) -> None:
    refuse([] if case.zones else [case.finding("zones", f"there is no zone to {job}; add one, or use run")])


def _structure(case: Case) -> _Structure:
    keep_freed_memory()
    updates: tuple[ThreatUpdate, ...] = ()
    if case.findings:
        from certkit.fitting.findings.update import update

        case, updates = update(case, case.findings)
    return _Structure([ZoneModel(case, zone) for zone in case.zones], updates)


def _results(case: Case, changed: Sequence[ZoneModel], progress: Progress | None) -> Results:
    """The results of the case with the intervals and stresses of the `changed` zones."""
    pairs = zip(case.zones, changed, strict=True)
    zones = [replace(new.zone, threats=old.threats) if case.findings else new.zone for old, new in pairs]
    # What the fleet found, it found at the intervals that it has flown, whatever they now become.
    flown = {
        zone.name.casefold(): {one.name: one.interval for one in zone.inspections} for zone in case.zones
    }
    findings = []
    for one in case.findings:
        given = {name.casefold() for name in one.flown_intervals}
        rest = {name: hours for name, hours in flown[one._key[0]].items() if name.casefold() not in given}
        findings.append(replace(one, flown_intervals={**rest, **one.flown_intervals}))
    case = replace(case, zones=zones, findings=findings)
    return results_of(case, *(_structure(case) if findings else _Structure(changed, ())), progress)


def _restoration(case: Case, structure: _Structure) -> Restoration:
    from certkit.planning.criterion import Criterion
    from certkit.planning.options import Menu
    from certkit.planning.search import search

    criterion, found = Criterion.of(case, structure.models), {update.zone for update in structure.updates}
    menus = [
        Menu(criterion, one, shorten_only=True, fixed=one.zone.name not in found) for one in structure.models
    ]
    outcome = search(criterion, menus)
    intervals = {
        model.zone.name: {one.name: one.interval for one in model.zone.inspections}
        for model in outcome.models
        if model.zone.name in found
    }
    return Restoration(outcome.accepted, criterion.confirm(outcome.models).value, intervals)
