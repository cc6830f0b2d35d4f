"""The readers of solver output, on files whose peak stress is known."""

import math
from collections.abc import Iterator
from functools import partial
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

import certkit as ck
from certkit.validation import ccx
from certkit.validation.check import EXACT, QUADRATURE, Check, relative, skipped

_GROUP = "fe-readers"
_check = partial(relative, _GROUP)
_ROWS = (
    (11, 1, 120.5, 12.0, -3.5),
    (11, 2, -35.25, -0.75, 20.0),
    (12, 1, 310.0, 8.5, 0.25),
    (12, 2, -412.75, 0.625, 47.5),
    (13, 1, 400.0, -6.0, 9.0),
    (13, 2, 8.5, 31.0, -14.0),
)
"""Element, ply, and the stresses along the fibres, across them and in shear."""
_BAR = """*NODE, NSET=NALL
1,0,0,0\n2,10,0,0\n3,10,2,0\n4,0,2,0\n5,0,0,2\n6,10,0,2\n7,10,2,2\n8,0,2,2
*ELEMENT, TYPE=C3D8, ELSET=EALL\n1,1,2,3,4,5,6,7,8
*MATERIAL, NAME=M\n*ELASTIC\n70000,0.3\n*SOLID SECTION, ELSET=EALL, MATERIAL=M
*BOUNDARY\n1,1,3\n4,1,1\n4,3,3\n5,1,1\n8,1,1
*STEP\n*STATIC\n*CLOAD\n2,1,250\n3,1,250\n6,1,250\n7,1,250
*EL PRINT, ELSET=EALL\nS,E\n*EL FILE\nS,E\n*END STEP
*STEP\n*STATIC\n*BOUNDARY\nNALL,1,3\n3,1,1,0.004\n4,1,1,0.004\n7,1,1,0.004\n8,1,1,0.004\n*END STEP
"""
"""It is pulled, and then sheared."""


def checks() -> Iterator[Check]:
    """The peak is the stress of largest magnitude, with its sign."""
    table = "element,ply,axes,s11,s22,s12\n" + "{},{},ply,{},{},{}\n" * len(_ROWS)
    with TemporaryDirectory() as name:
        folder = Path(name)
        yield from _plies("Nastran f06", _read(folder / "a.f06", _f06()))
        yield from _plies("Abaqus report", _read(folder / "a.rpt", _report(), axes="ply"))
        yield from _plies("CSV", _read(folder / "a.csv", table.format(*sum(_ROWS, ()))))
        if find_spec("h5py"):
            yield from _plies("Nastran HDF5", _hdf5(folder / "a.h5"))
        else:
            yield skipped(_GROUP, "All checks of Nastran HDF5", "the extra hdf5 is not installed")
        strains = _read(folder / "b.csv", "element,axes,e11,e22,tensor_e12\n1,laminate,0.003,-0.001,0.002\n")
        zone = strains.zones(
            {"name": "Skin", "strength": 9000, "unit": "microstrain"}, "fibre strain", scale=1e6, angle=30
        )[0]
        fibre = np.array([math.sqrt(3) / 2, 1 / 2])
        yield _check(
            "A zone's limit strain, in a ply at 30°",
            fibre @ [[3000, 2000], [2000, -1000]] @ fibre,
            "The strain tensor, projected on the fibre",
            zone.limit_stress,
            EXACT,
            "microstrain",
        )
        yield from _calculix(folder)


def _read(path: Path, text: str, **options: Any) -> Any:
    path.write_text(text, "ascii")
    return ck.read_fe(path, **options)


def _plies(name: str, results: Any) -> Iterator[Check]:
    element, ply, along, across, shear = max(_ROWS, key=lambda row: abs(row[2]))
    found, source = results.governing("fibre stress"), "The figures written to the file"
    yield _check(f"{name}: peak fibre stress", along, source, found.value, EXACT, "MPa")
    yield Check(_GROUP, f"{name}: its element", element, source, found.element, 0)
    yield Check(_GROUP, f"{name}: its ply", ply, source, found.ply, 0)
    expected = math.sqrt(along**2 - along * across + across**2 + 3 * shear**2)
    found = results.governing("von Mises stress")
    yield _check(f"{name}: peak von Mises stress", expected, source, found.value, EXACT, "MPa")


def _calculix(folder: Path) -> Iterator[Check]:
    if not (solver := ccx.find()):
        yield skipped(_GROUP, "All checks of CalculiX's dat and frd", ccx.ABSENT)
        return
    ccx.run(solver, _BAR, folder)
    # CalculiX's extrapolation to the nodes is itself slightly off force over area.
    block = (folder / "job.frd").read_text("ascii").split(" -4  STRESS")[1].split("\n -3")[0]
    printed = max(float(line[13:25]) for line in block.splitlines() if line.startswith(" -1"))
    for kind, stress, source, within in (
        ("dat", 4 * 250 / 2**2, "Force over area", EXACT),
        ("frd", printed, "The figure that CalculiX wrote, cut from its columns", QUADRATURE),
    ):
        results = ck.read_fe(folder / f"job.{kind}")
        found = results.governing("xx stress").value
        yield _check(f"CalculiX {kind}: stress in a bar", stress, source, found, EXACT, "MPa")
        found, source = results.governing("xy strain").value, "Displacement over height"
        yield _check(f"CalculiX {kind}: engineering shear strain", 0.004 / 2, source, found, within)


def _hdf5(path: Path) -> Any:
    columns = [(key, "i8") for key in ("DOMAIN_ID", "EID", "PLY")]
    columns += [(key, "f8") for key in ("X1", "Y1", "T1", "L1", "L2")]
    with import_module("h5py").File(path, "w") as file:
        file["NASTRAN/RESULT/DOMAINS"] = np.array(
            [(1, 1, 1)], [(key, "i8") for key in ("ID", "SUBCASE", "ANALYSIS")]
        )
        file["NASTRAN/RESULT/ELEMENTAL/STRESS/QUAD4_COMP"] = np.array(
            [(1, *row, 0, 0) for row in _ROWS], columns
        )
    return ck.read_fe(path)


def _f06() -> str:
    title = "   ".join(
        " ".join(word) for word in ["STRESSES", "IN", "LAYERED", "COMPOSITE", "ELEMENTS", "(QUAD4)"]
    )
    one = f"{1.0: .5E}"
    line = "0{:9}{:5}  {: .5E} {: .5E} {: .5E}" + f"   {one} {one}   12.50 {one} {one} {one}"
    lines = [
        "1\n0        N A S T R A N    E X E C U T I V E    C O N T R O L    E C H O\n     SOL 101",
        f"1    PANEL{'MSC Nastran':>100}   PAGE     1\n     LIMIT LOAD\n0{'':108}SUBCASE 1\n \n{'':19}{title}",
        "   ELEMENT  PLY  STRESSES IN FIBER AND MATRIX DIRECTIONS    INTER-LAMINAR  STRESSES  "
        "PRINCIPAL STRESSES (ZERO SHEAR)      MAX",
        "     ID      ID    NORMAL-1     NORMAL-2     SHEAR-12     SHEAR XZ-MAT  SHEAR YZ-MAT  "
        "ANGLE    MAJOR        MINOR        SHEAR",
        *(line.format(*row) for row in _ROWS),
        f"1{'':40}* * * END OF JOB * * *\n",
    ]
    return "\n".join(lines)


def _report() -> str:
    where = "Integration point values at shell < composite > from source 1 : fraction = 0.0, Layer ="
    names = [f"S.S{part}" for part in (11, 11, 22, 22, 12, 12)]
    cells = [("Element", "Int", *names), ("Label", "Pt", *("@Loc 1", "@Loc 2") * 3), ("-" * 16,) * 8]
    values = [
        (first[0], 1, *(ply[column] for column in (2, 3, 4) for ply in (first, second)))
        for first, second in zip(_ROWS[::2], _ROWS[1::2], strict=True)
    ]
    return (
        f"{'*' * 80}\nField Output Report\n\nSource 1\n---------\n\n   ODB: panel.odb\n   Step: Limit\n"
        f"   Frame: Increment      1: Step Time =    1.000\n\nLoc 1 : {where} 1\nLoc 2 : {where} 2\n\n"
        "Field Output reported at integration points for region: PANEL-1.Skin\n\n"
        + "".join("".join(f"{cell:>16}" for cell in row) + "\n" for row in [*cells, *values])
        + "\n\n"
    )
