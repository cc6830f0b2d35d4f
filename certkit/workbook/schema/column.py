"""The terms in which the workbook's format is declared."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, MISSING, dataclass, fields
from dataclasses import field as dataclass_field
from enum import Enum, auto
from functools import cached_property

from certkit.inputs import Input, Range
from certkit.workbook.cells.kinds import Kind


class Form(Enum):
    """What a cell holds. The plural forms are lists, set apart by semicolons."""

    TEXT = auto()
    NAME = auto()
    NAMES = auto()
    NUMBER = auto()
    NUMBERS = auto()
    NUMBER_OR_NAME = auto()
    UNIT = auto()
    CHOICE = auto()
    CHOICES = auto()
    FLAG = auto()
    READING = auto()
    """A number in an instrument's own unit, which is not converted."""


@dataclass(frozen=True)
class Column:
    """A column of a sheet, or a setting, which fills `field` of the sheet's model.

    A number with no `kind` takes it from its use. A name may refer to a `variable` of a kind, to a `curve`
    from one kind to another, or to a row of the sheet that it `refers` to. `choices` maps each key to its
    name in print. `default` words a default that the model's own value does not explain. A `sparse`
    column is required, but not on every row. One that `points` may name a sheet of data or a file.
    """

    name: str
    field: str
    form: Form
    note: str
    _: KW_ONLY
    kind: Kind | None = None
    required: bool = False
    default: str = ""
    choices: Mapping[str, str] = dataclass_field(default_factory=dict)
    variable: Kind | None = None
    curve: tuple[Kind, Kind] | None = None
    refers: str = ""
    sparse: bool = False
    points: bool = False

    @property
    def numeric(self) -> bool:
        """Whether it may hold a number, and so have a unit."""
        return self.form in (Form.NUMBER, Form.NUMBERS, Form.NUMBER_OR_NAME, Form.READING)

    @property
    def heading(self) -> str:
        """Its name, with its default unit."""
        return f"{self.name} [{self.kind.unit}]" if self.kind and self.kind.unit else self.name


SOURCE = Column("Source", "source", Form.TEXT, "Where the data come from. The report prints it.")
NOTES = Column("Notes", "notes", Form.TEXT, "Your own remarks. They are not read.")


@dataclass(frozen=True)
class Sheet:
    """One table. Ranges and defaults are those of its `model`.

    In a `grouped` sheet, several rows make one thing, and a row with no name goes on with the one above.
    """

    name: str
    note: str
    own_columns: tuple[Column, ...]
    _: KW_ONLY
    model: type[Input] = Input
    grouped: bool = False

    @cached_property
    def columns(self) -> tuple[Column, ...]:
        """Its own columns, then the two that every table may have."""
        return (*self.own_columns, SOURCE, NOTES)

    def range_of(self, column: Column) -> Range | None:
        """The numbers that the model accepts there."""
        return self.model.RANGES.get(column.field)

    def default_of(self, column: Column) -> str:
        """What a blank cell stands for, in words; nothing where it stands for nothing."""
        value = next((item.default for item in fields(self.model) if item.name == column.field), MISSING)
        if isinstance(value, int | float):
            return column.default or f"{value:g}".replace("e-0", "e-")
        return column.default or (column.choices.get(value, "") if isinstance(value, str) else "")
