"""The printed output of MSC and Simcenter Nastran, read page by page."""

import hashlib
import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from certkit.solvers.nastran.f06_rows import Rows, layout_of
from certkit.solvers.nastran.families import tables_of
from certkit.solvers.tables import NOT_STATIC, Contents, Table, Unread, UnreadableError, cut_off

_BLOCK = 1 << 20
_TOTAL = "strains are total strains; their elastic, thermal and plastic parts are passed over"
_TITLE = re.compile(rb"\n[ 0] *((?:[A-Z] ){3}[A-Z][^\n]*)")
_FATAL = re.compile(rb"(?m)^.? *(?:\*\*\*|\^\^\^) *(?:(?:USER|SYSTEM|DMAP) +)?FATAL[^\n]*")
_END = re.compile(rb"(?m)^.? *\* \* \* END OF JOB \* \* \*")
_SUBCASE = re.compile(r"(?m)^.{20,} (?:SUBCASE|SUBCOM|SYMCOM|REPCASE) *=? *(\d+)")
_ECHOED = re.compile(rb"(?im)^ +\d+ +SUB(?:CASE|COM) *=? *(\d+)")
_MODE = re.compile(r"(?m)^.? *(?:COMPLEX )?(?:EIGENVALUE|CYCLES|FREQUENCY) *=")
_KIND = re.compile(r"(STRESS|STRAIN)(?!ENERG).*(?:ELEMENT|COMPOSITE)")
_PLAIN = ("STRESSESIN", "STRAINSIN", "FORCESIN")
_SHELL_FORCES = re.compile(r"FORCESIN(QUADRILATERAL|TRIANGULAR)")
_PARTS = re.compile(r"(ELASTIC|THERMAL|PLASTIC|CREEP)STRAINSIN")
_ROW = re.compile(r". *(?:[-+.]?\d|\*{4}|CENTER +X |[YZ] +\S+ +(?:YZ|ZX) )")
_MESSAGE = re.compile(r".? *(?:\*\*\* +[A-Z]|\^\^\^)")
_NUMBERS = re.compile(r"\d\.\d+E[+-]\d\d.*\d\.\d+E[+-]\d\d")


def read_f06(path: Path) -> Contents:
    """Stresses, strains and shell forces. Only the numbers are kept, never more than a block of the text."""
    reader, digest = _Reader(), hashlib.sha256()
    rest = b""
    with path.open("rb") as stream:
        while block := stream.read(_BLOCK):
            digest.update(block)
            text = rest + (block.replace(b"\r", b"") if b"\r" in block else block)
            start = 0
            for end in _page_starts(text):
                reader.page(text, start, end)
                start = end
            reader.flush()
            rest = text[start:]
    _refuse_fatal(rest)
    if not _END.search(rest) and not reader.ended:
        raise cut_off("it has no END OF JOB line")
    reader.page(rest, 0, len(rest))
    reader.flush()
    if not reader.ended:
        raise cut_off("it has no END OF JOB line after its last table")
    return Contents(
        list(reader.tables()),
        unread=reader.unread,
        notes=list(reader.notes),
        solved=sorted(reader.solved),
        sha256=digest.hexdigest(),
    )


def _page_starts(text: bytes) -> list[int]:
    """A 1 in the first column told the line printer to start a page."""
    characters = np.frombuffer(text, np.uint8)
    starts = np.flatnonzero(characters[:-1] == ord("\n")) + 1
    return starts[characters[starts] == ord("1")].tolist()


def _refuse_fatal(text: bytes) -> None:
    if b"FATAL" in text and (fatal := _FATAL.search(text)):
        message = " ".join(fatal[0].decode("latin-1").lstrip("0").split())
        raise UnreadableError(f"the run failed ({message}); mend the model, and run it again")


class _Reader:
    def __init__(self) -> None:
        self.rows: dict[tuple[str, str, int, str], Rows] = {}
        self.unread: list[Unread] = []
        self.notes: dict[str, None] = {}
        self.solved: set[int] = set()
        self.ended = False
        self._open: Rows | None = None
        self._heading = b""
        """What stood between the first line and the rows of the last page, if that had only the open table."""
        self._queue: list[memoryview] = []
        self._subcase: int | None = None
        self._modal = False
        self._numbered: set[bool] = set()

    def page(self, text: bytes, start: int, end: int) -> None:
        """A page that repeats the last one's heading goes on with its table, and needs no closer look."""
        second = text.find(b"\n", start, end)
        if (
            self._open is not None
            and text.startswith(self._heading, second)
            and text.find(b"*", start, end) < 0
        ):
            self._queue.append(memoryview(text)[second + len(self._heading) : end])
            return
        self.flush()
        self._open = None
        self._study(text[start:end], may_queue=True)

    def flush(self) -> None:
        """Read the rows that are waiting."""
        if self._open is None or not self._queue:
            return
        if not self._open.add_columns(b"".join(self._queue)):
            for body in map(bytes, self._queue):
                # Blank lines may follow a table's last row.
                if not self._open.add_columns(body[: body.find(b"\n", len(body.rstrip())) + 1] or body):
                    self._study(b"1" + self._heading + body, may_queue=False)
        self._queue.clear()

    def tables(self) -> Iterator[Table]:
        for (name, kind, subcase, _), rows in self.rows.items():
            labels, values = rows.columns()
            if len(labels[0]):
                yield from tables_of(rows.layout.family, name, kind, rows.axes, subcase, labels, values)

    def _study(self, page: bytes, *, may_queue: bool) -> None:
        _refuse_fatal(page)
        if b"C O N T R O L" in page:
            self.solved.update(map(int, _ECHOED.findall(page)))
        titles = list(_TITLE.finditer(page))
        start = 0
        self._subcase, self._modal = None, False
        for title, following in zip(titles, [*titles[1:], None], strict=False):
            above = page[start : title.start()].decode("latin-1").partition("\n")[2]
            if "SUBCASE" in above or "COM" in above or "REPCASE" in above:
                self._subcase = next(map(int, reversed(_SUBCASE.findall(above))), self._subcase)
            self._modal = self._modal or ("=" in above and bool(_MODE.search(above)))
            self.solved.add(self._subcase or 0)
            end = following.start() if following else len(page)
            self._table(page, title, end, alone=may_queue and len(titles) == 1)
            start = title.end()
        if b"END OF JOB" in page and _END.search(page, start):
            self.ended = True

    def _table(self, page: bytes, title: re.Match[bytes], end: int, *, alone: bool) -> None:
        spaced = title[1].decode("latin-1").partition("OPTION")[0]
        name = " ".join(word.replace(" ", "") for word in spaced.split("  ") if word.strip())
        letters = name.replace(" ", "")
        tensor = _KIND.search(letters)
        if _PARTS.match(letters):
            self.notes[_TOTAL] = None
            return
        if not tensor and not _SHELL_FORCES.match(letters):
            return
        self.ended = False
        if self._modal or "COMPLEX" in letters:
            self.notes[NOT_STATIC] = None
            return
        # A run with no SUBCASE command numbers no page.
        subcase = self._subcase or 1
        self._numbered.add(self._subcase is not None)
        if len(self._numbered) > 1:
            raise UnreadableError(
                f"only some pages name their subcase, up to {name}; give the file as printed"
            )
        kind = tensor[1].lower() if tensor else "force"
        lines = page[title.end() : end].decode("latin-1").split("\n")
        count = next((index for index, line in enumerate(lines) if _ROW.match(line)), len(lines))
        heading = "".join(word for line in lines[:count] for word in line[1:].split())
        layout = layout_of(heading) if letters.startswith(_PLAIN) else None
        if layout is None or (layout.form == "force") != (kind == "force"):
            layered = "COMPOSITE" in letters or "LAYER" in letters or "PLY" in heading
            self.unread.append(Unread(name, kind, subcase, layered))
            return
        key = (name, kind, subcase, heading)
        rows = self.rows.get(key) or self.rows.setdefault(key, Rows(name, layout))
        if layout.in_columns and alone and b"*" not in page:
            body = title.end() + sum(len(line) + 1 for line in lines[:count])
            self._open, self._heading = rows, page[page.index(b"\n") : body]
            self._queue.append(memoryview(page)[body:])
        else:
            rows.add_lines(_rows(lines[count:]))


def _rows(lines: list[str]) -> Iterator[str]:
    """The lines of a table, without blank ones and the messages that the solver prints among them."""
    message = False
    for line in lines:
        if _MESSAGE.match(line) or "END OF JOB" in line:
            message = True
        elif line[1:].strip() and (not message or (_ROW.match(line) and _NUMBERS.search(line))):
            yield line
