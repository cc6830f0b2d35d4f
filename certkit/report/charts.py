"""What a figure shows, with no word on how it is drawn."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Literal, TypeAlias

from numpy.typing import ArrayLike

from certkit.report.text import Text, Tone


@dataclass(frozen=True)
class Axis:
    """A scale that takes its ends from the data, unless `low` or `high` is given.

    A `log` scale shows at most `decades` below its top. A vertical axis with `categories` has a row for
    each, from the top; a mark's y is then the row's index.
    """

    label: Text = ""
    _: KW_ONLY
    log: bool = False
    low: float | None = None
    high: float | None = None
    decades: int = 12
    categories: Sequence[Text] = ()


@dataclass(frozen=True, eq=False)
class _Mark:
    _: KW_ONLY
    label: Text = ""
    """Its entry in the legend, if it has one."""
    tone: Tone | None = None
    """Its colour; by default the next of the style's series."""


@dataclass(frozen=True, eq=False)
class Line(_Mark):
    """Points joined by straight lines."""

    x: ArrayLike
    y: ArrayLike


@dataclass(frozen=True, eq=False)
class Points(_Mark):
    """Dots, or lighter marks for data that come in numbers."""

    x: ArrayLike
    y: ArrayLike
    shape: Literal["dot", "ring", "tick"] = "dot"


@dataclass(frozen=True, eq=False)
class Band(_Mark):
    """A tint from `lower` to `upper`, under the other marks."""

    x: ArrayLike
    lower: ArrayLike
    upper: ArrayLike


@dataclass(frozen=True, eq=False)
class Bars(_Mark):
    """A horizontal bar from zero to each of `x`, one for each category of the vertical axis."""

    x: ArrayLike


@dataclass(frozen=True, eq=False)
class Ranges(_Mark):
    """A horizontal stretch from each of `x` to its `end`, one for each category; NaN leaves a row empty."""

    x: ArrayLike
    end: ArrayLike
    shape: Literal["bar", "tint", "whisker"] = "bar"


@dataclass(frozen=True, eq=False, kw_only=True)
class Level(_Mark):
    """A dashed line right across the chart, at `x` or at `y`."""

    x: float | None = None
    y: float | None = None
    tone: Tone | None = "muted"


Mark: TypeAlias = Line | Points | Band | Bars | Ranges | Level


@dataclass(frozen=True)
class Chart:
    """One panel of a figure, `stretch` times the usual height."""

    x: Axis
    y: Axis
    marks: Sequence[Mark]
    title: Text = ""
    stretch: float = 1.0


@dataclass(frozen=True, eq=False)
class Mesh:
    """A panel of polygons, each a list of (x, y) drawn to one scale and coloured by its value."""

    polygons: Sequence[ArrayLike]
    values: ArrayLike
    scale: Axis
    title: Text = ""


Panel: TypeAlias = Chart | Mesh
