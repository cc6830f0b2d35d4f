"""A search's outcome, set out as a plan."""

from collections.abc import Sequence

import numpy as np

from certkit.arrays import Floats
from certkit.methods.schedule import inspection_times
from certkit.methods.zone_model import ZoneModel
from certkit.planning.criterion import Criterion
from certkit.planning.findings import checks, expected_findings
from certkit.planning.floor import floor
from certkit.planning.options import Menu, inspection_cost
from certkit.planning.pricing import amount_of, cost_of
from certkit.planning.search import Outcome, all_tried
from certkit.planning.sizing import compare
from certkit.planning.static_tests import static_tests
from certkit.results.compliance import Assessment
from certkit.results.methods import Airbus
from certkit.results.plan import Plan, PlannedInspection
from certkit.results.series import Series

_COMPARED = 8


def summarise(
    criterion: Criterion, menus: Sequence[Menu], outcome: Outcome, airbus: Airbus, assessment: Assessment
) -> Plan:
    """The plan, given its Airbus result and the compliance method's `assessment` of it."""
    models, cost, bound = outcome.models, cost_of(outcome.choice), outcome.lower_bound
    findings = [expected_findings(model) for model in models]
    zones = {
        model.zone.name: _inspections(menu.model, model, found)
        for menu, model, found in zip(menus, models, findings, strict=True)
    }
    inspecting = sum(one.cost_per_fh for zone in zones.values() for one in zone.values())
    has_repairs = any(threat.repair_cost for model in models for threat in model.zone.threats)
    target_met = airbus.risk_per_fh + airbus.intact_risk_per_fh <= criterion.case.target_risk
    trade_off = _trade_off(criterion, menus)
    present = (
        menu.options([tuple(one.interval for one in menu.model.zone.inspections)])[0] for menu in menus
    )
    return Plan(
        meets_target=assessment.verdict == "compliant",
        method=criterion.method,
        value=assessment.value,
        risk_per_fh=airbus.risk_per_fh,
        cost_per_fh=cost,
        repair_cost_per_fh=max(cost - inspecting, 0.0) if has_repairs else 0.0,
        previous_cost_per_fh=cost_of(tuple(present)),
        candidates="intervals tried" if any(menu.free for menu in menus) else "allowed intervals",
        lower_bound_per_fh=bound,
        gap=cost / bound - 1 if bound else None,
        zones=zones,
        checks=checks(models, findings),
        tests=tuple(
            test for m in models for test in static_tests(m.zone, airbus.zones[m.zone.name], target_met)
        ),
        comparison=compare(criterion, models, _COMPARED),
        floor=None if outcome.accepted else floor(criterion, models),
        trade_off=trade_off,
    )


def _inspections(before: ZoneModel, after: ZoneModel, findings: Floats) -> dict[str, PlannedInspection]:
    planned = {}
    for old, new, found in zip(
        before.zone.inspections, after.zone.inspections, findings.sum(axis=1), strict=True
    ):
        held = inspection_times(after.case.life, new.first, new.interval).size
        planned[new.name] = PlannedInspection(
            interval_fh=new.interval,
            previous_interval_fh=old.interval,
            cost_per_fh=inspection_cost(after.zone, new, new.interval),
            findings_in_life=float(found),
            findings_per_check=float(found / held) if held else None,
        )
    return planned


def _trade_off(criterion: Criterion, menus: Sequence[Menu]) -> Series:
    if not criterion.credits_inspection:
        return Series(np.empty(0), np.empty(0))
    choices = all_tried(menus).efficient()
    figures = [criterion.figure(amount_of(choice).peak) for choice in choices]
    return Series(np.array(figures), np.array([cost_of(choice) for choice in choices]))
