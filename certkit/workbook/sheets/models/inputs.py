"""The value of one row of the sheet Models, read as its kind declares it."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

from certkit.probability.distribution import Distribution
from certkit.strength.declaration import ANY_UNIT, Parameter, plain_name
from certkit.workbook.cells.kinds import kind_of
from certkit.workbook.cells.measures import Measures, Stated, scaled
from certkit.workbook.cells.spelling import quoted
from certkit.workbook.cells.units import kind_in, parse_unit
from certkit.workbook.data.sources import Sources
from certkit.workbook.sheets.variables import Variable
from certkit.workbook.tables.catalogue import Catalogue
from certkit.workbook.tables.entries import Entry, under_unit_column
from certkit.workbook.tables.values import looks_like_number, quantity_of, text_of


@dataclass(frozen=True)
class Taken:
    """A variable as all the models take it: `distribution` is the declared one times `scale`."""

    variable: Variable
    distribution: Distribution
    scale: float
    where: str


@dataclass
class Inputs:
    """What one model's rows draw on. `taken` is shared by all models, so that their variables are too.

    `units` and `columns` have the unit and the cell of each input and column that may be of any kind.
    """

    variables: Catalogue[Variable]
    models: Catalogue[Any]
    inner: Callable[[str, str], Any]
    sources: Sources
    measures: Measures
    taken: dict[str, Taken]
    names: set[str] = field(default_factory=set)
    units: dict[str, tuple[Stated | None, str]] = field(default_factory=dict)
    columns: dict[str, tuple[Stated | None, str]] = field(default_factory=dict)

    def value(self, row: Entry, parameter: Parameter) -> object:
        """The input in its default unit; None if it has a fault, which has been reported."""
        cell = row.slots["value"].cell
        assert cell, "a blank Value has been reported"
        if parameter.form != "table" and row.given("filters"):
            row.refuse("filters", f"{parameter.name} is not a table, so this would be ignored; clear it")
        if parameter.form in ("quantity", "number"):
            return self._quantity(row, parameter)
        if row.given("unit"):
            row.refuse("unit", f"{parameter.name} is not a number, so this unit would be ignored; clear it")
        row.put("value", text_of(cell))
        if parameter.form == "file":
            return row.log.attempt(lambda: self.sources.read(row.values["value"], row.where("value"))[0])
        if parameter.form != "table":
            return row.values["value"]
        from certkit.workbook.sheets.models.tables import read_columns  # Most models have no table.

        return read_columns(row, parameter, self.sources, self.measures, self.columns)

    def _quantity(self, row: Entry, parameter: Parameter) -> object:
        text, slot = row.values["value"], row.slots["value"]
        if isinstance(text, str):
            if text in self.variables or text in self.models or not looks_like_number(text):
                return self._named(text, row, parameter)
            row.put(
                "value", row.log.attempt(lambda: slot.cell and quantity_of(slot.cell, slot, self.measures))
            )
        if row.broken or not (quantity := under_unit_column(row, "value", row.values.get("unit"))):
            return None
        if not (quantity.value or quantity.stated or parameter.unit == ANY_UNIT):
            return 0.0
        factor = self._factor(quantity.stated, parameter, quantity.where)
        return None if factor is None else scaled(quantity.value, factor)

    def _factor(self, stated: Stated | None, parameter: Parameter, where: str) -> float | None:
        if parameter.needs_unit and stated is None:
            message = f"{parameter.name} has no unit, and the deck is not in N, mm and MPa; state its unit"
            self.measures.log.fault(where, message)
            return None
        if parameter.unit != ANY_UNIT:
            return self.measures.ratio(stated, kind_in(parameter.unit), parameter.name, where)
        self.units[plain_name(parameter.name)] = stated, where
        return self.measures.factor(stated)

    def _named(self, name: str, row: Entry, parameter: Parameter) -> object:
        where = row.where("value")
        if name in self.models:
            inner = self.inner(name, where)
            if inner and parameter.unit == ANY_UNIT:
                self._factor(Stated(parse_unit(inner.base.unit or "-"), where), parameter, where)
            if row.given("unit"):
                row.refuse("unit", "a model has its own unit, so this would be ignored; clear it")
            self.names |= inner.names if inner else set()
            return inner and inner.base
        if name not in self.variables and (hint := self.models.suggest(name)):
            row.refuse("value", f"there is no variable or model {quoted(name)}{hint}; correct the name")
            return None
        variable = self.variables.get(name, where)
        if variable is None or not self._suits(variable, row, parameter):
            return None
        own = variable.declared.name
        if (scale := self._factor(variable.stated, parameter, variable.declared.where("unit"))) is None:
            return None
        if own not in self.taken and (distribution := variable.times(scale)):
            known = variable.stated and kind_of(variable.stated.unit.dimension)
            label = parameter.unit if parameter.unit != ANY_UNIT else known.unit if known else ""
            self.taken[own] = Taken(variable, replace(distribution, unit=label), scale, where)
        if (first := self.taken.get(own)) and first.scale != scale:
            row.refuse("value", f"{first.where} takes {quoted(own)} in another unit; give each a variable")
            return None
        self.names.add(own)
        return first and first.distribution

    def _suits(self, variable: Variable, row: Entry, parameter: Parameter) -> bool:
        name, stated, slot = quoted(variable.declared.name), variable.stated, row.slots["value"]
        beside: Stated | None = row.values.get("unit")
        # A unit in the header is for numbers, but someone who states one may expect it to hold here too.
        if (beside and (not stated or stated.unit != beside.unit)) or (slot.unit and not stated):
            row.refuse("value", f"this row's unit does not apply to {name}; give the variable its own Unit")
        elif (
            stated
            and parameter.unit != ANY_UNIT
            and not (kind := kind_in(parameter.unit)).admits(stated.unit.dimension)
        ):
            row.refuse(
                "value",
                f"at {stated.where} {stated.unit.described}, but {parameter.name} is {kind.name}; name another "
                "variable, or correct that unit",
            )
        return not row.broken

    def check_columns(self, output: Stated) -> None:
        """Hold each column of any kind against its input; one with no input is the model's `output`."""
        log = self.measures.log
        for name, (own, where) in self.columns.items():
            other, place = self.units.get(name, (output, output.where))
            if own and other and own.unit.dimension != other.unit.dimension:
                log.fault(
                    where,
                    f"{own.unit.described}, but at {place} {other.unit.described}; use one kind of unit",
                )
            elif (stated := own or other) and not (own and other) and stated.unit.scale != 1:
                bare, theirs = (place, where) if own else (where, place)
                log.fault(bare, f"this has no unit, but {theirs} is in {stated.unit.label}; state its unit")
