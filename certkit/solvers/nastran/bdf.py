"""Nastran bulk data in small, large and free fields: the mesh, properties and sets."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from certkit.arrays import Indices
from certkit.solvers.decks import deck_lines
from certkit.solvers.model import Model
from certkit.solvers.nastran.geometry import ELEMENTS, Geometry
from certkit.solvers.tables import UnreadableError, cut_off, union

_SET = re.compile(r"(?m)^\s*SET\s*(\d+)\s*=((?:[^\n]*,[ \t]*\n)*[^\n]*)")
_EXPONENT = re.compile(r"(?<=[\d.])(?=[+-])")


def read_bdf(path: Path) -> Model:
    """Sets are those of case control, and SET3 cards of elements."""
    files: dict[str, str] = {}
    lines = [
        text
        for line in deck_lines(path, _included, files)
        if (text := line.partition("$")[0].rstrip().upper())
    ]
    begin = next((index for index, line in enumerate(lines) if line.split()[:2] == ["BEGIN", "BULK"]), -1)
    end = next((index for index, line in enumerate(lines) if line.lstrip().startswith("ENDDATA")), None)
    if begin >= 0 and end is None:
        raise cut_off("it has no ENDDATA line")
    cards = list(_cards(lines[begin + 1 : end]))
    system = next((int(fields[1] or 0) for name, fields in cards if name == "GRDSET"), 0)
    geometry = Geometry()
    lists = [
        (name, words.replace(",", " ").split()) for name, words in _SET.findall("\n".join(lines[: begin + 1]))
    ]
    for name, fields in cards:
        try:
            _add(geometry, name, fields, system)
        except UnreadableError:
            raise
        except ValueError:
            raise UnreadableError(f"{name} {fields[0]} cannot be read; check its fields") from None
        if name == "SET3" and fields[1] == "ELEM":
            lists.append((fields[0], [word for word in fields[2:] if word]))
    model = geometry.model()
    sets, notes = _sets(lists, model.elements)
    return replace(model, sets=sets, files=files, notes=[*model.notes, *notes])


def _included(line: str, following: Iterator[str]) -> str | None:
    if not line.lstrip().upper().startswith("INCLUDE"):
        return None
    name = line.strip()[7:].strip()
    while name.count("'") == 1 and (more := next(following, None)) is not None:
        name += more.strip()
    return name.split("'")[1] if "'" in name else name.partition("$")[0].strip()


def _cards(lines: Iterable[str]) -> Iterator[tuple[str, list[str]]]:
    """Each card's name and fields. A continuation follows its parent, and fields left off a line are blank."""
    name, fields = "", list[str]()
    for line in lines:
        if "," in line[:10]:
            first, *words = (word.strip() for word in line.split(","))
            count = 4 if "*" in first else 8
            # One word more is a continuation mark; beyond that, a long line simply runs on.
            if len(words) == count + 1 and not words[-1].isdigit():
                words.pop()
            words += [""] * (-len(words) % count)
        else:
            line = line.expandtabs(8)
            first, width = line[:8].strip(), 16 if "*" in line[:8] else 8
            words = [line[start : start + width].strip() for start in range(8, 72, width)]
        if first.startswith(("=", "BEGIN")):
            raise UnreadableError(
                "replicated cards and part superelements are not read; give the sorted bulk data"
            )
        if first[:1] in ("", "+", "*"):
            fields += words
            continue
        if name:
            yield name, fields + [""] * 12
        name, fields = first.rstrip("* "), words
    if name:
        yield name, fields + [""] * 12


def _add(geometry: Geometry, name: str, fields: Sequence[str], system: int) -> None:
    if name == "GRID":
        geometry.grids[int(fields[0])] = (int(fields[1] or system), [_real(word) for word in fields[2:5]])
    elif name in ("CORD2R", "CORD2C", "CORD2S"):
        geometry.systems[int(fields[0])] = (
            name[-1],
            int(fields[1] or 0),
            [_real(word) for word in fields[2:11]],
        )
    elif name == "CONROD":
        geometry.add_element(name, int(fields[0]), None, [int(word) for word in fields[1:3]])
    elif name in ELEMENTS:
        nodes = [int(word) for word in fields[2 : 2 + ELEMENTS[name][1]]]
        geometry.add_element(name, int(fields[0]), int(fields[1] or fields[0]), nodes)


def _real(word: str) -> float:
    """Nastran lets the E go: 1.5-3 is 0.0015."""
    return float(_EXPONENT.sub("E", word.replace("D", "E")) or 0)


def _sets(lists: Iterable[tuple[str, list[str]]], elements: Indices) -> tuple[dict[str, Indices], list[str]]:
    """A set that is defined in two ways, or that names anything but elements, is left out."""
    sets: dict[str, Indices | None] = {}
    for number, words in lists:
        name, members = str(int(number)), _members(words, elements)
        earlier = sets.get(name, members)
        same = members is not None and earlier is not None and np.array_equal(earlier, members)
        sets[name] = members if same else None
    notes = [
        f"set {name} is not one list of elements, and is passed over" for name in sets if sets[name] is None
    ]
    return {name: members for name, members in sets.items() if members is not None}, notes


def _members(words: Sequence[str], elements: Indices) -> Indices | None:
    if list(words) == ["ALL"]:
        return elements
    singles: list[int] = []
    spans: list[tuple[int, int]] = []
    excepted: list[int] = []
    excepting = False
    stream = iter(words)
    for word in stream:
        if word == "THRU" and singles and not excepting and (last := next(stream, "")).isdigit():
            spans.append((singles.pop(), int(last)))
        elif word == "EXCEPT" and spans:
            excepting = True
        elif not word.isdigit():
            return None
        else:
            # Exceptions end at the first number outside their range.
            excepting = excepting and spans[-1][0] <= int(word) <= spans[-1][1]
            (excepted if excepting else singles).append(int(word))
    if not np.isin(singles, elements).all():
        return None
    spanned = union(
        elements[elements.searchsorted(low) : elements.searchsorted(high, "right")] for low, high in spans
    )
    members = union([np.setdiff1d(spanned, excepted), np.array(singles, np.int64)])
    return members if members.size else None
