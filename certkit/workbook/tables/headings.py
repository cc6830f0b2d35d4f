"""Matching the names of sheets, columns and settings, as typed, to the schema's."""

import re
from collections.abc import Collection, Mapping
from typing import NamedTuple

from certkit.faults import nearest
from certkit.workbook.cells.log import Log
from certkit.workbook.cells.registry import SPELLINGS
from certkit.workbook.cells.spelling import fold_term, misspelt, quoted, tidy
from certkit.workbook.cells.units import Unit, is_unit, parse_unit
from certkit.workbook.schema.column import NOTES, SOURCE

_WITH_UNIT = re.compile(r"([^\[(（【]*)[\[(（【](.*)[\])）】][ *:]*")
_AFTER_MARK = re.compile(r"([^,，/]+)[,，/] ?(.+)")
_WORD = re.compile(r"[^\W\d_]{2,}")


class Heading(NamedTuple):
    """A name as typed, and the unit in brackets after it."""

    name: str
    unit: str = ""


def split_unit(text: str) -> Heading:
    """``Limit stress [ksi]`` as its name and unit. So too ``Size (in)``, ``Size, in`` and ``Size/in``."""
    found = _WITH_UNIT.fullmatch(text := tidy(text)[:200])
    if not found and (found := _AFTER_MARK.fullmatch(text)):
        # The slash of N/mm is within a unit, and S/N is a serial number or a signal over its noise.
        within = text[found.end(1)] == "/" and _is_mechanical(re.split(r"[\W_]+", found[1].strip())[-1])
        if within or text in ("S/N", "P/N") or not _is_mechanical(found[2]):
            return Heading(text)
    return Heading(found[1].strip(), found[2].strip()) if found and found[1].strip() else Heading(text)


def split_units(texts: Mapping[int, str], unitless: Collection[str] = ()) -> dict[int, Heading]:
    """Those of one header. ``Size, in`` stays whole beside ``Size [mm]``, or if Size is `unitless`."""
    split = {index: split_unit(text) for index, text in texts.items()}
    marked = {index for index in split if split[index].unit and not _WITH_UNIT.fullmatch(tidy(texts[index]))}
    taken = {fold_term(one.name) for index, one in split.items() if index not in marked}
    taken |= set(map(fold_term, unitless))
    return split | {i: Heading(tidy(texts[i])) for i in marked if fold_term(split[i].name) in taken}


def hinted_units(text: str) -> list[Unit]:
    """The units other than the defaults that a text mentions, such as ksi in ``Strength in ksi``."""
    words = _WORD.findall(re.sub(r"(?i)\bmil-(?=[a-z])", "", text[:200]))
    # Anywhere but at the end or in brackets, "in" is a word. MIL is a series of handbooks.
    inches = words[-1:] == ["in"] or re.search(r"[\[(]in[\])]", text)
    known = (
        one
        for one in words
        if (one in SPELLINGS or one.lower() in ("ksi", "psi")) and (one != "in" or inches)
    )
    return [
        parse_unit(one)
        for one in known
        if one == "FC" or (_is_mechanical(one) and parse_unit(one).scale != 1)
    ]


def _is_mechanical(text: str) -> bool:
    """Whether it is a unit of force, length and their products. After a slash, a time would be that of a rate."""
    return is_unit(text) and not text.isdigit() and not any(parse_unit(text).dimension[2:])


def recognise(typed: Mapping[str, str], known: Collection[str], what: str, log: Log) -> dict[str, str]:
    """The known name of each name in `typed`, by its place; unknown ones are reported and left out.

    A misspelt name is a fault, but is read as what it stands for, so that the faults under it show too.
    """
    spelling = {fold_term(name): name for name in known}
    found = {where: spelling[key] for where, name in typed.items() if (key := fold_term(name)) in spelling}
    # Nothing that changes a result is lost with a column called Note or Sources.
    remarks = {SOURCE.name, NOTES.name}.intersection(known)
    for where, name in typed.items():
        if where in found:
            continue
        present = set(found.values())
        meant = misspelt(name, [*sorted(remarks), *(other for other in known if other not in present)])
        if meant and meant not in remarks:
            log.fault(
                where,
                f"there is no {what} {quoted(name)}; write {meant!r}, or a name less like it to skip it",
            )
            found[where] = meant
        else:
            guess = nearest(name, known, cutoff=0)
            log.warn(where, f"the {what} {quoted(name)} was not read; the nearest known name is {guess!r}")
    return found
