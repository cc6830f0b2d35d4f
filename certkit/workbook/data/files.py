"""Finding a table of data in a CSV file or a workbook, by the names of its columns."""

import os
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from certkit.case.case import InputFile
from certkit.faults import Finding, InputError, refuse
from certkit.workbook import formats
from certkit.workbook.cells import limits
from certkit.workbook.cells.grid import Grid
from certkit.workbook.cells.log import Log
from certkit.workbook.cells.spelling import fold, listed, quoted, suggestion
from certkit.workbook.data.rows import second_headers, statistics
from certkit.workbook.data.table import DataTable, Filter, columns_named
from certkit.workbook.formats import delimited, refusal, within_limits
from certkit.workbook.tables.appearance import mention_appearance
from certkit.workbook.tables.search import DEEPEST_HEADER
from certkit.workbook.tables.unit_rows import is_number, units_in
from certkit.workbook.tables.values import text_of


class _Header(NamedTuple):
    """A row that may be the header, and how many of the wanted columns it `names`."""

    names: int
    width: int
    grid: Grid
    row: int


def read_table(
    path: str | os.PathLike[str],
    columns: Sequence[str],
    *,
    sheet: str | None = None,
    where: Sequence[str] = (),
) -> DataTable:
    """The table that has these `columns`, with the rows that pass every filter, such as ``laminate = L02``.

    A workbook's `sheet` need be named only where several have the columns. Raises `InputError`.
    """
    path = Path(path)
    file, content = formats.read_file(path)
    held = formats.sheets_of(content, path) if formats.is_workbook(content) else content
    return table_in(file, held, path, columns, sheet=sheet, where=where)


def table_in(
    file: InputFile,
    content: Sequence[Grid] | bytes,
    path: Path,
    columns: Sequence[str],
    *,
    sheet: str | None = None,
    where: Sequence[str] = (),
    excluded: Collection[int] = (),
) -> DataTable:
    """The same, in sheets or a text file's bytes that have been read. The caller will drop the `excluded` rows."""
    filters = [Filter.parse(text) for text in where]
    wanted = list(dict.fromkeys([*columns, *(one.column for one in filters)]))
    if not isinstance(content, bytes):
        header = _in_workbook(content, wanted, sheet, path)
    elif sheet is not None:
        raise refusal(path, "this is a text file, which has no sheets; name no sheet")
    else:
        with within_limits(path):
            header = _in_text(content, wanted, filters, path)
            limits.COLUMNS.check(header.width)
    found, top, log = header.grid, header.row, Log()
    body = {row: cells for row, cells in found.rows.items() if any(c.row > top for c in cells.values())}
    table = DataTable(file, found, top, tuple(body), log)
    for name in wanted:
        log.attempt(lambda name=name: table.index(name))  # type: ignore[misc]
    table.check()
    refuse(_line_faults(table))
    if not body:
        raise InputError([Finding(table.where, "there are no rows under the header; add the data")])
    table = _below_units(table)
    for one in filters:
        table = table.filtered(one)
    refuse([*second_headers(table, columns, filters)] or [*statistics(table, columns, filters, excluded)])
    if all(text.isascii() for text in (*wanted, *where)):
        _mention_code_page(table, wanted)
    units = {index: table.unit_of(index)[0] for index in map(table.index, wanted)}
    mention_appearance(found, top, table.rows, units, log)
    return table


def _below_units(table: DataTable) -> DataTable:
    """The table without any row of units under its header, and with those units."""
    first, *rest = table.rows
    cells = {index: cell for index, cell in table.grid.rows[first].items() if cell.row > table.top}
    numeric = {
        index
        for row in rest[:DEEPEST_HEADER]
        for index, cell in table.grid.rows[row].items()
        if is_number(text_of(cell))
    }
    if (units := units_in(cells, numeric)) is None:
        return table
    return replace(table, rows=rest, units={index: (units[index], first) for index in numeric & set(units)})


def _header(found: Grid, wanted: Sequence[str]) -> _Header | None:
    """The first of the widest rows that name the most columns. A title is narrower than its table."""
    headers = (
        _Header(
            sum(bool(columns_named(cells, name)) for name in wanted),
            sum(cell.column == column and isinstance(cell.value, str) for column, cell in cells.items()),
            found,
            row,
        )
        for row, cells in islice(found.rows.items(), DEEPEST_HEADER)
    )
    # A row that names nothing is only for hints, and among data the first wide one is as good as any.
    return max(headers, key=lambda header: (header.names, header.width), default=None)


def _best(headers: Iterable[_Header | None], path: Path) -> _Header:
    best = max(filter(None, headers), key=lambda header: (header.names, header.width), default=None)
    if best is None or not all(map(str.isprintable, map(text_of, best.grid.rows[best.row].values()))):
        raise refusal(path, "no table can be read here; give a CSV file or a workbook")
    return best


def _in_text(content: bytes, wanted: Sequence[str], filters: Sequence[Filter], path: Path) -> _Header:
    """Among readings with the same columns, one in which the filters' values stand has the right encoding."""
    sought = {fold(value) for one in filters for value in one.values if not value.isascii()}

    def lacking(header: _Header) -> int:
        cells = (cell for row in header.grid.rows.values() for cell in row.values())
        return len(sought - {fold(text_of(cell)) for cell in cells})

    headers = filter(None, (_header(one, wanted) for one in delimited.readings(content, path.name)))
    return _best(sorted(headers, key=lacking) if sought else headers, path)


def _mention_code_page(table: DataTable, wanted: Sequence[str]) -> None:
    """Show the first text that depends on a guessed encoding, which no name has confirmed."""
    grid, columns = table.grid, [table.index(name) for name in wanted]
    rows = (table.top, *table.rows) if grid.code_page else ()
    for cell in (grid.rows[row].get(column) for row in rows for column in columns):
        if cell and not (text := text_of(cell)).isascii():
            table.log.warn(
                grid.address(cell.row, cell.column),
                f"the file's encoding was taken to be {grid.code_page}, in which this reads {quoted(text)}; if "
                "that is wrong, save it as CSV UTF-8",
            )
            return


def _in_workbook(grids: Sequence[Grid], wanted: Sequence[str], sheet: str | None, path: Path) -> _Header:
    titles = [one.name for one in grids]
    if sheet is not None and not (grids := [one for one in grids if fold(one.name) == fold(sheet)]):
        raise refusal(
            path,
            f"there is no sheet {quoted(sheet)}{suggestion(sheet, titles)}; choose {listed(titles, 'or')}",
        )
    headers = [_header(one, wanted) for one in grids]
    if len(whole := [one.grid.name for one in headers if one and one.names == len(wanted)]) > 1:
        raise refusal(path, f"the sheets {listed(whole)} each have these columns; name the sheet to read")
    return _best(headers, path)


def _line_faults(table: DataTable) -> Iterable[Finding]:
    """The lines of a text file that cannot be read, or whose values are out of place."""
    if not (widths := table.grid.widths):
        return
    most, even = widths[table.top], len({widths[row] for row in table.rows}) == 1
    for row in table.rows:
        yield from (
            Finding(table.grid.address(row, 1), c.problem) for c in table.grid.rows[row].values() if c.problem
        )
        # Some programs end every line but the header with a separator.
        if max(table.grid.rows[row]) > most or (widths[row] > most and not even):
            yield Finding(
                table.grid.address(row, most + 1),
                f"this line has {widths[row]} fields and the header has {most}; put quotes around a value "
                "that holds the separator, such as a decimal comma",
            )
