"""What a whole, sound file may still leave out of a governing value, and whether the user is told."""

import pytest

from certkit import Weibull
from certkit.faults import InputError
from certkit.solvers import read_fe
from certkit.solvers.calculix.headings import static_headings
from tests.solvers.printing import f06, page, plies, shells
from tests.solvers.test_calculix import DAT, DECK, FRD, needs_ccx, run
from tests.solvers.test_reports import report

MODEL = DECK.read_text().partition("*STEP")[0]
PRINT = "*EL PRINT, ELSET=SKIN\nS\n*END STEP\n"
PEAK = 100.3221
"""The strip's fibre stress under a pull of 1."""


def pull(factor, options=""):
    loads = "".join(f"{node}, 1, {factor * force}\n" for node, force in ((3, 100), (13, 400), (6, 100)))
    return f"*STEP\n*STATIC{options}\n*CLOAD\n{loads}{PRINT}"


def warned(fe, quantity, **options):
    (zone,) = fe.zones(
        {"name": "Skin", "strength": Weibull(20, 900), "unit": "x"}, quantity, scale=1, **options
    )
    return " ".join(warning.message for warning in zone._fit.warnings)


@needs_ccx
@pytest.mark.parametrize("modes", [1, 3])
def test_a_static_step_after_a_frequency_step_is_searched(write, modes):
    model = MODEL.replace("*ELASTIC", "*DENSITY\n1e-9\n*ELASTIC")
    dat = run(write, f"{model}{pull(1)}*STEP\n*FREQUENCY\n{modes}\n{PRINT}{pull(3)}")
    for geometry in (None, dat.with_suffix(".inp")):
        found = read_fe(dat, geometry=geometry).governing("fibre stress")
        assert (found.value, found.subcase) == (pytest.approx(3 * PEAK), 2)


@pytest.mark.parametrize(
    ("file", "static"),
    [
        ("1 s s 2 s s", ""),
        ("1 u 2 u s", "s"),
        ("1 2 s", "s"),
        ("f s s f s s", ""),
        ("u 1 u 2 u 1 s 2 s s", "us"),
    ],
)
def test_where_the_last_mode_ends(file, static):
    """Numbers announce modes, and f a frequency response; s and u are blocks, all at one time."""
    lines = {
        "f": " F O R   F R E Q U E N C Y 1.0",
        **{n: f" E I G E N V A L U E    N U M B E R     {n}" for n in "12"},
    }
    lines |= {title: f" {title} (x) for set A and time  0.1E+01" for title in "su"}
    assert "".join(one.title for one in static_headings(map(lines.get, file.split())) if one) == static


@needs_ccx
def test_steps_of_one_time_are_said_to_be_one_subcase(write):
    fe = read_fe(run(write, MODEL + pull(3) + pull(1, ", TIME RESET")))
    assert "at time 1 more than once" in warned(fe, "fibre stress", subcases="last")
    assert not read_fe(DAT).notes


@needs_ccx
def test_a_plain_shell_in_bending(write):
    """6 M / (b t^2) is 60 MPa, and the Gauss points lie at 1 / sqrt(3) of the way to the faces."""
    deck = MODEL.partition("*ELEMENT")[0] + (
        "*ELEMENT, TYPE=S4, ELSET=SKIN\n1, 1, 2, 5, 4\n2, 2, 3, 6, 5\n*MATERIAL, NAME=A\n*ELASTIC\n70000, 0\n"
        "*SHELL SECTION, ELSET=SKIN, MATERIAL=A\n1\n*BOUNDARY\n1, 1, 6\n4, 1, 6\n"
        f"*STEP\n*STATIC\n*CLOAD\n3, 5, 50\n6, 5, 50\n{PRINT}"
    )
    fe = read_fe(run(write, deck))
    assert abs(fe.governing("xx stress").value) == pytest.approx(60 / 3**0.5)
    assert "58% of its bending stress" in warned(fe, "xx stress")


def test_only_the_tables_that_are_searched_bring_their_caveats():
    assert not warned(read_fe(DAT, geometry=DECK), "von Mises stress", sets="skin")
    assert "averaged at nodes" in warned(read_fe(FRD), "xx stress")
    assert not read_fe(FRD).governing("x displacement").notes


@pytest.mark.parametrize(
    "sign",
    [
        page("DISPLACEMENT VECTOR", "  POINT ID.", ["      1   G   1.0E+00"], subcase=2),
        "1\n0      C A S E    C O N T R O L    E C H O\n      7      SUBCASE 1\n      9      SUBCASE 2\n",
    ],
)
def test_a_nastran_subcase_with_no_stresses(write, sign):
    stresses = plies([(1, 1, 10, 0, 0, 0, 0)])
    assert "subcase 2 has no static stresses" in warned(read_fe(write(f06(sign, stresses))), "fibre stress")
    assert not read_fe(write(f06(sign, stresses, plies([(1, 1, 20, 0, 0, 0, 0)], subcase=2)))).notes


def test_a_ply_angle_in_element_axes(write):
    fe = read_fe(write(f06(shells({1: [(1e-3, 0, 0), (2e-3, 0, 0)]}, "STRAINS"))))
    assert "each element's own x axis" in warned(fe, "fibre strain", angle=45)
    assert not warned(fe, "xx strain")


def test_an_abaqus_report_of_some_section_points(write):
    text = report()
    faces = text.replace("fraction = 0.0, Layer = 1", "SNEG").replace("fraction = 0.0, Layer = 3", "SPOS")
    assert not read_fe(write(faces)).governing("xx stress").notes
    for partial in (text, faces.replace("SPOS", "Mid")):
        assert "both faces and every ply" in warned(read_fe(write(partial)), "xx stress")


def test_an_abaqus_report_that_a_second_run_was_appended_to(write):
    assert "more than once" in warned(read_fe(write(report() * 2)), "xx stress")
    assert "more than once" not in warned(read_fe(write(report() + report(step="Gust"))), "xx stress")


def test_an_assemblys_set_does_not_move_elements_to_the_section_of_its_name(write):
    deck = write(
        "*Part, name=Wing\n*Element, type=S3\n1, 1, 2, 3\n2, 2, 3, 4\n3, 3, 4, 5\n*Elset, elset=Set-1\n1, 2\n"
        "*Elset, elset=Set-2\n3\n*Shell Section, elset=Set-1\n1.\n*Shell Section, elset=Set-2\n2.\n*End Part\n"
        "*Assembly\n*Instance, name=Wing-1, part=Wing\n*End Instance\n*Elset, elset=Set-2, instance=Wing-1\n1\n",
        "wing.inp",
    )
    fe = read_fe(write("element,sxx\n1,300\n2,100\n3,50\n"), geometry=deck)
    found = fe.governing_by("property", "xx stress")
    assert {name: worst.value for name, worst in found.items()} == {"SET-1": 300, "SET-2": 50}
    assert "each have a set SET-2" in fe.notes[0]


def test_a_range_among_a_sets_exceptions_does_not_swallow_an_earlier_member(write):
    cards = "".join(f"CROD,{element},1,1,2\n" for element in (1, 2, 3, 4, 9))
    deck = write(f"SET 5 = 9, 1 THRU 4 EXCEPT 2 THRU 3\nBEGIN BULK\n{cards}ENDDATA\n", "rods.bdf")
    fe = read_fe(write("element,sxx\n1,1\n2,1\n3,1\n4,1\n9,500\n"), geometry=deck)
    with pytest.raises(InputError, match="no set"):
        fe.governing("xx stress", sets=5)
