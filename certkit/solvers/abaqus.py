"""Field output reports of Abaqus/CAE, in their annotated form.

A report does not say which axes it is in: material axes where the section has an orientation, else global or
default shell axes, or any that the viewer was set to. Its shear strains are engineering strains.
"""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from certkit.arrays import Floats, Indices
from certkit.solvers.model import Model
from certkit.solvers.tables import (
    PLY_TENSOR,
    Contents,
    Table,
    UnreadableError,
    bad_row,
    cut_off,
    repeated,
    tensor_names,
    union,
)

_VARIABLES = {
    "S": "stress",
    "E": "strain",
    "LE": "strain",
    "NE": "strain",
    "U": "displacement",
    "RF": "force",
}
_LABELS = {"ElementLabel": "element", "NodeLabel": "node", "IntPt": "point", "IntegrationPoint": "point"}
_COLUMN = re.compile(r"(\w+)\.(.+)@Loc(\d+)")
_LOCATION = re.compile(r"Loc (\d+) ?:(.*)")
_REGION = re.compile(r"Field Output reported at .* for (?:region|part): *(.+)")
_FOOTER = re.compile(r" +(Minimum|Maximum|Total|At Element|At Node|Int Pt|Node)  +[-\d.]")
_LAYER = re.compile(r"(?i)Layer *= *(\d+)")


@dataclass
class _Report:
    axes: str
    tables: list[Table] = field(default_factory=list)
    subcases: dict[str, int] = field(default_factory=dict)
    locations: dict[str, str] = field(default_factory=dict)
    members: dict[tuple[str, str], Indices] = field(default_factory=dict)
    """The elements or nodes of each region."""
    seen: set[tuple[object, ...]] = field(default_factory=set)
    notes: list[str] = field(default_factory=list)


def read_report(path: Path, axes: str) -> Contents:
    """Each frame is a subcase, numbered from 1, and each region a set."""
    lines = path.read_text("latin-1").split("\n")
    last = next(line for line in reversed(lines) if line.strip())
    if lines[-1] or not (_FOOTER.match(last) or not "".join(lines[-3:]).strip()):
        raise cut_off("it ends with neither two blank lines nor a table's extremes or totals")
    report = _Report(axes)
    source: dict[str, str] = {}
    region, awaited = "", False
    for index, line in enumerate(lines):
        key, _, value = (part.strip() for part in line.partition(":"))
        if key in ("ODB", "Step", "Frame"):
            source[key], awaited = " ".join(value.split()), True
        elif re.fullmatch(r"Source [2-9]", key):
            raise UnreadableError("the report mixes several sources in a table; write one frame at a time")
        elif location := _LOCATION.match(line):
            report.locations[location[1]] = location[2]
        elif found := _REGION.match(line):
            region, awaited = found[1].strip().upper(), True
        elif line.startswith("-" * 20):
            label = f"step {source.get('Step', '')}, {source.get('Frame', '')}"
            subcase = report.subcases.setdefault(label, len(report.subcases) + 1)
            end = next(at for at in range(index, len(lines)) if not lines[at].strip())
            _read_table(report, lines[index - 2 : index], lines[index + 1 : end], region, subcase)
            awaited = False
        elif line.startswith("Field Output Report"):
            report.locations, awaited = {}, True
    if awaited:
        raise cut_off("its last heading has no table")
    sets, node_sets = (
        {region: members for (kind, region), members in report.members.items() if kind == owner}
        for owner in ("element", "node")
    )
    _check_instances(sets)
    _check_instances(node_sets)
    labels = {subcase: label for label, subcase in report.subcases.items()}
    return Contents(report.tables, Model(sets=sets, node_sets=node_sets), labels=labels, notes=report.notes)


def _read_table(
    report: _Report, heading: Sequence[str], rows: Sequence[str], region: str, subcase: int
) -> None:
    if not rows:
        raise cut_off(f"the table of {region} has no rows")
    # Headings have blanks in them, but they end where the numbers do.
    ends = [word.end() for word in re.finditer(r"\S+", rows[0])]
    spans = zip([0, *ends[:-1]], [*ends[:-1], None], strict=True)
    names = ["".join(word for line in heading for word in line[start:end].split()) for start, end in spans]
    cells = np.empty((len(rows), len(names)))
    absent = np.zeros(cells.shape, bool)
    for index, row in enumerate(rows):
        try:
            words = row.split()
            if len(words) != len(names):
                raise ValueError(row)
            absent[index] = [word == "NoValue" for word in words]
            cells[index] = [0.0 if word == "NoValue" else float(word) for word in words]
        except ValueError:
            raise bad_row(row, f"the table of {region}") from None
    labels = {
        _LABELS[name]: cells[:, at].astype(np.int64) for at, name in enumerate(names) if name in _LABELS
    }
    if strange := [name for name in names if name not in _LABELS and "@Loc" not in name]:
        raise UnreadableError(
            f"the column {strange[0]!r} is not known; write the report in the annotated form"
        )
    owner = "element" if "element" in labels else "node"
    report.members[owner, region] = union([labels[owner], report.members.get((owner, region), labels[owner])])
    for (variable, location), columns in _groups(names, report).items():
        gaps = absent[:, list(columns.values())]
        if (gaps.any(axis=1) != gaps.all(axis=1)).any():
            raise UnreadableError(
                f"some components of {variable} have NoValue in {region}; report each element type apart"
            )
        if not (kept := ~gaps.all(axis=1)).any():
            continue
        where = report.locations.get(location, "")
        layer = _LAYER.search(where)
        if (key := (subcase, region, variable, where, *labels, *columns)) in report.seen:
            report.notes.append(repeated(f"{variable} of {region} for a frame"))
        report.seen.add(key)
        parts: dict[str, Floats] = {name: cells[kept, at] for name, at in columns.items()}
        in_plane = {tensor_names(report.axes)[index] for index in (0, 1, 3)}
        own = {name: column[kept] for name, column in labels.items()}
        report.tables.append(
            Table(
                f"{variable} at Loc {location} of {region}",
                _VARIABLES[variable],
                report.axes if _VARIABLES[variable] in ("stress", "strain") else "unstated",
                subcase,
                parts,
                element=own.get("element"),
                node=own.get("node"),
                point=own.get("point"),
                ply=np.full(kept.sum(), int(layer[1])) if layer else None,
                plane="shell" in where.lower() and parts.keys() - {"von mises"} == in_plane,
                caveat=_caveat(where, report.locations.values()),
            )
        )


def _caveat(where: str, locations: Iterable[str]) -> str:
    """A report holds only the section points that were active in the viewer, often a shell's bottom face."""
    everywhere = " ".join(locations)
    both_faces = "SNEG" in everywhere and "SPOS" in everywhere and not _LAYER.search(where)
    if both_faces or not re.search("(?i)shell|beam|fraction", where):
        return ""
    return "only the section points in the report are searched; check that it holds both faces and every ply"


def _groups(names: Sequence[str], report: _Report) -> dict[tuple[str, str], dict[str, int]]:
    """For each variable at each location, the column of each of its components."""
    tensor = dict(zip(PLY_TENSOR, tensor_names(report.axes), strict=True))
    known = {**tensor, "1": "x", "2": "y", "3": "z", "Mises": "von mises", "Magnitude": "resultant"}
    groups: dict[tuple[str, str], dict[str, int]] = {}
    for index, name in enumerate(names):
        column = _COLUMN.fullmatch(name)
        if column and column[1] in _VARIABLES and (component := known.get(column[2].removeprefix(column[1]))):
            groups.setdefault((column[1], column[3]), {})[component] = index
        elif name not in _LABELS:
            report.notes.append(f"the column {name.partition('@')[0]} is passed over")
    return groups


def _check_instances(sets: dict[str, Indices]) -> None:
    instances: dict[str, list[Indices]] = {}
    for region, members in sets.items():
        instances.setdefault(region.partition(".")[0], []).append(members)
    each = [union(members) for members in instances.values()]
    if sum(map(len, each)) > len(union(each)):
        raise UnreadableError("several part instances use the same labels; report one instance in each file")
