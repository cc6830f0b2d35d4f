"""Results on disk: a JSON file each, named by the SHA-256 of all that it depends on."""

import hashlib
import json
import secrets
from contextlib import suppress
from pathlib import Path
from typing import Any

from certkit.faults import WorkError


def key_of(content: object) -> str:
    """The SHA-256 of anything that JSON can hold. Numbers count to their last bit."""
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()


def load(folder: Path | None, key: str) -> Any:
    """What was saved under `key`, or None if it is absent or damaged."""
    if folder is None:
        return None
    try:
        entry = json.loads(_path(folder, key).read_bytes())
        return entry["value"] if entry["check"] == key_of([key, entry["value"]]) else None
    except (OSError, ValueError, LookupError, TypeError, RecursionError):
        return None


def save(folder: Path | None, key: str, value: object, about: object) -> None:
    """Write an entry whole or not at all. `about` is for a person who opens the file."""
    if folder is None:
        return
    path = _path(folder, key)
    draft = path.with_suffix(f".{secrets.token_hex(4)}.new")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        draft.write_text(json.dumps({"about": about, "value": value, "check": key_of([key, value])}), "ascii")
        draft.replace(path)
    except OSError as error:
        with suppress(OSError):
            draft.unlink()
        # Windows refuses to replace an entry that another study has just written and is reading.
        if load(folder, key) is None:
            raise WorkError(
                f"The cache {folder} cannot be written ({error.strerror}); choose another, or run without one."
            ) from error


def _path(folder: Path, key: str) -> Path:
    return folder / key[:2] / f"{key[2:]}.json"
