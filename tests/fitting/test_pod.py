"""POD fits to simulated trials, against plain optimisation with scipy.stats and against closed forms."""

import json

import numpy as np
import pytest
from scipy import optimize, stats

import certkit as ck
from certkit.case.responses import POD
from certkit.fitting.pod.procedure import fit_pod
from certkit.results.plain import plain
from tests import cases

LAWS = {"logit": stats.logistic, "probit": stats.norm, "cloglog": stats.gumbel_l}
SIZES = np.geomspace(0.3, 4, 90)
LEVELS = {"threshold": 60, "floor": 35, "saturation": 150}


def hits_of(link="logit", seed=1, sizes=SIZES):
    return np.random.default_rng(seed).random(sizes.size) < LAWS[link].cdf(3 * np.log(sizes))


def signals_of(seed=1):
    return 70 + 60 * np.log(SIZES) + np.random.default_rng(seed).normal(0, 15, SIZES.size)


def warned(fit, words):
    return any(words in warning.message for warning in fit.warnings)


@pytest.mark.parametrize("log_size", [True, False])
@pytest.mark.parametrize("link", LAWS)
def test_hits_agree_with_a_direct_profile_of_the_likelihood(link, log_size):
    hits, law, x = hits_of(link), LAWS[link], np.log(SIZES) if log_size else SIZES
    fit = fit_pod(SIZES, hits=hits, link=link, log_size=log_size)

    def deviance(x90, slope):
        score = law.ppf(0.9) + slope * (x - x90)
        return -2 * (law.logcdf(score[hits]).sum() + law.logsf(score[~hits]).sum())

    def profile(x90):
        return optimize.minimize_scalar(lambda b: deviance(x90, b), bounds=(0.1, 12), method="bounded").fun

    best = optimize.minimize_scalar(profile, bounds=(0.01, 3), method="bounded")
    bound = optimize.brentq(lambda x90: profile(x90) - best.fun - stats.chi2.ppf(0.95, 1), best.x, 5)
    assert [fit.a90, fit.a90_95] == pytest.approx(
        np.exp([best.x, bound]) if log_size else [best.x, bound], 1e-4
    )
    assert fit.deviance == pytest.approx(best.fun, abs=1e-5)
    assert fit.curve()([fit.a50, fit.a90]) == pytest.approx([0.5, 0.9])


def test_two_sizes_give_the_closed_form_covariance():
    fit = fit_pod([1] * 50 + [2] * 50, hits=[1] * 10 + [0] * 40 + [1] * 45 + [0] * 5)
    first, second, gap = 1 / 10 + 1 / 40, 1 / 45 + 1 / 5, np.log(2)
    assert [fit.intercept, fit.slope] == pytest.approx([np.log(10 / 40), np.log(36) / gap])
    expected = [[first, -first / gap], [-first / gap, (first + second) / gap**2]]
    np.testing.assert_allclose(fit.covariance, expected)


def test_uncensored_signals_give_least_squares_and_its_wald_bound():
    signals, x = signals_of(), np.log(SIZES)
    fit = fit_pod(SIZES, signals=np.exp(signals / 40), threshold=np.exp(60 / 40), log_signal=True)
    slope, intercept = np.polyfit(x, signals, 1)
    sd, z = np.std(signals - intercept - slope * x), stats.norm.ppf(0.9)
    x90 = (60 - intercept + z * sd) / slope
    error = sd / slope * np.sqrt((1 + (x90 - x.mean()) ** 2 / x.var() + z**2 / 2) / x.size)
    assert [fit.a90, fit.a90_95] == pytest.approx(np.exp([x90, x90 + stats.norm.ppf(0.95) * error]))
    assert [fit.signal.slope, fit.signal.sd] == pytest.approx([slope / 40, sd / 40])


def test_censored_signals_agree_with_direct_optimisation():
    signals = np.clip(signals_of(), 35, 150)
    fit, low, high = fit_pod(SIZES, signals=signals, **LEVELS), signals == 35, signals == 150

    def deviance(point):
        law = stats.norm(point[0] + point[1] * np.log(SIZES), point[2])
        return -2 * np.select([low, high], [law.logcdf(35), law.logsf(150)], law.logpdf(signals)).sum()

    best = optimize.minimize(deviance, [70, 60, 15], method="Nelder-Mead")
    assert [fit.signal.intercept, fit.signal.slope, fit.signal.sd] == pytest.approx(best.x, rel=1e-4)
    assert fit.deviance == pytest.approx(best.fun)
    assert (fit.signal.left_censored, fit.signal.right_censored) == (low.sum(), high.sum())
    (only,) = fit.warnings
    assert "Wald bound, whose true confidence is under 95%" in only.message
    assert warned(fit_pod(SIZES, signals=signals, threshold=60), "instrument's limit")


def test_reading_a_target_again_does_not_narrow_the_bound():
    hits, signals = hits_of(), signals_of()
    once = fit_pod(SIZES, hits=hits)
    assert fit_pod(SIZES, hits=np.tile(hits[:, None], 3)).a90_95 == pytest.approx(once.a90_95)
    rows = np.append(np.arange(90), [40, 40, 55])
    uneven = fit_pod(SIZES[rows], hits=hits[rows], targets=[f"T{row}" for row in rows])
    assert (uneven.a90_95, uneven.targets, uneven.readings) == (pytest.approx(once.a90_95), 90, 93)
    twice = fit_pod(SIZES, signals=np.tile(signals[:, None], 2), **LEVELS)
    assert twice.a90_95 == pytest.approx(fit_pod(SIZES, signals=signals, **LEVELS).a90_95)
    assert warned(fit_pod(np.tile(SIZES, 2), hits=np.tile(hits, 2)), "name the targets")


@pytest.mark.parametrize("unit", [1e-6, 1e6])
def test_the_unit_of_size_does_not_matter(unit):
    plain_fit, scaled = (fit_pod(SIZES * scale, hits=hits_of(), log_size=False) for scale in (1, unit))
    assert scaled.a90_95 / unit == pytest.approx(plain_fit.a90_95)


def test_the_lower_table_lies_just_under_the_bound():
    fit = fit_pod(SIZES, signals=signals_of(), **LEVELS)
    (first, both), (_, second) = fit.covariance
    scores = np.linspace(-3, 5, 5000)
    x = (scores - fit.intercept) / fit.slope
    sizes = np.exp(x + stats.norm.ppf(0.95) * np.sqrt(first + 2 * both * x + second * x**2) / fit.slope)
    shortfall = stats.norm.cdf(scores) - POD(fit.lower_curve(), sizes)
    assert shortfall.min() > -1e-12
    assert shortfall.max() < 1e-3


@pytest.mark.parametrize("link", LAWS)
def test_both_curves_serve_a_case_and_the_lower_gives_more_risk(link):
    fit = fit_pod(SIZES / 25.4, hits=hits_of(link), link=link)
    curves = fit.curve(x_scale=25.4), fit.lower_curve(x_scale=25.4)
    assert [curves[0](25.4 * fit.a90), curves[1](25.4 * fit.a90_95)] == pytest.approx([0.9, 0.9], abs=1e-3)
    zones = [cases.zone(inspections=[cases.inspection(pod=curve)]) for curve in curves]
    best, lower = (ck.analyse(cases.case(zone, methods=["airbus"])).methods.airbus for zone in zones)
    assert lower.converged
    assert lower.risk_per_fh > best.risk_per_fh
    assert (fit.lower_bound.y <= fit.line.y).all()
    assert "line" not in json.loads(json.dumps(plain(fit), allow_nan=False))


def test_doubtful_fits_are_flagged():
    assert not fit_pod(SIZES, hits=hits_of()).warnings
    assert warned(fit_pod(SIZES[::2], hits=hits_of()[::2]), "60 or more")
    small = np.geomspace(0.2, 1.3, 200)
    assert warned(fit_pod(small, hits=hits_of(sizes=small)), "a90 is extrapolated")
    assert warned(fit_pod(SIZES, hits=hits_of(), log_size=False), "at size 0")
    assert warned(fit_pod(SIZES, signals=signals_of(), threshold=60, log_size=False), "straight line")
    fan = 70 + 60 * np.log(SIZES) + np.random.default_rng(0).normal(0, 8 * SIZES)
    assert warned(fit_pod(SIZES, signals=fan, threshold=60), "scatters more")
    wide = np.geomspace(0.3, 30, 300)
    plateau = hits_of(sizes=wide) & (np.arange(300) % 5 > 0)
    assert warned(fit_pod(wide, hits=plateau), "fits the hits and misses poorly")
    stray = fit_pod(np.append(SIZES, 40), hits=np.append(hits_of(), 0), cells={"hit90": "Trials!B92"})
    assert "Trials!B92" in [warning.where for warning in stray.warnings]


SIX = [1, 2, 3, 4, 5, 6]


@pytest.mark.parametrize(
    ("sizes", "given", "words"),
    [
        (SIX, {"hits": [0, 0, 0, 1, 1, 1]}, "separated"),
        ([1, 2, 3, 3, 5, 6], {"hits": [0, 0, 1, 0, 1, 1]}, "separated"),
        (SIX, {"hits": [1] * 6}, "every trial is a hit"),
        (SIX, {"hits": [0] * 6}, "every trial is a miss"),
        (SIX, {"hits": [1, 1, 1, 0, 0, 0]}, "falls"),
        (SIZES, {"hits": ~hits_of()}, "falls"),
        (SIX, {"hits": [0, 1, 0, 1, 0, 1]}, "no bound"),
        ([0, *SIX], {"hits": [0, 0, 1, 0, 1, 1, 1]}, "Trial 1, size: 0 is out of range"),
        ([1, np.nan], {"hits": [0, 1]}, "Trial 2, size"),
        (SIX, {"hits": [0, np.nan, 0, 1, 1, 1]}, "Trial 2, hit"),
        (SIX, {"hits": [0, 2, 0, 1, 1, 1]}, "1 for a hit"),
        (SIX, {"hits": [0, "yes", 0, 1, 1, 1]}, "not a number"),
        (SIX, {"hits": [0, 1]}, "pair up"),
        ([], {"hits": []}, "pair up"),
        ([2, 2], {"hits": [0, 1]}, "one size"),
        ([1, 2], {"hits": [0, 1], "targets": ["A", "A"]}, "another size"),
        (SIX, {}, "either hits or signals"),
        (SIX, {"hits": SIX, "link": "cauchit"}, "no link"),
        (SIX, {"hits": SIX, "threshold": 3}, "no threshold"),
        (SIX, {"signals": SIX}, "decision threshold"),
        (SIX, {"signals": SIX, "threshold": np.nan}, "finite"),
        (SIX, {"signals": SIX, "threshold": 3, "log_size": False}, "does not converge"),
        (SIX, {"signals": SIX, "threshold": 0}, "every signal is above"),
        (SIX, {"signals": SIX, "threshold": 9}, "no signal is above"),
        (SIX, {"signals": SIX, "threshold": 3, "floor": 2, "saturation": 5}, "uncensored"),
        (SIX, {"signals": SIX, "threshold": 3, "floor": 5, "saturation": 2}, "swap"),
        (SIX, {"signals": SIX[::-1], "threshold": 3}, "falls"),
        (SIX, {"signals": [3, 6, 1, 5, 2, 4], "threshold": 3}, "no bound"),
        (SIX, {"signals": [0, 2, 3, 5, 4, 6], "threshold": 3, "log_signal": True}, "give a floor"),
    ],
)
def test_data_that_support_no_curve_get_a_message(sizes, given, words):
    with pytest.raises(ck.InputError, match=words):
        fit_pod(sizes, **given)
