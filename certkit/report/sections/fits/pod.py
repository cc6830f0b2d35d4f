"""A curve of the probability of detection, with the trials that it was fitted to."""

from certkit.probability.curves import Curve, FormulaCurve
from certkit.report.charts import Axis, Chart, Level, Line, Mark, Points
from certkit.report.document import Document, Row
from certkit.report.numbers import exact, number, rounded_up
from certkit.report.sections.shared import bracketed, warning
from certkit.report.text import Text
from certkit.results.fits import PodFit, SignalFit
from certkit.results.results import Results

_CURVES = {
    "logit": r"\mathrm{POD}(a) = \frac{1}{1 + \exp(-z)}",
    "probit": r"\mathrm{POD}(a) = \Phi(z)",
    "cloglog": r"\mathrm{POD}(a) = 1 - \exp\left(-\exp(z)\right)",
}


def write(doc: Document, results: Results, name: str, fit: PodFit) -> None:
    """Which of the fit's two curves the case uses, and then the fit."""
    doc.heading("heading", name=name)
    used = [one.pod for zone in results.case.zones for one in zone.inspections if one.pod._fit is fit]
    best = [curve for curve in used if isinstance(curve, FormulaCurve)]
    if used:
        doc.paragraph("uses_both" if 0 < len(best) < len(used) else "uses_best" if best else "uses_bound")
    describe(doc, fit, name, _unit(fit, used[0]) if used else "")


def describe(doc: Document, fit: PodFit, name: str, unit: str) -> None:
    """The model, the plot, the figures and the warnings. `unit` is that of the sizes, if it is known."""
    doc.paragraph("signals" if fit.signal else "hits", link=doc.words(f"links.{fit.link}"))
    size = r"\ln\,a" if fit.log_size else "a"
    doc.equation(rf"{_CURVES[fit.link]}, \quad z = b_0 + b_1\,{size} = \frac{{{size} - \mu}}{{\sigma}}")
    label: Text = doc.words("size_in", unit=unit) if unit else doc.words("size")
    charts = [_curve(doc, fit, label), *([_signal(doc, fit.signal, label)] if fit.signal else [])]
    doc.figure("plot", charts, name=name)
    sizes: Row = {
        "targets": fit.targets,
        "readings": fit.readings,
        "hits": fit.hits,
        "a50": fit.a50,
        "a90": fit.a90,
        "a90_95": rounded_up(fit.a90_95),
    }
    doc.table("sizes", [sizes], name=name, unit=bracketed(unit))
    line = {"intercept": fit.intercept, "slope": fit.slope, "mu": fit.mu, "sigma": fit.sigma}
    figures = {key: number(value, 5) for key, value in (line | {"deviance": fit.deviance}).items()}
    doc.table("parameters", [figures], name=name)
    if signal := fit.signal:
        regression: Row = {
            "intercept": number(signal.intercept, 5),
            "slope": number(signal.slope, 5),
            "sd": number(signal.sd, 5),
            "threshold": exact(signal.threshold),
            "left": signal.left_censored,
            "right": signal.right_censored,
        }
        y = doc.words("regression.log_signal" if signal.log_signal else "regression.signal")
        x = doc.words("regression.log_size" if fit.log_size else "regression.size")
        doc.table("regression", [regression], y=y, x=x)
    doc.paragraph("warnings" if fit.warnings else "no_warnings")
    doc.bullets(warning(doc, one) for one in fit.warnings)


def _unit(fit: PodFit, curve: Curve) -> str:
    """The unit of the trials, so far as a curve made from them shows it."""
    if isinstance(curve, FormulaCurve):
        return curve.x_unit or ("mm" if curve.x_scale == 1 else "")
    return "mm" if curve.x[-1] == fit._lower_table.x[-1] else ""


def _curve(doc: Document, fit: PodFit, label: Text) -> Chart:
    marks: list[Mark] = [
        Line(fit.line.x, fit.line.y, label=doc.words("plot.best"), tone="accent"),
        Line(fit.lower_bound.x, fit.lower_bound.y, label=doc.words("plot.bound"), tone="bad"),
        Points(fit.outcomes.x, fit.outcomes.y, label=doc.words("plot.trials"), tone="muted", shape="tick"),
        Points(fit.grouped.x, fit.grouped.y, label=doc.words("plot.groups"), tone="muted", shape="ring"),
        Points([fit.a50, fit.a90], [0.5, 0.9], label=doc.words("plot.sizes"), tone="accent"),
        Points([fit.a90_95], [0.9], label=doc.words("plot.a90_95"), tone="bad"),
    ]
    y = Axis(doc.words("plot.y"), low=-0.05, high=1.05)
    return Chart(Axis(label, low=0, high=float(fit.line.x[-1])), y, marks, stretch=1.5)


def _signal(doc: Document, signal: SignalFit, label: Text) -> Chart:
    marks: list[Mark] = [
        Points(signal.readings.x, signal.readings.y, label=doc.words("plot.readings"), shape="ring"),
        Line(signal.line.x, signal.line.y, label=doc.words("plot.regression"), tone="accent"),
        Level(y=signal.threshold, label=doc.words("plot.threshold"), tone="bad"),
    ]
    return Chart(
        Axis(label, low=0), Axis(doc.words("plot.signal"), log=signal.log_signal), marks, stretch=1.5
    )
