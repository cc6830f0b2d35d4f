"""The builder that sections write to.

A `key` names an entry of the section's own wording file; with a leading slash it names one of any file, as
in ``/common.title``. Keyword arguments fill the entry's ``{values}``. Any string that a section hands over
is printed verbatim.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TypeAlias, TypeVar

from certkit.report import blocks
from certkit.report.charts import Panel
from certkit.report.numbers import Sentences
from certkit.report.provenance import Provenance
from certkit.report.text import Rich, Text, Tone, bold, joined, reference
from certkit.report.wording import Value, Wording, filled, printed

Row: TypeAlias = Mapping[str, Value]
_T = TypeVar("_T")

LONG_TABLE = 30
"""A table with more rows than this leaves only its first `LEADING_ROWS` in the body."""
LEADING_ROWS = 12


class Document:
    """Collects blocks and numbers them. `sentence(text)` sets the powers of ten in a generated sentence."""

    def __init__(self, wording: Wording, provenance: Provenance, sentence: Sentences) -> None:
        self.provenance, self.sentence = provenance, sentence
        self.section = "common"
        self.body: list[blocks.Block] = []
        self.labels: dict[str, Text] = {}
        self._wording = wording
        self._counts: Counter[str] = Counter()
        self._deferred: list[tuple[str, str, Sequence[Row], Row]] = []

    def words(self, key: str, /, **values: Value) -> Rich:
        """An entry of the wording, for a cell, a label or a value in another entry."""
        return self._wording.text(self._full(key), values)

    def knows(self, key: str) -> bool:
        """Whether the wording has this entry."""
        return self._full(key) in self._wording.entries

    def part(self, shown: int, total: int) -> Text:
        """For a caption: how many of the items are shown, unless they all are."""
        return self.words("/common.part", shown=shown, total=total) if shown < total else ""

    def heading(self, key: str = "title", which: str = "", /, **values: Value) -> None:
        """The section's own heading; with another key, a heading within it.

        A heading that is used several times can be referred to as `key`.`which`.
        """
        if key == "title":
            self._counts["subsection"] = 0
            name, number, level = self.section, str(self._next("section")), 1
        else:
            number = f"{self._counts['section']}.{self._next('subsection')}"
            name, level = self._full(key) + (f".{which}" if which else ""), 2
        label = self._label(name, "section", number)
        self.body.append(blocks.Heading(label, number, self.words(key, **values), level))

    def paragraph(self, key: str, role: blocks.Role = "body", /, **values: Value) -> None:
        """A paragraph, or one for each sentence of a list."""
        for text in self._wording.texts(self._full(key), values):
            self.text(text, role)

    def text(self, text: Text, role: blocks.Role = "body") -> None:
        """A paragraph that does not come from the wording."""
        self.body.append(blocks.Paragraph(text, role, leads=role == "label" or str(text).endswith(":")))

    def bullets(self, items: str | Iterable[Text], role: blocks.Role = "body", /, **values: Value) -> None:
        """A list: that of a key, or the texts given."""
        texts = self._wording.texts(self._full(items), values) if isinstance(items, str) else items
        self.body += [blocks.Paragraph(text, role, bullet=True) for text in texts]

    def banner(self, title: Text, lines: Sequence[Text], tone: Tone) -> None:
        """A statement in a coloured box."""
        self.body.append(blocks.Banner(title, lines, tone))

    def equation(self, tex: str) -> None:
        """A numbered equation, in the TeX that `pdf.equations` describes. Never put a user's text in it."""
        self.body.append(blocks.Equation(tex, self._next("equation")))

    def table(self, key: str, rows: Sequence[Row], /, *, rest: str | None = None, **values: Value) -> None:
        """A table, if there are rows. The wording gives `key`.caption, .columns.NAME and perhaps .note.

        Each row maps a column's name to its value; a column with no value at all is left out, and with it
        any `key`.notes.NAME. `key`.blanks.NAME is printed where a row lacks a value that another has. A table
        that grows with the case puts its most important rows first and says where the `rest` are: "appendix",
        or the name of a sheet of results.xlsx.
        """
        notes = []
        if rest and len(rows) > LONG_TABLE:
            shown = {"shown": LEADING_ROWS, "total": len(rows)}
            if rest == "appendix":
                self._deferred.append((self.section, key, rows, values))
                whole = reference(f"appendix.{len(self._deferred)}.table")
                notes = [self.words("/common.rest_in_appendix", table=whole, **shown)]
            else:
                notes = [self.words("/common.rest_in_workbook", sheet=rest, **shown)]
            rows = rows[:LEADING_ROWS]
        if rows:
            self._table(self._full(key), key, rows, values, notes)

    def facts(self, key: str, facts: Row, /, **values: Value) -> None:
        """A table of named values, less those that are None. The wording gives `key`.caption and .rows.NAME."""
        rows = [
            (self.words(f"{key}.rows.{name}", **values), joined([printed(value)]))
            for name, value in facts.items()
            if value is not None
        ]
        header = [self.words("/common.quantity"), self.words("/common.value")]
        self._add_table(self._full(key), key, header, rows, values, [])

    def glossary(self, key: str) -> None:
        """A table of symbols. The wording gives `key`.caption, and .entries as "symbol = meaning"."""
        entries = self._wording.entries[f"{self._full(key)}.entries"]
        cells = [filled(part.strip(), {}) for entry in entries for part in entry.partition(" = ")[::2]]
        cells += [filled("", {})] * (-len(cells) % 4)
        pairs = [cells[start : start + 2] for start in range(0, len(cells), 2)]
        rows = [left + right for left, right in zip(pairs, pairs[len(pairs) // 2 :], strict=False)]
        header = [self.words("/common.symbol"), self.words("/common.meaning")] * 2
        self._add_table(self._full(key), key, header, rows, {}, [])

    def figure(self, key: str, panels: Sequence[Panel], /, **values: Value) -> None:
        """A figure, if there are panels, with `key`.caption and perhaps .note."""
        if not panels:
            return
        name = self._label(self._full(key), "figure", str(self._next("figure")))
        caption, across = self._caption(name, key, values), 2 if len(panels) == 4 else min(len(panels), 3)
        continues = self.words("/common.continues", caption=caption)
        self.body.append(blocks.Figure(name, caption, continues, panels, across, self._notes(key, values)))

    def form(self, *rows: Mapping[str, Text]) -> None:
        """Rows of ruled boxes. Each maps the key of a label to a value, or to "" for room to write."""
        self.body.append(
            blocks.Form([[(self.words(key), text) for key, text in row.items()] for row in rows])
        )

    def contents(self) -> None:
        """The table of contents."""
        self.body.append(blocks.Contents())

    def gap(self, points: float) -> None:
        """Empty space."""
        self.body.append(blocks.Gap(points))

    def new_page(self) -> None:
        """Start a page."""
        self.body.append(blocks.Gap(None))

    def one_page(self, write: Callable[[_T], None], options: Iterable[_T]) -> None:
        """Call `write` with each option, and keep the first version that fits on one page.

        Every version must hold the same headings, tables and figures, since they share their numbers.
        """
        body, counts, labels, versions = self.body, self._counts, self.labels, []
        for option in options:
            self.body, self._counts, self.labels = [], counts.copy(), labels.copy()
            write(option)
            versions.append(self.body)
        self.body = [*body, blocks.OnePage(versions)]

    def appendix(self) -> None:
        """The whole of each table that was too long for the body."""
        if self._deferred:
            title = self.words("/common.appendix_title")
            self.body.append(blocks.Heading(self._label("appendix", "appendix", "A"), "A", title, 1))
        for index, (section, key, rows, values) in enumerate(self._deferred, start=1):
            self.section = section
            name = self._label(f"appendix.{index}", "appendix", f"A.{index}")
            self.body.append(blocks.Heading(name, f"A.{index}", self.words(f"{key}.caption", **values), 2))
            self._table(f"{name}.table", key, rows, values, [])

    def _table(self, name: str, key: str, rows: Sequence[Row], values: Row, notes: list[Rich]) -> None:
        columns = [column for column in rows[0] if any(row[column] is not None for row in rows)]
        header = [self.words(self._column(key, column), **values) for column in columns]
        cells = [[printed(row[column]) for column in columns] for row in rows]
        keys = [f"{key}.notes.{one}" for one in columns]
        keys += [f"{key}.blanks.{one}" for one in columns if any(row[one] is None for row in rows)]
        explained = list(dict.fromkeys(self.words(note, **values) for note in keys if self.knows(note)))
        if explained:
            notes = [*notes, joined(explained, " ")]
        self._add_table(name, key, header, cells, values, notes)

    def _add_table(
        self,
        name: str,
        key: str,
        header: Sequence[Text],
        cells: Sequence[Sequence[Text]],
        values: Row,
        notes: list[Rich],
    ) -> None:
        name = self._label(name, "table", str(self._next("table")))
        notes = [*notes, *self._notes(key, values)]
        caption = self._caption(name, key, values)
        continued = self.words("/common.continued", caption=caption)
        self.body.append(blocks.Table(name, caption, continued, header, cells, notes))

    def _notes(self, key: str, values: Row) -> list[Rich]:
        note = f"{self._full(key)}.note"
        return self._wording.texts(note, values) if note in self._wording.entries else []

    def _column(self, key: str, column: str) -> str:
        """A column that many tables have, such as the zone, is named once in the common wording."""
        own = f"{key}.columns.{column}"
        return own if self.knows(own) else f"/common.columns.{column}"

    def _caption(self, name: str, key: str, values: Row) -> Rich:
        return joined([bold(self.labels[name], "accent"), self.words(f"{key}.caption", **values)], "   ")

    def _label(self, name: str, kind: str, number: str) -> str:
        """Record the label, under a name of its own if `name` is taken: a reference goes to the first."""
        unique = f"{name}#{len(self.labels)}" if name in self.labels else name
        self.labels[unique] = self.words(f"/common.labels.{kind}", number=number)
        return unique

    def _next(self, kind: str) -> int:
        self._counts[kind] += 1
        return self._counts[kind]

    def _full(self, key: str) -> str:
        return key[1:] if key.startswith("/") else f"{self.section}.{key}"
