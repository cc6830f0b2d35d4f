"""The probabilities of narrow cells, on which the likelihood of findings rests."""

import numpy as np
import pytest

from certkit.fitting.findings.family import Family
from certkit.probability.families import Gamma, Lognormal, Weibull


@pytest.mark.parametrize("variable", [Gamma(15, 30), Gamma(15, 4), Weibull(1.4, 12), Lognormal(15, 9)])
def test_narrow_cells_keep_their_digits_from_tail_to_tail(variable):
    for x in variable.from_normal([-8, -3, 0, 1, 3.05, 3.15, 12]):
        mass = Family(variable).masses(0.0, np.zeros(1), x * np.array([1 - 5e-5, 1 + 5e-5]))
        assert mass.item() == pytest.approx(variable.pdf(x) * x * 1e-4, rel=1e-4, abs=0)
