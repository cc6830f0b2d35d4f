"""A sheet as a grid of cells, whatever the file's format."""

from dataclasses import dataclass, field

from openpyxl.utils import get_column_letter


@dataclass(frozen=True, slots=True)
class Cell:
    """A filled cell. Every cell of a merged range has the value, row and column of its first.

    `suffix` is what the cell's format shows after a number, and the value is the number as shown: 85 for a
    cell that shows 85%. `problem` says why the cell has no value.
    """

    value: object
    row: int
    column: int
    suffix: str = ""
    problem: str = ""


@dataclass(frozen=True)
class Grid:
    """The filled cells of a sheet, by row and column, both rising and counted from 1.

    `struck` has the row and column of each cell that is struck through, in whole or in part.
    For a text file, `widths` has the number of fields on each line, filled or not, and `code_page` is
    the encoding, if that is a guess.
    """

    name: str
    rows: dict[int, dict[int, Cell]]
    hidden: bool = False
    hidden_rows: frozenset[int] = field(default_factory=frozenset)
    hidden_columns: frozenset[int] = field(default_factory=frozenset)
    struck: frozenset[tuple[int, int]] = field(default_factory=frozenset)
    widths: dict[int, int] = field(default_factory=dict)
    code_page: str = ""

    def address(self, row: int, column: int) -> str:
        """Such as ``Zones!C3``."""
        return f"{self.name}!{get_column_letter(column)}{row}"
