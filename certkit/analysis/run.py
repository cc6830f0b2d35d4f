"""The methods run, and their results gathered."""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain
from typing import NamedTuple, TypeAlias

from certkit.analysis.basis import defaults_used, limitations, zone_basis
from certkit.analysis.evidence import fits_of, models_of
from certkit.analysis.exhibits import exhibits
from certkit.analysis.matrix import compliance_matrix
from certkit.analysis.suspect_inputs import input_warnings
from certkit.analysis.suspect_results import result_warnings
from certkit.analysis.trust import Bounds, bounds, confidence, sensitivity, systems, trust_warnings
from certkit.analysis.verdict import assess, judge, limit_state_grounds, service_grounds, structure_grounds
from certkit.case.case import Case
from certkit.faults import Finding, InputError, refuse
from certkit.methods.airbus import airbus, beyond_data, zone_risk
from certkit.methods.cumulative_impact import cumulative_impact, impact_curves
from certkit.methods.level_of_safety import level_of_safety, missed_by_threat
from certkit.methods.ngcad import ngcad, zone_ngcad
from certkit.methods.strength import strength_checks
from certkit.methods.tsagi.bounds import flight_bound
from certkit.methods.tsagi.estimator import intact_life
from certkit.methods.tsagi.simulation import tsagi
from certkit.methods.zone_model import ZoneModel
from certkit.progress import Progress, track
from certkit.reliability.results import LimitStateResult
from certkit.results.compliance import Assessment
from certkit.results.fits import ThreatUpdate
from certkit.results.methods import Methods
from certkit.results.models import ModelResult
from certkit.results.results import Results
from certkit.results.service import Service
from certkit.workers import spread
from certkit.workers.state import current, noting_failures

_MOST_FAILED_RUNS = 20
_Step: TypeAlias = Callable[[ZoneModel], object]
_ZONE_WORK: dict[str, tuple[_Step, ...]] = {
    "airbus": (zone_risk, beyond_data),
    "level_of_safety": (missed_by_threat,),
    "tsagi": (intact_life, flight_bound),
    "ngcad": (zone_ngcad,),
    "cumulative_impact": (impact_curves,),
}


def _on_zone(steps: Sequence[_Step], model: ZoneModel) -> dict[_Step, object]:
    return {step: model.once(step) for step in steps}


def run_methods(
    models: Sequence[ZoneModel], wanted: Collection[str], progress: Progress | None = None
) -> Methods:
    """The results of the `wanted` methods. The work on each zone is spread; the sums are formed here."""
    work = partial(_on_zone, [step for key in wanted for step in _ZONE_WORK[key]])
    for model, found in zip(models, spread(work, models, "Zones", progress) if models else (), strict=True):
        model.found.update(found)
    return Methods(
        airbus=airbus(models) if "airbus" in wanted else None,
        level_of_safety=level_of_safety(models) if "level_of_safety" in wanted else None,
        tsagi=tsagi(models, progress) if "tsagi" in wanted else None,
        ngcad=ngcad(models) if "ngcad" in wanted else None,
        cumulative_impact=cumulative_impact(models) if "cumulative_impact" in wanted else None,
    )


class Assessed(NamedTuple):
    """The methods' results, their posteriors, and each against its criterion."""

    methods: Methods
    bounds: Bounds
    assessments: dict[str, Assessment]


def assessed(
    case: Case, models: Sequence[ZoneModel], wanted: Sequence[str], progress: Progress | None = None
) -> Assessed:
    """Run the `wanted` methods, carry finite data through them, and judge each."""
    methods, found = run_methods(models, wanted, progress), bounds(models, wanted)
    return Assessed(methods, found, assess(case, methods, found.of))


def results_of(
    case: Case, models: Sequence[ZoneModel], updates: tuple[ThreatUpdate, ...], progress: Progress | None
) -> Results:
    """The results of a case, from the `models` of its zones and the `updates` that findings made to them."""
    fits = fits_of(case)
    with noting_failures() as failed_runs:
        strengths, limit_states = models_of(case, fits, progress), _limit_states(case, progress)
    methods, found, assessments = assessed(case, models, case.methods_to_run, progress)
    if methods.airbus:
        methods = replace(methods, airbus=replace(methods.airbus, risk_upper_95=found.of_damage()))
    finite_data, studies = (
        confidence(case, found, assessments),
        sensitivity(case, models, assessments, progress),
    )
    checks = strength_checks(case)
    verdict, reasons = judge(
        [
            *structure_grounds(case, methods, assessments, checks),
            *service_grounds(updates),
            *limit_state_grounds(limit_states),
        ]
    )
    own: list[Iterable[Finding]] = [
        current().failures or failed_runs[:_MOST_FAILED_RUNS],
        trust_warnings(finite_data, studies),
        *(model.warnings for model in strengths.values()),
        *(update.warnings for update in updates),
        *(state.warnings for state in limit_states.values()),
    ]
    return Results(
        verdict=verdict,
        reasons=reasons,
        assessments=assessments,
        requirements=compliance_matrix(case, assessments, checks, limit_states),
        warnings=tuple(dict.fromkeys(chain(result_warnings(case, methods), *own, input_warnings(case)))),
        methods=methods,
        strength_checks=checks,
        zones={model.zone.name: zone_basis(model) for model in models},
        limitations=limitations(case),
        defaults=defaults_used(case),
        case=case,
        _exhibits=exhibits(case, models, methods),
        service=Service(_as_stated(case), assessments[case.compliance_method].value, updates)
        if updates
        else None,
        confidence=finite_data,
        sensitivity=studies,
        systems=systems(case, models),
        limit_states=limit_states,
        models=strengths,
        fits={name: fit for name, fit in fits.items() if not isinstance(fit, ModelResult)},
    )


def _limit_states(case: Case, progress: Progress | None) -> dict[str, LimitStateResult]:
    """Every limit state; or the faults of all those whose function gives no number."""
    found, faults = {}, []
    for state in track(case.limit_states, "Limit states", progress) if case.limit_states else ():
        from certkit.reliability.analysis import analyse_limit_state
        from certkit.trust.limit_states import with_finite_data

        try:
            best = analyse_limit_state(state, int(case.seed))
            found[state.name] = with_finite_data(state, best, case.confidence)
        except InputError as error:
            faults.append(error.faults)
    refuse(fault for own in faults for fault in own)
    return found


def _as_stated(case: Case) -> float:
    """The compliance method's figure before the service findings."""
    method = case.compliance_method
    methods = run_methods([ZoneModel(case, zone) for zone in case.zones], [method])
    return assess(case, methods, Bounds({}).of)[method].value
