"""Strips, the slices of a page that are never split, and how they are dealt onto pages."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from certkit.report.pdf.typesetter import TextLine, Typesetter

ALWAYS = math.inf
_MOST_LINES = 12
_SHRINKING = 0.5
"""A point that figures give up is as bad as so many left blank."""


@dataclass
class Strip:
    """`draw` works down from y = 0, and right from x = 0.

    The space `before` is dropped at the top of a page. `keep` is how many points of a page are better left
    blank than that it be parted from the next strip. `repeat` is drawn above it if it starts a page, and `foot`
    below it if it ends one. `anchor` is the key that links lead to. It may `give` up so many points of
    its height to a full page; `shrink` is told how many it must, before it is drawn.
    """

    height: float
    draw: Callable[[], None]
    before: float = 0.0
    keep: float = 0.0
    new_page: bool = False
    repeat: Sequence["Strip"] = ()
    foot: Sequence["Strip"] = ()
    anchor: str | None = None
    give: float = 0.0
    shrink: Callable[[float], None] = lambda points: None


class Column(NamedTuple):
    """Lines of text at `x`, aligned as by `Typesetter.draw`."""

    lines: Sequence[TextLine]
    x: float
    align: float = 0.0


def abreast(
    setter: Typesetter,
    columns: Sequence[Column],
    leading: float,
    padding: float = 0.0,
    backdrop: Callable[[float], None] | None = None,
    most_lines: int = _MOST_LINES,
) -> list[Strip]:
    """Columns side by side, in several strips if they are long. `backdrop` is given each strip's height."""

    def draw(start: int, above: float, height: float) -> None:
        if backdrop:
            backdrop(height)
        for lines, x, align in columns:
            for index, line in enumerate(lines[start : start + most_lines]):
                setter.draw(line, x, -above - (index + 0.75) * leading, align)

    count, found = max(len(column.lines) for column in columns), []
    for start in range(0, count, most_lines):
        above, below = padding * (start == 0), padding * (start + most_lines >= count)
        height = above + min(most_lines, count - start) * leading + below
        found.append(Strip(height, partial(draw, start, above, height)))
    return found


def together(strips: Sequence[Strip], keep: float = ALWAYS) -> None:
    """Keep the strips on one page, if a page can hold them and at most `keep` points are left blank for it."""
    for strip in strips[:-1]:
        strip.keep = max(strip.keep, keep)


def height_of(strips: Sequence[Strip]) -> float:
    """The height of the strips, with the space before each."""
    return sum(strip.before + strip.height for strip in strips)


def paginate(strips: Sequence[Strip], room: float) -> list[list[tuple[float, Strip]]]:
    """Each page's strips, with their distance from its top."""
    pages, start = [], 0
    while start < len(strips):
        end = _page_end(strips, start, room)
        foot = strips[end - 1].foot if end < len(strips) else ()
        shown = [strip for strip in (*strips[start].repeat, *strips[start:end], *foot) if strip.height]
        if shown:
            pages.append(list(_placed(shown, room)))
        start = end
    return pages


def _placed(strips: Sequence[Strip], room: float) -> Iterator[tuple[float, Strip]]:
    drop, give = -strips[0].before, sum(strip.give for strip in strips)
    share = min(max(height_of(strips) + drop - room, 0.0) / give, 1.0) if give else 0.0
    for strip in strips:
        strip.shrink(share * strip.give)
        yield drop + strip.before, strip
        drop += strip.before + strip.height - share * strip.give


def _page_end(strips: Sequence[Strip], start: int, room: float) -> int:
    """Where the page is best ended: the blank that is left, plus the `keep` that is broken, is least there."""
    used, give, best, least = height_of(strips[start].repeat), 0.0, start + 1, ALWAYS
    for index in range(start, len(strips)):
        strip = strips[index]
        if strip.new_page and index > start:
            return index
        used, give = used + strip.height + (strip.before if used else 0.0), give + strip.give
        if used - give > room:
            return best
        blank = room - used - height_of(strip.foot)
        if blank >= -give and (cost := max(blank, -_SHRINKING * blank) + strip.keep) <= least:
            best, least = index + 1, cost
    return len(strips)
