"""The compliance method as a budget that the zones share."""

from collections.abc import Sequence
from dataclasses import dataclass

from certkit.analysis.run import assessed
from certkit.analysis.trust import bounds
from certkit.analysis.verdict import limit_of
from certkit.case.case import Case
from certkit.methods.spending import Ledger
from certkit.methods.zone_model import ACCURACY, ZoneModel
from certkit.results.compliance import Assessment


@dataclass(frozen=True, eq=False)
class Criterion(Ledger):
    """A case's risk criterion. `allowance` is the bound from finite data over the best estimate."""

    allowance: float = 1.0

    @classmethod
    def of(cls, case: Case, models: Sequence[ZoneModel] = ()) -> "Criterion":
        """The case's criterion, with the allowance that these zones need."""
        criterion = cls(case, case.compliance_method)
        return cls(case, case.compliance_method, criterion.allowance_of(models))

    def allowance_of(self, models: Sequence[ZoneModel]) -> float:
        """The ratio by which finite data raise what these zones spend."""
        posterior = (
            bounds(models, [self.method]).posteriors.get(self.method) if self.case.confidence else None
        )
        ratio = posterior.bound(posterior.level) / posterior.best if posterior else 1.0
        # A few coupons may well give 1e15; far more than that comes of a best estimate of zero.
        return ratio if 1 < ratio < 1e100 else 1.0

    @property
    def credits_inspection(self) -> bool:
        """Whether the intervals make any difference."""
        if self.method == "level_of_safety":
            return self.case.reference_period is None
        return self.method in ("airbus", "tsagi")

    @property
    def budget(self) -> float:
        """What the whole structure may spend."""
        return self.amount(limit_of(self.case, self.method) or 0.0) / self.allowance

    @property
    def safe_budget(self) -> float:
        """The budget less the method's own uncertainty, for a figure that no search will confirm."""
        return self.budget / (1 + (5 * self.case.sampling_error if self.method == "tsagi" else 2 * ACCURACY))

    def confirm(self, models: Sequence[ZoneModel]) -> Assessment:
        """The method itself on these zones, exactly as the verdict will have it."""
        return assessed(self.case, models, [self.method]).assessments[self.method]
