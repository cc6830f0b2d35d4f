"""What was checked."""

import platform
from importlib.metadata import PackageNotFoundError, version
from typing import NamedTuple

from certkit.resources import code_sha256
from certkit.validation import ccx

_EXTRAS = ("numba", "h5py")


class Installation(NamedTuple):
    """The SHA-256 of the code, where it ran, and the version of each optional part, or None if it is absent."""

    sha256: str
    platform: str
    optional: dict[str, str | None]


def installation() -> Installation:
    """This one."""
    return Installation(
        code_sha256(),
        f"{platform.system()} {platform.release()}, {platform.machine()}",
        {**{name: _version(name) for name in _EXTRAS}, "CalculiX": ccx.version()},
    )


def _version(name: str) -> str | None:
    try:
        return version(name)
    except PackageNotFoundError:
        return None
