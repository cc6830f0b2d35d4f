"""Tables of data in CSV files and in any workbook."""

import hashlib

import pytest

from certkit.faults import InputError
from certkit.workbook.data.files import read_table
from tests.workbook.books import Book, assert_findings


@pytest.fixture
def csv(tmp_path):
    def write(text, encoding="utf-8"):
        (tmp_path / "t.csv").write_bytes(text.encode(encoding))
        return tmp_path / "t.csv"

    return write


def numbers(path, name="size", gaps=False, **options):
    table = read_table(path, [name], **options)
    column = table.numbers(name, gaps=gaps)
    table.check()
    return column


def faults(path, name="size", **options):
    with pytest.raises(InputError) as raised:
        numbers(path, name, **options)
    return [str(fault) for fault in raised.value.faults]


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize(("separator", "point"), [(",", "."), (";", ","), ("\t", ","), ("|", ".")])
def test_dialects(csv, encoding, separator, point):
    text = "Trials, March; hall 2\r\n\r\nID_Größe [µm]_hit\r\n1_0.25_yes\r\n__\r\n2_1.500_no\r\n"
    path = csv(text.replace("_", separator).replace(".", point), encoding)
    column = numbers(path, "größe")
    assert (column.values, column.unit, column.cells) == ([0.25, 1.5], "µm", ["t.csv!B4", "t.csv!B6"])
    assert read_table(path, ["hit"]).file.sha256 == hashlib.sha256(path.read_bytes()).hexdigest()


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("size\n0,5\n2,25\n", [0.5, 2.25]),
        ('id,size\n1,"0,5"\n', [0.5]),
        ("Test,Size\nHall,2\nid,size,t\n1,2,3\n", [2]),
        ("light,size\naverage,1\naverage,2\nSD,3\n", [1, 2, 3]),
        ("id,t,size,note\n1,1,2,x\n2,,3,below average\n", [2, 3]),
        ("id,size\r1,2,\r2,3,\r", [2, 3]),
        ("Size\nid,size\n1,2\n", [2]),
        ("size [mm],id\n1 in,1\n3,2\n", [25.4, 3]),
        ("size,id\n1.250,1\n0.875,2\n", [1.25, 0.875]),
        ('size,note\n1.250,"2,3 cracked"\n1.310,\n', [1.25, 1.31]),
        ('size [mm],"size, in"\n25.4,1\n', [25.4]),
        ("id,size,note,,k,v\n1,2,x,,n,2\n2,4,,,Mean,3\n", [2, 4]),
    ],
)
def test_layouts(csv, text, values):
    assert numbers(csv(text)).values == values


def test_a_chinese_code_page(csv):
    assert numbers(csv("编号,尺寸\n1,2\n", "gbk"), "尺寸").values == [2]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("id;size\n1;1,500\n2;3\n", {"B2": "ambiguous"}),
        ("id;size\n1;1.500\n2;0,5\n", {"B2": "ambiguous"}),
        ("id;size\n1;1.500\n2;950\n", {"B2": "thousands"}),
        ("size,hit\n0,5,1\n1,5,0\n", {"C2": "3 fields", "C3": "3 fields"}),
        (
            "id,size\n1,15O\n2,\n3,NA\n4,<5\n",
            {"B2": "not a number", "B3": "blank", "B4": "number", "B5": "number"},
        ),
        ("id,size\n1,2 in\n2,3\n3,4 J\n", {"B3": "no unit", "B4": "is in J"}),
        ("Title\nid,sizes\n1,2\n", {"A2": "did you mean 'sizes'"}),
        ("size [mm],size [in]\n1,2\n", {"A1": "whole heading"}),
        ('id,size,note\n1,2,x\n2,3,"open\n3,4,x\n', {"A3": "quotes"}),
        ("id,size\n", {"A1": "no rows"}),
        ("t;size\n2,5;1.250\n2,4;1.310\n", {"B2": "thousands"}),
        ('id,size\n1,"500\n750"\n2,"0.5\n1"\n', {"B2": "two numbers", "B3": "two numbers"}),
        ("id,size\n1,2\n2,4\nMean,3\nSD,1.4\n", {"A4": "one more test"}),
        ("id,lot,t,size\n1,B,1,9\n2,A,1,2\n3,A,1,4\n,A,Batch avg.,3\n", {"C5": "one more test"}),
        ("id,size\n平均值,40.3\n1,40\n2,40\n3,41\n", {"A2": "one more test"}),
        ("id,size\n1,2\n2,4\nTotal,6\n", {"A4": "one more test"}),
        ("id,size\n1,2\n2,4\n3,9\nMean,5.5\nSD,4.9\n", {"A5": "one more test"}),
        ("id,size\n1,2\n\nid,size,note\n2,3,x\n", {"A4": "second table"}),
    ],
)
def test_faults(csv, text, expected):
    assert_findings(faults(csv(text)), {f"t.csv!{cell}": words for cell, words in expected.items()})


@pytest.mark.parametrize("text", ["", "\0\1\2\3\4"])
def test_what_is_no_table(csv, text):
    assert "no table can be read" in faults(csv(text))[0]


def test_gaps(csv):
    assert numbers(csv("id,size\n1,\n2,n/a\n3,4\n"), gaps=True).values == [None, None, 4]


def test_filters(csv):
    path = csv("laminate,batch,size\nL01,1,5\nL02,1.0,6\nl02,2,7\n,2,8\n")
    assert numbers(path, where=["Laminate = L02"]).values == [6, 7]
    assert numbers(path, where=["batch=1", "laminate != L01"]).values == [6]
    assert numbers(path, where=["laminate = L01; L02"]).values == [5, 6, 7]
    assert [one.where for one in read_table(path, ["size"], where=["laminate = L01"]).log.warnings] == [
        "t.csv!A5"
    ]
    assert "did you mean 'L01'" in faults(path, where=["laminate = LO1"])[0]
    assert "not a filter" in faults(path, where=["batch >= 1"])[0]
    assert "leaves no row" in faults(path, where=["batch != 1; 2"])[0]


def test_a_filter_leaves_out_statistics_but_hides_no_other_header(csv):
    assert numbers(csv("id,size\n1,2\nMean,2\n"), where=["id != Mean"]).values == [2]
    assert numbers(csv("lot,size\nA,2\nlot,size\nA,3\n"), where=["lot = A"]).values == [2, 3]
    path = csv("lot,size [mm]\nA,2\nlot,size [in]\nA,3\n")
    assert_findings(faults(path, where=["lot = A"]), {"t.csv!A3": "second table"})


@pytest.mark.parametrize("name", ["Total", "Mean", "total separation", "Sum Li"])
def test_a_test_may_be_named_like_a_statistic(csv, name):
    table = read_table(csv(f"id,size\nA,400\nB,431\n{name},409\nC,420\n"), ["size"])
    assert table.numbers("size").values == [400, 431, 409, 420]
    assert_findings([*map(str, table.log.warnings)], {"t.csv!A4": "read as a test"})


def test_what_stands_under_a_table_and_is_not_read_does_no_harm(csv):
    assert numbers(csv("id,size,cost\nA,2,1\nB,4,2\nTotal,,3\n"), gaps=True).values == [2, 4, None]
    path = csv("lot,size [mm]\nA,2\n\nlot,size [in]\nB,3\n")
    assert numbers(path, where=["lot = A"]).values == [2]
    assert_findings(faults(path, where=["lot = B"]), {"t.csv!A4": "second table"})


@pytest.mark.parametrize("heading", ["strength N/mm2", "CAI at 1500 in-lb/in", "S/N", "reading, 1"])
def test_a_slash_or_a_comma_need_not_begin_a_unit(csv, heading):
    assert numbers(csv(f'id,"{heading}"\nA,2\n'), heading).unit == ""


def test_a_batch_is_one_with_or_without_a_point(csv):
    table = read_table(csv("lot,size\n1,2\n1.0,2\n1.1,2\n1.10,2\n"), ["lot"])
    assert table.texts("lot").values == ["1", "1", "1.1", "1.10"]


def test_a_sheet_of_any_workbook(tmp_path):
    sheets = {"About": [["Some words"]], "A": [["Title"], ["id", "Size (in)"], [1, 0.5], [2, "0,75"]]}
    book = Book(tmp_path / "data.xlsx", sheets)
    book.excel.save(book.path)
    column = numbers(book.path)
    assert (column.values, column.unit, column.cells) == ([0.5, 0.75], "in", ["A!B3", "A!B4"])
    book.add("B", [["size"], ["=1+1"], [True]]).excel.save(book.path)
    assert "name the sheet" in faults(book.path)[0]
    assert "no sheet 'C'" in faults(book.path, sheet="C")[0]
    assert_findings(faults(book.path, sheet="b"), {"B!A2": "no saved value", "B!A3": "not a number"})
