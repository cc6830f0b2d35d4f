"""The parts of the explicit solver, each against a closed form."""

import math
import os
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

pytest.importorskip("numba")

from certkit.fe.elements import HEX8
from certkit.fe.impact.contact import Contact
from certkit.fe.impact.interfaces import Interfaces
from certkit.fe.impact.laminate import Laminate
from certkit.fe.impact.mesh import Stack, mesh_beam, mesh_projectile
from certkit.fe.impact.plies import Plies
from certkit.fe.impact.problem import Bond, JohnsonCook, Projectile
from certkit.fe.impact.projectile import launch
from certkit.fe.impact.run import Invalid, march
from certkit.fe.impact.time_step import stack_step
from certkit.fe.solid import Solid
from certkit.strength import criteria_3d
from certkit.strength.kinds.impact_beam.inputs import failure_modes
from certkit.validation.impact_beam.specimens import GLASS, UNCOUPLED, impact
from certkit.validation.impact_beam.study import BEAM

CUBE = Stack(np.array([0.0, 1]), np.array([0.0, 1]), 1.0, (0.0,))
COPPER = JohnsonCook(8.96e-9, 124e3, 0.34, 90.0, 292.0, 0.31, 0.025, 1.09, 3650.0)


def pushed(plies, moved):
    forces = np.empty_like(moved)
    plies.push(moved, forces)
    return forces


def test_forces_are_the_gradient_of_the_stored_energy_at_large_strain():
    stack = Stack(np.array([0, 1, 3.0]), np.array([0, 2.0]), 0.5, (30.0,))
    plies, rng = Plies(stack, replace(GLASS, shear_saturation=120.0)), np.random.default_rng(0)
    moved, way = 0.05 * rng.normal(size=(2, *stack.points.shape))
    energies = []
    for shift in (1e-6, -1e-6):
        pushed(plies, moved + shift * way)
        energies.append(plies.stored)
    assert -np.vdot(pushed(plies, moved), way) == pytest.approx(-np.diff(energies)[0] / 2e-6, rel=1e-7)


@pytest.mark.parametrize("seed", range(6))
def test_indices_are_the_roots_of_the_shared_criteria(seed):
    strengths = {"S12": 60.0, "S13": 85.0}
    ply = impact({"Damage": "none", "Shear saturation": np.inf, **strengths}).ply
    stress = np.random.default_rng(seed).normal(size=6) * [900, 60, 60, 70, 70, 50] * 1e-5
    e1, e2, e3, g12, g13, g23 = np.linalg.solve(ply.elasticity, stress)
    plies = Plies(CUBE, ply)
    pushed(plies, CUBE.points @ np.array([[e1, 0, 0], [g12, e2, 0], [g13, g23, e3]]))
    *tension, crushed, pulled, pressed = (
        mode.index(criteria_3d.components(*stress)) for mode in failure_modes(BEAM | strengths)
    )
    assert [plies.largest_index(n) for n in range(3)] == pytest.approx(np.sqrt(tension + crushed), rel=1e-4)
    assert plies.matrix_indices()[0, 0] == pytest.approx(np.sqrt(pulled + pressed), rel=1e-4)


def test_shear_follows_its_curve():
    forces = pushed(Plies(CUBE, replace(GLASS, shear_saturation=120.0)), CUBE.points[:, ::-1] * [0.05, 0, 0])
    assert -forces[4:, 0].sum() == pytest.approx(157.5 / math.hypot(1, 157.5 / 120))


@pytest.mark.parametrize(("axis", "toughness", "end"), [(0, 20.0, 0.0405), (1, 0.8, 0.0364)])
def test_a_crack_takes_its_toughness_and_closes_again(axis, toughness, end):
    ply = replace(UNCOUPLED, fibre_toughness=20.0, matrix_toughness=0.8, criterion=0)
    plies, stretch = Plies(CUBE, ply), CUBE.points * np.eye(3)[axis]
    for strain in np.linspace(0, end, 2000):
        pushed(plies, (math.sqrt(1 + 2 * strain) - 1) * stretch)
    # The 1% of stiffness that is left adds a sliver to the triangle under the softening line.
    modulus, strength = [(44e3, 988), (13e3, 44)][axis]
    strains = np.linspace(0, end, 100_000)
    line = np.interp(strains, [0, strength / modulus, 2 * toughness / strength], [0, strength, 0])
    sliver = np.maximum(0.01 * modulus * strains - line, 0).mean() * end
    assert plies.dissipated + plies.stored == pytest.approx(toughness + sliver, rel=0.002)
    stiffness = [np.vdot(pushed(plies, strain * stretch), stretch) / -strain for strain in (1e-6, -1e-6)]
    assert stiffness == pytest.approx([(440, 440), (130, 13e3)][axis], rel=1e-4)


@pytest.mark.parametrize("degrees", [0, 40, 90])
def test_an_interface_fails_by_the_linear_power_law(degrees):
    stack, bond, step = replace(CUBE, angles=(0.0, 0.0)), Bond(35.0, 45.0, 0.8, 1.5), 1e-8
    way = np.array([math.sin(math.radians(degrees)), 0, math.cos(math.radians(degrees))])
    interfaces, speed, work, peak = Interfaces(stack, 2e-9, bond), 5e3, np.zeros(3), 0.0
    driven, moved = np.repeat([0 * way, speed * way], 8, axis=0), np.zeros((16, 3))
    for _ in range(1500):
        after = driven.copy()
        interfaces.bind(moved, driven, after, step)
        traction = (driven - after)[8] * 1e-9 / step
        work, peak = work + traction * way * speed * step, max(peak, math.hypot(*traction[::2] / [45, 35]))
        moved += step * driven
    assert peak == pytest.approx(1, rel=0.002)
    assert work[2] / 0.8 + work[0] / 1.5 == pytest.approx(1, rel=0.005)
    assert interfaces.delaminated == pytest.approx([1])


def test_parted_faces_do_not_overlap():
    stack = replace(CUBE, angles=(0.0, 0.0))
    beam = Laminate(stack, GLASS, Bond(35, 45, 0.8, 1.5), stack.held("free"), stack_step(stack, GLASS))
    beam.interfaces.damage[:] = 1
    beam.velocities[8:] = 1e3, 0, -1e4
    beam.advance(3)
    slip, _, gap = (beam.moved[8:12] - beam.moved[4:8]).mean(axis=0)
    assert abs(gap) < 1e-9
    assert slip == pytest.approx(3e3 * beam.step, rel=0.01)


def test_friction_is_coulombs():
    stack, heavy = Stack(np.array([-9.0, 9]), np.array([-9.0, 9]), 1.0, (0.0,)), Projectile(1.0, 0.0, 4.0)
    beam = Laminate(stack, GLASS, None, np.ones((8, 3), bool), 1e-6)
    solid, nose = mesh_projectile(heavy, 2, 1)
    shot = launch(heavy, solid, 1e-6)
    contact = Contact(beam, shot, nose, 1e4, 0.3)
    shot.places[:, 2] -= 0.01
    shot.velocities[:, 0] = 1e4
    for _ in range(100):
        shot.push()
        contact.push()
        shot.move()
    force = 1e4 * 0.01 * math.pi * 4
    assert shot.forces.sum(axis=0) == pytest.approx([-0.3 * force, 0, force], abs=1e-6)
    assert contact.rubbed == pytest.approx(0.3 * force * 1.0, rel=0.02)


def test_the_metal_flows_at_the_johnson_cook_stress():
    cube, step, rate = Solid(HEX8, HEX8.nodes / 2, np.arange(8)[None]), 1e-7, 1e4
    shot = launch(Projectile(1e-8, 0.0, 1.0, metal=COPPER), cube, step)
    for strain in np.arange(1, 701) * rate * step:
        shot.places[:] = cube.points * np.exp(strain * np.array([0.5, 0.5, -1]))
        shot.push()
    sideways, axial = (np.vdot(shot.forces[:, axis], shot.places[:, axis]) for axis in (0, 2))
    plastic = 0.7 - (axial - sideways) * 2 * 1.34 / (3 * 124e3)
    flow = (90 + 292 * plastic**0.31) * (1 + 0.025 * math.log(rate))
    assert axial - sideways == pytest.approx(flow * (1 - (0.9 * shot.plastic / 3650) ** 1.09), rel=0.002)
    cold_work = (90 * plastic + 292 * plastic**1.31 / 1.31) * (1 + 0.025 * math.log(rate))
    assert 0.95 * cold_work < shot.plastic < cold_work


def test_the_meshes_keep_their_sizes():
    stack = mesh_beam(impact({"Element size": 2.5}))
    assert (stack.x[-1], stack.y[0]) == pytest.approx((127, -12.7))
    assert np.diff(stack.x)[np.abs(stack.x[:-1] + 1) < 10] == pytest.approx(2.5)
    solid, _ = mesh_projectile(Projectile(2e-6, 1.0, 5.6, 2.8, COPPER), 4, 12)
    assert solid.volumes.sum() * COPPER.density == pytest.approx(2e-6)


def test_interfaces_that_slip_and_turn_under_pressure_make_no_energy():
    thin = {"Lay-up": (0, 90) * 12, "Ply thickness": 6.35 / 24, "Length": 60.0, "Element size": 2.5}
    interfaces = march(impact({**thin, "Speed": 320e3, "Duration": 6e-6}), 1.0).beam.interfaces
    assert interfaces.work > interfaces.least_work > 0


def test_a_step_past_the_stable_one_makes_the_run_invalid():
    with pytest.raises(Invalid, match="energy does not balance"):
        march(impact({"Damage": "none"}), 2.0)


def test_the_numbers_do_not_depend_on_the_threads():
    script = """
import hashlib, numba
from certkit.fe.impact import compiled, run
from certkit.validation.impact_beam.specimens import impact
compiled._ELEMENTS_A_THREAD = 1
for threads in (1, 3):
    numba.set_num_threads(threads)
    outcome = run.simulate(impact({"Damage": "progressive", "Duration": 1e-5}))
    print(hashlib.sha256(outcome.beam.moved.tobytes() + outcome.energies.tobytes()).hexdigest())
"""
    settings = {
        "NUMBA_NUM_THREADS": "3",
        "OMP_WAIT_POLICY": "passive",
        "PYTHONPATH": os.pathsep.join(sys.path),
    }
    done = subprocess.run(
        [sys.executable, "-c", script], env=os.environ | settings, capture_output=True, check=True
    )
    one, three = done.stdout.split()
    assert one == three
