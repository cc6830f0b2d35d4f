"""Residual strength against the size of damage, from a model that has the size as an input."""

import math
from collections.abc import Iterator, Sequence

import numpy as np
from scipy.special import ndtri

from certkit.arrays import Floats
from certkit.case.naming import warning
from certkit.faults import Finding, refuse
from certkit.inputs import NOT_NEGATIVE, POSITIVE, Range
from certkit.probability.curves import TableCurve
from certkit.results.models import ResidualResult
from certkit.strength.cautions import standing_warnings, too_expensive
from certkit.strength.declaration import ANY_UNIT, plain_name
from certkit.strength.model import Model

_EXCEEDED = Range("a probability from 0.5 to below 1", 0.5, 1, excluded=(1,))
_CHORD_ERROR = 2e-4


def residual_curve(
    model: Model,
    size: str | None = None,
    sizes: Sequence[float] | None = None,
    *,
    intact: float | None = None,
    exceeded: float = 0.9,
) -> TableCurve:
    """The fraction of the `intact` strength that is left against the input `size` (mm), the rest at their means.

    The curve runs from the least to the greatest of `sizes`, by default over the model's tests or runs.
    `intact` is by default the strength at size 0. A curve has no scatter, so it is lowered until the share
    `exceeded` of tests or runs is expected above it; 0.5 gives the best fit. It never rises, nor passes 1.
    Its `_fit` is a `ResidualResult`, which holds the warnings.
    """
    if model.expensive:
        refuse([model.finding("", too_expensive(model, "a residual strength curve"))])
    kind = model.mechanics
    lengths = [name for name in kind.means if model.reading.parameters[name].unit in ("mm", ANY_UNIT)]
    name = next((name for name in lengths if plain_name(name) == plain_name(size or kind.SIZE)), "")
    if not name:
        refuse(
            [model.finding("", f"name the input that is the damage size; choose from {', '.join(lengths)}")]
        )
    span = kind.span(name)
    knots = list(span or ()) if sizes is None else list(sizes)
    refuse(_faults(model, name, knots, intact, exceeded))

    def strength(at: Floats) -> Floats:
        return model.strength({**kind.means, name: at})

    whole = intact or float(strength(np.zeros(1))[0])
    x = np.union1d(knots, np.linspace(min(knots), max(knots), 9))
    x = x[np.append(True, np.diff(x) > 1e-9 * x[-1])]
    # Straight lines between points lie above a convex curve, so they are halved until that is negligible.
    for _ in range(10):
        y, middle = strength(x), (x[1:] + x[:-1]) / 2
        x = np.union1d(x, middle[np.abs((y[1:] + y[:-1]) / 2 - strength(middle)) > _CHORD_ERROR * whole])
    # The allowance for scatter starts with the least damage, not at the second point.
    x = np.union1d(x, [x[1] / 100]) if x[0] == 0 else x
    best, knockdown = strength(x) / whole, math.exp(-ndtri(exceeded) * kind.error())
    y = np.minimum.accumulate(np.minimum(best * np.where(x > 0, knockdown, 1.0), 1.0))
    warnings = tuple(dict.fromkeys([*standing_warnings(model), *_warnings(model, name, x, best)]))
    fit = ResidualResult(model.name, name, whole, knockdown, model.description()[0], warnings)
    return TableCurve(
        x.tolist(), y.tolist(), name=model.name, source=model.source, _cells=model._cells, _fit=fit
    )


def _faults(
    model: Model, name: str, sizes: list[float], intact: float | None, exceeded: float
) -> Iterator[Finding]:
    span = model.mechanics.span(name)
    wrong = [message for value in sizes if (message := NOT_NEGATIVE.fault(value))]
    yield from (model.finding(name, f"among the sizes, {message}") for message in wrong)
    if not wrong and len(set(sizes)) < 2:
        yield model.finding(name, "the curve has no range; give its sizes, such as [0, 50]")
    if message := _EXCEEDED.fault(exceeded):
        yield Finding("exceeded", message)
    if intact is not None and (message := POSITIVE.fault(intact)):
        yield Finding("intact", message)
    elif intact is None and ((span and span[0] > 0) or model.reading.parameters[name].range.fault(0)):
        yield model.finding(name, f"the model does not reach a {name} of 0; give the intact strength")


def _warnings(model: Model, name: str, sizes: Floats, fractions: Floats) -> Iterator[Finding]:
    safe, _ = model.screened({**model.mechanics.means, name: sizes})
    for region in model.mechanics.unsupported(safe):
        if region.samples.any():
            changes = np.diff(np.broadcast_to(region.samples, sizes.shape), prepend=False, append=False)
            ends = sizes[np.flatnonzero(changes).reshape(-1, 2) - np.arange(2)].round(1)
            extent = " and ".join(f"from {low:g} to {high:g} mm" for low, high in ends)
            yield warning(model, region.name, f"on the residual strength curve {extent}, {region.message}")
    if fractions.max() > 1.01:
        yield warning(
            model, name, f"the model gives up to {fractions.max():.3g} of the intact strength; 1 is used"
        )
    if (fractions - np.minimum.accumulate(fractions)).max() > 0.01:
        yield warning(model, name, f"the strength rises with {name} in places; the curve is held level there")
