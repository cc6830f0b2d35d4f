import json
import os
import subprocess
import sys
from dataclasses import replace

import openpyxl
import pypdfium2
import pytest
from typer.testing import CliRunner

import certkit as ck
from certkit import jobs
from certkit.cli import app

FILES = ["report.pdf", "results.json", "results.xlsx"]


@pytest.fixture(autouse=True)
def in_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def certkit(*arguments):
    return CliRunner().invoke(app, arguments)


def example(name, edit=None):
    assert certkit("new", "case.xlsx", "--example", name).exit_code == 0
    if edit:
        book = openpyxl.load_workbook("case.xlsx")
        edit(book)
        book.save("case.xlsx")
    return "case.xlsx"


def cell(sheet, heading, row=2):
    return sheet.cell(row, next(c.column for c in sheet[1] if str(c.value).startswith(heading)))


def printed(folder):
    pdf = pypdfium2.PdfDocument((folder / "report.pdf").read_bytes())
    return " ".join(" ".join(page.get_textpage().get_text_range() for page in pdf).split())


@pytest.mark.parametrize(
    ("name", "status", "verdict"), [("simple-panel", 0, "compliant"), ("fuselage-panel", 1, "not compliant")]
)
def test_run(tmp_path, name, status, verdict):
    done = certkit("run", example(name), "-o", "a/b")
    assert (done.exit_code, done.stdout.splitlines()[0]) == (status, verdict.upper())
    assert sorted(file.name for file in (tmp_path / "a/b").iterdir()) == FILES
    assert json.loads((tmp_path / "a/b/results.json").read_text("utf-8"))["verdict"] == verdict


@pytest.mark.parametrize("command", ["run", "plan", "size", "check"])
def test_bad_input_names_every_cell_and_writes_nothing(tmp_path, command):
    def spoil(book):
        cell(book["Zones"], "Count").value = "two"
        cell(book["Inspections"], "Interval").value = -5

    done = certkit(command, example("simple-panel", spoil))
    assert done.exit_code == 2
    assert [line.split("!")[0] for line in done.stderr.splitlines()] == ["Zones", "Inspections"]
    assert not (tmp_path / "out").exists()


def test_new_never_overwrites(tmp_path):
    (tmp_path / "mine.xlsx").write_text("mine")
    assert certkit("new", "mine").exit_code == 2
    assert (tmp_path / "mine.xlsx").read_text() == "mine"
    assert "wing-box" in certkit("new", "other.xlsx", "--example", "wing").stderr
    assert "wing-box" in certkit("new", "--list").stdout


def test_check_says_what_a_blank_needs_and_passes_an_example():
    certkit("new", "blank.xlsx")
    assert "Life" in certkit("check", "blank.xlsx").stderr
    assert "no faults" in certkit("check", example("wing-box")).stdout
    certkit("new", "--example", "tested-panel")
    lines = certkit("check", "tested-panel.xlsx").stdout.splitlines()
    assert len(set(lines)) == len(lines) > 1


@pytest.mark.parametrize("folder", ["out", "out/below"])
def test_a_file_that_cannot_be_written_is_neither_bad_input_nor_a_verdict(tmp_path, folder):
    (tmp_path / "out").write_text("a file")
    done = certkit("run", example("simple-panel"), "-o", folder)
    assert done.exit_code == 3
    assert done.stderr.startswith("out is a file, not a folder")


@pytest.mark.parametrize("command", ["new", "check", "run", "fe"])
def test_a_name_that_the_system_forbids_is_no_fault_in_certkit(command):
    done = certkit(command, "a" * 300 + ".xlsx")
    assert done.exit_code in (2, 3)
    assert done.stderr.startswith("aaa")


def test_help_cuts_no_summary_short():
    commands = certkit("-h").stdout.split("Commands:")[1]
    assert "validate" in commands and "..." not in commands


def test_a_crash_does_not_read_as_a_verdict(monkeypatch):
    monkeypatch.setattr(jobs, "analyse", lambda *_, **__: 1 / 0)
    assert certkit("run", example("simple-panel")).exit_code == 4


def test_help_imports_nothing_heavy():
    code = "import sys, certkit.cli; print({'numpy', 'pandas', 'openpyxl'} & set(sys.modules))"
    assert (
        subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout.strip() == "set()"
    )


def test_any_name_prints_on_a_legacy_console():
    def rename(book):
        cell(book["Threats"], "Zone").value = "机翼"

    command = [sys.executable, "-m", "certkit", "check", example("simple-panel", rename)]
    done = subprocess.run(command, capture_output=True, env=os.environ | {"PYTHONIOENCODING": "cp1252"})
    assert done.returncode == 2
    assert b"Threats!A2" in done.stderr


def test_plan_writes_a_workbook_that_run_confirms(tmp_path):
    done = certkit("plan", example("wing-box"))
    planned = json.loads((tmp_path / "out/results.json").read_text("utf-8"))
    assert done.exit_code == 0
    assert (
        len({zone["General visual"]["interval_fh"] for zone in list(planned["plan"]["zones"].values())[:3]})
        > 1
    )
    again = ck.analyse(ck.read_case("out/planned.xlsx")).to_dict()
    assert (again["methods"], again["limitations"]) == (planned["methods"], planned["limitations"])
    for words in (
        "Planned intervals",
        "Cost against risk",
        "Static tests",
        "Highest limit stress by each approach",
    ):
        assert words in printed(tmp_path / "out")
    assert certkit("plan", "out/planned.xlsx").exit_code == 3


def test_no_plan_says_what_would_do(tmp_path):
    def overload(book):
        cell(book["Zones"], "Limit stress").value *= 1.3
        cell(book["Inspections"], "Allowed intervals").value = "1000; 2000"

    done = certkit("plan", example("simple-panel", overload))
    assert done.exit_code == 1
    assert "lower every limit stress" in done.stdout
    assert "A lower stress would do" in printed(tmp_path / "out")


def test_size(tmp_path):
    assert certkit("size", example("fuselage-panel")).exit_code == 0
    assert "Highest limit stresses" in printed(tmp_path / "out")
    assert "Sizing" in openpyxl.load_workbook(tmp_path / "out/results.xlsx").sheetnames


def test_the_planned_copy_copes_with_merged_cells_and_other_units():
    def merge(book):
        sheet = book["Inspections"]
        cell(sheet, "Interval", 1).value = "Interval [FC]"
        for row, zone in ((4, "Upper inboard"), (5, "Upper outboard; Lower cover")):
            for source in sheet[2]:
                sheet.cell(row, source.column).value = source.value
            sheet.cell(row, 1).value, sheet.cell(row, 2).value = zone, "Tap test"
        sheet.merge_cells("B4:B5")
        sheet.merge_cells("C4:C5")

    case = ck.read_case(example("wing-box", merge))
    zones = [
        replace(
            zone,
            inspections=[
                replace(one, interval=1000.5 + 10 * i + j) for j, one in enumerate(zone.inspections)
            ],
        )
        for i, zone in enumerate(case.zones)
    ]
    planned = replace(case, zones=zones)
    ck.write_planned_case(planned, "case.xlsx", "copy.xlsx")
    assert ck.read_case("copy.xlsx") == planned
    with pytest.raises(OSError, match=r"case\.xlsx"):
        ck.write_planned_case(planned, "case.xlsx", "case.xlsx")
