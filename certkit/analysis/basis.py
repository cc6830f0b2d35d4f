"""What the report states about the inputs: derived values, defaults, and the inspection table."""

import math
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from certkit.case.case import METHODS, Case
from certkit.case.zone import Zone
from certkit.methods.damage import DamageLaw
from certkit.methods.schedule import inspection_times
from certkit.methods.zone_model import ZoneModel
from certkit.probability.bounded import Constant
from certkit.probability.curves import Curve
from certkit.probability.distribution import Distribution
from certkit.results.allowables import BasisFit
from certkit.results.compliance import Default, Limitation, ThreatBasis, ZoneBasis
from certkit.results.exhibits import ModelDefinition, ModelInput

if TYPE_CHECKING:
    from certkit.strength.model import Model


def zone_basis(model: ZoneModel) -> ZoneBasis:
    """The values that the methods derived from a zone's inputs."""
    zone = model.zone
    threats = {law.threat.name: _threat_basis(law) for law in model.laws}
    return ZoneBasis(zone.limit, zone.design_allowable, _allowable_basis(zone), zone.unit, threats)


def limitations(case: Case) -> tuple[Limitation, ...]:
    """Every inspection of every zone."""
    return tuple(
        Limitation(
            zone=zone.name,
            inspection=inspection.name,
            threshold_fh=inspection.first,
            interval_fh=inspection.interval,
            interval_flights=inspection.interval / case.flight_duration,
            interval_months=inspection.interval / case.utilisation if case.utilisation else None,
            inspections_in_life=inspection_times(case.life, inspection.first, inspection.interval).size,
        )
        for zone in case.zones
        for inspection in zone.inspections
    )


def defaults_used(case: Case) -> tuple[Default, ...]:
    """The inputs that stand at their defaults, each with the zones that it holds for."""
    settings = [
        ("Flight duration", "1 FH", case.flight_duration == Case.flight_duration),
        ("Target risk", "1e-9 per FH", case.target_risk == Case.target_risk),
        ("Compliance method", METHODS["airbus"], case.compliance_method == Case.compliance_method),
        ("Confidence", "95%, where inputs rest on finite data", case.confidence == Case.confidence),
        (
            "Sensitivity",
            "studied if the case is small, with no scatter or time effects",
            case.sensitivity is None,
        ),
        ("Systems", "none: the zones are independent and in series", not case.systems),
        ("Methods", "all that the inputs allow", not case.methods),
        (
            "Sampling error",
            "1%",
            case.sampling_error == Case.sampling_error and "tsagi" in case.methods_to_run,
        ),
    ]
    found = [Default(name, value, "the case") for name, value, used in settings if used and case.zones]
    found += [Default("Seed", "0", "the case")] if case.seed == Case.seed else []
    zones: dict[tuple[str, str], list[str]] = {}
    updated = {one._key for one in case.findings}
    for zone in case.zones:
        counted = [
            t.observed_count or (zone.name.casefold(), t.name.casefold()) in updated for t in zone.threats
        ]
        for default in _zone_defaults(zone, counted):
            zones.setdefault(default, []).append(zone.name)
    for (name, value), names in zones.items():
        listed = "; ".join(names[:5]) + (f" and {len(names) - 5} more" if names[5:] else "")
        found.append(Default(name, value, "every zone" if len(names) == len(case.zones) else listed))
    return tuple(found)


def _zone_defaults(zone: Zone, counted: Sequence[object]) -> Iterator[tuple[str, str]]:
    states = zone.environment.states if zone.environment else ()
    curves = [curve for t in zone.threats for curve in (t.size, t.dent, t.residual_strength)]
    candidates = [
        ("Count", "1", zone.count == 1),
        ("Allowable", _allowable_basis(zone), zone.allowable is None),
        ("Load", "log10 H = 3.9 - 8.6 k per FH (an assumption)", zone.load is None),
        ("Environment", "no knockdown and no thermal stress", zone.environment is None),
        ("Knockdown", "1, in some states", any(state.knockdown == 1 for state in states)),
        ("Thermal stress", "0, in some states", any(state.thermal_stress == 0 for state in states)),
        ("Repair strength", "1", zone.repair_strength == 1),
        ("Initial count", "0", any(not threat.initial_count for threat in zone.threats)),
        ("Critical size", "where the design factor is 1", any(t.critical_size is None for t in zone.threats)),
        _unset("Scatter", "0", [one.scatter for one in curves if isinstance(one, Curve)], "curves"),
        _unset("Relaxation", "none", [t.relaxation for t in zone.threats if t.dent]),
        _unset("Growth", "none", [t.growth for t in zone.threats]),
        ("Ageing", "none", zone.ageing is None),
        _unset("Coincident load", "none", [t.coincident_load for t in zone.threats]),
        _unset("Observed count", "none (an exact rate)", counted),
        _unset("Omission", "0", [one.omission for one in zone.inspections], "inspections"),
        ("Threshold", "one interval", any(inspection.threshold is None for inspection in zone.inspections)),
        ("Cost", "1", any(inspection.cost == 1 for inspection in zone.inspections)),
    ]
    return ((name, value) for name, value, used in candidates if used)


def _unset(
    name: str, default: str, given: Sequence[object], holders: str = "threats"
) -> tuple[str, str, bool]:
    """An option that each of a zone's `holders` may leave out."""
    return name, f"{default}, for some {holders}" if any(given) else default, not all(given)


def _allowable_basis(zone: Zone) -> str:
    if isinstance(fit := zone.intact_strength._fit, BasisFit) and (label := _coupon_basis(zone, fit)):
        return label
    if zone.allowable is not None:
        return "typed"
    if isinstance(zone.intact_strength, Constant):
        return "the strength itself"
    return "B-basis of the strength" if zone.intact_strength.sample_size else "10% quantile of the strength"


def _coupon_basis(zone: Zone, fit: BasisFit) -> str | None:
    """Which bound of the coupons the allowable is, if any. The zone may have them in another unit."""
    mean, sd = zone.intact_strength.moments()
    moments = {name: one.strength.distribution().moments() for name, one in fit.conditions.items()}
    scales = {
        name: mean / m for name, (m, s) in moments.items() if math.isclose(s / m, sd / mean, rel_tol=1e-6)
    }
    # Conditions that are pooled by COV differ in scale alone.
    scales = {name: scale for name, scale in scales.items() if math.isclose(scale, 1)} or scales
    if zone.allowable is None:
        firm = scales and all(fit.conditions[name].b.standing == "value" for name in scales)
        return f"B-basis{'' if firm else ' estimate'} of the distribution fitted to the coupons"
    matches = [
        (letter, name, bound.standing)
        for name, one in fit.conditions.items()
        for letter, bound in (("B", one.b), ("A", one.a))
        if bound.value
        and any(math.isclose(bound.value * s, zone.allowable, rel_tol=1e-6) for s in scales.values())
    ]
    if not matches:
        return None
    letter, name, _ = matches[0]
    firm = all(standing == "value" for *_, standing in matches)
    condition = f" ({name})" if len(matches) == 1 < len(fit.conditions) else ""
    return f"{letter}-basis{'' if firm else ' estimate'} of the coupons{condition}"


def model_definitions(case: Case) -> tuple[ModelDefinition, ...]:
    """The inputs of the case's models, and of those inside them or inside its limit states."""
    bound = (one.model for state in case.limit_states for one in state.models.values())
    if not (given := dict.fromkeys([*case.models, *bound])):
        return ()
    from certkit.strength.model import Model

    models = [model for model in given if isinstance(model, Model)]
    for model in models:
        inner = (value for value in model.reading.quantities.values() if isinstance(value, Model))
        models += [one for one in dict.fromkeys(inner) if one not in models]
    return tuple(
        ModelDefinition(one.name, one.mechanics.NAME, one.source, (*_inputs(one),), (*one.correlations,))
        for one in models
    )


def _inputs(model: "Model") -> Iterator[ModelInput]:
    from certkit.strength.checking import mean_of
    from certkit.strength.declaration import ANY_UNIT, plain_name

    reading = model.reading
    typed = {plain_name(name).replace(" ", ""): value for name, value in model.inputs.items()}
    for name, parameter in reading.parameters.items():
        if (value := reading.quantities.get(name, reading.fixed.get(name))) is None:
            continue
        unit, default = "" if parameter.unit == ANY_UNIT else parameter.unit, name in reading.defaults
        if parameter.form == "table":
            rows = len(next(iter(value.values())))
            yield ModelInput(name, "table", rows, ", ".join(value), "", default, "", None)
        elif parameter.form == "file":
            yield ModelInput(name, "text", None, value.name, "", default, "", None)
        elif parameter.form not in ("quantity", "number"):
            text = value if isinstance(value, str) else typed.get(plain_name(name).replace(" ", ""), value)
            yield ModelInput(name, "text", None, str(text), "", default, "", None)
        elif isinstance(value, float):
            yield ModelInput(name, "number", value, "", unit, default, "", None)
        elif isinstance(value, Distribution):
            yield ModelInput(name, "variable", mean_of(value), value.name, unit, default, value.source, value)
        else:
            yield ModelInput(
                name, "model", value.nominal, value.name, value.unit, default, value.source, None
            )


def _threat_basis(law: DamageLaw) -> ThreatBasis:
    correction = float(law.correction.value) if law.threat.detected_size else None
    return ThreatBasis(law.rate, correction, law.discarded_rate)
