"""Work on its way to another process, and its outcome on the way back."""

import io
import pickle
import traceback
from collections.abc import Callable, Mapping
from copy import copy
from types import MappingProxyType
from typing import Any, NamedTuple

import certkit
from certkit.faults import WorkError
from certkit.workers.state import Session, entered


class Outcome(NamedTuple):
    """A value, or the error that was raised in its place."""

    value: Any = None
    error: Exception | None = None

    def result(self) -> Any:
        """The value, or else raise the error."""
        if self.error is not None:
            raise self.error
        return self.value


class _Packer(pickle.Pickler):
    def reducer_override(self, value: Any) -> Any:
        if isinstance(value, MappingProxyType):
            return _read_only, (dict(value),)
        # The fit that an input came from is for the report alone, and may be far larger than the input.
        if not isinstance(value, type) and getattr(value, "__dict__", {}).get("_fit") is not None:
            bare = copy(value)
            vars(bare)["_fit"] = None
            return bare.__reduce_ex__(pickle.HIGHEST_PROTOCOL)
        return NotImplemented


def _read_only(mapping: Mapping[Any, Any]) -> Mapping[Any, Any]:
    return MappingProxyType(mapping)


def packed(value: object) -> bytes | None:
    """`value` as bytes, or None if it cannot travel, as a lambda cannot."""
    stream = io.BytesIO()
    try:
        _Packer(stream, pickle.HIGHEST_PROTOCOL).dump(value)
    except (pickle.PicklingError, AttributeError, TypeError):
        return None
    return stream.getvalue()


def opened(parcel: bytes | None) -> Any:
    """What was packed, or None if it cannot be rebuilt here, as a class from a notebook cannot."""
    try:
        return None if parcel is None else pickle.loads(parcel)
    except (pickle.UnpicklingError, AttributeError, ImportError, TypeError):
        return None


def attempt(function: Callable[[Any], Any], item: object) -> Outcome:
    """`function` of `item`, without raising."""
    try:
        return Outcome(function(item))
    except Exception as error:
        return Outcome(error=error)


def perform(version: str, work: bytes, parcel: bytes) -> bytes | None:
    """A worker's whole task. None hands the item back, to be done by the sender."""
    if version != certkit.__version__:
        raise WorkError(
            f"A worker has certkit {certkit.__version__}, but this is {version}; install the same on all."
        )
    task, item = opened(work), opened(parcel)
    if task is None or item is None:
        return None
    function, solver = task
    # A session with no executor, so that work which spreads work of its own does it here.
    with entered(Session(solver=solver)):
        outcome = attempt(function, item)
    if outcome.error is not None:
        outcome.error.add_note("In a worker:\n" + "".join(traceback.format_tb(outcome.error.__traceback__)))
    return packed(outcome)
