"""Findings that cannot be used are refused by their cell, never dropped."""

import math

import pytest

import certkit as ck
from certkit.case.findings import ServiceFindings
from certkit.fitting.findings.update import update
from tests import cases

TABLE = cases.inspection(pod=ck.TableCurve([10, 40], [0.2, 0.9]), senses="size")
BOUNDED = cases.threat(energy=ck.Exponential(7, upper=50))
CASE = cases.case(cases.zone(threats=[BOUNDED], inspections=[TABLE]))


def findings(zone="Skin", threat="Impact", **changes):
    return ServiceFindings(zone, threat, **{"sizes": [20], "fleet_hours": 220000, "aircraft": 10} | changes)


def test_each_impossible_size_is_named():
    cells = {f"size{index}": f"Findings!C{index + 2}" for index in range(5)}
    with pytest.raises(ck.InputError) as refused:
        update(CASE, [findings(sizes=[20, 9.9, 10, 80, 80.1], _cells=cells)])
    unseen, beyond = refused.value.faults
    assert (unseen.where, beyond.where) == ("Findings!C3", "Findings!C6")
    assert "no inspection" in unseen.message
    assert "Upper" in beyond.message


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"sizes": [20, 0]}, "size1: 0 is out of range"),
        ({"sizes": [math.nan]}, "size0"),
        ({"sizes": 20}, "not a list"),
        ({"fleet_hours": None}, "has not flown"),
        ({"aircraft": 2.5}, "whole number"),
        ({"aircraft": 2}, "more than the life"),
        ({"aircraft": 100}, "no aircraft is past an inspection"),
        ({"ages": [22000] * 9}, "one age for each"),
        ({"ages": [21000] * 10}, "add up to 210000"),
        ({"ages": [-1]}, "age0"),
        ({"prior_weight": 0}, "number of damages"),
        ({"flown_intervals": {"X-ray": 100}}, "no inspection 'X-ray'"),
        ({"flown_intervals": {"Visual": 0}}, "above 0"),
        ({"zone": "Skim"}, "did you mean 'Skin'"),
        ({"threat": "Hail"}, "has no threat 'Hail'"),
        ({"threat": ""}, "name no threat"),
        ({"sizes": [1e9]}, "cannot make damage"),
    ],
)
def test_bad_findings_are_refused(changes, words):
    with pytest.raises(ck.InputError, match=words):
        update(CASE, [findings(**changes)])


def test_findings_are_not_counted_twice():
    with pytest.raises(ck.InputError, match="already has findings"):
        update(CASE, [findings(), findings()])
    with pytest.raises(ck.InputError, match="already has findings"):
        update(update(CASE, [findings()])[0], [findings()])


@pytest.mark.parametrize(
    ("zone", "words"),
    [
        (cases.zone(inspections=[]), "no aircraft is past an inspection"),
        (cases.zone(threats=[cases.threat(dent=None)]), "no inspection that the fleet has had"),
        (cases.zone(threats=[cases.threat(rate=0)]), "rate of 0"),
        (cases.zone(threats=[cases.threat(energy=ck.Exponential(1e-6))]), "too far"),
    ],
)
def test_a_case_that_could_not_have_made_the_findings_is_refused(zone, words):
    with pytest.raises(ck.InputError, match=words):
        update(cases.case(zone), [findings()])
