"""What it takes to repeat a run."""

import os
import platform
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import UTC, datetime
from importlib.metadata import version

from certkit import __version__
from certkit.case.case import Case, InputFile
from certkit.faults import Finding, InputError
from certkit.report.style import Style
from certkit.resources import code_sha256
from certkit.results.fe import input_files

_LIBRARIES = ("numpy", "scipy", "pandas", "pint", "openpyxl", "reportlab")


@dataclass(frozen=True)
class Provenance:
    """The key `provenance` of results.json. `created` is in UTC; `command` is None for a call from Python."""

    created: str
    command: str | None
    seed: int
    input_files: tuple[InputFile, ...]
    style_files: tuple[InputFile, ...]
    versions: Mapping[str, str]
    code_sha256: str


def provenance_of(case: Case, style: Style, command: str | None) -> Provenance:
    """The record of a case's report."""
    return record(style, command, int(case.seed), input_files(case))


def record(
    style: Style, command: str | None = None, seed: int = 0, input_files: tuple[InputFile, ...] = ()
) -> Provenance:
    """The record of a document that is written now, or at SOURCE_DATE_EPOCH if that is set."""
    versions = {"certkit": __version__, "Python": platform.python_version()}
    return Provenance(
        created=_now().strftime("%Y-%m-%dT%H:%M:%SZ"),
        command=command,
        seed=seed,
        input_files=input_files,
        style_files=style.files,
        versions=versions | {name: version(name) for name in _LIBRARIES},
        code_sha256=code_sha256(),
    )


def _now() -> datetime:
    epoch = os.environ.get("SOURCE_DATE_EPOCH", "").strip()
    try:
        return datetime.fromtimestamp(int(epoch), UTC) if epoch else datetime.now(UTC)
    except (ValueError, OverflowError, OSError):
        message = f"{epoch!r} is not a time; set it to whole seconds since 1970, or unset it"
        raise InputError([Finding("SOURCE_DATE_EPOCH", message)]) from None
