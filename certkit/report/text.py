"""Text as data. A plain string is always printed as it stands, so nothing ever needs escaping."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

Tone: TypeAlias = Literal["text", "accent", "muted", "good", "bad", "caution"]
"""A colour of the style, by its role."""

_SHORT_NAME = 20


class Span(NamedTuple):
    """A run in one face. `shift` is 1 for a superscript and -1 for a subscript.

    A span with a `ref` stands for the label of that section, table or figure, and links to it. A line
    does not end within an `unbroken` one.
    """

    text: str
    bold: bool = False
    italic: bool = False
    shift: int = 0
    mono: bool = False
    tone: Tone | None = None
    ref: str | None = None
    unbroken: bool = False


@dataclass(frozen=True)
class Rich:
    """Formatted text. A table sets a column of `numeric` text flush right."""

    spans: tuple[Span, ...]
    numeric: bool = False

    def __str__(self) -> str:
        return "".join(span.text for span in self.spans)


Text: TypeAlias = str | Rich


def spans(text: Text) -> tuple[Span, ...]:
    """The runs of any text."""
    return (Span(text),) if isinstance(text, str) else text.spans


def joined(parts: Iterable[Text], separator: str = "") -> Rich:
    """The parts one after another."""
    found = [span for part in parts for span in (Span(separator), *spans(part))]
    return Rich(tuple(span for span in found[1:] if span.text or span.ref))


def bold(text: Text, tone: Tone | None = None) -> Rich:
    """The text in bold, and in a colour if one is given."""
    numeric = isinstance(text, Rich) and text.numeric
    return Rich(tuple(span._replace(bold=True, tone=tone or span.tone) for span in spans(text)), numeric)


def muted(text: Text) -> Rich:
    """The text in the colour of a note."""
    return Rich(tuple(span._replace(tone="muted") for span in spans(text)))


def code(text: str) -> Rich:
    """A formula, a command or a checksum, in fixed width."""
    return Rich((Span(text, mono=True),))


def listed(names: Iterable[str], separator: str = "; ") -> Rich:
    """Names one after another. A short one is not parted at its spaces, which would make it read as two."""
    return joined((Rich((Span(name, unbroken=len(name) <= _SHORT_NAME),)) for name in names), separator)


def reference(key: str) -> Rich:
    """The label of a section (``"airbus"``), or of a heading, table or figure in it (``"airbus.zones"``)."""
    return Rich((Span("", ref=key),))


def shortened(text: Text, most: int) -> Rich:
    """At most so many characters, for a place that repeats what stands in full elsewhere."""
    kept: list[Span] = []
    for span in spans(text):
        if len(span.text) > most:
            return Rich((*kept, span._replace(text=span.text[:most] + "…")))
        kept.append(span)
        most -= len(span.text)
    return Rich(tuple(kept))
