"""Tables and forms."""

from collections.abc import Sequence
from functools import partial
from itertools import accumulate

import numpy as np

from certkit.arrays import Floats
from certkit.report.blocks import Form, Table
from certkit.report.pdf.strips import Column, Strip, abreast, height_of, together
from certkit.report.pdf.typesetter import TextLine, Type, Typesetter
from certkit.report.text import Rich, Text

_CAPTION, _NOTE = Type(9), Type(8, "muted")
_PAD, _WIDEST_GAP = 4.5, 70
_LONGEST_WORD = 95
"""A word that is wider than this may be broken, rather than starve the other columns."""
_STAND_IN = 24
_SHORT = 200
_WITHIN_SHORT, _WITHIN_LONG = 120, 30
"""How much of a page is left blank sooner than part a table that is no taller than `_SHORT`, or another."""


def table(setter: Typesetter, block: Table, width: float) -> list[Strip]:
    """The caption, the header, the rows and the notes."""
    aligns = [_is_numeric(column) for column in zip(*block.rows, strict=True)]
    # Numbers end where the words of the next column start, so those two need more between them.
    gutters = _PAD * (2 + 1.5 * (np.diff(np.array(aligns, float), append=aligns[-1]) < 0))
    size, rooms = _fitted(setter, block, width - gutters.sum())
    head, *rows = (
        [setter.lines(cell, kind, room) for cell, room in zip(cells, rooms.tolist(), strict=True)]
        for cells, kind in [(block.header, _heading(size)), *((cells, Type(size)) for cells in block.rows)]
    )
    # What the broken lines leave over goes between the columns, up to a gap that the eye can still cross.
    widths = np.array(
        [max(line.width for cell in column for line in cell) for column in zip(head, *rows, strict=True)]
    )
    gap = min((width - gutters.sum() - widths.sum()) / max(widths.size - 1, 1), _WIDEST_GAP)
    edges = list(accumulate((widths + gutters + gap).tolist(), initial=_PAD))

    def row(cells: Sequence[Sequence[TextLine]], heading: bool = False) -> list[Strip]:
        columns = [
            Column(lines, left + room * right, right)
            for lines, left, room, right in zip(cells, edges, widths.tolist(), aligns, strict=False)
        ]
        return abreast(setter, columns, Type(size).leading, 2.4, partial(backdrop, heading))

    def backdrop(heading: bool, height: float) -> None:
        if heading:
            setter.fill(0, -height, width, height, setter.colours["shade"])
            setter.rule(0, 0, width, 0, "accent", 0.8)
        else:
            setter.rule(0, 0, width, 0)

    header = row(head, heading=True)
    top, repeat = ([*caption(setter, text, width), *header] for text in (block.caption, block.continued))
    top[0].before, top[0].anchor = 7, block.key
    body = [strip for cells in rows for strip in row(cells)]
    for strip in body:
        strip.repeat = repeat
    foot = [Strip(3, lambda: setter.rule(0, 0, width, 0, "accent", 0.6)), *notes(setter, block.notes, width)]
    foot[-1].height += 4
    together(body, _WITHIN_SHORT if height_of(body) < _SHORT else _WITHIN_LONG)
    together([*top, *body[:3]])
    together([*body[-3:], *foot])
    return [*top, *body, *foot]


def caption(setter: Typesetter, text: Text, width: float) -> list[Strip]:
    """The caption of a table or a figure."""
    return abreast(setter, [Column(setter.lines(text, _CAPTION, width), 0)], _CAPTION.leading, 2.5)


def notes(setter: Typesetter, texts: Sequence[Text], width: float) -> list[Strip]:
    """The notes below a table or a figure."""
    lines = [line for text in texts for line in setter.lines(text, _NOTE, width)]
    return abreast(setter, [Column(lines, 0)], _NOTE.leading)


def form(setter: Typesetter, block: Form, width: float) -> list[Strip]:
    """Boxes of equal width in each row."""
    label, value, found = Type(7.5, "muted"), Type(10.5), []

    def sides(boxes: int, height: float) -> None:
        for index in range(boxes + 1):
            setter.rule(index * width / boxes, 0, index * width / boxes, -height, "accent", 0.5)

    def edge() -> Strip:
        return Strip(0.01, lambda: setter.rule(0, 0, width, 0, "accent", 0.5))

    for row in block.rows:
        room, backdrop = width / len(row), partial(sides, len(row))
        found.append(edge())
        for part, kind, padding in ((0, label, 2.0), (1, value, 4.0)):
            columns = [
                Column(setter.lines(box[part], kind, room - 12), index * room + 6)
                for index, box in enumerate(row)
            ]
            found += abreast(setter, columns, kind.leading, padding, backdrop)
    found.append(edge())
    found[0].before = 5
    together(found)
    return found


def _is_numeric(column: Sequence[Text]) -> bool:
    """A few words that stand in for a number, such as "None will do", line up with the numbers."""
    others = [cell for cell in column if not (isinstance(cell, Rich) and cell.numeric)]
    return len(others) < len(column) and all(len(str(cell)) <= _STAND_IN for cell in others)


def _heading(size: float) -> Type:
    return Type(size, "accent", bold=True)


def _fitted(setter: Typesetter, block: Table, room: float) -> tuple[float, Floats]:
    """The size of type, and the columns' widths: whole words first, then whole cells, then whole headings."""
    size = 8.5
    heads = np.array([setter.extent(cell, _heading(size)) for cell in block.header])
    cells = np.array([[setter.extent(cell, Type(size)) for cell in row] for row in block.rows]).max(axis=0)
    words = np.minimum(np.maximum(heads[:, 0], cells[:, 0]), _LONGEST_WORD)
    # A crowded table is set smaller, so that a column of phrases gets more than a word a line.
    comfortable = np.maximum(words, np.minimum(cells[:, 1], 58))
    smaller = float(np.clip(np.floor(4 * size * room / comfortable.sum()) / 4, 7, size))
    whole = np.maximum(words, cells[:, 1])
    roomy = np.maximum(np.minimum(whole, 130) + 4, np.minimum(heads[:, 1] / 1.5, 80))
    widths = np.zeros(words.size)
    for wanted in (
        words,
        np.minimum(heads[:, 1] / 2.2, 60),
        np.minimum(whole, 130),
        roomy,
        whole,
        heads[:, 1],
    ):
        wanted = np.maximum(wanted * smaller / size + 0.01, widths)
        if wanted.sum() > room:
            return smaller, _shared(widths, wanted, room)
        widths = wanted
    return smaller, widths


def _shared(least: Floats, most: Floats, room: float) -> Floats:
    """Widths between `least` and `most` that fill `room`. Short columns are satisfied first."""
    weights, low, high = np.minimum(most, 600) ** 0.35, 0.0, room
    for _ in range(40):
        level = (low + high) / 2
        low, high = (level, high) if np.clip(level * weights, least, most).sum() < room else (low, level)
    return np.clip(low * weights, least, most)
