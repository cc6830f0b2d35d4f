"""A column of a data table as numbers. The column as a whole settles what one cell leaves open."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress

from certkit.workbook.cells.grid import Cell
from certkit.workbook.cells.log import Log
from certkit.workbook.cells.measures import scaled
from certkit.workbook.cells.numerals import NumberError, Numeral, check_unstacked, not_a_number, parse_number
from certkit.workbook.cells.spelling import fold, quoted, tidy
from certkit.workbook.cells.units import is_unit, parse_unit
from certkit.workbook.tables.search import Slot
from certkit.workbook.tables.values import text_of

_GAPS = frozenset(["na", "n/a", "n.a.", "nan", "null", "-", "--", "\N{EN DASH}", "\N{EM DASH}"])
_FIGURES = re.compile(r"[-+.,eE0-9]+")
_ONE_COMMA = re.compile(r"[^.,]*,[^.,]*")


def is_gap(cell: Cell | None) -> bool:
    """Whether the cell is blank, or marked as having no value."""
    return cell is None or (isinstance(cell.value, str) and fold(cell.value) in _GAPS)


def read_numbers(
    slots: Sequence[Slot], whole: Sequence[Cell], table: Iterable[Sequence[Cell]], log: Log
) -> tuple[list[float | None], str]:
    """The numbers in `slots`, which are among the cells of the `whole` column of a `table`, and their one unit."""
    marks = _decimal_marks(whole)
    numerals = [_numeral(slot, marks, log) for slot in slots]
    read = [(slot, numeral) for slot, numeral in zip(slots, numerals, strict=True) if numeral]
    if not read:
        return [None] * len(slots), ""
    # 950 beside 1.250 is how thousands are written where the comma is the decimal mark.
    dotted = [slot for slot, numeral in read if numeral.dotted]
    hundreds = any(not n.dotted and abs(n.value) >= 100 for _, n in read)
    if dotted and not marks and (hundreds or any(map(_has_decimal_commas, table))):
        log.fault(
            dotted[0].where, "the points in this column may mark thousands or decimals; write 1250 or 1.2500"
        )
    stating = [(slot.unit, slot.unit_where) for slot in slots[:1] if slot.unit]
    stating += [(numeral.rest, slot.where) for slot, numeral in read if numeral.rest]
    unit, where = stating[0] if stating else ("", "")
    found = [n and _in_unit(n, slot, unit, where, log) for slot, n in zip(slots, numerals, strict=True)]
    return found, unit


def _has_decimal_commas(column: Sequence[Cell]) -> bool:
    """A column of remarks, such as 2,3 cracked, shows nothing of how the table writes its numbers."""
    texts = [text_of(cell) for cell in column if isinstance(cell.value, str) and not is_gap(cell)]
    plain = [text for text in texts if _FIGURES.fullmatch(text)]
    return 2 * len(plain) > len(texts) and "," in _decimal_marks(column)


def _decimal_marks(cells: Iterable[Cell]) -> set[str]:
    """The marks that some cell uses for decimals beyond doubt."""
    marks = set()
    for text in (cell.value for cell in cells if isinstance(cell.value, str)):
        with suppress(NumberError):
            numeral = parse_number(text)
            if numeral.decimal_comma:
                marks.add(",")
            elif text.removesuffix(numeral.rest).count(".") == 1 and not numeral.dotted:
                marks.add(".")
    return marks


def _numeral(slot: Slot, marks: set[str], log: Log) -> Numeral | None:
    if (cell := slot.cell) is None:
        return None
    if isinstance(cell.value, float):
        return Numeral(cell.value, cell.suffix if is_unit(cell.suffix) else "")
    text = text_of(cell)
    try:
        if not isinstance(cell.value, str):
            raise not_a_number(text)
        check_unstacked(cell.value)
        if marks == {","} and _ONE_COMMA.fullmatch(text):
            numeral = parse_number(text.replace(",", "."))._replace(dotted=False)
        else:
            numeral = parse_number(text)
        if numeral.rest and numeral.rest != tidy(slot.unit) and not is_unit(numeral.rest):
            raise not_a_number(text)
        if numeral.dotted and "," in marks:
            raise NumberError(
                f"{quoted(text)} is ambiguous, as the column has decimal commas and so this point may mark "
                "thousands; write all its numbers one way"
            )
    except NumberError as error:
        log.fault(slot.where, str(error))
        return None
    return numeral


def _in_unit(numeral: Numeral, slot: Slot, unit: str, stated_at: str, log: Log) -> float | None:
    own = numeral.rest or slot.unit
    if own == unit:
        return numeral.value
    if is_unit(own) and is_unit(unit) and parse_unit(own).dimension == parse_unit(unit).dimension:
        return scaled(numeral.value, parse_unit(own).scale / parse_unit(unit).scale)
    this = f"is in {own}" if own else "has no unit"
    log.fault(
        slot.where, f"this {this}, but {stated_at} is in {unit}; give the column one unit, in its header"
    )
    return None
