"""The arguments and options that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

CaseArgument = Annotated[Path, typer.Argument(metavar="CASE", help="The workbook.", show_default=False)]
DataArgument = Annotated[
    Path, typer.Argument(metavar="FILE", help="A CSV file or a workbook.", show_default=False)
]
SheetOption = Annotated[
    str | None, typer.Option(metavar="NAME", help="The sheet, if several have the columns.")
]
WhereOption = Annotated[
    list[str] | None,
    typer.Option(metavar="FILTER", help='Keep only such rows, as in "panel = A". Repeatable.'),
]
JsonOption = Annotated[bool, typer.Option("--json", help="Print JSON, and nothing else.")]
