"""The deterministic checks."""

from certkit.report.document import Document, Row
from certkit.report.numbers import against, criterion, exact, margin
from certkit.report.sections.shared import some_of, status, unchecked_threats
from certkit.results.results import Results


def write(doc: Document, results: Results) -> None:
    """The least margin first."""
    checks = sorted(results.strength_checks, key=lambda check: check.margin)
    if not checks:
        return
    doc.heading()
    doc.paragraph("introduction")
    doc.equation(r"k(a) = \min_e\ \frac{A\,\rho(a)\,c_e - s_e}{L}")
    doc.paragraph("symbols")
    failed = sum(not check.met for check in checks)
    doc.paragraph("some_fail" if failed else "all_met", failed=failed, total=len(checks))
    if left := unchecked_threats(results):
        doc.paragraph("unchecked", threats=some_of(doc, left))
    rows: list[Row] = [
        {
            "zone": check.zone,
            "threat": check.threat,
            "condition": doc.words(f"conditions.{check.condition.lower().replace(' ', '_')}"),
            "size": None if check.size is None else exact(check.size),
            "factor": against(check.factor, check.required),
            "required": criterion(check.required),
            "margin": margin(check.margin),
            "status": status(doc, "met" if check.met else "not met"),
        }
        for check in checks
    ]
    doc.table("checks", rows, rest="Strength checks")
