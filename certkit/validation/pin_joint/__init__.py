"""Verification of the pin joint, and its one comparison with tests."""

from collections.abc import Iterator

from certkit.validation.check import Check
from certkit.validation.pin_joint import coupon, failure


def checks() -> Iterator[Check]:
    """The rules of failure, then whole coupons."""
    yield from failure.checks()
    yield from coupon.checks()
