"""What a strength model gives. Strengths are in the result's `unit`, which is a default unit."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from certkit.faults import Finding
from certkit.results.series import Series
from certkit.results.solved import SolvedDetails


@dataclass(frozen=True)
class PlyFailure:
    """Plies, numbered from 1 as the lay-up is written, that fail when the output reaches `strength`."""

    plies: tuple[int, ...]
    angles: tuple[float, ...]
    mode: str
    strength: float


@dataclass(frozen=True)
class LaminateDetails:
    """A laminate at its inputs' means: thickness in mm, moduli in MPa, and its failures in order."""

    plies: int
    thickness: float
    moduli: Mapping[str, float]
    ply_properties: Mapping[str, float]
    failures: tuple[PlyFailure, ...]
    governing: PlyFailure


@dataclass(frozen=True)
class BucklingDetails:
    """`classical` neglects all coupling; `strength` is what the model uses.

    `half_waves` along x and y are those of the compression alone, if there is any.
    """

    strength: float
    classical: float
    half_waves: tuple[int, int] | None
    bend_twist_factor: float


@dataclass(frozen=True)
class Calibration:
    """The inputs `fitted` to tests, and the tests' `scatter`, as a standard deviation of ln(strength).

    `points` and `line` are strength against size in mm.
    """

    tests: int
    fitted: Mapping[str, float]
    scatter: float
    smallest: float
    largest: float
    points: Series
    line: Series


@dataclass(frozen=True)
class NotchDetails:
    """The stress concentration at the edge in a wide plate, and the fraction of strength that is left."""

    stress_concentration: float
    fraction: float
    calibration: Calibration | None


@dataclass(frozen=True)
class SurrogateDetails:
    """Errors of ln(strength) on runs left out of the fit: the root mean square, and the largest.

    `ranges` holds the ends of each column. `points` is the left-out prediction against the run's result.
    """

    form: str
    runs: int
    error: float
    worst_error: float
    ranges: Mapping[str, tuple[float, float]]
    points: Series


@dataclass(frozen=True)
class ExternalDetails:
    """What was run, and the size of the `quantity` that it gave at the inputs' means, in the file's own unit."""

    deck: str
    deck_sha256: str
    command: tuple[str, ...]
    solver_sha256: str
    quantity: str
    value: float
    value_unit: str


@dataclass(frozen=True)
class Details:
    """The parts that apply to the model's kind."""

    laminate: LaminateDetails | None = None
    buckling: BucklingDetails | None = None
    notch: NotchDetails | None = None
    surrogate: SurrogateDetails | None = None
    solved: SolvedDetails | None = None
    external: ExternalDetails | None = None


@dataclass(frozen=True)
class Quantile:
    """The strength with `probability` below it. `error` is the relative standard error of that probability.

    `estimate` is the best value. `strength`, which zones use, leans from it to the safe side.
    """

    probability: float
    strength: float
    estimate: float
    error: float


@dataclass(frozen=True)
class Shares:
    """Shares, which sum to 1, of the strength's variance and of what drives it to its 1e-9 quantile."""

    variance: float
    tail: float | None


@dataclass(frozen=True)
class ModelResult:
    """`nominal` is the strength at the inputs' means. `cdf` is probability against strength.

    A model with an interval among its inputs has no statistics. `tail_error` is the largest relative
    standard error of a probability down to the score -9, and `zero_probability` the chance of no strength
    at all; both are None unless the tail was sampled. `method` says how the statistics were found; an
    expensive model has no `mean_error`, `quantiles` or `cdf`.
    """

    name: str
    kind: str
    unit: str
    nominal: float
    details: Details
    warnings: tuple[Finding, ...]
    calls: int
    mean: float | None = None
    sd: float | None = None
    mean_error: float | None = None
    quantiles: tuple[Quantile, ...] = ()
    cdf: Series | None = None
    by_input: Mapping[str, Shares] = field(default_factory=dict)
    by_scale: Mapping[str, Shares] = field(default_factory=dict)
    tail_error: float | None = None
    zero_probability: float | None = None
    method: str = ""


@dataclass(frozen=True)
class ResidualResult:
    """Where a residual strength curve came from. `knockdown` is the allowance for the model's own error."""

    model: str
    size_input: str
    intact: float
    knockdown: float
    details: Details
    warnings: tuple[Finding, ...]
