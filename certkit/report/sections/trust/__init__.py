"""How far the risk can be trusted: finite data, the choice of tails, and the effect of each input."""

from certkit.report.document import Document
from certkit.report.sections.shared import method_name, quantity
from certkit.report.sections.trust import finite_data, tails, tornado
from certkit.results.results import Results


def write(doc: Document, results: Results) -> None:
    """All of it concerns the compliance method's figure, unless it says otherwise."""
    if not results.assessments:
        return
    method = results.case.compliance_method
    chosen = results.assessments[method]
    doc.heading()
    doc.paragraph("introduction", method=method_name(doc, method), quantity=quantity(chosen, lower=True))
    finite_data.write(doc, results)
    if studies := results.sensitivity:
        tails.other_families(doc, studies, chosen)
        tails.carriers(doc, studies.carried)
        tornado.write(doc, studies, chosen)
    else:
        doc.heading("studies_title")
        doc.paragraph("declined" if results.case.sensitivity is False else "not_studied")
