"""What CalculiX prints for *EL PRINT and *NODE PRINT.

A row at an integration point ends with the name of its axes: the user's orientation, a name that CalculiX made
for a shell without one, or nothing for global axes. Shear strains are tensor strains.
"""

from array import array
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from certkit.arrays import Indices
from certkit.solvers.calculix.headings import TITLE, static_headings
from certkit.solvers.calculix.status import check_run
from certkit.solvers.model import Model
from certkit.solvers.tables import (
    NOT_STATIC,
    Contents,
    Table,
    UnreadableError,
    bad_row,
    cut_off,
    number,
    repeated,
    tensor_names,
    union,
)

_KINDS = {
    "stresses": ("stress", 2, 6),
    "strains": ("strain", 2, 6),
    "displacements": ("displacement", 1, 3),
    "forces": ("force", 1, 3),
    "total force": ("total force", 0, 3),
}
"""The kind of each block, and how many labels and values its rows have."""

_ONE_LAYER = (1, 2, 4, 8, 9, 27)
"""How many integration points an element without plies can have."""
_INSIDE = (
    "elements without plies have values at integration points only, below the surface, where a shell has as "
    "little as 58% of its bending stress, and an S4R none; where bending matters, use the frd file"
)


@dataclass
class _Block:
    title: str
    region: str
    subcase: int
    labels: "array[int]" = field(default_factory=lambda: array("q"))
    values: "array[float]" = field(default_factory=lambda: array("d"))
    systems: "array[int]" = field(default_factory=lambda: array("q"))
    """For each row, which orientation it is in: -1 for none, 0 for a shell's default."""
    local: bool = False

    @property
    def name(self) -> str:
        return f"{self.title} for set {self.region}"

    def label(self, column: int) -> Indices:
        return np.frombuffer(self.labels, np.int64)[column :: _KINDS[self.title][1]]


def read_dat(path: Path, deck: Model) -> Contents:
    """Each printed time is a subcase, numbered from 1. `deck` tells how many rows to expect."""
    check_run(path)
    blocks, times, notes = _blocks(path)
    tables: list[Table] = []
    sets, node_sets = {}, dict[str, Indices]()
    for block in blocks:
        _check_whole(block, blocks, deck)
        kind, labels, count = _KINDS[block.title]
        values = np.frombuffer(block.values).reshape(-1, count)
        if labels == 2:
            tables += _at_points(block, deck)
            sets[block.region] = union([block.label(0)])
            continue
        parts, axes = dict(zip("xyz", values.T, strict=True)), "unstated" if block.local else "global"
        node, region = (block.label(0), "") if labels else (None, block.region)
        tables.append(Table(block.name, kind, axes, block.subcase, parts, node=node, region=region))
        if node is not None or block.region not in node_sets:
            node_sets[block.region] = union([] if node is None else [node])
    if len(times) < deck.printed_steps:
        raise cut_off(f"it has {len(times)} of the deck's {deck.printed_steps} steps")
    names = {subcase: f"time {time:g}" for time, subcase in times.items()}
    return Contents(tables, Model(sets=sets, node_sets=node_sets), labels=names, notes=notes)


def _blocks(path: Path) -> tuple[list[_Block], dict[float, int], list[str]]:
    blocks: list[_Block] = []
    times: dict[float, int] = {}
    notes, systems = [], {"": 0}
    block, line, seen = None, "", set()
    with path.open(encoding="latin-1") as lines:
        headings = iter(list(static_headings(whole for whole in lines if whole.endswith("\n"))))
        lines.seek(0)
        for line in lines:
            if not line.endswith("\n"):
                raise cut_off("its last line is not whole")
            if not (words := line.split()):
                continue
            if not words[0][0].isalpha() or words[0].lower() in ("nan", "infinity"):
                if block is not None:
                    _add_row(block, words, systems)
                continue
            block = None
            if not TITLE.match(line):
                continue
            if (heading := next(headings)) is None:
                notes.append(NOT_STATIC)
            elif heading.title in _KINDS:
                block = _Block(heading.title, heading.region, times.setdefault(heading.time, len(times) + 1))
                blocks.append(block)
                if heading in seen:
                    notes.append(repeated(f"the {block.name} at time {heading.time:g}"))
                seen.add(heading)
            else:
                notes.append(f"the output of {heading.title} is passed over")
    if blocks and not line.strip() and block is not None:
        raise cut_off("it ends where a block should begin")
    return blocks, times, notes


def _add_row(block: _Block, words: list[str], systems: dict[str, int]) -> None:
    _, labels, count = _KINDS[block.title]
    try:
        if not 0 <= len(words) - labels - count <= 1:
            raise ValueError(words)
        block.labels.extend(map(int, words[:labels]))
        block.values.extend(map(number, words[labels : labels + count]))
    except ValueError:
        raise bad_row(" ".join(words), block.name) from None
    named = len(words) > labels + count
    block.local |= named
    block.systems.append(systems.setdefault(words[-1].partition("_shell_")[0], len(systems)) if named else -1)


def _elements(block: _Block) -> tuple[Indices, Indices]:
    """The first row of each element, and its number of rows."""
    starts = np.flatnonzero(np.diff(block.label(0), prepend=-1))
    return starts, np.diff(starts, append=len(block.systems))


def _check_whole(block: _Block, blocks: list[_Block], deck: Model) -> None:
    """The file has no end mark, so look for every other sign that it stops at the end of a line."""
    labels = _KINDS[block.title][1]
    if not block.values:
        raise cut_off(f"the block of {block.name} has no rows")
    twin = next(
        other for other in blocks if other.region == block.region and _KINDS[other.title][1] == labels
    )
    if block is blocks[-1] and len(block.labels) < len(twin.labels):
        raise cut_off(f"the last block of {block.name} is shorter than an earlier one")
    if labels == 1 and block is blocks[-1] and deck.mesh and block.region in deck.node_sets:
        used = union(cells.nodes.ravel() for cells in deck.mesh.cells)
        if (missing := np.setdiff1d(np.intersect1d(deck.node_sets[block.region], used), block.label(0))).size:
            raise cut_off(f"node {missing[0]} of the deck's set {block.region} has no {block.title}")
    if labels != 2:
        return
    element = block.label(0)
    starts, counts = _elements(block)
    if (block.label(1) != np.arange(len(element)) - np.repeat(starts, counts) + 1).any():
        raise UnreadableError(f"integration points are missing in the {block.name}; write the file again")
    if block is not blocks[-1] or twin is not block:
        return
    if (missing := np.setdiff1d(deck.sets.get(block.region, element), element)).size:
        raise cut_off(f"element {missing[0]} of the deck's set {block.region} has no {block.title}")
    last, count = int(element[-1]), int(counts[-1])
    systems, before = block.systems, starts[-2] if len(starts) > 1 else starts[-1]
    # With no deck to ask, the first points of the element before are taken for an element that was cut.
    begun = count < starts[-1] - before and systems[before : before + count] == systems[-count:]
    possible = count in _ONE_LAYER or count % 8 == 0 or count % 6 == 0
    if count < deck.points[last] if last in deck.points else begun or not possible:
        advice = "" if deck.elements.size else "; if it is whole, give the deck as the geometry"
        raise cut_off(f"element {last} has only {count} integration points{advice}")


def _at_points(block: _Block, deck: Model) -> Iterator[Table]:
    kind = _KINDS[block.title][0]
    element, point, systems = block.label(0), block.label(1), np.frombuffer(block.systems, np.int64)
    values = np.frombuffer(block.values).reshape(-1, 6)
    if kind == "strain":
        values = values * [1, 1, 1, 2, 2, 2]
    starts, counts = _elements(block)
    sizes = [
        deck.points_in_ply.get(label) or _points_in_ply(systems[start : start + count])
        for label, start, count in zip(element[starts].tolist(), starts, counts, strict=True)
    ]
    size = np.repeat(sizes, counts)
    ply = np.where(size > 0, (point - 1) // np.maximum(size, 1) + 1, 0)
    # A ply with no orientation has its fibres along the shell's default axis.
    in_ply = (systems > 0) | ((systems == 0) & ~np.isin(np.repeat(counts, counts), _ONE_LAYER))
    for axes, rows in (("ply", in_ply), ("element", ~in_ply & (systems == 0)), ("global", systems < 0)):
        if rows.any():
            parts = dict(zip(tensor_names(axes), values[rows].T, strict=True))
            yield Table(
                block.name,
                kind,
                axes,
                block.subcase,
                parts,
                element=element[rows],
                ply=ply[rows],
                point=point[rows],
                caveat="" if ply[rows].all() else _INSIDE,
            )


def _points_in_ply(systems: Indices) -> int:
    """8 in a quadrilateral and 6 in a triangle; 0 where there are no plies, or where either would fit."""
    if len(systems) in _ONE_LAYER:
        return 0
    fits = [
        size
        for size in (8, 6)
        if len(systems) % size == 0 and (systems == np.repeat(systems[::size], size)).all()
    ]
    return fits[0] if len(fits) == 1 else 0
