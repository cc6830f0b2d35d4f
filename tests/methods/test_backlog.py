"""The backlog's closed forms against its recurrence, taken one step at a time."""

import numpy as np
import pytest

from certkit.methods.backlog import Backlog
from certkit.methods.schedule import inspection_times, timetable

LIFE = 9000.0


@pytest.mark.parametrize(
    "timing",
    [
        (),
        ((LIFE, LIFE),),
        ((8, 8), (1500, 1500)),
        ((11, 11), (40, 17), (2500, 1000)),
        ((3000, 750), (3000, 3000)),
    ],
)
def test_any_schedule_against_stepping(timing):
    rng = np.random.default_rng(1)
    arrivals, initial, weights = rng.random((3, 7))
    missed = rng.choice([0, 1e-9, 0.5, 0.999, 1], (len(timing), 7))
    missed[:, 3] = missed[:, 2]
    backlog, schedule = Backlog(arrivals, initial, missed), timetable(LIFE, timing)

    dates = [set(inspection_times(LIFE, *one).tolist()) for one in timing]
    present, now, flown, before = initial, 0.0, 0.0, []
    for time in sorted({LIFE}.union(*dates)):
        flown = flown + (time - now) * (present + arrivals * (time - now) / 2)
        before.append(present + arrivals * (time - now))
        present, now = before[-1] * missed[[time in own for own in dates]].prod(axis=0), time

    assert backlog.weighted(weights).total(schedule).before == pytest.approx(before @ weights, rel=1e-11)
    assert backlog.exposure(schedule) == pytest.approx(flown, rel=1e-11)
    for step in {0, len(before) // 2, len(before) - 1}:
        assert backlog.at(schedule, step) == pytest.approx(before[step], rel=1e-11)
