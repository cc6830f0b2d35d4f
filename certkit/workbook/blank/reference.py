"""The tables of the workbook's manual, in Markdown."""

import re
from collections.abc import Iterable, Sequence

from certkit.workbook.blank.notes import accepted, unit_names
from certkit.workbook.schema import CASE, SETTINGS, SHEETS
from certkit.workbook.schema.column import Sheet
from certkit.workbook.schema.parameters import FAMILIES

_GENERATED = re.compile(r"(<!-- generated: (\w+) -->\n).*?(<!-- end -->)", re.DOTALL)


def refreshed(page: str) -> str:
    """The page, with what stands between each ``<!-- generated: NAME -->`` and ``<!-- end -->`` made anew."""
    parts = {
        "sheets": "\n".join(_sheet(SETTINGS if sheet is CASE else sheet) for sheet in SHEETS),
        "distributions": _table(
            ("Distribution", "Parameters", "Lower and Upper truncate it"),
            (
                (name, family.described, "yes" if family.truncatable else "no")
                for name, family in FAMILIES.items()
            ),
        ),
        "units": ", ".join(unit_names()) + ".\n",
    }
    return _GENERATED.sub(lambda found: found[1] + parts[found[2]] + found[3], page)


def _sheet(sheet: Sheet) -> str:
    rows = (
        (
            f"**{column.heading}**" if column.required else column.heading,
            column.note,
            accepted(sheet, column),
            sheet.default_of(column),
        )
        for column in sheet.own_columns
    )
    header = ("Setting" if sheet is SETTINGS else "Column", "Meaning", "Accepts", "If blank")
    return f"### {sheet.name}\n\n{sheet.note}\n\n{_table(header, rows)}"


def _table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    return "".join(f"| {' | '.join(row)} |\n" for row in (header, ["---"] * len(header), *rows))
