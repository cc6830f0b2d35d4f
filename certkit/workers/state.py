"""What `running` has set up, for the code that runs inside it."""

from collections.abc import Iterable, Iterator
from concurrent.futures import Executor
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from pathlib import Path

from certkit.faults import Finding
from certkit.progress import Progress
from certkit.workers.programs import Solver

_MOST_LISTED = 10


@dataclass
class Session:
    """How work is run. `runs` counts the model runs that were made, and `reused` those read from the cache."""

    executor: Executor | None = None
    remote: bool = False
    cache: Path | None = None
    solver: Solver | None = None
    progress: Progress | None = None
    runs: int = 0
    reused: int = 0
    failed: dict[Finding, None] = field(default_factory=dict)

    def fail(self, failures: Iterable[Finding]) -> None:
        """Record runs that gave no result."""
        for failure in failures:
            self.failed[failure] = None
            for noted in _NOTING.get():
                noted.append(failure)

    @property
    def failures(self) -> tuple[Finding, ...]:
        """The first few runs that gave no result, each with its inputs and the reason."""
        listed, more = tuple(self.failed)[:_MOST_LISTED], len(self.failed) - _MOST_LISTED
        return (*listed, Finding("", f"{more} more runs gave no result")) if more > 0 else listed


_CURRENT: ContextVar[Session | None] = ContextVar("session", default=None)
_NOTING: ContextVar[tuple[list[Finding], ...]] = ContextVar("noting", default=())


def current() -> Session:
    """The session in force. Outside any, work is done here, with no solver and nothing on disk."""
    return _CURRENT.get() or Session()


@contextmanager
def entered(session: Session) -> Iterator[Session]:
    """Put `session` in force."""
    token = _CURRENT.set(session)
    try:
        yield session
    finally:
        _CURRENT.reset(token)


@contextmanager
def noting_failures() -> Iterator[list[Finding]]:
    """A list that gains each run that fails within the block."""
    noted: list[Finding] = []
    token = _NOTING.set((*_NOTING.get(), noted))
    try:
        yield noted
    finally:
        _NOTING.reset(token)
