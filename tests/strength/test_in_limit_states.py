"""A model that reaches a case only through a limit state or a curve."""

import numpy as np
import pytest

import certkit as ck
from certkit.analysis.evidence import models_of
from certkit.workbook.sheets.models.units import ModelInUnit
from tests.fe.test_pin_joint import JOINT
from tests.strength.materials import build, hole, laminate


def surrogate(thickness):
    runs = np.linspace(1.7, 2.3, 12)
    return build("runs", {"Runs": {"Thickness": runs, "Strength": 100 * runs}, "Thickness": thickness})


@pytest.mark.parametrize(
    "state",
    [
        lambda model: model.limit_state(150, methods=["form"]),
        lambda model: ck.LimitState("Lug", "R - 150", {"R": model}, methods=["form"]),
    ],
)
def test_failure_outside_the_runs_gets_a_warning(state):
    """The runs reach 3 SD, which holds all but 0.3% of the samples; failure is at 5."""
    results = ck.analyse(ck.Case(limit_states=[state(surrogate(ck.Normal(2, 0.1)))]))
    assert results.models["M"].nominal == pytest.approx(200)
    assert any("Thickness is outside the runs" in one.message for one in results.warnings)


def test_each_model_is_analysed_once_and_none_hides_another_of_its_name():
    first, second = (hole({"Unnotched strength": ck.Normal(mean, 20)}) for mean in (600, 300))
    states = [
        ck.LimitState(name, "R - 100", {"R": one}) for name, one in zip("AB", (first, second), strict=True)
    ]
    found = models_of(ck.Case(models=[first], limit_states=states), {}, None)
    assert [one.nominal for one in found.values()] == [first.nominal, second.nominal]
    assert all(one.tail_error is None for one in found.values())


def test_a_residual_curve_has_its_details_in_the_models_unit():
    base = surrogate(2)
    curve = ck.residual_curve(ModelInUnit.of(base, "GPa", 1e3), "Thickness", intact=0.25)
    assert curve._fit.details.surrogate.points.x.max() == pytest.approx(0.23)


def test_further_correlations_leave_the_models_own():
    own, more = ck.Correlation("Xt", "Yt", 0.5), ck.Correlation("Xt", "Load", 0.2)
    model = laminate(Xt=ck.Normal(1500, 50), Yt=ck.Normal(40, 2), correlations=[own])
    assert set(model.limit_state(ck.Normal(100, 5), correlations=[more]).correlations) == {own, more}


@pytest.mark.parametrize("method", ["form", "sorm", "importance_sampling"])
def test_no_method_follows_the_slopes_of_a_pin_joint(method):
    """A small change of Xc fails no further site, so FORM would see only the scatter of the load."""
    joint, load = build("pin joint", JOINT, {"Xc": ck.Normal(1226, 123)}), ck.Normal(450, 20)
    with pytest.raises(ck.InputError, match="moves in jumps"):
        joint.limit_state(load, methods=[method])
    assert joint.limit_state(load, methods=["response_surface"]).gradient_step == 0.5
    assert build("pin joint", JOINT).limit_state(load, methods=[method]).gradient_step is None


def test_a_model_around_a_stepped_one_is_stepped(monkeypatch):
    monkeypatch.setattr(type(laminate().mechanics), "STEPPED", True)
    outer = hole({"Unnotched strength": laminate(Xt=ck.Normal(1500, 50))})
    with pytest.raises(ck.InputError, match="moves in jumps"):
        outer.limit_state(100, methods=["form"])
