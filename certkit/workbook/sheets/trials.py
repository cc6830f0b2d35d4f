"""POD curves that are fitted to the sheet Trials."""

from collections.abc import Sequence
from dataclasses import replace

from certkit.probability.curves import Curve
from certkit.workbook.cells.kinds import LENGTH
from certkit.workbook.cells.measures import Measures, Stated
from certkit.workbook.cells.spelling import quoted
from certkit.workbook.tables.entries import Entry, gathered, joined_sources, under_unit_column
from certkit.workbook.tables.values import Reading

_GAUGE = ("threshold", "floor", "saturation")
FIT_OPTIONS = ("fit", "link", "log_size", "log_signal", *_GAUGE)
"""The fields of the sheet Curves that say how a curve is fitted."""


def fitted_curve(
    rows: Sequence[Entry], trials: Sequence[Entry], x_unit: Stated | None, measures: Measures
) -> Curve | None:
    """The curve of these `rows` of the sheet Curves, in mm, carrying its fit."""
    entry = gathered(rows, FIT_OPTIONS)
    kind = "signal" if any(trial.given("signal") for trial in trials[:1]) else "hit"
    _check_options(entry, kind)
    named = any(trial.given("target") for trial in trials)
    for trial in trials:
        _check_trial(trial, kind, named, trials[0])
        quantity = under_unit_column(trial, "size", x_unit) if "size" in trial.values else None
        trial.put("size", quantity and measures.convert(quantity, LENGTH, "Size"))
    if kind == "signal":
        _to_numbers(entry, trials)
    if any(row.broken for row in (entry, *rows, *trials)):
        return None
    from certkit.fitting.pod.procedure import fit_pod  # Most workbooks need not wait for scipy.optimize.

    options = {name: entry.values[name] for name in FIT_OPTIONS[1:] if name in entry.values}
    options[f"{kind}s"] = [trial.values[kind] for trial in trials]
    options["targets"] = [trial.values["target"].casefold() for trial in trials] if named else None
    cells = {f"{key}{i}": trial.where(key) for i, trial in enumerate(trials) for key in ("size", kind)}
    sizes = [trial.values["size"] for trial in trials]
    if not (fit := measures.log.attempt(lambda: fit_pod(sizes, **options, cells=entry.cells | cells))):
        return None
    name = rows[0].values.get("name", "")
    curve = fit.lower_curve(name) if entry.values["fit"] == "lower_bound" else fit.curve(name)
    source = "; ".join(filter(None, [curve.source, joined_sources([*rows, *trials])]))
    return replace(curve, source=source, _cells={"": entry.where()})


def _check_options(entry: Entry, kind: str) -> None:
    for name in (*_GAUGE, "log_signal") if kind == "hit" else ():
        if entry.values.get(name, False) is not False:
            entry.refuse(name, "this is for signals, and the curve's trials are hits and misses; clear it")
    if kind == "signal" and entry.values.get("link", "probit") != "probit":
        entry.refuse("link", "signals give a probit curve; clear Link")
    if kind == "signal" and not entry.given("threshold"):
        entry.refuse(
            "threshold", "the curve's trials are signals; give the Threshold above which one is a hit"
        )


def _check_trial(trial: Entry, kind: str, named: bool, first: Entry) -> None:
    other = "hit" if kind == "signal" else "signal"
    if trial.given(other):
        trial.refuse(
            other,
            f"a curve is fitted to hits or to signals, and {first.where(kind)} is a {kind}; keep one kind",
        )
    elif not trial.given(kind):
        trial.refuse(kind, "the trial has no outcome; give its Hit or its Signal, also where it was missed")
    if named and not trial.given("target"):
        trial.refuse("target", "the curve's other trials name their Target; name this one's too")


def _to_numbers(entry: Entry, trials: Sequence[Entry]) -> None:
    """Strip the signals and their limits of their unit, which is not converted and so must be one."""
    read = [trial for trial in trials if "signal" in trial.values]
    if not read:
        return
    unit, where = read[0].values["signal"].unit, read[0].where("signal")
    for row, name in [*((trial, "signal") for trial in read), *((entry, name) for name in _GAUGE)]:
        reading: Reading | None = row.values.get(name)
        # Beside signals in %, a bare 0.4 may or may not be 40%.
        if reading and (reading.unit == unit or (row is entry and not reading.unit and unit != "%")):
            row.put(name, reading.value)
        elif reading:
            this, that = (f"the unit {quoted(text)}" if text else "no unit" for text in (reading.unit, unit))
            row.refuse(name, f"this has {this}, but the signal at {where} has {that}; give them one unit")
