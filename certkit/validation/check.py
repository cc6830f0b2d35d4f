"""One comparison of the installed program with an independent answer."""

import math
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

Evidence: TypeAlias = Literal["verification", "agreement with tests"]
"""Verification shows that the equations are solved rightly. Only tests show that they are the right ones."""
Outcome: TypeAlias = Literal["passed", "failed", "skipped", "stated limit"]

QUADRATURE = 1e-3
"""The relative accuracy that the program promises for an integral."""
EXACT = 1e-6
"""For a result that involves no approximation but rounding and the end of an iteration."""
_AS_STATED = 0.02
"""How far a relative difference may be from the stated one, for the statement to be true."""


@dataclass(frozen=True)
class Check:
    """Our `value` against the `reference` that `source` gives. Both, and the `tolerance`, are in `unit`.

    `passed` follows from them. It is None for a check that was not made, and `skipped` then says why.
    `stated_difference` is the relative difference that the manual admits to. A check that is off by that
    much is a stated limit: it has not passed, but it is no fault of this installation. By any other, it fails.
    """

    group: str
    name: str
    reference: float | None
    source: str
    value: float | None
    tolerance: float
    unit: str = ""
    evidence: Evidence = "verification"
    skipped: str = ""
    stated_difference: float | None = None
    passed: bool | None = field(init=False)

    def __post_init__(self) -> None:
        for name in ("reference", "value", "tolerance"):
            if (number := getattr(self, name)) is not None:
                object.__setattr__(self, name, float(number))
        error = math.inf if self.value is None or self.reference is None else abs(self.value - self.reference)
        object.__setattr__(
            self, "passed", None if self.skipped else math.isfinite(error) and error <= self.tolerance
        )

    @property
    def difference(self) -> float | None:
        """Our value over the reference, less 1."""
        return self.value / self.reference - 1 if self.reference and self.value is not None else None

    @property
    def outcome(self) -> Outcome:
        """`passed` in a word."""
        if self.skipped or self.passed:
            return "skipped" if self.skipped else "passed"
        stated, found = self.stated_difference, self.difference
        if stated is not None and found is not None and abs(found - stated) <= _AS_STATED:
            return "stated limit"
        return "failed"


def relative(
    group: str, name: str, reference: float, source: str, value: float | None, within: float, unit: str = ""
) -> Check:
    """A verification whose tolerance is the fraction `within` of the reference."""
    return Check(group, name, reference, source, value, within * abs(reference), unit)


def skipped(group: str, name: str, reason: str) -> Check:
    """A check that cannot be made on this installation."""
    return Check(group, name, None, "", None, 0, skipped=reason)
