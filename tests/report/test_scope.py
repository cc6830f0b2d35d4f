"""The report says what a verdict leaves out, and says nothing that is untrue of the case."""

from dataclasses import replace
from functools import cache

import pytest

import certkit as ck
from tests import cases
from tests.report.reading import pdf_of, small

COVER, SUMMARY = 1, 3
PEAK = ck.Gumbel(0.45, 0.05, name="Flight peak")


def analysed(*zones, job=ck.analyse, **changes):
    return job(cases.case(*zones, methods=["airbus"], sensitivity=False, **changes))


@cache
def partly_stated():
    threats = [cases.threat("Tool", vid_size=50), cases.threat("Truck", vid_size=None, bvid_size=None)]
    return cases.zone("Skin", limit_stress=130, threats=threats, load=PEAK)


@pytest.fixture(scope="module")
def planned():
    return analysed(partly_stated(), cases.zone("Rib", limit_stress=100, threats=[]), job=ck.plan)


@pytest.fixture(scope="module")
def pdf(planned):
    return pdf_of(planned)


def test_a_threat_with_no_static_check_or_test_is_named(pdf):
    assert SUMMARY in pdf.pages_with("Threats with no static check of their damage: 1 of 2")
    assert "Least in Skin, Tool; not addressed for 1 of the 2 threats" in pdf
    assert "they have no static check: Truck (Skin)." in pdf
    assert "which state no size of visible damage: Truck (Skin)." in pdf


def test_the_default_load_is_an_assumption_of_the_zones_that_take_it(pdf):
    assert SUMMARY in pdf.pages_with("default gust load stands in")
    assert "default gust load (Rib)" in pdf
    assert "No environment lowers the strength (in every zone)" in pdf
    assert "A load that is given as a random variable is the peak of one flight" in pdf


def test_formulas_get_no_assurance_about_tables(pdf):
    assert "the program cannot tell how much of the risk comes from beyond the data" in pdf
    assert not any(text in pdf for text in ("Less than 0.1% of the risk", "dots are", "outside the tables"))


def test_the_methods_that_did_not_run_are_named(pdf):
    assert SUMMARY in pdf.pages_with("its methods: Level of safety, TsAGI, NGCAD, Cumulative impact.")


def test_the_sheets_of_a_plan_say_so_and_give_their_units(planned):
    tables = planned.tables()
    assert "as planned" in tables["Summary"].set_index("Item")["Value"]["Intervals"]
    assert {*tables["Test plan"]["Unit"], *tables["Approaches"]["Unit"]} == {"MPa"}


@pytest.mark.parametrize(
    ("load", "environment", "status"),
    [(True, True, "stated"), (True, False, "not addressed"), (False, True, "not addressed")],
)
def test_loads_and_environment_are_stated_only_if_every_zone_has_both(load, environment, status):
    whole = cases.zone("Skin", threats=[], load=PEAK, environment=cases.tabulated_zone().environment)
    other = replace(
        whole, name="Rib", load=PEAK if load else None, environment=whole.environment if environment else None
    )
    found = {one.criterion: one.status for one in analysed(whole, other).requirements}
    assert found["Load spectra and environment"] == status


def test_a_verdict_names_the_limit_states_that_it_leaves_out():
    variables = {"R": ck.Normal(10, 1)}
    states = [
        ck.LimitState("Loose", "R - 9", variables, methods=["form"]),
        ck.LimitState("Held", "R - 5", variables, methods=["form"], target=1e-3),
    ]
    pdf = pdf_of(ck.analyse(replace(small().case, limit_states=states, sensitivity=False)))
    assert pdf.pages_with("take no part in the verdict: 1 of 2") == [COVER, SUMMARY]
    section = next(title for title in pdf.bookmarks if title.endswith("Held")).split()[0]
    assert SUMMARY + 1 in pdf.pages_with(f"Section {section}")
