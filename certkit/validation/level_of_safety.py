"""The level of safety: the chance that critical damage is there and is missed."""

import math
from collections.abc import Iterator
from functools import partial

import certkit as ck
from certkit.validation import panel, structure
from certkit.validation.check import EXACT, QUADRATURE, Check, relative
from certkit.validation.panel import LIMIT, RATE, STRENGTH

_GROUP = "level-of-safety"
_check = partial(relative, _GROUP)


def checks() -> Iterator[Check]:
    """Exponential sizes and an exponential miss integrate in closed form."""
    critical, source = 200 * (1 - LIMIT / STRENGTH), "Closed form for exponential sizes and POD"
    for name, mean in (("large", 40), ("small", 3)):
        threat = panel.flaw(size=ck.Exponential(mean), initial_count=0.5)
        found = panel.solved(
            "level_of_safety", panel.zone(threat, panel.inspection("1 - exp(-x / 30)"), count=3)
        )
        decay = 1 / mean + 1 / 30
        one = math.exp(-critical * decay) / (mean * decay)
        expected = -math.expm1(3 * (0.5 + RATE * panel.INTERVAL) * math.log1p(-one))
        yield _check(
            f"Failure probability with {name} damage", expected, source, found.failure_probability, QUADRATURE
        )
    ours = found.zones["Panel"].threats["Damage"].critical_size
    yield _check(
        "Critical size", critical, "Where the straight line of strength meets limit load", ours, EXACT, "mm"
    )
    safety = 1.0
    for part in structure.PARTS:
        damages = part.copies * (part.initial + RATE * max(look.interval for look in part.looks))
        safety *= (1 - math.prod(1 - look.pod for look in part.looks)) ** damages
    ours = structure.solved("level_of_safety").failure_probability
    source = "The product over zones, copies and damages"
    yield _check("Failure probability of the two zones", 1 - safety, source, ours, QUADRATURE)

    # Exponential sizes that are found with a POD in proportion to size have a gamma law of shape 2.
    recorded = panel.flaw(
        rate=None, size=None, detected_rate=1e-6, detected_size=ck.Gamma(20, math.sqrt(200), upper=400)
    )
    results = ck.analyse(panel.case(panel.zone(recorded, panel.inspection("x / 400"))))
    ours = results.zones["Panel"].threats["Damage"].rate_per_fh
    yield _check(
        "Actual rate from the detected rate and sizes",
        1e-6 * 400 / 10,
        "Closed form for a POD in proportion to size",
        ours,
        QUADRATURE,
        "1/FH",
    )
