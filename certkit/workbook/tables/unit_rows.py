"""A row of units under a table's header."""

import re
from collections.abc import Collection, Mapping

from certkit.workbook.cells.grid import Cell
from certkit.workbook.cells.numerals import NumberError, parse_number
from certkit.workbook.cells.spelling import fold, fold_term, tidy
from certkit.workbook.cells.units import is_unit, parse_unit

_BRACKETED = re.compile(r"[\[(（【]([^\[\]【】]*)[\])）】]")
_FILLERS = frozenset(["", "-", "--", "\N{EN DASH}", "\N{EM DASH}", "/", "unit", "units", "单位"])


def units_in(cells: Mapping[int, Cell], numeric: Collection[int]) -> dict[int, str] | None:
    """The unit that each column states, if this is a row of units.

    Such a row has no number, and a unit in one of the `numeric` columns at least, where no row of values could.
    """
    if not all(isinstance(cell.value, str) for cell in cells.values()):
        return None
    typed = {index: tidy(str(cell.value)) for index, cell in cells.items()}
    if any(is_number(text) for text in typed.values()):
        return None
    inside = {
        index: found[1].strip() for index, text in typed.items() if (found := _BRACKETED.fullmatch(text))
    }
    units = {index: text for index, text in (typed | inside).items() if fold_term(text) not in _FILLERS}
    stated = ((index in units and is_unit(units[index])) or inside.get(index) == "-" for index in numeric)
    return units if any(stated) else None


def is_number(text: str) -> bool:
    """Whether the text begins with a number, as the unit 1/FH only seems to."""
    if text[:1].isalpha() or text[:1].isdigit():
        return text[0].isdigit() and not text.replace(" ", "").startswith("1/")
    try:
        parse_number(text)
    except NumberError:
        return False
    return True


def clash(unit: str, header: str, where: str) -> str:
    """What is wrong if the header at `where` states another unit than the row; else nothing."""
    known = is_unit(unit) and is_unit(header)
    same = parse_unit(unit) == parse_unit(header) if known else fold(unit) == fold(header)
    return "" if same or not header else f"this says {unit}, but {where} says {header}; keep one"
