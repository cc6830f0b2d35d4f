"""The TsAGI simulation of lives."""

from certkit.report.document import Document, Row
from certkit.report.numbers import percent
from certkit.report.sections.options import assumptions
from certkit.report.sections.shared import convergence, outcome, status, worst_first
from certkit.results.results import Results


def write(doc: Document, results: Results) -> None:
    """The method, its results and their sampling error."""
    if not (tsagi := results.methods.tsagi):
        return
    doc.heading()
    doc.heading("/common.method_title")
    doc.paragraph("introduction")
    doc.equation(
        r"P_\mathrm{life} = \mathrm{E}\left[\,1 - \exp\left(-\int_0^N \sum_e p_e\,"
        r"H(k_e(R\,\rho_\mathrm{min}(t)))\ \mathrm{d}t\right)\right]"
    )
    doc.paragraph("estimator", error=percent(results.case.sampling_error))
    assumptions(doc, results, "tsagi")

    doc.heading("/common.results_title")
    outcome(doc, results, "tsagi")
    facts: Row = {
        "life": tsagi.life_probability,
        "error": tsagi.standard_error,
        "lower": tsagi.lower_95,
        "upper": tsagi.upper_95,
        "worst_flight": tsagi.worst_flight_probability,
        "lives": tsagi.lives,
        "converged": convergence(doc, tsagi.converged),
    }
    doc.facts("results", facts)
    if tsagi.worst_flight_probability is None:
        doc.paragraph("no_worst_flight")
    if count := tsagi.counting:
        doc.paragraph(
            "counted",
            zone=count.zone,
            lives=count.lives,
            failures=count.failures,
            expected=count.expected_failures,
            status=status(doc, "met" if count.agrees else "not met"),
        )
    else:
        doc.paragraph("not_counted")
    rows: list[Row] = [
        {"zone": name, "life": zone.life_probability, "error": zone.standard_error, "lives": zone.lives}
        for name, zone in worst_first(tsagi.zones, lambda zone: zone.life_probability)
    ]
    if rows[1:]:
        doc.table("zones", rows, rest="TsAGI zones")
