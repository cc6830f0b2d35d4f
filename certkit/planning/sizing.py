"""The highest limit stress at which a zone meets the risk criterion and its static checks."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

from scipy import optimize

from certkit.methods.sawtooth import Sawtooth, total
from certkit.methods.strength import zone_checks
from certkit.methods.zone_model import ZoneModel
from certkit.planning.criterion import Criterion
from certkit.planning.rounding import round_down
from certkit.progress import Progress, track
from certkit.results.plan import Comparison, SizedZone

_FURTHEST = 64
"""How far below its highest value a search goes, as a factor."""
_BEYOND_STATIC = 4


def highest(spends: Callable[[float], float], budget: float, top: float) -> float | None:
    """The highest three-figure value up to `top` that `spends` no more than `budget`; None if none does."""

    def excess(log_value: float) -> float:
        return math.log(max(spends(math.exp(log_value)), 1e-300) / budget)

    if not top > 0:
        return None
    low = high = math.log(top)
    while not excess(low) <= 0:
        low, high = low - max(0.3, math.log(top) - low), low
        if low < math.log(top / _FURTHEST):
            return None
    root = low if low == high else optimize.brentq(excess, low, high, xtol=1e-4)
    value = round_down(math.exp(root))
    while spends(value) > budget:  # The root may lie a hair past a jump.
        value = round_down(value * (1 - 1e-6))
    return value


def static_limit(model: ZoneModel) -> tuple[float, str]:
    """The highest limit stress that passes the zone's deterministic checks, and the check that sets it."""
    zone = model.zone
    worst = min(zone_checks(zone, model.case.life), key=lambda check: check.margin)
    return zone.limit * (1 + worst.margin), worst.condition + (f", {worst.threat}" if worst.threat else "")


def size_zones(
    criterion: Criterion, models: Sequence[ZoneModel], progress: Progress | None
) -> tuple[dict[str, SizedZone], list[ZoneModel]]:
    """Each zone's highest stress, and the zones at those stresses."""
    # Far below its sized stress a zone's allowance may be vast, and is no guide.
    criterion, last, kept = replace(criterion, allowance=min(criterion.allowance, 1e4)), None, None
    for attempt in range(12):
        zones = _within_shares(criterion, models, progress)
        sized = [model.stressed(zones[model.zone.name].limit_stress or model.zone.limit) for model in models]
        # What finite data add to the risk changes with the stress, so it is found again until it settles.
        used = math.log(criterion.allowance)
        lack = math.log(criterion.allowance_of(sized)) - used
        if lack <= 0:
            kept = (zones, sized) if not kept or all(one.limit_stress for one in zones.values()) else kept
            if lack >= -0.05 or attempt >= 4:
                break
        # A lower stress needs a higher allowance, so the secant overtakes one that is rising.
        slope = min(max((last[1] - lack) / (used - last[0]), 0.2), 1.0) if last and last[0] != used else 1.0
        last = used, lack
        criterion = replace(criterion, allowance=math.exp(min(max(used + (lack + 0.02) / slope, 0), 500)))
    return kept or (zones, sized)


def _within_shares(
    criterion: Criterion, models: Sequence[ZoneModel], progress: Progress | None
) -> dict[str, SizedZone]:
    """Each copy of each zone gets an equal share of the budget."""
    amounts, copies = [criterion.spent(model) for model in models], sum(model.zone.count for model in models)
    whole, sized = total(amounts), {}
    for model, own in track(list(zip(models, amounts, strict=True)), "Sizing", progress):
        zone, (top, check) = model.zone, static_limit(model)
        share = criterion.safe_budget * (zone.count / copies if criterion.shared else 1)
        stress = _highest_stress(criterion, model, [], share, top)
        alone = stress
        if len(models) > 1:
            alone = _highest_stress(
                criterion, model, _others(criterion, whole, own), criterion.safe_budget, top
            )
        by_check = not top > 0 or stress == round_down(top)
        sized[zone.name] = SizedZone(zone.limit, stress, check if by_check else "risk", alone)
    return sized


def compare(criterion: Criterion, models: Sequence[ZoneModel], most: int) -> dict[str, Comparison]:
    """The two approaches side by side, for the `most` zones that spend most."""
    amounts = [criterion.spent(model) for model in models]
    whole, found = total(amounts), {}
    for model, own in sorted(zip(models, amounts, strict=True), key=lambda pair: -pair[1].peak)[:most]:
        deterministic, check = static_limit(model)
        top = _BEYOND_STATIC * max(deterministic, model.zone.limit)
        stress = _highest_stress(criterion, model, _others(criterion, whole, own), criterion.safe_budget, top)
        gain = stress / deterministic - 1 if stress and deterministic > 0 else None
        found[model.zone.name] = Comparison(model.zone.limit, max(deterministic, 0.0), check, stress, gain)
    return found


def _others(criterion: Criterion, whole: Sawtooth, own: Sawtooth) -> list[Sawtooth]:
    """What the other zones spend of a budget that is shared."""
    return [whole.without(own)] if criterion.shared else []


def _highest_stress(
    criterion: Criterion, model: ZoneModel, others: list[Sawtooth], budget: float, top: float
) -> float | None:
    if others and others[0].peak >= budget:
        return None
    return highest(lambda stress: total([*others, criterion.spent(model.stressed(stress))]).peak, budget, top)
