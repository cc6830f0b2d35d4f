"""An inspection plan, the sizing of the zones, and what would mend a case that no plan can."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from certkit.results.series import Series


@dataclass(frozen=True)
class PlannedInspection:
    """An inspection at its planned interval. Costs and findings are for all copies of the zone."""

    interval_fh: float
    previous_interval_fh: float
    cost_per_fh: float
    findings_in_life: float
    findings_per_check: float | None


@dataclass(frozen=True)
class Check:
    """The damages that one aircraft's inspection of this name is expected to find at one time."""

    time_fh: float
    inspection: str
    expected_findings: float


@dataclass(frozen=True)
class LingeringDamage:
    """The damage that carries a threat's risk even under the plan of least risk.

    The ranges hold the middle 90% of that risk: sizes and dents in mm, energies in J. `pod` is the chance
    that one round of all the zone's inspections finds such damage.
    """

    zone: str
    threat: str
    risk_per_fh: float
    size_range: tuple[float, float]
    energy_range: tuple[float, float] | None
    dent_range: tuple[float, float] | None
    pod: float


@dataclass(frozen=True)
class DetectionNeed:
    """The dent or size (mm) that an inspection finds half of the time, now and as it would have to be."""

    zone: str
    inspection: str
    senses: str
    a50: float
    a50_needed: float


@dataclass(frozen=True)
class Floor:
    """Why no plan meets the target, and what would do under the plan of least risk.

    Either remedy is enough alone: every limit stress times `stress_factor`, or every POD curve moved to
    `detection_factor` times its sizes. A factor is None where no value of it would do.
    """

    intact_risk_per_fh: float
    damage: tuple[LingeringDamage, ...]
    stress_factor: float | None
    limit_stresses: Mapping[str, float]
    detection_factor: float | None
    detection: tuple[DetectionNeed, ...]


@dataclass(frozen=True)
class StaticTest:
    """A test that backs the plan: damage of `size` mm, then `load_factor` times limit load, or `stress`.

    `energy` (J) and `dent` (mm) are what the curves give for that size. The probabilistic test has no load
    where the Airbus risk misses the target.
    """

    zone: str
    threat: str
    approach: Literal["probabilistic", "deterministic"]
    damage: str
    size: float
    energy: float | None
    dent: float | None
    load_factor: float | None
    stress: float | None


@dataclass(frozen=True)
class Comparison:
    """A zone's highest limit stress by the deterministic checks, and by the risk with the others as they are.

    `probabilistic` is None where no stress would do, and `gain` is its excess over the deterministic one.
    """

    limit_stress: float
    deterministic: float
    governed_by: str
    probabilistic: float | None
    gain: float | None


@dataclass(frozen=True)
class Plan:
    """The cheapest intervals that the risk criterion accepts, or else those of least risk.

    `value` is the compliance method's figure, and `risk_per_fh` the Airbus risk from damage. No plan from
    the `candidates` costs less than `lower_bound_per_fh`, and `gap` is the plan's relative excess over that.
    `trade_off` has the cost per FH (y) of other efficient plans against their figure (x).
    """

    meets_target: bool
    method: str
    value: float
    risk_per_fh: float
    cost_per_fh: float
    repair_cost_per_fh: float
    previous_cost_per_fh: float
    candidates: Literal["allowed intervals", "intervals tried"]
    lower_bound_per_fh: float | None
    gap: float | None
    zones: Mapping[str, Mapping[str, PlannedInspection]]
    checks: tuple[Check, ...]
    tests: tuple[StaticTest, ...]
    comparison: Mapping[str, Comparison]
    floor: Floor | None
    trade_off: Series


@dataclass(frozen=True)
class SizedZone:
    """A zone's highest limit stress, in its unit, rounded down to three figures.

    At `limit_stress` every zone keeps to its share of the target and passes its static checks, so all may
    take theirs together. `alone` is the highest if the other zones stay as they were. Either is None where
    no stress would do.
    """

    previous_limit_stress: float
    limit_stress: float | None
    governed_by: str
    alone: float | None


@dataclass(frozen=True)
class Sizing:
    """The zones sized by the compliance `method`, at the case's own intervals."""

    method: str
    zones: Mapping[str, SizedZone]
