"""The parts of a document, as the builder records them and the renderer reads them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

from certkit.report.charts import Panel
from certkit.report.text import Text, Tone

Role: TypeAlias = Literal["title", "subtitle", "heading", "label", "body", "small"]


@dataclass(frozen=True)
class Heading:
    """A heading of `level` 1 or 2, with a bookmark and a line in the contents."""

    key: str
    number: str
    text: Text
    level: int


@dataclass(frozen=True)
class Paragraph:
    """Running text, or an item of a list if it has a `bullet`. One that `leads` stays with what follows."""

    text: Text
    role: Role = "body"
    bullet: bool = False
    leads: bool = False


@dataclass(frozen=True)
class Banner:
    """A statement that must not be overlooked."""

    title: Text
    lines: Sequence[Text]
    tone: Tone


@dataclass(frozen=True)
class Equation:
    """A numbered equation in TeX notation."""

    tex: str
    number: int


@dataclass(frozen=True)
class Table:
    """A table whose caption and `header` repeat on every page that it reaches."""

    key: str
    caption: Text
    continued: Text
    header: Sequence[Text]
    rows: Sequence[Sequence[Text]]
    notes: Sequence[Text]


@dataclass(frozen=True)
class Form:
    """Ruled boxes, each with a label and a value or room to write one."""

    rows: Sequence[Sequence[tuple[Text, Text]]]


@dataclass(frozen=True)
class Figure:
    """Panels, so many `across`. If a page ends between its rows, it ends with `continues`."""

    key: str
    caption: Text
    continues: Text
    panels: Sequence[Panel]
    across: int
    notes: Sequence[Text]


@dataclass(frozen=True)
class Contents:
    """The list of headings."""


@dataclass(frozen=True)
class Gap:
    """So many points of space; None starts a new page."""

    height: float | None


@dataclass(frozen=True)
class OnePage:
    """A page of its own, holding the first of `versions` that fits."""

    versions: Sequence[Sequence["Block"]]


Block: TypeAlias = Heading | Paragraph | Banner | Equation | Table | Form | Figure | Contents | Gap | OnePage


@dataclass(frozen=True)
class Manuscript:
    """A whole document. `labels` gives each key its name in print, such as "Table 4"."""

    blocks: Sequence[Block]
    labels: Mapping[str, Text]
    title: str
    author: str
    identity: Text
    footer: Text
