"""The Airbus method (eqs. 16 to 22): the risk per flight hour from damage that has not been found."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from certkit.arrays import Floats
from certkit.case.zone import ULTIMATE
from certkit.methods.damage import DamageLaw
from certkit.methods.extrapolation import ANY_TABLE, risk_outside_tables
from certkit.methods.sawtooth import Sawtooth, total
from certkit.methods.scatter import binned
from certkit.methods.schedule import Schedule
from certkit.methods.stepping import COARSE, FINE, FINEST, USUAL, Stepper
from certkit.methods.zone_model import ACCURACY, ZoneModel, accurate
from certkit.probability.quadrature import Integral
from certkit.results.methods import Airbus, AirbusThreat, AirbusZone

_AIRCRAFT_SPARED = 0.9


@dataclass(frozen=True, eq=False)
class ZoneRisk:
    """The risk of all copies of a zone over the life, and each node's and threat's part of its peak."""

    history: Sawtooth
    at_peak: Floats
    by_threat: tuple[float, ...]
    intact: float
    error: float


def zone_risk(model: ZoneModel) -> ZoneRisk:
    """The integral over damage of n(damage, t) E_R[ sum_e p_e min(1, H(k_e(R rho))) ]."""
    count, damage, intact = model.zone.count, model.damage, intact_risk(model)
    hazard = model.per_hour(damage.damage.residual)
    if model.zone.stepped:
        history, at_peak, error = _stepped(model)
    else:
        backlog = damage.backlog()
        history = backlog.weighted(hazard.value).total(model.schedule)
        at_peak = backlog.at(model.schedule, history.peak_step) * hazard.value
        error = damage.error(at_peak)
    error += model.normalising_error * history.peak + float(intact.error)
    error += float(at_peak @ (hazard.error / np.maximum(hazard.value, 1e-300)))
    by_threat = tuple(count * float(at_peak[part].sum()) for part in damage.parts)
    return ZoneRisk(
        history.times_over(count), count * at_peak, by_threat, count * float(intact.value), count * error
    )


def intact_risk(model: ZoneModel) -> Integral:
    """One copy's risk per FH with no damage, at the end of the life."""
    if not model.zone.ageing:
        return model.per_hour.intact
    value, error = model.per_hour.exact(np.array([model.zone.aged(model.case.life)]))
    return Integral(value[0], error[0])


def risk_against_schedule(model: ZoneModel) -> Callable[[Schedule], Sawtooth]:
    """The risk from damage to all copies, as a function of the schedule."""
    count = model.zone.count
    if not model.zone.stepped:
        weights = count * model.per_hour(model.damage.damage.residual).value
        return model.damage.backlog().weighted(weights).total
    return lambda schedule: Stepper(model, schedule, COARSE).risk[0].times_over(count)


def undetected_at_peak(model: ZoneModel, bins: int) -> Floats:
    """One copy's undetected damage at the zone's peak, binned by the fraction of strength that it leaves."""
    history = model.once(zone_risk).history
    if model.zone.stepped:
        return Stepper(model, model.schedule).by_residual(float(history.times[history.peak_step]), bins)
    present = model.damage.backlog().at(model.schedule, history.peak_step)
    return binned(model.damage.damage.residual, present, bins)


def _stepped(model: ZoneModel) -> tuple[Sawtooth, Floats, float]:
    """The risk at ever finer steps until it settles, and its error estimate."""
    previous = Stepper(model, model.schedule, COARSE).risk[0].peak
    for fineness in (USUAL, FINE, FINEST):
        history, at_peak = Stepper(model, model.schedule, fineness).risk
        change, previous = abs(history.peak - previous), history.peak
        if not change > ACCURACY / 2 * history.peak:
            break
    # Scatter and age shift the curves' kinks from one fineness to the next, so the change sees those too.
    shifting = [
        bool(t.scatter.size or t.scatter.dent or t.relaxation or t.growth) for t in model.zone.threats
    ]
    fixed = ~np.repeat(np.array(shifting, bool), [rule.nodes.size for rule in model.damage.rules])
    return history, at_peak, change + model.damage.error(at_peak * fixed)


def beyond_data(model: ZoneModel) -> dict[str, float]:
    """The part of the zone's peak risk for which each kind of table was left."""
    return risk_outside_tables(model, model.once(zone_risk).at_peak)


def airbus(models: Sequence[ZoneModel]) -> Airbus:
    """The structure's risk is the peak of the sum of its zones' risks."""
    risks, outside = (
        [model.once(zone_risk) for model in models],
        [model.once(beyond_data) for model in models],
    )
    history = total(risk.history for risk in risks)
    peak_time = history.times[[history.peak_step]]
    intact, peaks = sum(risk.intact for risk in risks), sum(risk.history.peak for risk in risks)
    zones = {
        model.zone.name: AirbusZone(
            risk_per_fh=risk.history.peak,
            intact_risk_per_fh=risk.intact,
            average_risk_per_fh=risk.history.average,
            peak_time_fh=float(risk.history.times[risk.history.peak_step]),
            share_of_risk=_share(risk.history.just_before(peak_time)[0] + risk.intact, history.peak + intact),
            share_outside_tables=_share(beyond[ANY_TABLE], risk.history.peak),
            threats={
                law.threat.name: _threat(model, law, own, history.peak)
                for law, own in zip(model.laws, risk.by_threat, strict=True)
            },
        )
        for model, risk, beyond in zip(models, risks, outside, strict=True)
    }
    shares = {label: _share(sum(beyond[label] for beyond in outside), peaks) for label in outside[0]}
    return Airbus(
        risk_per_fh=history.peak,
        intact_risk_per_fh=intact,
        average_risk_per_fh=history.average,
        peak_time_fh=float(peak_time[0]),
        error=sum(risk.error for risk in risks),
        converged=all(accurate(risk.history.peak + risk.intact, risk.error) for risk in risks),
        share_outside_tables=shares.pop(ANY_TABLE),
        outside_tables=shares,
        zones=zones,
        history=history.line(),
    )


def _threat(model: ZoneModel, law: DamageLaw, risk: float, structure_risk: float) -> AirbusThreat:
    case, count = model.case, model.zone.count
    factor = _test_load_factor(model, law, structure_risk)
    in_life = count * (law.rate * case.life + law.threat.initial_count)
    return AirbusThreat(
        risk_per_fh=risk,
        load_factor=None if factor is None else float(np.clip(factor, 1.0, ULTIMATE)),
        load_factor_unclamped=factor if factor is not None and math.isfinite(factor) else None,
        energy_cutoff=law.energy_exceeded(-math.log(_AIRCRAFT_SPARED), in_life),
        energy_at_target=law.energy_exceeded(case.target_risk, count * law.rate),
    )


def _test_load_factor(model: ZoneModel, law: DamageLaw, risk: float) -> float | None:
    """K = k(VID size) Hinv(target) / Hinv(risk), from eq. 22."""
    if law.threat.vid_size is None:
        return None
    if risk == 0:
        return 0.0
    claimed = float(model.zone.factor_with(law.threat, np.asarray(law.threat.vid_size), model.case.life))
    at_risk = model.load.inverse(risk)
    return claimed * model.load.inverse(model.case.target_risk) / at_risk if at_risk else math.inf


def _share(part: float, whole: float) -> float:
    return float(min(part / whole, 1.0)) if whole else 0.0
