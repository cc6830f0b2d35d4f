"""The report's look and wording: the shipped templates, with a company's own file laid over them."""

import hashlib
import io
import os
import re
import tomllib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

from certkit.case.case import InputFile
from certkit.faults import Finding, InputError, nearest, refuse
from certkit.report.wording import Wording, fields_of
from certkit.resources import folder

PAPERS = {"a4": (595.276, 841.89), "letter": (612.0, 792.0)}
"""Width and height in points."""

_LOGO_PIXELS = 1200


@dataclass(frozen=True)
class Style:
    """A style that has been checked. `logo` is a PNG image, and `files` are those it was read from."""

    company: str
    paper: tuple[float, float]
    colours: Mapping[str, str]
    series: tuple[str, ...]
    wording: Wording = field(repr=False)
    logo: bytes | None = field(repr=False)
    files: tuple[InputFile, ...]


def load_style(path: str | os.PathLike[str] | None = None) -> Style:
    """The shipped style, changed by the TOML file at `path`. `InputError` lists every fault in that file."""
    settings, logo, files = _shipped(), None, []
    if path is not None:
        path = Path(path)
        content = _read(path, path.name, "the style file")
        files.append(InputFile(path.name, hashlib.sha256(content).hexdigest()))
        # The dossier is always in the shipped words, so a copy of those in a company's file does nothing.
        own = {k: v for k, v in _parse(content, path.name).items() if not k.startswith("wording.dossier.")}
        faults = [
            Finding(f"{path.name}, {key}", message)
            for key, value in own.items()
            if (message := _fault(key, value, settings))
        ]
        if (name := own.get("logo")) and isinstance(name, str):
            try:
                picture = _read(path.parent / name, f"{path.name}, logo", "the logo")
                logo = _as_png(picture, f"{path.name}, logo")
                files.append(InputFile(Path(name).name, hashlib.sha256(picture).hexdigest()))
            except InputError as error:
                faults += error.faults
        refuse(faults)
        settings = settings | own
    colours = _under("colours.", settings)
    return Style(
        company=settings["company"],
        paper=PAPERS[settings["paper"].casefold()],
        series=colours.pop("series"),
        colours=colours,
        wording=Wording(_under("wording.", settings)),
        logo=logo,
        files=tuple(files),
    )


@cache
def _shipped() -> dict[str, Any]:
    templates = folder("templates")
    settings = _parse((templates / "style.toml").read_bytes(), "style.toml")
    for path in sorted((templates / "wording").glob("*.toml")):
        entries = _parse(path.read_bytes(), path.name)
        settings |= {f"wording.{path.stem}.{key}": entry for key, entry in entries.items()}
    return settings


def _read(path: Path, where: str, what: str) -> bytes:
    try:
        return path.read_bytes()
    except (OSError, ValueError) as error:
        why = getattr(error, "strerror", None) or error
        raise InputError([Finding(where, f"{what} {path} cannot be read ({why}); check its path")]) from None


def _parse(content: bytes, name: str) -> dict[str, Any]:
    try:
        # Notepad may start the file with a byte order mark.
        return dict(_flat(tomllib.loads(content.decode("utf-8-sig"))))
    except UnicodeDecodeError:
        message = "the file is not UTF-8 text; save it with that encoding"
    except tomllib.TOMLDecodeError as error:
        message = f"the file is not valid TOML: {error}; put text in quotes, and write paths with /"
    raise InputError([Finding(name, message)])


def _flat(table: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in table.items():
        if isinstance(value, dict):
            yield from _flat(value, f"{prefix}{key}.")
        else:
            yield prefix + key, tuple(value) if isinstance(value, list) else value


def _under(prefix: str, settings: Mapping[str, Any]) -> dict[str, Any]:
    return {key.removeprefix(prefix): value for key, value in settings.items() if key.startswith(prefix)}


def _fault(key: str, value: Any, shipped: Mapping[str, Any]) -> str | None:
    if key not in shipped:
        # A key of the top level lands in a table when it is typed below that table's heading.
        if (last := key.rpartition(".")[2]) in shipped:
            return f"there is no such key; move {last} above the first [heading]"
        guess = nearest(key, shipped, cutoff=0.0)
        return f"there is no such key; the nearest is {guess}"
    listed = isinstance(shipped[key], tuple)
    items = value if isinstance(value, tuple) else (value,)
    if listed != isinstance(value, tuple) or not items or not all(isinstance(item, str) for item in items):
        return 'enter a list of texts, as ["one", "two"]' if listed else "enter text in quotes"
    if key == "paper" and value.casefold() not in PAPERS:
        return f"there is no paper {value!r}; enter A4 or Letter"
    if key.startswith("colours.") and not all(re.fullmatch("#[0-9A-Fa-f]{6}", item) for item in items):
        return 'enter a colour as six hexadecimal digits, such as "#17365D"'
    if key.startswith("wording.") and (unknown := fields_of(value) - (known := fields_of(shipped[key]))):
        offer = f"use only {_braced(known)}" if known else "this text takes no values"
        return f"{_braced(unknown)} has no value here; {offer}"
    return None


def _braced(names: set[str]) -> str:
    return ", ".join(f"{{{name}}}" for name in sorted(names))


def _as_png(picture: bytes, where: str) -> bytes:
    """Decoding it now finds a damaged image before the analysis; shrinking it keeps the PDF small."""
    from PIL import Image

    try:
        with Image.open(io.BytesIO(picture), formats=("PNG", "JPEG")) as image:
            image.thumbnail((_LOGO_PIXELS, _LOGO_PIXELS))
            image.convert("RGBA").save(png := io.BytesIO(), "PNG")
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        raise InputError(
            [Finding(where, "the logo cannot be read as an image; give a PNG or JPEG")]
        ) from None
    return png.getvalue()
