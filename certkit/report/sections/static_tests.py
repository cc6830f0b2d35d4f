"""The static tests that back a plan, and the deterministic approach beside the probabilistic one."""

from certkit.report.document import Document, Row
from certkit.report.numbers import exact, margin, rounded_down, rounded_up
from certkit.report.sections.shared import capitalised, some_of, threats_without
from certkit.results.results import Results


def write(doc: Document, results: Results) -> None:
    """Only for a plan."""
    if not (plan := results.plan):
        return
    doc.heading()
    doc.paragraph("introduction" if plan.tests else "no_tests")
    backed = [(test.zone, test.threat) for test in plan.tests if test.approach == "probabilistic"]
    if plan.tests and (left := threats_without(results, backed)):
        doc.paragraph("untested", threats=some_of(doc, left))
    if any(test.load_factor is None for test in plan.tests):
        doc.banner(doc.words("/airbus.no_test_title"), [doc.words("/airbus.no_test")], "bad")
    tests: list[Row] = [
        {
            "zone": test.zone,
            "threat": test.threat,
            "approach": doc.words(f"approaches.{test.approach}"),
            "damage": doc.words(f"/strength.conditions.{test.damage.lower().replace(' ', '_')}"),
            "size": exact(test.size),
            "energy": None if test.energy is None else rounded_up(test.energy),
            "dent": test.dent,
            "factor": None if test.load_factor is None else rounded_up(test.load_factor),
            "stress": None if test.stress is None else rounded_up(test.stress),
            "unit": results.zones[test.zone].unit,
        }
        for test in plan.tests
    ]
    doc.table("tests", tests, rest="appendix")
    doc.heading("comparison_title")
    doc.paragraph("comparison_introduction")
    rows: list[Row] = [
        {
            "zone": zone,
            "unit": results.zones[zone].unit,
            "now": one.limit_stress,
            "deterministic": rounded_down(one.deterministic),
            "governed_by": capitalised(one.governed_by),
            "probabilistic": rounded_down(one.probabilistic)
            if one.probabilistic
            else doc.words("comparison.none"),
            "gain": None if one.gain is None else margin(one.gain),
        }
        for zone, one in plan.comparison.items()
    ]
    doc.table("comparison", rows)
