"""The results of the five methods. A zone's figures include its count, except those of cumulative impact.

`error` is an absolute estimate of the quadrature's error. `converged` says that the method reached its
stated accuracy, and is false where any figure is not a number.
"""

from collections.abc import Mapping
from dataclasses import dataclass

from certkit.results.series import Series


@dataclass(frozen=True)
class AirbusThreat:
    """A threat at its zone's peak. Energies are in J, and None where too few impacts occur to define them.

    `load_factor` is the test load factor K, clamped to 1..1.5; it needs a VID size.
    """

    risk_per_fh: float
    load_factor: float | None
    load_factor_unclamped: float | None
    energy_cutoff: float | None
    energy_at_target: float | None


@dataclass(frozen=True)
class AirbusZone:
    """A zone at its own peak; `share_of_risk` is its part of the structure's peak, intact risk included."""

    risk_per_fh: float
    intact_risk_per_fh: float
    average_risk_per_fh: float
    peak_time_fh: float
    share_of_risk: float
    share_outside_tables: float
    threats: Mapping[str, AirbusThreat]


@dataclass(frozen=True)
class Airbus:
    """Risk per flight hour from undetected damage, at its peak over the life. `history` is the sawtooth.

    `outside_tables` gives, for each kind of curve, the share of the risk for which its table was left.
    `risk_upper_95` is the 95% bound on `risk_per_fh` from finite data; None where no input rests on them.
    """

    risk_per_fh: float
    intact_risk_per_fh: float
    average_risk_per_fh: float
    peak_time_fh: float
    error: float
    converged: bool
    share_outside_tables: float
    outside_tables: Mapping[str, float]
    zones: Mapping[str, AirbusZone]
    history: Series
    risk_upper_95: float | None = None


@dataclass(frozen=True)
class SafetyThreat:
    """PF of one damage, and how many there are in a period. `critical_size` (mm) is None if no size is."""

    critical_size: float | None
    probability_per_damage: float
    damages_per_period: float


@dataclass(frozen=True)
class SafetyZone:
    """A zone's chance of critical, missed damage in one period."""

    failure_probability: float
    period_fh: float
    threats: Mapping[str, SafetyThreat]


@dataclass(frozen=True)
class LevelOfSafety:
    """One minus the level of safety. It is per inspection period, never per flight hour."""

    failure_probability: float
    error: float
    converged: bool
    zones: Mapping[str, SafetyZone]


@dataclass(frozen=True)
class TsagiZone:
    """A zone's chance of failure in a life."""

    life_probability: float
    standard_error: float
    lives: int


@dataclass(frozen=True)
class CountingCheck:
    """Failures counted (eq. 6) in lives of one copy of the riskiest zone, beside the estimator's figure."""

    zone: str
    lives: int
    failures: int
    expected_failures: float
    agrees: bool


@dataclass(frozen=True)
class Tsagi:
    """The chance of failure in a life, simulated. `worst_flight_probability` is a bound, by quadrature."""

    life_probability: float
    standard_error: float
    lower_95: float
    upper_95: float
    worst_flight_probability: float | None
    lives: int
    converged: bool
    counting: CountingCheck | None
    zones: Mapping[str, TsagiZone]


@dataclass(frozen=True)
class NgcadZone:
    """A zone's chance of failure on the last flight, which is its worst, and in a life."""

    last_flight_probability: float
    life_probability: float


@dataclass(frozen=True)
class Ngcad:
    """Failure with no credit for inspection. `error` is that of `life_probability`."""

    last_flight_probability: float
    life_probability: float
    error: float
    converged: bool
    zones: Mapping[str, NgcadZone]


@dataclass(frozen=True)
class ImpactThreat:
    """Failure after one impact. The curve gives `failure_probabilities` at `load_factors` times limit load."""

    failure_at_limit: float
    failure_at_ultimate: float
    allowable_factor: float
    load_factors: tuple[float, ...]
    failure_probabilities: tuple[float, ...]


@dataclass(frozen=True)
class ImpactZone:
    """A zone's threats that have an energy."""

    threats: Mapping[str, ImpactThreat]


@dataclass(frozen=True)
class CumulativeImpact:
    """`failure_at_ultimate` is that of the worst threat of any zone, and `error` is its error."""

    failure_at_ultimate: float
    error: float
    converged: bool
    zones: Mapping[str, ImpactZone]


@dataclass(frozen=True)
class Methods:
    """Each method's result; None where it was not run."""

    airbus: Airbus | None = None
    level_of_safety: LevelOfSafety | None = None
    tsagi: Tsagi | None = None
    ngcad: Ngcad | None = None
    cumulative_impact: CumulativeImpact | None = None
