import math
from dataclasses import replace
from itertools import islice

import numpy as np
import pytest
from scipy import stats

import certkit as ck
from certkit.trust.posteriors import variable_at
from certkit.workers import running
from tests import cases

SLOPE = 8.6 * math.log(10)
BLOW = ck.Threat("Blow", rate=1e-5, size=ck.Constant(60), residual_strength=ck.TableCurve([0, 100], [1, 0.5]))


def analyse(*zones, **settings):
    return ck.analyse(cases.case(*zones, **{"methods": ["airbus"]} | settings))


def blow_zone(name="Skin", threat=BLOW, **changes):
    return cases.zone(name, threats=[threat], inspections=[], **changes)


def blow_risk(mean, sd, left=0.7):
    """The closed form for normal strength, far from the cap on H."""
    return 0.5 * 10**3.9 * np.exp(-SLOPE * left * mean / 180 + (SLOPE * left * sd / 180) ** 2 / 2)


def normal_posterior(rng, tests, count=400_000):
    sd = 15 * np.sqrt((tests - 1) / rng.chisquare(tests - 1, count))
    return rng.normal(400, sd / math.sqrt(tests)), sd


@pytest.mark.parametrize("tests", [8, 18, 100])
def test_normal_strength_against_the_sampled_closed_form(tests):
    expected = np.quantile(blow_risk(*normal_posterior(np.random.default_rng(0), tests)), 0.95)
    found = analyse(blow_zone(strength=ck.Normal(400, 15, sample_size=tests))).methods.airbus
    assert found.risk_upper_95 == pytest.approx(expected, rel=0.02, abs=0)


@pytest.mark.parametrize(("tests", "sd", "level"), [(2, 1, 0.95), (2, 1, 0.99), (3, 8, 0.95), (3, 8, 0.99)])
def test_very_few_coupons_against_the_closed_form_with_its_cap(tests, sd, level):
    def capped(mean, sd):
        above = SLOPE * mean / 180 - 3.9 * math.log(10)
        spread = SLOPE * sd / 180
        tail = np.exp(spread**2 / 2 - above + stats.norm.logcdf(above / spread - spread))
        return stats.norm.sf(above / spread) + tail

    sds = sd * np.sqrt((tests - 1) / stats.chi2.ppf((np.arange(2000) + 0.5) / 2000, tests - 1))[:, None]
    means = 400 + sds * stats.norm.ppf((np.arange(51) + 0.5) / 51) / math.sqrt(tests)
    expected = np.quantile(0.5 * capped(0.7 * means, 0.7 * sds) + capped(means, sds), level)
    zone = blow_zone(strength=ck.Normal(400, sd, sample_size=tests), allowable=300)
    assert 0.95 < analyse(zone, confidence=level).confidence.bound / expected < 1.25


def test_many_doubts_add_up_as_they_should():
    rng = np.random.default_rng(1)
    total = sum(blow_risk(*normal_posterior(rng, 12, 100_000)) for _ in range(12)) * rng.gamma(
        5.5, 1 / 5, 100_000
    )
    counted = replace(BLOW, observed_count=5)
    zones = [blow_zone(f"Z{i}", counted, strength=ck.Normal(400, 15, sample_size=12)) for i in range(12)]
    assert analyse(*zones).methods.airbus.risk_upper_95 == pytest.approx(
        np.quantile(total, 0.95), rel=0.06, abs=0
    )


@pytest.mark.parametrize("level", [0.9, 0.95, 0.99])
def test_a_counted_rate_is_a_gamma_quantile_in_every_method(level):
    results = analyse(
        blow_zone(threat=replace(BLOW, rate=1e-8, observed_count=4), strength=700),
        confidence=level,
        methods=[],
    )
    for method in ("airbus", "tsagi", "ngcad"):
        one = results.assessments[method]
        assert one.confidence_bound / one.value == pytest.approx(stats.gamma.ppf(level, 4.5) / 4, rel=5e-3)


@pytest.mark.parametrize(
    ("truth", "fit", "tail"),
    [
        (stats.norm(400, 20), lambda x: ck.Normal(x.mean(), x.std(ddof=1)), 1e-3),
        (
            stats.weibull_min(20, scale=400),
            lambda x: ck.Weibull(*stats.weibull_min.fit(x, 20, floc=0, scale=400)[::2]),
            1e-3,
        ),
        (stats.gumbel_r(100, 8), lambda x: gumbel(*stats.gumbel_r.fit(x)), 0.999),
        (stats.lognorm(0.4, scale=9), lambda x: lognormal(np.log(x).mean(), np.log(x).std(ddof=1)), 0.999),
        (stats.expon(scale=7), lambda x: ck.Exponential(x.mean()), 0.999),
        (stats.gamma(5, scale=2), lambda x: ck.Gamma(x.mean(), x.std(ddof=1)), 0.999),
    ],
    ids=["normal", "weibull", "gumbel", "lognormal", "exponential", "gamma"],
)
def test_each_posterior_covers_a_far_quantile(truth, fit, tail):
    """The posterior chance that the quantile is milder than the truth is under 95% in 95% of programmes."""
    rng, covered, programmes = np.random.default_rng(2), 0, 200
    for _ in range(programmes):
        variable = replace(fit(truth.rvs(15, random_state=rng)), sample_size=15)
        true = truth.ppf(tail)
        chances = (variable_at(variable, z).cdf(true) for z in rng.standard_normal((39, 2)))
        worse = (chance for chance in chances if (chance > tail if tail < 0.5 else chance < tail))
        covered += len(list(islice(worse, 2))) == 2
    assert covered / programmes == pytest.approx(0.95, abs=3 * math.sqrt(0.95 * 0.05 / programmes))


def gumbel(mode, scale):
    return ck.Gumbel(mode + np.euler_gamma * scale, scale * math.pi / math.sqrt(6))


def lognormal(mu, sigma):
    return ck.Lognormal(*np.array([1, math.sqrt(math.expm1(sigma**2))]) * math.exp(mu + sigma**2 / 2))


def test_a_fitted_pod_against_its_sampled_parameters():
    rng = np.random.default_rng(3)
    dents = np.geomspace(0.2, 3, 80)
    fit = ck.fit_pod(dents, hits=rng.random(80) < cases.POD(dents), link="probit")
    results = analyse(cases.zone(inspections=[cases.inspection(pod=fit.curve("POD"))]))
    energy = np.arange(0.05, 300, 0.1)
    weights = np.exp(-energy / 7 - SLOPE * 400 / 180 * cases.RESIDUAL(1.6 * energy))
    lines = np.vstack(
        [
            [fit.intercept, fit.slope],
            rng.multivariate_normal([fit.intercept, fit.slope], fit.covariance, 4000),
        ]
    )
    miss = stats.norm.sf(lines[:, :1] + lines[:, 1:] * np.log(0.025 * energy))
    risks = np.polynomial.polynomial.polyval(miss, np.ones(10)) @ weights
    airbus = results.methods.airbus
    assert airbus.risk_upper_95 / airbus.risk_per_fh == pytest.approx(
        np.quantile(risks[1:], 0.95) / risks[0], rel=0.03
    )
    assert results.confidence.needs[0].data == "detection trials"


def test_fitted_impact_curves_are_in_doubt():
    rng = np.random.default_rng(4)
    energy = np.repeat([5.0, 15, 30, 60, 100], 4)
    size = 1.6 * energy * rng.lognormal(0, 0.1, 20)
    fit = ck.fit_impact_tests(
        energy,
        size=size,
        strength=400 * cases.RESIDUAL(size) * rng.lognormal(0, 0.04, 20),
        undamaged_strength=400,
    )
    threat = cases.threat(size=fit.size.curve("Size"), residual_strength=fit.residual_strength.curve("Left"))
    found = analyse(cases.zone(threats=[threat])).confidence
    assert {(need.name, need.data) for need in found.needs} == {
        ("Size", "impact tests"),
        ("Left", "impact tests"),
    }
    assert (
        found.value
        < found.needs[0].bound_if_exact
        < found.needs[0].bound_with_twice
        < found.bound
        < 5 * found.value
    )


@pytest.fixture(scope="module")
def few_coupons():
    zone = cases.zone(
        strength=ck.Normal(400, 20, sample_size=12, name="Laminate"),
        threats=[cases.threat(observed_count=200)],
    )
    return cases.case(zone, methods=["airbus"])


def test_the_bound_decides_unless_confidence_is_none(few_coupons):
    found = ck.analyse(few_coupons).confidence
    between = replace(few_coupons, target_risk=math.sqrt(found.value * found.bound))
    assert ck.analyse(between).verdict == "inconclusive"
    assert ck.analyse(replace(between, target_risk=1.01 * found.bound)).verdict == "compliant"
    assert ck.analyse(replace(between, target_risk=0.99 * found.value)).verdict == "not compliant"
    unjudged = ck.analyse(replace(between, confidence=None))
    assert unjudged.verdict == "compliant"
    assert "best estimate" in unjudged.warnings[0].message


def test_it_says_which_data_would_help_most(few_coupons):
    needs = ck.analyse(few_coupons).confidence.needs
    assert [(need.name, need.data) for need in needs] == [
        ("Laminate", "coupons"),
        ("Skin: Impact", "fleet hours"),
    ]
    doubled = replace(few_coupons.zones[0], strength=ck.Normal(400, 20, sample_size=24))
    assert analyse(doubled).confidence.bound == pytest.approx(needs[0].bound_with_twice, rel=0.2)


def test_with_no_finite_data_there_is_no_bound():
    results = analyse()
    assert (results.confidence, results.methods.airbus.risk_upper_95) == (None, None)


def test_the_plan_and_the_sizing_meet_the_bound(few_coupons):
    allowed = [500, 1000, 2000, 4000, 8000, 16000]
    zone = replace(few_coupons.zones[0], inspections=[cases.inspection(allowed_intervals=allowed)])
    case = replace(few_coupons, zones=[zone], target_risk=1.5e-9)
    verdicts = [ck.analyse(replace(case, zones=[cases.with_intervals(zone, m)])).verdict for m in allowed]
    assert "inconclusive" in verdicts
    assert ck.plan(case).plan.zones["Skin"]["Visual"].interval_fh == allowed[verdicts.count("compliant") - 1]
    sized = ck.size(case)
    assert sized.verdict == "compliant"
    assert sized.confidence.bound > 0.75 * case.target_risk


def test_a_doubt_draws_the_peak_toward_its_own_zone():
    sure = cases.inspection(interval=1000, pod=ck.FormulaCurve("0.99"), senses="size")
    early = cases.zone("Early", threats=[replace(BLOW, rate=None, initial_count=0.012)], inspections=[sure])
    counted = analyse(early, blow_zone(threat=replace(BLOW, rate=2e-7, observed_count=1))).methods.airbus
    raised = analyse(early, blow_zone(threat=replace(BLOW, rate=2e-7 * stats.gamma.ppf(0.95, 1.5))))
    assert counted.peak_time_fh < raised.methods.airbus.peak_time_fh
    assert counted.risk_upper_95 == pytest.approx(raised.methods.airbus.risk_per_fh, rel=5e-3, abs=0)


@pytest.mark.parametrize(("highest", "verdict"), [(0.7, "compliant"), (0.91, "inconclusive")])
def test_a_risk_of_zero_may_have_a_bound_above_it(highest, verdict):
    rng, middle, half = np.random.default_rng(5), (highest + 0.2) / 2, (highest - 0.2) / 2
    wider = np.sqrt(9 / rng.chisquare(9, 100_000))
    ends = middle + wider * half * (1 + rng.standard_normal(wider.size) / math.sqrt(30))
    assert (np.quantile(ends, 0.95) > 0.7 * 400 / 250) == (verdict == "inconclusive")
    results = analyse(blow_zone(limit_stress=250, load=ck.Uniform(0.2, highest, sample_size=10)))
    assert (results.methods.airbus.risk_per_fh, results.verdict) == (0, verdict)
    assert (results.methods.airbus.risk_upper_95 > 0) == (verdict == "inconclusive")


def test_a_half_normal_energy_has_a_bound_and_is_studied():
    energy = ck.Normal(0, 10, lower=0, sample_size=20, name="Energy")
    results = analyse(cases.zone(threats=[cases.threat(energy=energy)]), sensitivity=None)
    assert results.confidence.bound > 2 * results.confidence.value
    assert "Energy: SD" in [swing.name for swing in results.sensitivity.swings]


def test_threats_that_are_each_in_doubt_add_and_do_not_multiply():
    rng, size = np.random.default_rng(6), np.linspace(0.5, 400, 400)
    hazard = np.minimum(10**3.9 * np.exp(-SLOPE * 400 / 180 * np.maximum(1 - size / 200, 0)), 1)

    def risks(tests=12, count=20_000):
        sigma = 0.3 * np.sqrt((tests - 1) / rng.chisquare(tests - 1, (count, 1)))
        scores = (np.log(size / 20) - sigma * rng.standard_normal((count, 1)) / math.sqrt(tests)) / sigma
        return 0.5 * np.exp(-(scores**2) / 2) / (math.sqrt(2 * math.pi) * sigma * size) @ hazard

    threats = [
        replace(BLOW, name=name, size=replace(lognormal(math.log(20), 0.3), sample_size=12)) for name in "AB"
    ]
    found = analyse(cases.zone(threats=threats, inspections=[])).methods.airbus
    assert found.risk_upper_95 == pytest.approx(np.quantile(risks() + risks(), 0.95), rel=0.15, abs=0)


@pytest.mark.parametrize("beside", [[], [blow_zone("Strong", limit_stress=100)]], ids=["alone", "beside"])
def test_one_of_many_zones_with_no_risk_may_well_have_some(beside):
    rng = np.random.default_rng(7)
    wider = np.sqrt(9 / rng.chisquare(9, (8, 20_000)))
    ends = 0.525 + wider * 0.325 * (1 + rng.standard_normal(wider.shape) / math.sqrt(30))
    assert np.quantile(ends[0], 0.95) < 0.7 * 400 / 250 < np.quantile(ends.max(axis=0), 0.9)
    zones = [
        blow_zone(f"Z{i}", limit_stress=250, load=ck.Uniform(0.2, 0.85, sample_size=10)) for i in range(8)
    ]
    assert analyse(*zones[:1], *beside, sensitivity=False).verdict == "compliant"
    assert analyse(*zones, *beside, sensitivity=False).verdict == "inconclusive"


def test_findings_leave_an_initial_count_in_doubt_beside_a_rate():
    """Each of ten aircraft is inspected once, and nearly all that it could have shown came from the factory."""
    sure = cases.inspection(interval=1000, pod=ck.FormulaCurve("1"), senses="size")
    zone = cases.zone(threats=[replace(BLOW, rate=1e-9, initial_count=0.3)], inspections=[sure])
    findings = ck.ServiceFindings(zone.name, "Blow", sizes=[60] * 3, ages=[1500] * 10)
    found = analyse(zone, findings=[findings], sensitivity=False).methods.airbus
    assert found.risk_upper_95 / found.risk_per_fh == pytest.approx(stats.gamma.ppf(0.95, 4.5) / 4, rel=0.02)


def test_two_jobs_give_the_bound_of_one():
    threats = [cases.threat(observed_count=3)]
    zones = [cases.zone(name, threats=threats, strength=ck.Normal(400, 15, sample_size=8)) for name in "AB"]
    with running(jobs=2):
        spread = analyse(*zones, sensitivity=False).confidence
    assert spread == analyse(*zones, sensitivity=False).confidence


def test_sizing_overtakes_an_allowance_that_rises_as_the_stress_falls():
    zone = blow_zone(strength=ck.Normal(400, 25, sample_size=6))
    sized = ck.size(cases.case(zone, methods=["airbus"], sensitivity=False, target_risk=1e-11))
    assert sized.verdict == "compliant"
    assert sized.confidence.bound > max(0.7e-11, 1e12 * sized.confidence.value)
