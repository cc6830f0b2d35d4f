"""The update of a threat from a fleet's findings, where the posterior is conjugate."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from scipy import stats

import certkit as ck
from certkit.fitting.findings.update import update
from certkit.validation import panel
from certkit.validation.check import QUADRATURE, Check, relative
from certkit.validation.panel import FACTOR, RATE, exceedance, integral

_GROUP = "service"
_check = partial(relative, _GROUP)
_SIZES = (3.0, 8.0, 12.5, 12.5, 19.0, 31.0, 6.0, 44.0)


def checks() -> Iterator[Check]:
    """Ten aircraft at 22,000 FH, with two copies each, inspected four times with a POD of 0.6."""
    threat = panel.impact(energy=None, dent=None, size=ck.Exponential(10))
    findings = ck.ServiceFindings("Panel", "Damage", sizes=_SIZES, fleet_hours=220_000, aircraft=10)
    account: Any = update(panel.case(panel.zone(threat, panel.inspection("0.6"), count=2)), [findings])[1][0]
    shape, total = 1 + len(_SIZES), 10 + sum(_SIZES)
    found_from = panel.INTERVAL * sum(1 - 0.4**looks for looks in range(1, 5))
    rate = stats.gamma(shape, scale=1 / (1 / RATE + 10 * 2 * found_from))
    mean = stats.invgamma(shape, scale=total)
    for name, law, found, unit in (
        ("rate", rate, account.rate.posterior, "1/FH"),
        ("mean size", mean, account.parameters["mean"].posterior, "mm"),
    ):
        source = "Closed form of the conjugate posterior"
        yield _check(f"Median of the {name}", law.median(), source, found.median, QUADRATURE, unit)
        yield _check(f"97.5% quantile of the {name}", law.ppf(0.975), source, found.upper, QUADRATURE, unit)
    sizes = stats.lomax(shape, scale=total)
    hazard = integral(
        lambda size: sizes.pdf(size) * exceedance(FACTOR * panel.residual(size / 1.6)), 0, 100, 400, 2e4
    )
    yield _check(
        "Risk after the update",
        2 * rate.mean() * panel.exposure(0.6) * hazard,
        "The predictive (Lomax) sizes, integrated by scipy",
        account.risk_after,
        QUADRATURE,
        "1/FH",
    )
