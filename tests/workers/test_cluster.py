"""A real Dask scheduler and two workers, on the loopback interface alone."""

import json
import os
import socket
import subprocess
import sys

import numpy as np
import pytest

import certkit as ck
from certkit.analysis.run import run_methods
from certkit.faults import WorkError
from certkit.methods.zone_model import ZoneModel
from certkit.workers import running, spread
from tests import cases
from tests.fe.test_lap_joint import STROUD
from tests.workers import studies
from tests.workers.studies import ROOT, eventually

distributed = pytest.importorskip("distributed")

LOOPBACK = "--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"


class Cluster:
    def __init__(self, folder):
        self.folder, self.started, self.workers = folder, [], []

    def start(self, *words):
        command = [sys.executable, "-m", "dask", *words, *LOOPBACK]
        settings = os.environ | {"PYTHONPATH": str(ROOT), "DASK_TEMPORARY_DIRECTORY": str(self.folder)}
        self.started.append(subprocess.Popen(command, env=settings, stderr=subprocess.DEVNULL))
        return self.started[-1]

    def open(self):
        file = self.folder / "scheduler.json"
        self.start("scheduler", "--port", "0", "--scheduler-file", file)
        eventually(lambda: file.exists() and file.read_text().rstrip().endswith("}"))
        self.address = json.loads(file.read_text())["address"]

    def fill(self):
        while len(self.workers) < 2:
            self.workers.append(self.start("worker", self.address, "--nthreads", "1", "--no-nanny"))
        with distributed.Client(self.address, set_as_default=False) as client:
            eventually(lambda: len(client.nthreads()) == 2)


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    cluster = Cluster(tmp_path_factory.mktemp("dask"))
    try:
        cluster.open()
        yield cluster
    finally:
        for process in cluster.started:
            process.kill()
            process.wait()


def joints(progress):
    model = ck.Model("Joint", "lap joint", STROUD | {"Analysis": "linear", "Width": ck.Normal(25, 1)})
    return model({"Width": np.linspace(20, 30, 12)}).tolist()


def zones(progress):
    case = cases.case(*(cases.zone(f"Zone {number}", limit_stress=180 + number) for number in range(12)))
    found = run_methods([ZoneModel(case, zone) for zone in case.zones], ["airbus", "tsagi"], progress)
    return found.airbus.risk_per_fh, [zone.risk_per_fh for zone in found.airbus.zones.values()], found.tsagi


@pytest.mark.parametrize(("work", "stage"), [(joints, "Runs"), (zones, "Zones"), (zones, "Lives")])
def test_the_numbers_are_the_same_though_a_worker_is_killed(cluster, work, stage):
    def kill_one(name, done, total):
        if name.startswith(stage) and done == 2 < total and len(cluster.workers) == 2:
            cluster.workers.pop(0).kill()

    cluster.fill()
    with running(scheduler=cluster.address, progress=kill_one):
        found = work(kill_one)
    assert len(cluster.workers) == 1
    assert found == work(None)


def test_workers_do_the_work_and_errors_come_back(cluster, mock, monkeypatch):
    cluster.fill()
    with running(scheduler=cluster.address, solver=mock.command, cache=mock.folder / "cache"):
        assert os.getpid() not in spread(studies.process_of, range(4))
        assert mock.model()({"Thickness": [1, 2, 3]}).tolist() == [100, 200, 300]
        assert len(list(mock.folder.glob("cache/*/*.json"))) == 3
        with pytest.raises(ck.InputError, match="Zones!C1: odd"):
            spread(studies.refuse_odd, range(4))
        monkeypatch.setattr(ck, "__version__", "0.0.1")
        with pytest.raises(WorkError, match=r"but this is 0\.0\.1"):
            spread(abs, [1])


def test_a_scheduler_that_does_not_answer(monkeypatch):
    monkeypatch.setattr("certkit.workers.cluster.PATIENCE", 0.5)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        with pytest.raises(ck.InputError, match="no Dask scheduler answers"), running(scheduler=address):
            pass


def test_without_dask(cluster, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(ck.InputError, match=r"dask\[distributed\]"), running(scheduler=cluster.address):
        pass
