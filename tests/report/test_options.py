"""Scatter and effects of time: their inputs, the assumptions that they lift, and their figures."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

import certkit as ck
from certkit.analysis.exhibits import _intervals_to_try
from certkit.methods.zone_model import ZoneModel
from tests import cases
from tests.report.options import HAIL, timed, timed_zone
from tests.report.reading import pdf_of


@cache
def report():
    return pdf_of(timed())


def test_the_inputs_are_listed_and_plotted():
    assert not report().out_of_bounds()
    for text in (
        f"{HAIL} – Spread Storm gust",
        "Visual POD 0.02",
        "0.025 * x 0.25",
        "Creep (dent relaxation)",
        "Spread (damage growth)",
        "Moisture (ageing)",
        "90% of damages",
        "Growth: none, for some threats.",
    ):
        assert text in report()


def test_the_assumptions_are_those_of_the_case():
    pdf = report()
    assert "shown separately. The case lifts this for 1 of the 2 threats" in pdf
    assert "Dents scatter about their curves" in pdf
    assert "Dents do not scatter" not in pdf
    assert "Sizes do not scatter" in pdf
    assert "it has no closed form" in pdf


def test_a_method_says_what_it_leaves_out():
    pdf, options = report(), "damage growth, ageing or a load that comes with the damage"
    assert pdf.pages_with(f"NGCAD cannot represent {options}") == [pdf.page_of("Summary")]
    assert f"It cannot represent dent relaxation, {options}" in pdf
    assert "No figure is given for the worst flight" in pdf
    assert timed().tables()["Methods"]["Ignored"].str.contains("ageing").tolist() == [False, True, True]


def test_risk_against_interval_is_the_analysis_run_again():
    line = timed()._exhibits.zones["Skin"].risk_by_interval["Visual"]
    again = ck.analyse(cases.case(cases.with_intervals(timed_zone(), line.x[-2]), methods=["airbus"]))
    assert line.y[-2] == pytest.approx(again.assessments["airbus"].value, rel=0.02, abs=0)


def test_a_stepped_zone_is_never_tried_with_many_inspections():
    zone = replace(
        timed_zone(), inspections=[cases.inspection(n, interval=m) for n, m in (("A", 400), ("B", 900))]
    )
    model = ZoneModel(cases.case(zone), zone)
    often, seldom = (_intervals_to_try(model, one) for one in zone.inspections)
    assert 50000 / often.min() + 50000 / 900 == pytest.approx(100)
    assert seldom.size == 0


def test_the_overlap_has_grown_and_aged_damage():
    flaw = ck.Threat(
        "Flaw",
        initial_count=0.5,
        size=ck.Constant(20),
        residual_strength=ck.TableCurve([0, 100], [1, 0]),
        growth=ck.TableCurve([0, 50000], [1, 2]),
    )
    zone = cases.zone(
        limit_stress=200, threats=[flaw], inspections=[], ageing=ck.TableCurve([0, 50000], [1, 0.9])
    )
    overlap = ck.analyse(cases.case(zone, methods=["ngcad"]))._exhibits.zones["Skin"].overlap
    # New, it carries 2; aged, 1.8; and aged with a flaw that has doubled, 1.08.
    below = np.interp([1.04, 1.12, 1.76, 1.84], overlap.damaged.x, overlap.damaged.y)
    assert below == pytest.approx([0, -np.expm1(-0.5), -np.expm1(-0.5), 1])
    assert np.interp([1.96, 2.04], overlap.intact.x, overlap.intact.y) == pytest.approx([0, 1])
