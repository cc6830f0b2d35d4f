"""POD from hits and misses, with likelihood-ratio bounds (MIL-HDBK-1823A, G.4)."""

from collections.abc import Iterator

import numpy as np
from scipy import special

from certkit.arrays import Floats
from certkit.faults import Finding
from certkit.fitting.pod.likelihood import (
    FALLING,
    NO_CONVERGENCE,
    SIGNIFICANCE,
    UNBOUNDED,
    Line,
    Link,
    Terms,
    bends,
    maximise,
    summed,
    unscaled,
)
from certkit.fitting.pod.trials import Trials, standardised

_DROP = float(special.chdtri(1, 0.05)) / 2
"""How far the log-likelihood falls at the bound: half of 3.841, which gives the handbook's figures."""

_RAYS = 720


def fit_hits(trials: Trials, link: Link) -> tuple[Line, list[Finding]]:
    """The line of greatest likelihood, and the warnings about how well it fits."""
    _refuse_without_overlap(trials)
    x, mean, spread = standardised(trials.x)
    powers = np.vander(x, 3, increasing=True)

    def likelihood(point: Floats) -> Terms:
        design = powers[:, : point.size]
        return summed(link.terms(design @ point, trials.value), design, trials.weight)

    flat = np.array([link.score(np.asarray(np.average(trials.value, weights=trials.weight))), 0.0])
    best = maximise(likelihood, flat)
    if best is None:
        raise trials.places.error("", NO_CONVERGENCE)
    peak, _, information = likelihood(best)
    if peak - likelihood(flat)[0] <= _DROP:
        raise trials.places.error("", UNBOUNDED)
    if best[1] <= 0:
        raise trials.places.error("", FALLING)
    covariance, back = np.linalg.inv(information), unscaled(mean, spread)
    intercepts, slopes = back @ _contour(trials, link, powers[:, :2], best, covariance)
    line = Line(
        back @ best,
        back @ covariance @ back.T,
        float(peak),
        lambda score: ((score[..., None] - intercepts) / slopes).max(axis=-1),
    )
    warnings = [*_stray_miss(trials, link, powers[:, :2] @ best)]
    if bends(likelihood(np.append(best, 0.0))):
        message = "the curve fits the hits and misses poorly; try another link, or the other scale of size"
        warnings.append(trials.places.finding("", message))
    return line, warnings


def _refuse_without_overlap(trials: Trials) -> None:
    """The likelihood has a maximum only where hits and misses overlap in size."""
    hits, misses = trials.size[trials.value == 1], trials.size[trials.value == 0]
    if not misses.size:
        raise trials.places.error("", "every trial is a hit; add smaller targets, until some are missed")
    if not hits.size:
        raise trials.places.error("", "every trial is a miss; add larger targets, until most are found")
    if hits.max() <= misses.min():
        raise trials.places.error("", FALLING)
    if misses.max() <= hits.min():
        raise trials.places.error(
            "",
            f"hits and misses are separated (no miss above {misses.max():g}, no hit below {hits.min():g}), so "
            "nothing fixes the slope of the curve; add trials around those sizes",
        )


def _contour(trials: Trials, link: Link, design: Floats, best: Floats, covariance: Floats) -> Floats:
    """Parameters, one pair a column, all round the contour on which the log-likelihood has fallen by `_DROP`.

    The envelope of their curves is the profile-likelihood bound at every POD at once. The contour is convex,
    so each ray from the maximum crosses it once.
    """
    angles = np.linspace(0, 2 * np.pi, _RAYS, endpoint=False)
    rays = np.linalg.cholesky(covariance) @ np.array([np.cos(angles), np.sin(angles)])
    centre, along = design @ best, rays.T @ design.T
    peak = link.terms(centre, trials.value)[0] @ trials.weight
    radius = np.full(_RAYS, np.sqrt(2 * _DROP))
    inside, outside = np.zeros(_RAYS), np.full(_RAYS, np.inf)
    for _ in range(100):
        value, first, _ = link.terms(centre + radius[:, None] * along, trials.value)
        fall, steepness = peak - value @ trials.weight, -(first * along) @ trials.weight
        misfit = np.log(fall / _DROP)
        if (settled := np.abs(misfit) < 1e-7).all():
            return best[:, None] + rays * radius
        inside, outside = np.where(misfit < 0, radius, inside), np.where(misfit > 0, radius, outside)
        # Newton's method on logarithms, where the fall is nearly straight; bisection where that overshoots.
        trial = radius * np.exp(np.clip(-misfit * fall / (radius * steepness), -1, 1))
        trial = np.where((trial > inside) & (trial < outside), trial, (inside + outside) / 2)
        radius = np.where(settled, radius, trial)
    raise trials.places.error("", NO_CONVERGENCE)


def _stray_miss(trials: Trials, link: Link, score: Floats) -> Iterator[Finding]:
    """Every link rises to 1. A large miss is the sign of an inspection that does not."""
    largest = int(np.argmax(np.where(trials.value == 0, trials.size, -np.inf)))
    expected = (1 - link.pod(score))[trials.size >= trials.size[largest]].sum()
    if expected < 2 * SIGNIFICANCE:
        yield trials.places.finding(
            "hit",
            f"the curve fits poorly: it all but rules out this miss at size {trials.size[largest]:g}; the POD "
            "may level off below 1, so check the trial, and cap the curve if it stands",
            trials.row[largest],
        )
