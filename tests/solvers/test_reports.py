"""Abaqus field reports and CSV files."""

import pytest

from certkit.faults import InputError
from certkit.solvers import read_fe

COLUMNS = [("Element", "Label"), ("Int", "Pt")] + [
    (name, f"@Loc {location}")
    for name in ("S.S11", "S.S22", "S.S12", "S.Max. Prin", "LE.LE12")
    for location in (1, 2)
]
ROWS = [
    (1, 1, "100.", "-220.5E+00", 0, 0, 0, 0, 999, 999, "2.E-03", 0),
    (2, 1, "150.", "NoValue", 0, "NoValue", 0, "NoValue", 999, "NoValue", 0, "NoValue"),
]


def report(rows=ROWS, step="Limit", region="WING-1.Skin"):
    def line(cells):
        return "".join(f"{cell:>16}" for cell in cells) + "\n"

    where = "Integration point values at shell < composite > from source 1 : fraction = 0.0, Layer ="
    return (
        f"{'*' * 80}\nField Output Report, written today\n\nSource 1\n---------\n\n   ODB: C:/wing.odb\n"
        f"   Step: {step}\n   Frame: Increment      1: Step Time =    1.000\n\n"
        f"Loc 1 : {where} 1\nLoc 2 : {where} 3\n\n"
        f"Field Output reported at integration points for region: {region}\n\n"
        + "".join(map(line, zip(*COLUMNS, strict=True)))
        + "-" * (16 * len(COLUMNS) + 1)
        + "\n"
        + "".join(map(line, rows))
        + "\n\n"
    )


@pytest.mark.parametrize("ending", ["\n", "\r\n"])
def test_layers_frames_and_regions(write, ending):
    gust = report([(1, 1, 5, 6, *[0] * 8), (2, 1, 400, 6, *[0] * 8)], step="Gust")
    fe = read_fe(write((report() + gust).replace("\n", ending)), axes="ply")
    found = fe.governing("fibre stress", sense="compression", sets="wing-1.skin")
    assert (found.value, found.element, found.ply, found.subcase) == (-220.5, 1, 3, 1)
    assert fe.governing("von Mises stress").subcase == 2
    assert fe.governing("shear strain").value == 0.002
    assert "Gust" in fe.subcase_labels[2]


def test_s11_is_no_fibre_stress_unless_the_user_says_so(write):
    fe = read_fe(write(report()))
    assert fe.summary().peak_fibre_stress is None
    assert fe.governing("xx stress").value == -220.5


def test_extremes_and_totals_are_no_rows(write):
    footer = f"  Minimum{'-220.5':>40}\n      At Element{'1':>33}\n\n  Total{'9999.':>42}\n"
    assert read_fe(write(report() + footer)).governing("xx stress").value == -220.5


def test_no_cut_of_a_report_gives_an_answer(write):
    text = report()
    for cut in [*range(0, len(text), 13), *(at + 1 for at in range(len(text) - 1) if text[at] == "\n")]:
        with pytest.raises(InputError):
            read_fe(write(text[:cut]))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (report() + report(region="RIB-1.Web"), "same labels"),
        (report().replace("150.", " NaN"), "NaN"),
        (report().replace("150.", "****"), "overflowed"),
        (report().replace("   150.", "NoValue"), "NoValue"),
    ],
    ids=range(4),
)
def test_reports_that_cannot_be_trusted(write, text, message):
    with pytest.raises(InputError, match=message):
        read_fe(write(text))


def test_a_csv_as_a_european_excel_saves_it(write):
    fe = read_fe(write("\ufeffElement;Ply;Axes;S11\r\n4;2;Ply;-1,5\r\n;;;\r\n"))
    assert fe.summary().peak_fibre_stress.value == -1.5


@pytest.mark.parametrize(
    "content",
    [
        "element\taxes\ts11\r\n4\tply\t-1,5\r\n".encode("utf-16"),
        b"Wing, run 3\n\nelement,axes,s11,\n4.0,ply,-1.5,\n",
        b"sep=;\nelement;axes;s11\n4;ply;-1,500\n5;ply;0,25\n",
    ],
    ids=range(3),
)
def test_a_csv_as_other_programs_save_it(write, content):
    peak = read_fe(write(content)).summary().peak_fibre_stress
    assert (peak.value, peak.element) == (-1.5, 4)


def test_a_csv_cut_inside_a_line(write):
    text = "element,s11\n1,100.5\n2,-2500.25\n"
    for cut in (at for at in range(len(text)) if not text[:at].endswith("5\n")):
        with pytest.raises(InputError):
            read_fe(write(text[:cut]))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("element,e12\n1,1\n", "either kind of shear"),
        ("element,s11,sxx\n1,1,1\n", "repeats"),
        ("element,subcse,s11\n1,1,1\n", "did you mean 'subcase'"),
        ("element,s11\n1,\n", "line 2: s11"),
        ("element,s11\n1,nan\n", "NaN"),
        ("element,s11\n1,1,500\n", "line 2 has 3 cells"),
        ("element;s11\n1;1.500\n2;0,5\n", "line 2: '1.500' is ambiguous"),
        ("element;s11\n1;950\n2;1,500\n", "line 3: '1,500' is ambiguous"),
        ("Title\nelement\ts11\n1\t1,500\n", "line 3: '1,500' is ambiguous"),
        ("element,s11,\n1,1,5\n", "under no heading"),
        ("element,s11\n1.5,1\n", "whole number"),
        ("element,axes,s11\n1,local,1\n", "not known axes"),
        ("element,property,s11\n1,A,1\n1,B,1\n", "one property"),
    ],
)
def test_csv_faults(write, text, message):
    with pytest.raises(InputError, match=message):
        read_fe(write(text))
