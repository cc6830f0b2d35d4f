"""A result file, read, and the questions that a zone asks of it."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, Unpack

import numpy as np

from certkit.arrays import Indices
from certkit.case.zone import Zone
from certkit.faults import Finding, InputError
from certkit.results.fe import FeFile, FeSummary, Governing, Peak, TableSummary
from certkit.solvers.candidates import Candidates, gather, on_elements
from certkit.solvers.governing import Worst, worst_of_all, worst_of_each
from certkit.solvers.model import Mesh, Model
from certkit.solvers.quantities import Quantity, SelectionError, parse_quantity
from certkit.solvers.selection import Choice, Selection, listed, select
from certkit.solvers.tables import Table, Unread, union
from certkit.solvers.zones import template_zone, zones_from

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False)
class FeResults:
    """The tables of a result file, in its own units. `notes` say what was passed over on purpose."""

    file: str
    format: str
    sha256: str
    tables: tuple[Table, ...] = field(repr=False)
    model: Model = field(repr=False)
    unread: tuple[Unread, ...]
    subcase_labels: Mapping[int, str]
    notes: tuple[str, ...]

    @cached_property
    def subcases(self) -> tuple[int, ...]:
        """In rising order."""
        return tuple(
            sorted({table.subcase for table in self.tables} | {table.subcase for table in self.unread})
        )

    @property
    def mesh(self) -> Mesh | None:
        """From the file, or else from the geometry."""
        return self.model.mesh

    def governing(
        self,
        quantity: str,
        *,
        sense: str = "magnitude",
        angle: float | Sequence[float] | None = None,
        **choice: Unpack[Choice],
    ) -> Governing:
        """The worst value of `quantity` among `elements`, `sets`, `properties`, `plies`, `nodes`, `subcases`.

        `sense` is magnitude, tension or compression. `angle`, in degrees from the x axis of the file's
        laminate or element strains, turns them into ply strains; of several angles the worst governs.
        """
        with self._naming():
            wanted = parse_quantity(quantity, angle)
            selection, found = self._search(wanted, choice, by_element=False)
            if (worst := worst_of_all(found.columns, sense)) is None:
                raise SelectionError(
                    f"no {wanted} in {selection.description} is in {sense}; check the load case"
                )
            notes = self._left_out(wanted, selection, found) + found.caveats
            return self._governing(worst, wanted, sense, selection.description, found.elements, found, notes)

    def governing_by(
        self,
        by: Literal["element", "property"],
        quantity: str,
        *,
        sense: str = "magnitude",
        angle: float | Sequence[float] | None = None,
        skip_unloaded: bool = False,
        **choice: Unpack[Choice],
    ) -> dict[str, Governing]:
        """`governing` for each element or property of the selection, under its number or name as text.

        One with no value of the requested sign is an error, unless `skip_unloaded` leaves it out.
        """
        with self._naming():
            wanted = parse_quantity(quantity, angle)
            selection, found = self._search(wanted, choice, by_element=True)
            groups = self._groups(by, wanted, selection, found.elements)
            worst = dict(zip(groups, worst_of_each(found.columns, sense, list(groups.values())), strict=True))
            unloaded = [name for name, item in worst.items() if item is None]
            if unloaded and (not skip_unloaded or len(unloaded) == len(groups)):
                raise SelectionError(f"{by} {listed(unloaded)} has no {wanted} in {sense}; leave it out")
            notes = self._left_out(wanted, selection, found) + found.caveats
            if unloaded:
                notes += (f"{by} {listed(unloaded)} has no {wanted} in {sense}, and is left out",)
            return {
                name: self._governing(
                    item, wanted, sense, f"{by} {name} of {selection.description}", groups[name], found, notes
                )
                for name, item in worst.items()
                if item is not None
            }

    def zones(
        self,
        template: Zone | Mapping[str, Any],
        quantity: str,
        *,
        scale: float,
        by: Literal["element", "property"] | None = None,
        sense: str = "magnitude",
        angle: float | Sequence[float] | None = None,
        skip_unloaded: bool = False,
        **choice: Unpack[Choice],
    ) -> tuple[Zone, ...]:
        """Copies of `template`, a `Zone` or its keyword arguments, with the governing value as limit stress.

        `scale` is the size of the file's unit in the zone's: 1e-6 for a file in Pa and a zone in MPa. There
        is one zone, or `by` element or property one for each, named as in ``Skin element 12``.
        """
        zone = template_zone(template)
        found = (
            self.governing_by(by, quantity, sense=sense, angle=angle, skip_unloaded=skip_unloaded, **choice)
            if by
            else {"": self.governing(quantity, sense=sense, angle=angle, **choice)}
        )
        file = FeFile(self.file, self.format, self.sha256, self.model.files, self.notes, self.mesh)
        return zones_from(zone, found, file, scale=scale, by=by, skip_unloaded=skip_unloaded)

    def summary(self) -> FeSummary:
        """What the file holds."""
        model = self.model
        return FeSummary(
            file=self.file,
            format=self.format,
            sha256=self.sha256,
            subcases=self.subcases,
            subcase_labels={str(subcase): label for subcase, label in self.subcase_labels.items()},
            tables=tuple(
                TableSummary(
                    table.name, table.kind, table.axes, table.subcase, len(table), (*table.components,)
                )
                for table in self.tables
            ),
            elements=len(union(table.elements for table in self.tables)),
            nodes=int(np.count_nonzero(union(table.node for table in self.tables if table.node is not None))),
            sets={name: len(members) for name, members in {**model.node_sets, **model.sets}.items()},
            properties={name: len(members) for name, members in model.properties.items()},
            has_mesh=self.mesh is not None,
            peak_fibre_stress=self._peak("stress"),
            peak_fibre_strain=self._peak("strain"),
            unread=tuple(dict.fromkeys(table.name for table in self.unread)),
            notes=self.notes,
            decks=model.files,
        )

    def frame(self, kind: str | None = None) -> "pd.DataFrame":
        """A row for each row of the tables, or of those of one `kind`, with a column for each component."""
        from certkit.solvers.frame import frame_of  # pandas is slow to import

        tables = [table for table in self.tables if kind in (None, table.kind)]
        if not tables:
            kinds = listed(dict.fromkeys(table.kind for table in self.tables))
            raise InputError([Finding(self.file, f"there is no table of {kind}; choose from {kinds}")])
        return frame_of(tables, self.model)

    @contextmanager
    def _naming(self) -> Iterator[None]:
        try:
            yield
        except SelectionError as error:
            raise InputError([Finding(self.file, str(error))]) from None

    def _search(self, wanted: Quantity, choice: Choice, *, by_element: bool) -> tuple[Selection, Candidates]:
        at_nodes = all(table.element is None for table in self.tables if table.kind == wanted.kind)
        selection = select(choice, self.model, self.subcases, at_nodes=at_nodes)
        tables = list(self.tables)
        if by_element or selection.elements is not None:
            tables = [
                on_elements(table, self.mesh) if table.kind == wanted.kind else table for table in tables
            ]
        return selection, gather(tables, self.unread, wanted, selection)

    def _groups(
        self, by: str, wanted: Quantity, selection: Selection, elements: Indices
    ) -> dict[str, Indices]:
        if by not in ("element", "property"):
            raise SelectionError(f"results cannot be grouped by {by!r}; choose element or property")
        if not elements.size:
            raise SelectionError(f"the {wanted} belongs to no element; choose another quantity")
        if by == "element":
            return dict(zip(map(str, elements.tolist()), elements[:, None], strict=True))
        properties = self.model.properties
        if (orphans := np.setdiff1d(elements, union(properties.values()))).size:
            raise SelectionError(
                f"element {listed(orphans)} has no known property; give the deck as the geometry"
            )
        groups = {}
        for name, members in properties.items():
            inside = elements[np.searchsorted(elements, members).clip(max=len(elements) - 1)] == members
            if inside.any():
                groups[name] = members[inside]
                if selection.elements is None and not inside.all():
                    raise SelectionError(
                        f"element {listed(members[~inside])} of property {name} has no {wanted}; request its "
                        "output, or select the elements to search"
                    )
        return groups

    def _left_out(self, wanted: Quantity, selection: Selection, found: Candidates) -> tuple[str, ...]:
        if selection.elements is not None or not found.elements.size:
            return ()
        known = union([self.model.elements, *(table.elements for table in self.tables)])
        others = np.setdiff1d(known, found.elements)
        return (f"element {listed(others)} has no {wanted}, and was not searched",) if others.size else ()

    def _governing(
        self,
        worst: Worst,
        wanted: Quantity,
        sense: str,
        selection: str,
        elements: Indices,
        found: Candidates,
        notes: tuple[str, ...],
    ) -> Governing:
        table = worst.column.table
        return Governing(
            quantity=str(wanted),
            sense=sense,
            value=worst.value,
            element=worst.label(table.element),
            ply=worst.label(table.ply),
            subcase=table.subcase,
            node=worst.label(table.node),
            point=worst.label(table.point),
            angle=worst.column.angle,
            axes=table.axes,
            file=self.file,
            sha256=self.sha256,
            selection=selection,
            subcases=found.subcases,
            elements=elements,
            notes=notes,
        )

    def _peak(self, kind: str) -> Peak | None:
        """Unlike a zone's value, this is the peak of whatever each subcase holds."""
        tables = [table for table in self.tables if table.kind == kind and "11" in table.components]
        subcases = {table.subcase for table in tables}
        subcases |= {table.subcase for table in self.unread if table.kind == kind and table.layered}
        plies = replace(self, tables=tuple(tables))
        peaks = [plies.governing(f"fibre {kind}", subcases=subcase) for subcase in sorted(subcases)]
        peak = max(peaks, key=lambda found: abs(found.value), default=None)
        return None if peak is None else Peak(peak.value, peak.element, peak.ply, peak.subcase)
