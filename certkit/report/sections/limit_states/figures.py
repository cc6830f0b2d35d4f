"""The figures of a limit state: what drives it, how its methods converged, and failure against load."""

from collections.abc import Mapping

import numpy as np

from certkit.arrays import Floats
from certkit.reliability.results import History, LimitStateResult, LoadCurve
from certkit.report.charts import Axis, Band, Bars, Chart, Level, Line, Mark, Points
from certkit.report.document import Document
from certkit.report.numbers import criterion
from certkit.report.sections.limit_states.answers import method_name
from certkit.report.text import Text, joined

_MOST_BARS, _MOST_MODES = 10, 5


def write(doc: Document, found: LimitStateResult) -> None:
    """Each figure that the results have the points for."""
    _influence(doc, found)
    _sobol(doc, found)
    histories = [
        _convergence(doc, method_name(doc, key), result.history)
        for key, result in found.methods.items()
        if result.history and result.history.calls.size > 2 and result.probability
        if key != "sorm" or "form" not in found.methods
    ]
    searched = any(one.history and one.history.quantity == "beta" for one in found.methods.values())
    doc.figure(
        "convergence", histories, name=found.name, search=doc.words("convergence.search") if searched else ""
    )
    _membership(doc, found)
    _against_load(doc, found)


def _leaders(shares: Mapping[str, float]) -> list[str]:
    return sorted(shares, key=lambda name: -shares[name])[:_MOST_BARS]


def _bars(names: list[str], values: Mapping[str, float | None], label: Text) -> Chart:
    lengths = np.array([values.get(name) for name in names], float)
    return Chart(Axis(label), Axis(categories=names), [Bars(lengths, tone="accent")])


def _influence(doc: Document, found: LimitStateResult) -> None:
    key, result = max(
        found.methods.items(), key=lambda item: (bool(item[1].importance), not item[1].surrogate)
    )
    if not (names := _leaders(result.importance)):
        return
    charts = [_bars(names, result.importance, doc.words("influence.importance"))]
    for moment in ("mean", "sd") if result.sensitivities else ():
        values = {name: getattr(one, moment) for name, one in result.sensitivities.items()}
        charts.append(_bars(names, values, doc.words(f"influence.{moment}")))
    total = len(result.importance)
    notes = ["fitted" if result.surrogate else "sampled" if result.standard_error else "tangent"]
    own = [result.sensitivities.get(name) for name in names]
    notes += ["absent"] * (bool(result.sensitivities) and any(not one or one.sd is None for one in own))
    doc.figure(
        "influence",
        charts,
        name=found.name,
        method=method_name(doc, key),
        part=doc.part(len(names), total),
        basis=joined((doc.words(f"influence.{note}") for note in notes), " "),
    )


def _sobol(doc: Document, found: LimitStateResult) -> None:
    if sobol := found.sobol:
        names = _leaders(sobol.total)
        charts = [
            _bars(names, sobol.first_order, doc.words("sobol.first_order")),
            _bars(names, sobol.total, doc.words("sobol.with_interactions")),
        ]
        doc.figure(
            "sobol",
            charts,
            name=found.name,
            part=doc.part(len(names), len(sobol.total)),
            account=doc.sentence(sobol.account),
            error=sobol.error,
            calls=int(sobol.calls),
        )


def _target(doc: Document, target: float | None) -> list[Mark]:
    if target is None:
        return []
    return [Level(y=target, label=doc.words("/common.target", target=criterion(target)), tone="bad")]


def _band(doc: Document, x: Floats, lower: Floats | None, upper: Floats | None) -> list[Mark]:
    if lower is None or upper is None:
        return []
    return [Band(x, lower, upper, label=doc.words("/common.columns.bounds"), tone="accent")]


def _convergence(doc: Document, title: Text, history: History) -> Chart:
    probable = history.quantity == "probability"
    # An estimate of 0 only says that nothing had failed yet.
    estimate = np.where(history.estimate > 0, history.estimate, np.nan) if probable else history.estimate
    marks: list[Mark] = [
        *_band(doc, history.calls, history.lower, history.upper),
        Line(history.calls, estimate, tone="accent"),
        Points(history.calls[-1:], estimate[-1:], tone="accent"),
    ]
    wide = probable and bool(np.any(estimate > 10 * estimate[-1]) or np.any(estimate < estimate[-1] / 10))
    y = Axis(doc.words(f"convergence.{history.quantity}"), log=wide)
    return Chart(Axis(doc.words("convergence.calls")), y, marks, title, stretch=0.8)


def _membership(doc: Document, found: LimitStateResult) -> None:
    if (result := found.methods.get("possibility")) and (cuts := result.cuts):
        ends = [(cut.lower, cut.alpha) for cut in cuts]
        # A straight line between a few cuts would cross 0 at another possibility than that which was found.
        if result.possibility and result.possibility < 1:
            ends = sorted([*ends, (0.0, result.possibility)])
        ends += [(cut.upper, cut.alpha) for cut in reversed(cuts)]
        marks: list[Mark] = [
            Line(*np.transpose(ends), tone="accent"),
            Level(x=0, label=doc.words("membership.boundary"), tone="bad"),
        ]
        y = Axis(doc.words("membership.y"), low=0, high=1)
        doc.figure(
            "membership", [Chart(Axis(doc.words("membership.x")), y, marks, stretch=0.7)], name=found.name
        )


def _against_load(doc: Document, found: LimitStateResult) -> None:
    charts, accounts = [], {}
    for kind in ("probability", "possibility"):
        curve: LoadCurve | None = getattr(found, f"{kind}_curve")
        accounts[kind] = doc.sentence(curve.account) if curve else ""
        if not curve or not curve.loads.size:
            continue
        whole = doc.words("modes.system") if found.modes else ""
        marks = _band(doc, curve.loads, curve.lower, curve.upper)
        marks.append(Line(curve.loads, curve.values, label=whole, tone="text" if whole else "accent"))
        if curve.loads.size < 12:
            marks.append(Points(curve.loads, curve.values, tone="text" if whole else "accent"))
        modes = [(name, own) for name, one in found.modes.items() if (own := getattr(one, f"{kind}_curve"))]
        marks += [Line(own.loads, own.values, label=name) for name, own in modes[:_MOST_MODES]]
        x = Axis(f"{curve.load} [{curve.unit}]" if curve.unit else curve.load)
        if kind == "probability":
            marks += _target(doc, found.target)
            charts.append(Chart(x, Axis(doc.words("load.probability"), log=True, high=1), marks))
        else:
            charts.append(Chart(x, Axis(doc.words("load.possibility"), low=0, high=1), marks))
    doc.figure("load", charts, name=found.name, **accounts)
