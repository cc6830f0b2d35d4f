"""Each kind of block as strips."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial

from reportlab.lib.colors import Color

from certkit.report import blocks
from certkit.report.pdf.equations import equation
from certkit.report.pdf.figures import figure
from certkit.report.pdf.strips import ALWAYS, Column, Strip, abreast, height_of, together
from certkit.report.pdf.tables import form, table
from certkit.report.pdf.typesetter import Type, Typesetter

_ROLES: dict[blocks.Role, tuple[Type, float]] = {
    "title": (Type(25, "accent", bold=True), 6),
    "subtitle": (Type(13, "muted"), 6),
    "heading": (Type(15, "accent", bold=True), 22),
    "label": (Type(10, "accent", bold=True), 9),
    "body": (Type(9.5), 5),
    "small": (Type(8.5), 3),
}
"""The type of each kind of paragraph, and the space before it."""
_HEADINGS = {1: (Type(15, "accent", bold=True), 22), 2: (Type(11, "accent", bold=True), 12)}
_NUMBER_ROOM = 30
_INTRODUCES, _OPENS, _OPENING = 45, 90, 75
"""How much of a page is left blank sooner than part a paragraph from the table or figure after it, or sooner
than end a page within the first `_OPENING` points below a heading."""


def _is_bullet(block: blocks.Block | None) -> bool:
    return isinstance(block, blocks.Paragraph) and block.bullet


@dataclass
class Layout:
    """Lays blocks out for a text area of `width` and `room`. `pages` is filled in before anything is drawn."""

    setter: Typesetter
    width: float
    room: float
    headings: Sequence[blocks.Heading]
    pages: dict[str, int] = field(default_factory=dict)

    def strips(self, content: Sequence[blocks.Block]) -> list[Strip]:
        """The strips of the blocks, in order."""
        found: list[Strip] = []
        below = math.inf
        for before, block, after in zip([None, *content], content, [*content[1:], None], strict=False):
            # A paragraph introduces the table or figure after it.
            if isinstance(before, blocks.Paragraph) and isinstance(block, blocks.Table | blocks.Figure):
                found[-1].keep = max(found[-1].keep, 0 if before.bullet else _INTRODUCES)
            # A table must not be read without the caution above it.
            if isinstance(before, blocks.Banner) and isinstance(block, blocks.Table):
                found[-1].keep = ALWAYS
            # The last item of a list does not start a page alone.
            if _is_bullet(before) and _is_bullet(block) and not _is_bullet(after):
                found[-1].keep = ALWAYS
            strips = self._block(block)
            for strip in strips:
                below = 0.0 if isinstance(block, blocks.Heading) else below + strip.before + strip.height
                strip.keep = max(strip.keep, _OPENS if below < _OPENING else 0)
            found += strips
        return found

    def _block(self, block: blocks.Block) -> list[Strip]:
        match block:
            case blocks.Heading():
                return self._heading(block)
            case blocks.Paragraph():
                return self._paragraph(block)
            case blocks.Banner():
                return self._banner(block)
            case blocks.Equation():
                return [equation(self.setter, block, self.width)]
            case blocks.Table():
                return table(self.setter, block, self.width)
            case blocks.Form():
                return form(self.setter, block, self.width)
            case blocks.Figure():
                return figure(self.setter, block, self.width)
            case blocks.Contents():
                return list(self._contents())
            case blocks.Gap():
                return [Strip(block.height or 0, lambda: None, new_page=block.height is None)]
            case blocks.OnePage():
                for version in block.versions:
                    if height_of(strips := self.strips(version)) - strips[0].before <= self.room:
                        break
                return [*self._block(blocks.Gap(None)), *strips, *self._block(blocks.Gap(None))]

    def _heading(self, block: blocks.Heading) -> list[Strip]:
        setter, (kind, before) = self.setter, _HEADINGS[block.level]
        columns = [
            Column(setter.lines(block.number, kind, _NUMBER_ROOM), 0),
            Column(setter.lines(block.text, kind, self.width - _NUMBER_ROOM), _NUMBER_ROOM),
        ]
        found = abreast(setter, columns, kind.leading)
        if block.level == 1:
            found.append(Strip(4, lambda: setter.rule(0, -1, self.width, -1, "accent", 0.8)))
        found[0].before, found[0].anchor = before, block.key
        for strip in found:
            strip.keep = ALWAYS
        return found

    def _paragraph(self, block: blocks.Paragraph) -> list[Strip]:
        setter, (kind, before) = self.setter, _ROLES[block.role]
        if block.role == "title" and len(str(block.text)) > 90:
            kind = kind._replace(size=16)
        indent = 12 if block.bullet else 0
        columns = [Column(setter.lines(block.text, kind, self.width - indent), indent)]
        if block.bullet:
            columns.insert(0, Column(setter.lines("•", kind._replace(tone="accent"), indent), 2))
        found = abreast(setter, columns, kind.leading, most_lines=1)
        found[0].before = before / 2 if block.bullet else before
        # No line is left alone at the foot or the head of a page.
        together(found[:2])
        together(found[-2:])
        found[-1].keep = ALWAYS if block.leads else 0
        return found

    def _banner(self, block: blocks.Banner) -> list[Strip]:
        setter, colour = self.setter, self.setter.colours[block.tone]
        red, green, blue = (0.93 + 0.07 * part for part in colour.rgb())

        def backdrop(height: float) -> None:
            # The overlap hides the seams that viewers leave between fills.
            setter.fill(0, -height - 0.5, self.width, height + 0.5, Color(red, green, blue))
            setter.fill(0, -height - 0.5, 4, height + 0.5, colour)

        found = [Strip(4, partial(backdrop, 4), before=8)]
        for text, kind in [
            (block.title, Type(13, block.tone, bold=True)),
            *((line, Type(9.5)) for line in block.lines),
        ]:
            found += abreast(
                setter, [Column(setter.lines(text, kind, self.width - 26), 14)], kind.leading, 1, backdrop
            )
        found.append(Strip(7, partial(backdrop, 5)))
        together(found)
        return found

    def _contents(self) -> Iterator[Strip]:
        setter = self.setter

        def draw(heading: blocks.Heading, kind: Type) -> None:
            left = 0 if heading.level == 1 else 20
            start = left + (20 if heading.level == 1 else 26)
            (line,) = setter.clipped(heading.text, kind, self.width - start - 40)
            setter.write(heading.number, kind, left, -9)
            setter.draw(line, start, -9)
            setter.write(str(self.pages[heading.key]), kind, self.width, -9, align=1)
            setter.canvas.setDash([0.6, 2.4])
            setter.rule(self.width - 20, -9, start + line.width + 5, -9, "muted", 0.6)
            setter.link(heading.key, (0, -11, self.width, 0))

        for heading in self.headings:
            kind = Type(9.5, bold=True) if heading.level == 1 else Type(9)
            yield Strip(11.5, partial(draw, heading, kind), before=4 if heading.level == 1 else 0)
