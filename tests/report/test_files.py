import errno
import hashlib
import json
import os
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

import certkit as ck
from certkit.case.case import InputFile
from certkit.replacing import OutputError, replace_all
from tests.report.reading import Pdf, small

NAMES = ["report.pdf", "results.json", "results.xlsx"]


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def earlier(folder, names=NAMES):
    for name in names:
        (folder / name).write_bytes(f"earlier {name}".encode())
    return contents(folder)


def read_from(content):
    file = InputFile("机翼.xlsx", hashlib.sha256(content).hexdigest())
    return replace(small(), case=replace(small().case, _files=[file])), file


def test_the_three_files_record_the_same_run(tmp_path, monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1700000000")
    results, file = read_from(b"workbook")
    earlier(tmp_path)
    files = ck.write_report(results, str(tmp_path), command="certkit run wing.xlsx")
    assert sorted(contents(tmp_path)) == NAMES
    found = json.loads(files.json.read_text("utf-8"), parse_constant=pytest.fail)
    provenance = found.pop("provenance")
    assert found == results.to_dict()
    assert provenance["input_files"] == [{"name": "机翼.xlsx", "sha256": file.sha256}]
    assert (provenance["created"], provenance["seed"]) == ("2023-11-14T22:13:20Z", 0)
    assert provenance["versions"]["certkit"] == ck.__version__
    assert provenance["code_sha256"] == ck.validate("probability").installation.sha256
    pdf = Pdf(files.pdf.read_bytes())
    assert all(
        text in pdf for text in (file.sha256, file.name, provenance["command"], provenance["code_sha256"])
    )


@pytest.mark.parametrize("present", [NAMES, NAMES[2:], []])
@pytest.mark.parametrize("step", range(6))
def test_a_refused_move_leaves_everything_as_it_was(tmp_path, monkeypatch, present, step):
    before, moves, move = earlier(tmp_path, present), iter(range(99)), Path.replace

    def refusing(source, target):
        if next(moves) == step:
            raise PermissionError(errno.EACCES, "in use by another process")
        return move(source, target)

    monkeypatch.setattr(Path, "replace", refusing)
    with pytest.raises(OutputError, match=rf"{NAMES[step // 2]} .* open in .* Nothing was changed"):
        replace_all({tmp_path / name: b"new" for name in NAMES})
    assert contents(tmp_path) == before


@pytest.mark.parametrize(
    ("error", "raised"),
    [(OSError(errno.ENOSPC, "No space"), OutputError), (KeyboardInterrupt(), KeyboardInterrupt)],
)
def test_a_write_that_is_cut_short_leaves_no_trace(tmp_path, monkeypatch, error, raised):
    def failing(_):
        raise error

    before = earlier(tmp_path)
    monkeypatch.setattr(os, "fsync", failing)
    with pytest.raises(raised):
        replace_all({tmp_path / name: b"new" for name in NAMES})
    assert contents(tmp_path) == before


@pytest.mark.skipif(os.name == "nt", reason="Windows refuses the open file itself")
@pytest.mark.parametrize(
    ("lock", "program"), [("~$results.xlsx", "Excel"), (".~lock.results.xlsx#", "LibreOffice")]
)
def test_a_workbook_that_is_open_is_refused(tmp_path, lock, program):
    before = earlier(tmp_path, [*NAMES, lock])
    with pytest.raises(OSError, match=f"results.xlsx is open in {program}"):
        ck.write_report(small(), tmp_path)
    assert contents(tmp_path) == before


def test_the_input_is_never_overwritten(tmp_path):
    before = earlier(tmp_path)
    with pytest.raises(OutputError, match="is an input of this case"):
        ck.write_report(read_from(before["results.xlsx"])[0], tmp_path)
    assert contents(tmp_path) == before


def test_a_folder_that_cannot_be_used(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    (tmp_path / "report.pdf").mkdir()
    with pytest.raises(OutputError, match="is a file, not a folder"):
        ck.write_report(small(), tmp_path / "file" / "out")
    with pytest.raises(OutputError, match=r"report\.pdf is not a file"):
        ck.write_report(small(), tmp_path)
    monkeypatch.setattr(os, "access", lambda *_: False)
    with pytest.raises(OutputError, match="cannot be written to"):
        ck.write_report(small(), tmp_path / "out")


def test_bad_input_writes_nothing(tmp_path, monkeypatch):
    with pytest.raises(ck.InputError, match=r"absent\.toml"):
        ck.write_report(small(), tmp_path / "out", style=tmp_path / "absent.toml")
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "yesterday")
    with pytest.raises(ck.InputError, match="SOURCE_DATE_EPOCH"):
        ck.write_report(small(), tmp_path / "out")
    assert not contents(tmp_path)


def test_a_new_process_writes_the_same_pdf_without_importing_matplotlib(tmp_path, monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1700000000")
    script = (
        "import sys, certkit; from tests.report.reading import small;"
        "certkit.write_report(small(), sys.argv[1]); assert 'matplotlib' not in sys.modules"
    )
    subprocess.run(
        [sys.executable, "-c", script, tmp_path / "a" / "b"], check=True, cwd=Path(__file__).parents[2]
    )
    assert ck.write_report(small(), tmp_path).pdf.read_bytes() == (tmp_path / "a/b/report.pdf").read_bytes()
