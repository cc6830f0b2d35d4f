"""The reasons for the verdict, and the compliance matrix."""

from certkit.report.document import Document, Row
from certkit.report.numbers import against, criterion, margin
from certkit.report.sections.shared import status, verdict
from certkit.report.text import bold, joined, muted, reference
from certkit.results.compliance import Requirement
from certkit.results.results import Results


def write(doc: Document, results: Results) -> None:
    """Each requirement points to the section that holds its evidence."""
    doc.heading()
    if not results.requirements:
        doc.paragraph("nothing_to_judge")
        return
    # Without zones, the reasons are the rows of the matrix.
    doc.paragraph("verdict" if results.zones else "verdict_alone", verdict=verdict(doc, results))
    if results.zones:
        doc.bullets(map(doc.sentence, results.reasons))
        doc.paragraph("introduction")
    # The rows of the limit states come in their order.
    states = (f"limit_states.heading.{name}" for name, state in results.limit_states.items() if state.verdict)
    rows = [
        _row(doc, one, next(states) if one.topic == "limit_states" else one.topic)
        for one in results.requirements
    ]
    doc.table("matrix" if results.zones else "targets", rows)
    if any(state.verdict for state in results.limit_states.values()):
        doc.paragraph("limit_states", "small")


def _row(doc: Document, requirement: Requirement, evidence: str | None) -> Row:
    value, limit = requirement.value, requirement.limit
    basis = muted(doc.sentence(requirement.basis))
    result = None if value is None else against(value, limit)
    if requirement.topic == "limit_states" and not value:
        result = doc.words("no_estimate")
    return {
        "requirement": joined([bold(requirement.rule), requirement.criterion, basis], "\n"),
        "result": result,
        "limit": None if limit is None else criterion(limit, value),
        "margin": None if requirement.margin is None else margin(requirement.margin),
        "status": status(doc, requirement.status),
        "evidence": reference(evidence) if evidence else None,
    }
