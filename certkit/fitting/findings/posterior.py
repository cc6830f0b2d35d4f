"""Bayes' rule for a threat's rate, initial count and distribution."""

from dataclasses import dataclass
from functools import cached_property, partial
from typing import Self, cast

import numpy as np
from scipy.special import gammainc

from certkit.arrays import Floats
from certkit.faults import InputError, refuse
from certkit.fitting.findings.evidence import Cells, Evidence
from certkit.fitting.findings.grid import Grid, credible
from certkit.fitting.findings.likelihood import Likelihood
from certkit.results.fits import Credible, Shift

SERVICE, MANUFACTURE = 0, 1
_LARGEST_ERROR = 0.02
"""Of a grid half as fine. The trapezoid rule converges so fast that the grid's own error is far smaller."""


@dataclass(frozen=True, eq=False)
class Posterior:
    """`expected` holds, for each node of the grid, the findings from each origin at the stated amounts."""

    evidence: Evidence
    likelihood: Likelihood
    grid: Grid
    expected: Floats

    @classmethod
    def of(cls, evidence: Evidence) -> Self:
        """The posterior. Raises `InputError` for findings that the model cannot produce."""
        refuse(evidence.faults())
        likelihood, family, findings = Likelihood.of(evidence), evidence.family, evidence.findings

        def log_density(spread: float, stretches: Floats) -> Floats:
            return likelihood(spread, stretches)[0] + family.log_prior(
                spread, stretches, findings.prior_weight
            )

        grid = Grid.over(family, log_density)
        if grid is None or not grid.error < _LARGEST_ERROR:
            message = (
                f"the sizes lie too far from the stated {family.stated.family} distribution for the update to "
                "converge; check their unit, or restate the threat nearer to them"
            )
            raise InputError([findings.finding("", message)])
        rows = zip(grid.spreads, grid.stretches, strict=True)
        return cls(evidence, likelihood, grid, np.array([likelihood(*row)[1] for row in rows]))

    @cached_property
    def factors(self) -> Floats:
        """At each node, the mean factors on the stated rate and initial count."""
        shapes = [self.likelihood.origins(row)[1] @ self.likelihood.shapes.T for row in self.expected]
        return np.array(shapes) / (self.evidence.findings.prior_weight + self.expected)

    def intensities(self, cells: Cells) -> Floats:
        """The posterior mean of factor times share in each cell: of damage in service, and from manufacture."""
        grid, total = self.grid, np.zeros((2, cells.edges.size - 1))
        for spread, stretches, weights, factors in zip(
            grid.spreads, grid.stretches, grid.weights, self.factors, strict=True
        ):
            kept = weights > 1e-24
            shares = cells.shares(self.evidence.family, spread, stretches[kept])
            total += (factors.T * weights)[:, kept] @ shares
        return total

    @cached_property
    def mean_amounts(self) -> Floats:
        """The posterior means of the rate and the initial count."""
        return self.evidence.amounts * np.tensordot(self.grid.weights, self.factors, 2)

    @cached_property
    def mode(self) -> "Posterior":
        """The belief that the most probable distribution is the true one."""
        row, column = np.unravel_index(np.argmax(self.grid.density), self.grid.density.shape)
        node = np.ix_([row], [column])
        grid = Grid(self.grid.spreads[[row]], self.grid.stretches[node], np.ones((1, 1)))
        return Posterior(self.evidence, self.likelihood, grid, self.expected[node])

    def amount(self, origin: int) -> Shift | None:
        """The rate (`SERVICE`) or the initial count (`MANUFACTURE`); None where the threat has none."""
        stated, weight = float(self.evidence.amounts[origin]), self.evidence.findings.prior_weight
        if not stated:
            return None
        kept = self.grid.weights > 1e-8
        shares = self.grid.weights[kept, None] * self.likelihood.origins(self.expected[kept])[1]
        node, split = np.nonzero(shares > 1e-5 / shares.size)
        rates = (weight + self.expected[kept][node, origin]) / stated
        return Shift(
            stated,
            _gamma_mixture(np.ones(1), np.array([weight]), np.array([weight / stated])),
            _gamma_mixture(shares[node, split], self.likelihood.shapes[origin, split], rates),
        )

    def parameters(self) -> dict[str, Shift]:
        """The parameters of the threat's variable."""
        family, weight = self.evidence.family, self.evidence.findings.prior_weight
        prior = cast(Grid, Grid.over(family, partial(family.log_prior, weight=weight)))

        def interval(grid: Grid, name: str) -> Credible:
            by_row = np.array([family.parameters(spread)[name] for spread in grid.spreads])
            return grid.credible(by_row, stretched=name != "shape")

        return {
            name: Shift(float(stated), interval(prior, name), interval(self.grid, name))
            for name, stated in family.parameters(0.0).items()
        }


def _gamma_mixture(shares: Floats, shapes: Floats, rates: Floats) -> Credible:
    centre = np.log(shapes / rates)
    found = credible(
        lambda log: float(np.average(gammainc(shapes, rates * np.exp(log)), weights=shares)),
        centre.min() - 1 - 5 / shapes.min(),
        centre.max() + 4,
    )
    return Credible(*np.exp([found.median, found.lower, found.upper]).tolist())
