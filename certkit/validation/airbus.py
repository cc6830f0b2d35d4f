"""The Airbus method: the risk per flight hour, and the test load factor."""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np
from scipy import special

import certkit as ck
from certkit.validation import panel, structure
from certkit.validation.check import EXACT, QUADRATURE, Check, relative
from certkit.validation.panel import FACTOR, LIFE, LIMIT, RATE, SLOPE, STRENGTH, exceedance, integral

_GROUP = "airbus"
_check = partial(relative, _GROUP)


def checks() -> Iterator[Check]:
    """From an ordinary panel down to the least risk for which accuracy is promised."""
    yield from _inspected()
    gentle = panel.flaw(
        rate=1e-5, size=ck.Exponential(4), residual_strength=ck.TableCurve([0, 1], [1, 0.999])
    )
    found = panel.solved("airbus", panel.zone(gentle, strength=2.5 * LIMIT))
    expected = 1e-5 * LIFE * exceedance(2.5) / (1 - 4 * SLOPE * 2.5 * 0.001)
    source = "Closed form for exponential sizes and a linear loss of strength"
    yield _check(
        "A very small risk, with no inspection", expected, source, found.risk_per_fh, QUADRATURE, "1/FH"
    )

    mean, sd, cap = 2.0, 0.2, 3.9 / 8.6
    beyond = math.exp((SLOPE * sd) ** 2 / 2) * special.ndtr((mean - cap) / sd - SLOPE * sd)
    expected = special.ndtr((cap - mean) / sd) + exceedance(mean) * beyond
    found = panel.solved("airbus", panel.zone(None, strength=ck.Normal(mean * LIMIT, sd * LIMIT)))
    yield _check(
        "Intact risk with normal strength",
        expected,
        "Closed form",
        found.intact_risk_per_fh,
        QUADRATURE,
        "1/FH",
    )

    sizes, left = [0, 12, 30, 55, 110], [1, 0.93, 0.74, 0.6, 0.45]

    def hazard(size: float) -> float:
        strength = STRENGTH * float(np.interp(size, sizes, left))
        return panel.in_climate(lambda stress: exceedance(stress / LIMIT), strength)

    tabulated = panel.flaw(size=ck.Uniform(0, 110), residual_strength=ck.TableCurve(sizes, left))
    found = panel.solved("airbus", panel.zone(tabulated, environment=panel.CLIMATE, count=3))
    expected = 3 * RATE * LIFE * integral(hazard, *sizes) / 110
    yield _check(
        "Risk with a kinked table, two environments and three copies",
        expected,
        "Quadrature by scipy",
        found.risk_per_fh,
        QUADRATURE,
        "1/FH",
    )
    yield from _outside_tables()
    yield from _two_zones()


def _inspected() -> Iterator[Check]:
    def density(energy: float) -> float:
        hours = panel.exposure(special.ndtr(math.log(0.025 * energy / 0.9) / 0.45))
        return RATE * hours * panel.energy_density(energy) * exceedance(FACTOR * panel.residual(energy))

    risk = integral(density, 0, 30, 80, 400)
    visual = panel.inspection("normcdf(ln(x / 0.9) / 0.45)", senses="dent")
    found = panel.solved("airbus", panel.zone(panel.impact(vid_size=64), visual), target_risk=1e-8)
    source = "The sum over inspection intervals, integrated over energy by scipy"
    yield _check("Peak risk of an inspected panel", risk, source, found.risk_per_fh, QUADRATURE, "1/FH")
    factor = (3.9 + 8) * FACTOR * panel.residual(64 / 1.6) / (3.9 - math.log10(risk))
    ours = found.zones["Panel"].threats["Damage"]
    yield _check(
        "Test load factor", factor, "Closed form in that risk", ours.load_factor_unclamped, QUADRATURE
    )
    cutoff = panel.MEAN_ENERGY * math.log(RATE * LIFE / -math.log(0.9))
    yield _check("Energy cut-off", cutoff, "Closed form for Poisson arrivals", ours.energy_cutoff, EXACT, "J")


def _outside_tables() -> Iterator[Check]:
    tables = {
        "size": ck.TableCurve([20, 40], [32, 64]),
        "dent": ck.TableCurve([20, 40], [0.5, 1]),
        "residual_strength": ck.TableCurve([40, 60], [0.8, 0.7]),
    }
    visual = ck.Inspection(
        "Check", interval=panel.INTERVAL, pod=ck.TableCurve([0.3, 0.9], [0.2, 0.6]), senses="dent"
    )
    for where, energy, left, pod in (("below", 10, 0.8, 0), ("past", 50, 0.6, 0.6)):
        found = panel.solved("airbus", panel.zone(panel.impact(energy=ck.Constant(energy), **tables), visual))
        yield _check(
            f"Risk with damage {where} every table",
            RATE * panel.exposure(pod) * exceedance(left * FACTOR),
            "Closed form, each table held or extended as the manual says",
            found.risk_per_fh,
            QUADRATURE,
            "1/FH",
        )


def _two_zones() -> Iterator[Check]:
    found, risk, average, intact = structure.solved("airbus"), np.zeros(1), 0.0, 0.0
    for part in structure.PARTS:
        each, present = part.copies * part.expected(0.7), panel.undetected(part.looks, part.initial)
        risk, average = risk + each * present, average + each * (present.mean() - RATE * panel.STEP / 2)
        intact += part.copies * part.expected(1)
    for name, expected, ours in (
        ("Peak", risk.max(), found.risk_per_fh),
        ("Average", average, found.average_risk_per_fh),
        ("Intact", intact, found.intact_risk_per_fh),
    ):
        source = "The damage counted step by step through the life"
        yield _check(f"{name} risk of the two zones", expected, source, ours, QUADRATURE, "1/FH")
