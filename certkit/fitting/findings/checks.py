"""Warnings about an update: findings at odds with the case or its family, and assumptions that matter."""

from collections.abc import Iterator, Mapping

import numpy as np
from scipy import special

from certkit.arrays import Floats
from certkit.faults import Finding
from certkit.fitting.findings.evidence import Evidence
from certkit.fitting.findings.posterior import Posterior
from certkit.results.fits import Shift

_UNLIKELY = 0.01
_UNLIKELY_AFTER_FITTING = 0.1
"""Kolmogorov's test rejects far less often than its level when the parameters came from the same sizes."""


def conflicts(posterior: Posterior, shifts: Mapping[str, Shift | None]) -> Iterator[Finding]:
    """Where the findings contradict the threat as stated, or its prior."""
    evidence = posterior.evidence
    findings, threat, count = evidence.findings, evidence.law.threat, len(evidence.findings.sizes)
    before = evidence.stated_shares * evidence.found.sum(axis=0)
    expected = before.sum()
    tail = min(special.pdtr(count, expected), special.pdtrc(count - 1, expected) if count else 1.0)
    if 2 * tail < _UNLIKELY:
        mend = "that each is listed once" if count > expected else "that none is left out, and the POD"
        yield findings.finding(
            "",
            f"the findings conflict with {threat.name!r} as stated: there are {count}, against {expected:.3g} "
            f"expected; check the hours, and {mend}",
        )
    for name, shift in shifts.items():
        if shift and not shift.prior.lower <= shift.posterior.median <= shift.prior.upper:
            yield findings.finding(
                "prior_weight",
                f"the findings conflict with the prior of the {name}, which holds it back toward the stated "
                f"{shift.stated:.3g}; restate the threat, or lower the prior's weight",
            )
    if count and _distance_test(evidence, before) < _UNLIKELY:
        yield findings.finding("", f"the sizes conflict with {threat.name!r} as stated; check their unit")


def misfits(posterior: Posterior) -> Iterator[Finding]:
    """Where even the updated threat fails to account for the findings, so that its risk may be too low."""
    evidence = posterior.evidence
    findings, count, family = evidence.findings, len(evidence.findings.sizes), evidence.family.stated.family
    if not count:
        return
    after = (posterior.intensities(evidence.cells) * evidence.found).sum(axis=0)
    if special.pdtrc(count - 1, after.sum()) < _UNLIKELY:
        yield findings.finding(
            "prior_weight",
            f"the prior holds the updated threat to {after.sum():.3g} findings where there are {count}, so the "
            "risk is understated; raise the stated rate or initial count, or lower the prior's weight",
        )
    if _distance_test(evidence, after) < _UNLIKELY_AFTER_FITTING:
        yield findings.finding(
            "",
            f"the sizes do not follow the updated {family} distribution, so its tail is in doubt; try another "
            "family, split the threat, or check the POD",
        )
    largest = int(np.argmax(evidence.keys))
    if count * after[evidence.cell_keys >= evidence.keys[largest]].sum() < _UNLIKELY * after.sum():
        yield findings.finding(
            f"size{largest}",
            f"{findings.sizes[largest]:g} mm is too large for the updated {family} distribution, whose tail may "
            "flatter the risk; try a family with a longer tail, or give this damage a threat of its own",
        )


def assumptions(evidence: Evidence) -> Iterator[Finding]:
    """What was assumed for want of input, and what the findings cannot tell."""
    findings, fleet, threat = evidence.findings, evidence.fleet, evidence.law.threat
    if not findings.ages and not findings.aircraft:
        yield findings.finding(
            "aircraft",
            f"the number of aircraft is not given, so each is taken to have flown {fleet.ages[0]:g} FH, the "
            "worst of the ages tried; give the number, or each aircraft's age",
        )
    expected = float(evidence.found.sum(axis=0) @ evidence.stated_shares)
    if findings.aircraft and findings.aircraft > 1 and not findings.ages:
        staggered = evidence.amounts @ fleet.staggered().found(evidence.cells.damage) @ evidence.stated_shares
        if staggered < 0.9 * expected:
            yield findings.finding(
                "aircraft",
                f"the aircraft are taken to be of one age; were their ages spread, they would have found "
                f"{1 - staggered / expected:.0%} less and the rate would be higher; give each aircraft's age",
            )
    if not evidence.found.any():
        yield findings.finding(
            "", f"no inspection that the fleet has had can find {threat.name!r}, so its hours are no evidence"
        )
    if not evidence.family.stretch_limit:
        yield findings.finding(
            "",
            f"a {threat.variable.family} distribution is kept as stated, and only the amount of damage is "
            "updated; choose a family with a tail for the sizes to count",
        )


def _distance_test(evidence: Evidence, found: Floats) -> float:
    """Kolmogorov's probability of sizes this far from those of the findings expected in each cell."""
    order, keys = np.argsort(evidence.cell_keys), np.sort(evidence.keys)
    below = np.append(0.0, np.cumsum(found[order])) / max(float(found.sum()), 1e-300)
    under, through = (below[np.searchsorted(evidence.cell_keys[order], keys, s)] for s in ("left", "right"))
    ranks = np.arange(keys.size + 1) / keys.size
    distance = max((ranks[1:] - through).max(), (under - ranks[:-1]).max())
    return 2 * float(special.smirnov(keys.size, np.clip(distance, 0, 1)))
