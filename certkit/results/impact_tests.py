"""Curves from impact tests. Energy is in J, size and dent in mm, and rows count from 1."""

from dataclasses import dataclass, replace

from certkit.faults import Finding
from certkit.probability.curves import TableCurve
from certkit.results.series import Series


@dataclass(frozen=True)
class ImpactOutlier:
    """A test that lies `score` standard errors from the curve through the others. It stays in the fit."""

    row: int
    where: str
    value: float
    expected: float
    score: float


@dataclass(frozen=True)
class ResponseFit:
    """One monotonic curve through the tests' mean.

    `fitted` is the fit at `knots`, with its `covariance` on `freedom` degrees of freedom. `x` and `y` are
    the table to use: the same, but for a short end segment that sets the `extension_slope` (y per x).

    `rows` are the tests that were fitted, and `residuals` theirs, measured less fitted. `sd` is their scatter
    in the unit of y, and `cov` as a share of the curve's value, or of `cov_floor` where that is more. Both
    include the outliers. `trend_significance` is the one-sided p-value of there being no trend.
    """

    quantity: str
    against: str
    x: tuple[float, ...]
    y: tuple[float, ...]
    knots: tuple[float, ...]
    fitted: tuple[float, ...]
    covariance: tuple[tuple[float, ...], ...]
    freedom: int
    extension_slope: float
    sd: float
    cov: float
    cov_floor: float
    trend_significance: float
    tested_x: tuple[float, float]
    tested_y: tuple[float, float]
    rows: tuple[int, ...]
    residuals: tuple[float, ...]
    outliers: tuple[ImpactOutlier, ...]
    points: Series
    flagged: Series
    line: Series

    def curve(self, name: str = "") -> TableCurve:
        """The curve, for a threat. It carries the fit of the whole table, which has the warnings."""
        source = f"fit of {self.quantity} against {self.against} to {len(self.rows)} impact tests"
        return TableCurve(self.x, self.y, name=name, source=source, _fit=getattr(self, "_whole", self))


@dataclass(frozen=True)
class IntactStrength:
    """What residual strength is a fraction of: the mean of the undamaged `rows`, or (with none) as given."""

    mean: float
    sd: float | None
    rows: tuple[int, ...]


@dataclass(frozen=True)
class ImpactFit:
    """Size and dent against energy, and the fraction of strength left against size; None if not measured.

    `from_area` are the rows whose size is the diameter of a circle of their area. `excluded` are those that
    the user left out.
    """

    size: ResponseFit | None
    dent: ResponseFit | None
    residual_strength: ResponseFit | None
    intact: IntactStrength | None
    tests: int
    from_area: tuple[int, ...]
    excluded: tuple[int, ...]
    warnings: tuple[Finding, ...]

    def __post_init__(self) -> None:
        for name in ("size", "dent", "residual_strength"):
            if part := getattr(self, name):
                object.__setattr__(self, name, own := replace(part))
                # Not a field, or whatever walks through the fields would go round in a circle.
                object.__setattr__(own, "_whole", self)
