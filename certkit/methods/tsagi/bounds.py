"""Upper bounds by quadrature alone, from treating each damage as a site of its own."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from certkit.arrays import Floats
from certkit.methods.sawtooth import Sawtooth
from certkit.methods.schedule import Schedule
from certkit.methods.stepping import COARSE, Stepper
from certkit.methods.zone_model import ZoneModel
from certkit.probability.bounded import Constant
from certkit.probability.families import normal_density

_SCORES = np.linspace(-13, 6, 96)
_BINS = 500


def life_bound(model: ZoneModel) -> Callable[[Schedule], float]:
    """A bound on one copy's chance of failure in a life, as a function of its schedule.

    Given the strength, Poisson sites fail the zone independently. Each takes its mean exposure, which by
    Jensen's inequality can only raise its chance of doing so.
    """
    zone, life = model.zone, model.case.life
    residual, arrivals, initial, exposure = _kinds(model)
    scores = np.zeros(1) if isinstance(zone.intact_strength, Constant) else _SCORES
    mass = normal_density(scores) / normal_density(scores).sum()
    strength = np.maximum(zone.intact_strength.from_normal(scores), 0)[:, None]
    intact = model.failure_rate(strength)
    repaired = model.failure_rate(strength * np.maximum(residual, zone.repair_strength)) - intact
    undetected = np.maximum(model.failure_rate(strength * residual) - intact - repaired, 0.0)
    number = np.maximum(arrivals * life + initial, 1e-300)
    lasting = repaired * (life * (arrivals * life / 2 + initial) / number)

    def bound(schedule: Schedule) -> float:
        per_site = -np.expm1(-lasting - undetected * (exposure(schedule) / number))
        return float(mass @ -np.expm1(-intact[:, 0] * life - per_site @ number))

    return bound


def _kinds(model: ZoneModel) -> tuple[Floats, Floats, Floats, Callable[[Schedule], Floats]]:
    """Each kind of damage's residual fraction, arrivals per FH, initial number, and FH flown undetected."""
    zone = model.zone
    if not any(any(threat.scatter) for threat in zone.threats):
        damage = model.damage
        return damage.damage.residual, damage.arrivals, damage.initial, damage.backlog().exposure
    if zone.ageing or any(threat.growth or threat.relaxation for threat in zone.threats):
        unchanging = [replace(threat, growth=None, relaxation=None) for threat in zone.threats]
        model = model.varied(replace(zone, ageing=None, threats=unchanging))
    arrivals, initial = Stepper(model, model.schedule, COARSE).incoming(_BINS)
    residual = np.linspace(0, 1, _BINS + 1)
    return residual, arrivals, initial, lambda schedule: Stepper(model, schedule, COARSE).exposure(_BINS)


def flight_bound(model: ZoneModel) -> Sawtooth:
    """A bound on the chance that any copy of the zone fails in one flight, over the life."""
    zone, damage, hazard = model.zone, model.damage, model.per_flight
    residual, intact = damage.damage.residual, hazard.intact.value
    undetected = zone.count * np.maximum(hazard(residual).value - intact, 0.0)
    repaired = zone.count * np.maximum(hazard(np.maximum(residual, zone.repair_strength)).value - intact, 0.0)
    # All damage so far weighs at least as a repair does; what is still undetected weighs more.
    backlog = damage.backlog().weighted(undetected - repaired).total(model.schedule)
    slope = float(damage.arrivals @ repaired)
    lasting = zone.count * intact + damage.initial @ repaired + slope * backlog.times
    return Sawtooth(backlog.times, backlog.before + lasting, backlog.slope + slope)
