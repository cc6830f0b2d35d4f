"""The zip of linked parts that .xlsx and .xlsb workbooks share."""

import io
import posixpath
import zipfile
from typing import NamedTuple
from urllib.parse import unquote
from xml.etree.ElementTree import fromstring


class _Link(NamedTuple):
    kind: str
    path: str


class Package:
    """The parts of a workbook. One that is linked to but absent raises `KeyError`: the file is damaged."""

    def __init__(self, content: bytes) -> None:
        self._archive = zipfile.ZipFile(io.BytesIO(content))
        self._names = {name.replace("\\", "/").lower(): name for name in self._archive.namelist()}
        self.main = next(link.path for link in self._links("").values() if link.kind == "officeDocument")
        self._linked = self._links(self.main)

    def read(self, path: str) -> bytes:
        """The part at `path`, which ignores case."""
        return self._archive.read(self._names[path.lower()])

    def shared(self, kind: str) -> bytes:
        """The workbook's styles or shared strings; nothing if it has none."""
        paths = [link.path for link in self._linked.values() if link.kind == kind]
        return self.read(paths[0]) if paths and paths[0].lower() in self._names else b""

    def sheet(self, key: str) -> bytes | None:
        """The sheet of this link, unless it holds a chart, a dialog or macros."""
        return self.read(self._linked[key].path) if key and self._linked[key].kind == "worksheet" else None

    def _links(self, path: str) -> dict[str, _Link]:
        folder, name = posixpath.split(path)
        return {
            link.attrib["Id"]: _Link(
                link.attrib["Type"].rpartition("/")[2],
                posixpath.normpath(posixpath.join("/", folder, unquote(link.attrib["Target"])))[1:],
            )
            for link in fromstring(self.read(posixpath.join(folder, "_rels", f"{name}.rels")))
        }
