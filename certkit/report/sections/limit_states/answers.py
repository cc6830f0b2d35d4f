"""What each method found. Where it found no number, words stand in the number's place."""

from certkit.case.limit_state import WITHOUT_PROBABILITY, LimitState, has_intervals
from certkit.reliability.results import LimitStateResult, MethodResult
from certkit.report.document import Document, Row
from certkit.report.numbers import against, criterion, exact, joined_number, number, rounded_down
from certkit.report.sections.shared import status
from certkit.report.text import Rich, Text, bold, joined, reference, shortened
from certkit.results.exhibits import leading_method
from certkit.results.results import Results

_MOST_POINTS = 3
_FEW_VARIABLES, _SLIGHT_SCORE = 10, 0.1
"""Of more variables than these, a design point shows only those with more than a slight score."""
_WITHOUT_ITERATION = ("response_surface", *WITHOUT_PROBABILITY)
_URGENCY = ("not compliant", "inconclusive", "compliant", None)


def method_name(doc: Document, key: str) -> Rich:
    """A method's name in print."""
    return doc.words(f"/limit_states.methods.{key}")


def overview(doc: Document, results: Results, most_letters: int | None = None) -> list[Row]:
    """A row for each limit state, the worst against its target first."""
    rows: list[Row] = []
    for found in sorted(results.limit_states.values(), key=_urgency):
        key, result = leading_method(found)
        rows.append(
            {
                "limit_state": shortened(found.name, most_letters) if most_letters else found.name,
                "method": method_name(doc, key),
                "result": _headline(doc, result, found.target),
                "bounds": bounds(doc, result, found.target),
                "target": None if found.target is None else criterion(found.target, result.probability),
                "status": status(doc, found.verdict),
                "evidence": reference(f"limit_states.heading.{found.name}"),
            }
        )
    return rows


def write(doc: Document, state: LimitState, found: LimitStateResult) -> None:
    """The figures of each method and its account of them, then the modes and the design points."""
    ranged = [key for key in found.methods if key in WITHOUT_PROBABILITY or has_intervals(state)]
    probabilities: list[Row] = [
        {
            **_effort(doc, key, result),
            "probability": probability(doc, result, found.target),
            "bounds": bounds(doc, result, found.target),
            "beta": result.beta,
        }
        for key, result in found.methods.items()
        if key not in ranged
    ]
    doc.table("probabilities", probabilities, name=state.name)
    indices: list[Row] = [
        {
            **_effort(doc, key, result := found.methods[key]),
            "possibility": result.possibility,
            "index": None if result.index is None else against(result.index, 1.0),
            "ellipsoid": None if result.ellipsoid_index is None else against(result.ellipsoid_index, 1.0),
            "volume": None if result.volume_ratio is None else rounded_down(result.volume_ratio),
        }
        for key in ranged
    ]
    doc.table("indices", indices, name=state.name)
    doc.bullets(
        (
            doc.words("account", method=method_name(doc, key), account=doc.sentence(result.account))
            for key, result in found.methods.items()
        ),
        "small",
    )
    if found.warnings:
        doc.paragraph("warned", "small", total=len(found.warnings))
    _modes(doc, found)
    _design_points(doc, state, found)


def some_fail(found: LimitStateResult) -> bool:
    """Whether the interval method found a failure within the variables' ends."""
    return any(map(_fails_within_ends, found.methods.values()))


def _fails_within_ends(result: MethodResult) -> bool:
    return result.index is not None and result.index <= 1


def _urgency(found: LimitStateResult) -> tuple[int, float]:
    nearness = (leading_method(found)[1].probability or 0.0) / found.target if found.target else 0.0
    return _URGENCY.index(found.verdict), -nearness


def _effort(doc: Document, key: str, result: MethodResult) -> Row:
    word = "completed" if result.status == "converged" and key in _WITHOUT_ITERATION else result.status
    state = doc.words(f"statuses.{word.replace(' ', '_')}")
    return {
        "method": method_name(doc, key),
        "state": state if result.status == "converged" else bold(state, "caution"),
        "calls": int(result.calls),
    }


def probability(doc: Document, result: MethodResult, target: float | None) -> Rich:
    """A method's probability, or the words for having none."""
    if result.status == "no failure":
        return doc.words("/limit_states.answer.no_failure")
    if result.probability is None:
        return doc.words("/limit_states.answer.no_number")
    return against(result.probability, target)


def _headline(doc: Document, result: MethodResult, target: float | None) -> Rich:
    if result.possibility is not None:
        return doc.words("/limit_states.answer.possibility", value=result.possibility)
    if result.index is not None:
        return doc.words("/limit_states.answer.index", value=against(result.index, 1.0))
    return probability(doc, result, target)


def bounds(doc: Document, result: MethodResult, target: float | None) -> Rich:
    """A method's 95% interval, or the words for having none."""
    if result.interval is None and _fails_within_ends(result):
        return joined_number(bold(doc.words("/limit_states.answer.some_fail"), "caution"))
    if result.interval is None:
        return doc.words("/limit_states.answer.no_interval")
    if result.interval == (0, 0):
        return joined_number(doc.words("/limit_states.answer.none_fail"))
    lower, upper = (against(end, target) for end in result.interval)
    key = (
        "exactly"
        if result.interval[0] == result.interval[1]
        else "between"
        if result.interval[0]
        else "below"
    )
    ends = doc.words(f"/limit_states.answer.{key}", lower=lower, upper=upper)
    caveat = [doc.words("/limit_states.answer.surrogate")] if result.surrogate else []
    return joined_number(joined([ends, *caveat], "\n"))


def _modes(doc: Document, found: LimitStateResult) -> None:
    if not found.modes:
        return
    rows: list[Row] = []
    whole: tuple[Text, LimitStateResult] = bold(doc.words("modes.system")), found
    for name, one in (whole, *found.modes.items()):
        key, result = leading_method(one)
        rows.append(
            {
                "mode": name,
                "method": method_name(doc, key),
                "result": _headline(doc, result, one.target),
                "bounds": bounds(doc, result, one.target),
                "beta": result.beta,
            }
        )
    doc.table("modes", rows, rest="Limit state methods", name=found.name)


def _design_points(doc: Document, state: LimitState, found: LimitStateResult) -> None:
    key, result = max(
        found.methods.items(), key=lambda item: (bool(item[1].design_points), not item[1].surrogate)
    )
    if not (points := result.design_points[:_MOST_POINTS]):
        return
    reach = {name: max(abs(point.scores[name]) for point in points) for name in points[0].values}
    names = sorted(reach, key=lambda name: -reach[name])
    slight = [name for name in names[1:] if names[_FEW_VARIABLES:] and reach[name] < _SLIGHT_SCORE]
    rows: list[Row] = []
    for name in names[: len(names) - len(slight)]:
        row: Row = {"variable": name, "unit": state.variables[name].unit or None}
        for place, point in enumerate(points, start=1):
            score = joined_number(f"{round(point.scores[name], 2) + 0.0:.2f}".replace("-", "−"))
            row = {**row, f"value{place}": number(point.values[name], 4), f"score{place}": score}
        rows.append(row)
    doc.table(
        "points",
        rows,
        rest="Design points",
        name=state.name,
        method=method_name(doc, key),
        part=doc.part(len(points), len(result.design_points)),
        slight=doc.words("points.slight", total=len(slight), score=exact(_SLIGHT_SCORE)) if slight else "",
        **{f"beta{place}": point.beta for place, point in enumerate(points, start=1)},
    )
