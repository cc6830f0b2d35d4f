"""What a font adds to the meaning of a text: a line through it, or a raised exponent."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

_RAISE = str.maketrans("0123456789+-−–", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁻")


class Font(NamedTuple):
    """All that matters of one."""

    struck: bool = False
    raised: bool = False


class Text(NamedTuple):
    """A cell's text, and whether any of it is struck through."""

    value: str
    struck: bool = False


PLAIN = Font()


def joined(runs: Iterable[tuple[str, Font]]) -> Text:
    """The text of several fonts. What is raised after a digit stays so, or 10⁵ would be 105."""
    value, struck = "", False
    for part, font in runs:
        value += part.translate(_RAISE) if font.raised and value[-1:].isdigit() else part
        struck |= font.struck and bool(part.strip())
    return Text(value, struck)


def in_fonts(text: str, changes: Sequence[tuple[int, Font]]) -> Text:
    """The same, from the places at which the font changes."""
    spans = pairwise([(0, PLAIN), *changes, (len(text), PLAIN)])
    return joined((text[start:end], font) for (start, font), (end, _) in spans)
