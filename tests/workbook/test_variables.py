"""Every way of giving a distribution, against scipy.stats, and every way of giving it wrongly."""

import pytest
from scipy import stats

from certkit.workbook import formats
from certkit.workbook.cells.log import Log
from certkit.workbook.cells.measures import Measures
from certkit.workbook.sheets.variables import read_variables
from certkit.workbook.tables.search import find_tables
from tests.workbook.books import assert_findings

COLUMNS = ("Mean", "SD", "COV", "Shape", "Scale", "Mode", "Lower", "Upper", "Unit", "Sample size")


def with_strength(book, family, cells):
    """The parameters of the skin's strength are in Variables!C2 to L2."""
    rows = [["Laminate", family, *map(cells.get, COLUMNS)], ["Stone", "exponential", 8]]
    return book.replace("Variables", [["Variable", "Distribution", *COLUMNS], *rows])


@pytest.mark.parametrize(
    ("family", "cells", "law"),
    [
        ("Normal", {"Mean": 5, "COV": "10%"}, stats.norm(5, 0.5)),
        ("normal", {"Mean": 5, "SD": 1, "Lower": 4, "Upper": 7}, stats.truncnorm(-1, 2, 5, 1)),
        ("normal", {"Mean": "5000 MPa", "SD": "1e9 Pa"}, stats.norm(5, 1)),
        ("weibull", {"Shape": 9, "Scale": 5}, stats.weibull_min(9, scale=5)),
        ("weibull", {"Mean": 5, "COV": 1}, stats.expon(scale=5)),
        ("gamma", {"Shape": 16, "Scale": 0.3}, stats.gamma(16, scale=0.3)),
        ("gamma", {"Mean": 5, "SD": 1}, stats.gamma(25, scale=0.2)),
        ("gumbel", {"Mode": 5, "Scale": 0.4}, stats.gumbel_r(5, 0.4)),
        ("exponential", {"Scale": 5}, stats.expon(scale=5)),
        ("uniform", {"Lower": 4, "Upper": 7}, stats.uniform(4, 3)),
        ("triangular", {"Lower": 4, "Mode": 5, "Upper": 8}, stats.triang(0.25, 4, 4)),
    ],
)
def test_parameters_in_gigapascals(book, family, cells, law):
    strength = with_strength(book, family, {**cells, "Unit": "GPa"}).read().zones[0].strength
    levels = [0.01, 0.5, 0.99]
    assert strength.ppf(levels) == pytest.approx(1000 * law.ppf(levels))


@pytest.mark.parametrize(
    ("family", "sd", "x", "tail"), [("gumbel", 10, 150, 9.2065e-4), ("lognormal", 20, 200, 1.5971e-4)]
)
def test_mean_and_sd_are_the_variables_own(book, family, sd, x, tail):
    strength = with_strength(book, family, {"Mean": 100, "SD": sd}).read().zones[0].strength
    assert strength.sf(x) == pytest.approx(tail, rel=1e-4)


def test_declared_units_are_kept(book):
    with_strength(book, "normal", {"Mean": 70, "SD": "4000 psi", "Unit": "ksi", "Sample size": 18}).read()
    measures = Measures(Log())
    table = find_tables(formats.load(book.path)[1], measures.log)["Variables"]
    variable = read_variables(table, measures).items["Laminate"]
    assert (variable.parameters, variable.stated.unit.label) == ({"mean": 70, "sd": 4}, "ksi")
    assert (variable.declared.moments(), variable.declared.sample_size) == ((70, 4), 18)
    assert variable.converted.mean == pytest.approx(482.63301)


@pytest.mark.parametrize(
    ("family", "cells", "expected"),
    [
        ("normal", {"Mean": 500}, {"D": "missing"}),
        ("normal", {"Mean": 500, "SD": 25, "COV": 0.05}, {"E": "ignored"}),
        ("normal", {"Mean": 500, "SD": 25, "Shape": 2, "Mode": 3}, {"F": "ignored", "H": "ignored"}),
        (
            "normal",
            {"Mean": "x", "COV": -1, "Sample size": 1},
            {"C": "not a", "E": "above 0", "L": "2 or more"},
        ),
        ("normal", {"Mean": 0, "COV": 0.1}, {"E": "give SD"}),
        ("normal", {"Mean": 500, "SD": "5%", "Unit": "MPa"}, {"D": "under COV"}),
        ("normal", {"Mean": "70 ksi", "SD": 3}, {"D": "fill in Unit"}),
        ("normal", {"Mean": "70 ksi", "SD": "3 mm"}, {"D": "one kind"}),
        ("lognormal", {"Mean": -5, "COV": 0.1}, {"C": "above 0"}),
        ("lognormal", {"Mean": 500, "SD": 25, "Lower": 600, "Upper": 400}, {"J": "leave nothing"}),
        ("weibull", {"Mean": 500, "Shape": 20, "Scale": 510}, {"C": "ignored"}),
        ("gamma", {"Shape": -2, "Scale": 0}, {"F": "above 0", "G": "above 0"}),
        ("gamma", {"Mean": 1e300, "COV": 1e-300}, {"C": "exponent", "E": "exponent"}),
        ("exponential", {"Mean": 500, "SD": 25}, {"D": "ignored"}),
        ("constant", {"Mean": 500, "Lower": 1, "Sample size": 9}, {"I": "ignored", "L": "ignored"}),
        ("triangular", {"Lower": 4, "Mode": 9, "Upper": 8}, {"H": "between"}),
        ("wiebull", {"Shape": 20, "Scale": 510}, {"B": "did you mean 'weibull'"}),
    ],
)
def test_wrong_parameters(book, family, cells, expected):
    faults = with_strength(book, family, cells).faults()
    assert_findings(faults, {f"Variables!{letter}2": words for letter, words in expected.items()})


def test_an_interval_is_no_strength(book):
    faults = with_strength(book, "interval", {"Lower": 400, "Upper": 500}).faults()
    assert_findings(faults, {"Zones!D2": "no probabilities"})


def test_a_cov_typed_as_percent_is_doubted(book):
    assert_findings(
        book.set({"Variables!B3": "gamma", "Variables!D3": 6}).warnings(), {"Variables!D3": "% sign"}
    )


def test_a_strength_with_great_scatter_is_doubted(book):
    assert_findings(book.set({"Variables!D2": 0.6}).warnings(), {"Variables!D2": "60%"})
