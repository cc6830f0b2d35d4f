"""The upper bound from finite data, and the data that would narrow it."""

import math
from collections.abc import Iterator

from certkit.probability.families import Exponential, Gumbel, Lognormal, Normal, Weibull
from certkit.report.document import Document, Row
from certkit.report.numbers import against, criterion, exact, level
from certkit.report.sections.catalogue import Catalogue
from certkit.report.sections.shared import bound, capitalised, method_name, quantity, status
from certkit.results.fits import PodFit
from certkit.results.impact_tests import ImpactFit, ResponseFit
from certkit.results.results import Results
from certkit.results.trust import Confidence

_FAMILIES: dict[type, str] = {
    Normal: "normal",
    Lognormal: "normal",
    Weibull: "extreme",
    Gumbel: "extreme",
    Exponential: "exponential",
}
_POSTERIORS = ("normal", "extreme", "exponential", "other", "count", "trials", "impacts", "typed")


def write(doc: Document, results: Results) -> None:
    """The answer first, and then how it was found."""
    doc.heading("bound_title")
    if not (found := results.confidence):
        doc.paragraph("no_bound")
        return
    limit = results.assessments[results.case.compliance_method].limit
    figures: Row = {
        "level": level(found.level),
        "value": against(found.value, limit),
        "bound": bound(doc, found.bound, limit),
        "role": doc.words("judged" if found.judged else "not_judged"),
    }
    doc.paragraph("too_few" if math.isnan(found.bound) else "bound", **figures)
    rows: list[Row] = [
        {
            "method": method_name(doc, key),
            "quantity": quantity(one),
            "best": against(one.value, one.limit),
            "bound": bound(doc, one.confidence_bound, one.limit),
            "judged": None if one.limit is None else bound(doc, one.judged, one.limit),
            "limit": None if one.limit is None else criterion(one.limit, one.judged),
            "status": status(doc, one.verdict),
        }
        for key, one in results.assessments.items()
    ]
    doc.table("bounds", rows, level=level(found.level))
    doc.paragraph("method")
    used = set(_posteriors(doc, results, found))
    doc.bullets([doc.words(f"posteriors.{key}") for key in _POSTERIORS if key in used], "small")
    _needs(doc, found, limit)


def _posteriors(doc: Document, results: Results, found: Confidence) -> Iterator[str]:
    """The kind of posterior of each input that rests on finite data."""
    inputs, zones = Catalogue(doc), results.case.zones
    inputs.meet(zones)
    for _, variable in inputs.variables.values():
        if variable.sample_size:
            yield _FAMILIES.get(type(variable), "other")
    data = {need.data for need in found.needs}
    if "fleet hours" in data or any(threat.observed_count for zone in zones for threat in zone.threats):
        yield "count"
    for _, curve in inputs.curves.values():
        if isinstance(curve._fit, PodFit):
            # A curve that is already the fit's lower bound has no posterior.
            yield from ["trials"] * ("detection trials" in data)
        elif isinstance(curve._fit, ImpactFit | ResponseFit):
            yield "impacts"
        elif curve.sample_size:
            yield "typed"


def _needs(doc: Document, found: Confidence, limit: float | None) -> None:
    doc.heading("needs_title")
    first = found.needs[0]
    if first.bound_with_twice < found.bound:
        doc.paragraph(
            "most_useful",
            data=first.data,
            name=first.name,
            bound=against(found.bound, limit),
            twice=against(first.bound_with_twice, limit),
        )
    else:
        doc.paragraph("none_useful")
    rows: list[Row] = [
        {
            "input": one.name,
            "data": capitalised(one.data),
            "amount": exact(one.amount),
            "twice": bound(doc, one.bound_with_twice, limit),
            "exact": bound(doc, one.bound_if_exact, limit),
        }
        for one in found.needs
    ]
    doc.table("needs", rows)
