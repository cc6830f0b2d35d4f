"""A copy of the user's workbook, with the planned intervals in it."""

import hashlib
import io
import os
from collections import defaultdict
from copy import copy
from pathlib import Path
from typing import Any, NamedTuple

from openpyxl.utils.cell import coordinate_to_tuple

from certkit.case.case import Case
from certkit.case.inspection import Inspection
from certkit.faults import Finding, InputError
from certkit.replacing import check_targets, replace_all
from certkit.workbook.cells.grid import Grid
from certkit.workbook.data.sources import SideFile
from certkit.workbook.formats import sheets_of
from certkit.workbook.formats.rewriting import editable
from certkit.workbook.schema import INSPECTIONS
from certkit.workbook.tables.search import header_row

_FLOWN = next(column for column in INSPECTIONS.columns if column.field == "flown_interval")


class _Member(NamedTuple):
    """One zone's inspection, and the interval that its findings were gathered at, if it has any."""

    zone: str
    inspection: Inspection
    flown: float | None


def write_planned_case(case: Case, source: str | os.PathLike[str], target: str | os.PathLike[str]) -> None:
    """Copy the workbook `source` to `target`, with the intervals of `case`, which was read from it.

    Excel formulas become their saved values in the copy, so that it can be run without recalculating.
    The copy is an .xlsx workbook, whatever the source is.
    Where a zone has service findings, the copy also has the intervals that they were gathered at. It names
    any files beside the workbook by their paths from its own folder, so that all can be moved together.
    """
    check_targets([Path(target)], {file.sha256 for file in case._files})
    replace_all({Path(target): planned_workbook(case, Path(source), Path(target).parent)})


def planned_workbook(case: Case, source: Path, folder: Path) -> bytes:
    """The bytes of that copy, for `folder`. A row of several zones is split where their intervals differ."""
    content = source.read_bytes()
    if hashlib.sha256(content).hexdigest() not in [file.sha256 for file in case._files]:
        raise InputError([Finding(str(source), "this is not the workbook as it was read; plan it again")])
    grids = sheets_of(content, source)
    book = editable(content, grids)
    for file in case._files:
        for cell, pointer in file.pointers.items() if isinstance(file, SideFile) else ():
            book[cell.rpartition("!")[0]].cell(*_place(cell), pointer.seen_from(folder)).data_type = "s"
    rows: dict[int, list[_Member]] = defaultdict(list)
    title = ""
    for zone in case.zones:
        for inspection in zone.inspections:
            if not inspection._cells:
                raise InputError([inspection.finding("", "the workbook does not hold it; add it there")])
            title = inspection.where().rpartition("!")[0]
            # A merged cell is known by its first row, so the row itself is the furthest that is named.
            row = max(_place(cell)[0] for cell in inspection._cells.values())
            rows[row].append(_Member(zone.name, inspection, _flown(case, zone.name, inspection)))
    if rows:
        _unmerge(book[title], min(rows))
    members = [member for row in rows.values() for member in row]
    added = 0
    if any(member.flown and _FLOWN.field not in member.inspection._cells for member in members):
        added = _add_flown_column(book[title], next(grid for grid in grids if grid.name == title))
    for row in sorted(rows, reverse=True):
        _set_intervals(book[title], row, rows[row], added)
    saved = io.BytesIO()
    book.save(saved)
    return saved.getvalue()


def _flown(case: Case, zone: str, inspection: Inspection) -> float | None:
    flown = set()
    for findings in case.findings:
        if findings._key[0] != zone.casefold():
            continue
        if not findings._cells:
            raise InputError([findings.finding("", "the workbook does not hold them; add them there")])
        given = {name.casefold(): hours for name, hours in findings.flown_intervals.items()}
        flown.add(given.get(inspection.name.casefold(), inspection.interval))
    if len(flown) > 1:
        raise InputError(
            [inspection.finding("", "its zone's findings differ in its flown interval; give one")]
        )
    return next(iter(flown), None)


def _add_flown_column(sheet: Any, grid: Grid) -> int:
    """Put the column at the end of the header, and give its number."""
    top = header_row(grid, INSPECTIONS)
    assert top, "the inspections were read from this sheet"
    last = max(grid.rows[top])
    # Remarks may stand beside the table.
    sheet.insert_cols(last + 1)
    _copy(sheet.cell(top, grid.rows[top][last].column), sheet.cell(top, last + 1))
    sheet.cell(top, last + 1, _FLOWN.heading)
    return last + 1


def _place(cell: str) -> tuple[int, int]:
    return coordinate_to_tuple(cell.rpartition("!")[2])


def _unmerge(sheet: Any, first_row: int) -> None:
    for merged in [merged for merged in sheet.merged_cells.ranges if merged.min_row >= first_row]:
        sheet.unmerge_cells(str(merged))
        for row in range(merged.min_row + 1, merged.max_row + 1):
            _copy(sheet.cell(merged.min_row, merged.min_col), sheet.cell(row, merged.min_col))


def _set_intervals(sheet: Any, row: int, members: list[_Member], added: int) -> None:
    """New rows go in just below, so that each zone keeps the order of its inspections."""
    column = {name: _place(cell)[1] for name, cell in members[0].inspection._cells.items()}
    flown = {member.flown for member in members} - {None}
    split = len({member.inspection.interval for member in members}) > 1 or len(flown) > 1
    if split:
        sheet.insert_rows(row + 1, len(members) - 1)
        for offset in range(1, len(members)):
            for cell in sheet[row]:
                _copy(cell, sheet.cell(row + offset, cell.column))
    whole = members[0]._replace(flown=next(iter(flown), None))
    for offset, (zone, inspection, hours) in enumerate(members if split else [whole]):
        if split:
            named = sheet.cell(row + offset, column["zones"], zone)
            named.data_type = "s"
        sheet.cell(row + offset, column["interval"], _in_hours(inspection.interval))
        if hours:
            sheet.cell(row + offset, added or column[_FLOWN.field], _in_hours(hours))


def _in_hours(hours: float) -> str:
    """The unit goes in the cell, where it wins over the header's and needs no conversion."""
    digits = repr(float(hours)).removesuffix(".0")
    # Beside decimal commas, exactly three decimals could be taken for thousands.
    return f"{digits}{'0' if len(digits.partition('.')[2]) == 3 else ''} FH"


def _copy(source: Any, target: Any) -> None:
    target.value, target._style = source.value, copy(source._style)
    target.data_type = source.data_type
