"""One curve from two columns: its fit, scatter and outliers."""

import math

import numpy as np
from scipy.special import stdtr

from certkit.arrays import Floats
from certkit.case.responses import RESIDUAL, Response
from certkit.faults import Finding, InputError
from certkit.fitting.impact.ends import tabulate
from certkit.fitting.impact.outliers import screen
from certkit.fitting.impact.segments import fit_line
from certkit.fitting.impact.table import Table
from certkit.results.impact_tests import ImpactOutlier, ResponseFit
from certkit.results.series import Series

_LEAST_SPAN = 0.1
"""Tests whose x differ by less than this share are repeats at one level."""


def fit_response(table: Table, column: str, xs: Floats, ys: Floats, use: Response) -> ResponseFit:
    """The curve through the rows that have both `xs` and `ys`. The latter come from `column`."""
    rising = use is not RESIDUAL
    against = "energy" if rising else "damage size"
    rows = np.flatnonzero(~np.isnan(xs + ys))
    x, y = xs[rows], ys[rows]

    def error(wrong: str, mend: str) -> InputError:
        return InputError([Finding(table.where, f"{wrong}; {mend}, or leave out the {column} column")])

    if rows.size < 3:
        raise error(
            f"a curve takes 3 impacts with both {use.label} and {against}, not {rows.size}", "add tests"
        )
    if np.ptp(x) <= _LEAST_SPAN * x.max():
        raise error(f"each {use.label} is at much the same {against}", "test over a wider range")
    flat = error(
        f"{use.label} does not {'rise' if rising else 'fall'} with {against}",
        "check the columns, keep to one laminate and impactor, test over a wider range",
    )
    if np.ptp(y) <= 1e-9 * y.max():
        raise flat
    line = fit_line(x, y, rising)
    if np.ptp(line.values) <= 1e-9 * y.max():
        raise flat
    outlying, expected, score = screen(x, y, line)
    cov, covariance = line.scatter(x, y)
    freedom, residuals = rows.size - line.parameters, y - line(x)
    table_x, table_y, slope = tabulate(line, covariance, freedom, use)
    outliers = (
        ImpactOutlier(row + 1, table.place(column, row), float(y[i]), float(expected[i]), float(score[i]))
        for i, row in enumerate(rows.tolist())
        if outlying[i]
    )
    return ResponseFit(
        quantity=use.label,
        against=against,
        x=tuple(table_x.tolist()),
        y=tuple(table_y.tolist()),
        knots=tuple(line.knots.tolist()),
        fitted=tuple(line.values.tolist()),
        covariance=tuple(map(tuple, covariance.tolist())),
        freedom=freedom,
        extension_slope=slope,
        sd=math.sqrt(residuals @ residuals / freedom),
        cov=cov,
        cov_floor=line.floor,
        trend_significance=_no_trend(x, y if rising else -y),
        tested_x=(float(x.min()), float(x.max())),
        tested_y=(float(y.min()), float(y.max())),
        rows=tuple((rows + 1).tolist()),
        residuals=tuple(residuals.tolist()),
        outliers=tuple(outliers),
        points=Series(x, y),
        flagged=Series(x[outlying], y[outlying]),
        line=Series(table_x, table_y),
    )


def _no_trend(x: Floats, y: Floats) -> float:
    """The chance of so high a correlation if y did not depend on x."""
    r = float(np.corrcoef(x, y)[0, 1])
    return float(stdtr(x.size - 2, -r * math.sqrt((x.size - 2) / max(1 - r * r, 1e-15))))
