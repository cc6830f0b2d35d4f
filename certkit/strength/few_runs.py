"""The mean, scatter and sensitivities of an expensive model, from two runs for each variable."""

import math
from dataclasses import replace

import numpy as np

from certkit.case.naming import warning
from certkit.reliability.space import Space
from certkit.results.models import ModelResult
from certkit.strength.checking import means_of
from certkit.strength.model import Model
from certkit.strength.sensitivities import grouped
from certkit.workers.state import noting_failures

_REACH = math.sqrt(3)
"""The outer nodes of the three-point Gauss-Hermite rule."""
_CURVED = 0.1
"""The share of the variance in square terms beyond which the terms left out may matter too."""


def with_moments(model: Model, result: ModelResult) -> ModelResult:
    """Those of ``g = g0 + sum(b u + c u^2)``, laid through the runs, in independent standard normal scores u."""
    space = Space.of(model.limit_state(0.0))
    axes = _REACH * np.eye(space.dimension)
    points = np.vstack([np.zeros(space.dimension), axes, -axes])
    variables = means_of(model.variables) | dict(zip(space.names, space.inputs(points), strict=True))
    with noting_failures() as failures:
        values = model(variables)
    result = replace(result, calls=result.calls + len(points))
    if not np.isfinite(values).all():
        remark = warning(model, "", "some runs gave no result, so the model has a nominal strength only")
        return replace(result, warnings=(*result.warnings, remark, *dict.fromkeys(failures)))

    centre, (above, below) = values[0], values[1:].reshape(2, -1)
    slopes, squares = (above - below) / (2 * _REACH), (above + below - 2 * centre) / (2 * _REACH**2)
    variance = slopes @ slopes + 2 * squares @ squares
    # Var(E[g | z]) of each variable's own score, z = L u.
    mixing = np.eye(space.dimension) if space.mixing is None else space.mixing
    effects = (mixing @ slopes) ** 2 + 2 * (mixing**2 @ squares) ** 2
    entries, remarks = [model.random.named[name] for name in space.names], []
    if variance == 0:
        remarks.append("no variable changes the strength; check that the inputs reach the result")
    elif 2 * squares @ squares > _CURVED * variance:
        remarks.append("the strength is far from linear in its variables, or noisy, so its SD is rough")
    return replace(
        result,
        warnings=(*result.warnings, *(warning(model, "", remark) for remark in remarks)),
        method=f"{len(points)} runs: one at the medians, and two for each variable, at normal scores of ±1.73; "
        "interactions between variables are left out",
        mean=float(centre + squares.sum()),
        sd=math.sqrt(variance),
        by_input=grouped([entry.heading for entry in entries], effects, None),
        by_scale=grouped([entry.scale for entry in entries], effects, None),
    )
