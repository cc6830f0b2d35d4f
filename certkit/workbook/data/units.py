"""The unit of a column of data, which the table or the workbook may state."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from certkit.workbook.cells.kinds import Kind
from certkit.workbook.cells.measures import Measures, Stated, scaled
from certkit.workbook.cells.spelling import quoted
from certkit.workbook.cells.units import is_unit, parse_unit
from certkit.workbook.data.table import DataTable
from certkit.workbook.tables.headings import hinted_units, split_unit
from certkit.workbook.tables.values import unit_of

_CONDITION = re.compile(r"(?<![\w.^])(?!10*\b|0?\.0*1\b)[0-9.]+ ?(?![kK]si|psi|.?Pa|Msi)[^\W\d][^\s,]*")
"""Such as 30 ft-lb, which tells of the test. A power of ten may scale a unit, and a stress is most likely one."""


class Measured(NamedTuple):
    """A column as it is written, with the cell of each value and of its heading."""

    values: Sequence[float | None]
    cells: Sequence[str]
    stated: Stated | None
    where: str

    def times(self, factor: float | None) -> list[float | None]:
        """The values in another unit. With no factor, which is a fault that has been reported, they are gaps."""
        return [None if value is None or factor is None else scaled(value, factor) for value in self.values]


def heading_of(text: str, where: str) -> tuple[str, Stated | None]:
    """A heading as a workbook names it, and the unit that it adds in brackets."""
    name, unit = split_unit(text)
    return (name, unit_of(unit, where)) if is_unit(unit) else (text, None)


def measured(table: DataTable, name: str, told: Stated | None = None, *, gaps: bool = False) -> Measured:
    """The column `name`, which the workbook may have been `told` the unit of. Faults go to the table's log."""
    column, log = table.numbers(name, gaps=gaps), table.log
    where = table.grid.address(table.top, table.index(name))
    own = log.attempt(lambda: unit_of(column.unit, where)) if column.unit else None
    if own and told and own.unit != told.unit:
        log.fault(told.where, f"this says {told.unit.label}, but {where} is in {own.unit.label}; correct one")
    stated = own or told
    # The end of cai_ksi is not taken for a unit, as that of x_min is none. But neither is it passed over.
    _, joined, end = column.name.rpartition("_")
    mentioned = [] if stated else [unit for unit in hinted_units(column.name) if not unit.dimension.flights]
    hints = [unit for unit in mentioned if unit in hinted_units(_CONDITION.sub(" ", column.name))]
    if joined and is_unit(end) and not any((hinted := parse_unit(end)).dimension[2:]):
        clashes = stated and stated.unit.dimension == hinted.dimension and stated.unit != hinted
        hints += [hinted] if clashes or not (stated or hinted.scale == 1) else []
    if named := hints or mentioned:
        (log.fault if hints else log.warn)(
            where,
            f"{quoted(column.name)} may be in {named[-1].label}, but would not be read so; state its unit in "
            "brackets",
        )
    return Measured(column.values, column.cells, stated, where)


def in_kind(column: Measured, kind: Kind, name: str, measures: Measures) -> list[float | None] | None:
    """The values in the unit of `kind`, if they are of that kind."""
    factor = measures.ratio(column.stated, kind, name, column.where)
    return None if factor is None else column.times(factor)
