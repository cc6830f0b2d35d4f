"""Nastran's HDF5 and op2 files, which need extras."""

import sys

import numpy as np
import pytest

from certkit.faults import InputError
from certkit.results.fe import Peak
from certkit.solvers import read_fe

ZERO = np.array([4, 0, 4], "<i4").tobytes()


def records(integers, reals, rows):
    return np.array(
        rows, [(name, "i8") for name in integers.split()] + [(name, "f8") for name in reals.split()]
    )


@pytest.fixture
def hdf5(tmp_path):
    h5py = pytest.importorskip("h5py", reason="the hdf5 extra is not installed")
    plies = [
        (1, 1, 1, 10, 1, 1, 0, 0),
        (1, 2, 1, -30, 1, 1, 0, 0),
        (1, 1, 2, 20, 1, 1, 0, 0),
        (1, 1, 3, 9e9, 1, 1, 0, 0),
    ]
    tables = {
        "RESULT/DOMAINS": records("ID SUBCASE ANALYSIS", "", [(1, 10, 1), (2, 20, 1), (3, 30, 8)]),
        "RESULT/ELEMENTAL/STRESS/TRIA3_COMP": records("EID PLY DOMAIN_ID", "X1 Y1 T1 L1 L2", plies),
        "RESULT/ELEMENTAL/STRESS/BUSH": records("EID DOMAIN_ID", "TX", [(5, 1, 1)]),
        "RESULT/ELEMENTAL/STRAIN/TRIA3": records(
            "EID DOMAIN_ID", "FD1 X1 Y1 TXY1 FD2 X2 Y2 TXY2", [(1, 1, 0, 0, 0, 0.002, -1, 0.3, 0, 0)]
        ),
        "INPUT/NODE/GRID": np.array(
            [(node + 1, 0, np.eye(3)[node]) for node in range(3)],
            [("ID", "i8"), ("CP", "i8"), ("X", "f8", 3)],
        ),
        "INPUT/ELEMENT/CTRIA3": np.array([(1, 7, (1, 2, 3))], [("EID", "i8"), ("PID", "i8"), ("G", "i8", 3)]),
    }
    with h5py.File(tmp_path / "run.h5", "w") as file:
        for name, table in tables.items():
            file[f"NASTRAN/{name}"] = table
    return tmp_path / "run.h5"


@pytest.fixture
def op2(tmp_path):
    pytest.importorskip("pyNastran", reason="the op2 extra is not installed")
    from pyNastran.op2.op2 import OP2
    from pyNastran.op2.tables.oes_stressStrain.real.oes_composite_plates import RealCompositePlateStressArray

    model = OP2(debug=None, mode="msc")
    for subcase, peak in ((1, 50), (2, -75)):
        data = np.ones((1, 3, 9), "f4")
        data[0, 1, 0] = peak
        model.op2_results.stress.cquad4_composite_stress[subcase] = (
            RealCompositePlateStressArray.add_static_case(
                "OES1C", np.array([[1, 1], [1, 2], [2, 1]], "i4"), data, subcase, "CQUAD4"
            )
        )
    model.write_op2(str(tmp_path / "run.op2"), nastran_format="msc")
    return tmp_path / "run.op2"


def test_hdf5(hdf5):
    fe = read_fe(hdf5)
    summary = fe.summary()
    assert (summary.subcases, summary.peak_fibre_stress) == ((10, 20), Peak(-30, 1, 2, 10))
    assert (summary.unread, summary.has_mesh) == (("STRESS/BUSH",), True)
    assert fe.governing("fibre stress", properties=7, sense="tension").subcase == 20
    assert fe.governing("fibre midplane strain", angle=45, subcases=10).value == pytest.approx(0.001)


def test_hdf5_with_a_subcase_that_has_no_output(hdf5):
    with pytest.importorskip("h5py").File(hdf5, "r+") as file:
        file["NASTRAN/RESULT/DOMAINS"][2] = (3, 30, 1)
        del file["NASTRAN/RESULT/ELEMENTAL/STRESS/TRIA3_COMP"]
    assert "subcase 20, 30 has no static stresses" in read_fe(hdf5).notes[0]


def test_hdf5_with_a_damaged_table(hdf5):
    with pytest.importorskip("h5py").File(hdf5, "a") as file:
        del file["NASTRAN/RESULT/DOMAINS"]
        file["NASTRAN/RESULT/DOMAINS"] = np.dtype("i8")
    with pytest.raises(InputError, match="damaged"):
        read_fe(hdf5)


def test_op2(op2, capsys):
    capsys.readouterr()
    summary = read_fe(op2).summary()
    assert (summary.subcases, summary.peak_fibre_stress) == ((1, 2), Peak(-75, 1, 2, 2))
    assert capsys.readouterr().out == ""


@pytest.mark.parametrize(("form", "step"), [("hdf5", 97), ("op2", 4)])
def test_no_cut_gives_an_answer(request, write, form, step):
    data = request.getfixturevalue(form).read_bytes()
    for cut in range(step, len(data), step):
        with pytest.raises(InputError, match="cut off"):
            read_fe(write(data[:cut]))


@pytest.mark.parametrize(
    ("module", "content"),
    [("h5py", b"\x89HDF\r\n\x1a\n"), ("pyNastran", ZERO * 4)],
    ids=range(2),
)
def test_a_missing_extra_is_named(write, monkeypatch, module, content):
    monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(InputError, match=f'pip install "?{module}'):
        read_fe(write(content))
