"""Coupons, impact tests and result files that a workbook points at."""

import dataclasses
import hashlib
import math
from statistics import mean, stdev

import numpy as np
import pytest

import certkit.solvers
from certkit.analysis.evidence import fits_of
from certkit.workbook import examples
from certkit.workbook.planned import write_planned_case
from certkit.workbook.reader import read_case
from tests.workbook.books import Book, assert_findings

KSI = 6.894757293168361
COUPONS = [70.1, 72.4, 68.9, 74.0, 71.5, 69.6, 73.1, 70.8, 72.0, 71.2]
B_FACTOR = 2.355
"""The one-sided normal tolerance factor for 90% at 95% confidence, with 10 specimens."""


@pytest.fixture
def coupons(book):
    table = [["A", name, value * factor] for name, factor in (("RTD", 1), ("ETW", 0.8)) for value in COUPONS]
    book.add("Tests", [["Tape", "Condition", "Strength [ksi]"], *table, ["B", "RTD", 5]])
    header = ["Variable", "Data", "Value", "Condition", "Filter", "Method", "Unit"]
    book.add("Coupon fits", [header, ["Tested", "tests", "Strength", "Condition", "Tape = A", "normal"]])
    return book.set({"Zones!D3": "Tested", "Environments!D3": "Tested: etw"})


def test_a_zone_takes_the_b_basis_and_a_state_the_knockdown(coupons):
    case = coupons.read()
    skin, rib = case.zones
    assert rib.strength.moments() == pytest.approx((mean(COUPONS) * KSI, stdev(COUPONS) * KSI))
    assert rib.allowable == pytest.approx((mean(COUPONS) - B_FACTOR * stdev(COUPONS)) * KSI, rel=1e-4)
    assert (skin.allowable, skin.environment.states[1].knockdown) == (None, pytest.approx(0.8))
    assert len(fits_of(case)) == 1
    assert not any("not read" in str(warning) for warning in case._warnings)
    assert coupons.set({"Zones!F1": "Allowable", "Zones!F3": 300}).read().zones[1].allowable == 300


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"Tests!C3": None}, {"Tests!C3": "blank"}),
        ({"Coupon fits!G2": "MPa"}, {"Coupon fits!G2": "Tests!C1 is in ksi"}),
        ({"Tests!C1": "cai_ksi", "Coupon fits!C2": "cai_ksi"}, {"Tests!C1": "may be in ksi"}),
        ({"Tests!C1": "cai in ksi", "Coupon fits!C2": "cai in ksi"}, {"Tests!C1": "may be in ksi"}),
        ({"Tests!C1": "cai (ksi) norm", "Coupon fits!C2": "cai (ksi) norm"}, {"Tests!C1": "may be in ksi"}),
        ({"Coupon fits!B2": "absent.csv"}, {"Coupon fits!B2": "nor such a file"}),
        ({"Coupon fits!E2": "Tape"}, {"Coupon fits!E2": "not a filter"}),
        ({"Environments!D3": "Tested"}, {"Environments!D3": "Tested: RTD or Tested: ETW"}),
        ({"Environments!D3": "Laminate: ETW"}, {"Environments!D3": "not fitted to coupons"}),
    ],
)
def test_faults_of_coupons(coupons, changes, expected):
    assert_findings(coupons.set(changes).faults(), expected)


@pytest.fixture
def impacts(book):
    # A width of 0.1 in for each J, and a strength that falls by 10% for each inch of it.
    lines = ["Made-up tests", "panel,energy,area_in2,dent,strength", "B,5,9,9,9"]
    for energy in range(4, 44, 4):
        width, wobble = energy / 10, 1 + 0.002 * (-1) ** (energy // 4)
        dent = "" if energy == 12 else energy / 40 * wobble
        lines.append(f"A,{energy},{math.pi * width**2 / 4 * wobble},{dent},{400 * (1 - width / 10) * wobble}")
    (book.path.parent / "cai.csv").write_text("\n".join([*lines, "A,20,broken,0.5,50", ""]))
    header = ["Fit", "Data", "Filter", "Energy", "Area", "Dent", "Strength", "Undamaged strength", "Exclude"]
    row = ["CAI", "cai.csv", "panel = A", "energy", "area_in2 [in^2]", "dent", "strength", "400 MPa", 14]
    return book.add("Impact fits", [header, row]).set(
        dict.fromkeys(["Threats!E2", "Threats!F2", "Threats!G2"], "CAI")
    )


def test_a_threat_takes_each_curve_of_an_impact_fit(impacts):
    case = impacts.read()
    threat = case.zones[0].threats[0]
    curves = {20: threat.size, 30: threat.dent, 50.8: threat.residual_strength}
    assert [np.interp(x, one.x, one.y) for x, one in curves.items()] == pytest.approx(
        [50.8, 0.75, 0.8], rel=0.005
    )
    (fit,) = fits_of(case).values()
    assert (fit.tests, fit.excluded, fit.dent.rows[:3]) == (10, (14,), (4, 5, 7))
    assert "excludes row 14" in str(fit.warnings)
    digest = hashlib.sha256((impacts.path.parent / "cai.csv").read_bytes()).hexdigest()
    assert [(file.name, file.sha256) for file in case._files[1:]] == [("cai.csv", digest)]


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"Impact fits!I2": None}, {"cai.csv!C14": "not a number"}),
        ({"Impact fits!I2": 3}, {"Impact fits!I2": "not among"}),
        ({"Impact fits!E2": "area_in2"}, {"cai.csv!C2": "may be in in2"}),
        ({"Impact fits!F2": None}, {"Threats!F2": "gives no Dent"}),
        ({"Impact fits!F2": "energy"}, {"Impact fits!F2": "names this column too"}),
        ({"Inspections!D2": "CAI"}, {"Inspections!D2": "gives no POD"}),
    ],
)
def test_faults_of_impact_fits(impacts, changes, expected):
    assert_findings(impacts.set(changes).faults(), expected)


@pytest.fixture
def solved(book):
    rows = [
        "1,1,ply,P,-20000",
        "2,1,ply,P,-10000",
        "3,1,ply,Q,15000",
        "1,2,ply,P,-5",
        "2,2,ply,P,-12000",
        "3,2,ply,Q,5",
    ]
    (book.path.parent / "run.csv").write_text("\n".join(["element,subcase,axes,property,s11", *rows, ""]))
    header = ["FE stress", "File", "Quantity", "Unit", "Property", "Load case", "Load factor"]
    book.add("FE stresses", [header, ["Bay", "run.csv", "fibre stress", "psi", "P"]])
    book.add("FE stresses", [["Edge", "run.csv", "fibre stress", "psi", "Q", 1, 0.5]])
    book.set({"Zones!F1": "FE stress", "Zones!G1": "Zone for each", "Zones!C2": None, "Zones!C3": None})
    return book.set({"Zones!F2": "Bay", "Zones!G2": "element", "Zones!F3": "Edge"})


def test_zones_from_a_result_file_that_is_read_once(solved, monkeypatch):
    calls, read_fe = [], certkit.solvers.read_fe
    monkeypatch.setattr(certkit.solvers, "read_fe", lambda *a, **k: calls.append(a) or read_fe(*a, **k))
    case = solved.add("Inspections", [["Skin element 2", "Extra", 900, "Seen", "dent"]]).read()
    limits = {"Skin element 1": 20 * KSI, "Skin element 2": 12 * KSI, "Rib": 7.5 * KSI}
    assert {zone.name: zone.limit for zone in case.zones} == pytest.approx(limits)
    assert [(zone.count, len(zone.threats), len(zone.inspections)) for zone in case.zones] == [
        (2, 1, 1),
        (2, 1, 2),
        (1, 1, 1),
    ]
    assert (len(calls), [file.name for file in case._files]) == (1, ["case.xlsx", "run.csv"])


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"FE stresses!D2": None}, {"FE stresses!D2": "Unit is blank"}),
        ({"FE stresses!D2": "microstrain"}, {"FE stresses!D2": "fibre stress is a stress"}),
        ({"FE stresses!E2": "R"}, {"FE stresses!A2": "in run.csv"}),
        ({"FE stresses!B2": "gone.f06"}, {"FE stresses!B2": "no file"}),
        ({"Zones!C2": 130}, {"Zones!C2": "keep one"}),
        ({"Zones!D3": "5000 microstrain"}, {"FE stresses!D3": "is a strain in this zone"}),
    ],
)
def test_faults_of_fe_stresses(solved, changes, expected):
    assert_findings(solved.set(changes).faults(), expected)


def test_the_planned_copy_finds_its_files_from_another_folder(solved, tmp_path):
    case = solved.read()
    first, *others = case.zones
    first = dataclasses.replace(first, inspections=[dataclasses.replace(first.inspections[0], interval=700)])
    planned = dataclasses.replace(case, zones=[first, *others])
    write_planned_case(planned, solved.path, tmp_path / "out" / "planned.xlsx")
    assert read_case(tmp_path / "out" / "planned.xlsx") == planned


def test_a_sheet_of_another_workbook(coupons, tmp_path):
    expected = coupons.read()
    other = Book(
        tmp_path / "lab.xlsx", {"Old": [["Strength"], [1]], "New": list(coupons.excel["Tests"].values)}
    )
    other.excel.save(other.path)
    del coupons.excel["Tests"]
    case = coupons.set({"Coupon fits!B2": "lab.xlsx!New"}).read()
    write_planned_case(case, coupons.path, tmp_path / "out" / "planned.xlsx")
    (moved := tmp_path / "moved").mkdir()
    for name in ("out", "lab.xlsx"):
        (tmp_path / name).rename(moved / name)
    assert case == expected == read_case(moved / "out" / "planned.xlsx")


def test_a_whole_path_stays_whole_in_the_planned_copy(impacts, tmp_path):
    case = impacts.set({"Impact fits!B2": str(tmp_path / "cai.csv")}).read()
    write_planned_case(case, impacts.path, tmp_path / "out" / "planned.xlsx")
    assert read_case((tmp_path / "out" / "planned.xlsx").rename(tmp_path / "alone.xlsx")) == case


@pytest.mark.parametrize("heading", ["cai after 30 ft-lb", "ohc 0.25 in"])
def test_a_heading_may_tell_of_the_test_in_other_units(coupons, heading):
    warnings = coupons.set({"Tests!C1": heading, "Coupon fits!C2": heading}).warnings()
    assert any(one.startswith("Tests!C1") and "may be in" in one for one in warnings)


def test_an_excluded_row_may_be_a_mean(impacts, tmp_path):
    expected = impacts.read()
    path = tmp_path / "cai.csv"
    path.write_text(path.read_text().replace("A,20,broken,0.5,50", "A,Mean,,0.5,312"))
    assert impacts.read() == expected
    assert_findings(impacts.set({"Impact fits!I2": None}).faults(), {"cai.csv!B14": "one more test"})


def test_the_tested_panel_has_the_strains_of_laminate_theory():
    band, bay = read_case(examples.path_of("tested-panel")).zones
    # A quasi-isotropic laminate of this tape has a modulus of 54.07 GPa; the edge load peaks at 480 N/mm.
    assert bay.limit == pytest.approx(480 / 3 / 54070, rel=0.05)
    assert band.limit == pytest.approx(480 / 4 / 54070, rel=0.05)


def test_a_system_takes_all_the_zones_of_a_row(solved):
    (system,) = (
        solved.add("Systems", [["System", "Zones", "Kind"], ["Bay", "skin", "same gust"]]).read().systems
    )
    assert list(system.zones) == ["Skin element 1", "Skin element 2"]
