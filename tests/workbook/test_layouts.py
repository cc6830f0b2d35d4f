"""Tables as people lay them out and encode them."""

from pathlib import Path

import pytest

from certkit.faults import InputError
from certkit.workbook.data.files import read_table
from tests.workbook.books import assert_findings

PUBLIC = Path(__file__).resolve().parents[3] / "shared" / "public" / "workbooks"


def with_units(book, sheet, units):
    book.excel[sheet].insert_rows(2)
    for index, unit in enumerate(units, 1):
        book.excel[sheet].cell(2, index, unit)
    return book


def test_a_row_of_units(book):
    with_units(book, "Zones", ["Units", "-", "ksi", None, "-"])
    with_units(book, "Threats", [None, None, "1/FC", None, None, None, None, "[in]"])
    skin = with_units(book, "Inspections", [None, None, "(FC)"]).read().zones[0]
    assert skin.limit == pytest.approx(130 * 6.894757)
    assert (skin.threats[0].rate, skin.threats[0].vid_size) == pytest.approx((1e-5, 50.8 * 25.4))
    assert skin.inspections[0].interval == 6000


@pytest.mark.parametrize(
    ("units", "header", "expected"),
    [
        (["ksi"], "Limit stress [MPa]", {"Zones!C2": "Zones!C1 says MPa"}),
        (["mm"], "Limit stress", {"Zones!C2": "is a length"}),
    ],
)
def test_faults_in_a_row_of_units(book, units, header, expected):
    assert_findings(
        with_units(book, "Zones", [None, None, *units]).set({"Zones!C1": header}).faults(), expected
    )


def test_a_row_of_units_in_data(tmp_path):
    (path := tmp_path / "a.csv").write_text("id;size;signal\n-;[in];mV\nA;0,5;20\nB;1;35\n")
    table = read_table(path, ["size", "signal"])
    assert [(one.values, one.unit) for one in map(table.numbers, ("size", "signal"))] == [
        ([0.5, 1], "in"),
        ([20, 35], "mV"),
    ]


@pytest.mark.parametrize(("header", "first"), [("size", "(lost),no"), ("size", "-,no"), ("size [mm]", "in,")])
def test_a_first_row_that_is_no_row_of_units_is_not_dropped(tmp_path, header, first):
    (path := tmp_path / "a.csv").write_text(f"{header},hit\n{first}\n2,yes\n")
    table = read_table(path, ["size", "hit"])
    table.numbers("size")
    assert [fault.where for fault in table.log.faults] == ["a.csv!A2"]


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("机翼", "gbk"), ("機翼", "cp950"), ("主翼", "cp932"), ("날개", "cp949"), ("Крыло", "cp1251")],
)
def test_a_filter_settles_the_code_page(tmp_path, name, encoding):
    (path := tmp_path / "a.csv").write_text(f"part,size\n{name},1\nrib,2\n", encoding)
    table = read_table(path, ["size"], where=[f"part = {name}"])
    assert (table.numbers("size").values, table.log.warnings) == ([1], {})


@pytest.mark.parametrize(("name", "encoding"), [("机翼", "gb18030"), ("Côté", "cp1252")])
def test_a_code_page_that_is_only_a_guess_is_mentioned(tmp_path, name, encoding):
    (path := tmp_path / "a.csv").write_text(f"part,size\n{name},1\n", encoding)
    table = read_table(path, ["part", "size"])
    assert table.texts("part").values == [name]
    assert_findings([*map(str, table.log.warnings)], {"a.csv!A2": encoding})


@pytest.mark.parametrize(
    ("cell", "text"), [("Case!B2", "40.000"), ("Inspections!C2", "1.250"), ("Zones!C2", "1.200")]
)
def test_a_point_that_may_mark_thousands_is_an_error(book, cell, text):
    assert "ambiguous" in "".join(
        fault for fault in book.set({cell: text}).faults() if fault.startswith(cell)
    )


@pytest.mark.parametrize("text", ["400\n450", "400①", "400₁"])
def test_what_stands_beside_a_number_does_not_become_its_digits(book, text):
    assert [fault[:8] for fault in book.set({"Zones!C3": text, "Zones!D3": text}).faults()] == [
        "Zones!C3",
        "Zones!D3",
    ]


@pytest.mark.parametrize("heading", ["Limit stress, ksi", "Limit stress/ksi"])
def test_a_unit_after_a_comma_or_a_slash(book, heading):
    assert book.set({"Zones!C1": heading}).read().zones[0].limit == pytest.approx(130 * 6.894757)


@pytest.mark.parametrize(
    ("above", "expected"),
    [
        ("ksi", {"Zones!C1": "above"}),
        ("Stresses in ksi", {"Zones!C1": "above"}),
        ("MIL flight loads in MPa", {}),
    ],
)
def test_a_unit_above_the_header(book, above, expected):
    book.excel["Zones"].insert_rows(1)
    assert_findings(book.set({"Zones!C1": above}).warnings(), expected)


def test_what_is_kept_beside_a_table_for_reference_is_not_read(book):
    clean = book.read()
    book.set({"Zones!F1": "Limit stress, ksi", "Zones!F2": 18.9, "Zones!H6": "Zone", "Zones!I6": "Count"})
    assert book.set({"Zones!G1": "Load, kN", "Zones!G2": 40}).read() == clean


def test_a_name_may_begin_with_a_number_on_each_of_its_lines(book):
    book.set(dict.fromkeys(["Variables!A2", "Zones!D2"], "8552\n16 ply"))
    assert book.read().zones[0].strength.mean == 500


@pytest.mark.parametrize("more", [[], ["Notes"]])
def test_a_second_table_on_a_sheet(book, more):
    header = ["Zone", "Inspection", "Interval [FC]", "POD", "Senses", *more]
    book.add("Inspections", [[], header, ["Rib", "NDI", 600, "Seen", "dent"]])
    assert_findings(book.faults(), {"Inspections!A4": "second table"})


def test_blocks_side_by_side_are_told_apart_by_counting(tmp_path):
    (path := tmp_path / "a.csv").write_text("size,hit,size [in],hit\n1,0,2,1\n")
    assert read_table(path, ["hit #2"]).flags("hit #2").values == [True]
    with pytest.raises(InputError, match="'hit #2'"):
        read_table(path, ["hit"])
    with pytest.raises(InputError, match="no column 'hit #3'"):
        read_table(path, ["hit #3"])


@pytest.mark.skipif(not PUBLIC.is_dir(), reason="the public workbooks are not beside the checkout")
@pytest.mark.parametrize(
    ("file", "sheet", "name", "rows", "second", "unit"),
    [
        ("TST_Khalooei_2021-10_FA.xls", None, "maximum stress", 23, [70], ""),
        ("TST_Khalooei_2021-10_FA.xls", "Experiment", "Curing Time", 1, [], ""),
        ("pylife_Test_dat.xlsx", None, "Stress S", 452, [377.556025], "Mpa"),
        ("mh1823_example5.xlsx", None, "VERIFIED #1", 311, [1], ""),
        ("mh1823_example5.xlsx", None, "VERIFIED #2", 311, [0], ""),
    ],
)
def test_tables_that_engineers_saved(file, sheet, name, rows, second, unit):
    table = read_table(PUBLIC / file, [name], sheet=sheet)
    column = table.numbers(name)
    table.check()
    assert (len(column.values), column.unit) == (rows, unit)
    assert column.values[1:2] == pytest.approx(second)
