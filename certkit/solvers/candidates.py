"""The values that may govern a selection, once it is sure that none is missing."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from certkit.arrays import Floats, Indices
from certkit.solvers.model import Mesh
from certkit.solvers.quantities import Quantity, SelectionError
from certkit.solvers.selection import Selection, listed
from certkit.solvers.tables import Table, Unread, union

_PRINTED_AS = {
    "midplane strain": "strain",
    "curvature": "strain",
    "shell force": "force",
    "shell moment": "force",
}


@dataclass(frozen=True, eq=False)
class Column:
    """The `values` of a quantity in some `rows` of a table."""

    table: Table
    rows: Indices
    values: Floats
    angle: float | None


@dataclass(frozen=True, eq=False)
class Candidates:
    """Columns that between them cover every one of `elements` in every one of `subcases`."""

    columns: Sequence[Column]
    elements: Indices
    subcases: tuple[int, ...]

    @property
    def caveats(self) -> tuple[str, ...]:
        """Why the true peak may be higher than any of the values."""
        caveats = [column.table.caveat for column in self.columns if column.table.caveat]
        if any(column.angle is not None and column.table.axes == "element" for column in self.columns):
            caveats.append(
                "the ply angle runs from each element's own x axis, not from its material direction; check that "
                "the two agree in every element"
            )
        return tuple(dict.fromkeys(caveats))


def on_elements(table: Table, mesh: Mesh | None) -> Table:
    """A table of values at nodes, with a row for each node of each element whose nodes all have values."""
    if table.element is not None or table.node is None:
        return table
    if mesh is None:
        raise SelectionError(
            "the results are at nodes, and the mesh is not known; give the deck as the geometry"
        )
    owners, members = [], []
    for cells in mesh.cells:
        whole = (np.isin(cells.nodes, table.node) | (cells.nodes == 0)).all(axis=1)
        row, place = np.nonzero(cells.nodes * whole[:, None])
        owners.append(cells.elements[row])
        members.append(cells.nodes[row, place])
    element, node = np.concatenate(owners), np.concatenate(members)
    # A node has several rows where a report does not average across regions.
    order = np.argsort(table.node, kind="stable")
    first, last = (np.searchsorted(table.node[order], node, side) for side in ("left", "right"))
    counts = last - first
    rows = order[np.repeat(last - counts.cumsum(), counts) + np.arange(counts.sum())]
    return replace(
        table,
        components={name: values[rows] for name, values in table.components.items()},
        element=np.repeat(element, counts),
        node=table.node[rows],
        ply=None if table.ply is None else table.ply[rows],
        point=None,
    )


def gather(
    tables: Sequence[Table], unread: Sequence[Unread], quantity: Quantity, selection: Selection
) -> Candidates:
    """The values of `quantity` in `selection`. It is an error if any part of the selection has none."""
    tensor = quantity.kind.endswith(("stress", "strain"))
    unread = [table for table in unread if table.kind == _PRINTED_AS.get(quantity.kind, quantity.kind)]
    unread = [table for table in unread if table.layered or not quantity.in_plies]
    held = {table.subcase for table in tables if tensor or table.kind == quantity.kind}
    subcases = selection.subcases or tuple(sorted(held | {table.subcase for table in unread}))
    tables = [table for table in tables if table.subcase in subcases]
    unread = [table for table in unread if table.subcase in subcases]
    if unread and selection.elements is None:
        raise SelectionError(
            f"the table {unread[0].name} is not understood, and may hold the governing {quantity}; select "
            "elements or subcases that are not in it, or give its values as a CSV file"
        )
    found = [(table, values, angle) for table in tables for values, angle in quantity.values(table)]
    if selection.regions:
        found = [item for item in found if item[0].region in ("", *selection.regions)]
    hint = _hint(tables, unread, quantity)
    if not found:
        raise SelectionError(f"there is no {quantity} in {selection.description}; {hint}")
    elements = _expected(tables, quantity) if selection.elements is None else selection.elements
    for subcase in subcases:
        sources = [table for table, _, _ in found if table.subcase == subcase]
        if not sources:
            raise SelectionError(f"subcase {subcase} has no {quantity}; name the subcases to search")
        _require(elements, sources, selection, f"no {quantity} in subcase {subcase}; {hint}")
    columns = []
    for table, values, angle in found:
        if (rows := _rows(table, selection)).size:
            columns.append(Column(table, rows, values[rows], angle))
    if selection.plies is not None:
        plies = union(column.table.ply[column.rows] for column in columns if column.table.ply is not None)
        if (absent := np.setdiff1d(selection.plies, plies)).size:
            raise SelectionError(f"the selection has no ply {listed(absent)}; check the numbers")
    if not columns:
        raise SelectionError(f"there is no {quantity} in {selection.description}; widen the selection")
    return Candidates(columns, elements, subcases)


def _expected(tables: Sequence[Table], quantity: Quantity) -> Indices:
    """The elements that a search of the whole file must cover: for a ply quantity, those that have plies."""
    kinds = ("strain", "midplane strain") if quantity.kind == "strain" else (quantity.kind,)
    return union(
        table.elements
        for table in tables
        if table.kind in kinds and (table.axes == "ply" or not quantity.in_plies)
    )


def _require(elements: Indices, sources: Sequence[Table], selection: Selection, lack: str) -> None:
    if regions := {table.region for table in sources if table.region}:
        if absent := set(selection.regions) - regions:
            raise SelectionError(f"set {listed(sorted(absent))} has {lack}")
        return
    if (missing := np.setdiff1d(elements, union(table.elements for table in sources))).size:
        raise SelectionError(f"element {listed(missing)} has {lack}")
    if selection.nodes is not None:
        nodes = union(table.node for table in sources if table.node is not None)
        if (missing := np.setdiff1d(selection.nodes, nodes)).size:
            raise SelectionError(f"node {listed(missing)} has {lack}")


def _rows(table: Table, selection: Selection) -> Indices:
    keep = np.ones(len(table), bool)
    if table.region and selection.regions:
        return np.flatnonzero(keep)
    filters = (table.element, selection.elements), (table.node, selection.nodes), (table.ply, selection.plies)
    for labels, wanted in filters:
        if wanted is not None:
            keep &= False if labels is None else np.isin(labels, wanted)
    return np.flatnonzero(keep)


def _hint(tables: Sequence[Table], unread: Sequence[Unread], quantity: Quantity) -> str:
    axes = {table.axes for table in tables if table.kind == quantity.kind}
    if unread:
        return f"it may be in the table {unread[0].name}, which is not understood"
    if quantity.kind == "strain" and any(table.kind == "midplane strain" for table in tables):
        return (
            "some shells have mid-plane strains only, which leave out bending: request STRAIN(FIBER), ask for "
            f"'{quantity.measure} midplane strain', or select other elements"
        )
    if quantity.angles and axes:
        return "a ply angle needs the in-plane strains in laminate or element axes"
    if quantity.in_plies and axes and "ply" not in axes:
        turn = (
            ", or give the ply angle" if "strain" in quantity.kind and axes & {"laminate", "element"} else ""
        )
        return f"the file's axes are {listed(sorted(axes))}, not ply axes: request ply output{turn}"
    return "check the selection, and the output that the run requested"
