r"""Equations from a small part of TeX, set as real text in the STIX fonts.

It knows groups, ``^`` and ``_``, Greek letters, the names in the tables below, ``\frac``, ``\sqrt``,
``\bar``, ``\mathrm``, ``\mathit`` and ``\left ... \right``; any other sign can be typed as itself.
matplotlib's mathtext would cost 0.7 s a report, and has no display-size operators.
"""

import re
import unicodedata

from certkit.report.blocks import Equation
from certkit.report.pdf import math_boxes as boxes
from certkit.report.pdf.math_boxes import Bar, Box
from certkit.report.pdf.strips import Strip
from certkit.report.pdf.typesetter import Type, Typesetter

_SIZE, _SCRIPT, _PADDING, _NUMBER_ROOM = 11.0, 0.72, 4, 30
_TOKENS = re.compile(r"\\math(?:rm|it)\{[^{}]*\}|\\[A-Za-z]+|\\.|\S")
_SPACES = {r"\,": 0.17, "\\ ": 0.3, r"\quad": 1.0}
_OPERATORS = {r"\sum": "∑", r"\prod": "∏", r"\int": "∫"}
_WITH_LIMITS = {r"\sum", r"\prod", r"\min", r"\max"}
_FUNCTIONS = {r"\min", r"\max", r"\exp", r"\ln", r"\log"}
_SIGNS = {
    "-": "−",
    r"\le": "≤",
    r"\ge": "≥",
    r"\approx": "≈",
    r"\times": "×",
    r"\infty": "∞",
    r"\partial": "∂",
}
_BETWEEN = set("=<>≤≥≈+−×")


def equation(setter: Typesetter, block: Equation, width: float) -> Strip:
    """Centred, with its number at the right; smaller if it would not fit."""
    box = _Parser(block.tex).whole(_SIZE)
    if box.width > (room := width - 2 * _NUMBER_ROOM):
        box = _Parser(block.tex).whole(_SIZE * room / box.width)

    def draw() -> None:
        canvas = setter.canvas
        canvas.translate((width - box.width) / 2, -_PADDING - box.height)
        canvas.setFillColor(setter.colours["text"])
        for ink in box.ink:
            if isinstance(ink, Bar):
                setter.rule(ink.x, ink.y, ink.x + ink.width, ink.y, "text", 0.55)
            else:
                pen = canvas.beginText()
                pen.setTextTransform(1, 0, 0, ink.stretch, ink.x, ink.y)
                pen.setFont(ink.font, ink.size)
                pen.textLine(ink.text)
                canvas.drawText(pen)
        setter.write(f"({block.number})", Type(9.5), (width + box.width) / 2, 0, align=1)

    return Strip(box.height + box.depth + 2 * _PADDING, draw, before=3)


class _Parser:
    def __init__(self, tex: str) -> None:
        self._tex, self._tokens = tex, _TOKENS.findall(tex)[::-1]
        self._depth = 0

    def whole(self, size: float) -> Box:
        self._tokens.insert(0, "}")
        box = self._until("}", size)
        if self._tokens:
            raise ValueError(f"a brace closes nothing in {self._tex!r}")
        return box

    def _take(self) -> str:
        if not self._tokens:
            raise ValueError(f"a group is left open in {self._tex!r}")
        return str(self._tokens.pop())

    def _until(self, end: str, size: float) -> Box:
        found, previous = [], "("
        while (token := self._take()) != end:
            box = self._scripted(token, size)
            # As in TeX, scripts are set tight, and a sign that follows no operand is not spaced.
            if self._depth:
                found.append(box)
            elif _SIGNS.get(token, token) in _BETWEEN and previous not in {"(", "[", ",", *_BETWEEN}:
                found += [Box(0.25 * size), box, Box(0.25 * size)]
            elif token in _OPERATORS:
                found += [Box(0.12 * size), box, Box(0.17 * size)]
            else:
                found += [box, Box(0.2 * size * (token == ","))]
            previous = token
        return boxes.row(found)

    def _scripted(self, token: str, size: float) -> Box:
        base, scripts = self._atom(token, size), {"_": Box(0), "^": Box(0)}
        self._depth += 1
        while self._tokens and self._tokens[-1] in scripts:
            which = self._take()
            scripts[which] = self._atom(self._take(), _SCRIPT * size)
        self._depth -= 1
        if not any(script.ink for script in scripts.values()):
            return base
        if token in _WITH_LIMITS:
            return boxes.with_limits(base, scripts["_"], scripts["^"], size)
        return boxes.with_scripts(base, scripts["_"], scripts["^"], size, 0.5 * size * (token == r"\int"))

    def _atom(self, token: str, size: float) -> Box:
        if token == "{":
            return self._until("}", size)
        if token == r"\left":
            left, inner = self._take()[-1], self._until(r"\right", size)
            return boxes.bracketed(left, inner, self._take()[-1], size)
        if token == r"\frac":
            return boxes.fraction(self._atom(self._take(), size), self._atom(self._take(), size), size)
        if token in (r"\sqrt", r"\bar"):
            return (boxes.root if token == r"\sqrt" else boxes.overlined)(
                self._atom(self._take(), size), size
            )
        if token in _SPACES:
            return Box(_SPACES[token] * size)
        if token in _OPERATORS:
            return boxes.operator(_OPERATORS[token], size)
        if token in _FUNCTIONS:
            return boxes.letters(token[1:], "math", size)
        if token.startswith(r"\math"):
            return boxes.letters(token[8:-1], "math" if token.startswith(r"\mathrm") else "math italic", size)
        sign = _SIGNS.get(token) or (self._greek(token[1:]) if token[1:] else token)
        if sign.islower() or (sign.isascii() and sign.isalpha()):
            # An italic letter leans into what follows it, and f into what precedes it too.
            lean = Box(size * (0.16 if sign == "f" else 0.04))
            return boxes.row(
                [Box(0.1 * size * (sign == "f")), boxes.letters(sign, "math italic", size), lean]
            )
        return boxes.letters(sign, "math", size)

    def _greek(self, name: str) -> str:
        case, spelling = "CAPITAL" if name[0].isupper() else "SMALL", name.upper().replace("LAMBDA", "LAMDA")
        try:
            return unicodedata.lookup(f"GREEK {case} LETTER {spelling}")
        except KeyError:
            raise ValueError(f"\\{name} is not known, in {self._tex!r}") from None
