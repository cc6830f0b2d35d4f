"""Figures: rows of panels, their legend and their caption."""

from collections.abc import Sequence
from functools import partial

from certkit.report.blocks import Figure
from certkit.report.charts import Chart
from certkit.report.pdf.meshes import MeshPlot
from certkit.report.pdf.pens import Legend, Pen
from certkit.report.pdf.plots import Plot
from certkit.report.pdf.strips import Strip, together
from certkit.report.pdf.tables import caption, notes
from certkit.report.pdf.typesetter import Typesetter
from certkit.report.text import Text

_BETWEEN_ROWS = 50


def figure(setter: Typesetter, block: Figure, width: float) -> list[Strip]:
    """A page may end between the rows, and then has the legend and a caption too."""
    across = block.across
    room, tall = width / across, (130, 100, 96)[across - 1]
    plots = [
        Plot(setter, panel, room, tall) if isinstance(panel, Chart) else MeshPlot(setter, panel, room, tall)
        for panel in block.panels
    ]
    legend = _shared_legend(setter, [plot for plot in plots if isinstance(plot, Plot)], width)

    rows = [plots[start : start + across] for start in range(0, len(plots), across)]
    found = [_row(setter, row, room) for row in rows]
    found[0].anchor = block.key
    for strip in found[:-1]:
        strip.foot, strip.keep = [*legend, *caption(setter, block.continues, width)], _BETWEEN_ROWS
    found += [*legend, *caption(setter, block.caption, width), *notes(setter, block.notes, width)]
    found[-1].height += 4
    together(found[len(rows) - 1 :])
    return found


def _row(setter: Typesetter, plots: Sequence[Plot | MeshPlot], room: float) -> Strip:
    # Frames line up, though titles differ in length.
    top = max(plot.top for plot in plots)

    def draw() -> None:
        for index, plot in enumerate(plots):
            setter.canvas.saveState()
            setter.canvas.translate(index * room, plot.top - top)
            plot.draw()
            setter.canvas.restoreState()

    def shrink(points: float) -> None:
        for plot in plots:
            plot.tall -= points

    height = max(top - plot.top + plot.height for plot in plots)
    return Strip(height, draw, before=7, give=min(plot.give for plot in plots), shrink=shrink)


def _shared_legend(setter: Typesetter, plots: Sequence[Plot], width: float) -> list[Strip]:
    """One legend in place of the panels' own, if each label has one look and each look one label."""
    entries: list[tuple[Text, Pen]] = list(dict.fromkeys(entry for plot in plots for entry in plot.entries))
    if len(plots) < 2 or not len(entries) == len(dict(entries)) == len({pen for _, pen in entries}):
        return []
    for plot in plots:
        plot.legend = Legend(setter, [], width)
    legend = Legend(setter, entries, width - plots[0].left - 14)
    return [Strip(legend.height, partial(legend.draw, plots[0].left, 0))]
