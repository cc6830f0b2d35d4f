"""A POD curve from a file of trials."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, Literal, NamedTuple

from certkit.case.case import InputFile
from certkit.fitting.pod.procedure import fit_pod
from certkit.results.fits import PodFit
from certkit.workbook.data.files import read_table
from certkit.workbook.data.table import DataColumn


class FileFit(NamedTuple):
    """A fit, the unit of its sizes if the file states one, and the file."""

    fit: PodFit
    unit: str
    file: InputFile


def fit_file(
    path: str | os.PathLike[str],
    size: str,
    kind: Literal["hit", "signal"],
    outcomes: Sequence[str],
    *,
    target: str | None = None,
    sheet: str | None = None,
    where: Sequence[str] = (),
    cells: Mapping[str, str] | None = None,
    **options: Any,
) -> FileFit:
    """Fit the columns `outcomes`, which are repeated readings if there are several, against `size`.

    `options` are those of `fit_pod`, and `cells` says where they were given. A blank outcome is a fault:
    it may be a miss, and to skip it would flatter the curve.
    """
    names = [size, *outcomes]
    table = read_table(path, [*names, *([target] if target else [])], sheet=sheet, where=where)
    table = table.with_any(names)
    sizes = table.numbers(size)
    read: list[DataColumn[Any]] = [(table.flags if kind == "hit" else table.numbers)(n) for n in outcomes]
    labels: Sequence[object] = table.rows
    if target:
        labels = [text and text.casefold() for text in table.texts(target).values]
    for column in read:
        if column.unit != read[0].unit:
            table.log.fault(table.where, f"{column.name} and {read[0].name} differ in unit; give them one")
    table.check()
    places = {"": table.grid.name, **(cells or {})}
    places |= {f"size{i}": cell for i, cell in enumerate([*sizes.cells] * len(read))}
    places |= {f"{kind}{i}": cell for i, cell in enumerate(cell for one in read for cell in one.cells)}
    options[f"{kind}s"] = [value for column in read for value in column.values]
    options["targets"] = [*labels] * len(read) if target or len(read) > 1 else None
    every: list[Any] = [*sizes.values] * len(read)
    fit = fit_pod(every, **options, cells=places)
    return FileFit(replace(fit, warnings=(*table.log.warnings, *fit.warnings)), sizes.unit, table.file)
