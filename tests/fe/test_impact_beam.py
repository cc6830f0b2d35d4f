"""Kind `impact beam` as a user meets it, and its group of checks."""

import math
import pickle
import subprocess
import sys
from types import SimpleNamespace

import numpy as np
import pytest

pytest.importorskip("numba")

from certkit.faults import InputError
from certkit.fe.impact import run
from certkit.strength.kinds import KINDS
from certkit.strength.kinds.impact_beam import kind as impact_beam
from certkit.strength.model import Model
from certkit.strength.solved import RunFailed
from certkit.strength.stored import from_json, to_json
from certkit.validation import Check, run_checks
from certkit.validation.impact_beam import calculix
from certkit.validation.impact_beam.study import BEAM, COPPER, study_model

SMALL = {"Lay-up": "[45/-45]2s", "Ply thickness": 6.35 / 8, "Length": 100.0, "Growth": 2.0}


@pytest.fixture(autouse=True)
def registered(monkeypatch):
    monkeypatch.setitem(KINDS, "impact beam", impact_beam.ImpactBeam)


def beam(changes):
    inputs = {name: value for name, value in (BEAM | SMALL | changes).items() if value is not None}
    return Model("Beam", "impact beam", inputs)


def test_every_check_passes():
    checks = run_checks("impact-beam")
    assert [check for check in checks if check.outcome == "failed"] == []
    assert len(checks) == 27
    assert all(check.passed or "CalculiX" in check.skipped for check in checks)
    assert {check.evidence for check in checks} == {"verification"}


def test_a_check_that_was_not_made_has_not_passed(monkeypatch):
    monkeypatch.setattr(calculix.ccx, "find", lambda: None)
    assert [(check.passed, check.outcome) for check in calculix.checks()] == [(None, "skipped")] * 2


@pytest.mark.parametrize(("value", "passed"), [(1.05, True), (0.8, False), (math.nan, False), (None, False)])
def test_a_check_judges_itself(value, passed):
    assert Check("group", "name", 1.0, "source", value, 0.1).passed is passed


def test_an_unknown_group_is_refused():
    with pytest.raises(InputError, match="did you mean impact-beam"):
        run_checks("impact beam")


def test_details_agree_with_the_reserve_and_can_be_stored():
    model = beam({})
    shown = from_json(to_json(model.mechanics.details())).solved
    stress, chang, hashin = shown.fibre_indices.values()
    assert model.nominal == pytest.approx(1 / stress.max())
    assert len(stress) == 8
    assert (hashin >= chang).all()
    assert (chang >= stress).all()
    assert shown.energies["Total"] == pytest.approx(0.7e-3 * 120**2 / 2, rel=0.02)
    assert shown.delaminated_areas.sum() == shown.figures["Delaminated area, all interfaces"].value > 0
    assert shown.figures["Damaged plies"].value == np.count_nonzero(shown.matrix_areas + shown.fibre_areas)
    assert all(view.polygons.shape == (len(view.values), 4, 2) for view in shown.views)


def test_fibre_softening_changes_nothing_until_fibres_fail():
    assert beam({"Damage": "progressive"}).nominal == beam({}).nominal > 1
    assert beam({"Damage": "progressive", "Speed": 200e3}).nominal < beam({"Speed": 200e3}).nominal < 1


def test_mirrored_lay_ups_are_equally_strong():
    assert beam({"Lay-up": "[-45/45]2s"}).nominal == pytest.approx(beam({}).nominal, rel=1e-4)


def test_a_stiff_and_strong_metal_acts_as_a_rigid_projectile():
    gentle = {"Damage": "none", "Nose radius": None, "Projectile mass": 3e-6, "Speed": 20e3}
    metal = COPPER | {"Projectile modulus": 2e6, "Yield stress": 1e5}
    assert beam(gentle | metal).nominal == pytest.approx(beam(gentle).nominal, rel=0.02)


def test_a_random_model_runs_after_pickling():
    model = study_model("Beam", SMALL)
    means = {name: float(value[0]) for name, value in model.mechanics.means.items()}
    copy = pickle.loads(pickle.dumps(model.mechanics))
    assert copy.solve(means) == (model.nominal,)
    assert copy.solve(means | {"Xt": 2 * means["Xt"], "Xc": 2 * means["Xc"]})[0] == pytest.approx(
        2 * model.nominal
    )


def test_an_unbalanced_run_gives_no_number(monkeypatch):
    kind = beam({}).mechanics
    monkeypatch.setattr(run, "BALANCE", 1e-6)
    with pytest.raises(RunFailed, match="energy does not balance"):
        kind.solve({name: float(value[0]) for name, value in kind.means.items()} | {"Speed": 121e3})


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"Speed": 120}, "120 m/s is 120000"),
        ({"Density": 2000}, "2000 kg/m.3 is 2e-9"),
        ({"Projectile mass": 0.002}, "2 g is 2e-6"),
        ({"Duration": 90}, "microseconds"),
        ({"Duration": 3e-6}, "still rising"),
        ({"Element size": 0.05}, "hours.*raise Longest run"),
        ({"Element size": 0.01, "Longest run": 1e12}, "GB"),
        ({"Element size": 11}, "cannot resolve"),
        ({"GIc": None}, "GIc is missing"),
        ({"Projectile": "Johnson-Cook"}, "Yield stress is missing"),
        (COPPER, "too little metal"),
        ({"Nose radius": 4}, "cannot span"),
        ({"Width": 8}, "overhangs"),
        ({"Shear saturation": 60}, "never reach"),
        ({"Nu12": 0.7, "E1": 14e3}, "no stable ply"),
        ({"Speed": 600e3, "Projectile mass": 1e-4, "Damage": "none", "Xt": 1e9, "Xc": 1e9}, "collapses"),
    ],
)
def test_faults(changes, message):
    with pytest.raises(InputError, match=message):
        _ = beam(changes).nominal


def test_the_lull_between_the_blows_of_a_heavy_projectile_is_not_the_end():
    heavy = {"Projectile mass": 1e-3, "Speed": 12e3, "Duration": 3e-3}
    model = study_model("Beam", {"Lay-up": "[45/-45]s", "Ply thickness": 6.35 / 4, **heavy})
    with pytest.raises(InputError, match="still advancing"):
        _ = model.nominal


def test_clamps_on_a_graded_mesh_are_warned_of():
    assert any("at the clamps" in one.message for one in beam({"Supports": "clamped"}).mechanics.warnings())


def test_missing_numba_is_named(monkeypatch):
    monkeypatch.setattr(impact_beam, "find_spec", lambda _: None)
    with pytest.raises(InputError, match=r"pip install numba"):
        beam({})


@pytest.mark.parametrize(
    ("size", "reserve", "said"),
    [(5, 1.5, True), (5, 2, False), (5, 0.9, False), (2.5, 1.5, False), (2.5, 1.2, True)],
)
def test_a_reserve_within_the_error_of_a_coarse_mesh_is_doubted(size, reserve, said):
    kind = beam({"Element size": size, "Projectile diameter": 10}).mechanics
    kind._at_means = SimpleNamespace(indices=[1 / reserve])
    assert ("may well fail at its means" in next(kind._about_the_mesh()).message) == said


def test_warnings_say_what_is_not_known():
    said = " ".join(remark.message for remark in beam({}).mechanics.warnings())
    for words in (
        "not validated",
        "is coarse",
        "misses 5%",
        "go on bending",
        "Fibre toughness has no effect",
    ):
        assert words in said


def test_the_kind_is_cheap_to_import():
    script = "import sys, certkit.strength.kinds.impact_beam\n"
    script += "print({'numba', 'certkit.fe.solid'} & {*sys.modules})"
    assert (
        subprocess.run([sys.executable, "-c", script], capture_output=True, check=True).stdout.strip()
        == b"set()"
    )
