"""How large a workbook or a file of data may be. Each limit lies far above a case of 3,000 zones."""

from typing import NamedTuple


class TooLargeError(ValueError):
    """A file is past a limit. The message says which, and how to mend it."""


class Limit(NamedTuple):
    """The `most` of something that a file may have."""

    most: int
    what: str
    mend: str = "remove what the case does not need"

    def check(self, count: int) -> None:
        """Raise `TooLargeError` if `count` is past it."""
        if count > self.most:
            raise TooLargeError(f"the file has over {self.most:,} {self.what}; {self.mend}")


BYTES = Limit(100_000_000, "bytes")
UNPACKED = Limit(200_000_000, "bytes once unpacked")
CELLS = Limit(2_000_000, "filled cells")
ROWS = Limit(200_000, "rows in one table", "remove what lies below that row")
COLUMNS = Limit(2_000, "filled columns in one table")
RANGES = Limit(20_000, "merged or linked ranges", "unmerge them")
SPANNED = Limit(500_000, "cells in merged or linked ranges", "unmerge whole rows and columns")
