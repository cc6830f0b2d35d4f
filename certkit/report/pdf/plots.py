"""Charts, drawn straight on the canvas: vector, in the report's fonts, and a few milliseconds each."""

import numpy as np

from certkit.arrays import Floats
from certkit.report.charts import Band, Bars, Chart, Level, Mark, Points, Ranges
from certkit.report.pdf.pens import LABEL, Legend, Pen, pens
from certkit.report.pdf.scales import Scale, scale_of
from certkit.report.pdf.typesetter import TextLine, Type, Typesetter
from certkit.report.text import Text

TICK, TITLE = Type(7.5), Type(8, bold=True)
_ROW, _AXIS = 15, 30


class Plot:
    """A chart laid out to a `width`. It is drawn down from (0, 0), and takes `height`, or `give` less."""

    def __init__(self, setter: Typesetter, chart: Chart, width: float, tall: float) -> None:
        self.setter, self.chart, self.width = setter, chart, width
        self.tall = _ROW * len(chart.y.categories) or tall * chart.stretch
        points = [_points(mark) for mark in chart.marks]
        # A level at a round value would otherwise hide in the frame.
        levels = [_points(mark) for mark in chart.marks if isinstance(mark, Level)]
        points += [(factor * x, factor * y) for x, y in levels for factor in (0.97, 1.03)]
        across = np.hstack([[], *(x for x, _ in points)])
        pitch = 58 if not chart.x.log and np.any(across >= 1e5) else 42
        self.x = scale_of(chart.x, across, round(width / pitch))
        self.y = scale_of(chart.y, np.hstack([[], *(y for _, y in points)]), 7)
        self.names = [self._name(label) for _, label in self.y.ticks]
        self.left = max(18, *(name.width for name in self.names)) + (18 if chart.y.label else 6)
        self.wide = width - self.left - 14
        self.title = setter.clipped(chart.title, TITLE, self.wide + 8, 3) if chart.title else []
        self.top = 5 + len(self.title) * TITLE.leading
        (upright,) = setter.clipped(self.y.label, LABEL, self.tall + _AXIS)
        self.give = float(np.clip(self.tall + _AXIS - upright.width - 1, 0, 0.25 * self.tall))
        self.marks = list(zip(chart.marks, pens(setter, chart.marks), strict=True))
        self.entries = [(mark.label, pen) for mark, pen in self.marks if mark.label]
        self.legend = Legend(setter, self.entries, self.wide)

    @property
    def height(self) -> float:
        """From the title to the end of the legend."""
        return self.top + self.tall + _AXIS + self.legend.height

    def draw(self) -> None:
        """The title, the axes, the marks and the legend."""
        setter, canvas = self.setter, self.setter.canvas
        for index, line in enumerate(self.title):
            setter.draw(line, self.left, -(index + 0.75) * TITLE.leading)
        canvas.translate(self.left, -self.top - self.tall)
        self._marks(bands=True)
        self._axes()
        self._marks(bands=False)
        self.legend.draw(0, -_AXIS)

    def _name(self, label: Text) -> TextLine:
        """Names such as "Skin: Xc" differ in their ends, so one that is too long loses its start."""
        room, parts = 0.42 * self.width, str(label).split(": ")
        while parts[1:] and self.setter.clipped(label, TICK, 1e6)[0].width > room:
            parts = parts[1:]
            label = ": ".join(["…", *parts])
        return self.setter.clipped(label, TICK, room)[0]

    def _axes(self) -> None:
        setter, canvas = self.setter, self.setter.canvas
        for place, label in _places(self.x, self.wide):
            setter.rule(place, 0, place, self.tall, "rule" if label else "shade", 0.3)
            setter.write(label, TICK, place, -10, align=0.5)
        for (place, label), name in zip(_places(self.y, self.tall), self.names, strict=True):
            setter.rule(0, place, self.wide, place, "rule" if label else "shade", 0.3)
            setter.draw(name, -4, place - 2.4, align=1)
        canvas.setStrokeColor(setter.colours["muted"])
        canvas.setLineWidth(0.5)
        canvas.rect(0, 0, self.wide, self.tall)
        setter.write(self.x.label, LABEL, self.wide / 2, -22, align=0.5, width=self.wide)
        canvas.saveState()
        canvas.rotate(90)
        setter.write(self.y.label, LABEL, self.tall / 2, self.left - 8, align=0.5, width=self.tall + _AXIS)
        canvas.restoreState()

    def _marks(self, *, bands: bool) -> None:
        """Bands lie under the grid, and the other marks over it."""
        canvas = self.setter.canvas
        for mark, pen in self.marks:
            if isinstance(mark, Band) != bands:
                continue
            x, y = _points(mark)
            canvas.saveState()
            if not isinstance(mark, Points):
                frame = canvas.beginPath()
                frame.rect(0, -0.7, self.wide, self.tall + 1.4)
                canvas.clipPath(frame, stroke=0)
            self._mark(mark, pen, self.x(x) * self.wide, self.y(y) * self.tall)
            canvas.restoreState()

    def _mark(self, mark: Mark, pen: Pen, x: Floats, y: Floats) -> None:
        if isinstance(mark, Level):
            for place in x.tolist():
                pen.path([(place, 0), (place, self.tall)])
            for place in y.tolist():
                pen.path([(0, place), (self.wide, place)])
        elif isinstance(mark, Bars | Ranges):
            for start, end, row in zip(x[: y.size].tolist(), x[y.size :].tolist(), y.tolist(), strict=True):
                if np.isfinite(start + end):
                    pen.stretch(start, end, row, 0.3 * min(_ROW, self.tall / y.size))
        elif isinstance(mark, Points):
            for a, b in zip(x.tolist(), y.tolist(), strict=True):
                if -0.1 < a < self.wide + 0.1 and -0.1 < b < self.tall + 0.1:
                    pen.dot(a, b, 3.2 if self.chart.y.categories else 2.1)
        else:
            pen.path([(a, b) for a, b in zip(x.tolist(), y.tolist(), strict=True) if np.isfinite(a + b)])


def _points(mark: Mark) -> tuple[Floats, Floats]:
    """The values that the scales must hold. Bars and ranges give all their starts, and then their ends."""
    if isinstance(mark, Level):
        return np.array([] if mark.x is None else [mark.x]), np.array([] if mark.y is None else [mark.y])
    x = np.asarray(mark.x, float)
    if isinstance(mark, Bars):
        return np.append(np.zeros(x.size), x), np.arange(float(x.size))
    if isinstance(mark, Ranges):
        return np.append(x, mark.end), np.arange(float(x.size))
    if isinstance(mark, Band):
        return np.append(x, x[::-1]), np.append(mark.lower, np.asarray(mark.upper, float)[::-1])
    return x, np.asarray(mark.y, float)


def _places(scale: Scale, length: float) -> list[tuple[float, Text]]:
    return [(float(scale(value)) * length, label) for value, label in scale.ticks]
