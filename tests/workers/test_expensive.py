"""Expensive models: the cache, failed runs, and statistics from few runs."""

import math

import numpy as np
import pytest

import certkit as ck
from certkit.faults import WorkError
from certkit.strength.kinds.external import External
from certkit.strength.kinds.lap_joint import LapJoint
from certkit.strength.stored import from_json, to_json
from certkit.workers import running
from tests.fe.test_lap_joint import STROUD

HOLE = {"Diameter": 6, "Criterion": "point stress", "Characteristic distance": 1}
HOLE |= {"Ex": 7e4, "Ey": 7e4, "Gxy": 2.7e4, "Nuxy": 0.3}


def test_a_point_is_run_once_and_a_damaged_entry_again(mock):
    cache, points = mock.folder / "cache", {"Thickness": [1, 2, 1, 3, 4]}
    with running(cache=cache, solver=mock.command):
        model = mock.model()
        assert model.expensive and mock.runs == 0 and not cache.exists()
        assert model(points).tolist() == [100, 200, 100, 300, 400]
        assert (model.nominal, mock.runs) == (200, 4)
        cut, altered, misplaced, sound = sorted(cache.glob("*/*"))
        cut.write_bytes(cut.read_bytes()[:20])
        altered.write_text(altered.read_text().replace('"value": [', '"value": [1'))
        misplaced.write_bytes(sound.read_bytes())
        assert mock.model()(points).tolist() == [100, 200, 100, 300, 400]
        assert mock.runs == 7


def test_the_key_holds_all_that_a_run_depends_on(mock, monkeypatch):
    def made(*arguments, **changes):
        with running(cache=mock.folder / "cache", solver=[*mock.command, *arguments]) as session:
            assert mock.model(**changes).nominal > 0
        return session.runs

    assert [made(), made(), made(Time_limit=99), made(Allowable=5, Applied_load=1)] == [1, 0, 0, 0]
    assert [made(limit=1), made(Subcases="last"), made("fast"), made(Thickness=2 + 1e-15)] == [1] * 4
    for text in ("old", "newer"):
        (script := mock.folder / "script").write_text(text)
        assert made(script) == 1
    monkeypatch.setattr(External, "VERSION", External.VERSION + 1)
    assert made() == 1


def test_a_cache_that_cannot_be_written_is_an_error(mock):
    with running(cache=mock.folder / "cache", solver=mock.command):
        (mock.folder / "cache").touch()
        with pytest.raises(WorkError, match="cannot be written"):
            mock.model()({"Thickness": 1})


def test_a_resumed_study_solves_nothing_not_even_for_its_pictures(tmp_path, monkeypatch):
    inputs = STROUD | {"Analysis": "linear", "Width": ck.Normal(25, 1)}
    with running(cache=tmp_path):
        first = ck.analyse_model(ck.Model("Joint", "lap joint", inputs))
        for name in ("solve", "details", "warnings"):
            monkeypatch.setattr(LapJoint, name, None)
        again = ck.analyse_model(ck.Model("Joint", "lap joint", inputs))
    assert to_json(again) == to_json(first)
    assert first.sd == pytest.approx(first.nominal / 25)
    assert first.details.solved.views


def test_an_entry_can_build_only_results():
    assert from_json(["result", "certkit.faults", "Finding", {"where": "", "message": ""}]) is None


def test_failed_and_unphysical_samples_are_nan_and_are_not_stored(mock):
    with running(cache=mock.folder / "cache", solver=mock.command) as session:
        strengths = mock.model("crash", 2.5)({"Thickness": [-1, 2, 3]})
    np.testing.assert_array_equal(strengths, [np.nan, 200, np.nan])
    unphysical, crashed = (failure.message for failure in session.failures)
    assert "Thickness = -1: Thickness is unphysical" in unphysical
    assert "Thickness = 3: the solver ended with status 1, saying 'out of licences'" in crashed
    assert (mock.runs, len(list(mock.folder.glob("cache/*/*")))) == (2, 1)


def test_no_surface_is_fitted_through_a_failed_run(mock):
    state = mock.model("crash", 2.05).limit_state(170, methods=("response_surface",))
    with pytest.raises(ck.InputError, match=r"Thickness = 2\.\d+: .*licences"), running(solver=mock.command):
        ck.analyse_limit_state(state)


def test_a_model_around_an_expensive_one_is_expensive(mock):
    with running(solver=mock.command):
        outer = ck.Model("Hole", "open hole", HOLE | {"Unnotched strength": mock.model("crash", 2.5)})
        assert outer.expensive and outer.limit_state(50).expensive
        np.testing.assert_allclose(outer({"Part: Thickness": [1, 3]}), [outer.nominal / 2, np.nan])
        assert ck.analyse_model(outer).sd == pytest.approx(0.05 * outer.nominal)
        for wanted in (outer.distribution, lambda: ck.residual_curve(outer, sizes=[0, 9])):
            with pytest.raises(ck.InputError, match="kind `runs`"):
                wanted()


def test_moments_from_few_runs_are_exact_for_a_quadratic(mock):
    with running(solver=mock.command):
        result = ck.analyse_model(mock.model(more="width = {{Width}}", Width=ck.Normal(1, 0.5)))
    of_width = 49 * (4 * 0.5**2 + 2 * 0.5**4)
    assert result.mean == pytest.approx(200 + 7 * 1.25)
    assert result.sd == pytest.approx(math.sqrt(100 + of_width))
    assert result.by_input["Width"].variance == pytest.approx(of_width / (100 + of_width))
    assert (mock.runs, result.method[:6], result.details.external.value) == (5, "5 runs", 207)


def test_moments_follow_correlations(mock):
    inputs = mock.model(Allowable=ck.Normal(400, 0.4), Applied_load=1, Thickness=ck.Normal(2, 0.002)).inputs
    model = ck.Model("Part", "external", inputs, correlations=[ck.Correlation("Thickness", "Allowable", 0.5)])
    with running(solver=mock.command):
        assert ck.analyse_model(model).sd == pytest.approx(2 * 0.001, rel=1e-3)


def test_a_failed_run_leaves_no_statistics(mock):
    with running(solver=mock.command):
        result = ck.analyse_model(mock.model("garbage", 2.1))
    assert (result.nominal, result.mean, result.sd) == (200, None, None)
    assert "Thickness = 2.17321" in result.warnings[-1].message
