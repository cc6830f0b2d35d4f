"""The verdict on a target, which only an interval can give."""

from collections.abc import Iterator, Mapping
from itertools import combinations

from certkit.case.limit_state import METHODS
from certkit.reliability.results import MethodResult, Verdict


def judge(results: Mapping[str, MethodResult], target: float | None) -> tuple[Verdict | None, str]:
    """The verdict and its reason.

    Compliance needs an upper bound from the model itself: a surrogate errs by missing failures. A lower
    bound above the target shows the opposite, from a surrogate too. FORM and the like show neither.
    """
    if target is None:
        return None, "There is no target."
    aim = f"the target of {target:.2e}"
    bounds = {METHODS[key]: result.interval for key, result in results.items() if result.interval}
    direct = {METHODS[key] for key, result in results.items() if not result.surrogate}
    meeting = {name: upper for name, (_, upper) in bounds.items() if upper <= target and name in direct}
    missing = {name: lower for name, (lower, _) in bounds.items() if lower > target}
    if meeting and missing:
        sides = f"{', '.join(meeting)} meets {aim} and {', '.join(missing)} misses it"
        return "inconclusive", f"The methods disagree: {sides}."
    if missing:
        name = max(missing, key=missing.__getitem__)
        return "not compliant", f"{name}: the probability's lower bound, {missing[name]:.2e}, exceeds {aim}."
    # These two follow the margin, so they count only with the broader search of auto behind them.
    guided = {METHODS["subset"], METHODS["importance_sampling"]}
    second = results.get("auto")
    unbounded = second and (second.surrogate or not second.interval or second.interval[1] >= 1)
    if meeting and set(meeting) <= guided and unbounded:
        doubt = "auto, which looks for failure regions that it can miss, gave no bound from the model"
        return "inconclusive", f"{next(iter(meeting))} meets the target, but {doubt}; allow more calls."
    # An interval that holds the target, and lies wholly above the others, casts doubt on them.
    if meeting and all(bounds[name][0] <= max(meeting.values()) for name in direct & set(bounds)):
        name = max(meeting, key=meeting.__getitem__)
        return "compliant", f"{name}: the probability's upper bound, {meeting[name]:.2e}, is within {aim}."
    if open_ := [name for name in bounds if bounds[name][1] > target]:
        lower, upper = bounds[name := min(open_, key=lambda name: bounds[name][1])]
        if upper >= 1 and name == METHODS["auto"]:
            return "inconclusive", f"{name}: the probability has no upper bound; see the warnings."
        span = f"the interval from {lower:.2e} to {upper:.2e} holds {aim}"
        return "inconclusive", f"{name}: {span}; more samples would narrow it."
    if bounds:
        return "inconclusive", "Only a fitted function meets the target; use auto, with calls to confirm it."
    if any(result.index is not None and abs(result.index) <= 1 for result in results.values()):
        return "inconclusive", "Some inputs within the ends fail; sample distributions to learn how often."
    return "inconclusive", "No method gave bounds on the probability; use auto or another sampler."


def disagreements(results: Mapping[str, MethodResult]) -> Iterator[str]:
    """A warning for each pair of methods whose answers lie well apart."""
    ranges = {
        key: result.interval or (result.probability, result.probability)
        for key, result in results.items()
        if result.probability is not None
    }
    for first, second in combinations(ranges, 2):
        (_, top), (bottom, _) = sorted((ranges[first], ranges[second]))
        if bottom > 1.5 * top:
            figures = (f"{METHODS[key]} gives {results[key].probability:.3g}" for key in (first, second))
            yield f"{' but '.join(figures)}; trust a sampler over an approximation, and the higher of two"
