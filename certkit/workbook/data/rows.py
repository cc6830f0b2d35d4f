"""The rows under a header that are not data: a second table, or the statistics of the first."""

from collections.abc import Collection, Iterator, Sequence
from itertools import pairwise

from certkit.faults import Finding
from certkit.workbook.cells.grid import Cell
from certkit.workbook.cells.spelling import fold, fold_term, quoted
from certkit.workbook.data.table import DataTable, Filter, columns_named
from certkit.workbook.tables.headings import split_unit
from certkit.workbook.tables.search import two_tables
from certkit.workbook.tables.unit_rows import is_number
from certkit.workbook.tables.values import text_of

_STATISTICS = frozenset(
    [
        *("mean", "average", "avg", "median", "total", "subtotal", "sum", "stdev", "stddev", "deviation"),
        *("mittelwert", "summe", "moyenne", "promedio", "среднее", "итого"),
        *("平均", "平均值", "平均値", "均值", "标准差", "合计", "总计", "合計", "평균", "합계"),
    ]
)
"""Not SD, CV or Max, which may be initials or classes. Where they are statistics, a mean stands with them."""


def second_headers(table: DataTable, names: Sequence[str]) -> Iterator[Finding]:
    """The header of another table with these columns, which may stand elsewhere or be in other units.

    An exact repeat that a filter has left out does no harm.
    """
    grid, kept, own = table.grid, set(table.rows), [fold(text) for text in table.headings]
    known = {split_unit(text).name for text in own}
    for row, cells in grid.rows.items():
        if any(cell.row != row or _is_number(cell) for cell in cells.values()):
            continue
        texts = [fold(text_of(cell)) for cell in cells.values()]
        if row == table.top or (row > table.top and row not in kept and texts == own):
            continue
        shared = known & {split_unit(text).name for text in texts}
        if len(shared) >= min(2, len(known)) and all(columns_named(cells, name) for name in names):
            yield from two_tables(grid, table.top, row)
            return


def statistics(table: DataTable, filters: Sequence[Filter], excluded: Collection[int]) -> Iterator[Finding]:
    """The first row that is labelled as a mean or the like. It would pass for one more test."""
    chosen = {fold(value) for one in filters if not one.excludes for value in one.values}
    rows = {row: table.grid.rows[row] for row in table.rows if row not in excluded}
    usual = len(table.grid.rows[table.rows[0]])
    labels = {row: _label(cells, usual) for row, cells in rows.items()}
    # The same word on two rows in a run is a class, such as average lighting.
    classes = {a.value for a, b in pairwise(labels.values()) if a and b and a.value == b.value}
    for row, label in labels.items():
        if label and label.value not in classes and fold(text_of(label)) not in chosen:
            yield Finding(
                table.grid.address(row, label.column),
                f"the row {quoted(text_of(label))} would be read as one more test; remove it and any other "
                "statistics, or leave them out with a filter. If it is a test, rename it",
            )
            return


def _is_number(cell: Cell) -> bool:
    return isinstance(cell.value, float) or is_number(text_of(cell))


def _label(cells: dict[int, Cell], usual: int) -> Cell | None:
    """The cell before a number that names a statistic: the first, or any in a row of fewer than `usual`."""
    filled = list(cells.values())
    for at, cell in enumerate(filled if len(filled) < usual else filled[:1], 1):
        words = fold_term(split_unit(cell.value).name).split() if isinstance(cell.value, str) else []
        named = len(words) <= 3 and any(word.rstrip(".,") in _STATISTICS for word in words)
        if named and any(map(_is_number, filled[at:])):
            return cell
    return None
