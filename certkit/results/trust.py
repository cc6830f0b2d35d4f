"""How far the risk can be trusted: finite data, the choice of tails, sensitivity, and systems of zones."""

from collections.abc import Mapping
from dataclasses import dataclass

from certkit.results.series import Series


@dataclass(frozen=True)
class DataNeed:
    """An input that rests on finite `data`, such as coupons, and what more of them would do to the bound."""

    name: str
    data: str
    amount: float
    bound_with_twice: float
    bound_if_exact: float


@dataclass(frozen=True)
class Confidence:
    """The compliance method's figure: its best estimate, and its quantile at `level` over the posterior.

    `judged` is false where the case asks for the best estimate. `needs` has the most useful data first.
    """

    level: float
    judged: bool
    value: float
    bound: float
    needs: tuple[DataNeed, ...]


@dataclass(frozen=True)
class OtherTail:
    """The compliance method's figure with one variable taken from another family that fits as well."""

    variable: str
    role: str
    stated: str
    family: str
    basis: str
    value: float
    meets: bool
    turns_verdict: bool


@dataclass(frozen=True)
class Carried:
    """The middle 90% of the strengths or energies that carry a zone's Airbus risk, against the tested range.

    `tested_basis` says where that range comes from; without one, `share_untested` is None too. `density` is
    the share of the risk per unit.
    """

    zone: str
    name: str
    role: str
    unit: str
    carrying: tuple[float, float]
    tested: tuple[float, float] | None
    tested_basis: str
    share_untested: float | None
    density: Series


@dataclass(frozen=True)
class Swing:
    """The compliance method's figure with one input a tenth lower and higher, where that is possible.

    `value` is None for a factor on a whole curve. The verdict turns at `turning_factor` times the input,
    which is `turning_value`; they are None where no factor from 0.01 to 100 turns it.
    """

    name: str
    value: float | None
    unit: str
    when_lower: float | None
    when_higher: float | None
    turning_factor: float | None
    turning_value: float | None


@dataclass(frozen=True)
class Sensitivity:
    """The studies of the compliance method's figure, which is `value` as the case stands.

    The figures are best estimates by quadrature; for TsAGI they are scaled to the simulation. Whether one
    meets the criterion is judged with the case's present ratio of bound to best estimate.
    """

    value: float
    swings: tuple[Swing, ...]
    tails: tuple[OtherTail, ...]
    carried: tuple[Carried, ...]


@dataclass(frozen=True)
class SystemRisk:
    """A system's failures per FH, those among them under a single load, and its zones' sum if in series."""

    kind: str
    zones: tuple[str, ...]
    risk_per_fh: float
    at_once_per_fh: float
    series_risk_per_fh: float


@dataclass(frozen=True)
class Systems:
    """The whole structure's risk per FH with its `systems` and without, each as a sum of the zones' own peaks."""

    risk_per_fh: float
    series_risk_per_fh: float
    systems: Mapping[str, SystemRisk]
