"""How the figure swings with each input, and where each input would turn the verdict."""

import math
from collections.abc import Callable
from functools import partial

from certkit.progress import Progress, track
from certkit.results.trust import Swing
from certkit.trust.knobs import Knob, knobs
from certkit.trust.study import Outcome, Study

_LOWER, _HIGHER = 0.9, 1.1
_FURTHEST = math.log(100)
_CLOSE = 2e-3
_MOST_TRIES = 14


def swings(study: Study, progress: Progress | None = None) -> tuple[Swing, ...]:
    """Every input, the widest swing first."""
    found = [_swing(study, knob) for knob in track(list(knobs(study.models)), "Sensitivity", progress)]
    return tuple(sorted(found, key=lambda swing: -_width(swing, study.base.figure)))


def _width(swing: Swing, base: float) -> float:
    ends = [max(end, 1e-300) for end in (swing.when_lower, base, swing.when_higher) if end is not None]
    return max(ends) / min(ends)


def _swing(study: Study, knob: Knob) -> Swing:
    def outcome(log_factor: float) -> Outcome | None:
        return study.changed(knob.zones, partial(knob.turn, math.exp(log_factor)))

    ends = {math.log(factor): outcome(math.log(factor)) for factor in (_LOWER, _HIGHER)}
    turning = _turning(outcome, study.base, {place: end for place, end in ends.items() if end})
    lower, higher = (end and end.figure for end in ends.values())
    value = turning * knob.value if turning and knob.value else None
    return Swing(knob.name, knob.value, knob.unit, lower, higher, turning, value)


def _turning(
    outcome: Callable[[float], Outcome | None], base: Outcome, ends: dict[float, Outcome]
) -> float | None:
    """The factor at which the excess changes sign, sought on the side to which the figure moves that way."""
    sign = -1 if base.excess > 0 else 1
    if not ends or all(end == base for end in ends.values()):
        return None
    near, (far, end) = (
        (0.0, base.excess),
        max(ends.items(), key=lambda item: (sign * item[1].excess, sign * item[1].figure)),
    )
    beyond: tuple[float, float] | None = None
    wall, excess, static = math.copysign(_FURTHEST, far), end.excess, end.static
    for attempt in range(_MOST_TRIES):
        last = near
        if math.isnan(excess):  # The input is impossible there, so the search stays nearer.
            wall = far
        elif (excess > 0) == (base.excess > 0):
            near = far, excess
        else:
            last, beyond = beyond or near, (far, excess)
        if not beyond and abs(wall - near[0]) < (_CLOSE if abs(wall) == _FURTHEST else 0.03):
            return None
        guess = _secant(last, (far, excess))
        if beyond:
            inside = min(near[0], beyond[0]) <= guess <= max(near[0], beyond[0])
            # The secant's error is of second order in its step, once the excess itself is small. The risk's
            # logarithm is nearly straight; a static margin is not, and may take over on the way.
            step = _CLOSE if abs(excess) >= 0.3 else 0.005 if static else 0.03
            if inside and abs(guess - far) < step:
                return math.exp(guess)
            far = guess if inside and attempt < _MOST_TRIES / 2 else (near[0] + beyond[0]) / 2
        elif 0 < (guess - near[0]) / (wall - near[0]) < 0.9:
            far = near[0] + 1.1 * (guess - near[0])
        else:
            far = wall if abs(wall) == _FURTHEST and not math.isnan(excess) else (near[0] + wall) / 2
        _, excess, static = outcome(far) or Outcome(math.nan, math.nan, static=False)
    return math.exp((near[0] + beyond[0]) / 2) if beyond else None


def _secant(one: tuple[float, float], other: tuple[float, float]) -> float:
    return other[0] - other[1] * (other[0] - one[0]) / (other[1] - one[1]) if other[1] != one[1] else math.nan
