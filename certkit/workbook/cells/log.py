"""The faults and warnings of one reading, gathered so that all are reported at once."""

from collections.abc import Callable
from typing import TypeVar

from certkit.faults import Finding, InputError

T = TypeVar("T")


class Log:
    """Each finding once, however many rows share its cell."""

    def __init__(self) -> None:
        self.faults: dict[Finding, None] = {}
        self.warnings: dict[Finding, None] = {}

    def fault(self, where: str, message: str) -> None:
        """Record something that stops the analysis."""
        self.faults[Finding(where, message)] = None

    def warn(self, where: str, message: str) -> None:
        """Record something that is legal but suspect."""
        self.warnings[Finding(where, message)] = None

    def attempt(self, build: Callable[[], T], ignored: frozenset[str] = frozenset()) -> T | None:
        """What `build` gives; or None, with its faults recorded, but for those at the `ignored` cells."""
        try:
            return build()
        except InputError as error:
            self.faults.update(dict.fromkeys(fault for fault in error.faults if fault.where not in ignored))
            return None
