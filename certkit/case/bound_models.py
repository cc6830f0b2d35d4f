"""Models among a limit state's variables: each becomes a function of variables that the limit state holds."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Protocol, runtime_checkable

import numpy as np
from numpy.typing import ArrayLike

from certkit.arrays import Floats
from certkit.case.correlations import Correlation
from certkit.probability.distribution import Distribution


class _Correlated(Protocol):
    @property
    def correlations(self) -> Sequence[Correlation]: ...


@runtime_checkable
class Computed(Protocol):
    """A model, as far as a limit state goes. The correlations in `random` name its `variables`."""

    @property
    def variables(self) -> Mapping[str, Distribution]: ...

    @property
    def random(self) -> _Correlated: ...

    @property
    def expensive(self) -> bool: ...

    def __call__(self, values: Mapping[str, ArrayLike]) -> Floats: ...


@dataclass(frozen=True)
class Bound:
    """A model, and the limit state's name for each of its variables."""

    model: Computed
    names: Mapping[str, str]

    @property
    def stepped(self) -> bool:
        """Whether the model says that its output moves in jumps with its variables."""
        return bool(getattr(self.model.random, "stepped", False))

    def __call__(self, values: Mapping[str, ArrayLike], runs: dict[bytes, float]) -> Floats:
        """The model's output at these values of the limit state's variables. Expensive `runs` are kept."""
        own = {name: values[outer] for name, outer in self.names.items()}
        if not self.model.expensive:
            return self.model(own)
        # A search along the load, or any variable outside the model, comes back to the same inputs.
        columns = np.broadcast_arrays(np.zeros(1), *own.values())
        rows = np.column_stack(columns)
        keys = [row.tobytes() for row in rows]
        if new := {key: index for index, key in enumerate(keys) if key not in runs}:
            found = self.model(dict(zip(own, rows[list(new.values()), 1:].T, strict=True)))
            runs.update(zip(new, np.broadcast_to(found, len(new)).tolist(), strict=True))
        return np.array([runs[key] for key in keys])


def bind(label: str, model: Computed, variables: dict[str, Distribution], taken: Sequence[str]) -> Bound:
    """Add the model's variables to `variables`, under names that are not `taken`.

    One distribution object is one variable, so any that is there already is shared.
    """
    names = {}
    for own, variable in model.variables.items():
        name = next((name for name, known in variables.items() if known is variable), None)
        if name is None:
            # Formulas ignore case, so a new name must differ from the others by more than that.
            folded = {str(other).casefold() for other in (*variables, *taken)}
            name = own if own.casefold() not in folded else f"{label}: {own}"
            while name.casefold() in folded:
                name += "'"
            variables[name] = variable
        names[own] = name
    return Bound(model, names)


def add_correlations(
    known: list[Correlation], pairs: Iterable[Correlation], names: Mapping[str, str]
) -> None:
    """Add to those `known` each of `pairs` that is new, with its variables under their new `names`."""
    for pair in pairs:
        a, b = names.get(pair.a, pair.a), names.get(pair.b, pair.b)
        if not any({a, b} == {old.a, old.b} and old.value == pair.value for old in known):
            known.append(replace(pair, a=a, b=b))


def binding_faults(
    models: Mapping[str, Bound], variables: Mapping[str, Distribution], fresh: Sequence[str]
) -> Iterator[str]:
    """Variables that a model has lost, or that a `fresh` one cannot tell apart."""
    for label, bound in models.items():
        for name in bound.names.values():
            twins = [key for key, one in variables.items() if one is variables.get(name)]
            if not twins:
                yield f"model {label!r} has lost {name!r}; give the model again"
            elif len(twins) > 1 and label in fresh:
                yield (
                    f"model {label!r} uses the distribution that is both {twins[0]!r} and {twins[1]!r}; "
                    "give each its own object, or keep one name"
                )
