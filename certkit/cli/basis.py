"""The command that works out basis values from a file of coupon tests."""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from certkit.cli.options import DataArgument, JsonOption, SheetOption, WhereOption
from certkit.cli.terminal import answer, reported

if TYPE_CHECKING:
    from certkit.results.allowables import Basis, BasisFit, Diagnostic


def basis(
    file: DataArgument,
    *,
    value: Annotated[str, typer.Option(metavar="COL", help="The column of strengths.")],
    batch: Annotated[str | None, typer.Option(metavar="COL", help="The column of batches.")] = None,
    condition: Annotated[
        str | None, typer.Option(metavar="COL", help="The column of conditions, such as RTD and ETW.")
    ] = None,
    distribution: Annotated[
        str,
        typer.Option(metavar="NAME", help="auto, normal, weibull, lognormal, nonparametric, ranks or anova."),
    ] = "auto",
    pooling: Annotated[
        str, typer.Option(metavar="NAME", help="Across conditions: auto, none, sd or cv.")
    ] = "auto",
    modified_cov: Annotated[
        bool, typer.Option("--modified-cov", help="Raise a COV that is under 8%.")
    ] = False,
    reference: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="The condition that knockdowns refer to; else RTD or RTA."),
    ] = None,
    override: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="A diagnostic to treat as passed. Repeatable.")
    ] = None,
    sheet: SheetOption = None,
    where: WhereOption = None,
    as_json: JsonOption = False,
) -> None:
    """Work out A- and B-basis values from coupon tests, after CMH-17."""
    with reported():
        from certkit.results.plain import plain
        from certkit.workbook.data.files import read_table
        from certkit.workbook.sheets.coupons import fit_coupons

        names = [name for name in (value, batch, condition) if name]
        table = read_table(file, names, sheet=sheet, where=where or []).with_any(names)
        strengths = table.numbers(value)
        fit = fit_coupons(
            table,
            strengths.values,
            strengths.cells,
            batch,
            condition,
            distribution=distribution,
            pooling=pooling,
            modified_cov=modified_cov,
            reference=reference,
            overrides=override or (),
            where=table.grid.name,
        )
        warnings = [*table.log.warnings, *fit.warnings]
        more = {"warnings": warnings, "unit": strengths.unit, "file": table.file}
        answer(_summary(fit, strengths.unit, file), plain(fit) | plain(more), warnings, as_json=as_json)


def _summary(fit: "BasisFit", unit: str, file: Path) -> Iterator[str]:
    for name, one in fit.conditions.items():
        batches = f" in {one.batches} batches" if one.batches else ""
        modified = f" (modified to {one.modified_cov:.2%})" if one.modified_cov else ""
        yield f"{name}: {one.specimens} coupons{batches}, mean {one.mean:.5g}, COV {one.cov:.2%}{modified}"
        yield f"  B-basis    {_bound(one.b)}"
        yield f"  A-basis    {_bound(one.a)}"
        if name != fit.reference and (factor := fit.knockdowns[name].factor):
            yield f"  Knockdown  {factor:.4g} of {fit.reference}"
        yield from map(_diagnostic, one.diagnostics)
    if fit.pooling_diagnostics:
        yield f"Pooled: {', '.join(fit.pooled) or 'none'}"
        yield from map(_diagnostic, fit.pooling_diagnostics)
    yield f"Strengths are in {unit or f'the unit of {file.name}'}."


def _bound(bound: "Basis") -> str:
    why = f": {'; '.join(bound.reasons)}" if bound.reasons else ""
    if bound.value is None:
        return f"none{why}"
    return f"{bound.value:.5g} ({bound.method}){', an estimate' if bound.standing == 'estimate' else ''}{why}"


def _diagnostic(check: "Diagnostic") -> str:
    return f"  {check.status:<11}{check.name}: {check.detail}"
