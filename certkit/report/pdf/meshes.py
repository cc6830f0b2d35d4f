"""A mesh coloured by value, with its colour bar."""

import math

import numpy as np
from reportlab.lib.colors import Color, black, white

from certkit.arrays import Floats
from certkit.report.charts import Mesh
from certkit.report.pdf.pens import LABEL, blend
from certkit.report.pdf.plots import TICK, TITLE
from certkit.report.pdf.scales import scale_of
from certkit.report.pdf.typesetter import Typesetter

_RAMP = np.array([(1.0, 0.97, 0.85), (0.98, 0.72, 0.33), (0.82, 0.25, 0.16), (0.33, 0.04, 0.2)])
"""It darkens steadily, so that it reads in grey too."""
_STEPS, _MARGIN = 40, 12
_MOST_OUTLINED = 5000
_THINNEST_OUTLINED = 2.0
"""The edges of a finer mesh, or of an element thinner than this in points, would hide its colours."""


class MeshPlot:
    """A mesh laid out to a `width`. It is drawn down from (0, 0), and takes `height`, or `give` less."""

    def __init__(self, setter: Typesetter, mesh: Mesh, width: float, tall: float) -> None:
        self.setter, self.mesh, self.width = setter, mesh, width
        self.polygons = [np.asarray(polygon, float) for polygon in mesh.polygons]
        self.corners = np.vstack(self.polygons)
        across, up = np.ptp(self.corners, axis=0)
        # A long strip alone on the page needs no more height than it fills.
        self.tall = float(np.clip((width - 2 * _MARGIN) * up / (across or 1.0), 0.6 * tall, 1.4 * tall))
        self.top, self.height, self.give = 16.0, self.tall + 60, self.tall / 3

    def draw(self) -> None:
        """Later polygons cover earlier ones. One with no value is left white."""
        setter, canvas, values = self.setter, self.setter.canvas, np.asarray(self.mesh.values, float)
        setter.write(self.mesh.title, TITLE, self.width / 2, -8, align=0.5, width=self.width)
        canvas.translate(0, -self.top - self.tall)
        scale = scale_of(self.mesh.scale, values, 5)
        polygons, corners = self.polygons, self.corners
        middle, room = (corners.min(axis=0) + corners.max(axis=0)) / 2, np.array([self.width, self.tall])
        zoom = 1 / (np.max(np.ptp(corners, axis=0) / (room - [2 * _MARGIN, 0])) or 1.0)
        canvas.setLineWidth(0.1)
        for polygon, place in zip(polygons, scale(values).tolist(), strict=True):
            first, *others = ((polygon - middle) * zoom + room / 2).tolist()
            path = canvas.beginPath()
            path.moveTo(*first)
            for corner in others:
                path.lineTo(*corner)
            path.close()
            canvas.setFillColor(colour := white if np.isnan(place) else _colour(place))
            if len(polygons) <= _MOST_OUTLINED and zoom * _shortest_side(polygon) >= _THINNEST_OUTLINED:
                canvas.setStrokeColor(blend(colour, white if place > 0.6 else black, 0.3))
            else:
                canvas.setStrokeColor(setter.colours["rule"] if np.isnan(place) else colour)
            canvas.drawPath(path, fill=1)
        left, length = 0.2 * self.width, 0.6 * self.width
        for step in range(_STEPS):
            setter.fill(
                left + length * step / _STEPS, -16, length / _STEPS + 0.2, 7, _colour((step + 0.5) / _STEPS)
            )
        for value, label in scale.ticks:
            setter.write(label, TICK, left + length * float(scale(value)), -26, align=0.5)
        setter.write(scale.label, LABEL, self.width / 2, -38, align=0.5, width=self.width)


def _shortest_side(polygon: Floats) -> float:
    return min(filter(None, map(math.dist, polygon, [*polygon[1:], polygon[0]])), default=0.0)


def _colour(place: float) -> Color:
    red, green, blue = (float(np.interp(place, np.linspace(0, 1, len(_RAMP)), part)) for part in _RAMP.T)
    return Color(red, green, blue)
