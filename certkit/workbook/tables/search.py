"""Finding each sheet's table in its grid: the header row, the columns, and the rows under them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

from certkit.faults import Finding
from certkit.workbook.cells.grid import Cell, Grid
from certkit.workbook.cells.log import Log
from certkit.workbook.cells.spelling import fold, fold_term, listed, misspelt, quoted
from certkit.workbook.schema import GUIDE, SHEETS
from certkit.workbook.schema.column import NOTES, SOURCE, Column, Form, Sheet
from certkit.workbook.tables.appearance import mention_appearance
from certkit.workbook.tables.headings import recognise, split_unit, split_units
from certkit.workbook.tables.unit_rows import clash, is_number, units_in

DEEPEST_HEADER = 100
"""The number of filled rows among which the header is sought."""


class Slot(NamedTuple):
    """A place for a value, filled or not, with the unit of its heading and that heading's cell."""

    cell: Cell | None
    where: str
    unit: str = ""
    unit_where: str = ""


Row = Mapping[str, Sequence[Slot]]
"""The slots of each field that has a column. There are several where columns differ only in unit."""


@dataclass(frozen=True)
class Table:
    """`where` is the cell at which its first row is or would be. An `unreadable` one has been reported."""

    sheet: Sheet
    where: str
    rows: Sequence[Row] = field(default_factory=list)
    unreadable: bool = False


class _Heading(NamedTuple):
    column: Column
    unit: str
    where: str


def find_tables(grids: Sequence[Grid], log: Log) -> dict[str, Table]:
    """The table of every sheet in the schema, by its name; an empty one where the sheet is absent."""
    filled = {grid.name: grid for grid in grids if grid.rows and fold(grid.name) != fold(GUIDE)}
    known, data = [sheet.name for sheet in SHEETS], data_sheets(grids)
    found: dict[str, Grid] = {}
    titles = {title: title for title in filled if title not in data}
    for title, name in recognise(titles, known, "sheet", log).items():
        if found.setdefault(name, filled[title]) is not filled[title]:
            log.fault(title, f"there are two sheets named {name}; join them, or rename one")
    return {
        sheet.name: _table(found[sheet.name], sheet, log) if sheet.name in found else Table(sheet, sheet.name)
        for sheet in SHEETS
    }


def data_sheets(grids: Sequence[Grid]) -> list[str]:
    """The sheets outside the schema whose name stands in a column that may point at data."""
    schema = {fold_term(sheet.name): sheet for sheet in SHEETS}
    named = set()
    for grid in grids:
        sheet = schema.get(fold_term(grid.name))
        if sheet and grid.rows and (fields := [column.field for column in sheet.columns if column.points]):
            slots = (
                slot for row in _table(grid, sheet, Log()).rows for one in fields for slot in row.get(one, ())
            )
            named |= {fold(str(slot.cell.value).removesuffix(".0")) for slot in slots if slot.cell}
    return [grid.name for grid in grids if fold(grid.name) in named and fold_term(grid.name) not in schema]


def _table(grid: Grid, sheet: Sheet, log: Log) -> Table:
    top = header_row(grid, sheet)
    if top is None:
        required = listed([column.name for column in sheet.columns if column.required])
        log.fault(grid.address(1, 1), f"the sheet has no header row; add one that names {required}")
        return Table(sheet, grid.address(1, 1), unreadable=True)
    if faults := list(_second_headers(grid, top, sheet)):
        log.fault(faults[0].where, faults[0].message)
        return Table(sheet, grid.address(top, 1), unreadable=True)
    # A header that is merged downwards is not a value of the row below it.
    body = {
        row: {column: cell for column, cell in cells.items() if cell.row > top}
        for row, cells in grid.rows.items()
        if row > top
    }
    used = {column for cells in body.values() for column, cell in cells.items() if cell.column == column}
    headings = _headings(grid, top, sheet, used, log)
    data = [column for column, heading in headings.items() if heading.column not in (SOURCE, NOTES)]
    body = {row: cells for row, cells in body.items() if any(column in cells for column in data)}
    if body and _take_units(grid, min(body), body[min(body)], headings, log):
        del body[min(body)]
    units = {column: headings[column].unit for column in data if column in used}
    _check_twins(headings, log)
    _check_surroundings(grid, top, used, log)
    mention_appearance(grid, top, body, units, log)
    present = {heading.column.name for heading in headings.values()}
    for column in sheet.columns if body else ():
        if column.required and column.name not in present:
            where = grid.address(top, min(grid.rows[top]))
            log.fault(where, f"the header has no column {column.name}; add it, and fill it in")
    rows = [_row(grid, row, cells, headings) for row, cells in body.items()]
    return Table(sheet, grid.address(top + 1, min(grid.rows[top])), rows)


def header_row(grid: Grid, sheet: Sheet) -> int | None:
    """The first of the rows that name the most columns. One name alone is more likely a title."""
    known = {fold_term(column.name) for column in sheet.columns}
    texts = {row: _names(cells) for row, cells in islice(grid.rows.items(), DEEPEST_HEADER)}
    best = max(texts, key=lambda row: len(texts[row] & known))
    named = {name if name in known else misspelt(name, known) for name in texts[best]} - {None}
    return best if len(named) > 1 else None


def two_tables(grid: Grid, top: int, row: int) -> Iterator[Finding]:
    """The fault of a header at `row` beside the one at `top`. Above it, with no numbers between, it is a title."""
    between = (cell for at, cells in grid.rows.items() if row < at < top for cell in cells.values())
    if row > top or any(is_number(str(cell.value)) for cell in between):
        first, second = (grid.address(at, min(grid.rows[at])) for at in sorted([top, row]))
        yield Finding(
            second, f"a second table begins here, below the one at {first}; join them, or move one elsewhere"
        )


def _second_headers(grid: Grid, top: int, sheet: Sheet) -> Iterator[Finding]:
    """A curve may well be named Size, so a header is known by its first heading, its others and no number."""
    header = _names(grid.rows[top])
    own = [name for column in sheet.columns if (name := fold_term(column.name)) in header]
    for row, cells in grid.rows.items() if len(own) > 1 else ():
        if row == top or any(cell.row != row or isinstance(cell.value, float) for cell in cells.values()):
            continue
        # Below the header, a table that stands beside this one is not read as part of it.
        names = _names({at: cell for at, cell in cells.items() if row < top or at in grid.rows[top]})
        if (
            own[0] in names
            and (own[1] in names or len(names & header) > 2)
            and not any(map(is_number, names))
        ):
            yield from two_tables(grid, top, row)


def _names(cells: Mapping[int, Cell]) -> set[str]:
    return {fold_term(split_unit(cell.value).name) for cell in cells.values() if isinstance(cell.value, str)}


def _headings(grid: Grid, top: int, sheet: Sheet, used: set[int], log: Log) -> dict[int, _Heading]:
    texts = {}
    for index, cell in grid.rows[top].items():
        if cell.problem:
            log.fault(grid.address(top, index), cell.problem)
        elif cell.column == index:
            texts[index] = str(cell.value)
    typed = split_units(texts, [column.name for column in sheet.columns if not column.numeric])
    columns = {column.name: column for column in sheet.columns}
    places = {index: grid.address(top, index) for index in typed}
    names = recognise({places[index]: typed[index].name for index in typed}, columns, "column", log)
    headings: dict[int, _Heading] = {}
    for index, (name, unit) in typed.items():
        where = places[index]
        if where not in names:
            # To skip this column would be to read its neighbour in the wrong unit.
            if index in used and {"unit", "units"} & set(fold_term(name).split()[-1:]):
                log.fault(
                    where,
                    f"this sheet has no column {quoted(name)}; put each unit in brackets in its own "
                    "column's header, or after the number",
                )
            continue
        headings[index] = _Heading(columns[names[where]], unit, where)
    return headings


def _take_units(
    grid: Grid, row: int, cells: Mapping[int, Cell], headings: dict[int, _Heading], log: Log
) -> bool:
    """If this is a row of units, give them to the `headings`."""
    read = {index: one.column for index, one in headings.items() if one.column not in (SOURCE, NOTES)}
    # Where a name may stand for a number, N is as likely a variable as a unit.
    numeric = [index for index, one in read.items() if one.numeric and one.form is not Form.NUMBER_OR_NAME]
    units = units_in({index: cell for index, cell in cells.items() if index in read}, numeric)
    if units is None or not all(read[index].numeric for index in units):
        return False
    for index, unit in units.items():
        column, own, where = headings[index]
        if message := clash(unit, own, where):
            log.fault(grid.address(row, index), message)
        headings[index] = _Heading(column, unit, grid.address(row, index))
    return True


def _check_twins(headings: dict[int, _Heading], log: Log) -> None:
    """Report and drop each column that repeats another, unless they differ in unit."""
    first: dict[tuple[str, str], str] = {}
    for index, (column, unit, where) in list(headings.items()):
        earlier = first.setdefault((column.name, fold(unit) if column.numeric else ""), where)
        if earlier != where and column is not NOTES:
            log.fault(where, f"the column {column.name} is at {earlier} too; remove or rename one")
            del headings[index]


def _row(grid: Grid, row: int, cells: Mapping[int, Cell], headings: Mapping[int, _Heading]) -> Row:
    slots: dict[str, list[Slot]] = {}
    for index, (column, unit, unit_where) in headings.items():
        cell = cells.get(index)
        where = grid.address(cell.row, cell.column) if cell else grid.address(row, index)
        if cell and cell.column != index:
            cell = Cell(None, cell.row, cell.column, problem="the cell is merged across columns; unmerge it")
            if column in (SOURCE, NOTES):
                continue
        slots.setdefault(column.field, []).append(Slot(cell, where, unit, unit_where))
    return slots


def _check_surroundings(grid: Grid, top: int, used: set[int], log: Log) -> None:
    """Report the values that are outside the table, and so are not read."""
    header = grid.rows[top]
    for column in sorted(used):
        if column in header and header[column].column == column:
            continue
        first = next(row for row, cells in grid.rows.items() if row > top and column in cells)
        if min(header) < column <= max(header):
            log.fault(grid.address(first, column), "this column has no header; name it, or clear its values")
        else:
            log.warn(grid.address(first, column), "this column has no header, so its values were not read")
    for row, cells in grid.rows.items():
        own = [cell for column, cell in cells.items() if cell.column == column] if row < top else []
        if len(own) > 1 and any(isinstance(cell.value, float) for cell in own):
            log.warn(grid.address(row, min(cells)), "this row is above the header, so it was not read")
