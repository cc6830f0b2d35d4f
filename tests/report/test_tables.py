import io

import openpyxl
import pandas as pd
import pytest

import certkit as ck
from certkit.report.spreadsheet import workbook
from tests import cases
from tests.report.reading import compliant, small


def test_the_frames_hold_the_results_at_full_precision():
    results = compliant()
    tables = results.tables()
    risks = tables["Airbus zones"].set_index("Zone")["Peak risk [1/FH]"]
    assert risks.to_dict() == {name: zone.risk_per_fh for name, zone in results.methods.airbus.zones.items()}
    assert tables["TsAGI"]["Life probability"].item() == results.methods.tsagi.life_probability
    assert tables["Limitations"]["Interval [FH]"].tolist() == [1800, 13000, 5000]
    assert tables["Limitations"]["Interval [months]"].dtype == float


def test_a_method_that_was_not_run_has_no_tables():
    assert not [
        name for name in small().tables() if name.startswith(("TsAGI", "NGCAD", "Level", "Cumulative"))
    ]


def test_the_limitations_say_when_they_are_not_substantiated():
    assert small().tables()["Limitations"]["Substantiated"].all()
    assert not small(target_risk=1e-20).tables()["Limitations"]["Substantiated"].any()


def test_each_table_is_a_formatted_sheet():
    tables = compliant().tables()
    book = openpyxl.load_workbook(io.BytesIO(workbook(tables)))
    assert book.sheetnames == list(tables)
    for sheet, table in zip(book, tables.values(), strict=True):
        header, *rows = sheet.values
        assert (list(header), len(rows), sheet.freeze_panes) == (list(table.columns), len(table), "A2")
        assert len(sheet.title) <= 31
        assert sheet.column_dimensions["A"].width >= 13
    risk = book["Airbus"]["A2"]
    assert risk.value == pytest.approx(compliant().methods.airbus.risk_per_fh, rel=1e-14, abs=0)
    assert risk.number_format == "0.000E+00"


def test_names_stay_text():
    names = ["=1+1", "+A1", "-2", "@SUM", "007", "NA", "None", "#N/A", "TRUE", "机翼 <&>"]
    results = ck.analyse(cases.case(*(cases.zone(name, threats=[]) for name in names), methods=["airbus"]))
    cells = openpyxl.load_workbook(io.BytesIO(workbook(results.tables())))["Zones"]["A"][1:]
    assert [(cell.value, cell.data_type) for cell in cells] == [(name, "s") for name in names]
    assert all(cell.quotePrefix for cell in cells[:5])


def test_each_number_reads_plainly_whatever_else_its_column_holds():
    table = pd.DataFrame({"Value": [480.0, 2e-6, 0.0], "Met": [True, False, True]})
    sheet = openpyxl.load_workbook(io.BytesIO(workbook({"Mixed": table})))["Mixed"]
    assert [cell.number_format for cell in sheet["A"][1:]] == ["General", "0.000E+00", "General"]
    assert [cell.value for cell in sheet["B"][1:]] == [True, False, True]


def test_what_a_cell_cannot_hold():
    table = pd.DataFrame({"Name": ["a\x00b\x1b", "c"], "Value": [float("nan"), float("inf")]})
    sheet = openpyxl.load_workbook(io.BytesIO(workbook({"Odd": table})))["Odd"]
    assert list(sheet.values)[1:] == [("a[U+0000]b[U+001B]", None), ("c", None)]
