"""Results of any solver as a CSV file, with a row for each element, ply and subcase."""

import codecs
import csv
import io
import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

import numpy as np

from certkit.arrays import Floats, Indices
from certkit.faults import nearest
from certkit.solvers.model import Model, grouped
from certkit.solvers.tables import AXES, PLY_TENSOR, TENSOR, Contents, Table, UnreadableError, tensor_names

_LABELS = ("element", "node", "ply", "subcase")
_TEXTS = ("axes", "property", "set", "notes")
_VALUES = {
    f"{prefix}{names[index]}": (kind, index, factor)
    for names in (PLY_TENSOR, TENSOR)
    for prefix, kind, indices, factor in (
        ("s", "stress", range(6), 1),
        ("e", "strain", range(3), 1),
        ("g", "strain", range(3, 6), 1),
        ("tensor_e", "strain", range(3, 6), 2),
    )
    for index in indices
}
"""Each column's kind, its place in the tensor, and the factor that makes a shear strain an engineering one."""

_DEEPEST_HEADER = 20
_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}")

_Columns = Mapping[str, Sequence[tuple[int, str]]]
"""The line number and text of each cell, under its column's name."""


def is_csv(head: bytes) -> bool:
    """Whether a file that begins so is such a table."""
    return _header(_lines(head)) is not None


def read_csv(path: Path, axes: str | None) -> Contents:
    """`axes` stands in for a column of that name."""
    columns = _columns(path)
    count = len(next(iter(columns.values())))
    labels = {name: _labels(name, columns) for name in _LABELS if name in columns}
    values = {name: _numbers(name, columns) for name in columns if name in _VALUES}
    stated = (
        [text.lower() for _, text in columns["axes"]] if "axes" in columns else [axes or "unstated"] * count
    )
    if unknown := set(stated) - set(AXES):
        raise UnreadableError(f"{min(unknown)!r} are not known axes; choose from {', '.join(AXES)}")
    if axes is not None and set(stated) != {axes}:
        raise UnreadableError(f"the axes column does not agree with the stated axes {axes!r}; keep one")
    subcases, systems = labels.pop("subcase", np.ones(count, int)), np.array(stated)
    tables: list[Table] = []
    for subcase, system in dict.fromkeys(zip(subcases.tolist(), stated, strict=True)):
        rows = np.flatnonzero((subcases == subcase) & (systems == system))
        own = {name: column[rows] for name, column in labels.items()}
        tables += _tables({name: column[rows] for name, column in values.items()}, own, system, subcase)
    return Contents(tables, _model(columns, labels))


def _lines(data: bytes) -> list[str]:
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        text = data.decode("utf-16", errors="replace")
    else:
        try:
            text = data.decode("utf-8-sig")
        except UnicodeDecodeError:
            text = data.removeprefix(codecs.BOM_UTF8).decode("cp1252", errors="replace")
    return io.StringIO(text, newline="").readlines()


def _header(lines: Sequence[str]) -> tuple[int, str] | None:
    """The number of lines above the header, and the separator. Below a title, a header must name a value."""
    for above, line in enumerate(lines[:_DEEPEST_HEADER]):
        separator = next((one for one in ";,\t" if one in line), "")
        names = {name.strip(' "\t\r\n').lower() for name in line.split(separator)} if separator else set()
        if names & {"element", "node"} and (not above or names & _VALUES.keys()):
            return above, separator
    return None


def _columns(path: Path) -> _Columns:
    lines = _lines(path.read_bytes())
    if not lines[-1].endswith(("\n", "\r")):
        raise UnreadableError(
            "the last line has no line end, so the file may be cut off; if it is whole, add one"
        )
    above, separator = _header(lines) or (0, ",")
    reader = csv.reader(lines[above:], delimiter=separator, strict=True)
    try:
        names = [name.strip().lower() for name in next(reader)]
        rows = [(above + reader.line_num, row) for row in reader if any(cell.strip() for cell in row)]
    except csv.Error as error:
        raise UnreadableError(f"line {above + reader.line_num} cannot be read ({error}); mend it") from None
    _check_names([name for name in names if name])
    for line, row in rows:
        if len(row) != len(names):
            raise UnreadableError(f"line {line} has {len(row)} cells, not {len(names)}; mend it")
        if "" in names and any(cell.strip() for name, cell in zip(names, row, strict=True) if not name):
            raise UnreadableError(f"line {line} has a value under no heading; name its column, or remove it")
    columns = {name: [(line, row[at].strip()) for line, row in rows] for at, name in enumerate(names) if name}
    if separator != ",":
        values = columns.keys() & _VALUES
        _check_marks(sorted(cell for name in values for cell in columns[name]), separator)
        columns |= {name: [(line, text.replace(",", ".")) for line, text in columns[name]] for name in values}
    return columns


def _check_marks(cells: Sequence[tuple[int, str]], separator: str) -> None:
    """Refuse 1,500 or 1.500 where no other value shows it to be a decimal, and something suggests thousands."""
    sure = {mark for _, text in cells if not _GROUPED.fullmatch(text) for mark in ".," if mark in text}
    hundreds = any(re.fullmatch(r"[+-]?[0-9]{3}", text) for _, text in cells)
    for line, text in (cell for cell in cells if _GROUPED.fullmatch(cell[1])):
        mark = text[-4]
        if sure - {mark} or (not sure and (hundreds or (mark, separator) == (",", "\t"))):
            raise UnreadableError(
                f"line {line}: {text!r} is ambiguous, as its {mark!r} may mark thousands or decimals; save the "
                "numbers with one decimal mark and no thousands marks"
            )


def _check_names(names: Sequence[str]) -> None:
    known, seen = [*_LABELS, *_TEXTS, *_VALUES], set()
    for name in names:
        if f"tensor_{name}" in _VALUES:
            raise UnreadableError(
                f"the column {name} could be either kind of shear strain; name it g{name[1:]} if it is "
                f"engineering shear, or tensor_{name} if it is half of that"
            )
        if name not in known:
            guess = nearest(name, known) or "notes"
            raise UnreadableError(f"the column {name!r} is not known; did you mean {guess!r}?")
        if (meaning := _VALUES[name][:2] if name in _VALUES else name) in seen:
            raise UnreadableError(f"the column {name} repeats an earlier one; remove one")
        seen.add(meaning)


def _labels(name: str, columns: _Columns) -> Indices:
    whole = [text.removesuffix(".0") for _, text in columns[name]]
    for (line, text), digits in zip(columns[name], whole, strict=True):
        if not (digits.isdecimal() and int(digits) > 0) and (text or name != "ply"):
            raise UnreadableError(f"line {line}: {name} is {text!r}; enter a whole number, 1 or more")
    return np.array([int(digits or 0) for digits in whole], np.int64)


def _numbers(name: str, columns: _Columns) -> Floats:
    values = np.empty(len(columns[name]))
    for index, (line, text) in enumerate(columns[name]):
        try:
            values[index] = float(text)
        except ValueError:
            raise UnreadableError(f"line {line}: {name} is {text!r}; enter a number") from None
    return values * _VALUES[name][2]


def _tables(
    values: Mapping[str, Floats], labels: Mapping[str, Indices], axes: str, subcase: int
) -> Iterator[Table]:
    for kind in ("stress", "strain"):
        given = {_VALUES[name][1]: column for name, column in values.items() if _VALUES[name][0] == kind}
        if given:
            parts = {tensor_names(axes)[index]: given[index] for index in sorted(given)}
            element, node, ply = (labels.get(name) for name in ("element", "node", "ply"))
            plane = given.keys() == {0, 1, 3}
            yield Table(
                f"{kind} columns",
                kind,
                axes,
                subcase,
                parts,
                element=element,
                node=node,
                ply=ply,
                plane=plane,
            )


def _model(columns: _Columns, labels: Mapping[str, Indices]) -> Model:
    owners = labels.get("element", labels.get("node", np.zeros(0, int))).tolist()
    properties: dict[int, str] = {}
    for element, (line, name) in zip(owners, columns.get("property", ()), strict=False):
        if (
            "element" not in labels
            or not name
            or properties.setdefault(element, name.upper()) != name.upper()
        ):
            raise UnreadableError(f"line {line}: each element needs one property, the same in all its rows")
    members: dict[str, list[int]] = {}
    for owner, (_, names) in zip(owners, columns.get("set", ()), strict=False):
        for name in filter(str.strip, names.split(";")):
            members.setdefault(name.strip().upper(), []).append(owner)
    sets = {name: np.unique(group) for name, group in members.items()}
    return Model(sets=sets, properties=grouped(properties)) if "element" in labels else Model(node_sets=sets)
