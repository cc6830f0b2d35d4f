"""The likelihood of the findings, with the amount of damage integrated out exactly.

The findings are a Poisson process of intensity f(x) (g S(x) + h M(x)). Here f is the density of actual damage,
S and M are the findings from service and from manufacture at the stated amounts, and g and h are unknown
factors on the rate and the initial count, each with the prior Gamma(w, w). Given that k of the n findings
arose in service, g is Gamma(w + k, w + integral of f S) and h is Gamma(w + n - k, w + integral of f M). So
the integral over both is a sum over k.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.special import gammaln

from certkit.arrays import Floats, Indices
from certkit.fitting.findings.evidence import Evidence


@dataclass(frozen=True, eq=False)
class Likelihood:
    """`members` lists the cells of each distinct size found, from its place in `starts`; it has `repeats`.

    `shapes` has a column (w + k, w + n - k) for each possible k, whose constant factor is `log_ways`.
    """

    evidence: Evidence
    members: Indices
    starts: Indices
    repeats: Indices
    shapes: Floats
    log_ways: Floats

    @classmethod
    def of(cls, evidence: Evidence) -> Self:
        """The likelihood of evidence that has no faults."""
        keys, repeats = np.unique(evidence.keys, return_counts=True)
        members = np.flatnonzero(np.isin(evidence.cell_keys, keys))
        members = members[np.argsort(evidence.cell_keys[members], kind="stable")]
        starts = np.searchsorted(evidence.cell_keys[members], keys)
        # Where a flat size curve gives a finding many cells, its odds of being from service are as stated.
        origins = evidence.found[:, members] * np.maximum(evidence.stated_shares[members], 1e-200)
        service, manufacture = np.repeat(np.add.reduceat(origins, starts, axis=1), repeats, axis=1)
        from_service, log_ways = _poisson_binomial(service / (service + manufacture))
        shapes = evidence.findings.prior_weight + np.array([from_service, service.size - from_service])
        return cls(evidence, members, starts, repeats, shapes, log_ways + gammaln(shapes).sum(axis=0))

    def __call__(self, spread: float, stretches: Floats) -> tuple[Floats, Floats]:
        """For each stretch, the log-likelihood, and the integrals of f S and f M."""
        evidence = self.evidence
        shares = evidence.cells.shares(evidence.family, spread, stretches)
        expected = shares @ evidence.found.T
        at_sizes = shares[:, self.members] * evidence.found.sum(axis=0)[self.members]
        with np.errstate(divide="ignore"):
            sizes = np.log(np.add.reduceat(at_sizes, self.starts, axis=1)) @ self.repeats
        return np.where(shares.any(axis=1), sizes + self.origins(expected)[0], -np.inf), expected

    def origins(self, expected: Floats) -> tuple[Floats, Floats]:
        """For each row of `expected`, the logarithm of the sum over k, and the probability of each k."""
        terms = self.log_ways - np.log(self.evidence.findings.prior_weight + expected) @ self.shapes
        largest = terms.max(axis=1, keepdims=True)
        odds = np.exp(terms - largest)
        total = odds.sum(axis=1, keepdims=True)
        return (largest + np.log(total))[:, 0], odds / total


def _poisson_binomial(chances: Floats) -> tuple[Floats, Floats]:
    """The possible numbers of successes in trials with these chances, and their log-probabilities."""
    log = np.zeros(1)
    for chance in chances[(chances > 0) & (chances < 1)]:
        log = np.logaddexp(
            np.append(log + np.log1p(-chance), -np.inf), np.append(-np.inf, log + np.log(chance))
        )
    return np.arange(log.size) + float((chances >= 1).sum()), log
