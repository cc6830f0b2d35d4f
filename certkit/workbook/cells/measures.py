"""Numbers with units: their conversion to the default units, and the check of their kind."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import NamedTuple

from certkit.workbook.cells import kinds
from certkit.workbook.cells.kinds import Kind
from certkit.workbook.cells.log import Log
from certkit.workbook.cells.numerals import Numeral, rounded
from certkit.workbook.cells.units import Unit, parse_unit


class Stated(NamedTuple):
    """A unit, and the cell that states it."""

    unit: Unit
    where: str


@dataclass(frozen=True)
class Quantity:
    """A number as typed, with the unit of its cell or else of its heading, if either has one."""

    value: float
    where: str
    stated: Stated | None = None

    @property
    def own_unit(self) -> bool:
        """Whether the unit is in the cell itself."""
        return self.stated is not None and self.stated.where == self.where


class Measures:
    """Converts the numbers of one workbook, and remembers its habits so as to doubt what departs from them.

    `rates` holds the FH in a flight and in a month, once they are known. Those in `reported` are unknown
    through a fault that has been reported.
    """

    def __init__(self, log: Log) -> None:
        self.log = log
        self.rates: dict[str, float] = {}
        self.reported: Collection[str] = ()
        self._foreign: dict[Kind, Stated] = {}
        self._bare: dict[Kind, dict[str, None]] = {}
        self._dotted: dict[str, float] = {}
        self._times: set[str] = set()
        self._decimal_comma = ""
        self.first_flights = ""

    def factor(self, stated: Stated | None, kind: Kind | None = None) -> float | None:
        """The size of a unit in the default unit; None where the case lacks the setting that gives it."""
        if stated is None:
            return 1.0
        unit, where = stated
        factor = unit.scale
        months = 0 if kind is kinds.UTILISATION else unit.dimension.months
        for field, power in (("flight_duration", unit.dimension.flights), ("utilisation", months)):
            if power and field not in self.rates:
                if field not in self.reported:
                    setting = field.replace("_", " ").capitalize()
                    self.log.fault(
                        where,
                        f"{unit.label!r} cannot be converted without {setting} on the sheet Case; "
                        "set that, or use FH",
                    )
                return None
            factor *= self.rates[field] ** power if power else 1.0
        if unit.dimension.flights:
            self.first_flights = self.first_flights or where
        return factor

    def magnitude(self, quantity: Quantity, kind: Kind | None = None) -> float | None:
        """The quantity in the default unit of its own kind."""
        factor = self.factor(quantity.stated, kind)
        return None if factor is None else scaled(quantity.value, factor)

    def convert(self, quantity: Quantity, kind: Kind, name: str, because: str = "") -> float | None:
        """The quantity, which is called `name` and must be of `kind`, in the default unit."""
        if (stated := quantity.stated) and not kind.admits(stated.unit.dimension):
            message = f"{stated.unit.described}, but {name} is {kind.name}{because}; {kind.advice}"
            self.log.fault(stated.where, message)
            return None
        if kind is kinds.TIME:
            self._times.add(quantity.where)
        if quantity.value:
            self.note_unit(stated, kind, quantity.where)
        return self.magnitude(quantity, kind)

    def ratio(self, stated: Stated | None, kind: Kind, name: str, where: str) -> float | None:
        """The size of a unit in that of `kind`, which need not be a default one. With no unit it is 1."""
        if stated and not kind.admits(stated.unit.dimension):
            self.log.fault(stated.where, f"{stated.unit.described}, but {name} is {kind.name}; {kind.advice}")
            return None
        own = parse_unit(kind.unit or "-")
        if stated is None or stated.unit != own:
            self.note_unit(stated, kind, where)
        factor = self.factor(stated, kind)
        return factor and rounded(factor / own.scale) if stated else 1.0

    def note_unit(self, stated: Stated | None, kind: Kind, where: str) -> None:
        """Remember how the value of `kind` at `where` was given."""
        if stated is None:
            self._bare.setdefault(kind, {})[where] = None
        elif not stated.unit.is_default:
            self._foreign.setdefault(kind, stated)

    def note_numeral(self, numeral: Numeral, where: str) -> None:
        """Remember how a number in text was written."""
        if numeral.dotted:
            self._dotted[where] = numeral.value
        if numeral.decimal_comma:
            self._decimal_comma = self._decimal_comma or where

    def report_doubts(self) -> None:
        """Report what is doubtful only in the light of the whole workbook."""
        for kind, (unit, stated_at) in self._foreign.items():
            columns: dict[str, list[str]] = {}
            for where in self._bare.get(kind, ()) if kind.unit else ():
                columns.setdefault(where.rstrip("0123456789"), []).append(where)
            for first, *others in columns.values():
                more = f" here or in {len(others)} more of this column's cells" if others else ""
                self.log.warn(
                    first,
                    f"no unit is stated{more}, so {kind.unit} was taken, although {stated_at} is in "
                    f"{unit.label}; state the unit",
                )
        for where, value in self._dotted.items():
            if self._decimal_comma:
                self.log.fault(
                    where,
                    f"'{value:.3f}' is ambiguous, as {self._decimal_comma} has a decimal comma and so this "
                    "point may mark thousands; enter it as a number, not as text",
                )
            # An interval of 1.250 FH that was meant as 1250 would flatter the risk.
            elif where in self._times or (f"{value:.3f}".endswith("00") and value != 1):
                self.log.fault(
                    where,
                    f"the text '{value:.3f}' is ambiguous, as its point may mark thousands or decimals; "
                    f"write {value * 1000:g} or {value:.4f}",
                )


def scaled(value: float, factor: float) -> float:
    """`value` times `factor`, untouched where no conversion is needed."""
    return value if factor == 1 else rounded(value * factor)
