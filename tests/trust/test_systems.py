import math

import numpy as np
import pytest
from scipy import integrate, stats

import certkit as ck
from tests import cases


def load(factor):
    return min(1.0, 10 ** (3.9 - 8.6 * factor))


def bare(name, strength, **changes):
    return cases.zone(
        name, **{"strength": strength, "limit_stress": 200, "threats": [], "inspections": []} | changes
    )


def analysed(zones, **system):
    together = ck.System("Box", zones=[zone.name for zone in zones], **system)
    return ck.analyse(cases.case(*zones, systems=[together], methods=["airbus"])).systems


@pytest.mark.parametrize(("second", "within"), [(420, 0), (420, 3000), (330, 3000), (600, 500)])
def test_two_load_paths_closed_form(second, within):
    first, left = load(1.5), load(second / 200 / 1.3)
    found = analysed(
        [bare("A", 300), bare("B", second)], kind="load paths", redistribution=1.3, found_within=within
    )
    at_once = min(first, left)
    assert found.systems["Box"].at_once_per_fh == pytest.approx(at_once, rel=1e-9, abs=0)
    assert found.risk_per_fh == pytest.approx(at_once + (first - at_once) * within * left, rel=1e-9, abs=0)
    assert found.series_risk_per_fh == pytest.approx(first + load(second / 200), rel=1e-9, abs=0)


def test_two_paths_of_random_strength_against_quad():
    capacity = stats.norm(1.8, 0.12)

    def density(k):  # Both fail at k, or one does and the other at 1.2 k.
        now, then = capacity.cdf(k), capacity.cdf(1.2 * k)
        return (now**2 + 2 * now * (then - now)) * 8.6 * math.log(10) * load(k)

    found = analysed(
        [bare("Pair", ck.Normal(360, 24), count=2)], kind="load paths", redistribution=1.2, found_within=0
    )
    expected = integrate.quad(density, 0.46, 3, epsabs=0, points=[1.2, 1.5])[0]
    assert found.risk_per_fh == pytest.approx(expected, rel=1e-3, abs=0)


def test_one_gust_breaks_like_zones_once():
    found = analysed([bare("A", 320, count=3), bare("B", 340)], kind="same gust")
    assert found.risk_per_fh == pytest.approx(load(1.6), rel=1e-9, abs=0)
    assert found.series_risk_per_fh == pytest.approx(3 * load(1.6) + load(1.7), rel=1e-9, abs=0)


@pytest.mark.parametrize("factor", [None, 1.25])
def test_damaged_zones_against_loads_drawn_one_at_a_time(factor):
    rng, count, gentle = np.random.default_rng(0), 400_000, ck.FormulaCurve("exp(-2 * x)")
    flaw = ck.Threat("Flaw", initial_count=0.7, size=ck.Exponential(30), residual_strength=cases.RESIDUAL)
    zone = bare("Three", ck.Normal(300, 40), count=3, threats=[flaw], load=gentle, environment=cases.CLIMATE)
    numbers, left = rng.poisson(0.7, 3 * count), np.ones(3 * count)
    np.minimum.at(
        left, np.repeat(np.arange(3 * count), numbers), cases.RESIDUAL(rng.exponential(30, numbers.sum()))
    )
    states = rng.choice(3, count, p=[state.fraction for state in zone.states])
    knockdown, thermal = np.array([(s.knockdown, s.thermal_stress) for s in zone.states])[states].T
    capacity = np.sort(
        (rng.normal(300, 40, (3, count)) * left.reshape(3, count) * knockdown - thermal) / 200, axis=0
    )
    gust = rng.exponential(0.5, count)
    fails = (
        np.all(capacity < gust * factor ** np.arange(3)[:, None], axis=0) if factor else capacity[0] < gust
    )
    system = (
        {"kind": "load paths", "redistribution": factor, "found_within": 0}
        if factor
        else {"kind": "same gust"}
    )
    assert analysed([zone], **system).risk_per_fh == pytest.approx(
        fails.mean(), abs=4 * fails.std() / count**0.5
    )


@pytest.mark.parametrize(
    ("zones", "system", "words"),
    [
        ([bare("A", 300)], {"kind": "same gust"}, "two zones or copies"),
        ([bare("A", 300, count=2)], {"kind": "load paths"}, "Redistribution"),
        ([bare("A", 300, count=9)], {"kind": "load paths", "redistribution": 1.1}, "6 at most"),
        (
            [bare("A", 300), bare("B", 300, environment=cases.CLIMATE)],
            {"kind": "same gust"},
            "one Load and Environment",
        ),
    ],
)
def test_bad_systems(zones, system, words):
    with pytest.raises(ck.InputError, match=words):
        analysed(zones, **system)


@pytest.mark.parametrize("left", [0.6, 0.7, 0.83])
def test_damage_of_one_size_under_the_same_gust(left):
    flaw = ck.Threat(
        "Flaw",
        initial_count=0.4,
        size=ck.Constant(10),
        residual_strength=ck.TableCurve([0, 50], [left, left]),
    )
    found = analysed([bare("A", 400, threats=[flaw], count=3)], kind="same gust")
    sound = math.exp(-3 * 0.4)
    assert found.risk_per_fh == pytest.approx((1 - sound) * load(2 * left) + sound * load(2), rel=1e-6, abs=0)
