"""One run of kind `impact beam`, as figures, histories and pictures."""

from typing import TYPE_CHECKING

import numpy as np

from certkit.arrays import Floats
from certkit.fe.impact.problem import CRITERIA
from certkit.results.impact_beam import ImpactDetails
from certkit.results.series import Series
from certkit.results.solved import Figure, View

if TYPE_CHECKING:
    from certkit.fe.impact.mesh import Stack
    from certkit.fe.impact.problem import Impact
    from certkit.fe.impact.run import Outcome

_N_MM_PER_JOULE = 1000


def describe(impact: "Impact", outcome: "Outcome") -> ImpactDetails:
    """All that there is to show of the `outcome`."""
    from certkit.fe.impact.run import ENERGIES

    beam, criterion = outcome.beam, CRITERIA[impact.ply.criterion]
    stack, matrix = beam.stack, beam.plies.matrix_indices()
    fibres = {name: beam.plies.fibre_indices(number) for number, name in enumerate(CRITERIA)}
    chosen, areas = fibres[criterion], stack.sides.prod(axis=1)
    energies = dict(zip(ENERGIES, outcome.energies.T / _N_MM_PER_JOULE, strict=True))
    figures = {
        "Reserve against fibre failure": Figure(float(1 / chosen.max()), ""),
        **{f"Fibre index, {name}": Figure(float(index.max()), "") for name, index in fibres.items()},
        "Critical ply, from the bottom": Figure(1 + int(chosen.max(axis=1).argmax()), ""),
        "Plies with fibre failure": Figure(_plies(chosen), ""),
        "Plies with matrix failure": Figure(_plies(matrix), ""),
        "Damaged plies": Figure(_plies(np.maximum(chosen, matrix)), ""),
        "Delaminated area, all interfaces": Figure(float(beam.interfaces.delaminated.sum()), "mm^2"),
        "Delaminated area, projected": Figure(
            float((beam.interfaces.damage >= 1).any(axis=0) @ stack.areas), "mm^2"
        ),
        "Impact energy": Figure(float(energies["Projectile kinetic"][0]), "J"),
        "Greatest energy imbalance": Figure(outcome.imbalance, ""),
        "Projectile speed at the end": Figure(outcome.shot.speed, "mm/s"),
        "Time step": Figure(beam.step, "s"),
    }
    plan, parted = (
        stack.plan[stack.quads],
        (beam.interfaces.damage >= 1).sum(axis=0)[stack.quads].mean(axis=1),
    )
    reach = 2 * max(impact.projectile.diameter, impact.ply_thickness * len(impact.angles))
    views = (
        View("Mesh, and the worst ply at each place", f"Fibre index, {criterion}", plan, chosen.max(axis=0)),
        _section(stack, beam.moved, reach, "fibres", f"Fibre index, {criterion}", chosen),
        _section(stack, beam.moved, reach, "matrix", "Matrix index, up to 1", np.minimum(matrix, 1)),
        View("Delamination", "Interfaces that have parted", plan, parted),
    )
    return ImpactDetails(
        stack.elements,
        figures,
        views,
        Series(outcome.travels, outcome.forces),
        criterion=criterion,
        times=outcome.times,
        energies={**energies, "Total": outcome.energies.sum(axis=1) / _N_MM_PER_JOULE},
        index_history=outcome.indices,
        angles=stack.angles,
        fibre_indices={name: index.max(axis=1) for name, index in fibres.items()},
        matrix_indices=matrix.max(axis=1),
        fibre_areas=(chosen >= 1) @ areas,
        matrix_areas=(matrix >= 1) @ areas,
        delaminated_areas=beam.interfaces.delaminated,
    )


def _plies(indices: Floats) -> int:
    return int((indices.max(axis=1) >= 1).sum())


def _section(stack: "Stack", moved: Floats, reach: float, part: str, label: str, values: Floats) -> View:
    """The deformed centre line within `reach` of the impact, with the worst value across the width."""
    plies, rows = len(stack.angles), len(stack.y)
    line = (stack.points + moved)[:, ::2].reshape(plies, 2, rows, -1, 2)[:, :, rows // 2]
    outlines = np.stack([line[:, 0, :-1], line[:, 0, 1:], line[:, 1, 1:], line[:, 1, :-1]], axis=2)
    near = np.minimum(np.abs(stack.x[:-1]), np.abs(stack.x[1:])) < reach
    worst = values.reshape(plies, rows - 1, -1).max(axis=1)
    title = f"Section at the end: {part}"
    return View(title, label, outlines[:, near].reshape(-1, 4, 2), worst[:, near].ravel())
