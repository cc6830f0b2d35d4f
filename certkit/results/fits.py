"""What was learnt from data: a POD curve from detection trials, and a threat from service findings."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from certkit.faults import Finding
from certkit.probability.curves import FormulaCurve, TableCurve
from certkit.results.series import Series

_FORMULAS = {"logit": "1 / (1 + exp(-({})))", "probit": "normcdf({})", "cloglog": "1 - exp(-exp({}))"}


@dataclass(frozen=True)
class SignalFit:
    """The line y = intercept + slope x, with normal scatter `sd`; y is the signal, or its logarithm.

    `threshold` is in the signal's own unit. `readings` and `line` are the signal against size.
    """

    intercept: float
    slope: float
    sd: float
    log_signal: bool
    threshold: float
    left_censored: int
    right_censored: int
    readings: Series
    line: Series


@dataclass(frozen=True)
class PodFit:
    """link(POD) = intercept + slope x, where x is the size or its natural logarithm.

    Sizes are in the unit of the trials. `covariance` is that of (intercept, slope). `mu` and `sigma` are the
    handbook's form of the same line, (x - mu) / sigma. `deviance` is -2 ln(likelihood), with each target
    counted once. `hits` counts readings; a signal is a hit above the threshold.

    For a plot, `line` is the POD against size, `lower_bound` its 95% bound, `outcomes` each reading as 0 or
    1, and `grouped` the share of hits in groups of like size.
    """

    a50: float
    a90: float
    a90_95: float
    link: str
    log_size: bool
    bound: str
    intercept: float
    slope: float
    covariance: tuple[tuple[float, float], tuple[float, float]]
    mu: float
    sigma: float
    deviance: float
    targets: int
    readings: int
    hits: int
    signal: SignalFit | None
    warnings: tuple[Finding, ...]
    line: Series
    lower_bound: Series
    outcomes: Series
    grouped: Series
    _lower_table: Series = field(repr=False)

    @property
    def formula(self) -> str:
        """The best estimate as a formula in the size, x."""
        size = "ln(x)" if self.log_size else "x"
        return _FORMULAS[self.link].format(f"{self.intercept!r} + {self.slope!r} * {size}")

    def curve(self, name: str = "", *, x_scale: float = 1.0, x_unit: str = "") -> FormulaCurve:
        """The best estimate, for an inspection. `x_scale` is the trials' unit in mm (25.4 for inches)."""
        return FormulaCurve(
            self.formula, name=name, x_scale=x_scale, x_unit=x_unit, source=self._source, _fit=self
        )

    def lower_curve(self, name: str = "", *, x_scale: float = 1.0) -> TableCurve:
        """The 95% lower bound, as a table that stays under it. `x_scale` is the trials' unit in mm."""
        x, y = (self._lower_table.x * x_scale).tolist(), self._lower_table.y.tolist()
        return TableCurve(x, y, name=name, source=f"95% lower bound of a {self._source}", _fit=self)

    @property
    def _source(self) -> str:
        return f"MIL-HDBK-1823A {'signal' if self.signal else self.link} fit to {self.targets} targets"


@dataclass(frozen=True)
class Credible:
    """A median, and the ends of the central 95% credible interval."""

    median: float
    lower: float
    upper: float


@dataclass(frozen=True)
class Shift:
    """One quantity: as the case `stated` it, and what was believed of it before and after the findings."""

    stated: float
    prior: Credible
    posterior: Credible


@dataclass(frozen=True)
class ThreatUpdate:
    """One threat of one zone, before and after its service findings.

    `rate` (per FH) and `initial_count` are of actual damage to one copy, and None where the threat has none.
    The updated threat takes their posterior means, `updated_rate` and `updated_initial_count`. `parameters`
    are those of the threat's `variable` (energy, size or detected size) before any truncation.

    `expected_before` and `expected_after` are numbers of findings, to set against `observed`. `share_found`
    is the part of all the fleet's damage that its inspections would have found by now.

    The risks are this threat's own peak Airbus risk per FH on all copies of the zone. `risk_after` is the
    posterior mean, which the updated threat carries; `risk_at_mode` takes the most probable distribution as
    exact, and is there only to show what the remaining uncertainty costs.

    `explains_findings` is false where the findings are more than, larger than or unlike what even the updated
    threat gives; its risk may then be too low, and a warning says why.

    The series are densities per mm of size: of actual damage, and of the damage that would be found.
    """

    zone: str
    threat: str
    variable: str
    family: str
    prior_weight: float
    fleet_hours: float
    aircraft: float
    mean_age_fh: float
    age_assumed: bool
    sizes: tuple[float, ...]
    observed: int
    expected_before: float
    expected_after: float
    share_found: float
    rate: Shift | None
    initial_count: Shift | None
    parameters: Mapping[str, Shift]
    updated_rate: float
    updated_initial_count: float
    risk_before: float
    risk_after: float
    risk_at_mode: float
    explains_findings: bool
    warnings: tuple[Finding, ...]
    actual_before: Series
    actual_after: Series
    found_before: Series
    found_after: Series
