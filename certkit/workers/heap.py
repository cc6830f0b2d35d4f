"""Keeping freed memory at hand."""


def keep_freed_memory() -> None:
    """Stop glibc from handing each large array's pages back, only to fault them in again for the next.

    That takes a tenth of a large run. glibc raises its limits to the size of the largest block freed so far,
    so it is enough to ask for one and drop it. The pages are never touched, and other systems are not affected.
    """
    bytes(2**24)
