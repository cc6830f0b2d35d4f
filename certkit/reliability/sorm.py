"""SORM: the boundary at each design point replaced by a paraboloid with its principal curvatures k.

Hohenbichler's formula: p = Phi(-beta) / sqrt(product of (1 + k phi(beta) / Phi(-beta))).
"""

import numpy as np
from scipy.special import ndtr

from certkit.arrays import Floats
from certkit.probability.families import normal_density
from certkit.reliability.design_points import Contact, find_design_points
from certkit.reliability.form import approximation, describe
from certkit.reliability.problem import Problem
from certkit.reliability.results import MethodResult


def sorm(problem: Problem, rng: np.random.Generator) -> MethodResult:
    """The second-order probability of all the design points found."""
    model = problem.model
    contacts, sign = find_design_points(model, problem.gradient_step, rng, thorough=not problem.frugal)
    kept: list[Contact] = []
    masses = []
    for contact in contacts:
        bends = curvatures(contact, max(10 * problem.gradient_step, 1e-2))
        beta = np.asarray(contact.distance)
        if bends is not None and kept and np.any(1 + beta * bends < -0.05):
            continue  # A saddle between nearer points, which hold its probability.
        factors = None if bends is None else 1 + bends * normal_density(beta) / ndtr(-beta)
        if factors is None or np.any(factors < 0.05) or np.log(ndtr(-beta)) > np.log(factors).sum() / 2:
            trouble = "has a corner" if factors is None else "curves too far round the origin"
            return MethodResult(
                status="not converged",
                calls=model.calls,
                account=f"SORM does not apply: the boundary {trouble} at a design point. Use auto.",
                design_points=describe(problem, contacts, sign),
            )
        kept.append(contact)
        masses.append(ndtr(-beta) * np.exp(-np.log(factors).sum() / 2))
    return approximation(problem, kept, sign, np.array(masses), "SORM", rng)


def curvatures(contact: Contact, step: float) -> Floats | None:
    """The principal curvatures, positive where the boundary bends away from the origin; None at a corner."""
    if len(contact.normals) > 1:
        return None
    tangents = np.linalg.svd(contact.normals)[2][1:]
    size = len(tangents)
    rows, columns = np.triu_indices(size, 1)
    moves = step * np.concatenate([tangents, 2 * tangents, tangents[rows] + tangents[columns]])
    margins = contact.model(contact.point + np.concatenate([0 * contact.normals, moves, -moves]))
    second = (margins[1:].reshape(2, -1).sum(axis=0) - 2 * margins[0]) / (step**2 * contact.slope)
    along, doubled, across = np.split(second, [size, 2 * size])
    # A corner's apparent curvature halves when the step doubles.
    if np.any(np.abs(doubled / 4 - along) > 0.25 * np.abs(along) + 0.2):
        return None
    hessian = np.diag(along)
    hessian[rows, columns] = hessian[columns, rows] = (across - along[rows] - along[columns]) / 2
    return np.linalg.eigvalsh(hessian)
