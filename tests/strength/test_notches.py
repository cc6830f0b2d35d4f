"""Holes and soft inclusions: the stress field, its calibration, and the residual strength curve."""

import re

import numpy as np
import pytest
from pytest import approx
from scipy.sparse import coo_matrix
from scipy.sparse.linalg import spsolve

import certkit as ck
from certkit.strength.analysis import analyse_model
from certkit.strength.inclusion import stress_ratio
from certkit.strength.residual import residual_curve
from tests.strength.materials import ELASTIC, ISOTROPIC, hole, laminate

HARD = {"Ex": 110e3, "Ey": 30e3, "Gxy": 14e3, "Nuxy": 0.35}
SOFT = {"Ex": 25e3, "Ey": 25e3, "Gxy": 46e3, "Nuxy": 0.75}
DISTANCE, RETENTION = "Characteristic distance", "Stiffness retention"


def test_whitney_and_nuismer_for_an_isotropic_plate():
    xi = 3 / 4
    assert hole().nominal == approx(600 * 2 / (2 + xi**2 + 3 * xi**4))
    assert hole(Criterion="average stress").nominal == approx(600 * 2 * (1 - xi) / (2 - xi**2 - xi**4))
    assert hole(Width=36).nominal == approx(hole().nominal * 2.5 / (2 + (5 / 6) ** 3))
    assert hole(Diameter=0).nominal == approx(600)
    assert hole({DISTANCE: 500}, Width=24).nominal == approx(450)


def test_the_edge_stress_is_lekhnitskiis():
    found = analyse_model(hole(HARD)).details.notch.stress_concentration
    assert found == approx(1 + np.sqrt(2 * (np.sqrt(110 / 30) - 0.35) + 110 / 14))


def finite_elements(plate, retention):
    """The mean x stress from the centre to 1.5 radii, by linear triangles on a quarter of a large disc."""
    radii = np.concatenate([np.linspace(1e-4, 1, 12)[:-1], 1.5 ** (np.arange(200) / 16.5)])
    turns = np.linspace(0, np.pi / 2, 61)
    points = np.stack([np.outer(radii, np.cos(turns)), np.outer(radii, np.sin(turns))], axis=-1).reshape(
        -1, 2
    )
    grid = np.arange(len(points)).reshape(len(radii), -1)
    a, b, c, d = (part.ravel() for part in (grid[:-1, :-1], grid[1:, :-1], grid[1:, 1:], grid[:-1, 1:]))
    cells = np.vstack([np.column_stack([a, b, c]), np.column_stack([a, c, d])])
    corners = np.concatenate([np.ones((len(cells), 3, 1)), points[cells]], axis=2)
    slopes, strains = np.linalg.inv(corners)[:, 1:], np.zeros((len(cells), 3, 6))
    strains[:, 0, ::2] = strains[:, 2, 1::2] = slopes[:, 0]
    strains[:, 1, 1::2] = strains[:, 2, ::2] = slopes[:, 1]
    ex, ey, gxy, nu = plate.values()
    compliance = np.array([[1 / ex, -nu / ex, 0], [-nu / ex, 1 / ey, 0], [0, 0, 1 / gxy]])
    weight = np.linalg.det(corners) / 2 * np.where(cells[:, 0] < grid[11, 0], max(retention, 1e-6), 1)
    local = strains.transpose(0, 2, 1) @ np.linalg.inv(compliance) @ strains * weight[:, None, None]
    freedoms = (2 * cells[:, :, None] + [0, 1]).reshape(-1, 6)
    matrix = coo_matrix((local.ravel(), (np.repeat(freedoms, 6), np.tile(freedoms, 6).ravel()))).tocsr()
    moves, free = (points * compliance[0, :2]).ravel(), np.ones(points.size, bool)
    free[np.concatenate([2 * grid[:, -1], 2 * grid[:, 0] + 1, 2 * grid[-1], 2 * grid[-1] + 1])] = False
    moves[free] -= spsolve(matrix[free][:, free], (matrix @ moves)[free])
    # 1.5 radii is midway between the 28th and the 29th node of the cut.
    return -(matrix @ moves)[2 * grid[:28, -1]].sum() / 1.5


@pytest.mark.parametrize(("plate", "retention"), [(ISOTROPIC, 0.3), (HARD, 0), (HARD, 0.2), (SOFT, 0.1)])
def test_the_field_agrees_with_finite_elements(plate, retention):
    arrays = {name: np.array([value]) for name, value in plate.items()}
    mean, diverted = stress_ratio(arrays, np.array([retention]), np.array([0.5]), averaged=True)
    assert (1 - diverted + 0.5 * mean) / 1.5 == approx(finite_elements(plate, retention), rel=5e-3)
    reach = (np.arange(2000) + 0.5) / 4000
    assert stress_ratio(arrays, np.array([retention]), reach, averaged=False)[0].mean() == approx(
        mean[0], rel=1e-5
    )


def test_an_inclusion_lies_between_a_hole_and_no_damage():
    found = [hole(HARD, {RETENTION: share}, kind="after impact").nominal for share in (0, 0.2, 0.6, 1)]
    assert found == sorted(found)
    assert [found[0], found[-1]] == approx([hole(HARD).nominal, 600])


def test_a_laminate_can_give_the_unnotched_strength_and_share_a_variable():
    modulus = ck.Lognormal(181e3, 9e3, name="Fibre modulus")
    inner = laminate(E1=modulus, Failure="last ply")
    given = {"Unnotched strength": inner, "Lay-up": "[0/±45/90]s", **ELASTIC, "E1": modulus}
    model = hole(dict.fromkeys(ISOTROPIC), given)
    assert list(model.variables) == ["Fibre modulus"]
    assert model({"Fibre modulus": 150e3}) == approx(inner({"Fibre modulus": 150e3}) * hole().nominal / 600)


def impact_tests(scatter):
    sizes = np.repeat([8.0, 15, 25, 40], 12)
    true = hole(
        {RETENTION: 0.15, DISTANCE: 2, "Damage size": ck.Normal(9, 1)}, Width=150, kind="after impact"
    )
    noise = np.random.default_rng(0).standard_normal(len(sizes))
    strength = true({"Damage size": sizes}) * np.exp(scatter * noise)
    return {"damage size": sizes, "Strength": strength, "Width": [150] * len(sizes)}


def calibrated(tests, **changes):
    return hole({DISTANCE: None, "Tests": tests, "Damage size": 20}, changes, kind="after impact")


def test_calibration_recovers_the_inputs_and_its_scatter_counts():
    assert analyse_model(calibrated(impact_tests(0))).details.notch.calibration.fitted == approx(
        {DISTANCE: 2, RETENTION: 0.15}, rel=1e-5
    )
    result = analyse_model(calibrated(impact_tests(0.05)), tail=False)
    assert result.details.notch.calibration.scatter == approx(0.05, rel=0.2)
    assert result.sd / result.mean == approx(result.details.notch.calibration.scatter, rel=0.03)
    assert result.by_scale["model"].variance == 1
    beyond = analyse_model(calibrated(impact_tests(0.05), **{"Damage size": 60}), tail=False)
    assert any(
        "outside the tests (8 to 40 mm) at the means" in warning.message for warning in beyond.warnings
    )


def test_a_hole_is_calibrated_on_one_size():
    tests = {
        "Diameter": [6] * 3,
        "Width": [36] * 3,
        "Strength": hole(Width=36).nominal * np.exp([-0.03, 0, 0.03]),
    }
    assert hole({DISTANCE: None, "Tests": tests}).nominal == approx(hole().nominal)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (
            {"Tests": {"Diameter": [6] * 3, "Width": [36] * 3, "Strength": [100, 101, 102]}},
            "best that the model",
        ),
        (
            {"Tests": {"Diameter": [6] * 3, "Width": [36] * 3, "Strength": [700, 701, 702]}},
            "best that the model",
        ),
        ({"Tests": {"Diameter": [6] * 2, "Width": [36] * 2, "Strength": [300, 310]}}, "give 3 or more"),
        ({"Tests": {"Diameter": [6, 6], "Width": [36, 36], "Strength": [300, np.nan]}}, "Strength, row 2"),
        ({"Tests": {"Diameter": [6], "Strength": [300]}}, "Width is missing"),
        ({}, "or Tests to fit it to"),
        ({DISTANCE: 1, "Width": 5}, "not less than Width"),
        ({DISTANCE: 1, "Unnotched strength": laminate(Output="strain")}, "gives strain"),
        ({DISTANCE: 1, **dict.fromkeys(ISOTROPIC), **ELASTIC, "Lay-up": "[0/45]s"}, "balanced"),
    ],
)
def test_refusals(changes, words):
    with pytest.raises(ck.InputError, match=words):
        hole({DISTANCE: None}, changes)


def test_the_residual_curve_follows_the_model_and_allows_for_its_scatter():
    sizes = np.linspace(0.3, 50, 300)
    exact = hole(Diameter=ck.Normal(6, 1))({"Diameter": sizes}) / 600
    assert residual_curve(hole(), sizes=[0, 50])(sizes) == approx(exact, abs=3e-4)
    tests = impact_tests(0.05)
    model = calibrated(tests, Width=150)
    curve = residual_curve(model)
    assert (curve.x[0], curve.y[0], curve.x[-1]) == approx((0, 1, 40))
    assert np.mean(tests["Strength"] > 600 * curve(tests["damage size"])) == approx(0.9, abs=0.07)
    assert residual_curve(model, exceeded=0.5)(20) == approx(model.nominal / 600, abs=3e-4)
    beyond = [one.message for one in residual_curve(model, sizes=[0, 7, 8, 40, 41, 45])._fit.warnings]
    assert any(
        re.search(r"from 0 to 7[.\d]* mm and from 4[01][.\d]* to 45 mm, .* \(8 to 40", x) for x in beyond
    )
    with pytest.raises(ck.InputError, match="give its sizes"):
        residual_curve(hole())
