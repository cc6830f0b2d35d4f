"""Users' text is printed as it stands, and numbers never round the flattering way."""

from dataclasses import replace

import pytest

import certkit as ck
from certkit.report import numbers
from certkit.report.pdf.fonts import runs
from certkit.report.text import Span
from certkit.report.wording import filled
from tests import cases
from tests.report.reading import pdf_of, small

NAMES = ["机翼 β ≤ 10⁻⁹ σ₁", "Skin <upper> R&D", "0.1 <A <0.9", "$x$", "{x}", "_rib", "**a** ^b^", "Bay 1e-5"]


def named(name, **changes):
    threat = cases.threat(name, residual_strength=replace(cases.RESIDUAL, name=name), source=name)
    return cases.zone(name, threats=[threat], inspections=[cases.inspection(name)], **changes)


@pytest.mark.parametrize("names", [NAMES[:4], NAMES[4:]])
def test_names_are_verbatim_in_text_tables_and_figures(names):
    zones = [named(name, limit_stress=280) for name in names]
    title = " ".join(names)
    pdf = pdf_of(ck.analyse(cases.case(*zones, title=title, methods=["cumulative_impact"])))
    assert 1 in pdf.pages_with(title)
    assert pdf.document.get_metadata_value("Title") == title
    assert f"{names[0]} carries" in pdf
    for name in names:
        assert f"{name} (residual strength)" in pdf
        assert pdf.pages_with(f"{name}: {name}")[-1] >= pdf.page_of("Cumulative impact method")
        assert f"{name} {name} Dent depth" in pdf
    assert "[U+" not in pdf


def test_very_long_names_stay_whole_and_on_the_page():
    word, phrase = "W" * 300, " ".join(f"word{index}" for index in range(700))
    zones = [named(word, limit_stress=280), named(phrase)]
    pdf = pdf_of(ck.analyse(cases.case(*zones, title=phrase, part=word, document=word, methods=["airbus"])))
    assert word in pdf
    assert "word699" in pdf
    assert pdf.page_of("Compliance matrix") == pdf.page_of("Summary") + 1
    assert not pdf.out_of_bounds()


def test_a_character_that_would_leave_no_mark_shows_its_code_point():
    assert "a[U+0007]b[U+0E01]c[U+1F6E9]d[U+DC80]" in pdf_of(small(title="a\x07b\u0e01c\U0001f6e9d\udc80"))


def test_each_character_gets_a_font_that_has_it():
    fonts = [font for font, _, _ in runs("a⁻机한", "regular")]
    assert fonts == ["certkit-SourceSansPro-Regular", "certkit-DejaVuSans", "certkit-wqy-microhei"]


def test_markup_is_read_in_the_wording_but_not_in_values():
    assert filled(r"**{name}** \* x^2^", {"name": "*a*"}).spans[0] == Span("*a*", bold=True)
    assert str(filled(r"**{name}** \* x^2^", {"name": "{b}"})) == "{b} * x2"


def shown(text):
    return "".join("^" * span.shift + span.text for span in text.spans).replace("\u00a0", " ")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (numbers.number(2.5e-10), "2.50 × 10^−10"),
        (numbers.number(9.996e-10), "1.00 × 10^−9"),
        (numbers.number(0.25), "0.250"),
        (numbers.number(-12345.0), "−12 300"),
        (numbers.number(0.0), "0"),
        (numbers.number(float("nan")), "NaN"),
        (numbers.exact(0.99999999), "0.99999999"),
        (numbers.exact(50000), "50 000"),
        (numbers.criterion(1 - 0.999999), "1.00 × 10^−6"),
        (numbers.criterion(1.2345e-9), "1.23 × 10^−9"),
        (numbers.criterion(1.23456e-9, 1.234e-9), "1.235 × 10^−9"),
        (numbers.against(1.0004e-9, 1e-9), "1.0004 × 10^−9"),
        (numbers.against(1.4996, 1.5), "1.4996"),
        (numbers.against(1.5, 1.5), "1.50"),
        (numbers.against(1.2346e-9, 1.2345e-9), "1.235 × 10^−9"),
        (numbers.margin(-1e-5), "−0.01"),
        (numbers.margin(0.239), "+0.23"),
        (numbers.margin(60.469), "+60.4"),
        (numbers.margin(248.9), "+248"),
        (numbers.margin(3e8), "+3.00 × 10^8"),
        (numbers.interval(2999.9999999999995), "3000"),
        (numbers.interval(12345.9), "12 345"),
        (numbers.interval(7.999), "7.99"),
        (numbers.rounded_up(1.2001), "1.21"),
        (numbers.rounded_down(1.2099), "1.20"),
        (numbers.percent(1e-7), "< 0.1%"),
    ],
)
def test_numbers(text, expected):
    assert shown(text) == expected


def test_sentences_get_true_powers_of_ten_but_names_do_not():
    sentence = numbers.Sentences(["Bay 1e-5", "2e3"])(
        "Bay 1e-5 and 2e3 and '4e-2' on Zones!E5 have 1.61e-10."
    )
    assert shown(sentence) == "Bay 1e-5 and 2e3 and '4e-2' on Zones!E5 have 1.61 × 10^−10."
