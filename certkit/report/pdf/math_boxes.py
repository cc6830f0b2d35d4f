"""The boxes that an equation is built from. Lengths are in points, up from the baseline."""

from collections.abc import Sequence
from typing import NamedTuple

from certkit.report.pdf.fonts import Face, runs

AXIS = 0.26
"""The height of a fraction's bar, as a part of the type size. Operators and brackets centre on it."""
_INK = {"∑": (-0.259, 0.763), "∏": (-0.259, 0.763), "∫": (-0.32, 0.824), "√": (-0.259, 0.973)}
_BRACKET_INK = (-0.17, 0.67)
"""The bottom and top of these signs in the STIX font, as parts of the type size."""


class Glyphs(NamedTuple):
    """Characters at (x, y), `stretch` times as tall as their size would make them."""

    x: float
    y: float
    text: str
    font: str
    size: float
    stretch: float = 1.0


class Bar(NamedTuple):
    """A horizontal rule from (x, y)."""

    x: float
    y: float
    width: float


class Box(NamedTuple):
    """Ink with its `width`, its `height` above the baseline and its `depth` below."""

    width: float
    height: float = 0.0
    depth: float = 0.0
    ink: tuple[Glyphs | Bar, ...] = ()


def placed(width: float, *parts: tuple[float, float, Box]) -> Box:
    """Boxes, each at its (x, y), as one."""
    return Box(
        width,
        max((y + box.height for _, y, box in parts), default=0.0),
        max((box.depth - y for _, y, box in parts), default=0.0),
        tuple(ink._replace(x=ink.x + x, y=ink.y + y) for x, y, box in parts for ink in box.ink),
    )


def row(boxes: Sequence[Box]) -> Box:
    """Boxes side by side."""
    parts, x = [], 0.0
    for box in boxes:
        parts.append((x, 0.0, box))
        x += box.width
    return placed(x, *parts)


def letters(text: str, face: Face, size: float, stretch: float = 1.0) -> Box:
    """Characters on the baseline."""
    return row(
        [
            Box(width * size, 0.68 * size, 0.2 * size, (Glyphs(0, 0, part, font, size, stretch),))
            for font, part, width in runs(text, face)
        ]
    )


def spanning(sign: str, size: float, bottom: float, top: float) -> Box:
    """A sign as wide as at `size`, and tall enough to reach from `bottom` to `top`."""
    low, high = _INK.get(sign, _BRACKET_INK)
    tall = (top - bottom) / (high - low)
    box = letters(sign, "math", size, tall / size)
    return placed(box.width, (0, bottom - low * tall, box))._replace(height=top, depth=-bottom)


def operator(sign: str, size: float) -> Box:
    """A sum, a product or an integral, at display size."""
    # The top of an integral sign hangs over the width that the font gives it.
    half, wide, overhang = (1.15, 1.5, 0.28) if sign == "∫" else (0.75, 1.4, 0.0)
    return row(
        [spanning(sign, wide * size, (AXIS - half) * size, (AXIS + half) * size), Box(overhang * size)]
    )


def bracketed(left: str, inner: Box, right: str, size: float) -> Box:
    """Brackets that grow with what they hold."""
    half = max(0.9 * max(inner.height - AXIS * size, inner.depth + AXIS * size), 0.46 * size) + 0.04 * size
    ends = [spanning(sign, 1.1 * size, AXIS * size - half, AXIS * size + half) for sign in (left, right)]
    return row([Box(0.1 * size), ends[0], inner, ends[1]])


def fraction(above: Box, below: Box, size: float) -> Box:
    """One box over another."""
    width, bar, gap = max(above.width, below.width) + 0.3 * size, AXIS * size, 0.2 * size
    return placed(
        width,
        ((width - above.width) / 2, bar + gap + above.depth, above),
        (0, bar, Box(width, ink=(Bar(0, 0, width),))),
        ((width - below.width) / 2, bar - gap - below.height, below),
    )


def overlined(inner: Box, size: float) -> Box:
    """A box under a bar."""
    return placed(
        inner.width, (0, 0, inner), (0, inner.height + 0.12 * size, Box(0, ink=(Bar(0, 0, inner.width),)))
    )


def root(inner: Box, size: float) -> Box:
    """A square root."""
    covered = overlined(inner, size)
    return row([spanning("√", 0.8 * size, -covered.depth, covered.height), covered])


def with_limits(base: Box, below: Box, above: Box, size: float) -> Box:
    """An operator with its limits under and over it."""
    width, gap = max(base.width, below.width, above.width), 0.1 * size
    parts = [(0.0, base), (-base.depth - gap - below.height, below), (base.height + gap + above.depth, above)]
    return placed(width, *(((width - box.width) / 2, y, box) for y, box in parts if box.ink))


def with_scripts(base: Box, below: Box, above: Box, size: float, slant: float = 0.0) -> Box:
    """A box with a subscript and a superscript. The subscript tucks in by `slant`."""
    drop = max((0.28 if above.ink else 0.18) * size, base.depth - 0.05 * size)
    rise = max(0.4 * size, base.height - 0.45 * size)
    parts = [(0.0, 0.0, base), (base.width - slant, -drop, below), (base.width + 0.04 * size, rise, above)]
    width = base.width + max(below.width - slant, above.width) + 0.06 * size
    return placed(width, *(part for part in parts if part[2].ink))
