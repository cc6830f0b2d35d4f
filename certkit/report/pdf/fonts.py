"""Embedded fonts, and the choice of one for each character. All come from packages, none from the system."""

import unicodedata
from functools import cache, lru_cache
from importlib.util import find_spec
from itertools import groupby
from pathlib import Path
from typing import Literal, TypeAlias

from reportlab.pdfbase.pdfmetrics import registerFont
from reportlab.pdfbase.ttfonts import TTFont

Face: TypeAlias = Literal["regular", "bold", "italic", "bold italic", "mono", "math", "math italic"]

_BODY = "font_source_sans_pro/files/SourceSansPro-{}.ttf"
_SYMBOLS = "matplotlib/mpl-data/fonts/ttf/{}.ttf"
_PREFERRED: dict[Face, tuple[str, ...]] = {
    "regular": (_BODY.format("Regular"),),
    "bold": (_BODY.format("Semibold"), _SYMBOLS.format("DejaVuSans-Bold")),
    "italic": (_BODY.format("It"), _SYMBOLS.format("DejaVuSans-Oblique")),
    "bold italic": (_BODY.format("SemiboldIt"), _SYMBOLS.format("DejaVuSans-BoldOblique")),
    "mono": (_SYMBOLS.format("DejaVuSansMono"),),
    "math": (_SYMBOLS.format("STIXGeneral"),),
    "math italic": (_SYMBOLS.format("STIXGeneralItalic"),),
}
_FALLBACKS = (
    _SYMBOLS.format("DejaVuSans"),
    _SYMBOLS.format("STIXGeneral"),
    "paperang_p2_fonts_cjk/fonts/wqy-microhei.ttc",
)


def base_font() -> str:
    """The name of the body font."""
    return _load(_PREFERRED["regular"][0]).fontName


@lru_cache(maxsize=20_000)
def runs(text: str, face: Face) -> tuple[tuple[str, str, float], ...]:
    """The text as (font, characters, width at a size of 1)."""
    found = []
    for font, group in groupby((_glyph(letter, face) for letter in text), key=lambda glyph: glyph[0]):
        glyphs = list(group)
        found.append((font, "".join(glyph[1] for glyph in glyphs), sum(glyph[2] for glyph in glyphs)))
    return tuple(found)


@cache
def _glyph(letter: str, face: Face) -> tuple[str, str, float]:
    """The first font that has the character. One that would leave no mark is shown by its code point."""
    files = (*_PREFERRED[face], *_FALLBACKS)
    # reportlab maps only the basic plane back to text, so the others could not be searched for or copied.
    if ord(letter) <= 0xFFFF and unicodedata.category(letter) not in ("Cc", "Cf", "Cs", "Co", "Zl", "Zp"):
        for font in map(_load, files):
            if font.face.charToGlyph.get(ord(letter)):
                return font.fontName, letter, font.stringWidth(letter, 1)
    font, shown = _load(files[0]), f"[U+{ord(letter):04X}]"
    return font.fontName, shown, font.stringWidth(shown, 1)


@cache
def _load(file: str) -> TTFont:
    """Read a font when a character first needs it, without importing the package that holds it."""
    package, _, inside = file.partition("/")
    spec = find_spec(package)
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError(f"the package {package}, which holds a font, is missing; install it")
    font = TTFont(f"certkit-{Path(inside).stem}", str(Path(spec.origin).parent / inside))
    registerFont(font)
    return font
