"""Each method against its criterion, and the verdict on the case."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import TypeAlias

from certkit.case.case import METHODS, Case
from certkit.methods.capabilities import ignored_options
from certkit.reliability.results import LimitStateResult
from certkit.results.compliance import Assessment, StrengthCheck, Verdict
from certkit.results.fits import ThreatUpdate
from certkit.results.methods import Methods

Ground: TypeAlias = tuple[Verdict, str]
"""What one part of the case says, and why."""

_QUANTITY = {
    "airbus": "Peak risk per FH, intact included",
    "level_of_safety": "1 - level of safety, per period",
    "tsagi": "Average risk per FH",
    "ngcad": "Average risk per FH",
    "cumulative_impact": "Failure at ultimate load after one impact",
}
_CHARACTER = {
    "airbus": "takes the worst flight hour, adds up damages one by one and assumes perfect repair",
    "level_of_safety": "asks only whether critical damage is missed once, whatever the loads",
    "tsagi": "averages over the life and lets repairs stay weak",
    "ngcad": "averages over the life and takes no credit for inspection",
    "cumulative_impact": "looks at one impact under ultimate load, however rare either is",
}
_WITH = {
    "undamaged": "undamaged",
    "BVID": "with barely visible damage",
    "VID": "with visible damage",
    "discrete source": "with damage from a discrete source",
}


def limit_of(case: Case, method: str) -> float | None:
    """What a method's figure may reach; None where the case states no level for it."""
    levels = {
        "level_of_safety": case.required_level_of_safety,
        "cumulative_impact": case.required_impact_reliability,
    }
    if method not in levels:
        return case.target_risk
    return None if (level := levels[method]) is None else 1 - level


def assess(
    case: Case, methods: Methods, bound: Callable[[str, float], float | None]
) -> dict[str, Assessment]:
    """Hold each method that ran against its criterion, and explain those that disagree.

    `bound` gives the upper bound from finite data on a method's figure.
    """
    figures: dict[str, tuple[float, float, float | None]] = {}
    if airbus := methods.airbus:
        figures["airbus"] = airbus.risk_per_fh + airbus.intact_risk_per_fh, airbus.error, None
    if safety := methods.level_of_safety:
        figures["level_of_safety"] = safety.failure_probability, safety.error, None
    if tsagi := methods.tsagi:
        reach = max(tsagi.upper_95 - tsagi.life_probability, tsagi.life_probability - tsagi.lower_95)
        figures["tsagi"] = (
            tsagi.life_probability / case.life,
            reach / case.life,
            tsagi.worst_flight_probability,
        )
    if ngcad := methods.ngcad:
        figures["ngcad"] = (
            ngcad.life_probability / case.life,
            ngcad.error / case.life,
            ngcad.last_flight_probability,
        )
    if impact := methods.cumulative_impact:
        figures["cumulative_impact"] = impact.failure_at_ultimate, impact.error, None
    found = {
        key: _held(case, key, *figure, getattr(methods, key).converged, bound(key, figure[0]))
        for key, figure in figures.items()
    }
    chosen = case.compliance_method
    return {
        key: one
        if one.verdict in (None, found[chosen].verdict)
        else replace(one, remark=_contrast(key, chosen, one))
        for key, one in found.items()
    }


def judge(grounds: Iterable[Ground]) -> tuple[Verdict | None, tuple[str, ...]]:
    """The worst of the grounds, if there are any, and their reasons with the gravest first."""
    order: list[Verdict] = ["not compliant", "inconclusive", "compliant"]
    ranked = sorted(grounds, key=lambda ground: order.index(ground[0]))
    return ranked[0][0] if ranked else None, tuple(reason for _, reason in ranked)


def limit_state_grounds(limit_states: Mapping[str, LimitStateResult]) -> Iterator[Ground]:
    """Each limit state that has a target."""
    for name, state in limit_states.items():
        if state.verdict:
            yield state.verdict, f"Limit state {name!r}. {state.reason}"


def service_grounds(updates: Iterable[ThreatUpdate]) -> Iterator[Ground]:
    """A threat that does not explain its own findings cannot support compliance."""
    for update in updates:
        if not update.explains_findings:
            yield (
                "inconclusive",
                f"Even updated, {update.threat!r} does not explain the findings in {update.zone!r}.",
            )


def structure_grounds(
    case: Case, methods: Methods, assessments: Mapping[str, Assessment], checks: Sequence[StrengthCheck]
) -> list[Ground]:
    """The risk, the static checks and the convergence of the zones, if there are any."""
    if not assessments:
        return []
    chosen = assessments[case.compliance_method]
    grounds: list[Ground] = [(chosen.verdict or "inconclusive", _risk_reason(case, chosen))]
    for condition, words in _WITH.items():
        if failed := [check for check in checks if check.condition == condition and not check.met]:
            worst = min(failed, key=lambda check: check.margin)
            factor = _told_apart(worst.factor, worst.required, "f")
            others = f" ({len(failed) - 1} more such checks fail)" if failed[1:] else ""
            sentence = f"{worst.zone} carries {factor} times limit load {words}, under {worst.required:g}"
            grounds.append(("not compliant", f"{sentence}{others}."))
    if all(check.met for check in checks):
        grounds.append(("compliant", "Every static strength check that the case states is met."))
    for key in assessments:
        if not getattr(methods, key).converged:
            grounds.append(
                ("inconclusive", f"The {METHODS[key]} analysis did not reach its stated accuracy.")
            )
    return grounds


def _held(
    case: Case,
    method: str,
    value: float,
    reach: float,
    worst_flight: float | None,
    converged: bool,
    bound: float | None,
) -> Assessment:
    lower, upper, limit = max(value - reach, 0.0), value + reach, limit_of(case, method)
    judged, ignored = upper, ignored_options(case, method)
    if bound is not None and case.confidence and not bound <= value:
        judged = bound * upper / value if value else bound + upper
    verdict: Verdict | None
    if limit is None:
        verdict = None
    elif judged <= limit and converged and not ignored:
        verdict = "compliant"
    else:
        verdict = "not compliant" if lower > limit else "inconclusive"
    return Assessment(
        _QUANTITY[method], value, lower, upper, limit, verdict, worst_flight, "", bound, judged, ignored
    )


def _contrast(key: str, chosen: str, one: Assessment) -> str:
    if one.ignored and one.verdict == "inconclusive":
        return f"{METHODS[key]} cannot represent {' or '.join(one.ignored)}, so it cannot show compliance."
    return f"{METHODS[key]} {_CHARACTER[key]}; {METHODS[chosen]} {_CHARACTER[chosen]}."


def _risk_reason(case: Case, chosen: Assessment) -> str:
    limit = chosen.limit or 0.0
    outcome = (
        "meets"
        if chosen.upper <= limit
        else "misses"
        if chosen.lower > limit
        else "is too uncertain to hold against"
    )
    value = _told_apart(chosen.value, limit, "e")
    stated = _told_apart(limit, float(value), "e")
    reason = (
        f"By the {METHODS[case.compliance_method]} method the result, {value}, {outcome} "
        f"the limit of {stated} ({chosen.quantity[0].lower()}{chosen.quantity[1:]})."
    )
    if chosen.confidence_bound is not None and case.confidence and outcome == "meets":
        name = f"{100 * case.confidence:g}% bound from finite data"
        if math.isnan(chosen.judged):
            return f"{reason} But the data are too few to give a {name}."
        bound = _told_apart(chosen.judged, limit, "e")
        reason += (
            f" So does its {name}, {bound}."
            if chosen.judged <= limit
            else f" But its {name}, {bound}, does not."
        )
    if chosen.ignored:
        reason += f" The method cannot represent {' or '.join(chosen.ignored)}, so it cannot show compliance."
    return reason


def _told_apart(value: float, limit: float, style: str) -> str:
    """The value in as many digits as show which side of `limit` it lies on."""
    for digits in range(3 if style == "f" and value < 1 else 2, 10):
        shown = float(text := f"{value:.{digits}{style}}")
        if (shown > limit, shown < limit) == (value > limit, value < limit):
            break
    return text
