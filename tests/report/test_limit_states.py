from functools import cache

import pytest

import certkit as ck
from certkit.case.limit_state import METHODS
from certkit.report.blocks import Figure
from certkit.report.numbers import number
from tests import cases
from tests.report.reading import manuscript_of, pdf_of, squeezed

MARGIN = {"R": ck.Normal(10, 1, unit="kN", source="Coupons <A&B>"), "S": ck.Normal(5, 1, unit="kN")}


def analysed(*states):
    return ck.analyse(ck.Case(limit_states=states))


def net_tension(R, S):
    return 1.1 * R - S


@cache
def thorough():
    joint = ck.LimitState(
        "Joint $x$",
        {"Bearing": "B - S", "Net tension": net_tension},
        {**MARGIN, "B": ck.Lognormal(10, 1, unit="kN")},
        correlations=[ck.Correlation("R", "B", 0.4)],
        methods=list(METHODS),
        target=1e-3,
        sampling_error=0.1,
        load="S",
        sobol_indices=True,
    )
    return analysed(joint)


@cache
def numberless():
    apart = {"R": ck.Uniform(2, 3), "S": ck.Uniform(0, 1)}
    ends = {"R": ck.Interval(4, 6), "S": ck.Interval(1, 3.5)}
    return analysed(
        ck.LimitState("Apart", "R - S", apart, methods=["form", "monte_carlo"], samples=100, target=1e-9),
        ck.LimitState("Ends", "R - S", ends),
    )


@cache
def many():
    def state(index, size):
        variables = {f"x{n}": ck.Normal(1 + n / 1000, 1) for n in range(size)}
        formula = f"{size * 1.1 + 2 * size**0.5:.1f} - " + " - ".join(variables)
        return ck.LimitState(f"Mode {index}", formula, variables, target=0.01 * index, sampling_error=0.1)

    return [state(1, 100), state(2, 40), *(state(index, 2) for index in range(3, 18))]


def test_every_method_shows_its_answer_and_account():
    found, pdf = thorough().limit_states["Joint $x$"], pdf_of(thorough())
    assert not pdf.out_of_bounds()
    for result in found.methods.values():
        assert result.probability is None or number(result.probability) in pdf
        assert result.account[:25] in pdf
    assert f"{number(found.methods['form'].probability)} No interval" in pdf
    assert "The system, and each mode alone: Joint $x$" in pdf
    for words in ("the Python function net_tension", "Coupons <A&B>", "Sobol indices", "with the load held"):
        assert words in pdf


def test_a_case_without_zones_says_nothing_of_flights():
    results = analysed(ck.LimitState("Joint", "R - S", MARGIN))
    pdf, tables = pdf_of(results), results.tables()
    assert pdf.pages_with("No verdict") == [1, 3]
    for words in ("flight", "FH", "Airbus", "zone", "damage", "Hohenbichler"):
        assert words not in pdf
        assert words not in tables["Summary"].to_csv()
    assert not {"Methods", "Zones", "Limitations"} & set(tables)


def test_no_number_is_printed_where_there_is_none():
    pdf, sheet = pdf_of(numberless()), numberless().tables()["Limit state methods"]
    assert "No result No interval" in pdf
    assert "100 No failure seen below 0.0362" in pdf
    assert pdf.pages_with("No estimate") == [pdf.page_of("Compliance matrix")]
    assert sheet["Probability"].isna().all()
    assert sheet["Upper bound"][1] == pytest.approx(1 - 0.025**0.01)
    assert sheet["Interval index"][2] == pytest.approx(2.75 / 2.25, rel=1e-3)


def test_inputs_that_fail_within_their_ends_are_named_in_the_summary():
    def state(name, stress):
        return ck.LimitState(name, "R - S", {"R": ck.Interval(4, 6), "S": ck.Interval(1, stress)})

    pdf = pdf_of(analysed(state("Light", 3), state("Heavy", 5), state("Again", 5)))
    # The indices are (5 - 2) / (1 + 1) and (5 - 3) / (1 + 2).
    assert pdf.pages_with("Light Automatic Index 1.50 None found to fail") == [pdf.page_of("Summary")]
    assert pdf.pages_with("Heavy Automatic Index 0.667 Some inputs fail") == [pdf.page_of("Summary")]
    assert "the variables are independent." not in pdf
    assert "Variables: Heavy" in pdf and "Variables: Again" not in pdf


def test_the_figures_end_at_the_results():
    figures = {one.key: one for one in manuscript_of(thorough()).blocks if isinstance(one, Figure)}
    found = thorough().limit_states["Joint $x$"].methods
    line = figures["limit_states.membership"].panels[0].marks[0]
    assert (0, found["possibility"].possibility) in zip(line.x, line.y, strict=True)
    assert found["gaussian_process"].history.estimate[-1] == found["gaussian_process"].probability


def test_a_warning_of_the_whole_system_is_not_repeated_for_its_modes():
    modes = {"Bearing": "R - S", "Net tension": "1.1 * R - S"}
    state = ck.LimitState("Joint", modes, MARGIN, methods=["possibility"], expensive=True)
    assert sum("the search was local" in one.message for one in analysed(state).warnings) == 1


def test_many_limit_states_leave_the_summary_one_page():
    pdf = pdf_of(ck.analyse(cases.case(methods=["airbus"], limit_states=many())))
    assert pdf.page_of("Compliance matrix") == pdf.page_of("Summary") + 1
    summary = pdf.pages[pdf.page_of("Summary") - 1]
    assert all(
        squeezed(words) in summary for words in ("The methods side by side", "of 17)", "The worst against")
    )
    assert pdf.pages_with("x99 Normal")[0] >= pdf.page_of("Appendix: complete tables")
    assert not pdf.out_of_bounds()


def test_the_sheets_hold_the_system_and_its_modes():
    found, tables = thorough().limit_states["Joint $x$"], thorough().tables()
    methods = tables["Limit state methods"].set_index(["Mode", "Method"])
    assert methods.loc[("", "SORM"), "Probability"] == found.methods["sorm"].probability
    assert methods.loc[("Bearing", "FORM"), "Beta"] == found.modes["Bearing"].methods["form"].beta
    assert tables["Limit states"]["Verdict"].item() == found.verdict
    assert tables["Sensitivities"].groupby(["Mode", "Method"])["Importance"].sum().tolist()[
        0
    ] == pytest.approx(1)
    curve = tables["Load curves"].query("Mode == '' and Measure == 'probability'")
    assert curve["Upper bound"].tolist() == found.probability_curve.upper.tolist()
    assert set(tables["Design points"]["Unit"]) == {"kN"}
    assert {"Sobol indices", "Alpha cuts"} <= set(tables)


def test_the_ranking_says_which_orders_are_established():
    def state(name, mean):
        variables = {"R": ck.Normal(mean, 1), "S": ck.Normal(5, 1)}
        return ck.LimitState(name, "R - S", variables, methods=["monte_carlo"], samples=2000)

    ends = ck.LimitState("Ends", "R - 1", {"R": ck.Interval(4, 6)})
    results = analysed(state("Cross", 7), state("Angle", 8), state("Quasi", 7.05), state("Zero", 14), ends)
    pdf, table = pdf_of(results), results.tables()["Limit state ranking"]
    assert table["Limit state"].tolist() == ["Zero", "Angle", "Quasi", "Cross"]
    assert table["Clear of the next"].tolist() == [True, True, False, None]
    assert "1 Zero Monte Carlo No failure seen" in pdf
    assert f"2 Angle Monte Carlo {number(table['Probability'][1])}" in pdf
    assert "Ranking by probability of failure" in pdf
    assert "(4 of 4)" not in pdf
    assert "Limit state ranking" not in analysed(state("Cross", 7), ends).tables()
