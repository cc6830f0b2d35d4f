"""The probability of detection against size, from trials, after MIL-HDBK-1823A."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import expit

from certkit.arrays import Floats
from certkit.faults import Finding
from certkit.fitting.pod.hit_miss import fit_hits
from certkit.fitting.pod.likelihood import LINKS, UNBOUNDED, Line, Link
from certkit.fitting.pod.signal import Gauge, fit_signals
from certkit.fitting.pod.trials import Places, Trials
from certkit.results.fits import PodFit
from certkit.results.series import Series

_FEWEST_TARGETS = {"hit": 60, "signal": 40}
"""The handbook's minimums."""

_HIGHEST_POD_AT_ZERO = 0.01
_LEVELS = expit(np.linspace(-9, 21, 401))
_FURTHEST = 1e6
"""A bound this many times the largest target is no bound."""


def fit_pod(
    sizes: ArrayLike,
    *,
    hits: ArrayLike | None = None,
    signals: ArrayLike | None = None,
    link: str = "logit",
    log_size: bool = True,
    threshold: float | None = None,
    floor: float | None = None,
    saturation: float | None = None,
    log_signal: bool = False,
    targets: Sequence[object] | None = None,
    cells: Mapping[str, str] | None = None,
) -> PodFit:
    """Fit a POD curve to `hits` (1 or 0) or to `signals`, against `sizes` in any one unit.

    Hits take a `link`: logit, probit or cloglog. Signals always give a probit curve, and need the decision
    `threshold`; those at or below `floor`, or at or above `saturation`, are censored.

    For repeated readings give each size a row of them, or name each row's target in `targets`. `cells` maps
    ``size0``, ``hit0``, ``signal0`` and so on, the options' names, and "" to the places that faults name.

    Raises `InputError` where the data cannot support a curve and a bound.
    """
    places = Places(cells or {})
    if link not in LINKS:
        raise places.error("link", f"there is no link {link!r}; choose from {', '.join(LINKS)}")
    if hits is not None and signals is None:
        if log_signal or any(option is not None for option in (threshold, floor, saturation)):
            raise places.error(
                "", "hits take no threshold, censoring or log signal; drop those, or give signals"
            )
        trials = Trials.of(sizes, hits, "hit", targets, log_size, places)
        (line, misfits), signal, found = fit_hits(trials, LINKS[link]), None, trials.value
    elif signals is not None and hits is None:
        if threshold is None:
            raise places.error("threshold", "signals need a decision threshold; give the least that is a hit")
        if link == "cloglog":
            raise places.error("link", "signals give a probit curve; drop the link, or fit hits and misses")
        trials = Trials.of(sizes, signals, "signal", targets, log_size, places)
        line, signal, misfits = fit_signals(trials, Gauge(threshold, floor, saturation, log_signal))
        link, found = "probit", (trials.value > threshold) * 1.0
    else:
        raise places.error("", "a fit needs either hits or signals; give one of the two")

    intercept, slope = line.parameters.tolist()
    scores = LINKS[link].score(np.array([0.5, 0.9]))
    a50, a90 = trials.size_at((scores - intercept) / slope).tolist()
    a90_95 = float(trials.size_at(line.bound(scores))[1])
    if not a90_95 < _FURTHEST * trials.size.max():
        raise places.error("", UNBOUNDED)
    if a90 <= 0:
        raise places.error(
            "", "the curve is above 90% at size 0; add smaller targets, or use the log of size"
        )
    table = _lower_table(trials, LINKS[link], line)
    end = max(trials.size.max(), min(1.2 * a90_95, 3 * trials.size.max()))
    shown = np.linspace(0, end, 401)[int(log_size) :]
    at_zero = 0.0 if log_size else float(LINKS[link].pod(line.parameters[0]))
    (first, both), (_, second) = line.covariance.tolist()
    return PodFit(
        a50=a50,
        a90=a90,
        a90_95=a90_95,
        link=link,
        log_size=log_size,
        bound="Wald" if signal else "likelihood ratio",
        intercept=intercept,
        slope=slope,
        covariance=((first, both), (both, second)),
        mu=-intercept / slope,
        sigma=1 / slope,
        deviance=-2 * line.log_likelihood,
        targets=trials.targets,
        readings=found.size,
        hits=int(found.sum()),
        signal=signal,
        warnings=(
            *_design_warnings(trials, "signal" if signal else "hit", named=targets is not None),
            *_range_warnings(trials, a90, a90_95, at_zero),
            *misfits,
        ),
        line=Series(shown, LINKS[link].pod(intercept + slope * trials.axis(shown))),
        lower_bound=Series(shown, np.interp(shown, table.x, table.y, left=0.0)),
        outcomes=Series(trials.size, found),
        grouped=_grouped(trials, found),
        _lower_table=table,
    )


def _lower_table(trials: Trials, link: Link, line: Line) -> Series:
    """Points of the lower bound, each lowered until the straight lines between them lie under it too."""
    size = trials.size_at(line.bound(link.score(_LEVELS)))
    kept = (size > 0) & (size < 10 * _FURTHEST * trials.size.max())
    size, pod = size[kept], _LEVELS[kept]
    x, y = size[::2], pod[::2]
    excess = np.maximum(np.interp(size[1::2], x, y) - pod[1::2], 0.0)[: x.size - 1]
    # A chord is furthest from the curve near its middle, but not just there: hence twice the excess.
    lowered = y - 2 * np.maximum(np.append(excess, 0.0), np.append(0.0, excess))
    return Series(x, np.maximum(np.minimum.accumulate(lowered[::-1])[::-1], 0.0))


def _grouped(trials: Trials, found: Floats) -> Series:
    edges = np.quantile(trials.size, np.linspace(0, 1, min(max(trials.targets // 8, 2), 12) + 1)[1:-1])
    _, group = np.unique(np.searchsorted(edges, trials.size), return_inverse=True)
    size, share = (
        np.bincount(group, trials.weight * values) / np.bincount(group, trials.weight)
        for values in (trials.size, found)
    )
    return Series(size, share)


def _design_warnings(trials: Trials, kind: str, named: bool) -> Iterator[Finding]:
    if trials.targets < _FEWEST_TARGETS[kind]:
        yield trials.places.finding(
            "",
            f"there are {trials.targets} targets, and MIL-HDBK-1823A asks for {_FEWEST_TARGETS[kind]} or more; "
            "the bound may fall short of 95%, so add trials",
        )
    alike = np.unique(trials.size, return_counts=True)[1]
    if not named and trials.targets == trials.size.size and alike.min() > 1:
        yield trials.places.finding(
            "",
            "every size occurs more than once, and each row counts as a target of its own; if these are "
            "repeated readings, name the targets, or the bound is too narrow",
        )


def _range_warnings(trials: Trials, a90: float, a90_95: float, at_zero: float) -> Iterator[Finding]:
    least, largest = trials.size.min(), trials.size.max()
    if a90_95 > largest:
        name, size = ("a90", a90) if a90 > largest else ("a90/95", a90_95)
        yield trials.places.finding(
            "", f"{name} is extrapolated: {size:.4g} is past the largest target, {largest:g}; add larger ones"
        )
    if a90 < least:
        yield trials.places.finding(
            "", f"a90 is extrapolated: {a90:.4g} is under the smallest target, {least:g}; add smaller ones"
        )
    if at_zero > _HIGHEST_POD_AT_ZERO:
        yield trials.places.finding(
            "",
            f"the curve gives a POD of {at_zero:.1%} at size 0, which repeated inspections would compound; "
            "check for false calls, or use the log of size",
        )
