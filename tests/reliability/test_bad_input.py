"""Bad input gives a message that says what to mend, and never a number."""

import numpy as np
import pytest
from scipy.special import ndtr

from certkit.case.limit_state import METHODS, Correlation, LimitState
from certkit.faults import InputError
from certkit.probability.bounded import Constant, Interval
from certkit.probability.families import Normal
from certkit.reliability.analysis import analyse_limit_state
from tests.reliability.problems import run

VARIABLES = {"Strength": Normal(10, 1), "Stress": Normal(5, 1), "Load": Constant(2), "Gap": Interval(0, 1)}


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"function": "Strenght - Stress"}, "unknown name 'Strenght'; did you mean Strength"),
        ({"function": lambda Strenght: Strenght}, "unknown name 'Strenght'; did you mean Strength"),
        ({"function": {"Yield": "Strength -"}}, "in mode 'Yield', the formula ends too soon"),
        ({"function": {}}, "no mode"),
        ({"function": 3}, "give a formula"),
        ({"function": "Load - 1"}, "nothing in it is uncertain"),
        ({"function": "Strength - Gap"}, r"interval \(Gap\) has no probabilities"),
        ({"variables": {"Strength": 10}}, "maps names to distributions"),
        ({"name": " "}, "no name"),
        ({"methods": "form"}, r"write \['form'\]"),
        ({"methods": ["from"]}, "no method 'from'"),
        ({"sampling": "halton"}, "no sampling 'halton'"),
        ({"expensive": "no"}, "enter True or False"),
        ({"target": 0}, "out of range"),
        ({"samples": 100, "most_calls": 50}, "more samples than calls"),
        ({"samples": 10**9 + 1}, "samples: this is over the limit of 1,000,000,000"),
        ({"most_calls": 1e12}, "most_calls: this is over the limit of 1,000,000,000"),
        ({"samples": 10**7 + 1, "methods": ["subset"]}, "over the limit of 10,000,000"),
        ({"load": "Load"}, "does not use 'Load'"),
        ({"loads": [1, 2]}, "no load variable"),
        (
            {"load": "Stress", "correlations": [Correlation("Stress", "Strength", 0.1)]},
            "remove its correlations",
        ),
        ({"correlations": [Correlation("Stres", "Strength", 0.1)]}, "did you mean Stress"),
        ({"correlations": [Correlation("Load", "Strength", 0.1)]}, "is a constant"),
        ({"correlations": [Correlation("Stress", "Strength", 0.1)] * 2}, "correlated twice"),
    ],
)
def test_faults_found_when_it_is_built(changes, words):
    with pytest.raises(InputError, match=words):
        LimitState(**{"name": "Skin", "function": "Strength - Stress", "variables": VARIABLES, **changes})


@pytest.mark.parametrize("method", METHODS)
def test_nan_names_the_cell_and_the_inputs(method):
    cells = {"function": "Limit states!B2"}
    state = LimitState("Root", "sqrt(x) + 1", {"x": Normal(0.5, 1)}, methods=[method], _cells=cells)
    with pytest.raises(InputError, match=r"Limit states!B2: .* no number .* at x = -\d"):
        analyse_limit_state(state)


def test_nan_that_is_rare_but_likelier_than_failure_is_an_error():
    with pytest.raises(InputError, match="x = -"):
        run(LimitState("Root", "6 - y + 0*sqrt(x)", {"x": Normal(5.5, 1), "y": Normal(0, 1)}))


def test_nan_far_rarer_than_failure_is_a_warning():
    result = analyse_limit_state(LimitState("Root", "sqrt(x) - 2", {"x": Normal(7.5, 1)}))
    found = result.methods["auto"]
    assert abs(found.probability - ndtr(-3.5)) <= 4 * found.standard_error
    assert "give no number" in str(result.warnings[0])


@pytest.mark.parametrize(
    ("function", "words"),
    [
        (lambda Strength, Stress: Strength > Stress, "type bool"),
        (lambda Strength, Stress: None, "type object"),
        (lambda Strength, Stress: np.min([Strength, Stress]), "one value for each point"),
        ("Strength / (Load - 2)", "NaN or infinity"),
    ],
)
def test_a_function_that_gives_no_margin(function, words):
    with pytest.raises(InputError, match=words):
        run(LimitState("Skin", function, VARIABLES))


def test_a_load_that_does_not_cause_failure():
    with pytest.raises(InputError, match="does not set in as 'Load' rises"):
        run(LimitState("Skin", "Strength*Load - Stress", VARIABLES, load="Load", methods=["form"]))


def test_a_function_that_works_in_place_spoils_nothing():
    def first(Strength):
        Strength -= 1
        return Strength

    result = run(LimitState("Skin", {"First": first, "Second": "Strength - 7"}, VARIABLES, methods=["form"]))
    assert result.beta == pytest.approx(3)
