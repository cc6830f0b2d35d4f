"""Breaking text into lines, and drawing them. Every character of the PDF outside equations passes here."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from reportlab.lib.colors import Color, HexColor
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.pdfgen.canvas import Canvas

from certkit.report.pdf.fonts import Face, runs
from certkit.report.style import Style
from certkit.report.text import Span, Text, Tone, spans

_TOKENS = re.compile(r"\r\n|[\r\n]|[ \t]+|[^ \t\r\n]+")
_LINES = re.compile(r"\r\n|[\r\n]|[ \t]+|[^\r\n]+")
_FACES: tuple[Face, ...] = ("regular", "bold", "italic", "bold italic")
_SLACK = 1e-6


class Type(NamedTuple):
    """How text is set, unless its spans say otherwise."""

    size: float
    tone: Tone = "text"
    bold: bool = False

    @property
    def leading(self) -> float:
        """The distance between lines."""
        return self.size * 1.32


class Piece(NamedTuple):
    """Characters in one font."""

    text: str
    width: float
    look: tuple[str, float, float, Tone, str | None]
    """Font, size, rise, colour, and the key that it links to."""


class Word(NamedTuple):
    """Pieces that stay together. `kind` is "word", "space" or "break"."""

    pieces: list[Piece]
    width: float
    kind: str


class TextLine(NamedTuple):
    """A line that is ready to draw."""

    pieces: Sequence[Piece]
    width: float


class Typesetter:
    """Sets text on a canvas in a style. `labels` resolve references."""

    def __init__(self, canvas: Canvas, style: Style, labels: Mapping[str, Text]) -> None:
        self.canvas, self.style, self._labels = canvas, style, labels
        self.colours: dict[str, Color] = {name: HexColor(value) for name, value in style.colours.items()}
        self._known: dict[tuple[Text, Type], list[Word]] = {}

    def extent(self, text: Text, kind: Type) -> tuple[float, float]:
        """The width of the longest word, and that of the whole on one line."""
        widths = [word.width for word in self._words(text, kind)]
        return max(widths, default=0.0), sum(widths)

    def lines(self, text: Text, kind: Type, width: float) -> list[TextLine]:
        """Break at spaces, and inside a word only where it is longer than a line."""
        found: list[TextLine] = []
        pieces: list[Piece] = []
        used, space = 0.0, Word([], 0.0, "space")
        for whole in self._words(text, kind):
            for word in _letters(whole) if whole.width > width + _SLACK else (whole,):
                if word.kind == "space":
                    space = word
                    continue
                if word.kind == "break" or (pieces and used + space.width + word.width > width + _SLACK):
                    found.append(TextLine(pieces, used))
                    pieces, used = [], 0.0
                else:
                    pieces += space.pieces
                    used += space.width
                pieces += word.pieces
                used, space = used + word.width, Word([], 0.0, "space")
        return [*found, TextLine(pieces, used)]

    def clipped(self, text: Text, kind: Type, width: float, most: int = 1) -> list[TextLine]:
        """At most so many lines, for a running head or a label whose text stands in full elsewhere."""
        if len(lines := self.lines(text, kind, width)) <= most:
            return lines
        (dots,) = self.lines("…", kind, width)
        *kept, last = self.lines(text, kind, width - dots.width)[:most]
        return [*kept, TextLine([*last.pieces, *dots.pieces], last.width + dots.width)]

    def draw(self, line: TextLine, x: float, y: float, align: float = 0.0) -> None:
        """Draw on the baseline `y`. `align` is 0 to start at `x`, 0.5 to centre on it and 1 to end at it."""
        x -= align * line.width
        pen, pieces, start = self.canvas.beginText(x, y), line.pieces, 0
        for end in range(1, len(pieces) + 1):
            if end < len(pieces) and pieces[end].look == pieces[start].look:
                continue
            font, size, rise, tone, link = pieces[start].look
            width = sum(piece.width for piece in pieces[start:end])
            if start or rise:
                pen.setTextOrigin(x, y + rise)
            pen.setFont(font, size)
            pen.setFillColor(self.colours[tone])
            pen.textLine("".join(piece.text for piece in pieces[start:end]))
            if link:
                self.link(link, (x, y - 2, x + width, y + size))
            x, start = x + width, end
        if pieces:
            self.canvas.drawText(pen)

    def write(
        self, text: Text, kind: Type, x: float, y: float, align: float = 0.0, width: float = 500
    ) -> None:
        """Set and draw one line."""
        self.draw(self.clipped(text, kind, width)[0], x, y, align)

    def link(self, key: str, box: tuple[float, float, float, float]) -> None:
        """Make a box lead to a heading, table or figure."""
        self.canvas.linkRect("", key, box, relative=1, thickness=0)

    def rule(
        self, x0: float, y0: float, x1: float, y1: float, colour: str = "rule", weight: float = 0.4
    ) -> None:
        """A straight line."""
        self.canvas.setStrokeColor(self.colours[colour])
        self.canvas.setLineWidth(weight)
        self.canvas.line(x0, y0, x1, y1)

    def fill(self, x: float, y: float, width: float, height: float, colour: Color) -> None:
        """A filled box."""
        self.canvas.setFillColor(colour)
        self.canvas.rect(x, y, width, height, stroke=0, fill=1)

    def _words(self, text: Text, kind: Type) -> list[Word]:
        if (words := self._known.get((text, kind))) is None:
            words = self._known[text, kind] = []
            for span in self._resolved(text):
                for token in (_LINES if span.unbroken else _TOKENS).findall(span.text):
                    role = "break" if token[0] in "\r\n" else "space" if token[0] in " \t" else "word"
                    pieces = [] if role == "break" else _pieces(token.replace("\t", " "), span, kind)
                    if words and words[-1].kind == role != "break":
                        pieces = words.pop().pieces + pieces
                    words.append(Word(pieces, sum(piece.width for piece in pieces), role))
        return words

    def _resolved(self, text: Text) -> Iterator[Span]:
        for span in spans(text):
            if span.ref:
                yield span._replace(text=str(self._labels[span.ref]).replace(" ", "\u00a0"), tone="accent")
            else:
                yield span


def _pieces(token: str, span: Span, kind: Type) -> list[Piece]:
    face = "mono" if span.mono else _FACES[(span.bold or kind.bold) + 2 * span.italic]
    size = kind.size * (0.72 if span.shift else 0.86 if span.mono else 1)
    rise = kind.size * (0, 0.36, -0.16)[span.shift]
    return [
        Piece(text, width * size, (font, size, rise, span.tone or kind.tone, span.ref))
        for font, text, width in runs(token, face)
    ]


def _letters(word: Word) -> Iterator[Word]:
    for piece in word.pieces:
        for letter in piece.text:
            width = stringWidth(letter, *piece.look[:2])
            yield Word([Piece(letter, width, piece.look)], width, word.kind)
