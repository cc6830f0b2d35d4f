"""Names as people type them: in any case, with stray spaces, and with slips."""

import unicodedata
from collections.abc import Iterable, Sequence

from certkit.faults import nearest

_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff\u00ad"))
_LONGEST_QUOTE = 60


def tidy(text: str) -> str:
    """`text` without stray spaces or invisible characters."""
    return " ".join(text.translate(_INVISIBLE).split())


def fold(text: str) -> str:
    """The form in which two spellings of one name are equal."""
    return tidy(unicodedata.normalize("NFKC", text)).casefold()


def fold_term(text: str) -> str:
    """`fold` for the format's own words, in which an underscore is a space and a final * or : is a mark."""
    return fold(text.replace("_", " ")).rstrip("*: ")


def slips(first: str, second: str) -> int:
    """How many letters must be added, dropped, changed or swapped; 3 stands for any more than 2."""
    if abs(len(first) - len(second)) > 2:
        return 3
    rows = [list(range(len(second) + 1))]
    for i, letter in enumerate(first, 1):
        row = [i]
        for j, other in enumerate(second, 1):
            row.append(min(rows[-1][j] + 1, row[-1] + 1, rows[-1][j - 1] + (letter != other)))
            if i > 1 and j > 1 and letter == second[j - 2] and first[i - 2] == other:
                row[j] = min(row[j], rows[-2][j - 2] + 1)
        rows.append(row)
    return min(rows[-1][-1], 3)


def misspelt(name: str, known: Iterable[str]) -> str | None:
    """The known name within two slips of `name`.

    The shortest names allow fewer, since any two letters are within two slips of SD.
    """
    typed = fold_term(name)
    distances = {candidate: slips(typed, fold_term(candidate)) for candidate in known}
    close = [
        candidate for candidate, count in distances.items() if count <= min(2, max(len(candidate) - 2, 0))
    ]
    return min(close, key=distances.__getitem__, default=None)


def suggestion(name: str, known: Iterable[str], cutoff: float = 0.6) -> str:
    """A parenthesis that offers the nearest known name, if one is near enough."""
    guess = nearest(name[:_LONGEST_QUOTE], known, cutoff)
    return f" (did you mean {guess!r}?)" if guess else ""


def quoted(text: str) -> str:
    """A user's text in a message, cut short if it is long."""
    return repr(text if len(text) <= _LONGEST_QUOTE else text[:_LONGEST_QUOTE] + "...")


def listed(items: Sequence[str], word: str = "and", most: int = 12) -> str:
    """``a, b and c``."""
    if len(items) > most:
        items = [*items[:most], f"{len(items) - most} more"]
    return f"{', '.join(items[:-1])} {word} {items[-1]}" if len(items) > 1 else "".join(items)
