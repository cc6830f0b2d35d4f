"""Processes on this machine, which end when the one that started them does."""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable
from concurrent.futures import Future, ProcessPoolExecutor
from multiprocessing.connection import Connection, wait
from typing import ParamSpec, TypeVar

from certkit.workers.heap import keep_freed_memory
from certkit.workers.programs import stop_programs
from certkit.workers.threads import one_thread

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")

_MOST_ON_WINDOWS = 61
_GRACE = 2.0
"""Seconds for the workers to stop their solvers, before they are killed."""


class Processes(ProcessPoolExecutor):
    """A pool whose processes start as work arrives. Shutting it down abandons the work that is left."""

    def __init__(self, jobs: int) -> None:
        # Forking is absent from Windows, and unsafe beside threads.
        context = multiprocessing.get_context("spawn")
        self._lifeline = context.Pipe(duplex=False)
        count = min(jobs, _MOST_ON_WINDOWS) if sys.platform == "win32" else jobs
        super().__init__(count, context, _prepare, (self._lifeline[0],))

    def submit(
        self, fn: Callable[_Arguments, _Result], /, *args: _Arguments.args, **kwargs: _Arguments.kwargs
    ) -> Future[_Result]:
        with one_thread("NUMBA_NUM_THREADS"):
            return super().submit(fn, *args, **kwargs)

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        # Before Python 3.14 the pool has no public way to end a busy process.
        processes = list((self._processes or {}).values())
        manager: threading.Thread | None = vars(self).get("_executor_manager_thread")
        super().shutdown(wait=False, cancel_futures=True)
        self._lifeline[1].close()
        if manager is not None:
            manager.join(_GRACE)
            for process in processes:
                process.kill()
            manager.join()
        self._lifeline[0].close()


def _prepare(lifeline: Connection) -> None:
    keep_freed_memory()
    # Ctrl-C reaches the whole group; the parent alone answers it.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # The pool ends the others when one process goes. They must live to stop their solvers.
    signal.signal(signal.SIGTERM, lambda *_: threading.Thread(target=_leave).start())
    threading.Thread(target=_watch, args=(lifeline,), daemon=True).start()


def _watch(lifeline: Connection) -> None:
    """Nothing is ever sent, so the wait ends when the parent closes its end, or is killed."""
    wait([lifeline])
    _leave()


def _leave() -> None:
    stop_programs()
    os._exit(1)
