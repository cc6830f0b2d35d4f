"""How often the intervals hold the truth, over simulated fleets and simulated detection trials.

Run from the root of the checkout: python -m benchmarks.findings_coverage [FLEETS [TRIALS]]
"""

import sys
import time

import numpy as np
from scipy.special import expit, logit, ndtri

import certkit as ck
from certkit.fitting.findings.update import update
from certkit.fitting.pod.procedure import fit_pod
from certkit.methods.airbus import zone_risk
from certkit.methods.zone_model import ZoneModel
from tests.fitting.fleet import WORLDS


def study_fleets(name, world, fleets, rng):
    case, true_case = world.case(), world.case(world.truth)
    true_risk = zone_risk(ZoneModel(true_case, true_case.zones[0])).history.peak
    flown = [world.fly(rng)[0] for _ in range(fleets)]
    start = time.process_time()
    updates = [update(case, [findings])[1][0] for findings in flown]
    seconds = (time.process_time() - start) / fleets
    print(f"{name}: {np.mean([u.observed for u in updates]):.0f} findings, {seconds:.2f} s an update")
    truths = {"rate": world.rate, "initial_count": world.initial_count, **world.parameters}
    for key, truth in truths.items():
        if truth:
            found = [(u.parameters.get(key) or getattr(u, key)).posterior for u in updates]
            covered = np.mean([interval.lower <= truth <= interval.upper for interval in found])
            ratio = np.median([interval.median for interval in found]) / truth
            print(f"  {key:14} covered {covered:6.1%}   median over truth {ratio:.3f}")
    for key in ("risk_after", "risk_at_mode"):
        ratios = np.array([getattr(u, key) for u in updates]) / true_risk
        print(
            f"  {key:14} under the truth {np.mean(ratios < 1):6.1%}   median over truth {np.median(ratios):.2f}"
        )
    print(f"  false alarms of misfit {np.mean([not u.explains_findings for u in updates]):.1%}", flush=True)


def study_trials(kind, targets, trials, rng):
    sizes, bounds = np.geomspace(0.3, 4, targets), []
    x = np.log(sizes)
    for _ in range(trials):
        if kind == "hits":
            given = {"hits": rng.random(targets) < expit(3 * x)}
        else:
            given = {"signals": rng.normal(60 + 60 * x, 15), "threshold": 60, "floor": 35, "saturation": 130}
        try:
            bounds.append(fit_pod(sizes, **given).a90_95)
        except ck.InputError:
            continue
    a90 = np.exp(logit(0.9) / 3 if kind == "hits" else ndtri(0.9) * 15 / 60)
    above = np.mean(np.array(bounds) >= a90)
    print(f"{kind}, {targets} targets: a90/95 above the true a90 {above:.1%}, refused {trials - len(bounds)}")


def main(fleets=200, trials=1000):
    for kind, targets in (("hits", 60), ("hits", 120), ("signals", 40), ("signals", 120)):
        study_trials(kind, targets, trials, np.random.default_rng(targets))
    for seed, (name, world) in enumerate(WORLDS.items()):
        study_fleets(name, world, fleets, np.random.default_rng(seed))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
