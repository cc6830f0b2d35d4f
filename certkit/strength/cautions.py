"""Warnings about a model and those inside it: of their own accord, and where their samples stray."""

from collections.abc import Iterator, Mapping

import numpy as np

from certkit.arrays import Floats, Mask
from certkit.case.naming import warning
from certkit.faults import Finding
from certkit.strength.checking import means_of
from certkit.strength.declaration import Values
from certkit.strength.model import Model

_NOTABLE = 0.01


def standing_warnings(model: Model) -> Iterator[Finding]:
    """Those that need no samples."""
    for one, _ in model.family(means_of(model.variables)):
        remarks = one.description()[1] if one.expensive else one.mechanics.warnings()
        yield from (warning(one, *remark) for remark in remarks)
    for variable in model.variables.values():
        if variable.sample_size:
            yield variable.finding(
                "sample_size",
                f"the parameters rest on {variable.sample_size:g} tests, but model {model.name!r} takes them "
                "as exact, so no risk or bound includes that doubt, and its quantiles are not basis values",
            )


def too_expensive(model: Model, wanted: str) -> str:
    """Why what is `wanted` is refused, and what to do instead."""
    return (
        f"each sample of model {model.name!r} is a run of a solver, and {wanted} takes too many; tabulate some "
        "runs in a model of kind `runs`, or use this one in a limit state"
    )


def may_leave_data(model: Model) -> bool:
    """Whether an input that has a range of tests or runs is random, here or in a model inside."""
    random, inputs = model.random, model.reading.quantities
    return any(may_leave_data(inputs[link]) for link in random.inner) or any(
        model.mechanics.span(link) for link in (*random.links, *random.inner) if link in inputs
    )


def straying(model: Model, samples: Mapping[str, tuple[Values, Floats]]) -> Iterator[Finding]:
    """Where the means, or a notable share of a set of weighted `samples`, are unsupported or unphysical."""
    places: dict[Finding, list[str]] = {}
    for label, (variables, weights) in {"": (means_of(model.variables), np.ones(1)), **samples}.items():
        for finding, mask in _regions(model, variables):
            share = float(np.average(np.broadcast_to(mask, weights.shape), weights=weights))
            if share >= _NOTABLE:
                places.setdefault(finding, []).append(
                    f"in {share:.0%} of {label}" if label else "at the means"
                )
    for finding, found in places.items():
        yield Finding(finding.where, finding.message.replace("\n", " " + ", and ".join(found)))


def _regions(model: Model, variables: Values) -> Iterator[tuple[Finding, Mask]]:
    """Each warning, with a line break where its extent belongs, and the samples that it is true of."""
    for one, values in model.family(variables):
        safe, unphysical = one.screened(values)
        for name, mask, message in one.mechanics.unsupported(safe):
            yield warning(one, name, f"{message}\n; the strength there is an extrapolation"), mask
        for name, mask in unphysical.items():
            message = (
                f"{name} is unphysical\n, where the strength is taken as 0; if it cannot be, bound it, or make "
                "it lognormal or Weibull"
            )
            yield warning(one, name, message), mask
