"""Named things that other rows refer to."""

from collections.abc import Iterator
from typing import Generic, TypeVar

from certkit.workbook.cells.log import Log
from certkit.workbook.cells.spelling import fold, quoted, suggestion

T = TypeVar("T")

_MOST_SUGGESTIONS = 30
"""Each suggestion searches all the names, so a workbook with thousands of wrong ones gets only so many."""


class Catalogue(Generic[T]):
    """Things by name. A broken one is there as None, so that its users are not blamed for it.

    Names match in any case, unless two differ by case alone. In an `incomplete` catalogue some names could
    not be read, so that a name which is not found proves nothing.
    """

    def __init__(self, what: str, sheet: str, log: Log, incomplete: bool = False) -> None:
        self.what, self.sheet, self.log, self.incomplete = what, sheet, log, incomplete
        self.items: dict[str, T | None] = {}
        self.places: dict[str, str] = {}
        self._spellings: dict[str, list[str]] = {}
        self._used: set[str] = set()
        self._suggestions: dict[str, str] = {}

    def add(self, name: str | None, item: T | None, where: str) -> None:
        """Enter a thing. None stands for a name or a thing whose fault has been reported."""
        if name is None:
            self.incomplete = True
        elif name in self.items:
            self.log.fault(
                where,
                f"the {self.what} at {self.places[name]} is named {quoted(name)} too; rename or remove one",
            )
        else:
            self.items[name], self.places[name] = item, where
            self._spellings.setdefault(fold(name), []).append(name)

    def __contains__(self, name: str) -> bool:
        return fold(name) in self._spellings

    def get(self, name: str, where: str) -> T | None:
        """The thing that the cell at `where` names; None, with any fault reported, if there is none."""
        alike = [name] if name in self.items else self._spellings.get(fold(name), [])
        self._used.update(alike)
        if len(alike) == 1:
            return self.items[alike[0]]
        if alike:
            self.log.fault(
                where, f"{quoted(name)} could be {' or '.join(map(repr, alike))}; match the case of one"
            )
        elif not self.incomplete:
            self.log.fault(
                where,
                f"there is no {self.what} {quoted(name)}{self.suggest(name)}; correct the name, or add it to the "
                f"sheet {self.sheet}",
            )
        return None

    def suggest(self, name: str) -> str:
        """A parenthesis with the nearest name, if one is near."""
        if name not in self._suggestions and len(self._suggestions) < _MOST_SUGGESTIONS:
            self._suggestions[name] = suggestion(name, self.items)
        return self._suggestions.get(name, "")

    def unused(self) -> Iterator[str]:
        """The names that nothing has asked for."""
        return (name for name in self.items if name not in self._used)
