"""What every estimator is given: the limit state, its standard normal space, and a fresh count of calls."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Self

from certkit.arrays import Floats
from certkit.case.limit_state import LimitState
from certkit.faults import Finding, refuse
from certkit.inputs import Range
from certkit.reliability.evaluator import Evaluator, Tally
from certkit.reliability.space import Space

FEW_CALLS = 200_000
"""With fewer calls than this allowed, a model is treated as expensive."""
_SEED = Range("a whole number, 0 or more", low=0, whole=True)


def check_seed(seed: object) -> None:
    """Raise `InputError` unless it can start a stream of random numbers."""
    if message := _SEED.fault(seed):
        refuse([Finding("seed", message)])


def is_frugal(state: LimitState) -> bool:
    """Whether calls are too scarce to spend on broad searches."""
    return state.expensive or (state.most_calls is not None and state.most_calls < FEW_CALLS)


def allowed_calls(state: LimitState, multiple: int = 1) -> int:
    """The user's limit on a method's calls, or else `multiple` times the default."""
    if state.most_calls is not None:
        return int(state.most_calls)
    size = len(state.uncertain)
    default = max(500, 20 * (size + 1)) if state.expensive else max(min(2e7, 1.5e9 / size), 1e6)
    # Samples that the user asks for are granted, on every level of a subset simulation.
    return int(multiple * default + 30 * (state.samples or 0))


@dataclass(frozen=True, eq=False)
class Problem:
    """`model` takes points of `space`."""

    state: LimitState
    space: Space
    model: Evaluator

    @classmethod
    def of(cls, state: LimitState) -> Self:
        """The problem that `state` poses."""
        space = Space.of(state)
        return cls(state, space, Evaluator.of(state, space.inputs, space.dimension, allowed_calls(state)))

    @property
    def frugal(self) -> bool:
        """Whether calls are too scarce to spend on broad searches."""
        return is_frugal(self.state)

    @property
    def gradient_step(self) -> float:
        """The step of finite differences; an expensive model is taken to have a solver's noise."""
        return self.state.gradient_step or (1e-2 if self.state.expensive else 1e-6)

    def stand_in(self, function: Callable[[Floats], Floats]) -> Self:
        """The same problem on a cheap fitted `function`, whose calls are not the model's."""
        state = replace(self.state, expensive=False, most_calls=None, samples=None, gradient_step=None)
        model = replace(self.model, function=function, tally=Tally(allowed_calls(state)))
        return replace(self, state=state, model=model)
