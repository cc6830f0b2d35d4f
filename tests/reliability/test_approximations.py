"""FORM, SORM and the two surrogates."""

import math

import numpy as np
import pytest
from scipy.special import ndtr

from certkit.case.limit_state import LimitState
from certkit.probability.families import Lognormal, Normal
from certkit.reliability.analysis import analyse_limit_state
from tests.reliability.problems import PROBLEMS, TWO, mean_of, normals, run


@pytest.mark.parametrize("method", ["form", "sorm", "response_surface"])
def test_beta_is_negative_when_the_means_fail(method):
    result = run(LimitState("Weak", "R - S", {"R": Normal(2, 1), "S": Normal(4, 1)}, methods=[method]))
    assert (result.beta, result.probability) == pytest.approx((-1.414214, 0.921350), abs=1e-6)
    assert result.design_points[0].values == pytest.approx({"R": 3, "S": 3})
    assert result.interval is result.standard_error is None


@pytest.mark.parametrize("scale", [1e-6, 1e-2, 1, 1e4, 1e8])
def test_beta_does_not_depend_on_the_unit(scale):
    variables = {"R": Lognormal(10 * scale, scale), "S": Lognormal(5 * scale, scale)}
    assert run(LimitState("Scaled", "R - S", variables, methods=["form"])).beta == pytest.approx(
        3.191869, abs=1e-6
    )


@pytest.mark.parametrize("function", ["R - S", lambda **values: values["R"] - values["S"]])
def test_unused_variables_change_nothing(function):
    variables = {"R": Normal(10, 1), "S": Normal(5, 1), **normals(6)}
    assert run(LimitState("Idle", function, variables, methods=["form"])).beta == pytest.approx(
        3.535534, abs=1e-6
    )


def test_form_finds_every_design_point_of_an_opaque_function():
    result = run(PROBLEMS["four hyperbolas"].opaque().state("form"))
    assert [point.beta for point in result.design_points] == pytest.approx([math.sqrt(32)] * 4, abs=1e-4)
    assert result.probability == pytest.approx(4 * ndtr(-math.sqrt(32)), rel=1e-3, abs=0)


@pytest.mark.parametrize("beta", [-1, 1, 3, 7])
def test_form_on_systems_of_planes(beta):
    modes = {"A": f"{beta} - x1", "B": f"{beta} - (x1 + x2)/sqrt(2)"}
    both = mean_of(lambda u: ndtr(u - beta * math.sqrt(2)), beta, beta + 12)
    for system, exact in (("parallel", both), ("series", 2 * ndtr(-beta) - both)):
        result = run(LimitState("Planes", modes, TWO, system=system, methods=["form"]))
        assert result.probability == pytest.approx(exact, rel=0.01, abs=0)


def test_form_warns_when_it_is_far_out():
    assert "too curved" in str(analyse_limit_state(PROBLEMS["needle"].state("form")).warnings[0])


def test_form_on_a_noisy_expensive_model():
    def margin(x1, x2):
        return np.round(3 - x1 + 0.1 * (x2 - 1) ** 2, 4)

    exact = min(np.hypot(3 + 0.1 * (v - 1) ** 2, v) for v in np.linspace(0, 1, 1001))
    result = run(LimitState("Rounded", margin, TWO, methods=["form"], expensive=True))
    assert result.beta == pytest.approx(exact, abs=0.005)
    assert result.calls <= 40


def test_sorm_finds_the_curvatures_of_a_turned_paraboloid():
    state = LimitState("Bowl", "4 - x1 + 0.1*(x2 + x3)^2 - 0.02*(x2 - x3)^2", normals(3), methods=["sorm"])
    hazard = math.exp(-8) / math.sqrt(2 * math.pi) / ndtr(-4)
    exact = ndtr(-4) / math.sqrt((1 + 0.4 * hazard) * (1 - 0.08 * hazard))
    assert run(state).probability == pytest.approx(exact, rel=1e-4)


@pytest.mark.parametrize("name", ["wedge", "outside a sphere"])
def test_sorm_gives_no_number_where_it_does_not_apply(name):
    result = run(PROBLEMS[name].state("sorm"))
    assert (result.status, result.probability) == ("not converged", None)


def test_the_surface_is_the_weighted_fit_to_buchers_points():
    state = LimitState(
        "Bent", "30 - x^2", {"x": Normal(3, 0.5)}, methods=["response_surface"], surface_spread=2
    )
    runs = np.array([2.0, 3.0, 4.0])
    slope, intercept = np.polyfit(runs, 30 - runs**2, 1, w=(30 - runs**2) ** -0.5)
    result = run(state)
    assert (result.calls, result.surrogate) == (3, True)
    assert result.beta == pytest.approx((-intercept / slope - 3) / 0.5)


def test_a_quadratic_surface_is_exact_on_a_quadratic():
    known = PROBLEMS["convex"]
    result = run(known.state("response_surface", surface_order=2))
    assert result.calls == 5
    assert result.probability == pytest.approx(known.probability, rel=0.04)


def test_more_rounds_move_the_surface_to_the_boundary():
    options = {"methods": ["response_surface"], "surface_rounds": 4}
    result = run(LimitState("Bent", "30 - x^2", {"x": Normal(3, 0.5)}, **options))
    assert result.calls == 12
    assert result.beta == pytest.approx((math.sqrt(30) - 3) / 0.5, abs=0.01)


@pytest.mark.parametrize("order", [1, 2])
def test_the_surface_names_a_run_that_looks_invalid(order):
    def margin(x1, x2):
        return np.where(x2 > 0.5, 50.0, 3 - x1)

    result = run(LimitState("Spoilt", margin, TWO, methods=["response_surface"], surface_order=order))
    assert "'x2' is moved to 1;" in result.warnings[0]


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("opaque", [False, True])
def test_the_gaussian_process_needs_few_calls(opaque, seed):
    known = PROBLEMS["four branches"]
    result = run((known.opaque() if opaque else known).state("gaussian_process"), seed)
    assert result.calls <= 70
    assert result.probability == pytest.approx(known.probability, rel=0.05)
    assert result.history.calls[-1] == result.calls


def test_the_gaussian_process_at_a_small_probability_in_ten_variables():
    known = PROBLEMS["plane at 1e-7"]
    result = run(known.state("gaussian_process"))
    assert result.calls <= 70
    assert result.interval[0] <= known.probability <= result.interval[1] <= 1.2 * known.probability


def test_a_gaussian_process_that_is_cut_short_gives_no_number():
    result = run(PROBLEMS["waves"].opaque().state("gaussian_process", most_calls=13))
    assert (result.status, result.probability) == ("not converged", None)
