"""The columns that every reader fills, whatever the solver."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property

import numpy as np

from certkit.arrays import Floats, Indices
from certkit.solvers.model import Model

AXES = ("ply", "laminate", "element", "global", "unstated")
PLY_TENSOR = ("11", "22", "33", "12", "13", "23")
TENSOR = ("xx", "yy", "zz", "xy", "xz", "yz")
NOT_STATIC = "results of modes, buckling or frequency response are passed over"
_BARE_EXPONENT = re.compile(r"(?<=\d)(?=[+-]\d{3}$)")


class UnreadableError(ValueError):
    """What is wrong with a file. `read_fe` adds the file's name."""


def cut_off(evidence: str) -> UnreadableError:
    """The error for a file that stops early."""
    return UnreadableError(f"the file is cut off ({evidence}); copy it again, or let the solver finish")


def bad_row(line: str, table: str) -> UnreadableError:
    """The error for a line that should have been a row of numbers."""
    fault = "a value is NaN or infinite" if re.search("(?i)nan|inf", line) else "a row cannot be read"
    fault = "a value overflowed its field" if "**" in line else fault
    return UnreadableError(f"{fault} in {table}: {' '.join(line.split())[:140]!r}; check the run")


def number(word: str) -> float:
    """A Fortran real, which drops its E before an exponent of three digits."""
    if "." not in word:
        raise ValueError(word)
    try:
        return float(word)
    except ValueError:
        return float(_BARE_EXPONENT.sub("E", word))


def repeated(what: str) -> str:
    """The note for results that the file holds twice, with nothing to tell them apart."""
    return f"the file holds {what} more than once, as from several steps or runs; all count as one subcase"


def tensor_names(axes: str) -> tuple[str, ...]:
    """Only components in ply axes are numbered, so that no other can be taken for the fibre's."""
    return PLY_TENSOR if axes == "ply" else TENSOR


@dataclass(frozen=True, eq=False)
class Table:
    """Values of one `kind`, in one subcase and one kind of `axes`. Shear strains are engineering strains.

    A row belongs to an `element`, a `node`, or both; 0 in a column of labels means none. A total over a set
    has neither, and names its `region`. In a `plane` table the stresses out of the plane are zero or
    neglected, so that invariants follow from the rest. A `caveat` says why the true peak may be higher.
    """

    name: str
    kind: str
    axes: str
    subcase: int
    components: Mapping[str, Floats]
    _: KW_ONLY
    element: Indices | None = None
    node: Indices | None = None
    ply: Indices | None = None
    point: Indices | None = None
    plane: bool = False
    region: str = ""
    caveat: str = ""

    def __post_init__(self) -> None:
        for name, values in self.components.items():
            if not (finite := np.isfinite(values)).all():
                labels = self.node if self.element is None else self.element
                owner = "node" if self.element is None else "element"
                at = "" if labels is None else f" at {owner} {labels[finite.argmin()]}"
                raise UnreadableError(f"{name} in {self.name} is NaN or infinite{at}; check the run")

    def __len__(self) -> int:
        return len(next(iter(self.components.values())))

    @cached_property
    def elements(self) -> Indices:
        """The elements that have a row, in rising order."""
        return union([] if self.element is None else [self.element])


@dataclass(frozen=True)
class Unread:
    """A table of stresses or strains that was not understood. A `layered` one may hold ply values."""

    name: str
    kind: str
    subcase: int
    layered: bool


@dataclass(frozen=True, eq=False)
class Contents:
    """What a reader found. `labels` describe subcases that the file does not number."""

    tables: Sequence[Table]
    model: Model = field(default_factory=Model)
    unread: Sequence[Unread] = ()
    labels: Mapping[int, str] = field(default_factory=dict)
    notes: Sequence[str] = ()
    solved: Sequence[int] = ()
    """The subcases that a Nastran run names, whatever their output."""
    sha256: str = ""
    """Given by a reader that took the digest in passing, to save a second pass."""


def union(groups: Iterable[Indices]) -> Indices:
    """The labels in any of the `groups`, in rising order."""
    labels = np.concatenate([np.zeros(0, np.int64), *groups])
    # An element's rows follow each other, so dropping repeats first leaves little to sort.
    return np.unique(labels[np.flatnonzero(np.diff(labels, prepend=-1))])
