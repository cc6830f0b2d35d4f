"""The command that checks the installed package against independent answers."""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from certkit.cli.options import JsonOption
from certkit.cli.terminal import Status, answer, progress_bar, reported

if TYPE_CHECKING:
    from certkit.validation import Check, Dossier


def validate(
    group: Annotated[
        str | None, typer.Argument(metavar="GROUP", help="One group of checks, such as airbus; else all.")
    ] = None,
    *,
    output: Annotated[
        Path | None,
        typer.Option(
            "--output", "-o", metavar="FILE.pdf", help="The dossier: validation.pdf, or none with --json."
        ),
    ] = None,
    as_json: JsonOption = False,
) -> None:
    """Check this installation against independent answers.

    It writes the validation dossier, and exits with status 1 if a check fails.
    """
    with reported():
        from certkit import validation

        pdf = output or (None if as_json else Path("validation.pdf"))
        with progress_bar() as progress:
            dossier = validation.validate(group, pdf=pdf, progress=progress)
        answer([*_summary(dossier), f"Wrote {pdf}"], dossier.as_json(), as_json=as_json)
    if dossier.failed:
        raise typer.Exit(Status.NOT_COMPLIANT)


def _summary(dossier: "Dossier") -> Iterator[str]:
    yield f"{'Group':<20}Passed  Failed  Skipped  Stated limits  Against tests"
    for name in dossier.groups:
        counts = dossier.counts(name)
        yield (
            f"{name:<20}{counts['passed']:6}{counts['failed']:8}{counts['skipped']:9}"
            f"{counts['stated limit']:15}  {dossier.against_tests(name)}"
        )
    yield ""
    for check in dossier.checks:
        if not check.passed:
            yield f"{check.outcome}: {check.group}: {check.name}: {_account(check)}"
    counts = dossier.counts()
    yield f"Code: SHA-256 {dossier.installation.sha256}"
    yield (
        f"{counts['passed']} passed, {counts['failed']} failed, {counts['skipped']} skipped, "
        f"{counts['stated limit']} at a stated limit."
    )


def _account(check: "Check") -> str:
    if check.reference is None or check.skipped:
        return check.skipped or check.source
    ours = "no value" if check.value is None else f"{check.value:.6g}"
    account = f"{ours} against {check.reference:.6g} +/- {check.tolerance:.2g} {check.unit}".rstrip()
    return account if check.difference is None else f"{account} ({check.difference:+.1%})"
