"""The bounds from finite data, the studies of tails and inputs, and the systems of zones."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from certkit.case.case import Case
from certkit.faults import Finding
from certkit.methods.airbus import zone_risk
from certkit.methods.spending import Ledger
from certkit.methods.systems import system_risk
from certkit.methods.zone_model import ZoneModel
from certkit.progress import Progress
from certkit.results.compliance import Assessment
from certkit.results.trust import Confidence, DataNeed, Sensitivity, Systems
from certkit.trust.carriers import carriers
from certkit.trust.confidence import USUAL_LEVEL, Posterior
from certkit.trust.posteriors import doubts
from certkit.trust.study import Study
from certkit.trust.tails import other_tails
from certkit.trust.tornado import swings

_MOST_ZONES_STUDIED = 10
_PROPER_NAMES = ("weibull", "gumbel")
_MOST_NEEDS = 20
_MOST_CARRIERS = 4


class Bounds(NamedTuple):
    """Each method's posterior; none where no input is in doubt."""

    posteriors: Mapping[str, Posterior]

    def of(self, method: str, figure: float) -> float | None:
        """The bound on a method's own `figure`."""
        if not (posterior := self.posteriors.get(method)):
            return None
        ledger, bound = posterior.ledger, posterior.bound(posterior.level)
        # The amounts may be rougher than the method, or a bound on it, so it is their ratio that counts.
        return ledger.figure(bound * (ledger.amount(figure) / posterior.best if figure else 1.0))

    def of_damage(self) -> float | None:
        """The 95% bound on the Airbus risk from damage alone."""
        if not (posterior := self.posteriors.get("airbus")):
            return None
        return posterior.bound(USUAL_LEVEL, intact=False)


def bounds(models: Sequence[ZoneModel], methods: Sequence[str]) -> Bounds:
    """The posteriors of these methods."""
    if not models or not (found := doubts(models)):
        return Bounds({})
    case = models[0].case
    return Bounds(
        {key: Posterior(Ledger(case, key), models, found, case.confidence or USUAL_LEVEL) for key in methods}
    )


def confidence(case: Case, found: Bounds, assessments: Mapping[str, Assessment]) -> Confidence | None:
    """The compliance method's bound, and the data that would narrow it most."""
    if not (posterior := found.posteriors.get(case.compliance_method)):
        return None
    chosen = assessments[case.compliance_method]
    bound = math.nan if chosen.confidence_bound is None else chosen.confidence_bound
    needs = [
        DataNeed(
            one.use.name, one.data, one.amount, *(bound * posterior.narrowed(index, x) for x in (0.5**0.5, 0))
        )
        for index, one in enumerate(posterior.doubts)
    ]
    needs.sort(key=lambda need: need.bound_with_twice)
    return Confidence(
        posterior.level, case.confidence is not None, chosen.value, bound, tuple(needs[:_MOST_NEEDS])
    )


def sensitivity(
    case: Case, models: Sequence[ZoneModel], assessments: Mapping[str, Assessment], progress: Progress | None
) -> Sensitivity | None:
    """The studies, if the case asks for them, or says nothing and is quick to work out again."""
    quick = len(models) <= _MOST_ZONES_STUDIED and not any(model.zone.stepped for model in models)
    if not models or not (quick if case.sensitivity is None else case.sensitivity):
        return None
    study = Study(Ledger(case, case.compliance_method), models, assessments[case.compliance_method])
    drivers = sorted(models, key=lambda model: -model.once(zone_risk).history.peak)[:_MOST_CARRIERS]
    carried = tuple(one for model in drivers for one in carriers(model))
    return Sensitivity(study.base.figure, swings(study, progress), other_tails(study), carried)


def systems(case: Case, models: Sequence[ZoneModel]) -> Systems | None:
    """Each system, and the whole structure with them and without."""
    if not case.systems:
        return None
    named = {model.zone.name: model for model in models}
    found = {one.name: system_risk(one, [named[name] for name in one.zones]) for one in case.systems}
    grouped = {name for one in case.systems for name in one.zones}
    alone = [model.once(zone_risk) for model in models if model.zone.name not in grouped]
    rest = sum(risk.history.peak + risk.intact for risk in alone)
    together, in_series = (
        sum(getattr(one, key) for one in found.values()) for key in ("risk_per_fh", "series_risk_per_fh")
    )
    return Systems(rest + together, rest + in_series, found)


def trust_warnings(found: Confidence | None, studies: Sensitivity | None) -> Iterator[Finding]:
    """What the signer must know of these."""
    if found and not found.judged:
        yield Finding(
            "",
            f"Confidence is none, so the verdict is on the best estimate; the {found.level:.0%} bound from "
            f"finite data is {found.bound:.2e}",
        )
    turning: dict[str, list[str]] = {}
    for tail in studies.tails if studies else ():
        if tail.turns_verdict:
            turning.setdefault(tail.variable, []).append(
                f"{tail.value:.2e} if {tail.family.capitalize() if tail.family in _PROPER_NAMES else tail.family}"
            )
    estimates = "best estimate " if found and found.judged else ""  # It is the bound that is judged.
    for name, figures in turning.items():
        yield Finding(
            "",
            f"the verdict depends on the family chosen for {name!r} ({estimates}{', '.join(figures)}); "
            "justify its tail",
        )
