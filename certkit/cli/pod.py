"""The command that fits a POD curve to a file of detection trials."""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from certkit.cli.options import DataArgument, JsonOption, SheetOption, WhereOption
from certkit.cli.terminal import answer, reported
from certkit.faults import Finding, InputError

if TYPE_CHECKING:
    from certkit.results.fits import PodFit


def pod(
    file: DataArgument,
    *,
    size: Annotated[str, typer.Option(metavar="COL", help="The column of sizes.")],
    hit: Annotated[
        list[str] | None, typer.Option(metavar="COL", help="A column of hits and misses. Repeatable.")
    ] = None,
    signal: Annotated[
        list[str] | None,
        typer.Option(metavar="COL", help="A column of signals, in place of hits. Repeatable."),
    ] = None,
    link: Annotated[
        str | None, typer.Option(metavar="NAME", help="For hits: logit (the default), probit or cloglog.")
    ] = None,
    log_size: Annotated[bool, typer.Option(help="Fit against the logarithm of the size.")] = True,
    threshold: Annotated[float | None, typer.Option(help="A signal above this is a hit.")] = None,
    floor: Annotated[float | None, typer.Option(help="Signals at or below this are censored.")] = None,
    saturation: Annotated[float | None, typer.Option(help="Signals at or above this are censored.")] = None,
    log_signal: Annotated[bool, typer.Option(help="Fit the logarithm of the signal.")] = False,
    target: Annotated[
        str | None, typer.Option(metavar="COL", help="The column that names each damage, if rows repeat one.")
    ] = None,
    sheet: SheetOption = None,
    where: WhereOption = None,
    plot: Annotated[Path | None, typer.Option(metavar="FILE.pdf", help="Draw the fit in this file.")] = None,
    as_json: JsonOption = False,
) -> None:
    """Fit a POD curve to detection trials, after MIL-HDBK-1823A."""
    with reported():
        from certkit.replacing import check_targets, replace_all
        from certkit.results.plain import plain
        from certkit.workbook.data.trial_files import fit_file

        if plot and plot.suffix.lower() != ".pdf":
            raise InputError([Finding("--plot", "the plot is a PDF file; end its name with .pdf")])
        if bool(hit) == bool(signal):
            raise InputError([Finding("", "a fit needs one kind of outcome; give either --hit or --signal")])
        if signal and link and link.lower() != "probit":
            raise InputError([Finding("--link", "signals give a probit curve; drop the link")])
        fit, unit, read = fit_file(
            file,
            size,
            "hit" if hit else "signal",
            hit or signal or [],
            target=target,
            sheet=sheet,
            where=where or [],
            cells={name: f"--{name}" for name in ("link", "threshold", "floor", "saturation")},
            link=(link or "logit").lower(),
            log_size=log_size,
            threshold=threshold,
            floor=floor,
            saturation=saturation,
            log_signal=log_signal,
        )
        if plot:
            from certkit.report.pod import pod_plot

            check_targets([plot], {read.sha256})
            replace_all({plot: pod_plot(fit, f"{file.name}: {size}", unit=unit)})
        found = {**plain(fit), "formula": fit.formula, "unit": unit, "file": plain(read)}
        lines = [*_summary(fit, unit), *([f"Wrote {plot}"] if plot else [])]
        answer(lines, found, fit.warnings, as_json=as_json)


def _summary(fit: "PodFit", unit: str) -> Iterator[str]:
    yield (
        f"{'Signal' if fit.signal else 'Hit/miss'} fit, {fit.link} in {'ln(size)' if fit.log_size else 'size'}: "
        f"{fit.targets} targets, {fit.readings} readings, {fit.hits} hits"
    )
    if fit.signal:
        yield f"Censored: {fit.signal.left_censored} at the floor, {fit.signal.right_censored} at saturation"
    for name, size in (("a50", fit.a50), ("a90", fit.a90), ("a90/95", fit.a90_95)):
        yield f"  {name:<8}{size:.4g} {unit}".rstrip()
    yield f"Sizes are in {unit or 'the unit of the file'}. The 95% bound is the {fit.bound} one."
    yield f"POD(x) = {fit.formula}"
