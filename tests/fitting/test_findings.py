"""The update against closed forms, brute-force integration and a simulated fleet."""

import json
from dataclasses import astuple, replace

import numpy as np
import pytest
from scipy import integrate, special, stats

import certkit as ck
from certkit.case.findings import ServiceFindings
from certkit.fitting.findings.evidence import Evidence
from certkit.fitting.findings.fleet import fleets
from certkit.fitting.findings.posterior import SERVICE, Posterior
from certkit.fitting.findings.update import update
from certkit.methods.damage import DamageLaw
from certkit.results.plain import plain
from tests import cases
from tests.fitting.fleet import AGES, WORLDS

CERTAIN = cases.inspection(pod=ck.FormulaCurve("1"), senses="size")
SIZES = [3.0, 8.0, 12.5, 12.5, 19.0, 31.0, 6.0, 44.0]
LEVELS = [0.5, 0.025, 0.975]
INSPECTED = 10 * 20000
"""Ten aircraft at 22,000 FH had their last inspection at 20,000 FH."""


def updated(threat, sizes=SIZES, inspection=CERTAIN, count=1, **given):
    case = cases.case(cases.zone(threats=[threat], inspections=[inspection], count=count))
    findings = ServiceFindings(
        "Skin", "Impact", sizes=sizes, **{"fleet_hours": 220000, "aircraft": 10} | given
    )
    after, (account,) = update(case, [findings])
    return after.zones[0].threats[0], account


def sized(size, **changes):
    return cases.threat(energy=None, dent=None, size=size, **changes)


@pytest.mark.parametrize(("sizes", "weight"), [(SIZES, 1), (SIZES, 30), ([], 4)])
def test_certain_detection_gives_the_conjugate_posterior(sizes, weight):
    threat, account = updated(sized(ck.Exponential(10)), sizes, count=3, prior_weight=weight)
    shape, total = weight + len(sizes), weight * 10 + sum(sizes)
    rate = stats.gamma(shape, scale=1 / (weight / 1e-4 + 3 * INSPECTED))
    assert astuple(account.rate.posterior) == pytest.approx(rate.ppf(LEVELS), rel=1e-5)
    assert astuple(account.rate.prior) == pytest.approx(stats.gamma(weight, scale=1e-4 / weight).ppf(LEVELS))
    assert threat.rate == pytest.approx(rate.mean())
    mean = stats.invgamma(shape, scale=total)
    assert astuple(account.parameters["mean"].posterior) == pytest.approx(mean.ppf(LEVELS), rel=1e-3)
    x = np.array([0.5, 10, 50, 150, 300])
    np.testing.assert_allclose(threat.size.sf(x), stats.lomax(shape, scale=total).sf(x), rtol=1e-3)
    assert (account.expected_before, account.share_found) == pytest.approx((60, 20 / 22))


def test_the_risk_is_the_posterior_mean_and_not_that_of_a_plug_in():
    _, account = updated(sized(ck.Exponential(10)))
    lomax, rate = stats.lomax(9, scale=10 + sum(SIZES)), 9 / (1e4 + INSPECTED)

    def hazard(size):
        return 10 ** (3.9 - 8.6 * 400 / 180 * (0.42 + 0.58 * np.exp(-size / 65)))

    mean_hazard = integrate.quad(lambda a: lomax.pdf(a) * hazard(a), 0, 2e4, points=[100, 400], epsabs=0)[0]
    assert account.risk_after == pytest.approx(rate * 5000 * mean_hazard, rel=1e-3, abs=0)
    assert account.risk_after > 5 * account.risk_at_mode


def test_initial_damage_alone_is_conjugate_too():
    threat, account = updated(sized(ck.Uniform(1, 50), rate=None, initial_count=0.5), count=2)
    assert astuple(account.initial_count.posterior) == pytest.approx(stats.gamma(9, scale=1 / 22).ppf(LEVELS))
    assert (threat.rate, account.rate, threat.size) == (None, None, ck.Uniform(1, 50))


def chances(size):
    """Hours' worth of arrivals found, and the share of initial damage found, in four inspections."""
    miss = np.exp(-size / 30)
    return 5000 * sum(1 - miss**looks for looks in range(1, 5)), 1 - miss**4


PARTIAL = cases.inspection(pod=ck.FormulaCurve("1 - exp(-x / 30)"), senses="size")


def test_rate_and_initial_count_agree_with_brute_force():
    threat, account = updated(sized(ck.Uniform(1, 50), initial_count=0.6), inspection=PARTIAL, prior_weight=2)
    rate, initial = np.linspace(0, 4e-4, 1500)[:, None], np.linspace(0, 6, 1500)
    hours, share = (10 * integrate.quad(lambda a, i=i: chances(a)[i] / 49, 1, 50)[0] for i in (0, 1))
    density = rate * initial * np.exp(-rate * (2 / 1e-4 + hours) - initial * (2 / 0.6 + share))
    for size in SIZES:
        density = density * (rate * chances(size)[0] + initial * chances(size)[1])
    density /= density.sum()
    means = (density * rate).sum(), (density * initial).sum()
    assert (threat.rate, threat.initial_count) == pytest.approx(means, rel=1e-3)
    below = np.cumsum(density.sum(axis=1)) - density.sum(axis=1) / 2
    assert astuple(account.rate.posterior) == pytest.approx(np.interp(LEVELS, below, rate[:, 0]), rel=5e-3)


def test_two_parameters_with_missed_damage_and_an_upper_bound_agree_with_brute_force():
    threat, account = updated(sized(ck.Lognormal(15, 12, upper=120)), inspection=PARTIAL, prior_weight=3)
    log_sd = np.sqrt(np.log1p(0.8**2))
    stretch, spread = np.linspace(-3, 6.9, 260)[:, None, None], np.linspace(-1.3, np.log(10), 90)[:, None]
    mu, sigma = np.log(15) - log_sd**2 / 2 + stretch, log_sd * np.exp(spread)
    kept = stats.norm.cdf(np.log(120), mu, sigma)
    logs = np.linspace(-7, np.log(120), 300)
    found = 10 * chances(np.exp(logs))[0] * stats.norm.pdf(logs, mu, sigma) / kept
    exposure = 3 / 1e-4 + integrate.simpson(found, x=logs)[..., None]
    log = (stats.norm.logpdf(np.log(SIZES), mu, sigma) - np.log(kept)).sum(axis=-1, keepdims=True)
    log += (
        -11 * np.log(exposure) - 3 / log_sd**2 * (stretch + np.exp(-stretch)) - 6 * (spread + np.exp(-spread))
    )
    weights = special.softmax(log)
    rates = weights * 11 / exposure
    assert threat.rate == pytest.approx(rates.sum(), rel=1e-3)
    for size in (5, 40, 100):
        above = 1 - stats.norm.cdf(np.log(size), mu, sigma) / kept
        assert threat.size.sf(size) == pytest.approx((rates * above).sum() / rates.sum(), rel=1e-3)
    assert threat.size.mass_cut_off() == pytest.approx((rates * (1 - kept)).sum() / rates.sum(), rel=1e-3)
    assert threat.size.support()[1] == pytest.approx(120)
    log_means, step = mu + sigma**2 / 2, np.ptp(stretch) / (stretch.size - 1)
    ends = np.log(astuple(account.parameters["mean"].posterior))
    below = [(weights * np.clip((end - log_means) / step + 0.5, 0, 1)).sum() for end in ends]
    assert below == pytest.approx(LEVELS, abs=2e-3)


def test_a_flat_size_curve_censors_the_energy():
    threat, _ = updated(cases.threat(size=ck.FormulaCurve("min(2 * x, 30)")), [4, 11, 30, 30, 18])
    # Three energies are known; two are only known to be over 15 J.
    lomax = stats.lomax(1 + 3, scale=7 + 2 + 5.5 + 9 + 2 * 15)
    np.testing.assert_allclose(threat.energy.sf([3, 20, 80]), lomax.sf([3, 20, 80]), rtol=1e-3)


@pytest.mark.parametrize(
    "size", [ck.Weibull(1.4, 12), ck.Normal(15, 9), ck.Gumbel(15, 7, lower=2), ck.Gamma(15, 4)]
)
def test_a_prior_of_great_weight_leaves_the_risk_as_it_was(size):
    _, account = updated(sized(size), [12.0], inspection=PARTIAL, prior_weight=1e6)
    assert account.risk_after == pytest.approx(account.risk_before, rel=2e-3, abs=0)
    for shift in account.parameters.values():
        assert shift.posterior.lower < shift.stated < shift.posterior.upper < 1.01 * shift.stated


@pytest.mark.parametrize(
    "name", ["Weibull energy", "lognormal size, initial damage", "lognormal detected size"]
)
def test_a_large_fleet_reveals_the_truth(name):
    world = WORLDS[name]
    findings, damages = world.fly(np.random.default_rng(5), tuple(np.linspace(3000, 41000, 100)))
    case, (account,) = update(world.case(), [findings])
    shifts = {"rate": account.rate, **account.parameters}
    for key, truth in {"rate": world.rate, **world.parameters}.items():
        found = shifts[key].posterior
        assert abs(found.median - truth) < 0.75 * (found.upper - found.lower)
        # Sizes barely tell damage in service from initial damage: with both, only their sum is sharp.
        assert found.upper - found.lower < 0.67 * truth or (key == "rate" and world.initial_count)
    suffered = 2 * (account.updated_rate * findings.hours + account.updated_initial_count * 100)
    assert suffered == pytest.approx(damages, rel=0.15)
    assert account.explains_findings
    assert integrate.trapezoid(account.found_after.y, account.found_after.x) == pytest.approx(1, abs=0.01)
    assert json.loads(json.dumps(plain(account), allow_nan=False))["observed"] == len(findings.sizes)
    results = ck.analyse(case)
    assert all(getattr(results.methods, method).converged for method in case.methods_to_run)
    assert results.methods.airbus.risk_per_fh == pytest.approx(account.risk_after, abs=0)


@pytest.mark.parametrize(
    "name", ["Weibull energy", "lognormal size, initial damage", "lognormal detected size"]
)
def test_the_true_threat_expects_what_a_simulated_fleet_finds(name):
    world = WORLDS[name]
    findings, _ = world.fly(np.random.default_rng(3), AGES * 30)
    case = world.case(world.truth)
    (zone,) = case.zones
    (fleet,) = fleets(case.life, zone, findings)
    evidence = Evidence(DamageLaw(world.truth, zone.inspections), fleet, replace(findings, sizes=[]))
    expected = evidence.found.sum(axis=0) * evidence.stated_shares
    assert abs(len(findings.sizes) - expected.sum()) < 3.3 * np.sqrt(expected.sum())
    mean = np.average(evidence.cells.damage.size, weights=expected)
    assert abs(np.mean(findings.sizes) - mean) < 3.3 * stats.sem(findings.sizes)


def test_the_intervals_cover_at_their_stated_rate():
    world, rng, fleets_flown = WORLDS["exponential energy"], np.random.default_rng(2), 80
    case, covered = world.case(), np.zeros(2)
    (zone,) = case.zones
    law = DamageLaw(world.stated, zone.inspections)
    for _ in range(fleets_flown):
        findings = world.fly(rng)[0]
        posterior = Posterior.of(Evidence(law, fleets(case.life, zone, findings)[0], findings))
        rate, mean = posterior.amount(SERVICE).posterior, posterior.parameters()["mean"].posterior
        covered += [rate.lower < world.rate < rate.upper, mean.lower < 9 < mean.upper]
    assert (covered >= stats.binom(fleets_flown, 0.95).ppf(0.005)).all()
    assert (covered < fleets_flown).any()


def test_an_unknown_age_is_taken_unfavourably():
    threat = sized(ck.Exponential(10))
    _, unknown = updated(threat, inspection=PARTIAL, aircraft=None)
    assert unknown.age_assumed
    assert "number of aircraft is not given" in str(unknown.warnings)
    for aircraft in (5, 10, 20, 40):
        assert updated(threat, inspection=PARTIAL, aircraft=aircraft)[1].risk_after <= unknown.risk_after


def test_the_fleet_is_credited_with_the_intervals_that_it_flew():
    threat = sized(ck.Exponential(10))
    flown = updated(threat, inspection=replace(PARTIAL, interval=700), flown_intervals={"visual": 5000})[1]
    assert flown.rate == updated(threat, inspection=PARTIAL)[1].rate


def test_an_inspection_due_at_exactly_the_fleets_age_is_yet_to_come():
    assert updated(sized(ck.Exponential(10)), fleet_hours=200000)[1].share_found == pytest.approx(0.75)


def test_only_the_named_zone_changes():
    case = cases.case(cases.zone(), cases.zone("Spar"))
    after, _ = update(case, [ServiceFindings("skin ", "impact", sizes=[], fleet_hours=2e6, aircraft=50)])
    assert after.zones[1] is case.zones[1]
    assert after.zones[0].threats[0].rate < 1e-4


@pytest.mark.parametrize(
    ("threat", "sizes", "given", "words", "explained"),
    [
        (sized(ck.Exponential(10)), [], {}, "there are 0, against 20 expected", True),
        (sized(ck.Exponential(10), rate=1e-7), SIZES, {}, "the risk is understated", False),
        (sized(ck.Exponential(0.5)), SIZES, {}, "the sizes conflict", True),
        (sized(ck.Exponential(200)), SIZES * 4, {}, "the prior of the mean", True),
        (sized(ck.Exponential(10)), np.linspace(18, 22, 20), {}, "do not follow the updated", False),
        (sized(ck.Exponential(10)), [*SIZES * 6, 400], {}, "400 mm is too large", False),
        (sized(ck.Exponential(10)), SIZES, {"fleet_hours": 51000}, "of one age", True),
        (sized(ck.Exponential(10)), [], {"fleet_hours": 4000}, "no evidence", True),
        (sized(ck.Exponential(10)), [9], {}, "doubt about its tail", True),
        (sized(ck.Uniform(1, 50)), SIZES, {}, "kept as stated", True),
    ],
)
def test_conflicts_and_assumptions_are_flagged(threat, sizes, given, words, explained):
    _, account = updated(threat, sizes, **given)
    assert words in str(account.warnings)
    assert account.explains_findings == explained


def test_findings_that_agree_raise_no_warning():
    sizes = stats.expon(scale=10).ppf((np.arange(60) + 0.5) / 60)
    assert updated(sized(ck.Exponential(10)), sizes, count=3)[1].warnings == ()
