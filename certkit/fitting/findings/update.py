"""Threats updated by what the fleet has found, allowing for what its inspections missed."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple, TypeVar

import numpy as np

from certkit.case.case import Case
from certkit.case.findings import ServiceFindings
from certkit.case.threat import Threat
from certkit.case.zone import Zone
from certkit.faults import Finding, InputError, nearest, refuse
from certkit.fitting.findings.checks import assumptions, conflicts, misfits
from certkit.fitting.findings.evidence import Evidence
from certkit.fitting.findings.fleet import fleets
from certkit.fitting.findings.posterior import MANUFACTURE, SERVICE, Posterior
from certkit.fitting.findings.predictive import Predictive, updated_threat
from certkit.methods.airbus import zone_risk
from certkit.methods.damage import DamageLaw
from certkit.methods.zone_model import ZoneModel
from certkit.results.fits import ThreatUpdate
from certkit.results.series import Series

Named = TypeVar("Named", Zone, Threat)

_COSTLY_DOUBT = 10
"""The ratio of the risk to the risk at the mode above which a warning says where the risk comes from."""


class _Outcome(NamedTuple):
    posterior: Posterior
    threat: Threat
    risk: float


def update(case: Case, findings: Sequence[ServiceFindings]) -> tuple[Case, tuple[ThreatUpdate, ...]]:
    """The case with each threat that has findings replaced by its posterior, and an account of each.

    A threat that several zones share is updated only in the zone that the findings name. Raises `InputError`
    with every finding that the case could not have produced.
    """
    faults: list[Finding] = []
    threats: dict[tuple[str, str], Threat] = {}
    accounts = []
    for one in findings:
        try:
            zone = _named(one, "zone", case.zones)
            threat = _named(one, "threat", zone.threats)
            refuse(_threat_faults(one, threat, repeated=(zone.name, threat.name) in threats))
            threats[zone.name, threat.name] = threat
            worst = max(_outcomes(case, zone, threat, one), key=lambda outcome: outcome.risk)
            threats[zone.name, threat.name] = worst.threat
            accounts.append(_account(case, worst))
        except InputError as error:
            faults += error.faults
    refuse(faults)
    touched = {zone for zone, _ in threats}
    zones = [
        replace(zone, threats=[threats.get((zone.name, threat.name), threat) for threat in zone.threats])
        if zone.name in touched
        else zone
        for zone in case.zones
    ]
    return replace(case, zones=zones), tuple(accounts)


def _named(findings: ServiceFindings, kind: str, items: Sequence[Named]) -> Named:
    name = getattr(findings, kind)
    for item in items:
        if item.name.strip().casefold() == name.strip().casefold():
            return item
    guess = nearest(name, [item.name for item in items])
    owner = "the case" if kind == "zone" else f"zone {findings.zone!r}"
    mend = f"did you mean {guess!r}?" if guess else "correct the name, or add it"
    raise InputError([findings.finding(kind, f"{owner} has no {kind} {name!r}; {mend}")])


def _threat_faults(findings: ServiceFindings, threat: Threat, repeated: bool) -> Iterator[Finding]:
    if repeated or isinstance(threat.variable, Predictive):
        yield findings.finding(
            "threat",
            f"{threat.name!r} already has findings in this zone; pool them all, with each aircraft's age, "
            "and update the threat as first stated",
        )
    if not (threat.rate or threat.detected_rate or threat.initial_count):
        yield threat.finding("rate", "no findings can move a rate of 0; give your best estimate above 0")


def _outcomes(case: Case, zone: Zone, threat: Threat, findings: ServiceFindings) -> Iterator[_Outcome]:
    """The update for each fleet that the findings may have come from."""
    law = DamageLaw(threat, zone.inspections)
    for fleet in fleets(case.life, zone, findings):
        posterior = Posterior.of(Evidence(law, fleet, findings))
        updated = updated_threat(posterior)
        yield _Outcome(posterior, updated, _risk(case, zone, updated))


def _risk(case: Case, zone: Zone, threat: Threat) -> float:
    return zone_risk(ZoneModel(case, replace(zone, threats=[threat]))).history.peak


def _account(case: Case, outcome: _Outcome) -> ThreatUpdate:
    posterior, evidence = outcome.posterior, outcome.posterior.evidence
    findings, fleet, stated = evidence.findings, evidence.fleet, evidence.law.threat
    rate, initial = posterior.amount(SERVICE), posterior.amount(MANUFACTURE)
    parameters = posterior.parameters()
    expected = float(np.tensordot(posterior.grid.weights, posterior.factors * posterior.expected, 2).sum())
    at_mode = _risk(case, fleet.zone, updated_threat(posterior.mode))
    unexplained = [*misfits(posterior)]
    warnings = [
        *unexplained,
        *conflicts(posterior, {"rate": rate, "initial count": initial, **parameters}),
        *assumptions(evidence),
    ]
    if outcome.risk > max(_COSTLY_DOUBT * at_mode, case.target_risk / 100):
        message = (
            f"most of the risk of {stated.name!r} comes from doubt about its tail (the most probable distribution "
            f"gives {at_mode:.2e} per FH); more findings would narrow it, as would a higher prior weight, if data "
            "back the stated distribution"
        )
        warnings.append(findings.finding("prior_weight", message))
    (actual_before, found_before), (actual_after, found_after) = _densities(evidence, outcome.threat)
    return ThreatUpdate(
        zone=fleet.zone.name,
        threat=stated.name,
        variable="energy" if stated.energy else "detected size" if stated.detected_size else "size",
        family=stated.variable.family,
        prior_weight=float(findings.prior_weight),
        fleet_hours=findings.hours,
        aircraft=float(fleet.aircraft.sum()),
        mean_age_fh=findings.hours / float(fleet.aircraft.sum()),
        age_assumed=not (findings.ages or findings.aircraft),
        sizes=tuple(map(float, findings.sizes)),
        observed=len(findings.sizes),
        expected_before=float(evidence.found.sum(axis=0) @ evidence.stated_shares),
        expected_after=expected,
        share_found=expected / float(posterior.mean_amounts @ fleet.exposure),
        rate=rate,
        initial_count=initial,
        parameters=parameters,
        updated_rate=float(posterior.mean_amounts[SERVICE]),
        updated_initial_count=float(posterior.mean_amounts[MANUFACTURE]),
        risk_before=_risk(case, fleet.zone, stated),
        risk_after=outcome.risk,
        risk_at_mode=at_mode,
        explains_findings=not unexplained,
        warnings=tuple(warnings),
        actual_before=actual_before,
        actual_after=actual_after,
        found_before=found_before,
        found_after=found_after,
    )


def _densities(evidence: Evidence, updated: Threat) -> list[tuple[Series, Series]]:
    """Before and after, the densities per mm of actual and of found damage, on common sizes."""
    laws = evidence.law, DamageLaw(updated, evidence.law.inspections)
    largest = max([float(evidence.law.at(np.array([3.3])).size[0]), *evidence.findings.sizes])
    edges, pairs = np.linspace(0, 1.25 * largest or 1.0, 121), []
    for law in laws:
        scores = np.linspace(max(law.edges[0], -12), 8, 8001)
        damage = law.at(scores)
        actual = law.density(scores, damage)
        found = actual * (np.array([law.rate, law.threat.initial_count]) @ evidence.fleet.found(damage))
        order, lines = np.argsort(damage.size, kind="stable"), []
        for mass in (actual[order], found[order]):
            below = np.interp(edges, damage.size[order], np.cumsum(mass) - mass / 2, left=0.0)
            lines.append(
                Series((edges[:-1] + edges[1:]) / 2, np.diff(below) / (mass.sum() or 1.0) / edges[1])
            )
        pairs.append((lines[0], lines[1]))
    return pairs
