"""A Dask cluster, behind the standard library's interface for executors."""

from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager
from typing import Any

from certkit.faults import Finding, InputError

PATIENCE = 20.0
"""Seconds to wait for the scheduler, and then for its first worker."""


@contextmanager
def cluster(address: str) -> Iterator[Executor]:
    """The workers of the scheduler at `address`. Dask gives the tasks of one that is lost to another."""
    try:
        import distributed
    except ImportError:
        raise _refusal('a cluster needs Dask; install it with `pip install "dask[distributed]"`') from None
    connect: Any = distributed.Client
    if not address.strip():
        raise _refusal("the address is empty; give the one that `dask scheduler` prints")
    try:
        client = connect(address, timeout=PATIENCE, set_as_default=False)
    except (OSError, ValueError) as error:
        raise _refusal(
            f"no Dask scheduler answers at {address} ({error}); give the address that `dask scheduler` prints"
        ) from None
    try:
        try:
            client.wait_for_workers(1, timeout=PATIENCE)
        except TimeoutError:
            raise _refusal(f"the cluster has no workers; start some with `dask worker {address}`") from None
        yield client.get_executor(pure=False)
    finally:
        client.close()


def _refusal(message: str) -> InputError:
    return InputError([Finding("scheduler", message)])
