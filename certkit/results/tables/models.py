"""The tables of the strength models, and of the residual strength curves that came from them."""

from collections.abc import Iterator, Mapping

import pandas as pd

from certkit.results.exhibits import PROPERTY_UNITS, curves_from
from certkit.results.models import Details, ModelResult, ResidualResult
from certkit.results.results import Results
from certkit.results.tables.frames import Tables, filled, frame, points


def models(results: Results) -> Tables:
    """Strengths are in each model's own unit."""
    found = results.models
    residuals = {name: fit for name, fit in results.fits.items() if isinstance(fit, ResidualResult)}
    if not (found or residuals or results._exhibits.models):
        return
    details = {fit.model: fit.details for fit in residuals.values()}
    details |= {name: one.details for name, one in found.items()}
    units = {name: one.unit for name, one in found.items()}
    yield from filled({**_statistics(found), "Model inputs": _inputs(results), **_details(details, units)})
    curves = [
        (name, fit.model, fit.intact, fit.knockdown, x, y)
        for name, fit in residuals.items()
        for shown in curves_from(results._exhibits, fit)[:1]
        for x, y in zip(shown.x, shown.y, strict=True)
    ]
    columns = ["Curve", "Model", "Intact strength", "Knockdown", "Damage size [mm]", "Fraction of strength"]
    yield from filled({"Residual curves": pd.DataFrame(curves, columns=columns)})


def _statistics(found: Mapping[str, ModelResult]) -> dict[str, pd.DataFrame]:
    return {
        "Models": frame(
            ("Model",),
            found.items(),
            kind="Kind",
            unit="Unit",
            nominal="Nominal",
            mean="Mean",
            sd="SD",
            mean_error="Standard error of mean",
            tail_error="Tail error",
            zero_probability="Probability of no strength",
            calls="Calls",
            method="Method",
        ),
        "Model quantiles": frame(
            ("Model", "Unit"),
            ((name, one.unit, quantile) for name, one in found.items() for quantile in one.quantiles),
            probability="Probability",
            estimate="Estimate",
            strength="Safe-side strength",
            error="Relative error of probability",
        ),
        "Model CDFs": points(
            ("Model", "Unit", "Strength", "Probability"),
            ((name, one.unit, one.cdf) for name, one in found.items() if one.cdf),
        ),
        "Model sensitivities": frame(
            ("Model", "By", "Name"),
            (
                (name, by, *entry)
                for name, one in found.items()
                for by, shares in (("input", one.by_input), ("scale", one.by_scale))
                for entry in shares.items()
            ),
            variance="Share of variance",
            tail="Share of tail",
        ),
    }


def _inputs(results: Results) -> pd.DataFrame:
    return frame(
        ("Model",),
        ((model.name, one) for model in results._exhibits.models for one in model.inputs),
        name="Input",
        form="Form",
        value="Value",
        text="Entry",
        unit="Unit",
        default="Default",
        source="Source",
    )


def _details(found: Mapping[str, Details], units: Mapping[str, str]) -> dict[str, pd.DataFrame]:
    """A model that only gives a residual strength curve has no result, and so is not among the `units`."""
    unit = {name: units.get(name, "as the model") for name in found}
    figures = [(name, *figure) for name, one in found.items() for figure in _figures(one, unit[name])]
    return {
        "Model details": pd.DataFrame(figures, columns=["Model", "Quantity", "Value", "Unit"]),
        "Model ply failures": frame(
            ("Model", "Plies", "Governing"),
            (
                (name, ", ".join(map(str, failure.plies)), failure == one.laminate.governing, failure)
                for name, one in found.items()
                if one.laminate
                for failure in one.laminate.failures
            ),
            mode="Mode",
            strength="Strength",
        ).assign(Unit=lambda table: table["Model"].map(unit)),
        "Model load curves": points(
            ("Model", "Displacement [mm]", "Load [N]"),
            (
                (name, one.solved.load_displacement)
                for name, one in found.items()
                if one.solved and one.solved.load_displacement
            ),
        ),
    }


def _figures(details: Details, unit: str) -> Iterator[tuple[str, float, str]]:
    if laminate := details.laminate:
        yield from (("Plies", laminate.plies, ""), ("Thickness", laminate.thickness, "mm"))
        for name, value in {**laminate.moduli, **laminate.ply_properties}.items():
            yield name, value, PROPERTY_UNITS.get(name, "MPa")
    if buckling := details.buckling:
        yield "Bend-twist factor", buckling.bend_twist_factor, ""
        yield "Buckling strength", buckling.strength, unit
        yield "Classical buckling strength", buckling.classical, unit
        for axis, waves in zip("xy", buckling.half_waves or (), strict=False):
            yield f"Half-waves along {axis}", waves, ""
    if notch := details.notch:
        yield "Stress concentration", notch.stress_concentration, ""
        yield "Fraction of strength", notch.fraction, ""
        if fit := notch.calibration:
            yield from (("Tests", fit.tests, ""), ("SD of ln(strength)", fit.scatter, ""))
            yield from ((name, value, PROPERTY_UNITS[name]) for name, value in fit.fitted.items())
    if surrogate := details.surrogate:
        yield "Runs", surrogate.runs, ""
        yield "Cross-validated error", surrogate.error, ""
        yield "Largest cross-validated error", surrogate.worst_error, ""
    if solved := details.solved:
        if solved.elements:
            yield "Elements", solved.elements, ""
        yield from ((name, figure.value, figure.unit) for name, figure in solved.figures.items())
    if external := details.external:
        yield external.quantity, external.value, external.value_unit
