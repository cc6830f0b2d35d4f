"""What several sections need: the order of the zones, and the way that an outcome is printed."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Protocol, TypeVar

from certkit.faults import Finding
from certkit.report.document import Document, Row
from certkit.report.numbers import against, criterion, level
from certkit.report.text import Rich, Text, Tone, bold, joined, listed, muted, shortened
from certkit.results.compliance import Assessment
from certkit.results.exhibits import risk_by_zone
from certkit.results.results import Results

TONES: dict[str | None, Tone] = {
    "compliant": "good",
    "met": "good",
    "not compliant": "bad",
    "not met": "bad",
    "inconclusive": "caution",
    "not addressed": "caution",
    "stated": "muted",
    None: "muted",
}
_OUTCOMES: dict[str | None, str] = {"compliant": "met", "not compliant": "not met", None: "no criterion"}
_MOST_NAMES = 12
_MOST_PLACES = 6
_IN_THE_SUMMARY = 10
_T = TypeVar("_T")
_T_co = TypeVar("_T_co", covariant=True)


class _HasThreats(Protocol[_T_co]):
    @property
    def threats(self) -> Mapping[str, _T_co]: ...


def status(doc: Document, outcome: str | None) -> Rich:
    """A requirement's status, or a method's verdict as one, in its colour."""
    word = _OUTCOMES.get(outcome) or str(outcome)
    return bold(doc.words(f"/common.status.{word.replace(' ', '_')}"), TONES[outcome])


def verdict(doc: Document, results: Results) -> Rich:
    """The verdict on the case, in a few words."""
    return doc.words(f"/common.verdict.{(results.verdict or 'none').replace(' ', '_')}")


def kind_of_report(doc: Document, results: Results) -> Rich:
    """What the report is, which is also its title if the case gives none."""
    titles = {"zones": "title", "limit_states": "reliability_title", "models": "models_title"}
    return doc.words(f"/common.{titles[subject(results)]}")


def method_name(doc: Document, key: str) -> Rich:
    """A method's name in print."""
    return doc.words(f"/common.methods.{key}")


def quantity(one: Assessment, *, lower: bool = False) -> str:
    """What a method's figure is, with a true minus sign; in `lower` case for the middle of a sentence."""
    words = one.quantity.replace(" - ", " − ")
    return words[:1].lower() + words[1:] if lower else words


def outcome(doc: Document, results: Results, method: str) -> None:
    """The paragraph that holds a method's figure against its criterion."""
    one = results.assessments[method]
    role = "deciding" if method == results.case.compliance_method else "cross_check"
    lower, upper = against(one.lower, one.limit), against(one.upper, one.limit)
    spread = "" if lower == upper else doc.words("/common.outcome.spread", lower=lower, upper=upper)
    finite: Text = ""
    if results.confidence and one.confidence_bound is not None:
        finite = doc.words(
            "/common.outcome.no_bound" if math.isnan(one.confidence_bound) else "/common.outcome.bound",
            level=level(results.confidence.level),
            bound=bound(doc, one.confidence_bound, one.limit),
        )
    doc.paragraph(
        "/common.outcome.unjudged" if one.limit is None else "/common.outcome.judged",
        role=doc.words(f"/common.outcome.{role}"),
        quantity=quantity(one, lower=True),
        value=against(one.value, one.limit),
        spread=spread,
        bound=finite,
        limit=None if one.limit is None else criterion(one.limit, one.value),
        status=status(doc, one.verdict),
    )


def bound(doc: Document, value: float | None, limit: float | None) -> Rich | None:
    """A bound from finite data, if there is one. It is NaN where the data are too few."""
    if value is None:
        return None
    return doc.words("/common.too_few") if math.isnan(value) else against(value, limit)


def convergence(doc: Document, converged: bool) -> Rich:
    """Whether a method reached its accuracy."""
    return doc.words("/common.yes") if converged else bold(doc.words("/common.no"), "bad")


def capitalised(message: str) -> str:
    """With a capital first. It is for the analysis's own words, which quote any name that they start with."""
    return message[:1].upper() + message[1:]


def worst_first(zones: Mapping[str, _T], figure: Callable[[_T], float]) -> list[tuple[str, _T]]:
    """Names and results, by falling `figure`."""
    return sorted(zones.items(), key=lambda item: -figure(item[1]))


def threats_of(
    zones: Mapping[str, _HasThreats[_T]], figure: Callable[[_T], float]
) -> list[tuple[str, str, _T]]:
    """The zone, name and result of every threat, by falling `figure`."""
    found = [(zone, name, threat) for zone, one in zones.items() for name, threat in one.threats.items()]
    return sorted(found, key=lambda item: -figure(item[2]))


def zone_figures(results: Results, method: str) -> dict[str, float]:
    """Each zone's own figure by a method, the worst first; nothing if that method was not run."""
    found = risk_by_zone(results.methods, method)
    if method == "airbus" and (airbus := results.methods.airbus):
        return {name: found[name] for name, _ in worst_first(airbus.zones, lambda zone: zone.share_of_risk)}
    return dict(worst_first(found, float))


def subject(results: Results) -> str:
    """What the case is mainly about."""
    return "zones" if results.zones else "limit_states" if results.limit_states else "models"


def needs_overview(results: Results, count: int) -> bool:
    """Whether so many limit states or models get a table side by side. Without zones, the summary has a few."""
    return count > (1 if results.zones else _IN_THE_SUMMARY)


def untargeted(doc: Document, results: Results) -> list[Rich]:
    """The sentence that a verdict needs beside it if it leaves some limit states out."""
    left = sum(state.verdict is None for state in results.limit_states.values())
    if not (left and results.verdict):
        return []
    return [doc.words("/common.untargeted", left=left, total=len(results.limit_states))]


def threats_without(results: Results, covered: Iterable[tuple[str, str | None]]) -> list[str]:
    """The threats other than those `covered`, each named with its zone, from the worst zone down."""
    done = set(covered)
    zones = ranked_zones(results)
    return [
        f"{name} ({zone})"
        for zone in zones
        for name in results.zones[zone].threats
        if (zone, name) not in done
    ]


def unchecked_threats(results: Results) -> list[str]:
    """Those that have no static check."""
    return threats_without(results, ((check.zone, check.threat) for check in results.strength_checks))


def some_of(doc: Document, names: Sequence[str]) -> Rich:
    """The first few names, for a sentence, and how many more there are."""
    shown = joined((shortened(name, 80) for name in names[:_MOST_PLACES]), "; ")
    more = len(names) - _MOST_PLACES
    return doc.words("/common.and_more", names=shown, more=more) if more > 0 else shown


def warning(doc: Document, one: Finding) -> Rich:
    """A warning as an item of a list. Its places come last, since they may be many."""
    words = doc.sentence(capitalised(one.message))
    return joined([words, muted(f"({one.where})")], " ") if one.where else words


def remarks(doc: Document, warnings: Sequence[Finding]) -> None:
    """What a fit or a model says of itself."""
    doc.paragraph("/common.own_warnings" if warnings else "/common.no_own_warnings")
    doc.bullets(warning(doc, one) for one in warnings)


def bracketed(unit: str) -> str:
    """A unit as it follows a heading; nothing for a pure number."""
    return f" [{unit}]" if unit else ""


def ranked_zones(results: Results) -> list[str]:
    """Every zone, the worst by the compliance method first."""
    return list(dict.fromkeys([*zone_figures(results, results.case.compliance_method), *results.zones]))


def panel_title(*names: str, most: int = 48) -> Rich:
    """A zone and what is in it, short enough for both to show."""
    return joined((shortened(name, most) for name in names), ": ")


def merged(rows: Iterable[Row], every: tuple[int, Text] | None = None, column: str = "zone") -> list[Row]:
    """Rows that differ only in the name in `column` become one, which lists the names, a dozen to a row.

    `every` is the number of zones in the case, and the words that stand for a long list of them all.
    """
    alike: dict[tuple[object, ...], list[tuple[int, Row]]] = {}
    for place, row in enumerate(rows):
        key = tuple(value for other, value in row.items() if other != column)
        alike.setdefault(key, []).append((place, row))
    found: dict[int, Row] = {}
    for group in alike.values():
        names = [str(row[column]) for _, row in group]
        if every and every[0] == len(names) > _MOST_NAMES:
            found[group[0][0]] = {**group[0][1], column: every[1]}
            continue
        for start in range(0, len(group), _MOST_NAMES):
            place, row = group[start]
            found[place] = {**row, column: listed(names[start : start + _MOST_NAMES])}
    return [found[place] for place in sorted(found)]
