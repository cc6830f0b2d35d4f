"""Numbers typed as text, in any of the usual conventions, with whatever follows them."""

import math
import re
import unicodedata
from typing import NamedTuple

from certkit.workbook.cells.spelling import quoted, tidy

_LONGEST = 100
_RAISED = re.compile("[⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_MARKED = re.compile(r"(?<=\d)(?=[₀-₉①-⒛])")
"""Where a footnote's mark would become one more digit."""
_SIGNS = str.maketrans("−–‑’", "---'")
_NUMBER = re.compile(
    r"(?P<sign>[+-]?) ?(?:10\^(?P<power>[+-]?[0-9]+)"
    r"|(?P<digits>[1-9][0-9]{0,2}(?:[ '][0-9]{3})+(?![0-9])[0-9.,]*|[.,]?[0-9][0-9.,]*)"
    r"(?:(?:[eE]| ?[x×*·] ?10\^)(?P<exponent>[+-]?[0-9]+))?)"
    r" ?(?P<rest>.*)"
)
_GROUPED = {
    mark: re.compile(rf"[1-9][0-9]{{0,2}}(?:[{mark}][0-9]{{3}})+(?:[{point}][0-9]*)?")
    for mark, point in (",.", ".,")
}


class NumberError(ValueError):
    """Text cannot be read as a number. The message says why, and how to mend it."""


class Numeral(NamedTuple):
    """A number and the text after it.

    `decimal_comma` says that it was written with one. `dotted` says that it looks like 1.500, which those
    who write decimal commas would read as 1500.
    """

    value: float
    rest: str
    decimal_comma: bool = False
    dotted: bool = False


def plain(text: str) -> str:
    """`text` with ordinary digits, signs and spaces, and ^ before what was raised."""
    marked = _RAISED.sub(lambda raised: "^" + raised[0], _MARKED.sub("_", text))
    return tidy(unicodedata.normalize("NFKC", marked).translate(_SIGNS))


def rounded(value: float) -> float:
    """`value` to the 15 digits that Excel keeps, so that a change of units leaves 3000 as 3000."""
    return float(f"{value:.15g}")


def parse_number(text: str) -> Numeral:
    """Read such as ``0,85``, ``1 500 FH``, ``6%`` or ``2.5×10⁻⁵``."""
    found = _NUMBER.fullmatch(plain(text)) if len(text) <= _LONGEST else None
    if not found:
        raise not_a_number(text)
    digits = re.sub("[ ']", "", found["digits"] or "1")
    exponent = found["power"] or found["exponent"]
    marks = [character for character in digits if character in ".,"]
    # One mark before three digits may set off thousands, but never does so before an exponent.
    doubtful = len(marks) == 1 and not exponent and bool(_GROUPED[marks[0]].fullmatch(found["digits"]))
    if doubtful and marks == [","]:
        raise NumberError(
            f"{quoted(text)} is ambiguous, as its comma may mark thousands or decimals; "
            f"write {digits.replace(',', '')} or {float(digits.replace(',', '.')):g}"
        )
    if len(marks) > 1:
        if not _GROUPED[marks[0]].fullmatch(digits):
            raise not_a_number(text)
        digits = digits.replace(marks[0], "")
    value = float(f"{found['sign']}{digits.replace(',', '.')}e{exponent or 0}")
    if math.isinf(value) or (value == 0 and digits.strip("0.,")):
        raise NumberError(f"{quoted(text)} is too large or too small a number; correct its exponent")
    return Numeral(value, found["rest"], "," in digits, doubtful)


def check_unstacked(text: str) -> None:
    """Raise `NumberError` for 500 on a line above 750, which would pass for 500 750."""
    if re.match(r"\s*[+-]?[\d.,]{1,30} *[\r\n\t]\s*(?:\d{3}(?!\d)|\d[\d.,]*\s*$)", text):
        raise NumberError(f"{quoted(text)} is two numbers; keep one")


def not_a_number(text: str) -> NumberError:
    """The error for text that is no number at all."""
    return NumberError(f"{quoted(text)} is not a number; enter one, followed by its unit if it needs one")
