"""The weighted response surface: a polynomial through Bucher's 2n + 1 runs, weighted by min|g| / |g|."""

from dataclasses import dataclass, replace

import numpy as np

from certkit.arrays import Floats
from certkit.probability.correlation import kept_moments
from certkit.probability.families import Normal
from certkit.reliability.auto import auto
from certkit.reliability.design_points import find_design_points
from certkit.reliability.evaluator import Evaluator
from certkit.reliability.form import form
from certkit.reliability.problem import Problem
from certkit.reliability.results import MethodResult
from certkit.reliability.space import Space

_POOR_FIT = 0.1


@dataclass(frozen=True, eq=False)
class Surface:
    """For each branch, g = a + sum(b x) + sum(c x^2), with x in standard deviations from `centre`."""

    centre: Floats
    sds: Floats
    order: int
    coefficients: Floats
    warnings: tuple[str, ...] = ()

    def __call__(self, inputs: Floats) -> Floats:
        return self.coefficients @ self.terms(inputs).T

    def terms(self, inputs: Floats) -> Floats:
        """The regression matrix."""
        reduced = (inputs - self.centre) / self.sds
        return np.column_stack([np.ones(len(inputs)), *(reduced**k for k in range(1, self.order + 1))])

    def stand_in(self, problem: Problem) -> Problem:
        """`problem` with this surface for its model."""
        return problem.stand_in(lambda points: self(np.column_stack(problem.space.inputs(points))))


def response_surface(problem: Problem, rng: np.random.Generator) -> MethodResult:
    """The probability on the surface. Each round after the first is centred on the last design point."""
    state, space, order = problem.state, problem.space, int(problem.state.surface_order)
    model = physical(problem)
    surface = fit_surface(model, space, state.surface_spread, order)
    for _ in range(int(state.surface_rounds) - 1):
        contacts, _ = find_design_points(surface.stand_in(problem).model, 1e-6, rng, thorough=False)
        if not contacts:
            break
        centre = np.ravel(space.inputs(contacts[0].point[None]))
        surface = fit_surface(model, space, state.surface_spread, order, centre)
    plane = order == model.count == 1 and all(type(v) is Normal and not v.truncated for v in space.variables)
    result = (form if plane else auto)(surface.stand_in(problem), rng)
    warnings = surface.warnings
    if result.design_points:
        values = np.array(list(result.design_points[0].values.values()))
        if (reach := np.linalg.norm((values - surface.centre) / surface.sds)) > state.surface_spread + 1:
            warnings += (
                f"the design point is {reach:.1f} standard deviations from the centre of the runs, so the "
                "surface is extrapolated; add a round, or confirm it by another method",
            )
    account = (
        f"A weighted {'linear' if order == 1 else 'quadratic'} surface was fitted to {model.calls} runs at "
        f"f = {state.surface_spread:g}. The error of the fit is unknown, so there is no interval."
    )
    if not result.probability:
        account += " The surface gives no probability of failure."
    return replace(
        result,
        calls=model.calls,
        account=account,
        probability=result.probability or None,
        standard_error=None,
        interval=None,
        surrogate=True,
        history=None,
        warnings=warnings,
    )


def physical(problem: Problem) -> Evaluator:
    """The model as a function of the variables' own values, on the problem's count of calls."""
    model = Evaluator.of(problem.state, np.transpose, len(problem.space.names))
    return replace(model, tally=problem.model.tally)


def fit_surface(
    model: Evaluator, space: Space, spread: float, order: int, centre: Floats | None = None
) -> Surface:
    """Run `model` at `centre` (the means) and `spread` standard deviations to each side, and fit it."""
    means, sds = np.array([kept_moments(variable) for variable in space.variables]).T
    centre = means if centre is None else centre
    runs = np.tile(centre, (2 * len(centre) + 1, 1))
    for column, variable in enumerate(space.variables):
        for row, end in enumerate(variable.support(), start=1 + 2 * column):
            # A run stays inside the values that the variable can take: no negative thickness.
            room = 0.95 * abs(end - centre[column])
            runs[row, column] += (-1) ** row * min(spread * sds[column], room)
    surface = Surface(centre, sds, order, np.empty(0))
    terms, coefficients, warnings = surface.terms(runs), [], []
    for margins in model.branches(runs):
        # A run on the boundary itself would leave the others no weight at all.
        sizes = np.maximum(np.abs(margins), 1e-6 * np.abs(margins).max() or 1.0)
        roots = np.sqrt(sizes.min() / sizes)
        coefficients.append(np.linalg.lstsq(terms * roots[:, None], margins * roots, rcond=None)[0])
        # A quadratic passes through every run, even a bad one; so the test is always against a plane.
        plane = terms[:, : len(centre) + 1]
        misses = np.abs(margins - plane @ np.linalg.lstsq(plane, margins, rcond=None)[0])
        if np.ptp(margins) and (miss := misses.max() / np.ptp(margins)) > _POOR_FIT * order:
            bends = np.abs(margins[1::2] + margins[2::2] - 2 * margins[0])
            column = int(bends.argmax())
            pair = 1 + 2 * column
            worst = pair + int(np.abs(margins[pair : pair + 2] - margins[0]).argmax())
            warnings.append(
                f"the runs miss a plane by {miss:.0%} of their range, most where {space.names[column]!r} "
                f"is moved to {runs[worst, column]:.6g}; check that this run is valid, or use the Gaussian process"
            )
    return replace(surface, coefficients=np.array(coefficients), warnings=tuple(warnings))
