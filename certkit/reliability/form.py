"""FORM: the failure boundary replaced by its tangent plane at each design point. p = Phi(-beta) for one."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy.special import ndtr, ndtri

from certkit.arrays import Floats
from certkit.probability.families import normal_density
from certkit.reliability.design_points import MOST_POINTS, Contact, find_design_points
from certkit.reliability.estimate import reliability_index
from certkit.reliability.mixture import Mixture
from certkit.reliability.problem import Problem
from certkit.reliability.results import DesignPoint, History, MethodResult
from certkit.reliability.sensitivity import from_planes

_CHECKS = 600


def form(problem: Problem, rng: np.random.Generator) -> MethodResult:
    """The first-order probability of all the design points found."""
    contacts, sign = find_design_points(
        problem.model, problem.gradient_step, rng, thorough=not problem.frugal
    )
    masses = np.array([first_order(contact) for contact in contacts])
    return approximation(problem, contacts, sign, masses, "FORM", rng)


def first_order(contact: Contact) -> float:
    """The probability beyond the tangent plane; at a corner of a parallel system, beyond them all."""
    if len(contact.normals) == 1:
        return float(ndtr(-contact.distance))
    from scipy.stats import multivariate_normal

    betas = contact.normals @ contact.point
    law = multivariate_normal(cov=contact.normals @ contact.normals.T, allow_singular=True, seed=0)
    law.abseps, law.maxpts = 1e-6 * float(ndtr(-contact.distance)), 200_000
    # Two planes have a formula that keeps its digits in the upper tail; more have one for the lower.
    if len(betas) == 2:
        return float(law.cdf(np.full(2, np.inf), lower_limit=betas))
    return float(law.cdf(-betas))


def describe(problem: Problem, contacts: Sequence[Contact], sign: int) -> tuple[DesignPoint, ...]:
    """The design points in the user's terms."""
    return tuple(problem.space.design_point(contact.point, sign * contact.distance) for contact in contacts)


def approximation(
    problem: Problem,
    contacts: Sequence[Contact],
    sign: int,
    masses: Floats,
    name: str,
    rng: np.random.Generator,
) -> MethodResult:
    """The result of FORM or SORM, given the probability beyond each design point."""
    model = problem.model
    if not contacts or not masses.sum() > 0:
        if model.tally.undefined is not None and problem.frugal:
            raise model.undefined_error(model.tally.undefined)
        if not problem.frugal:
            model(rng.standard_normal((_CHECKS, model.dimension)))
        account = (
            f"{name} found no design point: failure may be {'impossible' if sign > 0 else 'certain'}, or the "
            "boundary may have a corner or a step there. Use auto."
        )
        return MethodResult(status="no design point", calls=model.calls, account=account)
    parts = masses * _unshared(contacts, rng)
    beyond = min(float(parts.sum()), 1.0)
    probability, index = beyond if sign > 0 else 1 - beyond, reliability_index(beyond)
    warnings = () if problem.frugal else _spot_check(problem, contacts, probability, name, rng)
    if len(contacts) >= MOST_POINTS:
        warnings += (f"there may be more design points than the {len(contacts)} that were found; use auto",)
    where = "one design point" if len(contacts) == 1 else f"{len(contacts)} design points, taken together"
    calls, distances = np.array(contacts[0].path or [(model.calls, contacts[0].distance)], float).T
    result = MethodResult(
        status="converged",
        calls=model.calls,
        account=f"The boundary was approximated at {where}. The error is unknown, so there is no interval.",
        probability=probability,
        beta=None if index is None else sign * index,
        design_points=describe(problem, contacts, sign),
        history=History("beta", calls, sign * distances),
        warnings=warnings,
    )
    return (
        _with_sensitivities(result, problem, contacts, sign, parts / probability) if probability else result
    )


def _with_sensitivities(
    result: MethodResult, problem: Problem, contacts: Sequence[Contact], sign: int, parts: Floats
) -> MethodResult:
    points, normals, rates = [], [], []
    for contact, part in zip(contacts, parts, strict=True):
        if len(contact.normals) == 1:
            own = [float(normal_density(np.asarray(contact.distance)) / ndtr(-contact.distance))]
        else:
            # Each plane of a corner is moved out a little, in turn.
            base, moves = first_order(contact), 0.02 * np.linalg.pinv(contact.normals).T
            shifted = [first_order(replace(contact, point=contact.point + move)) for move in moves]
            own = [math.log(base / max(mass, 1e-300)) / 0.02 for mass in shifted]
        points += [contact.point] * len(own)
        normals += list(sign * contact.normals)
        rates += [part * max(rate, 0.0) for rate in own]
    importance, sensitivities = from_planes(
        problem.space, np.array(points), np.array(normals), np.array(rates)
    )
    return replace(result, importance=importance, sensitivities=sensitivities)


def _unshared(contacts: Sequence[Contact], rng: np.random.Generator) -> Floats:
    """The mean of 1 / (planes passed) beyond each plane, so that their overlap is counted once."""
    if len(contacts) == 1:
        return np.ones(1)
    normals = np.array([c.point / c.distance if len(c.normals) > 1 else c.normals[0] for c in contacts])
    betas, cosines = np.array([contact.distance for contact in contacts]), normals @ normals.T
    size = 8192
    noise = normals @ rng.standard_normal((normals.shape[1], size))
    fractions = []
    for row, beta in enumerate(betas):
        depth = -ndtri(ndtr(-beta) * (np.arange(size) + 0.5) / size)
        passed = noise + np.outer(cosines[row], depth - noise[row]) >= betas[:, None]
        fractions.append(np.mean(1 / np.maximum(passed.sum(axis=0), 1)))
    return np.array(fractions)


def _spot_check(
    problem: Problem, contacts: Sequence[Contact], probability: float, name: str, rng: np.random.Generator
) -> tuple[str, ...]:
    """A few samples about the origin and the design points, to catch an approximation that is far out."""
    nearest = contacts[0].distance
    broad = Mixture.centred(
        problem.model.dimension, 1.0, max(nearest / math.sqrt(problem.model.dimension), 1)
    )
    proposal = Mixture.blend((1, broad), (1, Mixture.around(np.array([one.point for one in contacts]))))
    points = proposal.sample(_CHECKS, rng)
    margins, weights = problem.model(points, searching=True), proposal.weights(points)
    if (undefined := weights * np.isnan(margins)).mean() > 1e-3 * probability:
        raise problem.model.undefined_error(points[undefined.argmax()])
    terms = weights * (margins <= 0)
    sampled, error = float(terms.mean()), float(terms.std()) / math.sqrt(_CHECKS)
    if probability / 1.5 - 2 * error <= sampled <= min(probability * 1.5 + 2 * error, probability * 4):
        return ()
    return (
        f"{name} gives {probability:.3g}, but {_CHECKS} samples suggest about {sampled:.1g}: the boundary is "
        "too curved for it, or has another part; use auto",
    )
