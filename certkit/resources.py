"""The installed files: where the templates and examples are, and a checksum of the program."""

import hashlib
from functools import cache
from pathlib import Path
from typing import Literal


def folder(name: Literal["templates", "spreadsheets"]) -> Path:
    """A wheel holds the folder inside the package; a checkout holds it beside the package."""
    package = Path(__file__).parent
    return package / name if (package / name).is_dir() else package.parent / name


@cache
def code_sha256() -> str:
    """The fingerprint of this installation. A version alone does not tell it from an edited copy."""
    return fingerprint(Path(__file__).parent, folder("templates"))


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
