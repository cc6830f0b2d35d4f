"""From a file to grids of cells. The format is known by the content, whatever the name.

Each format's reader must tell errors from blanks, and give number formats, merges and what is hidden: a
reader of bare values would take a cell of #REF! for a default, and 85% under a [%] header for 0.85%.
"""

import hashlib
import io
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path

from certkit.case.case import InputFile
from certkit.faults import Finding, InputError
from certkit.workbook.cells import limits
from certkit.workbook.cells.grid import Grid

_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_UNREADABLE = (
    "this is not an .xlsx, .xlsm, .xls, .xlsb or .ods workbook, or is damaged, or has a password; save it from "
    "Excel as an Excel Workbook (.xlsx) with no password"
)


def load(path: Path) -> tuple[InputFile, list[Grid]]:
    """The file's name and digest, and its sheets."""
    file, content = read_file(path)
    return file, sheets_of(content, path)


def read_file(path: Path) -> tuple[InputFile, bytes]:
    """The file's name and digest, and its bytes."""
    try:
        with within_limits(path):
            limits.BYTES.check(path.stat().st_size)
        content = path.read_bytes()
    except FileNotFoundError:
        raise refusal(path, "there is no such file; check its name and folder") from None
    except OSError as error:
        if path.is_dir():
            raise refusal(path, "this is a folder; name the workbook in it") from None
        raise refusal(
            path,
            f"the file cannot be opened ({error.strerror}); close it elsewhere, or check its permissions",
        ) from None
    return InputFile(path.name, hashlib.sha256(content).hexdigest()), content


def is_workbook(content: bytes) -> bool:
    """Whether the file is a spreadsheet program's own."""
    return content.startswith((b"PK\x03\x04", _COMPOUND_FILE))


def format_of(content: bytes) -> str:
    """The workbook's format: xlsx (xlsm is the same), xls, xlsb or ods."""
    if content.startswith(_COMPOUND_FILE):
        return "xls"
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        limits.UNPACKED.check(sum(item.file_size for item in archive.infolist()))
        names = archive.namelist()
    return "xlsb" if "xl/workbook.bin" in names else "ods" if "content.xml" in names else "xlsx"


def sheets_of(content: bytes, path: Path) -> list[Grid]:
    """The sheets of the workbook that was read from `path`."""
    try:
        with within_limits(path):
            return import_module(f"{__name__}.{format_of(content)}").grids(content)
    except (InputError, ImportError, MemoryError):
        raise
    except Exception as error:  # A damaged file makes a parser raise almost anything.
        raise refusal(path, _UNREADABLE) from error


@contextmanager
def within_limits(path: Path) -> Iterator[None]:
    """Report a limit that is passed as a fault of this file."""
    try:
        yield
    except limits.TooLargeError as error:
        raise refusal(path, str(error)) from None


def refusal(path: Path, message: str) -> InputError:
    """A fault of the file as a whole."""
    return InputError([Finding(str(path), message)])
