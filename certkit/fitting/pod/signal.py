"""POD from the strength of a signal, by censored regression with Wald bounds (MIL-HDBK-1823A, G.3)."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy import special

from certkit.arrays import Floats, Mask
from certkit.faults import Finding, refuse
from certkit.fitting.pod.likelihood import (
    NO_CONVERGENCE,
    SIGNIFICANCE,
    UNBOUNDED,
    Line,
    Terms,
    bends,
    log_normal_cdf,
    maximise,
    summed,
    unscaled,
)
from certkit.fitting.pod.trials import Trials, standardised
from certkit.inputs import FINITE, POSITIVE
from certkit.results.fits import SignalFit
from certkit.results.series import Series

_ONE_SIDED = float(special.ndtri(0.95))
_SHORT_OF_95 = (
    "the lower curve and a90/95 are the handbook's Wald bound, whose true confidence is under 95%: about 89% "
    "with 40 targets and 92% with 120; leave a margin on it, or add targets"
)


@dataclass(frozen=True)
class Gauge:
    """A signal above `threshold` is a hit. It cannot be read at or beyond `floor` and `saturation`."""

    threshold: float
    floor: float | None
    saturation: float | None
    log_signal: bool

    @property
    def limits(self) -> tuple[float, float]:
        """The range in which a signal can be read."""
        low, high = self.floor, self.saturation
        return -math.inf if low is None else low, math.inf if high is None else high

    def axis(self, signal: Floats) -> Floats:
        """y: the signal, or its logarithm."""
        return np.log(signal) if self.log_signal else signal


def fit_signals(trials: Trials, gauge: Gauge) -> tuple[Line, SignalFit, list[Finding]]:
    """Fit y = b0 + b1 x + normal scatter tau, so that POD = Phi((b0 + b1 x - threshold) / tau).

    The unknowns are b0 / tau, b1 / tau and 1 / tau, in which the likelihood is concave.
    """
    refuse([*_gauge_faults(trials, gauge)] or _data_faults(trials, gauge))
    low, high = gauge.limits
    side = (trials.value >= high) * 1.0 - (trials.value <= low)
    x, x_mean, x_spread = standardised(trials.x)
    y, y_mean, y_spread = standardised(gauge.axis(np.clip(trials.value, low, high)))
    columns, read = np.column_stack([np.ones(x.size), x, -y, x * x]), trials.weight[side == 0].sum()

    def likelihood(point: Floats) -> Terms:
        design, precision = columns[:, : point.size], point[2]
        value, gradient, information = summed(_terms(design @ point, side), design, trials.weight)
        gradient[2] += read / precision
        information[2, 2] += read / precision**2
        jacobian = math.log(precision / y_spread) if precision > 0 else -math.inf
        return value + read * jacobian, gradient, information

    best = maximise(likelihood, np.array([0.0, 0.0, 1.0]))
    if best is None:
        raise trials.places.error("", f"{NO_CONVERGENCE}; signals with no scatter cannot be fitted")
    peak, _, information = likelihood(best)
    back, threshold = unscaled(x_mean, x_spread), (gauge.axis(np.array(gauge.threshold)) - y_mean) / y_spread
    to_score = back @ np.array([[1, 0, -threshold], [0, 1, 0]])
    line = _wald(trials, to_score @ best, to_score @ np.linalg.inv(information) @ to_score.T, float(peak))

    sd = y_spread / best[2]
    intercept, slope = back @ best[:2] * sd + [y_mean, 0]
    sizes = np.linspace(trials.size.min(), trials.size.max(), 101)
    fitted = intercept + slope * trials.axis(sizes)
    signal = SignalFit(
        intercept=float(intercept),
        slope=float(slope),
        sd=float(sd),
        log_signal=gauge.log_signal,
        threshold=float(gauge.threshold),
        left_censored=int((side < 0).sum()),
        right_censored=int((side > 0).sum()),
        readings=Series(trials.size, trials.value),
        line=Series(sizes, np.exp(fitted) if gauge.log_signal else fitted),
    )
    warnings = [*_gauge_warnings(trials, gauge, side == 0)]
    misfits = {
        "does not follow a straight line": bends(likelihood(np.append(best, 0.0))),
        "scatters more at some sizes than at others": _fans_out(trials, x, columns[:, :3] @ best, side),
    }
    warnings += [
        trials.places.finding(
            "", f"the line fits poorly: the signal {how}; try other scales of size and signal"
        )
        for how, found in misfits.items()
        if found
    ]
    return line, signal, [*warnings, trials.places.finding("", _SHORT_OF_95)]


def _terms(score: Floats, side: Floats) -> Terms:
    """`score` is (line - reading) / tau. `side` is 1 where the signal saturated, -1 under the floor, else 0."""
    value, first, second = log_normal_cdf(side * score)
    return (
        np.where(side, value, -(score**2 + math.log(2 * math.pi)) / 2),
        np.where(side, side * first, -score),
        np.where(side, second, -1.0),
    )


def _wald(trials: Trials, parameters: Floats, covariance: Floats, peak: float) -> Line:
    """The line with the delta method's bound: x + 1.645 sd(x), at x = (score - intercept) / slope."""
    intercept, slope = parameters
    if abs(slope) <= _ONE_SIDED * math.sqrt(covariance[1, 1]):
        raise trials.places.error("", UNBOUNDED)
    if slope < 0:
        raise trials.places.error("", "the signal falls as the size grows; check the columns, and its sign")

    def bound(score: Floats) -> Floats:
        x = (score - intercept) / slope
        variance = covariance[0, 0] + 2 * x * covariance[0, 1] + x * x * covariance[1, 1]
        return x + _ONE_SIDED * np.sqrt(variance) / slope

    return Line(parameters, covariance, peak, bound)


def _fans_out(trials: Trials, x: Floats, score: Floats, side: Floats) -> bool:
    """A score test of ln(tau) changing with x, whose variance is taken from the data."""
    pull = score * _terms(score, side)[1] + (side == 0)
    trend = pull * (x - np.average(x, weights=trials.weight * (side == 0)))
    return bool(special.chdtrc(1, (trials.weight @ trend) ** 2 / (trials.weight @ trend**2)) < SIGNIFICANCE)


def _gauge_faults(trials: Trials, gauge: Gauge) -> Iterator[Finding]:
    wanted = POSITIVE if gauge.log_signal else FINITE
    for name in ("threshold", "floor", "saturation"):
        if (value := getattr(gauge, name)) is not None and (message := wanted.fault(value)):
            yield trials.places.finding(name, message)


def _data_faults(trials: Trials, gauge: Gauge) -> Iterator[Finding]:
    (low, high), finding = gauge.limits, trials.places.finding
    if low >= high:
        yield finding("saturation", "the saturation is not above the floor; swap them")
        return
    if gauge.log_signal and gauge.floor is None:
        for index in np.flatnonzero(trials.value <= 0).tolist():
            message = "a signal that is not above 0 has no logarithm; give a floor, so that it is censored"
            yield finding("signal", message, trials.row[index])
    read = (trials.value > low) & (trials.value < high)
    if min(np.unique(trials.size[read]).size, np.unique(trials.value[read]).size) < 3:
        yield finding(
            "",
            "fewer than three different sizes and signals are uncensored; add some, or fit hits and misses",
        )
    elif (hits := trials.value > gauge.threshold).all():
        yield finding("threshold", "every signal is above the threshold; check it, or add smaller targets")
    elif not hits.any():
        yield finding("threshold", "no signal is above the threshold; check it, or add larger targets")


def _gauge_warnings(trials: Trials, gauge: Gauge, read: Mask) -> Iterator[Finding]:
    low, high = gauge.limits
    if not low <= gauge.threshold <= high:
        yield trials.places.finding(
            "threshold",
            "the threshold lies where the signal cannot be read, so the POD is extrapolated; check it",
        )
    for name, end in (("floor", trials.value.min()), ("saturation", trials.value.max())):
        if (tied := int((trials.value[read] == end).sum())) >= 3:
            yield trials.places.finding(
                name,
                f"{tied} signals are exactly {end:g}; if that is the instrument's limit, give it as {name}",
            )
