"""Warnings for a table that is not read as it looks: what is hidden, struck through or only shown."""

import re
from collections.abc import Collection, Mapping, Sequence

from certkit.workbook.cells.grid import Grid
from certkit.workbook.cells.log import Log
from certkit.workbook.cells.spelling import listed, quoted
from certkit.workbook.cells.units import is_unit, parse_unit
from certkit.workbook.tables.headings import hinted_units

_WORDED = re.compile(r'[^\W\d_]|["″]')


def mention_appearance(
    grid: Grid, top: int, body: Collection[int], units: Mapping[int, str], log: Log
) -> None:
    """`units` has each column that was read, and any unit that its heading states. The header is row `top`."""
    if body:
        _hidden(grid, body, list(units), log)
        _struck(grid, [top, *body], list(units), log)
        _formats(grid, body, units, log)
        _units_above(grid, top, units, log)


def _hidden(grid: Grid, body: Collection[int], columns: Sequence[int], log: Log) -> None:
    if grid.hidden:
        log.warn(grid.name, "the sheet is hidden, but was read like any other")
    if rows := [row for row in body if row in grid.hidden_rows]:
        numbers = listed([str(row) for row in rows])
        log.warn(grid.address(rows[0], 1), f"hidden rows were read like any other: {numbers}")
    for column in columns:
        if column in grid.hidden_columns:
            log.warn(grid.address(min(body), column), "this column is hidden, but was read like any other")


def _struck(grid: Grid, rows: Sequence[int], columns: Sequence[int], log: Log) -> None:
    cells = (grid.rows[row].get(column) for row in (rows if grid.struck else ()) for column in columns)
    if places := [
        (cell.row, cell.column) for cell in cells if cell and (cell.row, cell.column) in grid.struck
    ]:
        numbers = listed([str(row) for row in sorted({row for row, _ in places})])
        log.warn(
            grid.address(*places[0]),
            f"what is struck through was read like the rest; delete it if it is withdrawn. Rows: {numbers}",
        )


def _formats(grid: Grid, body: Collection[int], units: Mapping[int, str], log: Log) -> None:
    for column, unit in units.items():
        cells = (grid.rows[row].get(column) for row in body)
        shown = {cell.suffix: cell for cell in reversed([cell for cell in cells if cell and cell.suffix])}
        for suffix, cell in shown.items():
            where = grid.address(cell.row, cell.column)
            if suffix.startswith(","):
                log.warn(where, f"the cell's format shows it scaled down, but {cell.value:.15g} was read")
            elif suffix != unit and _WORDED.search(suffix) and not is_unit(suffix):
                log.warn(
                    where,
                    f"the cell's format shows {quoted(suffix)}, which is no known unit and was not read; "
                    "if it is a unit, state one that the guide lists",
                )


def _units_above(grid: Grid, top: int, units: Mapping[int, str], log: Log) -> None:
    stated = {parse_unit(unit) for unit in units.values() if unit and is_unit(unit)}
    above = (cell for row, cells in grid.rows.items() if row < top for cell in cells.values())
    for cell in above if not all(units.values()) else ():
        for unit in hinted_units(cell.value) if isinstance(cell.value, str) else ():
            if unit not in stated:
                log.warn(
                    grid.address(cell.row, cell.column),
                    f"the unit {unit.label} is above the header, so it was not read; put it in brackets in "
                    "the heading of each column that it is for",
                )
