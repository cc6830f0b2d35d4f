"""Units as typed: products, quotients and whole powers of the names in the registry."""

import re
from dataclasses import dataclass, field
from functools import lru_cache

from certkit.workbook.cells import kinds
from certkit.workbook.cells.kinds import Dimension, Kind
from certkit.workbook.cells.numerals import plain, rounded
from certkit.workbook.cells.registry import SPELLINGS, measure
from certkit.workbook.cells.spelling import quoted, suggestion

_LONGEST = 40
_MOST_TERMS = 6
_N_MM_PER_JOULE = 1000

_ANY_CASE = {spelling.casefold(): name for spelling, name in SPELLINGS.items()}
_TERM = re.compile(r"([^\W\d_]+|%)(?:\^?(-?[1-4]))?\.?")
_TIMES = re.compile(r"[ *·⋅×]+|[-.](?=[^\W\d])")
_PHRASES = {r"\bflight[ -]hours?\b": "FH", r"\bflight[ -]cycles?\b": "FC", r"\bper\b": "/", r" ?\*\* ?": "^"}
_PHRASES |= {r"(?:°|\bdeg) ?([CF])\b": r"deg\1", "°": "deg"}


class UnitError(ValueError):
    """A unit cannot be read. The message says why, and how to mend it."""


@dataclass(frozen=True)
class Unit:
    """`scale` is its size in the default unit of its kind, with flights and months not yet converted."""

    label: str = field(compare=False)
    scale: float
    dimension: Dimension

    @property
    def is_default(self) -> bool:
        """Whether a number in this unit needs no conversion."""
        return self.scale == 1 and any(self.dimension == kind.dimension for kind in kinds.KINDS)

    @property
    def base_scale(self) -> float:
        """Its size in N and mm, in which products of units agree."""
        return self.scale * (_N_MM_PER_JOULE if self.dimension == kinds.ENERGY.dimension else 1)

    @property
    def described(self) -> str:
        """Such as ``'ksi' is a stress``."""
        kind = kinds.kind_of(self.dimension)
        return f"{self.label!r} is {kind.name if kind else 'a unit of another kind'}"


PERCENT = Unit("%", 0.01, Dimension())

_COMMON = {kind.unit or "-": Unit(kind.unit or "-", 1.0, kind.dimension) for kind in kinds.KINDS}
_COMMON |= {"1": _COMMON["-"], "%": PERCENT}


@lru_cache(maxsize=1024)
def parse_unit(text: str) -> Unit:
    """The unit that `text` names, such as ``ksi``, ``ft-lbf``, ``1/FC`` or ``N/mm^2``."""
    label = plain(text)
    if label[:1] + label[-1:] in ("[]", "()") and label.count(label[0]) == 1:
        label = label[1:-1].strip()
    if label in _COMMON:
        return _COMMON[label]
    scale, dimension = measure(_terms(label))
    if dimension == kinds.ENERGY.dimension:
        scale /= _N_MM_PER_JOULE
    return Unit(label, rounded(scale), dimension)


def is_unit(text: str) -> bool:
    """Whether `text` names a unit."""
    try:
        parse_unit(text)
    except UnitError:
        return False
    return True


def kind_in(default: str) -> Kind:
    """The kind whose default unit is this one, which may be any: that of a model's input, for instance."""
    known = next((kind for kind in kinds.KINDS if kind.unit == default), None)
    return known or Kind(
        f"in {default}", default, parse_unit(default).dimension, "or another unit of that kind"
    )


def _terms(label: str) -> list[tuple[str, int]]:
    unreadable = UnitError(f"{quoted(label)} is not a unit; write one such as MPa, ft-lbf, 1/FH or N/mm^2")
    if len(label) > _LONGEST:
        raise unreadable
    for phrase, short in _PHRASES.items():
        label = re.sub(phrase, short, label, flags=re.IGNORECASE)
    terms = []
    for index, part in enumerate(piece.strip() for piece in label.split("/")):
        if index == 0 and part in ("", "1"):
            continue
        bracketed = part.startswith("(") and part.endswith(")")
        factors = [factor for factor in _TIMES.split(part[1:-1] if bracketed else part) if factor]
        # N/mm*mm could mean either of two things.
        if not factors or (index and len(factors) > 1 and not bracketed):
            raise unreadable
        for factor in factors:
            if not (term := _TERM.fullmatch(factor)):
                raise unreadable
            terms.append((_name(term[1]), int(term[2] or 1) * (-1 if index else 1)))
    if not 0 < len(terms) <= _MOST_TERMS:
        raise unreadable
    return terms


def _name(word: str) -> str:
    # MM and mpa have merely lost their case, whereas Mm and mPa are other units, a factor of 1e9 away.
    if word == "Mm" or word.startswith("mP"):
        meant = "mm" if word == "Mm" else "MPa"
        raise UnitError(
            f"{word!r} is not {meant}, as m is milli and M is mega; write {meant} if you mean that"
        )
    if word.casefold() not in _ANY_CASE:
        raise UnitError(
            f"there is no unit {word!r}{suggestion(word, SPELLINGS)}; use one that the guide lists, such as "
            "MPa, ksi, mm, in, J, ft-lbf, FH or FC"
        )
    return _ANY_CASE[word.casefold()]
