"""What was checked. A version alone does not tell one copy of the program from an edited one."""

import hashlib
import platform
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from typing import NamedTuple

import certkit
from certkit.resources import folder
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
        fingerprint(Path(certkit.__file__).parent, folder("templates")),
        f"{platform.system()} {platform.release()}, {platform.machine()}",
        {**{name: _version(name) for name in _EXTRAS}, "CalculiX": ccx.version()},
    )


def fingerprint(package: Path, templates: Path) -> str:
    """Of the source and the reports' wording. It is the same in a wheel and a checkout, whatever the line ends."""
    files = {
        path.relative_to(root.parent).as_posix(): path
        for root, pattern in ((package, "*.py"), (templates, "*.toml"))
        for path in root.rglob(pattern)
        if not path.is_relative_to(package / "spreadsheets")  # Only a wheel has the examples' scripts there.
    }
    digest = hashlib.sha256()
    for name, path in sorted(files.items()):
        digest.update(b"\0".join([name.encode(), path.read_bytes().replace(b"\r\n", b"\n"), b""]))
    return digest.hexdigest()


def _version(name: str) -> str | None:
    try:
        return version(name)
    except PackageNotFoundError:
        return None
