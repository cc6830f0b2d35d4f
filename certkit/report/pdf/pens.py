"""How each kind of mark is drawn, and the legend that names the marks."""

from collections.abc import Iterator, Sequence
from itertools import cycle
from typing import NamedTuple

import numpy as np
from reportlab.lib.colors import Color, HexColor, linearlyInterpolatedColor, white

from certkit.report.charts import Band, Bars, Level, Line, Mark, Points, Ranges
from certkit.report.pdf.typesetter import TextLine, Type, Typesetter
from certkit.report.text import Text

LABEL = Type(8)
_KEY = 20
_LINE_DASHES = ((), (5, 1.5), (1.5, 1.2), (6, 1.5, 1.5, 1.5))
_LEVEL_DASHES = ((3.5, 2.5), (1, 2), (7, 2, 1, 2))
_MOST_TURNS = 150
"""A line that turns more often than this is drawn thin, so that its teeth stay apart."""


class Pen(NamedTuple):
    """The look of a mark. `shape` is "line", "level", or that of `Points` or `Ranges`."""

    setter: Typesetter
    shape: str
    colour: Color
    dash: tuple[float, ...] = ()

    def path(self, points: Sequence[tuple[float, float]]) -> None:
        """A line through the points, or a tint within them."""
        if not points:
            return
        canvas, filled = self.setter.canvas, self.shape == "tint"
        turns = np.count_nonzero(np.diff(np.diff([y for _, y in points]) > 0))
        canvas.setFillColor(blend(self.colour, white, 0.8))
        canvas.setStrokeColor(self.colour)
        canvas.setLineWidth(0.9 if self.shape == "level" else 1.2 if turns < _MOST_TURNS else 0.6)
        canvas.setLineJoin(1)
        canvas.setDash(list(self.dash))
        path = canvas.beginPath()
        path.moveTo(*points[0])
        for point in points[1:]:
            path.lineTo(*point)
        canvas.drawPath(path, stroke=int(not filled), fill=int(filled))

    def stretch(self, start: float, end: float, y: float, half: float) -> None:
        """From `start` to `end`, and `half` to each side of `y` if the shape has a height."""
        if self.shape == "bar":
            self.setter.fill(start, y - half, end - start, 2 * half, self.colour)
        elif self.shape == "tint":
            self.path([(start, y - half), (end, y - half), (end, y + half), (start, y + half)])
        else:
            self.path([(start, y), (end, y)])
        for x in (start, end) if self.shape == "whisker" else ():
            self.path([(x, y - 0.7 * half), (x, y + 0.7 * half)])

    def dot(self, x: float, y: float, radius: float = 2.1) -> None:
        """One point."""
        canvas = self.setter.canvas
        canvas.setFillColor(self.colour)
        canvas.setStrokeColor(self.colour)
        canvas.setLineWidth(0.6)
        if self.shape == "tick":
            canvas.line(x, y - 3, x, y + 3)
        else:
            canvas.circle(x, y, radius, stroke=int(self.shape == "ring"), fill=int(self.shape == "dot"))


def blend(colour: Color, other: Color, share: float) -> Color:
    """A colour with a `share` of another in it."""
    return linearlyInterpolatedColor(colour, other, 0, 1, share)


def pens(setter: Typesetter, marks: Sequence[Mark]) -> Iterator[Pen]:
    """Lines differ in dash as well as colour, since reports get printed in grey."""
    series, lines, levels = cycle(setter.style.series), cycle(_LINE_DASHES), cycle(_LEVEL_DASHES)
    for mark in marks:
        colour = setter.colours[mark.tone] if mark.tone else HexColor(next(series))
        match mark:
            case Line():
                yield Pen(setter, "line", colour, next(lines))
            case Level():
                yield Pen(setter, "level", colour, next(levels))
            case Band():
                yield Pen(setter, "tint", colour)
            case Bars():
                yield Pen(setter, "bar", colour)
            case Points() | Ranges():
                yield Pen(setter, mark.shape, colour)


class Legend:
    """Entries that run on from line to line below a chart, where they can hide no data."""

    def __init__(self, setter: Typesetter, entries: Sequence[tuple[Text, Pen]], width: float) -> None:
        self._setter = setter
        self._placed: list[tuple[float, float, TextLine, Pen]] = []
        x = drop = 0.0
        for label, pen in entries:
            (line,) = setter.clipped(label, LABEL, width - _KEY)
            if x and x + _KEY + line.width > width + 10:
                x, drop = 0.0, drop + LABEL.leading
            self._placed.append((x, drop, line, pen))
            x += _KEY + line.width + 10
        self.height = drop + LABEL.leading if entries else 0.0

    def draw(self, left: float, top: float) -> None:
        """Down from `top`, and right from `left`."""
        for x, drop, line, pen in self._placed:
            start, y = left + x, top - drop - 5
            self._setter.canvas.saveState()
            if pen.shape in ("dot", "ring", "tick"):
                pen.dot(start + 10, y + 2.6)
            else:
                pen.stretch(start, start + _KEY - 4, y + 2.6, 3)
            self._setter.canvas.restoreState()
            self._setter.draw(line, start + _KEY, y)
