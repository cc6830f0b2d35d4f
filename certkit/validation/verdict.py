"""The allowable, the static checks, and the verdict on cases that lie just either side of each rule."""

import math
from collections.abc import Iterator
from functools import partial
from typing import Any

import certkit as ck
from certkit.validation import panel
from certkit.validation.basis import tolerance_factor
from certkit.validation.check import EXACT, Check, relative
from certkit.validation.panel import FACTOR, LIFE, LIMIT, RATE, STRENGTH, exceedance

_GROUP = "verdict"
_check = partial(relative, _GROUP)


def checks() -> Iterator[Check]:
    """A verdict is no number, so its check gives 1 for the right one and 0 for any other."""
    allowable = STRENGTH - 15 * tolerance_factor(18, 17, 0.9)
    zone = panel.zone(
        panel.flaw(vid_size=60),
        strength=ck.Normal(STRENGTH, 15, sample_size=18),
        limit_stress=None,
        margin=0.2,
        environment=panel.CLIMATE,
    )
    found, limit = ck.analyse(panel.case(zone)), allowable / (1.5 * 1.2)
    source = "The B-basis over 1.5 (1 + margin)"
    yield _check("Limit stress from a margin", limit, source, found.zones["Panel"].limit_stress, EXACT, "MPa")
    yield _check(
        "Load factor with visible damage",
        min(0.7 * allowable - 6, 0.9 * 0.7 * allowable) / limit,
        "The worse of two environments",
        found.strength_checks[-1].factor,
        EXACT,
    )
    for when, expected, verdict in (*_risks(), *_static(), *_limit_states()):
        source = "The manual's rule; 1 if the verdict is this one"
        yield Check(_GROUP, f"{expected.capitalize()} {when}", 1, source, verdict == expected, 0)


def _verdict(threat: ck.Threat, target: float, **changes: Any) -> str | None:
    return ck.analyse(panel.case(panel.zone(threat), target_risk=target, **changes)).verdict


def _risks() -> Iterator[tuple[str, str, str | None]]:
    intact, damaged = exceedance(FACTOR), exceedance(0.7 * FACTOR)
    rare, risk = panel.flaw(rate=intact / damaged / LIFE), 2 * intact
    yield "with a risk 1% under the target", "compliant", _verdict(rare, 1.01 * risk)
    yield "with a risk 1% over the target, half of it intact", "not compliant", _verdict(rare, 0.99 * risk)
    average = damaged * (1 + math.expm1(-RATE * LIFE) / (RATE * LIFE))
    ngcad = {"methods": ["ngcad"], "compliance_method": "ngcad", "flight_duration": 2.5}
    yield (
        "by NGCAD with a life average 1% over",
        "not compliant",
        _verdict(panel.flaw(), 0.99 * average, **ngcad),
    )
    counted = _verdict(panel.flaw(observed_count=4), 1.5 * RATE * LIFE * damaged)
    yield "if only the bound from finite data is over", "inconclusive", counted
    growing = _verdict(panel.flaw(growth=ck.FormulaCurve("1 + x / 1e6")), 1e-6, **ngcad)
    yield "if the method ignores an option", "inconclusive", growing


def _static() -> Iterator[tuple[str, str, str | None]]:
    for damage, load, factor in (("BVID", "ultimate", 1.5), ("VID", "limit", 1)):
        for words, expected, share in (("over", "compliant", 1.01), ("under", "not compliant", 0.99)):
            size = 200 * (1 - share * factor * LIMIT / STRENGTH)
            threat = panel.flaw("Damage", **{f"{damage.lower()}_size": size})
            yield f"if the strength with {damage} is 1% {words} {load} load", expected, _verdict(threat, 1e-6)


def _limit_states() -> Iterator[tuple[str, str, str | None]]:
    for words, expected, target in (
        ("under", "compliant", 0.7),
        ("around", "inconclusive", 0.5),
        ("over", "not compliant", 0.3),
    ):
        state = ck.LimitState(
            "Even", "u", {"u": ck.Normal(0, 1)}, methods=["monte_carlo"], samples=400, target=target
        )
        yield f"with a sampled interval {words} the target", expected, ck.analyse_limit_state(state).verdict
