"""The sheet Models. A 0-degree ply in tension has the strength Xt, so the answers are known by hand."""

import math

import numpy as np
import pytest
from scipy.special import ndtr

import certkit as ck
from certkit.reliability.problem import Problem
from certkit.strength.declaration import ANY_UNIT
from certkit.strength.kinds import KINDS
from certkit.workbook.cells.units import kind_in, parse_unit
from tests.workbook.books import Book, assert_findings

KSI = 6.894757293168361
HEADER = ["Model", "Kind", "Input", "Value"]
PLY = {"Xt": "300 ksi", "Ply thickness": "0.005 in", "Lay-up": "[0]4", "Nx": 1, "Criterion": "maximum stress"}
PLY |= {"E1": "140 GPa", "E2": "10 GPa", "G12": "5 GPa", "Nu12": 0.3}
PLY |= dict.fromkeys(["Xc", "Yt", "Yc", "S12"], "1400 MPa")
VARIABLES = [
    ["Variable", "Distribution", "Mean", "SD", "Unit"],
    ["Fibre", "normal", 300, 15, "ksi"],
    ["Stress", "normal", 240, 20, "ksi"],
]


def rows(name, kind, inputs):
    return [[None if i else name, None if i else kind, *item] for i, item in enumerate(inputs.items())]


def tape(**changes):
    return [HEADER, *rows("Tape", "Laminate", PLY | changes)]


@pytest.fixture
def make(tmp_path):
    return lambda **sheets: Book(tmp_path / "case.xlsx", {k.replace("_", " "): v for k, v in sheets.items()})


def test_a_model_alone_is_reported_in_its_unit(make):
    case = make(Models=tape(Xt="Fibre", Output="load", Unit="lbf/in"), Variables=VARIABLES[:2]).read()
    found = ck.analyse(case).models["Tape"]
    # 300 ksi over four plies of 0.005 in.
    assert (found.unit, found.nominal, case._warnings) == ("lbf/in", pytest.approx(6000), ())
    assert (found.mean, found.sd) == pytest.approx((6000, 300), rel=0.02)
    assert found.details.laminate.governing.strength == pytest.approx(6000)
    assert np.interp(0.5, found.cdf.y, found.cdf.x) == pytest.approx(6000, rel=0.005)


def test_the_unit_column_does_not_set_the_output(make):
    book = make(Models=[[*HEADER, "Unit"], ["Tape", "laminate", None, None, "ksi"], *tape()[1:]])
    assert_findings(book.faults(), {"Models!E2": "enter Unit as an Input"})


def test_a_deck_is_found_beside_the_workbook(make, tmp_path):
    (tmp_path / "bar.inp").write_text("*SHELL SECTION\n{{Gauge [in]}}\n")
    inputs = {"Deck": "bar.inp", "Gauge": "0.1 in", "Result file": "job.log", "Label": "Load ="}
    inputs |= {"Sense": "magnitude", "Result unit": "lbf", "Output": "force"}
    case = make(Models=[HEADER, *rows("Bar", "external", inputs)]).read()
    assert (case.models[0].inputs["Gauge"], case._files[1].name) == (2.54, "bar.inp")
    bare = make(Models=[HEADER, *rows("Bar", "external", inputs | {"Gauge": 0.1})])
    assert_findings(bare.faults(), {"Models!D3": "the deck is not in N, mm and MPa"})
    for typed, seconds in (90, 90), ("90 s", 90), ("1500 ms", 1.5):
        timed = make(Models=[HEADER, *rows("Bar", "external", inputs | {"Time limit": typed})]).read()
        assert timed.models[0].inputs["Time limit"] == seconds


def test_a_warning_names_its_model_or_limit_state_after_the_cell(make):
    states = [["Limit state", "Formula", "Method", "Most calls"], ["Static", "Tape - 1000", "form", 1]]
    book = make(Models=tape(Xt="Fibre", Failure="last ply"), Variables=VARIABLES[:2], Limit_states=states)
    places = {warning.where for warning in ck.analyse(book.read()).warnings}
    assert {"Models!D15, 'Tape'", "Limit states!C2, 'Static'"} <= places


def test_a_bare_number_among_other_units_is_doubted(make):
    assert_findings(make(Models=tape(Xc=200)).warnings(), {"Models!D11": "so MPa was taken"})


def test_a_unit_may_follow_the_input_or_have_a_column(make):
    inputs = {key: value for key, value in PLY.items() if key != "Xt"}
    named = make(Models=[HEADER, *rows("Tape", "laminate", inputs | {"xt [ksi]": 300})]).read()
    column = make(Models=tape(Xt=300)).set({"Models!E1": "Unit", "Models!E2": "ksi"}).read()
    assert [named.models[0].nominal, column.models[0].nominal] == pytest.approx([300 * KSI] * 2)


@pytest.mark.parametrize(
    ("formula", "correlation", "beta"),
    [
        ("Tape - Stress", 0, 60 / 25),
        ("Tape - Stress", 0.5, 60 / math.sqrt(15**2 + 20**2 - 15 * 20)),
        # Were Fibre drawn twice, the SD would be sqrt(30^2 + 15^2 + 20^2).
        ("2 * Tape - Fibre - Stress", 0, 60 / 25),
    ],
)
def test_a_limit_state_shares_the_variables_of_its_models(make, formula, correlation, beta):
    case = make(
        Models=tape(Xt="Fibre", Unit="ksi"),
        Variables=VARIABLES,
        Limit_states=[["Limit state", "Formula", "Method"], ["Break", formula, "form"]],
        Correlations=[["Variable A", "Variable B", "Correlation"], ["Fibre", "Stress", correlation]],
    ).read()
    (state,) = case.limit_states
    assert ck.analyse_limit_state(state).methods["form"].beta == pytest.approx(beta, rel=1e-4)
    assert (state.variables["Fibre"].unit, state.expensive, case._warnings) == ("ksi", False, ())


def test_a_formula_converts_no_model(make):
    states = [["Limit state", "Formula"], ["Break", "Tape - Stress"]]
    book = make(Models=tape(), Variables=VARIABLES, Limit_states=states)
    assert_findings(book.faults(), {"Limit states!B2": "'Tape' is in MPa but 'Stress' is in ksi"})


def test_correlations_reach_into_a_model(make):
    case = make(
        Models=tape(**{"Xt": "Fibre", "Ply thickness": "Gauge", "Output": "load", "Unit": "lbf/in"}),
        Variables=[*VARIABLES[:2], ["Gauge", "normal", 5, 0.25, "mil"]],
        Correlations=[["Variable A", "Variable B", "Correlation"], ["Gauge", "Fibre", 1]],
    ).read()
    # Two COVs of 5% that move as one add up.
    assert (ck.analyse(case).models["Tape"].sd, case._warnings) == (pytest.approx(600, rel=0.02), ())


def test_a_model_as_a_zones_strength_is_in_the_default_unit(book):
    book.add("Models", tape(Xt="Laminate", Unit="ksi")).set({"Zones!D2": "tape", "Zones!D3": "Tape"})
    skin, rib = book.read().zones
    assert (skin.strength is rib.strength, skin.strength.unit) == (True, "MPa")
    assert 1 <= skin.strength.cdf(500 - 5 * 25) / ndtr(-5) < 1.2
    assert (skin.strength._fit.unit, skin.strength._fit.nominal) == ("ksi", pytest.approx(500 / KSI))


@pytest.mark.parametrize(
    ("changes", "cell", "expected"),
    [
        ({"Output": "factor"}, "Zones!D2", {"Zones!D2": "gives a factor"}),
        ({"Output": "strain"}, "Zones!D2", {"Zones!C2": "would be a strain", "Environments!E2": "strain"}),
        ({}, "Threats!D2", {"Threats!D2": "safe only as a Strength"}),
    ],
)
def test_where_a_model_cannot_stand(book, changes, cell, expected):
    faults = book.add("Models", tape(**changes)).set({cell: "Tape"}).faults()
    assert_findings([one for one in faults if one.split(": ")[0] in expected], expected)


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"Xt": "3 mm", "Nu12": 3}, {"Models!D2": "is a length", "Models!D10": "out of range"}),
        ({"Xt": "Fibr"}, {"Models!D2": "did you mean 'Fibre'"}),
        ({"Ply thickness": "Fibre"}, {"Models!D3": "Ply thickness is a length"}),
        ({"Nx": "Load"}, {"Models!D5": "no variable"}),
        ({"Xt": None}, {"Models!D2": "Value is blank"}),
        ({"Colour": "red"}, {"Models!C15": "is no input"}),
        ({"xt": 5}, {"Models!C15": "Models!C2 too"}),
        ({"Unit": "lbf"}, {"Models!D15": "this model gives a stress"}),
        ({"Xt": "Tape"}, {"Models!D2": "'Tape' takes 'Tape'"}),
    ],
)
def test_faults_name_their_cells(make, changes, expected):
    assert_findings(make(Models=tape(**changes), Variables=VARIABLES).faults(), expected)


def test_a_circle_of_models_and_an_unknown_kind(make):
    models = [*tape(Xt="Other"), *rows("Other", "laminate", PLY | {"Xt": "Tape"}), ["Third", "laminat"]]
    expected = {"Models!D15": "'Tape' takes 'Other' takes 'Tape'", "Models!B28": "did you mean 'laminate'"}
    assert_findings(make(Models=models).faults(), expected)


def runs(book, heading="Strength [ksi]", **changes):
    inputs = {"Runs": "Runs", "Width": "10 mm", "Unit": "ksi"} | changes
    table = [[n, size, 80 - 20 * size] for n, size in zip("abcdefghijk", np.linspace(0, 2, 11), strict=True)]
    book.add("Runs", [["Notes", "Width [in]", heading], *table])
    return book.add("Models", [HEADER, *rows("Solver", "runs", inputs)])


def test_a_table_of_runs_gives_a_residual_strength(book):
    runs(book).set({"Curves!G1": "Model", "Curves!H1": "Size input", "Threats!G2": "From runs"})
    case = book.add("Curves", [["From runs", *[None] * 5, "Solver", "Width"]]).read()
    curve = case.zones[0].threats[0].residual_strength
    assert np.interp([25.4, 50.8], curve.x, curve.y) == pytest.approx([0.75, 0.5], rel=1e-4)
    assert (curve._fit.intact, case.models[0].nominal) == pytest.approx((80, 80 - 200 / 25.4), rel=1e-4)
    assert not any("Runs" in str(warning) for warning in case._warnings)
    assert_findings(
        book.set({"Inspections!D2": "From runs"}).faults(), {"Inspections!D2": "a residual strength"}
    )


@pytest.mark.parametrize(
    ("heading", "changes", "expected"),
    [
        ("Strength", {}, {"Runs!C1": "has no unit, but Models!D4 is in ksi"}),
        ("Strength [kN]", {}, {"Runs!C1": "is a force"}),
        ("Strength [ksi]", {"Width": 0.4}, {"Models!D3": "has no unit, but Runs!B1 is in in"}),
    ],
)
def test_the_units_of_runs_must_match_their_use(book, heading, changes, expected):
    assert_findings(runs(book, heading, **changes).faults(), expected)


def test_every_unit_that_a_kind_declares_is_known():
    declared = [one for kind in KINDS.values() for item in kind.PARAMETERS for one in (item, *item.columns)]
    for unit in {one.unit for one in declared} - {ANY_UNIT}:
        assert kind_in(unit).unit == unit


@pytest.mark.parametrize(
    ("typed", "default", "size"),
    [
        ("ft/s", "m/s", 0.3048),
        ("g/cm^3", "kg/m^3", 1000),
        ("lbm/in^3", "kg/m^3", 27679.9047),
        ("1/°F", "1/K", 1.8),
        ("°C", "K", 1),
        ("rad", "deg", 180 / math.pi),
        ("kg m^2/s^2", "J", 1),
    ],
)
def test_the_units_of_mechanics(typed, default, size):
    assert kind_in(default).admits(parse_unit(typed).dimension)
    assert parse_unit(typed).scale / parse_unit(default).scale == pytest.approx(size)


class Counted:
    """An expensive model that doubles its one variable, and counts its runs."""

    expensive, correlations, runs = True, (), 0

    def __init__(self, variable):
        self.variables, self.random = {"x": variable}, self

    def __call__(self, values):
        self.runs += len(values["x"])
        return 2 * values["x"]


def test_in_python_a_model_is_run_once_a_point_for_all_modes():
    model = Counted(ck.Normal(10, 1))
    modes = {"a": "Joint - x", "b": lambda Joint: 30 - Joint}
    state = ck.LimitState("System", modes, {"Joint": model, "x": ck.Normal(5, 1)})
    # The model's own x is another variable. The last point differs from the first only outside the model.
    margins = Problem.of(state).model.branches(np.array([[0.0, 0], [0, 1], [1, 0]]))
    assert margins == pytest.approx(np.array([[15, 17, 14], [10, 8, 10]]))
    assert (model.runs, state.expensive, list(state.used)) == (2, True, ["x", "Joint: x"])
    assert not ck.LimitState("Other", "x", {"Joint": model, "x": ck.Normal(5, 1)}).expensive


def test_in_python_a_model_brings_its_correlations_and_shares_its_variables():
    fibre, gauge = ck.Lognormal(2000, 100), ck.Lognormal(0.125, 0.00625)
    inputs = PLY | {
        "Xt": fibre,
        "Ply thickness": gauge,
        "E1": 140e3,
        "E2": 10e3,
        "G12": 5e3,
        "Output": "load",
    }
    inputs |= dict.fromkeys(["Xc", "Yt", "Yc", "S12"], 1400)
    model = ck.Model("Tape", "laminate", inputs, correlations=[ck.Correlation("Xt", "Ply thickness", 1)])
    state = ck.LimitState("Break", "Tape - 0.1 * F - 600", {"Tape": model, "F": fibre}, methods=["form"])
    # With one score for both, the margin is F^2 / 4000 - 0.1 F - 600.
    root, spread = 200 + math.sqrt(200**2 + 2.4e6), math.sqrt(math.log(1 + 0.05**2))
    beta = (math.log(2000 / root) - spread**2 / 2) / spread
    assert ck.analyse_limit_state(state).methods["form"].beta == pytest.approx(beta, rel=1e-4)
