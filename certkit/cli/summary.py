"""A run's results in a few lines, for the terminal."""

from collections.abc import Iterator, Sequence

from certkit.case.case import METHODS
from certkit.case.limit_state import METHODS as LIMIT_STATE_METHODS
from certkit.faults import distinct
from certkit.reliability.results import MethodResult
from certkit.results.plan import Floor
from certkit.results.results import Results

_MOST_ROWS = 12
_MOST_WARNINGS = 5
_MOST_SWINGS = 3
_OUTCOME = {"compliant": "met", "not compliant": "not met", "inconclusive": "inconclusive", None: ""}


def summary(results: Results) -> Iterator[str]:
    """The reasons for the verdict, a table for each part of the results, and the first warnings."""
    yield from (f"  {reason}" for reason in results.reasons)
    for part in (
        _methods,
        _confidence,
        _swings,
        _systems,
        _models,
        _limit_states,
        _service,
        _plan,
        _sizing,
        _warnings,
    ):
        yield from part(results)


def _columns(header: Sequence[str], rows: Sequence[Sequence[str]]) -> Iterator[str]:
    """A blank line and the first rows of a table, aligned; nothing if there are no rows."""
    shown = [header, *rows[:_MOST_ROWS]] if rows else []
    widths = [max(map(len, column)) for column in zip(*shown, strict=True)]
    yield from [""] if rows else []
    for row in shown:
        yield "  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip()
    if rows[_MOST_ROWS:]:
        yield f"... and {len(rows) - _MOST_ROWS} more in the report"


def _methods(results: Results) -> Iterator[str]:
    rows = [
        [
            METHODS[key] + (" *" if key == results.case.compliance_method else ""),
            one.quantity,
            f"{one.value:.2e}",
            "" if one.limit is None else f"{one.limit:.2e}",
            _OUTCOME[one.verdict] + (" (disagrees)" if one.remark else ""),
        ]
        for key, one in results.assessments.items()
    ]
    yield from _columns(["Method (* decides)", "Quantity", "Result", "Limit", ""], rows)
    yield from (f"  {one.remark}" for one in results.assessments.values() if one.remark)
    if results.assessments and not (results.plan or results.sizing or results.service):
        missed = results.assessments[results.case.compliance_method].verdict != "compliant"
        yield from [
            "`certkit plan` finds the intervals that would do, and `certkit size` the stresses."
        ] * missed


def _confidence(results: Results) -> Iterator[str]:
    if not (found := results.confidence):
        return
    judged = "the bound" if found.judged else "the best estimate"
    yield ""
    yield (
        f"Finite data: the {found.level * 100:g}% bound is {found.bound:.2e} and the best estimate "
        f"{found.value:.2e}; {judged} is judged."
    )
    for need in found.needs[:1]:
        if need.bound_with_twice < found.bound:
            yield (
                f"Twice the {need.data} behind {need.name} would narrow the bound most, "
                f"to {need.bound_with_twice:.2e}."
            )


def _factor(factor: float) -> str:
    return f"{factor:.{4 if abs(factor - 1) < 0.01 else 3}g}"


def _swings(results: Results) -> Iterator[str]:
    rows = [
        [
            one.name,
            *("" if x is None else f"{x:.2e}" for x in (one.when_lower, one.when_higher)),
            "" if one.turning_factor is None else f"{_factor(one.turning_factor)} times its value",
        ]
        for one in (results.sensitivity.swings[:_MOST_SWINGS] if results.sensitivity else ())
    ]
    yield from _columns(["Swings the result most", "10% lower", "10% higher", "Verdict turns at"], rows)


def _systems(results: Results) -> Iterator[str]:
    if not (whole := results.systems):
        return
    rows = [
        [name, one.kind, f"{one.risk_per_fh:.2e}", f"{one.series_risk_per_fh:.2e}"]
        for name, one in whole.systems.items()
    ]
    yield from _columns(["System", "Kind", "Risk per FH", "In series"], rows)
    yield (
        f"Whole structure: {whole.risk_per_fh:.2e} per FH with its systems, {whole.series_risk_per_fh:.2e} in "
        "series. The verdict assumes series."
    )


def _models(results: Results) -> Iterator[str]:
    rows = [
        [
            name,
            one.kind,
            *("" if x is None else f"{x:.5g}" for x in (one.nominal, one.mean, one.sd)),
            one.unit,
        ]
        for name, one in results.models.items()
    ]
    yield from _columns(["Model", "Kind", "Nominal", "Mean", "SD", "Unit"], rows)


def _limit_states(results: Results) -> Iterator[str]:
    rows = [
        [
            "" if index else name,
            LIMIT_STATE_METHODS[key],
            _figure(one),
            one.status,
            f"{one.calls:,}",
            "" if index or state.target is None else f"{state.target:.2e}",
            "" if index else _OUTCOME[state.verdict],
        ]
        # Only the first rows are shown, and a target that is not met must be among them.
        for name, state in sorted(
            results.limit_states.items(), key=lambda item: item[1].verdict in ("compliant", None)
        )
        for index, (key, one) in enumerate(state.methods.items())
    ]
    yield from _columns(["Limit state", "Method", "Result", "Status", "Calls", "Target", ""], rows)


def _figure(result: MethodResult) -> str:
    if result.status == "no failure" and result.interval:
        return f"probability below {result.interval[1]:.2e}"
    if result.probability is not None:
        return f"probability {result.probability:.2e}"
    if result.possibility is not None:
        return f"possibility {result.possibility:.3g}"
    return "none" if result.index is None else f"index {result.index:.4g}"


def _service(results: Results) -> Iterator[str]:
    if not (service := results.service):
        return
    rows = [
        [one.zone, one.threat, str(one.observed), f"{one.expected_before:.3g}"]
        + [f"{risk:.2e}" for risk in (one.risk_before, one.risk_after)]
        for one in service.threats
    ]
    yield from _columns(["Findings in", "Threat", "Found", "Expected", "Risk per FH before", "After"], rows)
    quantity = results.assessments[results.case.compliance_method].quantity
    yield f"{quantity}: {service.value_before:.2e} before the findings, {service.value_after:.2e} after."
    if not (restoration := service.restoration):
        return
    if not restoration.restores_target:
        yield f"No shorter intervals in these zones restore the target: the best give {restoration.value:.2e}."
        return
    rows = [
        [zone.name, one.name, f"{hours:g}", f"{one.interval:g}"]
        for zone in results.case.zones
        for one in zone.inspections
        if (hours := restoration.intervals_fh.get(zone.name, {}).get(one.name, one.interval)) != one.interval
    ]
    yield from _columns(["Zone", "Inspection", "Restoring interval [FH]", "Was"], rows)
    if rows:
        yield f"These restore the target, at {restoration.value:.2e}."
        yield "Where Flown interval is blank, enter the old interval there before you change it."


def _plan(results: Results) -> Iterator[str]:
    if not (plan := results.plan):
        return
    rows = [
        [
            zone,
            name,
            f"{one.interval_fh:g}" if one.findings_per_check is not None else "none in the life",
            f"{one.previous_interval_fh:g}",
        ]
        for zone, inspections in plan.zones.items()
        for name, one in inspections.items()
    ]
    yield from _columns(["Zone", "Inspection", "Interval [FH]", "Was"], rows)
    yield f"Cost per FH: {plan.cost_per_fh:.3g} (was {plan.previous_cost_per_fh:.3g})"
    if plan.floor:
        yield from _floor(plan.floor)


def _floor(floor: Floor) -> Iterator[str]:
    for damage in floor.damage[:1]:
        low, high = damage.size_range
        yield (
            f"The floor is set by {damage.threat} on {damage.zone}: damage of {low:.3g} to {high:.3g} mm, "
            f"which a round of inspections finds {damage.pod:.1%} of the time."
        )
    if floor.stress_factor:
        yield f"It would do to lower every limit stress to {floor.stress_factor:.1%} of its value."
    if floor.detection_factor:
        yield f"It would do to find damage {floor.detection_factor:.3g} times the size that is found now."
    else:
        yield "Better detection alone would not do."


def _sizing(results: Results) -> Iterator[str]:
    rows = [
        [
            name,
            f"{one.limit_stress:g} {results.zones[name].unit}" if one.limit_stress else "none will do",
            f"{one.previous_limit_stress:.4g}",
            one.governed_by,
        ]
        for name, one in (results.sizing.zones.items() if results.sizing else ())
    ]
    yield from _columns(["Zone", "Highest limit stress", "Was", "Set by"], rows)


def _warnings(results: Results) -> Iterator[str]:
    yield from [""] if results.warnings else []
    warnings = distinct(results.warnings)
    yield from (f"warning: {warning}" for warning in warnings[:_MOST_WARNINGS])
    if rest := warnings[_MOST_WARNINGS:]:
        yield f"... and {len(rest)} more warnings in the report"
