"""Kind `external`, with CalculiX and with a solver that misbehaves."""

import math
import os
import re
import shutil

import pytest
from scipy.special import ndtr

import certkit as ck
from certkit.faults import WorkError
from certkit.workers import running
from tests.workers.studies import ROOT, eventually, gone

MANUAL = (ROOT / "docs" / "running.md").read_text("utf-8")
needs_ccx = pytest.mark.skipif(not shutil.which("ccx"), reason="needs CalculiX")


@pytest.fixture
def bar(mock, monkeypatch):
    """The manual's deck: a bar of 100 x 20 mm, pulled by 1 kN."""
    monkeypatch.chdir(mock.folder)
    (mock.folder / "bar.inp").write_text(re.search(r"```text\n(.*?)```", MANUAL, re.DOTALL)[1])


@needs_ccx
def test_the_manuals_example_agrees_with_the_closed_form(bar):
    names = {}
    exec(re.search(r"```python\n(.*?)```", MANUAL, re.DOTALL)[1], names)
    assert names["nominal"] == pytest.approx(400 * 20 * 2, rel=1e-6)
    # A product of lognormal variables is lognormal.
    variance = math.log1p(0.03**2) + math.log1p(0.06**2)
    beta = (math.log(16e3 / 12e3) - variance / 2) / math.sqrt(variance)
    assert names["result"].methods["form"].probability == pytest.approx(ndtr(-beta), rel=0.01)


@needs_ccx
def test_calculix_converts_units_and_reports_its_errors(bar, mock):
    deck = mock.folder / "bar.inp"
    deck.write_text(deck.read_text().replace("70000.", "{{Modulus [GPa]}}"))
    inputs = {"Deck": deck, "Thickness": 2, "Modulus": 70e3, "Result file": "job.frd", "Output": "force"}
    inputs |= {"Quantity": "x displacement", "Sense": "magnitude", "Result unit": "mm"}
    inputs |= {"Allowable": 1, "Applied load": 1e6}
    with running(solver="ccx"):
        # With its modulus in GPa, the deck's forces are in kN.
        assert ck.Model("Bar", "external", inputs).nominal == pytest.approx(70e3 * 40 / 100, rel=1e-4)
        deck.write_text(deck.read_text().replace("*END STEP", "*EL FILE\nS\n*END STEP"))
        stress = {"Quantity": "xx stress", "Result unit": "MPa"}
        warnings = ck.analyse_model(ck.Model("Bar", "external", inputs | stress)).warnings
        assert any("averaged" in one.message for one in warnings)
        deck.write_text(deck.read_text().replace("MATERIAL=ALLOY", "MATERIAL=ABSENT"))
        with pytest.raises(ck.InputError, match=r"\*ERROR"):
            ck.analyse_model(ck.Model("Bar", "external", inputs))


def test_a_model_starts_no_program_by_itself(mock):
    with pytest.raises(ck.InputError, match="--solver PROGRAM"):
        ck.analyse_model(mock.model())
    with pytest.raises(ck.InputError, match="'Solver' is no input"):
        mock.model(Solver="ccx")


def test_what_a_solver_in_other_units_is_given_is_said(mock):
    scaling = {"Result_unit": "ksi", "Allowable": 60, "Applied_load": 1}
    with running(solver=mock.command):
        assert ck.analyse_model(mock.model(Thickness=2)).warnings == ()
        result = ck.analyse_model(
            mock.model(more="width = {{Width [in]}}", Width=2.54, Thickness=2, **scaling)
        )
    assert "Allowable = 8.70226 ksi, Width = 0.1 in; check" in result.warnings[-1].message


def test_units_and_scaling(mock):
    with running(solver=mock.command):
        assert mock.model(more="width = {{Width [in]}}", Width=50.8).nominal == pytest.approx(228)
        assert mock.model(Result_unit="ksi").nominal == pytest.approx(1378.9515)
        scaled = mock.model(Allowable=ck.Normal(400, 9), Applied_load=1e3, Output="force")
        assert scaled({"Thickness": 2, "Allowable": [400, 300]}).tolist() == [2000, 1500]
        assert mock.model("twice", Subcases="last").nominal == 2
        assert mock.model("negative", Sense="magnitude").nominal == 3
    assert mock.runs == 5
    assert list((mock.folder / "scratch").iterdir()) == []


@pytest.mark.parametrize(
    ("mode", "reason"),
    [
        ("crash", "status 1"),
        ("fatal", "ERROR in the mesh"),
        ("silent", "wrote no job.out"),
        ("overflow", "strength of inf"),
        *((mode, "no number") for mode in ("garbage", "nan", "comma", "exponent")),
        ("cut", "cut off"),
        ("twice", "2 times"),
        ("negative", "Sense"),
        ("unlabelled", "does not hold"),
        pytest.param("link", "outside", marks=pytest.mark.skipif(os.name == "nt", reason="needs links")),
    ],
)
def test_a_bad_run_at_the_means_is_a_fault(mock, mode, reason):
    with running(solver=mock.command), pytest.raises(ck.InputError, match=f"inputs' means: .*{reason}"):
        ck.analyse_model(mock.model(mode))


def test_the_time_limit_kills_the_solver_and_its_children_and_keeps_the_log(mock):
    with running(solver=mock.command), pytest.raises(ck.InputError, match="Time limit of 2 s") as caught:
        ck.analyse_model(mock.model("hang", Time_limit=2))
    (log,) = mock.folder.glob("scratch/*/solver.log")
    assert str(log) in str(caught.value) and "mock solver" in log.read_text()
    started = mock.processes("hung", "child")
    assert len(started) == 2
    eventually(lambda: all(map(gone, started)))


@pytest.mark.parametrize("option", ["", "user="])
def test_a_solver_that_changes_during_a_study_is_refused(mock, option):
    (script := mock.folder / "script").write_text("old")
    with running(solver=[*mock.command, f"{option}{script}"]):
        script.write_text("newer")
        with pytest.raises(WorkError, match="different"):
            ck.analyse_model(mock.model())


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"Deck": "absent.inp"}, "there is no file"),
        ({"Deck": __file__}, "not named as a deck"),
        ({"Deck": 3}, "give its path"),
        ({"Thickness": None}, "Thickness is missing"),
        ({"more": "** {{Width}}", "Width": 1}, "'Width' is no input"),
        ({"more": "a = {{Width [furlong]}}"}, "line 4: there is no unit 'furlong'"),
        ({"more": "a = {{Thickness [MPa]}}"}, "another kind"),
        ({"more": "a = {{Width}"}, "malformed"),
        ({"more": "a = {{Thickness [mm]}}E3"}, "touches other text"),
        ({"more": "a = {{Time limit}}"}, "has no number"),
        ({"more": "a = {{Allowable [mm]}}", "Allowable": 1, "Applied_load": 1}, "unlike that input"),
        ({"more": "*INCLUDE, INPUT=mesh.inp"}, "another file"),
        *(({"Result_file": name}, "plain name") for name in ("../job.out", "/job.out", r"C:\a", "..")),
        ({"Result_file": "job.txt"}, "the deck itself"),
        ({"Quantity": "fibre stress"}, "one of the two"),
        ({"Quantity": "fibre stres", "Label": None}, "did you mean"),
        ({"Quantity": "fibre strain", "Label": None}, "no unit of strain"),
        ({"Allowable": 400}, "Applied load is missing"),
        ({"Output": "force"}, "a value in MPa is no force"),
    ],
)
def test_bad_inputs_are_refused_without_a_run(mock, changes, words):
    with pytest.raises(ck.InputError, match=words) as caught:
        mock.model(**changes)
    assert len(caught.value.faults) == 1


def test_fixed_columns_are_refused(mock):
    (deck := mock.folder / "plate.bdf").write_text("PSHELL  1       1       {{Thickness [mm]}}\n")
    with pytest.raises(ck.InputError, match="free format"):
        mock.model(Deck=deck)
