"""The one value that is wanted of a run, from the run's own folder."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from certkit.faults import InputError
from certkit.strength.solved import RunFailed

SENSES = {"positive": "tension", "negative": "compression", "magnitude": "magnitude"}

_NUMBER = re.compile(r"[ \t]*[:=]?[ \t]*([-+]?(?:\d+\.?\d*|\.\d+)(?:[eEdD][-+]?\d+)?)(?!\S)")
_MESHED = ".inp", ".bdf", ".dat", ".nas"


def read_value(deck: Path, fixed: Mapping[str, Any]) -> float:
    """The size of the value that the `fixed` inputs ask for, in the file's unit. Raises `RunFailed`."""
    if "Label" in fixed:
        value = _labelled(_result_file(deck, fixed), fixed["Label"], fixed["Subcases"] == "last")
    else:
        value, _ = governing(deck, fixed)
    if value == 0 or fixed["Sense"] == ("positive" if value < 0 else "negative"):
        raise RunFailed(f"the value read is {value:g}; check the loads, and Sense")
    return abs(value)


def _result_file(deck: Path, fixed: Mapping[str, Any]) -> Path:
    file = deck.parent / fixed["Result file"]
    if not file.is_file():
        raise RunFailed(f"the solver wrote no {file.name}")
    if file.resolve().parent != deck.parent.resolve():
        raise RunFailed(f"{file.name} is a link to a file outside the run's folder")
    return file


def _labelled(file: Path, label: str, last: bool) -> float:
    text = file.read_text("utf-8", "replace")
    places = list(re.finditer(rf"(?<!\w){re.escape(label.strip())}(?!(?<=\w)\w)", text))
    if not places:
        raise RunFailed(f"{file.name} does not hold {label!r}")
    if len(places) > 1 and not last:
        raise RunFailed(
            f"{file.name} holds {label!r} {len(places)} times; lengthen it, or set Subcases to last"
        )
    line, ended, _ = text[places[-1].end() :].partition("\n")
    if not ended:
        raise RunFailed(f"{file.name} stops within the line of {label!r}, so it may be cut off")
    if not (found := _NUMBER.match(line)):
        raise RunFailed(f"{label!r} in {file.name} is followed by {line.strip()[:40]!r}, which is no number")
    return float(found[1].lower().replace("d", "e"))


def governing(deck: Path, fixed: Mapping[str, Any]) -> tuple[float, tuple[str, ...]]:
    """The governing value of the Quantity, and the reader's notes on what it may leave out."""
    from certkit.solvers import read_fe

    try:
        results = read_fe(_result_file(deck, fixed), geometry=deck if deck.suffix in _MESHED else None)
        found = results.governing(
            fixed["Quantity"],
            sense=SENSES[fixed["Sense"]],
            sets=fixed.get("Set"),
            subcases="last" if fixed["Subcases"] == "last" else None,
        )
    except InputError as error:
        raise RunFailed(str(error)) from error
    return found.value, (*results.notes, *found.notes)
