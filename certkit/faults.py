"""How bad and suspect input is reported: where it is, what is wrong, and what would mend it."""

from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches

_MOST_PLACES = 6


@dataclass(frozen=True)
class Finding:
    """An error or a warning. `where` is a cell such as ``Zones!C3``, or else the name of the input."""

    where: str
    message: str

    def __str__(self) -> str:
        return f"{self.where}: {self.message}" if self.where else self.message


class InputError(ValueError):
    """The input cannot be analysed. `faults` holds everything that is wrong with it."""

    def __init__(self, faults: Iterable[Finding]) -> None:
        self.faults = tuple(dict.fromkeys(faults))
        super().__init__(self.faults)

    def __str__(self) -> str:
        return "\n".join(map(str, self.faults))


class WorkError(RuntimeError):
    """The processes, the cluster or the cache failed, through no fault of the case."""


def refuse(faults: Iterable[Finding]) -> None:
    """Raise `InputError` if there are any faults."""
    if found := tuple(faults):
        raise InputError(found)


def distinct(warnings: Iterable[Finding], separator: str = "; ") -> list[Finding]:
    """Warnings of the same words become one, which names all their places."""
    places: dict[str, list[str]] = {}
    for one in warnings:
        places.setdefault(one.message, []).append(one.where)
    return [
        Finding(separator.join(filter(None, where[start : start + _MOST_PLACES])), message)
        for message, where in places.items()
        for start in range(0, len(where), _MOST_PLACES)
    ]


def nearest(name: str, known: Iterable[str], cutoff: float = 0.6) -> str | None:
    """The known name that `name` most resembles, whatever its case."""
    spelling = {candidate.casefold(): candidate for candidate in known}
    matches = get_close_matches(name.casefold(), spelling, n=1, cutoff=cutoff)
    return spelling[matches[0]] if matches else None
