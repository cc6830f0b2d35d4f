"""The rows under a header that are not data: a second table, or the statistics of the first."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from itertools import islice, pairwise

import numpy as np

from certkit.faults import Finding
from certkit.workbook.cells.grid import Cell
from certkit.workbook.cells.numerals import NumberError, parse_number
from certkit.workbook.cells.spelling import fold, fold_term, quoted
from certkit.workbook.data.table import DataTable, Filter, columns_named
from certkit.workbook.tables.headings import split_unit
from certkit.workbook.tables.search import two_tables
from certkit.workbook.tables.unit_rows import is_number
from certkit.workbook.tables.values import text_of

_TOTALS = frozenset(["total", "subtotal", "sum", "summe", "итого", "合计", "总计", "合計", "합계"])
_STATISTICS = _TOTALS | {
    *("mean", "average", "avg", "median", "stdev", "stddev", "deviation"),
    *("mittelwert", "moyenne", "promedio", "среднее"),
    *("平均", "平均值", "平均値", "均值", "标准差", "평균"),
}
"""Not SD, CV or Max, which may be initials or classes. Where they are statistics, a mean stands with them."""
_SCATTERS = frozenset(["sd", "cv", "cov", "std", "stdev", "stddev", "deviation", "标准差"])
_MOST_TRIED = 9


def second_headers(table: DataTable, names: Sequence[str], filters: Sequence[Filter]) -> Iterator[Finding]:
    """The header of another table with these columns, unless nothing under it is misread or missed."""
    grid, top = table.grid, table.top
    known = {fold(split_unit(text).name) for text in table.headings}
    read = [table.index(name) for name in names]
    own = {at: fold(text_of(grid.rows[top][at])) for at in (*read, *(table.index(f.column) for f in filters))}
    kept = {row for row in table.rows if any(at in grid.rows[row] for at in read)}
    for row, cells in grid.rows.items():
        if row == top or any(cell.row != row or _is_number(cell) for cell in cells.values()):
            continue
        texts = {at: fold(text_of(cell)) for at, cell in cells.items()}
        if row not in kept and row > top and own.items() <= texts.items():
            continue
        shared = known & {split_unit(text).name for text in texts.values()}
        if len(shared) < min(2, len(known)) or not all(columns_named(cells, name) for name in names):
            continue
        under = {at for at in grid.rows if at > row and (row > top or at < top)}
        held = {fold(text_of(cell)) for at in under for cell in grid.rows[at].values()}
        wanted = all(one.excludes or not held.isdisjoint(map(fold, one.values)) for one in filters)
        misread = not kept.isdisjoint({row, *under})
        if (misread or wanted) and (faults := [*two_tables(grid, top, row)]):
            yield from faults
            return


def statistics(
    table: DataTable, names: Sequence[str], filters: Sequence[Filter], excluded: Collection[int]
) -> Iterator[Finding]:
    """The first row that is labelled as a mean or a total, and is one. It would pass for one more test.

    A label that nothing bears out may be a name, such as total separation, and gets a warning.
    """
    grid, read = table.grid, [table.index(name) for name in names]
    chosen = {fold(value) for one in filters if not one.excludes for value in one.values}
    usual = len(grid.rows[table.rows[0]])
    labels = [(row, _label(grid.rows[row], usual, read)) for row in table.rows if row not in excluded]
    # The same word on two rows in a run is a class, such as average lighting.
    classes = {a.value for (_, a), (_, b) in pairwise(labels) if a and b and a.value == b.value}
    alike = defaultdict(list)
    for row, label in labels:
        if label and label.value not in classes and fold(text_of(label)) not in chosen:
            alike[text_of(label)].append((row, label))
    for text, rows in islice(alike.items(), _MOST_TRIED):
        where, adds = grid.address(rows[0][0], rows[0][1].column), not _TOTALS.isdisjoint(_words(text))
        borne = [
            _beside_scatter(table, label) or any(_sums_up(table, row, at, adds) for at in read)
            for row, label in rows[:_MOST_TRIED]
        ]
        advice = "remove it and any other statistics, or leave them out with a filter"
        if 2 * sum(borne) > len(borne):
            message = f"the row {quoted(text)} would be read as one more test; {advice}"
            yield Finding(where, f"{message}. If it is a test, rename it")
            return
        table.log.warn(where, f"the row {quoted(text)} was read as a test; if it is none, {advice}")


def _beside_scatter(table: DataTable, label: Cell) -> bool:
    """Whether the next row or the last is labelled SD or the like, as in a block of statistics."""
    cells = (table.grid.rows.get(label.row + step, {}).get(label.column) for step in (-1, 1))
    return any(cell and not _SCATTERS.isdisjoint(_words(text_of(cell))) for cell in cells)


def _sums_up(table: DataTable, row: int, column: int, adds: bool) -> bool:
    """Whether the cell is, to its last digit, the mean or sum of a run of rows at the top, above it or below."""
    body = ((at, _value(cells.get(column))) for at, cells in table.grid.rows.items() if at > table.top)
    values = {at: value for at, value in body if value is not None}
    if (value := values.get(row)) is None:
        return False
    digit = 10.0 ** -len(f"{value:.10g}".partition(".")[2])
    above, below = (np.array([one for at, one in values.items() if (at - row) * to > 0]) for to in (-1, 1))
    for run in (above, above[::-1], below[::-1]):
        figures = np.cumsum(run) / (1 if adds else np.arange(1, run.size + 1))
        varied = np.maximum.accumulate(run) > np.minimum.accumulate(run)
        if (np.abs(figures[varied] - value) <= min(0.51 * digit, 0.01 * abs(value))).any():
            return True
    return False


def _value(cell: Cell | None) -> float | None:
    with suppress(NumberError):
        if cell is not None:
            return cell.value if isinstance(cell.value, float) else parse_number(text_of(cell)).value
    return None


def _is_number(cell: Cell) -> bool:
    return isinstance(cell.value, float) or is_number(text_of(cell))


def _words(text: str) -> list[str]:
    return [word.rstrip(".,") for word in fold_term(split_unit(text).name).split()]


def _label(cells: dict[int, Cell], usual: int, read: Collection[int]) -> Cell | None:
    """The cell that names a statistic before a number that is `read`: the first, or any in a short row."""
    for at, cell in islice(cells.items(), None if len(cells) < usual else 1):
        words = _words(cell.value) if isinstance(cell.value, str) else []
        named = len(words) <= 3 and not _STATISTICS.isdisjoint(words)
        if named and any(column > at and column in cells and _is_number(cells[column]) for column in read):
            return cell
    return None
