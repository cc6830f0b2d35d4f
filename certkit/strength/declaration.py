"""What a kind of model declares and does. The declarations drive validation, the workbook and the manual."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import KW_ONLY, dataclass
from typing import Any, ClassVar, Literal, NamedTuple, TypeAlias

from certkit.arrays import Floats, Mask
from certkit.inputs import POSITIVE, Range
from certkit.probability.distribution import Distribution
from certkit.results.models import Details

Values: TypeAlias = Mapping[str, Floats]
"""Each numeric input by name: one value a sample, or a single one for all samples."""

Scale: TypeAlias = Literal[
    "fibre", "matrix", "fabrication", "ply", "laminate", "structure", "environment", "model"
]

ANY_UNIT = "any"
"""The unit of an input that may be of any dimension. It is still given in the default units."""


@dataclass(frozen=True)
class Parameter:
    """One input of a kind. `unit` is the default unit of its dimension, and "" for a pure number.

    A `quantity` may be a number, a distribution or another model, and a `number` only the first. A sample
    outside `range` has no strength, unless the input is `floored`: then one below the range is raised to it.
    An input with no default is required unless it is `optional`. A table with no `columns` may have any.
    A `file` is the path of a deck.
    """

    name: str
    unit: str
    note: str
    _: KW_ONLY
    form: Literal["quantity", "number", "choice", "text", "lay-up", "table", "file"] = "quantity"
    range: Range = POSITIVE
    default: float | str | None = None
    optional: bool = False
    choices: tuple[str, ...] = ()
    columns: tuple["Parameter", ...] = ()
    scale: Scale = "structure"
    floored: bool = False
    absent: str = ""
    """What the model assumes if this optional input is not given, for the report."""
    criterion: str = ""
    """The one Criterion that uses it, if the others do not."""
    needs_unit: bool = False
    """Whether a workbook must state its unit, because a bare number could well be meant in another."""

    @property
    def required(self) -> bool:
        """Whether every model of the kind must give it."""
        return self.default is None and not self.optional


class Remark(NamedTuple):
    """A fault or a warning about the input `name`."""

    name: str
    message: str


class Region(NamedTuple):
    """The samples of which a remark about the input `name` is true."""

    name: str
    samples: Mask
    message: str


class Scatter(NamedTuple):
    """A random variable that a kind adds itself, and the heading and scale that its effect is listed under."""

    variable: Distribution
    heading: str
    scale: Scale


class Kind(ABC):
    """The mechanics of one model. `fixed` holds its inputs that cannot be random, `means` the others."""

    NAME: ClassVar[str]
    PARAMETERS: ClassVar[tuple[Parameter, ...]]
    UNITS: ClassVar[tuple[str, ...]]
    """The default units that the output can have."""
    SIZE: ClassVar[str | None] = None
    """The input that is the size of the damage, if one always is."""
    STEPPED: ClassVar[bool] = False
    """Whether the strength moves in jumps with its inputs, so that its local slopes mean nothing."""

    def __init__(self, fixed: Mapping[str, Any], means: Values) -> None:
        self.fixed, self.means = fixed, means

    @classmethod
    def parameters(cls, inputs: Mapping[str, object]) -> tuple[Parameter, ...]:
        """The declared inputs, and any that these `inputs` call for, such as the columns of a table."""
        return cls.PARAMETERS

    @classmethod
    def gaps(cls, given: Collection[str]) -> Iterable[Remark]:
        """Optional inputs that those `given` make necessary, or rule out."""
        return ()

    @property
    def unit(self) -> str:
        """The default unit of the output."""
        return self.UNITS[0]

    @abstractmethod
    def modes(self, values: Values) -> Floats:
        """A row of strengths for each way to fail; infinite where it cannot occur. The least governs."""

    @abstractmethod
    def details(self) -> Details:
        """What there is to say about the model at its means."""

    def impossible(self, values: Values) -> Iterable[Region]:
        """Inputs that are each in range but cannot occur together: a fault at the means, else no strength."""
        return ()

    def faults(self) -> Iterable[Remark]:
        """What else is wrong, given that the means are possible."""
        return ()

    def warnings(self) -> Iterable[Remark]:
        """What the user should know, whatever the samples."""
        return ()

    def unsupported(self, values: Values) -> Iterable[Region]:
        """Where the model is used beyond what it rests on."""
        return ()

    def scatter(self) -> Mapping[str, Scatter]:
        """The kind's own random variables, which `modes` finds among the values under these names."""
        return {}

    def error(self) -> float:
        """The standard deviation of ln(strength) that a fit to tests or runs leaves unexplained."""
        return 0.0

    def span(self, name: str) -> tuple[float, float] | None:
        """The ends of the data that the model rests on, for input `name`."""
        return None


def missing(needed: Iterable[Parameter], given: Collection[str], why: str) -> Iterator[Remark]:
    """A fault for each of the inputs `needed` that is not `given`."""
    for parameter in needed:
        if parameter.name not in given:
            yield Remark(parameter.name, f"{parameter.name} is missing; {why}")


def plain_name(name: object) -> str:
    """A name or a word without its case, stray spaces, hyphens or underscores."""
    return " ".join(str(name).casefold().replace("_", " ").replace("-", " ").split())
