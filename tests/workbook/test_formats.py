"""Workbooks in each format, and the limits on files."""

import datetime
import struct
import zipfile
from dataclasses import replace
from pathlib import Path

import pytest

from certkit.faults import InputError
from certkit.workbook import formats
from certkit.workbook.cells import limits
from certkit.workbook.data.files import read_table
from certkit.workbook.planned import write_planned_case
from certkit.workbook.reader import read_case
from tests.workbook.books import assert_findings, faults_of, repacked
from tests.workbook.saved import marked

DATA = Path(__file__).parent / "data"
SAVED = pytest.mark.parametrize(
    "path", [DATA / f"saved.{end}" for end in ("xlsx", "xls", "xlsb", "ods")], ids=lambda path: path.suffix
)


def ods(path, rows, styles=""):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("styles.xml", styles)
        archive.writestr(
            "content.xml",
            f'<office:document-content {spaces}><office:body><office:spreadsheet><table:table table:name="A">'
            f"{rows}</table:table></office:spreadsheet></office:body></office:document-content>",
        )
    return path


@SAVED
def test_each_format_gives_the_clean_case_and_mentions_what_is_hidden(path, clean):
    case = read_case(path)
    assert case == replace(clean, title="机翼 β")
    assert_findings(
        [*map(str, case._warnings)], dict.fromkeys(["Zones!A3", "Threats!C2", "Variables"], "hidden")
    )


@SAVED
def test_errors_dates_and_flags_are_neither_blank_nor_numbers(path):
    cells = formats.load(path)[1][-1].rows[1]
    assert "#DIV/0!" in cells[1].problem
    assert "#N/A" in cells[2].problem
    assert [cells[index].value for index in (3, 5, 6, 8)] == [datetime.datetime(2024, 1, 2), -0.07, -3, "007"]
    assert cells[4].value is True
    assert "empty text" in cells[7].problem if path.suffix == ".xls" else 7 not in cells


@SAVED
def test_a_plan_is_written_from_each_format(path, tmp_path):
    case = read_case(path)
    skin, rib = case.zones
    planned = replace(
        case, zones=[replace(skin, inspections=[replace(skin.inspections[0], interval=750)]), rib]
    )
    write_planned_case(planned, path, tmp_path / "planned.xlsx")
    assert read_case(tmp_path / "planned.xlsx") == planned


@SAVED
def test_data_tables_come_from_each_format_whatever_its_name(path, tmp_path):
    (renamed := tmp_path / "data.csv").write_bytes(path.read_bytes())
    column = read_table(renamed, ["Fraction"]).numbers("Fraction")
    assert (column.values, column.unit) == ([75, 25], "%")


@SAVED
def test_a_file_that_is_cut_off_is_refused(path, tmp_path):
    (cut := tmp_path / path.name).write_bytes(path.read_bytes()[:3000])
    assert_findings(faults_of(cut), {str(cut): "damaged"})


@pytest.mark.parametrize(
    ("cell", "styles", "problem"),
    [
        ('table:formula="of:=1+1">', "", "no saved value"),
        ('table:formula="of:=1+1" office:value-type="float">', "", "no saved value"),
        ('office:value-type="float" office:value="NaN">', "", "#NUM!"),
        (
            'office:value-type="float" office:value="5000"><text:p>5 kN</text:p>',
            "<display-factor/>",
            "thousands",
        ),
    ],
)
def test_an_ods_cell_whose_value_is_in_doubt(tmp_path, cell, styles, problem):
    row = f"<table:table-row><table:table-cell {cell}</table:table-cell></table:table-row>"
    assert problem in formats.load(ods(tmp_path / "a.ods", row, styles))[1][0].rows[1][1].problem


@pytest.mark.parametrize("value", [0.85, 85])
def test_an_ods_number_with_a_percent_sign_is_read_as_it_is_shown(tmp_path, value):
    cell = f'<table:table-cell office:value-type="float" office:value="{value}"><text:p>85,0 %</text:p>'
    path = ods(tmp_path / "a.ods", f"<table:table-row>{cell}</table:table-cell></table:table-row>")
    found = formats.load(path)[1][0].rows[1][1]
    assert (found.value, found.suffix) == (85, "%")


def test_a_date_in_a_chinese_format_is_no_number(book):
    book.cell("Zones!C2").number_format = "0.00"
    path = book.patched({b'<xf numFmtId="2"': b'<xf numFmtId="58"'})
    assert_findings(faults_of(path), {"Zones!C2": "a date"})


@pytest.mark.parametrize("ending", ["xlsx", "xls", "ods"])
def test_what_fonts_and_formats_add(ending, clean, tmp_path):
    case = marked(tmp_path / "a.xlsx").read() if ending == "xlsx" else read_case(DATA / f"marked.{ending}")
    assert case == clean
    assert_findings(
        [*map(str, case._warnings)], {"Zones!C2": "kgf/mm2", "Zones!A3": "struck", "Inspections!A2": "struck"}
    )


def test_fonts_in_xlsb(tmp_path):
    def record(kind, data=b""):
        return bytes([kind] if kind < 128 else [kind & 127 | 128, kind >> 7]) + bytes([len(data)]) + data

    fonts = (
        record(43, struct.pack("<4H", 220, flags, 400, script)) for flags, script in [(0, 0), (8, 0), (0, 1)]
    )
    styles = (record(47, struct.pack("<3H", 0, 0, font)) for font in (0, 1))
    texts = (b"\1\3\0\0\0" + "105".encode("utf-16-le") + struct.pack("<IHH", 1, 2, font) for font in (1, 2))
    cells = [record(62, struct.pack("<II", column, 0) + text) for column, text in enumerate(texts)]
    cells.append(record(5, struct.pack("<IId", 2, 1, 7)))
    sheets = {
        f"xl/worksheets/sheet{n}.bin": record(0, bytes(17)) + b"".join(cells) + record(146)
        for n in range(1, 9)
    }
    parts = {"xl/styles.bin": b"".join([*fonts, record(617), *styles, record(618)]), **sheets}
    grid = formats.sheets_of(repacked(DATA / "saved.xlsb", parts), tmp_path)[0]
    assert [cell.value for cell in grid.rows[1].values()] == ["105", "10⁵", 7]
    assert grid.struck == {(1, 1), (1, 3)}


@pytest.mark.parametrize(
    "changes",
    [
        {
            b"schemas.openxmlformats.org/spreadsheetml/2006/": b"purl.oclc.org/ooxml/spreadsheetml/",
            b"schemas.openxmlformats.org/officeDocument/2006/": b"purl.oclc.org/ooxml/officeDocument/",
        },
        {b'<family val="2"': b'<family val="34"'},
        {b'fontId="0"': b'fontId="7"'},
        {b">Skin; Rib<": b">Skin_x000D_\nRib<"},
        {b">Skin; Rib</t>": b'>Skin; Rib</t><rPh sb="0" eb="1"><t>sukin</t></rPh>'},
        {b'<row r="2">': b"<row>", b'<c r="B2"': b"<c"},
    ],
    ids=["strict", "odd font", "absent font", "carriage return", "phonetic", "no addresses"],
)
def test_xlsx_as_other_programs_write_it(book, clean, changes, tmp_path):
    case = read_case(book.patched(changes))
    write_planned_case(case, book.path, tmp_path / "planned.xlsx")
    assert case == clean == read_case(tmp_path / "planned.xlsx")


def test_a_sheet_that_is_lost_from_the_file_is_not_taken_for_absent(book):
    assert_findings(faults_of(book.patched({b"/sheet3.xml": b"/lost.xml"})), {str(book.path): "damaged"})


@pytest.mark.parametrize(("code", "words"), [('0.0\\"', "no known unit"), ("0.0,", "130 was read")])
def test_a_format_that_misleads(book, code, words):
    book.cell("Zones!C2").number_format = code
    assert_findings(book.warnings(), {"Zones!C2": words})


@pytest.mark.parametrize("name", ["BYTES", "CELLS", "ROWS", "COLUMNS", "RANGES", "SPANNED"])
@SAVED
def test_each_limit_holds_in_each_format(path, name, monkeypatch):
    monkeypatch.setattr(limits, name, lowered := getattr(limits, name)._replace(most=0))
    assert_findings(faults_of(path), {str(path): f"over 0 {lowered.what}"})


@pytest.mark.parametrize("span", [b"A9:XFD1048576", b"J:K"])
def test_a_vast_merge_is_refused_before_it_is_filled(book, span):
    book.excel["Zones"].merge_cells("A9:B9")
    assert_findings(faults_of(book.patched({b"A9:B9": span})), {str(book.path): "unmerge"})


def test_files_that_unpack_or_repeat_to_a_vast_size(book, tmp_path, monkeypatch):
    cell = '<table:table-cell table:number-columns-repeated="16000"><text:p>x</text:p></table:table-cell>'
    path = ods(
        tmp_path / "a.ods", f'<table:table-row table:number-rows-repeated="9000">{cell}</table:table-row>'
    )
    assert_findings(faults_of(path), {str(path): "2,000,000 filled cells"})
    (path := tmp_path / "a.csv").write_text("size\n" + "1\n" * 200_001)
    with pytest.raises(InputError, match="200,000 rows"):
        read_table(path, ["size"])
    monkeypatch.setattr(limits, "UNPACKED", limits.UNPACKED._replace(most=1000))
    assert_findings(book.faults(), {str(book.path): "once unpacked"})


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        (["monte carlo", 2e9], {"Limit states!D2": "1,000,000,000"}),
        (["subset", 2e7], {"Limit states!D2": "10,000,000"}),
        (["auto", None, 1e12], {"Limit states!E2": "1,000,000,000"}),
    ],
)
def test_samples_are_limited(book, options, expected):
    header = ["Limit state", "Formula", "Method", "Samples", "Most calls"]
    assert_findings(book.add("Limit states", [header, ["A", "Laminate - 1", *options]]).faults(), expected)
