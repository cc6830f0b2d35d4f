"""One function of many items, wherever the session has it done."""

from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import Executor, Future
from contextlib import closing, contextmanager, suppress
from queue import Empty, SimpleQueue
from typing import Any, TypeVar

import certkit
from certkit.faults import WorkError
from certkit.progress import Progress, track
from certkit.workers.parcels import Outcome, attempt, opened, packed, perform
from certkit.workers.state import current

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")


def spread(
    function: Callable[[_Item], _Result],
    items: Sequence[_Item],
    stage: str = "",
    progress: Progress | None = None,
    *,
    keep: Callable[[_Item, _Result], None] = lambda item, result: None,
) -> list[_Result]:
    """`function` of each item, or the error of the first item that has one.

    `keep` is called in this process as each item ends, in any order. What does not pickle is done here too.
    """
    session, results = current(), []
    if session.executor is None or (len(items) < 2 and not session.remote):
        for item in track(items, stage, progress):
            results.append(function(item))
            keep(item, results[-1])
        return results
    waiting: dict[int, Outcome] = {}
    with closing(_outcomes(session.executor, function, items)) as outcomes:
        for _ in track(items, stage, progress):
            index, outcome = next(outcomes)
            waiting[index] = outcome
            if outcome.error is None:
                keep(items[index], outcome.value)
            while len(results) in waiting:
                results.append(waiting.pop(len(results)).result())
    return results


def _outcomes(
    executor: Executor, function: Callable[[Any], Any], items: Sequence[Any]
) -> Generator[tuple[int, Outcome], None, None]:
    work = packed((function, current().solver))
    sent: dict[Future[bytes | None], int] = {}
    ended: SimpleQueue[Future[bytes | None]] = SimpleQueue()
    unsent = []
    try:
        for index, item in enumerate(items):
            if work is None or (parcel := packed(item)) is None:
                unsent.append(index)
                continue
            with _losses():
                future = executor.submit(perform, certkit.__version__, work, parcel)
            sent[future] = index
            future.add_done_callback(ended.put)
        for index in unsent:
            yield index, attempt(function, items[index])
        while sent:
            index = sent.pop(future := _next(ended))
            with _losses():
                reply = future.result()
            yield index, opened(reply) or attempt(function, items[index])
    finally:
        for future in sent:
            future.cancel()


def _next(ended: SimpleQueue[_Item]) -> _Item:
    # On Windows, Ctrl-C does not end a wait that has no time limit.
    while True:
        with suppress(Empty):
            return ended.get(timeout=0.2)


@contextmanager
def _losses() -> Iterator[None]:
    """The work's own errors come back in its reply, so any other is the workers'."""
    try:
        yield
    except WorkError:
        raise
    except Exception as error:
        advice = (
            "check that the scheduler and the workers are up, and that each has certkit installed"
            if current().remote
            else "if memory ran out, use fewer jobs; a script needs `if __name__ == '__main__':` around its work"
        )
        raise WorkError(f"Work was lost ({type(error).__name__}: {error}); {advice}.") from error
