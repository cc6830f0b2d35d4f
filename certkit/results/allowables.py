"""Basis values from coupon tests, with the checks behind them. Strengths are in the coupons' own unit."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Literal

from certkit.faults import Finding, InputError
from certkit.probability.distribution import Distribution
from certkit.probability.families import Lognormal, Normal, Weibull
from certkit.results.series import Series


@dataclass(frozen=True)
class Diagnostic:
    """One check of an assumption. It is "not run" where the data are too few, and `detail` says so.

    A goodness of fit passes when `statistic` (its OSL) is above `limit`; the other checks, when it is not.
    """

    name: str
    status: Literal["passed", "failed", "overridden", "not run"]
    detail: str
    statistic: float | None = None
    limit: float | None = None

    @property
    def failed(self) -> bool:
        """Whether the data reject the assumption, and the user has not overridden that."""
        return self.status == "failed"


@dataclass(frozen=True)
class Outlier:
    """A coupon that the maximum normed residual flags. It stays in the fit. `row` counts from 1."""

    row: int
    where: str
    value: float
    within: Literal["batch", "condition"]
    side: Literal["low", "high"]


@dataclass(frozen=True)
class Basis:
    """An A- or B-basis. `reasons` say why it is only an estimate, or why there is none."""

    value: float | None
    method: str
    standing: Literal["value", "estimate", "none"]
    reasons: tuple[str, ...]


@dataclass(frozen=True)
class StrengthFit:
    """A distribution: `parameters` are (mean, SD), or a Weibull's (shape, scale). `note` says how it arose."""

    family: str
    parameters: tuple[float, float]
    sample_size: int
    note: str

    def distribution(self, scale: float = 1.0) -> Distribution:
        """The random variable, with the coupons' values multiplied by `scale`."""
        first, second = self.parameters
        if self.family == "weibull":
            return Weibull(first, second * scale, sample_size=self.sample_size)
        family = Normal if self.family == "normal" else Lognormal
        return family(first * scale, second * scale, sample_size=self.sample_size)


@dataclass(frozen=True)
class ConditionBasis:
    """The result for one environmental condition.

    `mean`, `sd` and `cov` are the sample's own; `modified_cov` is None unless the basis values use it.
    `batches` is 0 where none are named. `alternatives` are the other families that the data do not reject.
    For a probability plot, `points` are the coupons and `line` is `strength`, as normal score against value.
    """

    name: str
    method: str
    a: Basis
    b: Basis
    specimens: int
    batches: int
    mean: float
    sd: float
    cov: float
    modified_cov: float | None
    minimum: float
    maximum: float
    strength: StrengthFit
    alternatives: tuple[StrengthFit, ...]
    diagnostics: tuple[Diagnostic, ...]
    outliers: tuple[Outlier, ...]
    points: Series
    line: Series


@dataclass(frozen=True)
class Knockdown:
    """A condition's strength as a fraction of the reference's.

    `mean_ratio` has a `standard_error` and a one-sided 95% `lower_bound`. `basis_ratio` is that of the
    B-bases, and `tail_ratio` that of the fitted 1% quantiles. `factor`, for an environment's state, is the
    least of the three ratios, since a condition may scatter more than the reference. It is None with either.
    """

    factor: float | None
    mean_ratio: float
    standard_error: float
    lower_bound: float
    basis_ratio: float | None
    tail_ratio: float | None


@dataclass(frozen=True)
class BasisFit:
    """`a_basis`, `b_basis` and `method` are those of the `reference` condition.

    `pooled` names the conditions that share one scatter, and `pooling_diagnostics` are the checks for that.
    """

    a_basis: float | None
    b_basis: float | None
    method: str
    reference: str
    conditions: Mapping[str, ConditionBasis]
    knockdowns: Mapping[str, Knockdown]
    pooled: tuple[str, ...]
    pooling_diagnostics: tuple[Diagnostic, ...]
    warnings: tuple[Finding, ...]

    def strength(
        self, condition: str | None = None, *, name: str = "", unit: str = "", scale: float = 1.0
    ) -> Distribution:
        """A zone's strength. `scale` is the coupons' unit in the zone's. Give the zone `allowable()` too."""
        found = self._condition(condition)
        source = f"{found.specimens} coupons: {found.strength.note}"
        return replace(found.strength.distribution(scale), name=name, unit=unit, source=source, _fit=self)

    def allowable(self, condition: str | None = None, *, scale: float = 1.0) -> float:
        """A zone's allowable: this procedure's B-basis, which the distribution alone does not reproduce."""
        found = self._condition(condition)
        if found.b.value is None:
            raise InputError([Finding(found.name, f"there is no B-basis: {'; '.join(found.b.reasons)}")])
        return found.b.value * scale

    def _condition(self, name: str | None) -> ConditionBasis:
        wanted = (self.reference if name is None else name).strip().casefold()
        for known, found in self.conditions.items():
            if known.casefold() == wanted:
                return found
        message = f"no coupon was tested in {name!r}; choose from {', '.join(self.conditions)}"
        raise InputError([Finding("condition", message)])
