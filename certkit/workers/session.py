"""The one switch for processes, cluster, cache and solver."""

from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from os import PathLike
from pathlib import Path

from certkit.faults import Finding, InputError, refuse
from certkit.progress import Progress
from certkit.workers.programs import Solver
from certkit.workers.state import Session, entered


@contextmanager
def running(
    jobs: int = 1,
    scheduler: str | None = None,
    cache: str | PathLike[str] | None = None,
    solver: str | PathLike[str] | Sequence[str | PathLike[str]] | None = None,
    *,
    progress: Progress | None = None,
) -> Iterator[Session]:
    """Within this block, spread work over `jobs` local processes, or the Dask cluster at `scheduler`.

    Runs of expensive models are kept in the folder `cache`. `solver` is the program for models of kind
    `external`, or a list of the program and its arguments, in which ``{job}`` and ``{deck}`` are filled in.
    The value has the counts `runs` and `reused`, and the `failures` among the runs.
    """
    folder = None if cache is None else Path(cache).resolve()
    refuse(_faults(jobs, scheduler, folder))
    session = Session(cache=folder, solver=None if solver is None else Solver.of(solver), progress=progress)
    with ExitStack() as stack:
        if scheduler is not None:
            from certkit.workers.cluster import cluster

            session.executor, session.remote = stack.enter_context(cluster(scheduler)), True
        elif jobs > 1:
            from certkit.workers.local import Processes

            session.executor = stack.enter_context(Processes(jobs))
        try:
            yield stack.enter_context(entered(session))
        except InputError as error:
            # The reliability engine sees only that a number is missing. The reasons are known here.
            error.faults = tuple(dict.fromkeys([*error.faults, *session.failures]))
            raise


def _faults(jobs: int, scheduler: str | None, cache: Path | None) -> Iterator[Finding]:
    if isinstance(jobs, bool) or not isinstance(jobs, int) or jobs < 1:
        yield Finding("jobs", f"{jobs!r} is no number of processes; give a whole number, 1 or more")
    elif jobs > 1 and scheduler is not None:
        yield Finding("jobs", "a cluster has its own workers; give either jobs or a scheduler")
    if cache and any(path.is_file() for path in (cache, *cache.parents)):
        yield Finding("cache", f"a file is in the way of the folder {cache}; choose another folder")
