"""The compliance matrix: what the case shows against each rule, and what it leaves out."""

import math
from collections.abc import Mapping, Sequence

from certkit.case.case import METHODS, Case
from certkit.reliability.results import LimitStateResult
from certkit.results.compliance import Assessment, Condition, Requirement, Status, StrengthCheck

_STATUS: dict[str | None, Status] = {"compliant": "met", "not compliant": "not met"}
_STRENGTH: list[tuple[Condition, str, str]] = [
    ("undamaged", "14 CFR 25.303, 25.305", "Undamaged structure carries ultimate load"),
    ("BVID", "14 CFR 25.305; AC 20-107B para. 8", "Ultimate load with barely visible damage"),
    ("VID", "14 CFR 25.571(b); AC 20-107B para. 8", "Limit load with visible damage"),
    ("discrete source", "14 CFR 25.571(e)", "The stated load with damage from a discrete source"),
]


def compliance_matrix(
    case: Case,
    assessments: Mapping[str, Assessment],
    checks: Sequence[StrengthCheck],
    limit_states: Mapping[str, LimitStateResult],
) -> tuple[Requirement, ...]:
    """One row for each requirement. "stated" marks an input that is documented here, but not judged."""
    targets = tuple(_limit_state(state) for state in limit_states.values() if state.verdict)
    if not case.zones:
        return targets
    return (
        _risk(case, assessments[case.compliance_method]),
        *targets,
        *(_strength(case, checks, *row) for row in _STRENGTH),
        _loads(case),
        _inspections(case),
        _allowables(case),
        Requirement(
            "14 CFR 25.571(a)(1)",
            "Principal elements identified; analysis supported by test",
            "not addressed",
            "The applicant chooses the zones and supplies the test evidence",
        ),
        Requirement(
            "AC 20-107B para. 8",
            "No growth of damage under repeated load",
            "not addressed",
            "Growth is an input here; its rate must be shown separately"
            if any(t.growth for z in case.zones for t in z.threats)
            else "Assumed here; it must be shown separately",
        ),
    )


def _risk(case: Case, chosen: Assessment) -> Requirement:
    bounded = chosen.confidence_bound is not None and case.confidence is not None
    value = chosen.judged if bounded else chosen.value
    per_hour = case.compliance_method in ("airbus", "tsagi", "ngcad")
    return Requirement(
        rule="Applicant's target (after 14 CFR 25.1309)" if per_hour else "Applicant's required level",
        criterion=chosen.quantity,
        status=_STATUS.get(chosen.verdict, "inconclusive"),
        basis=f"{METHODS[case.compliance_method]} method"
        + (f"; the {case.confidence:.1%} bound from finite data".replace(".0%", "%") if bounded else ""),
        topic=case.compliance_method,
        value=value,
        limit=chosen.limit,
        margin=chosen.limit / value - 1 if chosen.limit and value else None,
    )


def _limit_state(state: LimitStateResult) -> Requirement:
    """The bound from finite data stands for the limit state, as for the zones; or else the highest estimate."""
    value = max((one.probability for one in state.methods.values() if one.probability), default=None)
    if (bound := state.confidence_bound) is not None:
        value = None if math.isnan(bound) else bound
    return Requirement(
        rule="Applicant's target",
        criterion=f"Probability of limit state {state.name!r}",
        status=_STATUS.get(state.verdict, "inconclusive"),
        basis=state.reason,
        topic="limit_states",
        value=value,
        limit=state.target,
        margin=state.target / value - 1 if state.target and value else None,
    )


def _strength(
    case: Case, checks: Sequence[StrengthCheck], condition: Condition, rule: str, criterion: str
) -> Requirement:
    own = [check for check in checks if check.condition == condition]
    if not own:
        return Requirement(rule, criterion, "not addressed", f"No threat states a {condition} size")
    worst = min(own, key=lambda check: check.margin)
    basis = f"Least in {worst.zone}" + (f", {worst.threat}" if worst.threat else "")
    threats = sum(len(zone.threats) for zone in case.zones)
    if worst.threat and (left := threats - len(own)):
        basis += f"; not addressed for {left} of the {threats} threats"
    if worst.threat and (bare := sum(not zone.threats for zone in case.zones)):
        basis += f"; zones with no threat to check: {bare} of {len(case.zones)}"
    status: Status = "met" if all(check.met for check in own) else "not met"
    return Requirement(rule, criterion, status, basis, "strength", worst.factor, worst.required, worst.margin)


def _loads(case: Case) -> Requirement:
    total = len(case.zones)
    loads = sum(zone.load is not None for zone in case.zones)
    environments = sum(zone.environment is not None for zone in case.zones)
    return Requirement(
        "14 CFR 25.571(a)(1)",
        "Load spectra and environment",
        "stated" if loads == environments == total else "not addressed",
        f"Zones that state a load: {loads} of {total}; an environment: {environments} of {total}",
        "inputs",
    )


def _inspections(case: Case) -> Requirement:
    covered = sum(any(i.first < case.life for i in zone.inspections) for zone in case.zones)
    return Requirement(
        "14 CFR 25.571(a)(3), 25.1529",
        "Inspections are listed in the Airworthiness Limitations",
        "stated" if covered else "not addressed",
        f"Zones that are inspected: {covered} of {len(case.zones)}",
        "limitations",
    )


def _allowables(case: Case) -> Requirement:
    bare = sum(zone.allowable is None and not zone.intact_strength.sample_size for zone in case.zones)
    basis = "Typed or B-basis values; a single load path needs an A-basis value, typed as the Allowable"
    if bare:
        basis = f"Zones whose allowable has no stated statistical basis: {bare} of {len(case.zones)}"
    return Requirement(
        "14 CFR 25.613(b)",
        "Statistically based design values",
        "not addressed" if bare else "stated",
        basis,
        "inputs",
    )
