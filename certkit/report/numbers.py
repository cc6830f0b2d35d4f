"""Numbers in print: three significant figures, true powers of ten, and no rounding that flatters."""

import math
import re
from collections.abc import Iterable
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal

from certkit.report.text import Rich, Span, Text, joined

_SPACE = "\u00a0"
"""A space that does not break. It groups digits, since a comma means a decimal to many readers."""
_POWER = r"(?<![\w.])(?P<digits>\d+(?:\.\d+)?)e(?P<exponent>[-+]?\d+)(?!\w|\.\d)"
_QUOTED = r"""(?<!\w)'[^']*'(?!\w)|"[^"]*\""""


def number(value: float, figures: int = 3) -> Rich:
    """A result: 0.250, 1230, or 2.50 × 10⁻¹⁰."""
    return _set(Decimal(f"{value:.{figures - 1}e}"))


def exact(value: float) -> Rich:
    """An input as it was typed: up to six figures, and more only for a probability close to 1."""
    return _set(Decimal(f"{value:.{15 if 0.9999 < value < 1 else 6}g}").normalize())


def whole(value: int) -> Rich:
    """A count."""
    return _figure(_grouped(Decimal(value)))


def criterion(limit: float, value: float | None = None) -> Rich:
    """A limit: in three figures, or the four that it was stated in, or enough to part it from `value`."""
    stated = len(Decimal(f"{limit:.7g}").normalize().as_tuple().digits)
    figures = 4 if stated == 4 else 3
    if value is not None:
        shown = _rounded(value, _figures(value, limit))
        while figures < stated and (_rounded(limit, figures) - shown) * (limit - value) <= 0:
            figures += 1
    return number(limit, figures)


def against(value: float, limit: float | None) -> Rich:
    """A result, with as many figures as it takes to show which side of `limit` it lies on."""
    return number(value, 3 if limit is None else _figures(value, limit))


def interval(value: float, figures: int = 3) -> Rich:
    """An interval: its whole part, or so many `figures` if that is more; never longer than was analysed."""
    clean = _without_noise(value)
    return _set(Context(max(clean.adjusted() + 1, figures), ROUND_FLOOR).create_decimal(clean).normalize())


def rounded_down(value: float) -> Rich:
    """An allowable: three figures, and never more than was found."""
    return number(float(Context(3, ROUND_FLOOR).create_decimal(_without_noise(value))))


def rounded_up(value: float) -> Rich:
    """A test load or energy: three figures, and never less than the one required."""
    return number(float(Context(3, ROUND_CEILING).create_decimal(_without_noise(value))))


def margin(value: float) -> Rich:
    """A margin with its sign, rounded down, so that the least shortfall shows as negative."""
    if not abs(value) < 10:
        return joined_number("+" if value > 0 else "", rounded_down(value))
    return _figure(f"{_without_noise(value).quantize(Decimal('0.01'), ROUND_FLOOR):+f}")


def percent(fraction: float) -> Rich:
    """A share."""
    return _figure("<\u00a00.1%" if 0 < fraction < 1e-3 else f"{fraction:z.1%}")


def level(fraction: float) -> Rich:
    """A level of confidence as it was stated: 95%, or 99.9%."""
    return _figure(f"{100 * fraction:.6g}%")


def power_of_ten(exponent: int) -> Rich:
    """10ⁿ."""
    return Rich((Span("10"), Span(str(exponent).replace("-", "−"), shift=1)), numeric=True)


def joined_number(*parts: Text) -> Rich:
    """Parts that a table aligns as one number."""
    return Rich(joined(parts).spans, numeric=True)


class Sentences:
    """Sets the powers of ten in the analysis's own sentences, sparing quotations and the user's `names`."""

    def __init__(self, names: Iterable[str]) -> None:
        alike = sorted({name for name in names if re.search(r"\de[-+]?\d", name)}, key=len, reverse=True)
        spared = [rf"(?<![\w.]){re.escape(name)}(?!\w)" for name in alike]
        self._pattern = re.compile("|".join([*spared, _QUOTED, _POWER]))

    def __call__(self, sentence: str) -> Rich:
        parts: list[Text] = []
        done = 0
        for match in self._pattern.finditer(sentence):
            if match["digits"]:
                parts += [
                    sentence[done : match.start()],
                    _scientific(match["digits"], int(match["exponent"])),
                ]
                done = match.end()
        return joined([*parts, sentence[done:]])


def _rounded(value: float, figures: int) -> float:
    return float(f"{value:.{figures - 1}e}")


def _figures(value: float, limit: float) -> int:
    if math.isclose(value, limit, rel_tol=1e-9):
        return 3
    for figures in range(3, 12):
        shown = _rounded(value, figures)
        if not math.isclose(shown, limit, rel_tol=1e-12) and (shown > limit) == (value > limit):
            break
    return figures


def _without_noise(value: float) -> Decimal:
    """3000 FH that a change of units left as 2999.9999999999995 is still 3000."""
    return Decimal(f"{value:.12g}")


def _set(value: Decimal) -> Rich:
    if not value.is_finite():
        return _figure("NaN" if value.is_nan() else "-∞" if value < 0 else "∞")
    if not value:
        return _figure("0")
    if -2 <= value.adjusted() < 6:
        return _figure(_grouped(value))
    return _scientific(f"{value.scaleb(-value.adjusted()):f}", value.adjusted())


def _scientific(digits: str, exponent: int) -> Rich:
    return joined_number(_figure(f"{digits}{_SPACE}×{_SPACE}"), power_of_ten(exponent))


def _grouped(value: Decimal) -> str:
    return f"{value:,f}".replace(",", _SPACE if abs(value) >= 10_000 else "")


def _figure(digits: str) -> Rich:
    return Rich((Span(digits.replace("-", "−")),), numeric=True)
