"""The checks hold, they notice a fault in the product, and the command and the PDF say what they found."""

import json
import math
import re
import shutil
from dataclasses import replace
from functools import partialmethod
from pathlib import Path

import pypdfium2
import pytest
from typer.testing import CliRunner

from certkit.case.load import Exceedance
from certkit.cli import app
from certkit.resources import fingerprint
from certkit.validation import GROUPS, Check, Dossier, airbus, validate
from certkit.validation.document import dossier_pdf

SLOW = ("lap-joint", "pin-joint", "impact-beam")
KNOWN = Check(
    "pin-joint", "Bearing", 100, "Tests", 117, 3, "MPa", "agreement with tests", stated_difference=0.17
)


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def command(*arguments):
    return CliRunner().invoke(app, ["validate", *arguments])


def strict(text):
    return json.loads(text, parse_constant=pytest.fail)


def text_of(pdf):
    return " ".join(
        " ".join(page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(pdf)).split()
    )


@pytest.mark.parametrize("group", [group for group in GROUPS if group not in SLOW])
def test_every_quick_group_holds(group):
    dossier = validate(group)
    assert dossier.failed == ()
    assert dossier.counts()["passed"] >= 3
    assert list(dossier.groups) == [group]
    assert len({check.name for check in dossier.checks}) == len(dossier.checks)


def test_json_stands_alone_and_writes_no_file():
    result = command("systems", "--json")
    assert result.exit_code == 0
    checks = strict(result.stdout)["checks"]
    assert checks and all(
        check["passed"] and {"name", "reference", "value"} <= set(check) for check in checks
    )
    assert not list(Path().iterdir())


def test_a_part_of_the_dossier_says_that_it_is_one():
    result = command("systems")
    assert (result.exit_code, result.stdout.splitlines()[-1]) == (0, "Wrote validation.pdf")
    text = text_of(Path("validation.pdf").read_bytes())
    for words in ("not all were made", f"only 1 of the {len(GROUPS)}", "Two load paths", "not an approval"):
        assert words in text
    assert re.search(r"SHA-256 (\w{64})", result.stdout)[1] in text


@pytest.mark.parametrize(
    ("group", "factor"), [("airbus", 1.002), ("ngcad", 1.002), ("time-effects", 1.002), ("tsagi", 1.03)]
)
def test_a_fault_in_the_product_fails_the_command(monkeypatch, group, factor):
    sound = Exceedance.__call__
    monkeypatch.setattr(Exceedance, "__call__", lambda self, load: factor * sound(self, load))
    result = command(group, "-o", "out/dossier.pdf")
    assert result.exit_code == 1
    assert f"failed: {group}: " in result.stdout
    assert "do not rely on this installation" in text_of(Path("out/dossier.pdf").read_bytes())


@pytest.mark.parametrize(("checks", "why"), [(lambda: 1 / 0, "ZeroDivisionError"), (list, "no checks")])
def test_a_group_that_crashes_or_is_empty_fails(monkeypatch, checks, why):
    monkeypatch.setattr(airbus, "checks", checks)
    result = command("airbus", "--json", "-o", "dossier.pdf")
    (only,) = strict(result.stdout)["checks"]
    assert (result.exit_code, only["passed"]) == (1, False)
    assert why in only["source"] and why in text_of(Path("dossier.pdf").read_bytes())


def test_a_skipped_check_has_its_reason_and_has_not_passed(monkeypatch):
    monkeypatch.setattr(shutil, "which", lambda _: None)
    result = command("fe-readers", "--json", "-o", "dossier.pdf")
    skipped = [check for check in strict(result.stdout)["checks"] if "CalculiX" in check["name"]]
    assert result.exit_code == 0
    assert [(check["passed"], "ccx" in check["skipped"]) for check in skipped] == [(None, True)]
    text = text_of(Path("dossier.pdf").read_bytes())
    assert "CalculiX not installed" in text and "Skipped: Finite-element readers" in text


def test_the_readers_hold_with_the_line_ends_of_windows(monkeypatch):
    monkeypatch.setattr(Path, "write_text", partialmethod(Path.write_text, newline="\r\n"))
    assert validate("fe-readers").failed == ()


def test_the_fingerprint_follows_the_code_and_not_its_place_or_line_ends():
    def copy(root, templates, source):
        for path, text in ((f"{root}/certkit/a.py", source), (f"{root}/{templates}/a.toml", b"a = 1")):
            Path(path).parent.mkdir(parents=True, exist_ok=True)
            Path(path).write_bytes(text)
        return fingerprint(Path(root, "certkit"), Path(root, templates))

    checkout = copy("checkout", "templates", b"x = 1\n")
    Path("wheel/certkit/spreadsheets").mkdir(parents=True)
    Path("wheel/certkit/spreadsheets/build.py").touch()
    assert copy("wheel", "certkit/templates", b"x = 1\r\n") == checkout
    assert copy("edited", "templates", b"x = 2\n") != checkout


@pytest.mark.parametrize("value", [math.nan, math.inf, None])
def test_what_is_no_number_fails_and_can_be_written(value):
    dossier = Dossier((replace(KNOWN, value=value),))
    assert dossier.failed
    assert strict(json.dumps(dossier.as_json()))["checks"][0]["value"] is None
    assert "Failed" in text_of(dossier_pdf(dossier))


def test_a_stated_limit_has_not_passed_and_fails_when_it_is_no_longer_true():
    dossier = Dossier((KNOWN,))
    assert (KNOWN.passed, dossier.failed, dossier.against_tests("pin-joint")) == (False, (), "differs")
    assert [check["name"] for check in dossier.as_json()["stated_limits"]] == ["Bearing"]
    assert "17% above" in text_of(dossier_pdf(dossier))
    assert [replace(KNOWN, value=value).outcome for value in (102, 110, 120)] == [
        "passed",
        "failed",
        "failed",
    ]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [(["airbos"], "did you mean airbus"), (["-o", "case.xlsx"], "end its name with .pdf")],
)
def test_bad_input_is_refused_before_any_work(arguments, message):
    result = command(*arguments)
    assert (result.exit_code, message in result.output) == (2, True)
    assert not list(Path().iterdir())


def test_the_manual_lists_every_group():
    manual = (Path(__file__).parents[2] / "docs" / "validation.md").read_text("utf-8")
    assert [group for group in GROUPS if f"`{group}`" not in manual] == []
