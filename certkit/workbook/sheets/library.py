"""The variables, models and curves of a workbook, handed out for the uses that give them their kinds."""

from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING

from certkit.probability.curves import Curve, FormulaCurve
from certkit.probability.distribution import Distribution
from certkit.workbook.cells.kinds import Kind
from certkit.workbook.cells.measures import Measures, Stated
from certkit.workbook.cells.spelling import quoted
from certkit.workbook.data.sources import Sources
from certkit.workbook.schema import CORRELATIONS, COUPON_FITS, CURVES, IMPACT_FITS, MODELS, TRIALS, VARIABLES
from certkit.workbook.schema.column import Column
from certkit.workbook.sheets.correlations import read_correlations
from certkit.workbook.sheets.curves import AXES, Units, read_curves
from certkit.workbook.sheets.variables import Variable, read_variables
from certkit.workbook.tables.catalogue import Catalogue
from certkit.workbook.tables.entries import Entry, read_entries
from certkit.workbook.tables.search import Table

if TYPE_CHECKING:
    from certkit.workbook.sheets.models.sheet import DeclaredModel

_IMPACT_FIELDS = ("size", "dent", "residual_strength")


class Library:
    """Each variable and curve is checked once for each kind of use, and all its users share one object."""

    def __init__(self, tables: Mapping[str, Table], sources: Sources, measures: Measures, seed: int) -> None:
        self.sources, self.measures, self.log, self.seed = sources, measures, measures.log, seed
        self.variables = read_variables(tables[VARIABLES.name], measures)
        self._read_coupon_fits(tables[COUPON_FITS.name])
        self.correlations = read_correlations(tables[CORRELATIONS.name], self.variables, measures)
        self.models = self._read_models(tables[MODELS.name])
        self.curves = read_curves(tables[CURVES.name], tables[TRIALS.name], self.models, measures)
        self.impacts = self._read_impact_fits(tables[IMPACT_FITS.name])
        self._strengths: dict[str, tuple[DeclaredModel, Distribution | None]] = {}
        self._distributions: dict[tuple[str, Kind], Distribution | None] = {}
        self._curves: dict[tuple[str, tuple[Kind, Kind]], Curve | None] = {}
        self._fitting: dict[tuple[tuple[str, ...], str, Kind], bool] = {}
        self._taken_as: dict[tuple[str, str], tuple[Kind, str]] = {}

    @property
    def used_by_zones(self) -> set[str]:
        """The variables that zones and their threats have taken."""
        return {name for name, _ in self._distributions}

    @property
    def models_in_zones(self) -> "list[DeclaredModel]":
        """The models that zones have taken as their strength."""
        return [model for model, _ in self._strengths.values()]

    def strength(self, model: "DeclaredModel") -> Distribution | None:
        """The model's distribution. It takes seconds to find, so all its zones share one."""
        if (name := model.base.name) not in self._strengths:
            self._strengths[name] = model, self.log.attempt(lambda: model.distribution(self.seed))
        return self._strengths[name][1]

    def variable(self, name: str, where: str) -> Variable | None:
        """What stands behind a name where only a variable will do."""
        if name in self.models and name not in self.variables:
            self.log.fault(where, f"{quoted(name)} is a model, but this takes a variable; name one")
            return None
        return self.variables.get(name, where)

    def resolve(self, entry: Entry) -> None:
        """Replace the names in a row by the variables and curves that they refer to."""
        for column in entry.sheet.columns:
            if (column.variable or column.curve) and column.field in entry.values:
                entry.put(
                    column.field, self._named(entry.values[column.field], column, entry.where(column.field))
                )

    def distribution(self, variable: Variable, kind: Kind, where: str) -> Distribution | None:
        """The variable in the default unit of `kind`, for the cell at `where`."""
        converted = variable.converted
        if (key := (converted.name, kind)) not in self._distributions:
            units = {variable.stated: converted.where("unit")}
            fits = self.fits(units, kind, quoted(converted.name), where)
            self._distributions[key] = replace(converted, unit=kind.unit) if fits else None
        return self._distributions[key]

    def fits(self, units: Units, kind: Kind, what: str, user: str) -> bool:
        """Whether `what`, given in these units, can be of the `kind` that the cell `user` needs.

        Only the first user of each kind is told that it cannot.
        """
        if (key := (tuple(units.values()), what, kind)) not in self._fitting:
            self._fitting[key] = all(self._fits(stated, units[stated], kind, what, user) for stated in units)
        return self._fitting[key]

    # Each of these imports its work only for a workbook that needs it.

    def _read_coupon_fits(self, table: Table) -> None:
        self.variables.incomplete |= table.unreadable
        for entry in read_entries(table, self.measures):
            from certkit.workbook.sheets.coupons import fitted_variable

            variable = fitted_variable(entry, self.sources, self.measures)
            self.variables.add(entry.values.get("name"), variable, entry.where())

    def _read_models(self, table: Table) -> "Catalogue[DeclaredModel]":
        found: Catalogue[DeclaredModel] = Catalogue("model", MODELS.name, self.log, table.unreadable)
        if table.rows:
            from certkit.workbook.sheets.models.sheet import ModelReader

            ModelReader(self.variables, self.correlations, self.sources, self.measures).read(table, found)
        self.variables.incomplete |= found.incomplete
        return found

    def _read_impact_fits(self, table: Table) -> Catalogue[Mapping[str, Curve]]:
        found: Catalogue[Mapping[str, Curve]] = Catalogue("impact fit", table.sheet.name, self.log)
        for entry in read_entries(table, self.measures):
            from certkit.workbook.sheets.impacts import fitted_curves

            name = entry.values.get("name")
            if name and (name in self.curves or name in self.variables):
                entry.refuse("name", f"a curve or variable is named {quoted(name)} too; rename one of them")
            found.add(name, fitted_curves(entry, self.sources, self.measures), entry.where())
        self.curves.incomplete |= table.unreadable or found.incomplete
        return found

    def _impact_curve(self, name: str, column: Column, where: str) -> Curve | None:
        curves = self.impacts.get(name, where)
        if column.field not in _IMPACT_FIELDS:
            self.log.fault(
                where, f"{quoted(name)} is a fit to impact tests, which gives no {column.name}; name another"
            )
        elif curves is not None and column.field not in curves:
            self.log.fault(
                where,
                f"the fit at {self.impacts.places.get(name, IMPACT_FITS.name)} gives no {column.name}; name its "
                "column there, or name a curve here",
            )
        return (curves or {}).get(column.field)

    def _fits(self, stated: Stated | None, where: str, kind: Kind, what: str, user: str) -> bool:
        if stated is None:
            first, first_user = self._taken_as.setdefault((where, what), (kind, user))
            if first.dimension != kind.dimension:
                self.log.fault(
                    user,
                    f"this needs {what} to be {kind.name}, but {first_user} takes it as {first.name}; "
                    f"name another, or state its unit at {where}",
                )
                return False
        elif not kind.admits(stated.unit.dimension):
            self.log.fault(
                stated.where,
                f"{stated.unit.described}, but {user} needs {what} to be {kind.name}; {kind.advice}, or name "
                "another there",
            )
            return False
        self.measures.note_unit(stated, kind, where)
        return True

    def _named(self, name: str, column: Column, where: str) -> Distribution | Curve | None:
        is_variable, is_curve = name in self.variables, name in self.curves
        if name in self.impacts:
            return self._impact_curve(name, column, where)
        if name in self.models and not (is_variable or is_curve):
            self.log.fault(
                where,
                f"{quoted(name)} is a model, whose distribution errs low and so is safe only as a Strength; "
                "name a variable or a curve (a curve can have a Model)",
            )
        elif column.variable and column.curve and is_variable and is_curve:
            self.log.fault(where, f"{quoted(name)} is both a variable and a curve; rename one of them")
        elif column.variable and is_variable:
            variable = self.variables.get(name, where)
            return self.distribution(variable, column.variable, where) if variable else None
        elif column.curve and is_curve:
            curve = self._curve(name, column.curve, where)
            declared = self.curves.get(name, where)
            if not (curve and declared and declared.only_for not in ("", column.field)):
                return curve
            what = "a POD that is fitted to trials" if declared.only_for == "pod" else "a residual strength"
            self.log.fault(where, f"{quoted(name)} is {what}; name another curve")
        elif is_variable or is_curve:
            found, wanted = ("variable", "curve") if is_variable else ("curve", "variable")
            self.log.fault(
                where, f"{quoted(name)} is a {found}, but {column.name} takes a {wanted}; name one"
            )
        elif not (column.variable and column.curve):
            (self.variables if column.variable else self.curves).get(name, where)
        elif not (self.variables.incomplete or self.curves.incomplete):
            hint = self.curves.suggest(name) or self.variables.suggest(name)
            self.log.fault(
                where,
                f"there is no curve or variable {quoted(name)}{hint}; correct the name, or add it to the sheet "
                "Curves or Variables",
            )
        return None

    def _curve(self, name: str, kinds: tuple[Kind, Kind], where: str) -> Curve | None:
        if (declared := self.curves.get(name, where)) is None:
            return None
        curve = declared.converted
        if (key := (curve.name, kinds)) not in self._curves:
            fitting = [
                self.fits(declared.units[axis], kind, f"the {axis.upper()} of {quoted(curve.name)}", where)
                for axis, kind in zip(AXES, kinds, strict=True)
            ]
            if isinstance(curve, FormulaCurve):
                curve = replace(
                    curve, x_unit=curve.x_unit or kinds[0].unit, y_unit=curve.y_unit or kinds[1].unit
                )
            self._curves[key] = curve if all(fitting) else None
        return self._curves[key]
