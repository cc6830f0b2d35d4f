"""Units change nothing, and one of the wrong kind is refused."""

import random
import subprocess
import sys

import numpy as np
import pytest

from certkit.workbook import examples
from certkit.workbook.cells import kinds
from certkit.workbook.cells.numerals import NumberError, parse_number
from certkit.workbook.cells.registry import SPELLINGS
from certkit.workbook.cells.units import UnitError, parse_unit
from tests.workbook.books import assert_findings

KSI, FOOT_POUND = 6.894757293168, 1.355817948331
"""In MPa and J."""


@pytest.mark.parametrize(
    ("kind", "sizes"),
    [
        (
            kinds.STRESS,
            {"ksi": KSI, "PSI": KSI / 1e3, "Msi": KSI * 1e3, "GPa": 1e3, "Pa": 1e-6, "Mpa": 1, "mpa": 1},
        ),
        (
            kinds.STRESS,
            {"N/mm²": 1, "N/mm2": 1, "N mm^-2": 1, "kN/(m*m)": 1e-3, "lb/in**2": KSI / 1e3, "N/mm/mm": 1},
        ),
        (kinds.LENGTH, {"in": 25.4, "in.": 25.4, "mil": 0.0254, "m": 1e3, "ft": 304.8, "µm": 1e-3, "MM": 1}),
        (
            kinds.ENERGY,
            {"ft-lb": FOOT_POUND, "ft·lbf": FOOT_POUND, "in-lb": FOOT_POUND / 12, "N.m": 1, "kJ": 1e3},
        ),
        (kinds.FORCE, {"lb": 4.448221615, "kN": 1e3, "kips": 4448.221615, "J/m": 1}),
        (kinds.LINE_LOAD, {"lbf/in": 0.1751268352, "kN/m": 1}),
        (kinds.STRAIN, {"microstrain": 1e-6, "µε": 1e-6, "%": 0.01, "in/in": 1, "µin/in": 1e-6, "[-]": 1}),
        (kinds.TIME, {"flight hours": 1, "min": 1 / 60, "years": 12, "Flights": 1}),
        (kinds.RATE, {"per FH": 1, "/FC": 1, "FH⁻¹": 1, "1/year": 1 / 12}),
    ],
)
def test_sizes(kind, sizes):
    for text, size in sizes.items():
        unit = parse_unit(text)
        assert (kind.admits(unit.dimension), unit.scale) == (True, pytest.approx(size, rel=1e-9)), text


def test_every_spelling_names_its_unit():
    for spelling, name in SPELLINGS.items():
        assert parse_unit(spelling) == parse_unit(name)


@pytest.mark.parametrize(
    "text",
    [
        "Mm",
        "mPa",
        "N/Mm",
        "stone",
        "N/mm*mm",
        "9**9**9**9",
        "m^999999",
        "1/0",
        "__import__('os')",
        "(" * 9999,
        "/",
    ],
)
def test_what_is_not_a_unit(text):
    with pytest.raises(UnitError):
        parse_unit(text)


@pytest.mark.parametrize(
    ("text", "value", "rest"),
    [
        ("0,125", 0.125, ""),
        ("1,5", 1.5, ""),
        ("1234,567", 1234.567, ""),
        ("1,500e-3", 0.0015, ""),
        ("1,500.25", 1500.25, ""),
        ("1.500,25", 1500.25, ""),
        ("1,500,000", 1.5e6, ""),
        ("60\u202f000 FH", 6e4, "FH"),
        ("1'500", 1500, ""),
        ("−.5ksi", -0.5, "ksi"),
        ("2.5×10⁻⁵", 2.5e-5, ""),
        ("10⁵", 1e5, ""),
        ("1E-4 1/FC", 1e-4, "1/FC"),
        ("８５％", 85, "%"),
    ],
)
def test_numbers(text, value, rest):
    assert parse_number(text)[:2] == (value, rest)


@pytest.mark.parametrize(
    "text", ["1,500", "-12,000 FH", "1,50,0", "1.2.3", "nan", "inf", "1e999", "1e-999", "", "<5"]
)
def test_what_is_not_a_number(text):
    with pytest.raises(NumberError):
        parse_number(text)


def test_random_text_gives_a_value_or_a_message():
    rng = random.Random(0)
    pieces = [*SPELLINGS, *"0123456789 .,/*^-()[]e²⁻×", "per", "**"]
    units = 0
    for _ in range(3000):
        text = "".join(rng.choices(pieces, k=rng.randint(1, 6)))
        try:
            assert 0 < parse_unit(text).scale < np.inf
            units += 1
            assert np.isfinite(parse_number(text).value)
        except (UnitError, NumberError) as error:
            assert "; " in str(error)
    assert units > 100


def test_default_units_do_not_import_pint():
    code = "import sys, certkit; certkit.read_case(sys.argv[1]); sys.exit('pint' in sys.modules)"
    assert (
        subprocess.run([sys.executable, "-c", code, examples.path_of("wing-box")], check=False).returncode
        == 0
    )


def test_us_units_and_flights_change_nothing(book, clean):
    book.set(
        {"Case!A2": "Life (FC)", "Case!B2": 20000, "Case!B3": "120 min", "Threats!C2": "4e-5 per flight"}
    )
    book.set(
        {"Zones!C1": "Limit stress [ksi]", "Zones!C2": 130 / KSI, "Zones!C3": "90 MPa", "Zones!D3": "0.4 GPa"}
    )
    book.set({"Threats!H2": "2 in", "Inspections!C2": "1 year", "Environments!E2": f"{5000 / KSI} psi"})
    book.set(
        {
            "Variables!C2": 500 / KSI,
            "Variables!E2": "ksi",
            "Variables!C3": 8 / FOOT_POUND,
            "Variables!E3": "ft-lb",
        }
    )
    book.set({"Curves!B2": f"2 * x * {FOOT_POUND} / 25.4", "Curves!E2": "ft-lbf", "Curves!F2": "in"})
    book.set({"Curves!C5": 5, "Curves!E4": "in", "Curves!C6": 10, "Curves!C7": 100, "Curves!E6": "mil"})
    case = book.set({"Curves!F6": "%", "Curves!D7": 95}).add("Case", [["Utilisation [FC/month]", 125]]).read()

    def figures(case):
        skin, rib = case.zones
        hail, visual = skin.threats[0], skin.inspections[0]
        scalars = [
            case.life,
            case.utilisation or 250,
            skin.limit,
            rib.limit,
            rib.strength,
            *skin.strength.moments(),
        ]
        scalars += [skin.states[0].thermal_stress, hail.rate, hail.vid_size, visual.interval]
        return np.concatenate([scalars, *hail.reach, visual.finds(hail.reach)])

    np.testing.assert_allclose(figures(case), figures(clean), rtol=1e-9, atol=1e-12)
    width = case.zones[0].threats[0].size
    assert (width.x_unit, width.y_unit, width.y_scale, case._warnings) == ("ft-lbf", "in", 25.4, ())


def test_two_columns_that_differ_in_unit(book):
    book.set({"Zones!F1": "Limit stress [GPa]", "Zones!F3": 0.095})
    assert_findings(book.faults(), {"Zones!C3": "Zones!F3"})
    assert [zone.limit for zone in book.set({"Zones!C3": None}).read().zones] == [130, 95]


def test_a_unit_column_for_settings(book):
    book.set({"Case!C1": "Unit", "Case!C2": "FC"})
    assert_findings(book.faults(), {"Case!C2": "keep one"})
    assert book.set({"Case!A2": "Life"}).read().life == 80000


def test_a_load_per_flight(book):
    book.add("Curves", [["Gust", None, 0.5, 1e-2, None, "1/FC"], [None, None, 1.5, 1e-8]])
    book.add("Curves", [["Turn", "exp(-20 * x)", None, None, None, "1/FC"]])
    skin, rib = book.set({"Zones!F1": "Load", "Zones!F2": "Gust", "Zones!F3": "Turn"}).read().zones
    assert (skin.load.y, rib.load(0.0)) == ((5e-3, 5e-9), 0.5)


@pytest.mark.parametrize(
    ("unit", "label", "size"),
    [("microstrain", "strain", 1e-6), ("kN", "N", 1e3), ("lbf/in", "N/mm", 0.1751268352)],
)
def test_a_zone_in_strain_or_force(book, unit, label, size):
    book.set({"Zones!C2": f"130 {unit}", "Variables!E2": unit, "Environments!E2": f"5 {unit}"})
    skin, rib = book.read().zones
    assert (skin.unit, skin.strength.unit, rib.unit) == (label, label, "MPa")
    figures = (skin.limit, skin.strength.mean, skin.states[0].thermal_stress)
    assert figures == pytest.approx((130 * size, 500 * size, 5 * size))


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"Zones!C2": "130 mm"}, {"Zones!C2": "is a length"}),
        ({"Zones!C1": "Limit stress [J]"}, {"Zones!C1": "is an energy"}),
        ({"Zones!C2": "130 kN"}, {"Zones!C2": "Variables!E2"}),
        ({"Zones!C2": "130 mPa"}, {"Zones!C2": "not MPa"}),
        ({"Zones!C1": "Limit stress [kgf]"}, {"Zones!C1": "no unit 'kgf'"}),
        ({"Zones!C3": "0.3%"}, {"Zones!D3": "would be a strain of"}),
        ({"Zones!D1": "Strength [ksi]", "Variables!E2": None}, {"Variables!E2": "is for numbers"}),
        ({"Environments!E2": "5 microstrain"}, {"Environments!E2": "a stress"}),
        ({"Variables!E2": "mm"}, {"Variables!E2": "Zones!D2"}),
        ({"Variables!E3": "lb"}, {"Variables!E3": "an energy"}),
        ({"Variables!C1": "Mean [MPa]"}, {"Variables!E3": "keep one"}),
        ({"Variables!E3": None, "Zones!D3": "Stone"}, {"Zones!D3": "takes it as an energy"}),
        ({"Curves!E2": "mm"}, {"Curves!E2": "an energy"}),
        ({"Curves!F6": "mm"}, {"Curves!F6": "a pure number"}),
        ({"Curves!C5": "127 J"}, {"Curves!C5": "a length"}),
        ({"Curves!E7": "in"}, {"Curves!E7": "first row"}),
        ({"Threats!G2": "Width"}, {"Curves!E2": "a length", "Curves!F2": "a pure number"}),
        ({"Threats!C2": "2e-5 FH"}, {"Threats!C2": "a rate"}),
        ({"Threats!D1": "Energy [ft-lbf]"}, {"Threats!D1": "would be ignored"}),
        ({"Inspections!C2": "6 months"}, {"Inspections!C2": "Utilisation"}),
        ({"Inspections!F1": "Interval unit", "Inspections!F2": "FC"}, {"Inspections!F1": "in brackets"}),
        ({"Case!B3": "x", "Inspections!C2": "500 FC"}, {"Case!B3": "not a number"}),
        ({"Case!B3": "1 FC"}, {"Case!B3": "use FH"}),
    ],
)
def test_faults_of_units(book, changes, expected):
    assert_findings(book.set(changes).faults(), expected)


@pytest.mark.parametrize(
    ("changes", "cells"),
    [
        (
            {"Zones!C1": "Limit stress [ksi]", "Variables!E2": None},
            ["Zones!D3", "Environments!E2", "Variables!E2"],
        ),
        ({"Curves!F3": "in", "Curves!E6": None}, ["Threats!H2", "Curves!C6"]),
        ({"Case!B2": "20000 FC"}, ["Inspections!C2"]),
    ],
)
def test_a_bare_number_among_other_units_is_doubted(book, changes, cells):
    assert_findings(book.set(changes).warnings(), dict.fromkeys(cells, "no unit is stated"))


def test_flights_of_the_default_length_are_doubted(book):
    book.set({"Case!B3": None, "Inspections!C2": "3000 FC"})
    assert_findings(book.warnings(), {"Inspections!C2": "set Flight duration"})
