"""The TsAGI simulation, against lives that can be integrated."""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np
from scipy import linalg, stats

from certkit.validation import panel, structure
from certkit.validation.check import Check, relative
from certkit.validation.panel import LIFE, LIMIT, RATE, STRENGTH, exceedance, integral

_GROUP = "tsagi"
_check = partial(relative, _GROUP)
_ERROR = 0.003
"""The standard error that is asked for: less than the default, so that a small bias would show."""
_WITHIN = 3 * _ERROR
_MOST_DAMAGES = 16


def checks() -> Iterator[Check]:
    """Damage of one size makes a zone fail at one of two rates."""
    for name, strength in (("high", 300), ("very low", 640)):
        found = panel.solved(
            "tsagi", panel.zone(panel.flaw(rate=4e-5), strength=strength), sampling_error=_ERROR
        )
        source = "Integral over the time of the first damage, by scipy"
        yield _check(
            f"Life probability with no inspection, {name} risk",
            _fails(strength, 4e-5, LIFE),
            source,
            found.life_probability,
            _WITHIN,
        )
    # Certain detection and perfect repair make every interval a life of its own.
    expected = -math.expm1(LIFE / panel.INTERVAL * math.log1p(-_fails(STRENGTH, RATE, panel.INTERVAL)))
    found = panel.solved("tsagi", panel.zone(panel.flaw(), panel.inspection("1")), sampling_error=_ERROR)
    yield _check(
        "Life probability with inspection and repair",
        expected,
        "The same for one interval, compounded over ten",
        found.life_probability,
        _WITHIN,
    )
    yield _check(
        "Life probability of the two zones, with misses and weak repairs",
        1 - math.prod((1 - _by_chain(part)) ** part.copies for part in structure.PARTS),
        "Markov chain in the number of damages not yet found",
        structure.solved("tsagi", sampling_error=_ERROR).life_probability,
        _WITHIN,
    )


def _fails(strength: float, rate: float, hours: float) -> float:
    intact, damaged = (exceedance(left * strength / LIMIT) for left in (1, 0.7))

    def first_at(time: float) -> float:
        return -rate * math.exp(-rate * time) * math.expm1(-intact * time - damaged * (hours - time))

    return integral(first_at, 0, hours) - math.exp(-rate * hours) * math.expm1(-intact * hours)


def _by_chain(part: structure.Part) -> float:
    """One copy's chance of failure. Its state is the number of damages not yet found, or else failure.

    With none, it has been repaired, unless it has never been damaged: that is a state of its own.
    """
    counts, (strengths, chances) = np.arange(_MOST_DAMAGES), part.strengths()
    never, failed = _MOST_DAMAGES, _MOST_DAMAGES + 1
    rates = np.zeros((strengths.size, failed + 1, failed + 1))
    rates[:, counts[:-1], counts[1:]] = rates[:, never, 1] = RATE
    left = np.array([part.repair, *[0.7] * (_MOST_DAMAGES - 1), 1])
    rates[:, :failed, failed] = structure.hazard(np.outer(strengths, left))
    flying = linalg.expm(panel.STEP * (rates - np.eye(failed + 1) * rates.sum(axis=2, keepdims=True)))
    states = np.zeros((strengths.size, 1, failed + 1))
    states[:, 0, [never, *counts[1:]]] = stats.poisson.pmf(counts, part.initial)
    for miss in panel.misses(part.looks):
        states = states @ flying
        if miss < 1:
            states[..., :never] = states[..., :never] @ stats.binom.pmf(counts, counts[:, None], miss)
    return float(chances @ states[:, 0, failed])
