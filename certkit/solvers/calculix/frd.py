"""CalculiX's results for its viewer: a mesh, and values averaged at its nodes, in global axes.

Shells are expanded into solids, and each ply of a composite shell becomes an element with a new number. Shear
strains are tensor strains.
"""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from certkit.arrays import Floats, Indices
from certkit.solvers.calculix.status import check_run, is_closed
from certkit.solvers.model import Model, build_mesh
from certkit.solvers.tables import NOT_STATIC, Contents, Table, UnreadableError, bad_row, cut_off

_SHAPES = (
    ("hexahedron", "wedge", "tetrahedron") * 2 + ("triangle",) * 2 + ("quadrilateral",) * 2 + ("line",) * 2
)
_TENSOR = ("xx", "yy", "zz", "xy", "yz", "xz")
_KINDS = {
    "STRESS": ("stress", _TENSOR),
    "TOSTRAIN": ("strain", _TENSOR),
    "DISP": ("displacement", ("x", "y", "z")),
    "FORC": ("force", ("x", "y", "z")),
}
_MODAL = (2, 4)
"""The analysis codes of frequencies and buckling."""
_AVERAGED = (
    "values are averaged at nodes, which lowers a peak at a change of material or thickness, and shells of type "
    "S4R or written with OUTPUT=2D show no bending; compare with the dat file, and check the deck"
)


def read_frd(path: Path) -> Contents:
    """Each increment that was written is a subcase, numbered from 1."""
    if not is_closed(path):
        raise cut_off("it has no closing 9999 line, so the run may have failed")
    check_run(path)
    nodes: dict[int, list[float]] = {}
    elements: dict[int, tuple[str, list[int]]] = {}
    tables, notes, step = [], [], ""
    subcases: dict[str, int] = {}
    with path.open(encoding="latin-1") as lines:
        for line in lines:
            if line.startswith("    2C"):
                labels, points = _values(_block(line, lines), int(line[24:36]), 3, "the nodes")
                nodes |= zip(labels.tolist(), points.tolist(), strict=True)
            elif line.startswith("    3C"):
                elements |= _elements(_block(line, lines), int(line[24:36]))
            elif line.startswith("    1PSTEP"):
                step = "step {2}, increment {1}, ".format(*line[10:].split())
            elif line.startswith("  100C"):
                rows = _block(line, lines)
                name = next(rows).split()[1]
                if name.removesuffix("I") in _KINDS.keys() - {name} or name == "TOSTRAII":
                    raise UnreadableError("the results are those of a frequency response; give a static run")
                if int(line[56:58]) in _MODAL:
                    notes.append(NOT_STATIC)
                elif name in _KINDS:
                    subcase = subcases.setdefault(f"{step}time {float(line[12:24]):g}", len(subcases) + 1)
                    tables.append(_table(name, subcase, rows, int(line[24:36])))
    model = Model(build_mesh(nodes, elements), np.array(sorted(elements), np.int64))
    return Contents(
        tables, model, labels={subcase: label for label, subcase in subcases.items()}, notes=notes
    )


def _block(heading: str, lines: Iterator[str]) -> Iterator[str]:
    if heading.split()[-1] != "1":
        raise UnreadableError("the file is binary or in the short form; request *NODE FILE and *EL FILE")
    for line in lines:
        if line.startswith(" -3"):
            return
        yield line


def _table(name: str, subcase: int, rows: Iterator[str], count: int) -> Table:
    kind, components = _KINDS[name]
    nodes, values = _values((row for row in rows if not row.startswith(" -5")), count, len(components), name)
    if kind == "strain":
        values[:, 3:] *= 2
    parts = dict(zip(components, values.T, strict=True))
    return Table(name, kind, "global", subcase, parts, node=nodes, caveat=_AVERAGED * (components is _TENSOR))


def _values(rows: Iterator[str], count: int, width: int, name: str) -> tuple[Indices, Floats]:
    nodes, values = np.zeros(count, np.int64), np.zeros((count, width))
    done = 0
    for row in rows:
        try:
            # Fields touch, so one that is too wide would shift the rest unnoticed.
            if not row.startswith(" -1") or len(row.rstrip()) != 13 + 12 * width:
                raise ValueError(row)
            nodes[done] = int(row[3:13])
            values[done] = [float(row[start : start + 12]) for start in range(13, 13 + 12 * width, 12)]
        except (ValueError, IndexError):
            raise bad_row(row, name) from None
        done += 1
    if done != count:
        raise UnreadableError(f"the block of {name} has {done} rows, not {count}; write the file again")
    return nodes, values


def _elements(rows: Iterator[str], count: int) -> dict[int, tuple[str, list[int]]]:
    """`count` is only a least number: it counts a composite shell once, not once for each ply."""
    elements: dict[int, tuple[str, list[int]]] = {}
    members: list[int] = []
    for row in rows:
        if row.startswith(" -1"):
            members = []
            elements[int(row[3:13])] = (_SHAPES[int(row[13:18]) - 1], members)
        else:
            members += [int(row[start : start + 10]) for start in range(3, len(row.rstrip()), 10)]
    if len(elements) < count:
        raise UnreadableError(f"the mesh has {len(elements)} elements, not {count}; write the file again")
    return elements
