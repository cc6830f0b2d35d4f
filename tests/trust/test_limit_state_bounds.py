import re

import numpy as np
import pytest
from scipy import stats

import certkit as ck

STRENGTH = ck.Normal(500, 30, sample_size=8)


def analyse(target, formula="R - 340", confidence=0.95, **options):
    variables = {"R": STRENGTH, "Same": ck.Normal(500, 30, sample_size=8)}
    state = ck.LimitState("Lug", formula, variables, target=target, **options)
    return ck.analyse(ck.Case(limit_states=[state], confidence=confidence))


def probabilities(rng, count=400_000):
    sd = 30 * np.sqrt(7 / rng.chisquare(7, count))
    return stats.norm.cdf((340 - rng.normal(500, sd / 8**0.5)) / sd)


def bound_of(results):
    return float(re.search(r"finite data, ([\d.]+e-\d+)", results.reasons[0])[1])


def test_a_best_estimate_that_meets_the_target_is_not_enough():
    results = analyse(1e-6)
    assert results.limit_states["Lug"].methods["auto"].interval[1] < 1e-6
    assert results.verdict == "inconclusive"
    assert results.requirements[0].value == pytest.approx(bound_of(results), rel=0.01)
    assert results.requirements[0].margin < 0
    (state,) = results.to_dict()["limit_states"].values()
    assert state["confidence_bound"] == results.requirements[0].value
    assert 1 < bound_of(results) / np.quantile(probabilities(np.random.default_rng(0)), 0.95) < 1.3


def test_the_bound_of_two_modes_is_close_and_may_meet_the_target():
    rng, results = np.random.default_rng(1), analyse(0.05, "min(R, Same) - 340")
    assert results.verdict == "compliant"
    assert 1 < bound_of(results) / np.quantile(probabilities(rng) + probabilities(rng), 0.95) < 1.3


@pytest.mark.parametrize(
    ("strength", "load", "correlation", "reserve"),
    [((30, 18), (30, 30), 0, 250), ((15, 30), (30, None), 0.9, 80), ((15, 30), (30, None), 1, 50)],
    ids=["both in doubt", "less scatter is worse", "moving as one"],
)
def test_a_strength_and_a_load_against_the_sampled_closed_form(strength, load, correlation, reserve):
    rng, sds, gap = np.random.default_rng(2), [], reserve
    for sd, tests in (strength, load):
        sds.append(sd * np.sqrt((tests - 1) / rng.chisquare(tests - 1, 200_000)) if tests else sd)
        gap = gap + (rng.normal(0, sds[-1] / tests**0.5) if tests else 0)
    spread = np.sqrt(sds[0] ** 2 + sds[1] ** 2 - 2 * correlation * sds[0] * sds[1])
    variables = {name: ck.Normal(500, sd, sample_size=n) for name, (sd, n) in [("R", strength), ("S", load)]}
    pairs = [ck.Correlation("R", "S", correlation)] * bool(correlation)
    state = ck.LimitState("Lug", f"R - S + {reserve}", variables, target=0.1, correlations=pairs)
    bound = ck.analyse(ck.Case(limit_states=[state])).requirements[0].value
    assert 0.95 < bound / np.quantile(stats.norm.sf(gap / spread), 0.95) < 1.4


@pytest.mark.parametrize(("target", "confidence"), [(1e-6, None), (None, 0.95)])
def test_a_sample_size_that_is_not_judged_is_warned_of(target, confidence):
    results = analyse(target, confidence=confidence)
    assert results.verdict == (target and "compliant")
    assert ["rest on 8 tests" in warning.message for warning in results.warnings] == [True]


def test_too_few_calls_for_a_bound_cannot_show_compliance():
    results = analyse(1e-2, methods=["monte_carlo"], most_calls=10_000)
    assert results.verdict == "inconclusive"
    assert "set Confidence to none" in results.reasons[0]
