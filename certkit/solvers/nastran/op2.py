"""Nastran's binary op2 results, through pyNastran."""

import warnings
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path
from typing import Any

import numpy as np

from certkit.solvers.model import Model
from certkit.solvers.nastran.families import STATIC, Family, tables_of
from certkit.solvers.nastran.geometry import ELEMENTS, Geometry
from certkit.solvers.tables import NOT_STATIC, Contents, Table, Unread, UnreadableError, cut_off

_INSTALL = 'run pip install "pyNastran>=1.4.1" in an environment of its own, since pyNastran needs numpy < 2'

_CLASSES: dict[str, tuple[Family, str, list[list[int]]]] = {
    "RealCompositePlate": ("ply", "element_layer", [[0, 1, 2, 3, 4]]),
    "RealPlate": ("shell", "element_node", [[1, 2, 3]]),
    "RealSolid": ("solid", "element_node", [[0, 1, 2, 3, 5, 4]]),
    "RealRod": ("rod", "element", [[0, 2]]),
    "RealBar": ("bar", "element", [[5], [6], [12], [13]]),
    "RealBeam": ("bar", "element_node", [[4], [5]]),
    "RealPlateForce": ("force", "element", [list(range(8))]),
    "RealPlateBilinearForce": ("force", "element_node", [list(range(8))]),
}
"""For each of pyNastran's classes: where its labels are, and the columns of each row that a record gives."""


def read_op2(path: Path) -> Contents:
    """Element results, with the mesh and properties if they were written too."""
    _check_end(path)
    op2 = _load(path)
    tables: list[Table] = []
    unread, notes = [], []
    for name, kind, result in _results(op2):
        subcase, form = int(result.isubcase), type(result).__name__.removesuffix("Array")
        form = form.removesuffix("Stress").removesuffix("Strain")
        if result.analysis_code not in STATIC:
            notes.append(NOT_STATIC)
        elif form in _CLASSES and result.is_sort1:
            tables += _tables(name, kind, subcase, result, *_CLASSES[form])
        elif kind != "force":
            unread.append(Unread(name, kind, subcase, "composite" in name))
    return Contents(tables, _model(op2), unread, notes=notes, solved=[*map(int, op2.isubcase_name_map)])


def _check_end(path: Path) -> None:
    """pyNastran takes a file that stops between two tables for a whole one.

    A table ends with two records that hold a zero, and the file with one more.
    """
    with path.open("rb") as stream:
        mark = stream.read(4)
        ending = (mark + bytes(max(mark)) + mark) * 3
        stream.seek(max(path.stat().st_size - len(ending), 0))
        if stream.read() != ending:
            raise cut_off("it has no end mark")


def _load(path: Path) -> Any:
    try:
        version = import_module("pyNastran").__version__
        read_op2_geom = import_module("pyNastran.op2.op2_geom").read_op2_geom
        logger = import_module("cpylog").SimpleLogger
    except Exception as error:  # Beside numpy 2 it breaks in several ways.
        raise UnreadableError(f"op2 files need pyNastran 1.4.1 or later ({error}); {_INSTALL}") from None
    if [int(part) for part in version.split(".")[:2]] < [1, 4]:
        raise UnreadableError(f"pyNastran {version} is too old; {_INSTALL}")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            # It would print to standard output, which may be carrying JSON.
            log = logger(level="critical", log_func=lambda *_: None)
            return read_op2_geom(
                str(path), log=log, debug=None, xref=False, validate=False, build_dataframe=False
            )
    except Exception as error:  # It has no exception of its own for a file that it does not understand.
        reason = " ".join(str(error).split())[:160]
        raise UnreadableError(
            f"pyNastran cannot read this file ({reason}); use the run's f06 or HDF5 file"
        ) from None


def _results(op2: Any) -> Iterator[tuple[str, str, Any]]:
    for path in op2.get_table_types():
        group, _, name = path.rpartition(".")
        words = name.split("_")
        kind = next((kind for kind in ("stress", "strain", "force") if kind in words[1:]), None)
        if "energy" in words or name.startswith("grid_point"):
            continue
        if kind is not None and group in ("", kind) and isinstance(results := op2.get_result(path), dict):
            yield from (
                (name, kind, result) for result in results.values() if hasattr(result, "analysis_code")
            )


def _tables(
    name: str, kind: str, subcase: int, result: Any, family: Family, source: str, layout: list[list[int]]
) -> list[Table]:
    labels = np.asarray(getattr(result, source), np.int64)
    if labels.ndim == 1:
        labels = np.column_stack([labels, np.zeros_like(labels)])
    axes = "element" if family != "solid" else "unstated" if result.element_cid[:, 1].any() else "global"
    if family == "shell" and kind == "strain" and not result.is_fiber_distance:
        family = "curved shell"
    values = np.asarray(result.data, float)[:, :, layout].reshape(-1, len(layout[0]))
    labels = np.tile(np.repeat(labels, len(layout), axis=0), (len(result.data), 1))
    return tables_of(family, name, kind, axes, subcase, list(labels.T), list(values.T))


def _model(op2: Any) -> Model:
    geometry = Geometry()
    for number, node in op2.nodes.items():
        geometry.grids[int(number)] = (int(node.cp), node.xyz.tolist())
    for number, system in op2.coords.items():
        if number and system.type.startswith("CORD2"):
            points = np.concatenate([system.e1, system.e2, system.e3]).tolist()
            geometry.systems[int(number)] = (system.type[-1], int(system.rid), points)
    for number, element in op2.elements.items():
        if element.type in ELEMENTS:
            pid = None if element.type == "CONROD" else int(element.pid)
            geometry.add_element(element.type, int(number), pid, [int(node or 0) for node in element.nodes])
    return geometry.model()
