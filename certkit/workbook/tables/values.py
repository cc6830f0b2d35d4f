"""Reading one cell in the form that its column declares."""

import datetime
import re
from typing import NamedTuple

from certkit.faults import Finding, InputError
from certkit.workbook.cells.grid import Cell
from certkit.workbook.cells.measures import Measures, Quantity, Stated
from certkit.workbook.cells.numerals import NumberError, check_unstacked, not_a_number, parse_number
from certkit.workbook.cells.spelling import fold, fold_term, listed, quoted, suggestion, tidy
from certkit.workbook.cells.units import UnitError, is_unit, parse_unit
from certkit.workbook.schema.column import Column
from certkit.workbook.tables.search import Slot

ALL = "all"

_LONGEST_SLIP = 3
_SEPARATOR = re.compile(r"[;；\n]")
_FLAGS = {
    **dict.fromkeys(["1", "1.0", "1,0", "yes", "y", "true", "hit"], True),
    **dict.fromkeys(["0", "0.0", "0,0", "no", "n", "false", "miss"], False),
}


class Reading(NamedTuple):
    """A number, and its unit as typed."""

    value: float
    unit: str


def _fault(where: str, message: str) -> InputError:
    return InputError([Finding(where, message)])


def text_of(cell: Cell) -> str:
    """The cell as free text."""
    if isinstance(cell.value, float):
        return f"{cell.value:.15g}" + ("%" if cell.suffix == "%" else "")
    if isinstance(cell.value, datetime.datetime):
        return cell.value.isoformat(" ").removesuffix(" 00:00:00")
    return tidy(str(cell.value))


def name_of(cell: Cell, where: str) -> str:
    """The cell as a name."""
    if not isinstance(cell.value, str | float):
        raise _fault(
            where, f"the cell holds {_oddity(cell)}, not a name; format it as text and type it again"
        )
    return text_of(cell)


def items_of(cell: Cell, where: str) -> list[str]:
    """The items of a list."""
    parts = _SEPARATOR.split(cell.value) if isinstance(cell.value, str) else [name_of(cell, where)]
    if items := [item for part in parts if (item := tidy(part))]:
        return items
    raise _fault(where, "the list is empty; fill it in, or clear the cell")


def unit_of(text: str, where: str) -> Stated:
    """The unit that the cell at `where` states."""
    try:
        return Stated(parse_unit(text), where)
    except UnitError as error:
        raise _fault(where, str(error)) from None


def choice_of(text: str, column: Column, where: str) -> str:
    """The key of the choice that `text` spells, by its key or its name in print."""
    for key, printed in column.choices.items():
        if fold_term(text.replace("-", " ")) in (fold_term(key), fold_term(printed)):
            return key
    names = list(column.choices.values())
    raise _fault(
        where, f"{quoted(text)} is not a choice{suggestion(text, names)}; enter {listed(names, 'or')}"
    )


def choices_of(cell: Cell, column: Column, where: str) -> tuple[str, ...]:
    """The keys of a list of choices; none for `all`."""
    items = [item for part in items_of(cell, where) for piece in part.split(",") if (item := piece.strip())]
    keys, faults = [], list[Finding]()
    for item in items:
        try:
            keys.append(ALL if fold_term(item) == ALL else choice_of(item, column, where))
        except InputError as error:
            faults += error.faults
    if faults:
        raise InputError(faults)
    return () if ALL in keys else tuple(dict.fromkeys(keys))


def flag_of(cell: Cell, where: str) -> bool:
    """The cell as yes or no."""
    if (text := fold(text_of(cell))) not in _FLAGS:
        raise _fault(
            where, f"{quoted(text_of(cell))} is neither yes nor no; enter yes or no, 1 or 0, or hit or miss"
        )
    return _FLAGS[text]


def check_single(cell: Cell, where: str) -> None:
    """Refuse a cell that has a number on each of its lines."""
    try:
        check_unstacked(str(cell.value))
    except NumberError as error:
        raise _fault(where, str(error)) from None


def reading_of(cell: Cell, slot: Slot, measures: Measures) -> Reading:
    """The cell as a number in any unit, known or not."""
    if not isinstance(cell.value, str):
        shown = quantity_of(cell, slot._replace(unit=""), measures)
        return Reading(shown.value, shown.stated.unit.label if shown.stated else slot.unit)
    try:
        numeral = parse_number(cell.value)
    except NumberError as error:
        raise _fault(slot.where, str(error)) from None
    measures.note_numeral(numeral, slot.where)
    return Reading(numeral.value, numeral.rest or slot.unit)


def quantity_of(cell: Cell, slot: Slot, measures: Measures) -> Quantity:
    """The cell as a number. Its own unit, typed or shown by its format, wins over its heading's."""
    if isinstance(cell.value, str):
        return _typed_quantity(tidy(cell.value), slot, measures)
    if not isinstance(cell.value, float):
        raise _fault(
            slot.where, f"the cell holds {_oddity(cell)}; format it as General and type the number again"
        )
    if cell.suffix and is_unit(cell.suffix):
        return Quantity(cell.value, slot.where, unit_of(cell.suffix, slot.where))
    return Quantity(cell.value, slot.where, _heading_unit(slot))


def looks_like_number(text: str) -> bool:
    """Whether the text is a number, with or without a unit, or a slip in one; 8552 tape is a name."""
    try:
        rest = parse_number(text).rest
    except NumberError:
        return text[0].isdigit()
    return not rest or is_unit(rest) or len(rest) <= _LONGEST_SLIP


def quantities_of(cell: Cell, slot: Slot, measures: Measures) -> list[Quantity]:
    """The cell as a list of numbers."""
    if not isinstance(cell.value, str):
        return [quantity_of(cell, slot, measures)]
    items = items_of(cell, slot.where)
    # Alone, 250 500 and 750,1500 would each pass for one number.
    if len(items) == 1 and re.search(r"\d[ ,]+\d", items[0]):
        raise _fault(
            slot.where, f"{quoted(items[0])} is ambiguous; set numbers apart by semicolons: 600; 3000"
        )
    quantities = [_typed_quantity(item, slot, measures) for item in items]
    if quantities[-1].own_unit and not all(quantity.own_unit for quantity in quantities):
        last, heading = quantities[-1].stated, _heading_unit(slot)
        if last and not (last.unit == heading.unit if heading else last.unit.is_default):
            raise _fault(
                slot.where, "the last unit may or may not be meant for all; give each number its own"
            )
    return quantities


def _typed_quantity(text: str, slot: Slot, measures: Measures) -> Quantity:
    try:
        numeral = parse_number(text)
        # 15O is a slip in a number, not 15 of an unknown unit.
        if numeral.rest and not is_unit(numeral.rest) and not re.search(r"\d [^\W\d]|\d[^\W\d]{2}", text):
            raise not_a_number(text)
    except NumberError as error:
        raise _fault(slot.where, str(error)) from None
    measures.note_numeral(numeral, slot.where)
    stated = unit_of(numeral.rest, slot.where) if numeral.rest else _heading_unit(slot)
    return Quantity(numeral.value, slot.where, stated)


def _heading_unit(slot: Slot) -> Stated | None:
    return unit_of(slot.unit, slot.unit_where) if slot.unit else None


def _oddity(cell: Cell) -> str:
    return str(cell.value).upper() if isinstance(cell.value, bool) else "a date or a time of day"
