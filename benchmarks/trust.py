"""What confidence, tails and tornado cost, and how often the bound covers. Run: python -m benchmarks.trust"""

from dataclasses import replace

import numpy as np
from scipy import stats

import certkit as ck
from benchmarks.timing import timed
from tests import cases

PROGRAMMES = 300


def cost() -> None:
    def structure(coupons: int | None) -> ck.Case:
        base, strength = cases.tabulated_zone(), ck.Weibull(22, 460, sample_size=coupons, name="Laminate")
        zones = [
            replace(base, name=f"Zone {stress}", limit_stress=stress, strength=strength)
            for stress in (150, 155, 160)
        ]
        return cases.case(*zones)

    _, base = timed(lambda: ck.analyse(structure(None)), repeats=7)
    _, bounded = timed(lambda: ck.analyse(structure(18)), repeats=7)
    results, whole = timed(lambda: ck.analyse(replace(structure(18), sensitivity=True)), repeats=7)
    print(
        f"base analysis {base:.2f} s; confidence adds {(bounded - base) / base:.1f} times that; with "
        f"{len(results.sensitivity.tails)} other tails and {len(results.sensitivity.swings)} inputs, "
        f"{(whole - base) / base:.1f} times"
    )


def coverage() -> None:
    """Each programme draws its own data from a known truth, and asks whether its bound covers the true risk."""

    def airbus(strength: ck.Normal | ck.Weibull, **threat: object) -> tuple[float, float | None]:
        zone = cases.zone(strength=strength, threats=[cases.threat(**threat)])
        found = ck.analyse(cases.case(zone, methods=["airbus"])).methods.airbus
        return found.risk_per_fh, found.risk_upper_95

    def normal(rng: np.random.Generator) -> ck.Normal:
        coupons = rng.normal(400, 20, 18)
        return ck.Normal(coupons.mean(), coupons.std(ddof=1), sample_size=18)

    def weibull(rng: np.random.Generator) -> ck.Weibull:
        shape, _, scale = stats.weibull_min.fit(420 * rng.weibull(22, 18), 22, floc=0, scale=420)
        return ck.Weibull(shape, scale, sample_size=18)

    def fleet(rng: np.random.Generator) -> dict[str, object]:
        count = max(int(rng.poisson(30)), 2)
        energy = ck.Exponential(rng.exponential(7, count).mean(), sample_size=count)
        return {"rate": count / 3e5, "observed_count": count, "energy": energy}

    scenarios = {
        "18 normal coupons": (ck.Normal(400, 20), lambda rng: airbus(normal(rng))),
        "18 Weibull coupons": (ck.Weibull(22, 420), lambda rng: airbus(weibull(rng))),
        "18 normal coupons, and 30 impacts counted and measured": (
            ck.Normal(400, 20),
            lambda rng: airbus(normal(rng), **fleet(rng)),
        ),
    }
    for name, (truth, programme) in scenarios.items():
        rng, risk = np.random.default_rng(0), airbus(truth)[0]
        covered = np.mean([programme(rng)[1] >= risk for _ in range(PROGRAMMES)])
        print(
            f"{name}: the bound covers the true risk in {covered:.1%} of {PROGRAMMES} programmes", flush=True
        )


if __name__ == "__main__":
    cost()
    coverage()
