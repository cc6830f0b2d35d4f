"""Processes on this machine."""

import json
import multiprocessing
import os
import signal
import subprocess
import sys
from dataclasses import replace
from types import MappingProxyType

import numpy as np
import psutil
import pytest
from typer.testing import CliRunner

import certkit as ck
from certkit.cli import app
from certkit.faults import WorkError
from certkit.methods.zone_model import ZoneModel
from certkit.workers import running, spread
from certkit.workers.parcels import opened, packed, perform
from tests import cases
from tests.workers import studies
from tests.workers.studies import ROOT, eventually, gone

STUDY = """
import signal, sys
signal.signal(signal.SIGINT, signal.default_int_handler)  # A job in the background inherits "ignore".
from certkit.workers import running
from tests.workers.studies import Mock
mock = Mock(sys.argv[1])
with running(int(sys.argv[2]), cache=mock.folder / "cache", solver=mock.command):
    mock.model("hang", 4.5)({"Thickness": [1, 2, 3, 4, 5, 6]})
"""


def test_processes_start_late_nest_no_pools_and_return_errors_whole():
    with running(jobs=2):
        assert spread(studies.process_of, [1]) == [os.getpid()]
        assert spread(lambda _: os.getpid(), [1, 2]) == [os.getpid()] * 2
        assert multiprocessing.active_children() == []
        found = spread(studies.whereabouts, range(4))
        assert all(pid != os.getpid() and blas == "1" and inner == [pid] * 2 for pid, blas, inner in found)
        assert spread(callable, [1, lambda: 0, 2]) == [False, True, False]
        with pytest.raises(ck.InputError) as caught:
            spread(studies.refuse_odd, range(6))
        assert [fault.where for fault in caught.value.faults] == ["Zones!C1", "Zones!D1"]
        with pytest.raises(WorkError, match="fewer jobs"):
            spread(studies.die, [1, 2])
    assert all(gone(pid) for pid, _, _ in found)


def test_a_zone_travels_without_its_fits():
    plain = ck.Weibull(20, 420)
    fitted = replace(plain, _fit=(np.zeros(100_000), lambda: 0), _cells=MappingProxyType({"": "Zones!A2"}))
    zone = cases.zone(strength=fitted)
    parcel = packed(ZoneModel(cases.case(zone), zone))
    assert len(parcel) < 20_000
    assert opened(parcel).zone.strength == plain
    assert opened(parcel).zone.strength.where() == "Zones!A2"
    assert fitted._fit is not None


def test_a_worker_hands_back_what_it_cannot_rebuild():
    assert perform(ck.__version__, packed((abs, None)), b"c__main__\nFromANotebook\n.") is None


def test_the_command_line_gives_the_same_numbers_on_two_jobs(tmp_path, monkeypatch):
    # Neither is spread, nor compared.
    monkeypatch.setattr("certkit.report.pdf.pages.render", lambda *_: b"")
    monkeypatch.setattr("certkit.analysis.run.sensitivity", lambda *_: None)
    runner, case, found = CliRunner(), str(ROOT / "spreadsheets" / "wing-box.xlsx"), []
    for jobs in "12":
        assert runner.invoke(app, ["run", case, "-o", str(tmp_path / jobs), "--jobs", jobs]).exit_code == 0
        found.append(json.loads((tmp_path / jobs / "results.json").read_bytes())["methods"])
    assert found[0] == found[1]
    assert sorted(path.name for path in tmp_path.iterdir()) == ["1", "2"]


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--jobs", "0"], "1 or more"),
        (["--jobs", "2", "--scheduler", " "], "either jobs or a scheduler"),
        (["--scheduler", " "], "address is empty"),
        (["--cache", "here", "--no-cache"], "give one of them"),
        (["--cache", __file__], "a file is in the way"),
        (["--solver", "no-such-solver -i job"], "there is no program"),
        (["--solver-argument", "-i"], "give --solver"),
    ],
)
def test_bad_flags_write_nothing(flags, words, tmp_path):
    result = CliRunner().invoke(app, ["plan", "case.xlsx", "-o", str(tmp_path / "out"), *flags])
    assert result.exit_code == 2
    assert words in result.output
    assert list(tmp_path.iterdir()) == []


@pytest.mark.skipif(os.name == "nt", reason="sends POSIX signals")
@pytest.mark.parametrize(("jobs", "how"), [(1, "SIGINT"), (2, "SIGINT"), (2, "SIGKILL")])
def test_a_stopped_study_leaves_nothing_running_and_resumes(mock, jobs, how):
    command = [sys.executable, "-c", STUDY, mock.folder, str(jobs)]
    study = subprocess.Popen(command, cwd=ROOT, stderr=subprocess.DEVNULL, start_new_session=True)
    try:
        eventually(lambda: len(mock.processes("hung")) == jobs)
        eventually(lambda: len(list(mock.folder.glob("cache/*/*.json"))) == 4)
        family = [child.pid for child in psutil.Process(study.pid).children(recursive=True)]
        # A terminal sends Ctrl-C to the whole group.
        (os.killpg if how == "SIGINT" else os.kill)(study.pid, getattr(signal, how))
        assert study.wait(30) != 0
    finally:
        study.kill()
    assert set(mock.processes("hung", "child")) <= set(family)
    eventually(lambda: all(map(gone, family)))
    (mock.folder / "mended").touch()
    with running(cache=mock.folder / "cache", solver=mock.command) as session:
        strengths = mock.model("hang", 4.5)({"Thickness": [1, 2, 3, 4, 5, 6]})
    assert strengths.tolist() == [100, 200, 300, 400, 500, 600]
    assert (session.reused, session.runs, mock.runs) == (4, 2, 6)
