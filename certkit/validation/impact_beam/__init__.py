"""Verification of the impact beam. None of it is agreement with impact tests."""

from collections.abc import Iterator
from importlib.util import find_spec

from certkit.validation.check import Check, skipped
from certkit.validation.impact_beam.specimens import GROUP


def checks() -> Iterator[Check]:
    """From single elements up to whole impacts."""
    if not find_spec("numba"):
        yield skipped(GROUP, "All checks of the impact beam", "the extra impact is not installed")
        return
    from certkit.validation.impact_beam import calculix, dynamics, elements, failure, impacts

    for part in (elements, failure, dynamics, calculix, impacts):
        yield from part.checks()
