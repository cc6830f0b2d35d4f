from dataclasses import replace

import pypdfium2 as pdfium
import pytest

import certkit as ck
from certkit.case.case import METHODS
from certkit.faults import Finding
from certkit.report.numbers import number, rounded_up
from certkit.report.pdf.pages import render
from certkit.report.sections.shared import capitalised
from certkit.report.style import load_style
from certkit.results.exhibits import Exhibits
from certkit.results.methods import Methods
from tests import cases
from tests.report.reading import compliant, manuscript_of, pdf_of, small, squeezed

SUMMARY = 3


@pytest.fixture(scope="module")
def pdf():
    return pdf_of(compliant())


def test_the_cover_has_the_title_block_and_lines_to_sign(pdf):
    for text in ("Wing box", "SR-1", "A. Writer", "Checked by", "Signature", "It is not an approval"):
        assert 1 in pdf.pages_with(text)


def test_every_page_is_numbered_and_within_its_margins(pdf):
    total = len(pdf.pages)
    assert all(f"Page{index}of{total}" in page for index, page in enumerate(pdf.pages, start=1))
    assert not pdf.out_of_bounds()


def test_contents_and_bookmarks_lead_to_the_headings(pdf):
    assert len(pdf.bookmarks) > 25
    for title, page in pdf.bookmarks.items():
        assert page in pdf.pages_with(title)
        assert 2 in pdf.pages_with(f"{title}{page}")


def test_the_summary_holds_the_verdict_and_every_method(pdf):
    results = compliant()
    assert results.verdict == "compliant"
    shown = [*METHODS.values(), *(number(one.value) for one in results.assessments.values())]
    for text in ("Compliant with the stated criteria", "Cover", *shown):
        assert SUMMARY in pdf.pages_with(text)
    assert pdf.page_of("Compliance matrix") == SUMMARY + 1


def test_inputs_sources_defaults_and_test_loads_are_printed(pdf):
    results = compliant()
    threat = results.methods.airbus.zones["Cover"].threats["Impact"]
    factors = f"{rounded_up(threat.load_factor_unclamped)} {rounded_up(threat.load_factor)}"
    curves = [f"{one.curve.name} {capitalised(one.role)}" for one in results._exhibits.curves]
    for text in ("Drawing 57-100", "shape 22; scale 460", factors, *curves):
        assert text in pdf
    assert all(default.name in pdf for default in results.defaults)
    assert "not substantiated" not in pdf


def test_no_power_of_ten_is_left_in_computer_notation(pdf):
    assert "1.00 × 10−9" in pdf
    assert not any(text in pdf for text in ("e-0", "e-1", "e-9", "[U+"))


def test_figures_are_vector(pdf):
    kinds = {item.type for page in pdf.document for item in page.get_objects()}
    assert pdfium.raw.FPDF_PAGEOBJ_PATH in kinds
    assert pdfium.raw.FPDF_PAGEOBJ_IMAGE not in kinds


def test_a_failing_case_substantiates_nothing():
    zone = cases.zone(limit_stress=250, threats=[cases.threat(vid_size=60)])
    pdf = pdf_of(ck.analyse(cases.case(zone, methods=["airbus"])))
    assert SUMMARY in pdf.pages_with("Not compliant with the stated criteria")
    assert "No test load substantiates this inspection plan" in pdf
    assert "Inspections for the Airworthiness Limitations (not substantiated)" in pdf
    assert "They are proposed for" not in pdf


def test_a_near_miss_shows_as_a_miss():
    risk = small().assessments["airbus"].value
    target = float(f"{risk:.2e}")
    results = small(target_risk=target)
    missed = replace(results.assessments["airbus"], value=target * 1.0004, verdict="not compliant")
    pdf = pdf_of(replace(results, assessments={"airbus": missed}))
    assert f"{number(target)} {number(target)} Not met" not in pdf
    assert any(f"{number(missed.value, n)} {number(target)} Not met" in pdf for n in (4, 5))


def test_intervals_are_rounded_down():
    zone = cases.zone(limit_stress=140, inspections=[cases.inspection(interval=4999.9)])
    case = cases.case(zone, methods=["airbus"], flight_duration=3, utilisation=300)
    assert "4999 4999 1666 16.6" in pdf_of(ck.analyse(case))


@pytest.mark.parametrize("method", METHODS)
def test_any_method_may_stand_alone(method):
    levels = {"required_level_of_safety": 0.999, "required_impact_reliability": 0.9}
    case = cases.case(cases.zone(), cases.zone("Rib", threats=[]), compliance_method=method, **levels)
    pdf = pdf_of(ck.analyse(replace(case, methods=[method])))
    for key, name in METHODS.items():
        assert any(name in title for title in pdf.bookmarks) == (key == method)
    per_hour = method in ("airbus", "tsagi", "ngcad")
    assert (SUMMARY in pdf.pages_with("1.00 × 10−9")) == per_hour


def test_a_structure_with_no_risk_at_all():
    zone = cases.zone(threats=[], inspections=[], load=ck.Uniform(0.2, 0.6))
    pdf = pdf_of(ck.analyse(cases.case(zone)))
    assert "Zones that are not inspected" in pdf
    assert "NaN" not in pdf


def test_results_with_no_zones_and_no_verdict():
    empty = dict.fromkeys(["reasons", "requirements", "strength_checks", "limitations", "defaults"], ())
    results = replace(
        small(),
        verdict=None,
        assessments={},
        zones={},
        methods=Methods(),
        _exhibits=Exhibits((), {}),
        **empty,
    )
    assert SUMMARY in pdf_of(results).pages_with("No verdict")


def test_warnings_of_the_same_words_share_a_row():
    pdf = pdf_of(replace(small(), warnings=tuple(Finding(f"Zones!C{row}", "a remark") for row in (2, 3))))
    assert SUMMARY in pdf.pages_with("A remark (Zones!C2; Zones!C3)")
    assert "1 Zones!C2; Zones!C3 A remark" in pdf


def test_warnings_that_overflow_the_summary_are_all_listed_later():
    warnings = tuple(Finding(f"Zones!C{row}", f"remark {row} " + "at length " * 30) for row in range(40))
    pdf = pdf_of(replace(small(), warnings=warnings))
    assert pdf.page_of("Compliance matrix") == SUMMARY + 1
    assert SUMMARY in pdf.pages_with("Warnings in all: 40")
    assert all(f"Zones!C{row} Remark {row}" in pdf for row in range(40))


def test_many_zones_leave_the_drivers_in_the_body():
    def zone(index):
        curve = ck.FormulaCurve(f"0.42 + 0.58 * exp(-x / {65 + index / 100})", name=f"Curve {index:02}")
        threats = [cases.threat(residual_strength=curve)]
        return cases.zone(f"Panel {index:02}", limit_stress=110 + index, threats=threats)

    pdf = pdf_of(ck.analyse(cases.case(*map(zone, range(60)), methods=["airbus"])))
    appendix = pdf.page_of("Appendix: complete tables")
    assert SUMMARY in pdf.pages_with("Panel 59")
    assert all(max(pdf.pages_with(f"Panel {index:02}")) >= appendix for index in range(60))
    assert "The case has 64 curves, too many to plot" in pdf
    assert set(pdf.pages_with("Visual POD")) & set(pdf.pages_with("Input curves as the analysis reads them"))
    assert "All 60 zones" in pdf
    assert min(pdf.pages_with("Curve 00")) >= appendix
    assert squeezed("(continued)") in "".join(pdf.pages[appendix - 1 :])
    assert not pdf.out_of_bounds()


def test_the_same_bytes_under_source_date_epoch(monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1700000000")
    first = render(manuscript_of(small()), load_style())
    pdf_of(small(title="机翼 in between"))
    assert render(manuscript_of(small()), load_style()) == first
    assert b"D:20231114" in first
    assert b"Helvetica" not in first
