"""The commands that analyse a case and write its files."""

import os
import shlex
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

from certkit.cli.options import CaseArgument
from certkit.cli.terminal import Status, progress_bar, reported, say
from certkit.faults import Finding, InputError
from certkit.replacing import OutputError, check_targets

if TYPE_CHECKING:
    from certkit.workers.state import Session

OutputOption = Annotated[
    Path, typer.Option("--output", "-o", metavar="DIR", help="The folder for the files.")
]
StyleOption = Annotated[Path | None, typer.Option(metavar="FILE", help="Your company's report style (TOML).")]
JobsOption = Annotated[int, typer.Option("--jobs", "-j", metavar="N", help="Use this many processes.")]
SchedulerOption = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Send the work to this Dask scheduler.")
]
SolverOption = Annotated[
    str | None, typer.Option(metavar="PROGRAM", help="The program that solves models of kind external.")
]
ArgumentsOption = Annotated[
    list[str] | None,
    typer.Option(
        "--solver-argument",
        metavar="WORD",
        help="One argument for the solver, with {job} and {deck} filled in; repeat it for more. [default: {job}]",
    ),
]
CacheOption = Annotated[
    Path | None,
    typer.Option(metavar="DIR", help="Keep expensive runs here. [default: certkit-cache, beside the output]"),
]
NoCacheOption = Annotated[bool, typer.Option("--no-cache", help="Neither read nor write a cache.")]

_Job = Literal["analyse", "plan", "size"]
_PLANNED = "planned.xlsx"
_CACHE = "certkit-cache"
_join = subprocess.list2cmdline if os.name == "nt" else shlex.join
"""Quotes a command as this system's shell would take it again."""


def _command(name: str, job: _Job, purpose: str) -> Callable[..., None]:
    """The commands differ only in their job."""

    def command(
        case: CaseArgument,
        output: OutputOption = Path("out"),
        style: StyleOption = None,
        jobs: JobsOption = 1,
        scheduler: SchedulerOption = None,
        solver: SolverOption = None,
        arguments: ArgumentsOption = None,
        cache: CacheOption = None,
        no_cache: NoCacheOption = False,
    ) -> None:
        with reported():
            if cache and no_cache:
                raise InputError([Finding("--cache", "this contradicts --no-cache; give one of them")])
            if arguments and solver is None:
                raise InputError([Finding("--solver-argument", "there is no program for it; give --solver")])
            # Before the default cache, which lies beside the output, can take the blame.
            check_targets([output / "report.pdf"], ())
            how = {
                "jobs": jobs,
                "scheduler": scheduler,
                "cache": None if no_cache else cache or output.resolve().parent / _CACHE,
                "solver": None if solver is None else [solver, *(arguments or ())],
            }
            passed = _do(job, case, output, style, how)
        raise typer.Exit(Status.COMPLIANT if passed else Status.NOT_COMPLIANT)

    command.__name__, command.__doc__ = name, purpose
    return command


run = _command("run", "analyse", "Analyse a case; write the report and the results.")
plan = _command("plan", "plan", "Find the cheapest inspection plan that meets the target.")
size = _command("size", "size", "Find each zone's highest limit stress that meets the target.")


@contextmanager
def _working(how: dict[str, Any]) -> Iterator["Session"]:
    from certkit.faults import WorkError
    from certkit.workers import running
    from certkit.workers.threads import one_thread

    try:
        # numpy is not loaded yet, so this process will round just as a worker does.
        with one_thread(), progress_bar() as progress, running(**how, progress=progress) as session:
            yield session
    except WorkError as error:
        raise OutputError(f"{error} No results were written.") from error


def _do(job: _Job, path: Path, folder: Path, style_path: Path | None, how: dict[str, Any]) -> bool:
    """Write the files and the summary, and say whether the case passed."""
    with _working(how) as session:
        from certkit import jobs
        from certkit.cli.summary import summary
        from certkit.report.files import check_folder, contents, place
        from certkit.report.style import load_style
        from certkit.workbook.planned import planned_workbook
        from certkit.workbook.reader import read_case

        case, style = read_case(path), load_style(style_path)
        check_folder(folder, case)
        if job == "plan":
            check_targets([folder / _PLANNED], {file.sha256 for file in case._files})
        results = getattr(jobs, job)(case, progress=session.progress)
        if session.progress:
            session.progress("Writing the report", 0, 1)
        files = contents(results, folder, style, _join(["certkit", *sys.argv[1:]]))
        if job == "plan":
            files[folder / _PLANNED] = planned_workbook(results.case, path, folder)
        written = place(files)
    passed = results.verdict in ("compliant", None)
    say((results.verdict or "nothing to judge").upper(), colour="green" if passed else "red")
    for line in summary(results):
        say(line)
    if session.runs or session.reused:
        reused = f", {session.reused} taken from {session.cache}" if session.reused else ""
        say(f"\nModel runs: {session.runs} made{reused}")
    say(f"\nWrote {', '.join(file.name for file in written)} in {folder}")
    return passed
