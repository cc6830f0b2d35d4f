"""The case: everything that is being certified, and the criteria that it must meet."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import ClassVar

from certkit.case.findings import ServiceFindings
from certkit.case.limit_state import LimitState
from certkit.case.system import System, system_faults
from certkit.case.time_effects import time_faults
from certkit.case.zone import Zone
from certkit.faults import Finding
from certkit.inputs import POSITIVE, PROBABILITY, Input, Range, repeated_names

METHODS = {
    "airbus": "Airbus",
    "level_of_safety": "Level of safety",
    "tsagi": "TsAGI",
    "ngcad": "NGCAD",
    "cumulative_impact": "Cumulative impact",
}
"""Each method's key, and its name in print."""

MOST_INSPECTIONS = 200_000
MOST_DAMAGES = 1_000_000


@dataclass(frozen=True)
class InputFile:
    """A file that the case was read from."""

    name: str
    sha256: str


@dataclass(frozen=True, kw_only=True)
class Case(Input):
    """A structure of `zones` in series over a `life` in FH, with any `limit_states` and strength `models`.

    The `compliance_method` gives the verdict; the other `methods` (by default, all that the inputs allow)
    are cross-checks. `target_risk` is per FH, and `utilisation` is in FH a month. `sampling_error` is the
    relative standard error at which the TsAGI simulation stops. Service `findings` update the threats.

    Where inputs rest on finite data, the verdict is on the upper bound at the level `confidence`; None judges
    the best estimate. `sensitivity` asks for the studies of tails and of each input, which by default run for
    small cases. `systems` are shown beside the series assumption, on which the verdict stays.
    """

    life: float = 0.0
    zones: Sequence[Zone] = ()
    findings: Sequence[ServiceFindings] = ()
    limit_states: Sequence[LimitState] = ()
    models: Sequence[Input] = ()
    systems: Sequence[System] = ()
    flight_duration: float = 1.0
    utilisation: float | None = None
    target_risk: float = 1e-9
    compliance_method: str = "airbus"
    methods: Sequence[str] = ()
    required_level_of_safety: float | None = None
    required_impact_reliability: float | None = None
    reference_period: float | None = None
    confidence: float | None = 0.95
    sensitivity: bool | None = None
    sampling_error: float = 0.01
    seed: int = 0
    title: str = ""
    aircraft: str = ""
    part: str = ""
    document: str = ""
    revision: str = ""
    author: str = ""
    _files: Sequence[InputFile] = field(default=(), compare=False, repr=False)
    _warnings: Sequence[Finding] = field(default=(), compare=False, repr=False)

    RANGES: ClassVar[Mapping[str, Range]] = {
        "life": Range("a life above 0 and at most 10 million flight hours", 0, 1e7),
        "flight_duration": POSITIVE,
        "utilisation": Range("flight hours a month, above 0 and at most 744", 0, 744, excluded=(0,)),
        "target_risk": Range(
            "a risk per flight hour above 0 and below 1, such as 1e-9", 0, 1, excluded=(0, 1)
        ),
        "required_level_of_safety": PROBABILITY,
        "required_impact_reliability": PROBABILITY,
        "reference_period": POSITIVE,
        "confidence": Range("a level from 0.5 to 0.999 (95% is 0.95), or none", 0.5, 0.999),
        "sampling_error": Range("a fraction from 0.0005 to 0.1 (1% is 0.01)", 5e-4, 0.1),
        "seed": Range("a whole number from 0 to 4294967295", 0, 2**32 - 1, whole=True),
    }

    @property
    def methods_to_run(self) -> tuple[str, ...]:
        """The compliance method and the cross-checks, in the order of `METHODS`."""
        allowed = [key for key in METHODS if key != "cumulative_impact" or self._has_energy]
        wanted = {self.compliance_method, *(self.methods or allowed)}
        return tuple(key for key in METHODS if key in wanted and self.zones)

    @property
    def _has_energy(self) -> bool:
        return any(threat.energy for zone in self.zones for threat in zone.threats)

    def _faults(self) -> Iterator[Finding]:
        if not (self.zones or self.limit_states or self.models):
            yield self.finding("zones", "the case has no zone, limit state or model; add one")
        yield from repeated_names(self.zones, "zone")
        yield from repeated_names(self.limit_states, "limit state")
        yield from repeated_names(self.models, "model")
        if self.zones and not self.life:
            yield self.finding("life", "the zones need a Life above 0; give it in flight hours")
        elif self.zones and self.flight_duration > self.life:
            yield self.finding("flight_duration", "a flight lasts longer than the life; correct one of them")
        yield from self._method_faults()
        yield from repeated_names(self.systems, "system")
        yield from system_faults(self.systems, self.zones)
        yield from self._findings_faults()
        for zone in self.zones:
            yield from self.life_faults(zone)

    def life_faults(self, zone: Zone) -> Iterator[Finding]:
        """What is wrong with a zone over the case's life."""
        yield from time_faults(zone, self.life) if zone.stepped and self.life else ()
        for threat in zone.threats:
            if (threat.rate or threat.detected_rate or 0) * self.life > MOST_DAMAGES:
                yield threat.finding(
                    "rate" if threat.rate else "detected_rate",
                    f"this makes over {MOST_DAMAGES} damages in a life; give the rate per flight hour",
                )
        for inspection in zone.inspections:
            intervals = {
                "interval": [inspection.interval],
                "allowed_intervals": inspection.allowed_intervals,
            }
            for name, given in intervals.items():
                if given and self.life / min(given) > MOST_INSPECTIONS:
                    yield inspection.finding(
                        name,
                        f"an interval of {min(given):g} FH makes over {MOST_INSPECTIONS} inspections in a "
                        "life; lengthen it, or check its unit",
                    )

    def _findings_faults(self) -> Iterator[Finding]:
        threats = {
            (zone.name.casefold(), one.name.casefold()): one
            for zone in self.zones
            if self.findings
            for one in zone.threats
        }
        for findings in self.findings:
            threat = threats.get(findings._key)
            if threat and (threat.scatter.size or threat.scatter.dent or threat.relaxation or threat.growth):
                yield findings.finding(
                    "threat",
                    "findings cannot update a threat whose size or dent scatters or changes with time; update it "
                    "without those, then state the result",
                )

    def _method_faults(self) -> Iterator[Finding]:
        methods = [self.methods] if isinstance(self.methods, str) else self.methods
        if isinstance(self.methods, str):
            yield self.finding("methods", f"methods is a list; write [{self.methods!r}]")
        for name, keys in (("compliance_method", [self.compliance_method]), ("methods", methods)):
            for key in keys:
                if key not in METHODS:
                    yield self.finding(name, f"there is no method {key!r}; choose from {', '.join(METHODS)}")
                elif key == "cumulative_impact" and self.zones and not self._has_energy:
                    yield self.finding(
                        name,
                        "cumulative impact needs a threat with an Energy; add one, or drop the method",
                    )
        levels = {
            "level_of_safety": ("Required level of safety", self.required_level_of_safety),
            "cumulative_impact": ("Required impact reliability", self.required_impact_reliability),
        }
        setting, level = levels.get(self.compliance_method, ("", 1.0))
        if level is None:
            yield self.finding("compliance_method", f"this method has no level to reach; set {setting}")
