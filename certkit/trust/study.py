"""The compliance method's figure and the verdict, with some zones changed."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from certkit.faults import InputError
from certkit.methods.sawtooth import Sawtooth, total
from certkit.methods.spending import Ledger
from certkit.methods.strength import zone_checks
from certkit.methods.zone_model import ZoneModel
from certkit.probability.quadrature import roughly
from certkit.results.compliance import Assessment

_STATIC_WEIGHT = 20
"""The risk changes some twenty times as fast as a static margin, so this keeps their excesses alike in slope."""


class Outcome(NamedTuple):
    """The figure, and an `excess` that is above 0 where it or a static check fails; `static` if the latter."""

    figure: float
    excess: float
    static: bool


@dataclass(frozen=True, eq=False)
class Study:
    """The zones as they stand, and the method's own `assessment` of them."""

    ledger: Ledger
    models: Sequence[ZoneModel]
    assessment: Assessment

    @cached_property
    def base(self) -> Outcome:
        """The outcome with nothing changed."""
        return self._outcome({})

    def changed(self, zones: Sequence[int], change: Callable[[ZoneModel], ZoneModel]) -> Outcome | None:
        """The outcome with these zones changed; None if that makes the input impossible."""
        _ = self.base  # Worked out first, so that what the changed zones share with it is exact.
        try:
            with roughly():
                return self._outcome({index: change(self.models[index]) for index in zones})
        except InputError:
            return None

    @cached_property
    def _amounts(self) -> list[Sawtooth]:
        return [self.ledger.spent(model) for model in self.models]

    @cached_property
    def _whole(self) -> Sawtooth:
        return total(self._amounts)

    @cached_property
    def _margins(self) -> list[float]:
        return [_least_margin(model) for model in self.models]

    @cached_property
    def _scale(self) -> float:
        """The method's own figure over that of the amounts, which for TsAGI are a bound."""
        spent = self.ledger.together(self._amounts)
        return self.ledger.amount(self.assessment.value) / spent if spent else 1.0

    def _outcome(self, changed: Mapping[int, ZoneModel]) -> Outcome:
        amounts, new = self._amounts, [self.ledger.spent(model) for model in changed.values()]
        if len(changed) == 1 < len(self.models) and self.ledger.shared:
            rest = [self._whole.without(amounts[next(iter(changed))])]
        else:
            rest = [amount for index, amount in enumerate(amounts) if index not in changed]
        ledger = Ledger(next(iter(changed.values()), self.ledger).case, self.ledger.method)
        figure = ledger.figure(self._scale * ledger.together([*rest, *new]))
        kept = (margin for index, margin in enumerate(self._margins) if index not in changed)
        margin = min([*kept, *map(_least_margin, changed.values())])
        one = self.assessment
        judged = figure * (one.judged / one.value if one.value else 1.0)
        by_risk = math.log(max(judged, 1e-300) / (one.limit or 1.0))
        by_check = -_STATIC_WEIGHT * margin
        return Outcome(figure, max(by_risk, by_check), by_check > by_risk)


def _least_margin(model: ZoneModel) -> float:
    return min(check.margin for check in zone_checks(model.zone, model.case.life))
