"""The level of safety. It is per inspection period, so it never stands against the target per FH."""

from certkit.report.document import Document, Row
from certkit.report.numbers import against, exact, number
from certkit.report.sections.options import assumptions
from certkit.report.sections.shared import convergence, outcome, threats_of, worst_first
from certkit.results.results import Results


def write(doc: Document, results: Results) -> None:
    """The method and its results."""
    if not (safety := results.methods.level_of_safety):
        return
    doc.heading()
    doc.heading("/common.method_title")
    doc.paragraph("introduction")
    doc.equation(
        r"\mathit{PF} = \int_{a_c}^{\infty} p(a) \prod_j \left(1 - \mathrm{POD}_j(a)\right)\,\mathrm{d}a"
    )
    doc.paragraph("product")
    doc.equation(r"\mathit{LOS} = \prod_{\mathrm{zones, threats}} (1 - \mathit{PF})^{\,n}")
    doc.paragraph("period")
    assumptions(doc, results, "level_of_safety")

    doc.heading("/common.results_title")
    outcome(doc, results, "level_of_safety")
    if all(
        threat.critical_size is None for zone in safety.zones.values() for threat in zone.threats.values()
    ):
        doc.paragraph("never_critical")
    required = results.case.required_level_of_safety
    facts = {
        "failure": against(safety.failure_probability, results.assessments["level_of_safety"].limit),
        "required": None if required is None else exact(required),
        "error": safety.error,
        "converged": convergence(doc, safety.converged),
    }
    doc.facts("results", facts)
    zones: list[Row] = [
        {"zone": name, "period": exact(zone.period_fh), "failure": zone.failure_probability}
        for name, zone in worst_first(safety.zones, lambda zone: zone.failure_probability)
    ]
    doc.table("zones", zones, rest="Level of safety zones")
    threats: list[Row] = [
        {
            "zone": zone,
            "threat": name,
            "critical": threat.critical_size,
            "probability": threat.probability_per_damage,
            "damages": number(threat.damages_per_period),
        }
        for zone, name, threat in threats_of(safety.zones, lambda threat: threat.probability_per_damage)
    ]
    doc.table("threats", threats, rest="Level of safety threats")
