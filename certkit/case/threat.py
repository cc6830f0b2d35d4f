"""A threat, and the damage that it does."""

from collections.abc import Iterator, Mapping
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from typing import ClassVar, NamedTuple, cast

import numpy as np

from certkit.arrays import Floats
from certkit.case.load import load_faults
from certkit.case.responses import DENT, RESIDUAL, SIZE
from certkit.faults import Finding
from certkit.inputs import NOT_NEGATIVE, POSITIVE, Input, Range
from certkit.probability.bounded import Interval
from certkit.probability.curves import Curve
from certkit.probability.distribution import Distribution

REACH = np.linspace(-9, 9, 145)
"""Normal scores that span all damage but 2e-19 of it. Formulas are checked over them."""

RATE = Range("a rate from 0 to 10 per flight hour", 0, 10)


class Damage(NamedTuple):
    """Damages, one an element. `drawn` is the energy (J) or size (mm) that the rest follows from."""

    drawn: Floats
    size: Floats
    dent: Floats
    residual: Floats


class Scatter(NamedTuple):
    """The COV of single damages about each of a threat's curves."""

    size: float
    dent: float
    residual: float


@dataclass(frozen=True)
class Threat(Input):
    """One source of damage to one copy of a zone.

    Damage arrives at `rate` per FH (or `detected_rate`, as fleets record it), and `initial_count` are there
    from manufacture. Give its size (mm) in one of three ways: `energy` (J) with a `size` curve and perhaps
    a `dent` curve; a `size` distribution; or `detected_size`, the distribution of the sizes that were found.
    `residual_strength` is the fraction of the strength left, against size. With damage of `bvid_size` the
    zone must carry ultimate load, with `vid_size` limit load, and with `discrete_source_size` the multiple
    `discrete_source_load` of limit load.

    `relaxation` and `growth` are factors on the dent and the size, against the damage's age in FH.
    `coincident_load` is the peak load, in multiples of limit load, that comes with each damage, as with hail.
    `observed_count` is the number of events that the rate was estimated from. Where findings have
    updated an initial count beside the rate, `_initial_observed` is the number behind that.
    """

    name: str
    _: KW_ONLY
    residual_strength: Curve
    rate: float | None = None
    detected_rate: float | None = None
    initial_count: float = 0.0
    energy: Distribution | None = None
    size: Curve | Distribution | None = None
    dent: Curve | None = None
    detected_size: Distribution | None = None
    critical_size: float | None = None
    bvid_size: float | None = None
    vid_size: float | None = None
    discrete_source_size: float | None = None
    discrete_source_load: float | None = None
    repair_cost: float = 0.0
    relaxation: Curve | None = None
    growth: Curve | None = None
    coincident_load: Distribution | None = None
    observed_count: float | None = None
    _initial_observed: float | None = field(default=None, repr=False)

    RANGES: ClassVar[Mapping[str, Range]] = {
        "rate": RATE,
        "detected_rate": RATE,
        "initial_count": Range("a mean number from 0 to 10000", 0, 1e4),
        "critical_size": POSITIVE,
        "bvid_size": POSITIVE,
        "vid_size": POSITIVE,
        "discrete_source_size": POSITIVE,
        "discrete_source_load": Range(
            "a multiple of limit load up to 1.5 (70% is 0.7)", 0, 1.5, excluded=(0,)
        ),
        "observed_count": Range("a number of events, 0.1 or more", low=0.1),
        "repair_cost": NOT_NEGATIVE,
    }

    @property
    def variable(self) -> Distribution:
        """The random variable behind the damage: its energy, size or detected size."""
        return cast(Distribution, self.energy or self.detected_size or self.size)

    @property
    def scatter(self) -> Scatter:
        """The scatter of its curves."""
        curves = self.size, self.dent, self.residual_strength
        return Scatter(*(curve.scatter if isinstance(curve, Curve) else 0.0 for curve in curves))

    @property
    def stepped(self) -> bool:
        """Whether its damage must be followed through the life, and is not all alike for a given energy."""
        return bool(any(self.scatter) or self.relaxation or self.growth or self.coincident_load)

    def damage(self, drawn: Floats) -> Damage:
        """The damage at these values of `variable`. A negative value counts as 0, and no dent as 0 mm."""
        drawn = np.maximum(drawn, 0.0)
        size = SIZE(self.size, drawn) if isinstance(self.size, Curve) else drawn
        dent = DENT(self.dent, drawn) if self.dent else np.zeros(drawn.shape)
        return Damage(drawn, size, dent, RESIDUAL(self.residual_strength, size))

    @cached_property
    def reach(self) -> Damage:
        """The damage over its whole credible range, from the least to the greatest."""
        return self.damage(self.variable.from_normal(REACH))

    def _faults(self) -> Iterator[Finding]:
        yield from self._arrival_faults()
        if (self.discrete_source_size is None) != (self.discrete_source_load is None):
            blank = "discrete_source_size" if self.discrete_source_load else "discrete_source_load"
            yield self.finding(
                blank, "a discrete source needs both its size and its load; give the other too"
            )
        if wrong := [*self._type_faults()] or [*self._size_faults()]:
            yield from wrong
            return
        if isinstance(self.size, Curve):
            yield from SIZE.faults(self.size, self.reach.drawn)
        if self.dent:
            yield from DENT.faults(self.dent, self.reach.drawn)
        stated = [size for size in (self.bvid_size, self.vid_size, self.discrete_source_size) if size]
        for curve in (self.size, self.dent, self.residual_strength):
            if isinstance(curve, Curve) and curve.sample_size and not (curve.scatter or curve._fit):
                yield curve.finding("scatter", "a Sample size needs the Scatter of those tests; give it too")
        yield from RESIDUAL.faults(self.residual_strength, np.append(self.reach.size, stated))

    def _arrival_faults(self) -> Iterator[Finding]:
        if self.rate is not None and self.detected_rate is not None:
            yield self.finding("detected_rate", "both Rate and Detected rate are given; keep one")
        if self.rate is None and self.detected_rate is None and not self.initial_count:
            yield self.finding("rate", "the threat never occurs; give a Rate, Detected rate or Initial count")
        if self.detected_rate is not None and self.detected_size is None:
            yield self.finding(
                "detected_rate", "a Detected rate needs a Detected size to correct it; give one, or use Rate"
            )

    def _type_faults(self) -> Iterator[Finding]:
        if not isinstance(self.residual_strength, Curve):
            yield self.finding("residual_strength", "Residual strength must be a curve; give one")
        if not isinstance(self.dent, Curve | None):
            yield self.finding("dent", "Dent must be a curve against energy; give one")
        for name in ("relaxation", "growth"):
            if not isinstance(getattr(self, name), Curve | None):
                yield self.finding(name, "this must be a curve against the damage's age; give one")
        for name in ("energy", "size", "detected_size", "coincident_load"):
            value = getattr(self, name)
            if isinstance(value, Interval):
                yield self.finding(
                    name, "an interval has no probabilities; use a uniform or other distribution"
                )
            elif isinstance(value, Distribution):
                if value.sf(0) < 0.5:
                    yield self.finding(name, "most of the variable is not above 0; correct its parameters")
            elif value is not None and not (name == "size" and isinstance(value, Curve)):
                yield self.finding(name, "this must be a random variable; give a distribution")

    def _size_faults(self) -> Iterator[Finding]:
        if self.detected_size and (self.energy or self.size):
            yield self.finding("detected_size", "Detected size stands in for Energy and Size; keep one way")
        elif self.energy and not isinstance(self.size, Curve):
            yield self.finding(
                "size", "with an Energy, Size must be a curve of size against energy; give one"
            )
        elif not self.energy and isinstance(self.size, Curve):
            yield self.finding("energy", "a Size curve needs an Energy; give one, or make Size a variable")
        elif not (self.size or self.detected_size):
            yield self.finding(
                "size", "the damage has no size; give Energy with a Size curve, a Size or a Detected size"
            )
        if self.dent and not self.energy:
            yield self.finding("dent", "a Dent curve needs an Energy; give one, or clear Dent")
        if self.relaxation and not self.dent:
            yield self.finding("relaxation", "there is no dent to relax; give a Dent curve, or clear this")
        if self.coincident_load:
            yield from load_faults(self.coincident_load)
