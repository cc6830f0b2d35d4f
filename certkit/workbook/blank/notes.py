"""What the template and the reference both say about a column, drawn from the schema and the models."""

from certkit.workbook.cells.registry import UNITS
from certkit.workbook.cells.spelling import listed
from certkit.workbook.schema.column import Column, Form, Sheet


def accepted(sheet: Sheet, column: Column) -> str:
    """What may be entered, where the schema or the model narrows it."""
    if column.form is Form.FLAG:
        return "yes or no"
    if column.choices:
        return listed(list(column.choices.values()), "or" if column.form is Form.CHOICE else "and")
    allowed = sheet.range_of(column)
    return allowed.wanted if allowed else ""


def teaching_note(sheet: Sheet, column: Column) -> str:
    """The column's note, with what it accepts and what a blank stands for."""
    parts = ["Required." if column.required else "", column.note]
    if wanted := accepted(sheet, column):
        parts.append(f"{'Choose from' if column.choices else 'Enter'} {wanted}.")
    if not column.required and (default := sheet.default_of(column)):
        parts.append(f"If blank: {default}.")
    return " ".join(filter(None, parts))


def unit_names() -> list[str]:
    """Every unit, with its other spellings."""
    return [
        f"{name} ({', '.join(others.split())})" if others else name for name, (_, others) in UNITS.items()
    ]
