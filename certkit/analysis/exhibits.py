"""The points of the report's figures."""

from collections.abc import Iterator, Sequence

import numpy as np

from certkit.analysis.basis import model_definitions
from certkit.analysis.risk_map import risk_maps
from certkit.arrays import Floats
from certkit.case.case import MOST_INSPECTIONS, Case
from certkit.case.inspection import Inspection
from certkit.case.load import DEFAULT_LOAD
from certkit.case.responses import AGEING, DENT, GROWTH, POD, RELAXATION, RESIDUAL, SIZE, Response
from certkit.methods.airbus import risk_against_schedule, zone_risk
from certkit.methods.cumulative_impact import weaker_than
from certkit.methods.ngcad import Weakest
from certkit.methods.sawtooth import Sawtooth, total
from certkit.methods.scatter import factor, residual_law
from certkit.methods.schedule import timetable, timing_of
from certkit.methods.zone_model import ZoneModel
from certkit.probability.curves import Curve, TableCurve
from certkit.probability.families import normal_density
from certkit.results.exhibits import Exhibits, InputCurve, Overlap, ZoneExhibits
from certkit.results.methods import Methods
from certkit.results.series import Series

DRIVERS = 4
"""How many zones get figures of their own."""
_MOST_STEPPED = 100
"""The most inspections in a life that are tried for a stepped zone, whose cost grows with their square."""
_AGES, _BINS = 8, 1000
_BAND_SCORE = 1.645


def exhibits(case: Case, models: Sequence[ZoneModel], methods: Methods) -> Exhibits:
    """Every input curve once, and the figures of the zones that drive the risk."""
    curves: dict[tuple[object, ...], InputCurve] = {}
    for zone in case.zones:
        for one in _input_curves(ZoneModel(case, zone)):
            key = one.curve, one.curve.name, one.role, one.x_label
            curves[key] = max(curves.get(key, one), one, key=lambda shown: shown.line.x[-1])
    drivers = sorted(models, key=lambda model: -_weight(methods, model.zone.name))[:DRIVERS]
    histories = {}
    if airbus := methods.airbus:
        histories = {model: model.once(zone_risk).history for model in drivers}
        rest = (
            [total(model.once(zone_risk).history for model in models if model not in histories)]
            if models[DRIVERS:]
            else []
        )
    zones = {}
    for model in drivers:
        by_damage, by_interval = {}, {}
        if airbus:
            others = [*rest, *(history for other, history in histories.items() if other is not model)]
            by_damage = _risk_by_damage(model)
            by_interval = _risk_by_interval(model, others, airbus.intact_risk_per_fh)
        zones[model.zone.name] = ZoneExhibits(
            by_damage, by_interval, _overlap(model) if methods.ngcad else None
        )
    return Exhibits(tuple(curves.values()), zones, model_definitions(case), risk_maps(case, methods))


def _weight(methods: Methods, zone: str) -> float:
    if methods.airbus:
        return methods.airbus.zones[zone].share_of_risk
    if over_life := methods.tsagi or methods.ngcad:
        return over_life.zones[zone].life_probability
    if methods.level_of_safety:
        return methods.level_of_safety.zones[zone].failure_probability
    impact = methods.cumulative_impact.zones.get(zone) if methods.cumulative_impact else None
    return max(threat.failure_at_ultimate for threat in impact.threats.values()) if impact else 0.0


def _input_curves(model: ZoneModel) -> Iterator[InputCurve]:
    factors = np.linspace(0.3, 2.0, 86)
    load = Series(factors, model.load(factors))
    yield InputCurve(
        model.zone.load or DEFAULT_LOAD, "load", "Multiple of limit load", "Exceedances [1/FH]", load
    )
    for law in model.laws:
        threat, severe = law.threat, law.at(np.linspace(0, 4.5, 10))
        if isinstance(threat.size, Curve):
            yield _shown(SIZE, threat.size, severe.drawn, "Impact energy [J]", "Damage size [mm]")
        if threat.dent:
            yield _shown(DENT, threat.dent, severe.drawn, "Impact energy [J]", "Dent depth [mm]")
        yield _shown(
            RESIDUAL, threat.residual_strength, severe.size, "Damage size [mm]", "Fraction of strength"
        )
        if threat.relaxation:
            yield _over_life(
                model, RELAXATION, threat.relaxation, "Age of the damage [FH]", "Factor on the dent"
            )
        if threat.growth:
            yield _over_life(model, GROWTH, threat.growth, "Age of the damage [FH]", "Factor on the size")
    if model.zone.ageing:
        yield _over_life(model, AGEING, model.zone.ageing, "Time in service [FH]", "Fraction of strength")
    for inspection in model.zone.inspections:
        x_label = "Dent depth [mm]" if inspection.senses == "dent" else "Damage size [mm]"
        # Up to where the POD has all but levelled off.
        sensed = np.geomspace(0.01, 1e3, 101)
        pod = POD(inspection.pod, sensed)
        reach = 1.5 * sensed[[np.argmax(pod >= 0.98 * pod.max())]]
        yield _shown(POD, inspection.pod, reach, x_label, "Probability of detection")


def _shown(response: Response, curve: Curve, reach: Floats, x_label: str, y_label: str) -> InputCurve:
    end = float(reach.max()) or 1.0
    if isinstance(curve, TableCurve):
        end = float(np.clip(end, 1.15 * abs(curve.knots[-1]), 2 * abs(curve.knots[-1])))
    x = np.union1d(np.linspace(0, end, 160), curve.knots[(curve.knots > 0) & (curve.knots < end)])
    y, most = response(curve, x), 1.0 if response.fraction else np.inf
    low, high = (
        np.minimum(y * factor(curve.scatter, np.array(s)), most) for s in (-_BAND_SCORE, _BAND_SCORE)
    )
    return InputCurve(
        curve, response.label, x_label, y_label, Series(x, y), (low, high) if curve.scatter else None
    )


def _over_life(model: ZoneModel, response: Response, curve: Curve, x_label: str, y_label: str) -> InputCurve:
    life = model.case.life
    x = np.union1d(life * np.linspace(0, 1, 120) ** 3, np.clip(curve.knots, 0, life))
    return InputCurve(curve, response.label, x_label, y_label, Series(x, response(curve, x)))


def _risk_by_damage(model: ZoneModel) -> dict[str, Series]:
    population, at_peak, found = model.damage, model.once(zone_risk).at_peak, {}
    for law, rule, part in zip(model.laws, population.rules, population.parts, strict=True):
        order = np.argsort(rule.nodes)
        risk, drawn = at_peak[part][order], population.damage.drawn[part][order]
        if risk.sum() > 0 and law.threat.variable.moments()[1] > 0:
            shown = (np.abs(np.cumsum(risk) / risk.sum() - 0.5) < 0.499) & (drawn > 0)
            per_score = risk[shown] / (rule.weights * normal_density(rule.nodes))[order][shown]
            found[law.threat.name] = Series(drawn[shown], per_score * law.threat.variable.pdf(drawn[shown]))
    return found


def _risk_by_interval(model: ZoneModel, others: list[Sawtooth], intact: float) -> dict[str, Series]:
    life, inspections, risk = model.case.life, model.zone.inspections, risk_against_schedule(model)
    found = {}
    for varied in inspections:
        intervals, peaks = np.union1d(_intervals_to_try(model, varied), [varied.interval]), []
        for interval in intervals.tolist():
            trial = timing_of(
                inspections, [interval if one is varied else one.interval for one in inspections]
            )
            own = (
                model.once(zone_risk).history if interval == varied.interval else risk(timetable(life, trial))
            )
            peaks.append(total([*others, own]).peak + intact)
        if intervals.size > 1:
            found[varied.name] = Series(intervals, np.array(peaks))
    return found


def _intervals_to_try(model: ZoneModel, varied: Inspection) -> Floats:
    life = model.case.life
    present = min(varied.interval, life)
    if not model.zone.stepped:
        return np.geomspace(max(present / 8, 20 * life / MOST_INSPECTIONS), life, 30)
    room = _MOST_STEPPED - sum(life / one.interval for one in model.zone.inspections if one is not varied)
    return np.geomspace(max(present / 3, life / room), life, 6) if room > 1 else np.empty(0)


def _overlap(model: ZoneModel) -> Overlap:
    zone, life, weakest = model.zone, model.case.life, _weakest_at_the_end(model)
    factors = np.linspace(0.2, max(1.15 * float(zone.intact_strength.isf(0.01)) / zone.limit, 1.8), 100)
    below = weaker_than(zone, np.append(zone.aged(life) * weakest.residual, 1.0)[:, None], factors)
    return Overlap(
        load=Series(factors, model.per_flight.outcome(factors)),
        intact=Series(factors, below[-1]),
        damaged=Series(factors, weakest.expected(below[:-1], np.array([life]))[0]),
    )


def _weakest_at_the_end(model: ZoneModel) -> Weakest:
    """Damage from manufacture has grown for the whole life, and the ages of the rest are spread evenly."""
    population, life = model.damage, model.case.life
    if not any(threat.growth for threat in model.zone.threats):
        return Weakest.of(model, population)
    places, weights = np.polynomial.legendre.leggauss(_AGES)
    ages = np.append(life * (places + 1) / 2, life)
    initial, arrivals = np.zeros((2, _BINS + 1))
    for law, part in zip(model.laws, population.parts, strict=True):
        threat, size, mass = law.threat, population.damage.size[part], population.mass[part]
        grown, which = np.unique(
            GROWTH(threat.growth, ages) if threat.growth else np.ones(ages.size), return_inverse=True
        )
        laws = np.array([residual_law(threat, one * size, mass, _BINS) for one in grown])[which]
        initial += threat.initial_count * laws[-1]
        arrivals += law.rate * weights / 2 @ laws[:-1]
    return Weakest(np.append(np.linspace(0, 1, _BINS + 1), 1.0), np.cumsum(initial), np.cumsum(arrivals))
