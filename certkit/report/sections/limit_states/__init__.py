"""The limit states: all of them side by side, the methods that were used, and then each in turn."""

from certkit.report.document import Document
from certkit.report.sections.limit_states import answers, definition, figures, ranking, theory
from certkit.report.sections.shared import needs_overview, status
from certkit.report.text import joined
from certkit.results.results import Results


def write(doc: Document, results: Results) -> None:
    """In the order of the case."""
    if not results.limit_states:
        return
    states = results.case.limit_states
    doc.heading()
    doc.paragraph("introduction")
    if needs_overview(results, len(states)):
        doc.table("overview", answers.overview(doc, results), rest="appendix")
    ranking.write(doc, results)
    theory.write(doc, results)
    for place, state in enumerate(states):
        found = results.limit_states[state.name]
        doc.heading("heading", state.name, name=state.name)
        outcome = (
            doc.words("judged", status=status(doc, found.verdict), reason=doc.sentence(found.reason))
            if found.verdict
            else doc.words("unjudged")
        )
        doc.text(joined([outcome, *[doc.words("some_fail")] * answers.some_fail(found)], " "))
        definition.write(doc, state, states[:place])
        answers.write(doc, state, found)
        figures.write(doc, found)
