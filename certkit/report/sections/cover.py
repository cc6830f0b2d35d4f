"""The title block, the lines to sign, and the contents."""

from certkit.report.document import Document
from certkit.report.sections.shared import TONES, kind_of_report, subject, untargeted, verdict
from certkit.results.results import Results


def write(doc: Document, results: Results) -> None:
    """The first two pages. What the case does not state is left blank, to be filled in by hand."""
    case = results.case
    doc.gap(48)
    if case.title:
        doc.text(kind_of_report(doc, results), "subtitle")
    doc.text(case.title or kind_of_report(doc, results), "title")
    doc.gap(22)
    doc.form(
        {"aircraft": case.aircraft, "part": case.part},
        {"document": case.document, "revision": case.revision, "date": doc.provenance.created[:10]},
    )
    doc.gap(12)
    pointer = doc.words("pointer" if results.zones else f"{subject(results)}_pointer")
    doc.banner(verdict(doc, results), [*untargeted(doc, results), pointer], TONES[results.verdict])
    doc.gap(12)
    doc.paragraph("signatures", "label")
    signers = {"prepared": case.author, "checked": "", "approved": ""}
    doc.form(*({role: name, "signature": "", "signed_on": ""} for role, name in signers.items()))
    doc.gap(12)
    doc.paragraph("standing", "label")
    doc.paragraph("disclaimer")
    doc.paragraph("target" if results.zones else f"{subject(results)}_target")
    doc.new_page()
    doc.paragraph("contents", "heading")
    doc.contents()
    doc.new_page()
