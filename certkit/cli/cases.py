"""The commands that start a case and check it."""

import os
from pathlib import Path
from typing import Annotated

import typer

from certkit.cli.options import CaseArgument
from certkit.cli.terminal import reported, say
from certkit.faults import Finding, InputError, refuse


def new(
    case: Annotated[Path | None, typer.Argument(metavar="CASE", help="The workbook to create.")] = None,
    example: Annotated[
        str | None, typer.Option("--example", "-e", metavar="NAME", help="Start from this example.")
    ] = None,
    list_examples: Annotated[bool, typer.Option("--list", help="List the examples.")] = False,
) -> None:
    """Create a blank workbook to fill in, or a copy of an example."""
    with reported():
        from certkit.replacing import replace_all
        from certkit.workbook import examples

        if list_examples:
            for name, line in examples.names().items():
                say(f"{name:<18}{line}")
            return
        source = examples.path_of(example)
        if case is None and example is None:
            raise InputError([Finding("", "no workbook is named; try `certkit new my-case.xlsx`, or --list")])
        target = Path(source.name) if case is None else case if case.suffix else Path(f"{case}.xlsx")
        if target.suffix.lower() != ".xlsx":
            raise InputError([Finding(str(target), "a new workbook is an .xlsx file; end its name so")])
        if target.exists():
            raise InputError([Finding(str(target), "the file exists already; choose another name")])
        beside = {target.with_name(one.name): one.read_bytes() for one in examples.side_files(example)}
        refuse(
            Finding(
                str(path),
                "the example needs a file of this name, and another is there; choose another folder",
            )
            for path, content in beside.items()
            if os.path.lexists(path) and not (path.is_file() and path.read_bytes() == content)
        )
        files = {target: source.read_bytes()} | {
            path: one for path, one in beside.items() if not path.exists()
        }
        replace_all(files)
        step = "Run it" if example else "Fill it in, then run it"
        say(f"Wrote {', '.join(map(str, files))}. {step} with `certkit run`.")


def check(case: CaseArgument) -> None:
    """List every fault and warning of a workbook, with no analysis."""
    with reported():
        from certkit.analysis.suspect_inputs import input_warnings
        from certkit.jobs import check_findings
        from certkit.workbook.reader import read_case

        read = read_case(case)
        warnings = [
            *input_warnings(read),
            *(one for update in check_findings(read) for one in update.warnings),
        ]
        for warning in warnings:
            say(f"warning: {warning}")
        say(f"{case}: no faults; {len(warnings)} warning{'' if len(warnings) == 1 else 's'}.")
