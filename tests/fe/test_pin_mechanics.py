"""The pin joint's mesh, material, contact and curve, against closed forms, a direct solution and CalculiX."""

import shutil
import subprocess

import numpy as np
import pytest
from scipy.optimize import nnls

from certkit.fe.assembly import Pattern
from certkit.fe.constraints import Constraints
from certkit.fe.deck import deck, printed
from certkit.fe.pin.bearing import DROP, OFFSET, follow
from certkit.fe.pin.material import Ply
from certkit.fe.pin.mesh import Coupon, mesh_coupon
from certkit.fe.pin.progressive import Joint, State
from certkit.fe.solid import strain_rotation

COUPON = Coupon(90, 24, 4, 16, 0.25, (0, 45, 90, 45, 0))
PLY = Ply(
    np.array([135000, 8800, 9500, 4470, 4000, 3200.0]),
    np.array([0.3, 0.28, 0.4]),
    lambda stress: np.array([stress[0] < -1200, stress[1] > 55]),
    np.array([[0.14, 1, 1, 1, 1, 1], [0.5, 0.2, 1, 0.2, 1, 0.2]]),
    np.array([True, False]),
)


@pytest.mark.parametrize(
    "sizes", [(90, 24, 4, 16), (90, 60, 4, 6), (200, 10, 6, 40), (20, 30, 4, 15), (50, 4.2, 4, 2.1)]
)
def test_the_mesh_fills_the_coupon_without_cracks(sizes):
    length, width, diameter, _ = sizes
    mesh = mesh_coupon(Coupon(*sizes, 0.2, (0, 90)), 16)
    hole = 16 / 2 * (diameter / 2) ** 2 * np.sin(2 * np.pi / 16)
    assert mesh.solid.volumes.sum() == pytest.approx(0.4 * (length * width - hole))
    sides = np.sort(np.stack([mesh.quads, np.roll(mesh.quads, 1, axis=1)], axis=-1).reshape(-1, 2))
    distinct, counts = np.unique(sides, axis=0, return_counts=True)
    outline = np.linalg.norm(np.diff(mesh.plan[distinct[counts == 1]], axis=1), axis=2).sum()
    assert outline == pytest.approx(2 * (length + width) + 16 * diameter * np.sin(np.pi / 16))
    assert len(mesh.hole) == 16 * 3


def half_and_whole(angles):
    meshes = [
        mesh_coupon(COUPON._replace(angles=angles), 16, symmetry=symmetry) for symmetry in (True, False)
    ]
    assert 2 * meshes[0].solid.volumes.sum() == pytest.approx(meshes[1].solid.volumes.sum())
    return [Joint(mesh, PLY).intact_stiffness for mesh in meshes]


def test_half_of_a_symmetric_layup_acts_as_the_whole():
    half, whole = half_and_whole((0, 45, 45, 180))
    assert half == pytest.approx(whole, rel=1e-6)


def test_a_middle_ply_is_cut_in_two():
    # The cut refines the mesh, which can only soften it.
    half, whole = half_and_whole((0, 45, 90, 45, 0))
    assert 0.99 * whole < half < whole


def test_an_antisymmetric_layup_is_not_halved():
    assert not mesh_coupon(COUPON._replace(angles=(45, 0, 0, -45)), 16).halved


def test_a_turned_ply_has_the_off_axis_modulus_and_shears_the_right_way():
    turn, cos, sin = strain_rotation(30), np.cos(np.pi / 6), np.sin(np.pi / 6)
    compliance = np.linalg.inv(turn.T @ PLY.elasticity(np.zeros((2, 1), bool))[0] @ turn)
    along = cos**4 / 135000 + sin**4 / 8800 + (1 / 4470 - 0.6 / 135000) * (cos * sin) ** 2
    assert compliance[0, 0] == pytest.approx(along)
    assert compliance[4, 4] == pytest.approx(cos**2 / 4000 + sin**2 / 3200)
    assert turn @ [cos**2, sin**2, 0, 2 * cos * sin, 0, 0] == pytest.approx([1, 0, 0, 0, 0, 0])


def test_the_least_factor_holds_where_modes_meet():
    compliance = np.linalg.inv(PLY.elasticity(np.ones((2, 1), bool))[0])
    assert 1 / compliance.diagonal() == pytest.approx(PLY.moduli * [0.14, 0.2, 1, 0.2, 1, 0.2])
    assert -compliance[[0, 0, 1], [1, 2, 2]] == pytest.approx([0.3 / 135000, 0.28 / 135000, 0.4 / 8800])


def test_damaged_contact_agrees_with_a_direct_solution():
    joint = Joint(mesh_coupon(COUPON, 16), PLY)
    state = next(state for state in joint.push(0.01) if state.travel > 0.25)
    assert joint.contact.stiffness < 0.9 * joint.intact_stiffness
    mesh, normals = joint.mesh, joint.contact.normals
    factor = Pattern(mesh.supports, mesh.solid.freedoms).factorise(mesh.solid.stiffness(joint.elasticity()))
    outward = np.zeros((len(mesh.hole), len(mesh.solid.points), 3))
    outward[np.arange(len(mesh.hole)), mesh.hole, :2] = normals
    outward = outward.reshape(len(mesh.hole), -1)
    moves = np.array([factor.solve(force) for force in outward])
    # The contact forces are the non-negative ones of least complementary energy.
    root = np.linalg.cholesky(moves @ outward.T)
    pushes = nnls(root.T, np.linalg.solve(root, normals[:, 0]))[0]
    assert state.load == pytest.approx(2 * state.travel * pushes @ normals[:, 0], rel=1e-6)
    assert np.abs(joint.contact.displacements - pushes @ moves).max() < 1e-3
    assert not (PLY.failing(state.travel * joint.stresses()) & ~joint.failed).any()


@pytest.mark.skipif(not shutil.which("ccx"), reason="CalculiX is not installed")
@pytest.mark.parametrize("angles", [(0, 90, 45, -45, -45, 45, 90, 0), (0, 30, 90)])
def test_the_elastic_solution_agrees_with_calculix(tmp_path, angles):
    joint = Joint(mesh_coupon(COUPON._replace(angles=angles), 16), PLY)
    mesh, contact = joint.mesh, joint.contact
    touching, normals = mesh.hole[contact.touching], contact.normals[contact.touching]
    prescribed = np.zeros(mesh.solid.size)
    prescribed[3 * touching] = normals[:, 0]
    held = Constraints(mesh.solid.size, np.append(mesh.supports.fixed, 3 * touching))
    text = deck(mesh.solid, np.eye(6)[None], 0 * mesh.layers, held, prescribed=prescribed)
    # CalculiX gets the engineering constants and the angles, so that it checks our material too.
    lines = [text[: text.index("*ELEMENT")].strip()]
    for layer, angle in enumerate(np.radians(mesh.angles)):
        cos, sin = np.cos(angle), np.sin(angle)
        lines.append(f"*ELEMENT, TYPE=C3D8, ELSET=L{layer}")
        cells = np.column_stack([np.arange(len(mesh.layers)), mesh.solid.cells])[mesh.layers == layer]
        lines += [",".join(map(str, cell + 1)) for cell in cells]
        lines += [f"*ORIENTATION, NAME=O{layer}", f"{cos:.9f},{sin:.9f},0,{-sin:.9f},{cos:.9f},0"]
        lines.append(f"*SOLID SECTION, ELSET=L{layer}, MATERIAL=PLY, ORIENTATION=O{layer}")
    lines += ["*MATERIAL, NAME=PLY", "*ELASTIC, TYPE=ENGINEERING CONSTANTS"]
    lines += ["135000,8800,9500,0.3,0.28,0.4,4470,4000", "3200"]
    lines += ["*NSET, NSET=PIN", *map(str, touching + 1), "*TRANSFORM, NSET=PIN, TYPE=C", "0,0,0,0,0,1"]
    step = text[text.index("*STEP") :].replace("NSET=NALL", "NSET=NALL, GLOBAL=YES")
    (tmp_path / "job.inp").write_text("\n".join([*lines, step]))
    subprocess.run(["ccx", "job"], cwd=tmp_path, check=True, capture_output=True, timeout=60)
    dat = (tmp_path / "job.dat").read_text()
    moves, forces = printed(dat), printed(dat, "forces")
    assert np.abs(moves.ravel() - contact.displacements).max() < 1e-3
    assert forces[touching, 0].sum() * (1 + mesh.halved) == pytest.approx(joint.intact_stiffness, rel=1e-4)
    # The contact is the right one: in CalculiX too, no node pulls on the pin or passes into it.
    assert ((forces[touching, :2] * normals).sum(axis=1) > 0).all()
    assert (((moves[mesh.hole, :2] - (1, 0)) * contact.normals).sum(axis=1) > -1e-4).all()


def read(loads, ruptures_at=None):
    """The strengths of a curve with steps of 0.02 mm, an intact stiffness of 5000 N/mm and D t = 5 mm^2."""
    states = (State(0.02 * n, load, np.array(n), n == ruptures_at) for n, load in enumerate(loads, 1))
    return follow(states, 5000, COUPON, (DROP, OFFSET))


ELASTIC = [100, 200, 300, 400, 500, 600]


def test_both_strengths_are_read_from_the_curve():
    # The offset line is 400 N under the elastic one. The curve is 350 N under at step 10, and 425 N at 11.
    bearing = read([*ELASTIC, 550, 620, 610, 650, 675, 700])
    assert bearing.strengths == pytest.approx({DROP: 600 / 5, OFFSET: (650 + 25 * 50 / 75) / 5})
    assert bearing.damage == {DROP: 7, OFFSET: 11}
    assert len(bearing.loads) == 12


def test_a_rising_curve_has_no_drop():
    bearing = read([*ELASTIC, *range(610, 900, 10)])
    assert list(bearing.strengths) == [OFFSET]
    assert "rises at every step" in bearing.absent[DROP]


def test_a_coupon_that_tears_has_no_offset_strength():
    bearing = read([*ELASTIC, 100, 200], ruptures_at=7)
    assert bearing.strengths == {DROP: 120}
    assert "free edge" in bearing.absent[OFFSET]


def test_too_few_steps_give_no_strength():
    assert "lessen the Step" in read([100, 50, *range(60, 300, 10)]).absent[DROP]
