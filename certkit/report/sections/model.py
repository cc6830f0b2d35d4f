"""The description of the structure that all the methods share."""

from certkit.probability.distribution import Distribution
from certkit.report.document import Document
from certkit.report.sections.options import in_use
from certkit.results.results import Results


def write(doc: Document, results: Results) -> None:
    """The model, and the symbols of the sections that follow."""
    if not results.zones:
        return
    doc.heading()
    doc.paragraph("introduction")
    doc.equation(r"k_e(r) = \frac{r\,c_e - s_e}{L}")
    if any(isinstance(zone.load, Distribution) for zone in results.case.zones):
        doc.paragraph("peak_load")
        doc.equation(r"H(k) = -\frac{\ln\,F(k)}{T}")
    doc.paragraph("damage")
    if any(threat.detected_size for zone in results.case.zones for threat in zone.threats):
        doc.paragraph("detected")
        doc.equation(
            r"p(a) = \frac{p_0(a)\,/\,\mathrm{POD}(a)}{\int p_0(u)\,/\,\mathrm{POD}(u)\ \mathrm{d}u}"
        )
    doc.paragraph("series")
    if results.systems:
        doc.paragraph("systems")
    if used := in_use(results.case):
        doc.paragraph("options_introduction")
        keys = dict.fromkeys("scatter" if key.endswith("_scatter") else key for key in used)
        doc.bullets(doc.words(f"options.{key}") for key in keys)
    doc.glossary("symbols")
