"""What an analysis of a limit state gives. Arrays are series to plot; all else is plain and finite."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from certkit.arrays import Floats
from certkit.faults import Finding

Status: TypeAlias = Literal["converged", "imprecise", "no failure", "no design point", "not converged"]
"""`imprecise` missed the standard error asked for, and `no failure` is only an upper bound; the interval of
both still holds. The last two give no number."""

Verdict: TypeAlias = Literal["compliant", "not compliant", "inconclusive"]


@dataclass(frozen=True)
class DesignPoint:
    """A locally likeliest point of the failure boundary, `beta` standard deviations from the medians.

    `values` are in each variable's unit and `scores` are their standard normal scores. `beta` is negative
    if the medians fail.
    """

    beta: float
    values: Mapping[str, float]
    scores: Mapping[str, float]


@dataclass(frozen=True)
class Sensitivity:
    """dp/dmean * sd / p and dp/dsd * sd / p. `sd` is None for a family whose mean fixes it."""

    mean: float
    sd: float | None


@dataclass(frozen=True, eq=False)
class History:
    """A `quantity` against the calls made, with its 95% interval if the method has one."""

    quantity: str
    calls: Floats
    estimate: Floats
    lower: Floats | None = None
    upper: Floats | None = None


@dataclass(frozen=True)
class AlphaCut:
    """The least and the greatest value of a function over the inputs of possibility `alpha` or more."""

    alpha: float
    lower: float
    upper: float


@dataclass(frozen=True, kw_only=True)
class MethodResult:
    """One method's answer; a figure that it does not give is None. `account` says what was done.

    `interval` is the 95% interval of the probability, and `beta` is -Phi^-1(probability). If `surrogate` is
    true they describe a function fitted to the model. `importance` holds shares that sum to 1.
    """

    status: Status
    calls: int
    account: str
    probability: float | None = None
    standard_error: float | None = None
    interval: tuple[float, float] | None = None
    beta: float | None = None
    surrogate: bool = False
    possibility: float | None = None
    cuts: tuple[AlphaCut, ...] = ()
    index: float | None = None
    ellipsoid_index: float | None = None
    volume_ratio: float | None = None
    design_points: tuple[DesignPoint, ...] = ()
    importance: Mapping[str, float] = field(default_factory=dict)
    sensitivities: Mapping[str, Sensitivity] = field(default_factory=dict)
    history: History | None = field(default=None, compare=False, repr=False)
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class LoadCurve:
    """The probability or possibility of failure, `values`, with the variable `load` held at `loads`."""

    load: str
    unit: str
    calls: int
    account: str
    loads: Floats
    values: Floats
    lower: Floats | None = None
    upper: Floats | None = None


@dataclass(frozen=True)
class SobolIndices:
    """Shares of the variance of the function. `error` is the widest 95% half-interval from sampling."""

    first_order: Mapping[str, float]
    total: Mapping[str, float]
    error: float
    calls: int
    account: str


@dataclass(frozen=True, kw_only=True)
class LimitStateResult:
    """Each method's result by its key, and the `verdict` on the target (None without one) with its `reason`.

    For a system, `modes` holds the same analysis of each mode alone. `confidence_bound` is the bound from
    finite data, where a case sought one; NaN if there was none to be had.
    """

    name: str
    methods: Mapping[str, MethodResult]
    target: float | None
    verdict: Verdict | None
    reason: str
    seed: int
    modes: Mapping[str, "LimitStateResult"] = field(default_factory=dict)
    probability_curve: LoadCurve | None = None
    possibility_curve: LoadCurve | None = None
    sobol: SobolIndices | None = None
    warnings: tuple[Finding, ...] = ()
    confidence_bound: float | None = None
