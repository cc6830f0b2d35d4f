"""Where work is done. Results come back in the order of the items, however the work was spread."""

from certkit.workers.session import running
from certkit.workers.spreading import spread

__all__ = ["running", "spread"]
