"""Which strengths and which impacts carry a zone's Airbus risk, against the range that was tested."""

from collections.abc import Iterator
from typing import TypeAlias

import numpy as np

from certkit.arrays import Floats
from certkit.case.threat import Threat
from certkit.methods.airbus import undetected_at_peak, zone_risk
from certkit.methods.zone_model import ZoneModel
from certkit.probability.curves import TableCurve
from certkit.probability.distribution import Distribution
from certkit.probability.families import normal_density
from certkit.results.models import ResidualResult
from certkit.results.series import Series
from certkit.results.trust import Carried
from certkit.trust.tails import coupons_of
from certkit.trust.variation import response_fit

Tested: TypeAlias = tuple[tuple[float, float] | None, str]

_BINS = 200
_SCORES = np.linspace(-16, 5, 421)


def carriers(model: ZoneModel) -> Iterator[Carried]:
    """The intact strength, if it scatters, and each threat's energy or size."""
    zone, strength = model.zone, model.zone.intact_strength
    if strength.moments()[1]:
        number = undetected_at_peak(model, _BINS)
        left, number = (
            np.append(np.linspace(0, 1, _BINS + 1), zone.aged(model.case.life)),
            np.append(number, 1.0),
        )
        values = strength.from_normal(_SCORES)
        carried = (
            s.fraction * model.per_hour.outcome(zone.carried(np.outer(values, left), s)) for s in zone.states
        )
        risk = normal_density(_SCORES) * (sum(carried, np.zeros(1)) @ number)
        yield from _carried(
            zone.name, strength.name or "Strength", "strength", zone.unit, values, risk, _coupons(strength)
        )
    at_peak = model.once(zone_risk).at_peak
    for threat, part in zip(zone.threats, model.damage.parts, strict=True):
        role, unit = ("energy", "J") if threat.energy else ("size", "mm")
        yield from _carried(
            zone.name,
            threat.name,
            role,
            unit,
            model.damage.damage.drawn[part],
            at_peak[part],
            _impacts(threat),
        )


def _coupons(strength: Distribution) -> Tested:
    if coupons := coupons_of(strength):
        return (coupons[0].minimum * coupons[1], coupons[0].maximum * coupons[1]), "the coupons"
    if tests := strength.sample_size:
        return (
            float(strength.ppf(1 / (tests + 1))),
            float(strength.isf(1 / (tests + 1))),
        ), "expected of the sample size"
    return None, "not stated"


def _impacts(threat: Threat) -> Tested:
    curve = threat.size if threat.energy else threat.residual_strength
    if not isinstance(curve, TableCurve):
        return None, "not stated"
    if fit := response_fit(curve):
        return fit.tested_x, "the impact tests"
    if isinstance(curve._fit, ResidualResult):
        tests = curve._fit.details.notch and curve._fit.details.notch.calibration
        return ((tests.smallest, tests.largest), "the model's tests") if tests else (None, "not stated")
    return (curve.x[0], curve.x[-1]), "the table"


def _carried(
    zone: str, name: str, role: str, unit: str, values: Floats, risk: Floats, tested: Tested
) -> Iterator[Carried]:
    if not (risk.sum() > 0 and np.ptp(values)):
        return
    order = np.argsort(values)
    values, shares = values[order], risk[order] / risk.sum()
    below = np.cumsum(shares) - shares / 2
    least, low, high, most = np.interp([0.002, 0.05, 0.95, 0.998], below, values).tolist()
    edges = np.linspace(least, max(most, least * (1 + 1e-9) + 1e-12), 41)
    density = Series((edges[:-1] + edges[1:]) / 2, np.diff(np.interp(edges, values, below)) / np.diff(edges))
    span, basis = tested
    untested = span and max(1 - float(np.diff(np.interp(span, values, below, left=0, right=1))[0]), 0.0)
    yield Carried(zone, name, role, unit, (low, high), span, basis, untested, density)
