"""One condition's result: whether its bounds are values or estimates, and what the user must be told."""

from collections.abc import Iterator

import numpy as np
from scipy.special import ndtri

from certkit.faults import Finding
from certkit.fitting.allowables.bounds import Bound, fitted
from certkit.fitting.allowables.coupons import Sample
from certkit.fitting.allowables.diagnostics import Checks
from certkit.fitting.allowables.flow import FAMILIES, Choice
from certkit.fitting.allowables.modified_cov import modified
from certkit.fitting.allowables.tails import median_ranks
from certkit.results.allowables import Basis, ConditionBasis
from certkit.results.series import Series

_LEAST = {"A": (5, 55), "B": (3, 18)}
"""The batches and specimens that a value takes."""
_ANOVA_BATCHES = 5
_NEGLIGIBLE = 1e-3
"""A bound under this share of the mean says only that the sample is too small."""


def summarise(sample: Sample, choice: Choice, checks: Checks) -> ConditionBasis:
    """Everything that is reported of one condition."""
    screens, outliers = checks.outliers(sample)
    found = choice.bounds
    passed = {check.name for check in choice.diagnostics if check.status == "passed"}
    # A family fitted to the coupons as one lot would leave out the scatter between batches.
    others = [f for f in FAMILIES if f"{f}_fit" in passed and found.method not in (f, "anova")]
    scores = ndtri(median_ranks(sample.size))
    reach = np.linspace(min(scores[0], -3.0), max(scores[-1], 3.0), 61)
    return ConditionBasis(
        name=sample.name,
        method=found.method,
        a=_basis("A", found.a, sample, choice),
        b=_basis("B", found.b, sample, choice),
        specimens=sample.size,
        batches=len(sample.members),
        mean=sample.mean,
        sd=sample.sd,
        cov=sample.cov,
        modified_cov=modified(sample.cov) if choice.modified else None,
        minimum=float(sample.values.min()),
        maximum=float(sample.values.max()),
        strength=found.strength,
        alternatives=tuple(fitted(sample, family) for family in others),
        diagnostics=(*screens, *choice.diagnostics),
        outliers=tuple(outliers),
        points=Series(np.sort(sample.values), scores),
        line=Series(found.strength.distribution().from_normal(reach), reach),
    )


def _basis(letter: str, bound: Bound, sample: Sample, choice: Choice) -> Basis:
    if bound.value is None:
        return Basis(None, bound.method, "none", (bound.reason,))
    if bound.value < _NEGLIGIBLE * sample.mean:
        more = "batches" if bound.method == "anova" else "coupons"
        reason = (
            f"the sample supports no bound usefully above 0 (it gives {bound.value:.3g}); test more {more}"
        )
        return Basis(None, bound.method, "none", (reason,))
    batches, specimens = _LEAST[letter]
    batches = max(batches, _ANOVA_BATCHES) if bound.method == "anova" else batches
    reasons = [check.detail for check in choice.relies if check.failed]
    if len(sample.members) < batches:
        reasons.append(
            f"a value takes {batches} batches, and the coupons name {len(sample.members) or 'none'}"
        )
    if sample.size < specimens:
        reasons.append(f"a value takes {specimens} specimens, and there are {sample.size}")
    return Basis(bound.value, bound.method, "estimate" if reasons else "value", tuple(reasons))


def warnings(sample: Sample, choice: Choice, result: ConditionBasis, modify: bool) -> Iterator[Finding]:
    """What must not pass unread. An A-basis is seldom more than an estimate, so only its absence is here."""
    open_screens = {check.name for check in result.diagnostics if check.failed}
    flagged = {one.row: one for one in result.outliers if f"outliers_within_{one.within}" in open_screens}
    for one in flagged.values():
        yield Finding(
            one.where,
            f"{one.value:g} is a {one.side} outlier within its {one.within}, and is kept; "
            "remove it only if the specimen or its test was at fault",
        )
    if result.b.standing == "estimate":
        yield Finding(sample.where, f"the B-basis is only an estimate: {'; '.join(result.b.reasons)}")
    for letter, basis in (("A", result.a), ("B", result.b)):
        if basis.value is None:
            yield Finding(sample.where, f"there is no {letter}-basis: {basis.reasons[0]}")
    for check in choice.relies:
        if check.status == "overridden":
            yield Finding(sample.where, f"{check.name} is overridden: {check.detail}; record why")
    if modify and not choice.modified:
        yield Finding(
            sample.where, f"the modified COV is not applied: the method is {result.method}, not normal"
        )
    osl = {check.name: check.statistic or 0.0 for check in result.diagnostics}
    family = result.strength.family
    if (
        any(one.family == "weibull" for one in result.alternatives)
        and osl["weibull_fit"] > osl[f"{family}_fit"]
    ):
        yield Finding(
            sample.where,
            f"the strength is taken as {family}, but a Weibull distribution fits better and has a heavier "
            "lower tail; see whether the verdict holds with it",
        )
    # A pooled or overridden fit can pass its checks and still all but deny a coupon that was seen.
    chance = sample.size * float(result.strength.distribution().cdf(result.minimum))
    if chance < 0.01:
        yield Finding(
            sample.labels[int(sample.values.argmin())],
            f"the fitted strength gives a coupon as weak as {result.minimum:g} a chance of only {chance:.1g} "
            "in this sample, so it may flatter the lower tail; try the nonparametric method",
        )
