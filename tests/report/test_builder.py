"""The parts of the builder that the shipped sections use little, or not at all."""

import numpy as np
import pytest

from certkit.report.blocks import Manuscript
from certkit.report.charts import Axis, Bars, Chart, Level, Line, Mesh, Points
from certkit.report.pdf.pages import render
from certkit.report.pdf.scales import scale_of
from certkit.report.pdf.strips import ALWAYS, Strip, paginate
from certkit.report.style import load_style
from certkit.report.text import listed
from tests.report.reading import Pdf, blank_document


def printed(doc):
    return Pdf(render(Manuscript(doc.body, doc.labels, "", "", "", ""), load_style()))


def test_equations_are_text():
    doc = blank_document()
    doc.equation(r"\beta = -\Phi^{-1}(P) \le \frac{\bar{x}}{\sqrt{\lambda}}")
    pdf = printed(doc)
    assert all(sign in pdf for sign in ["β=−Φ", "≤", "√", "λ", "(1)"])


@pytest.mark.parametrize("tex", [r"\unknown", "{a", "a}", r"\left( a"])
def test_bad_tex_is_refused(tex):
    doc = blank_document()
    doc.equation(tex)
    with pytest.raises(ValueError, match=r"not known|open|closes nothing"):
        printed(doc)


@pytest.mark.parametrize("log", [False, True])
@pytest.mark.parametrize("values", [[], [0, 0], [5, 5], [np.nan, np.inf], [1e-320, 1e-290], [-3, 1e308]])
def test_any_values_can_be_charted(values, log):
    doc = blank_document()
    axis = Axis("Across", log=log)
    marks = [Line(values, values, label="_line"), Points(values, values), Level(y=0)]
    doc.figure(
        "/summary.risk", [Chart(axis, axis, marks), Chart(axis, Axis(categories="ab"), [Bars(values)])]
    )
    pdf = printed(doc)
    assert "_line" in pdf
    assert not pdf.out_of_bounds()


def test_a_figure_breaks_between_its_rows_and_has_a_caption_on_each_page():
    doc = blank_document()
    doc.gap(500)
    axis = Axis("Across")
    doc.figure("/summary.risk", [Chart(axis, axis, [Line([0, 1], [0, 1])], f"Panel {n}") for n in range(6)])
    pdf = printed(doc)
    assert (pdf.pages_with("Panel 2"), pdf.pages_with("Panel 3")) == ([1], [2])
    assert pdf.pages_with("Figure 1 Risk per flight hour") == [1, 2]
    assert pdf.pages_with("continues on the next page") == [1]
    assert not pdf.out_of_bounds()


def lines(*labels):
    return Chart(Axis("Across"), Axis("Up"), [Line([0, 1], [0, 1], label=label) for label in labels])


@pytest.mark.parametrize(
    ("second", "legends"), [(["Load", "Intact"], 1), (["Intact", "Load"], 2), (["Other"], 1)]
)
def test_panels_share_a_legend_only_if_their_lines_look_alike(second, legends):
    doc = blank_document()
    doc.figure("/summary.risk", [lines("Load", "Intact"), lines(*second)])
    page = printed(doc).pages[0]
    assert page.count("Load") == legends
    assert all(label in page for label in second)


@pytest.mark.parametrize(("gap", "page"), [(520, 1), (600, 2)])
def test_a_figure_shrinks_a_little_to_fill_a_page(gap, page):
    doc = blank_document()
    doc.gap(gap)
    doc.figure("/summary.risk", [lines("Load")])
    pdf = printed(doc)
    assert pdf.pages_with("Across") == pdf.pages_with("Figure 1") == [page]
    assert not pdf.out_of_bounds()


@pytest.mark.parametrize(("gap", "pages"), [(520, [1, 2]), (620, [2])])
def test_a_short_table_is_parted_only_to_save_much_of_a_page(gap, pages):
    doc = blank_document()
    doc.gap(gap)
    doc.table("/inputs.inspections", [{"zone": f"Skin {index}"} for index in range(11)])
    assert printed(doc).pages_with("Skin") == pages


def test_a_caution_stays_with_its_table():
    doc = blank_document()
    doc.gap(660)
    doc.banner("Caution", [], "bad")
    doc.table("/inputs.inspections", [{"zone": "Skin"}])
    pdf = printed(doc)
    assert pdf.pages_with("Caution") == pdf.pages_with("Skin") == [2]


def test_no_page_overflows_or_ends_on_a_heading():
    rng = np.random.default_rng(0)
    strips = [
        Strip(height, lambda: None, before=5, keep=ALWAYS if height == 10 else rng.choice([0, 90]))
        for height in rng.choice([10, 15, 60, 180], 500)
    ]
    pages = paginate(strips, 700)
    assert [id(strip) for page in pages for _, strip in page] == list(map(id, strips))
    for drop, last in (page[-1] for page in pages[:-1]):
        assert 400 < drop + last.height <= 700
        assert last.keep < ALWAYS


def test_a_short_name_in_a_list_stays_on_one_line():
    doc = blank_document()
    doc.text(listed(f"Rear spar {index}" for index in range(60)))
    text = printed(doc).document[0].get_textpage().get_text_range()
    assert all(f"Rear spar {index};" in text for index in range(59))


def test_counts_get_whole_ticks():
    ticks = scale_of(Axis(), np.arange(16.0, 21), 11).ticks
    assert [value for value, _ in ticks] == [16, 17, 18, 19, 20]


@pytest.mark.parametrize("second", [None, 70.0])
def test_a_dash_is_explained_only_where_there_is_one(second):
    doc = blank_document()
    doc.table("/level_of_safety.threats", [{"critical": 55.0}, {"critical": second}])
    assert ("with no critical size" in printed(doc)) == (second is None)


def test_a_columns_note_goes_with_it():
    doc = blank_document()
    doc.table("/inputs.threats", [{"zone": "Skin", "bvid": None, "vid": 55}])
    pdf = printed(doc)
    assert "VID is visible" in pdf
    assert "barely" not in pdf


def test_a_shared_power_of_ten_goes_into_the_unit():
    scale = scale_of(Axis("Risk [1/FH]", low=0), np.array([3.7e-10]), 5)
    assert str(scale.label) == "Risk [10−10/FH]"
    assert [str(label) for _, label in scale.ticks] == ["0", "1", "2", "3", "4"]


def test_a_mesh_is_darkest_where_its_value_is_highest():
    doc = blank_document()
    square = np.array([(0, 0), (1, 0), (1, 1), (0, 1)])
    mesh = Mesh([square, square + np.array([1, 0])], [1e-12, 1e-9], Axis("Risk", log=True), "Skin")
    doc.figure("/summary.risk", [mesh])
    grey = printed(doc).document[0].render().to_pil().convert("L")
    assert grey.getpixel((220, 190)) > 220
    assert grey.getpixel((370, 190)) < 60
