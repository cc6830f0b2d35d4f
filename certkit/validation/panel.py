"""An illustrative panel for the checks of the methods: as the program takes it, and in plain arithmetic."""

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from scipy import integrate

import certkit as ck
from certkit.arrays import Floats

LIFE, INTERVAL, RATE = 50_000.0, 5000.0, 1e-4
LIMIT, STRENGTH, MEAN_ENERGY = 180.0, 400.0, 7.0
FACTOR = STRENGTH / LIMIT
SLOPE = 8.6 * math.log(10)
"""Of the logarithm of the default load's exceedance."""
LINEAR = ck.TableCurve([0, 100], [1, 0.5])
CLIMATE = ck.Environment(
    "Climate", [ck.State("Cold", 0.7, thermal_stress=6), ck.State("Hot", 0.3, knockdown=0.9)]
)
STEP = 500
"""The FH of which every time of a `Look` is a multiple."""


class Look(NamedTuple):
    """An inspection that finds any damage with the same chance."""

    pod: float
    interval: int
    first: int | None = None

    def miss(self, time: int) -> float:
        """The chance that a damage stays unfound at this time, whether or not the inspection is due."""
        return 1 - self.pod if time in range(self.first or self.interval, int(LIFE), self.interval) else 1.0

    def inspection(self, **changes: Any) -> ck.Inspection:
        """As the program takes it."""
        return inspection(str(self.pod), interval=self.interval, threshold=self.first, **changes)


def misses(looks: Sequence[Look]) -> list[float]:
    """The chance that a damage stays unfound at the end of each step of the life."""
    return [math.prod(look.miss(time) for look in looks) for time in range(STEP, int(LIFE) + 1, STEP)]


def undetected(looks: Sequence[Look], initial: float = 0) -> Floats:
    """The damages present at the end of each step, before any inspection that is then due."""
    present, counts = initial, []
    for miss in misses(looks):
        counts.append(present + RATE * STEP)
        present = counts[-1] * miss
    return np.array(counts)


def in_climate(function: Callable[[Any], Any], strength: Any) -> Any:
    """The mean over `CLIMATE` of a function of the stress that this strength carries."""
    return 0.7 * function(strength - 6) + 0.3 * function(0.9 * strength)


def exceedance(factor: float) -> float:
    """How often per FH the default load exceeds so many times limit."""
    return 10 ** (3.9 - 8.6 * factor)


def residual(energy: float) -> float:
    """The fraction of strength that `impact` leaves."""
    return 0.42 + 0.58 * math.exp(-1.6 * energy / 65)


def energy_density(energy: float) -> float:
    """That of `impact`."""
    return math.exp(-energy / MEAN_ENERGY) / MEAN_ENERGY


def exposure(pod: float) -> float:
    """The hours' worth of damage that is still present at the end of the life."""
    return INTERVAL * sum((1 - pod) ** missed for missed in range(round(LIFE / INTERVAL)))


def integral(function: Callable[[float], float], *edges: float) -> float:
    """From the first edge to the last, by scipy's adaptive quadrature, with a break at each of the others."""
    return integrate.quad(function, edges[0], edges[-1], points=edges[1:-1], epsabs=0, limit=200)[0]


def normal_rule() -> tuple[Floats, Floats]:
    """Standard normal scores and their chances, by Gauss and Hermite's rule."""
    scores, weights = np.polynomial.hermite_e.hermegauss(40)
    return scores, weights / weights.sum()


def impact(**changes: Any) -> ck.Threat:
    """Impacts of random energy."""
    given: dict[str, Any] = {
        "rate": RATE,
        "energy": ck.Exponential(MEAN_ENERGY),
        "size": ck.FormulaCurve("1.6 * x"),
        "dent": ck.FormulaCurve("0.025 * x"),
        "residual_strength": ck.FormulaCurve("0.42 + 0.58 * exp(-x / 65)"),
    }
    return ck.Threat("Damage", **given | changes)


def flaw(name: str = "Damage", **changes: Any) -> ck.Threat:
    """Damage of one size, which leaves 70% of the strength."""
    given: dict[str, Any] = {"rate": RATE, "size": ck.Constant(60), "residual_strength": LINEAR}
    return ck.Threat(name, **given | changes)


def inspection(pod: str, name: str = "Check", **changes: Any) -> ck.Inspection:
    """With this formula for its POD."""
    given: dict[str, Any] = {"interval": INTERVAL, "pod": ck.FormulaCurve(pod), "senses": "size"}
    return ck.Inspection(name, **given | changes)


def zone(
    threat: ck.Threat | None, *inspections: ck.Inspection, name: str = "Panel", **changes: Any
) -> ck.Zone:
    """The panel."""
    given: dict[str, Any] = {
        "limit_stress": LIMIT,
        "strength": STRENGTH,
        "threats": [threat] if threat else [],
    }
    return ck.Zone(name, inspections=inspections, **given | changes)


def case(*zones: ck.Zone, **changes: Any) -> ck.Case:
    """For the Airbus method alone, unless it is changed."""
    given: dict[str, Any] = {"life": LIFE, "methods": ["airbus"], "sensitivity": False}
    return ck.Case(zones=zones, **given | changes)


def solved(method: str, *zones: ck.Zone, **changes: Any) -> Any:
    """The program's result by one method."""
    return getattr(ck.analyse(case(*zones, methods=[method], **changes)).methods, method)
