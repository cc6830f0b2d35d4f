"""The stresses of a zone. They may be strains or forces instead, but all of one kind."""

from typing import TYPE_CHECKING, Any

from certkit.faults import InputError
from certkit.probability.distribution import Distribution
from certkit.workbook.cells.kinds import STRAIN, STRESS, ZONE_KINDS, Kind, kind_of
from certkit.workbook.cells.measures import Quantity, Stated
from certkit.workbook.cells.numerals import NumberError, parse_number
from certkit.workbook.cells.spelling import quoted
from certkit.workbook.cells.units import is_unit, parse_unit
from certkit.workbook.sheets.environments import DeclaredEnvironment
from certkit.workbook.sheets.library import Library
from certkit.workbook.sheets.variables import Variable
from certkit.workbook.tables.entries import Entry
from certkit.workbook.tables.values import quantity_of

if TYPE_CHECKING:
    from certkit.workbook.sheets.models.sheet import DeclaredModel

_FIELDS = {"strength": "Strength", "limit_stress": "Limit stress", "allowable": "Allowable"}
_LARGEST_BARE_STRAIN = 0.2
_LARGEST_LIKELY_COV = 0.5


def settle_stresses(entry: Entry, environment: DeclaredEnvironment | None, library: Library) -> None:
    """Convert the zone's stresses to the default unit of their kind, and set the zone's `unit` to it."""
    if isinstance(entry.values.get("strength"), str):
        entry.put("strength", _number_or_variable(entry, library))
    given: dict[str, Quantity | Variable | DeclaredModel] = {
        name: entry.values[name] for name in _FIELDS if name in entry.values
    }
    kind, witness = _kind([value.stated for value in given.values() if value.stated])
    because = f" in this zone, as {witness} is" if witness else ""
    for name, value in given.items():
        if isinstance(value, Variable):
            entry.put(name, _strength(entry, value, kind, library))
        elif not isinstance(value, Quantity):
            entry.put(name, _model_strength(entry, value, kind, library))
        elif value.stated and not kind_of(value.stated.unit.dimension, ZONE_KINDS):
            entry.log.fault(
                value.stated.where,
                f"{value.stated.unit.described}, but {_FIELDS[name]} is a stress, strain, force or force per "
                "length; use MPa, ksi, microstrain, kN, lbf/in or the like",
            )
            entry.put(name, None)
        elif _plausible(value.stated, value.value, kind, value.where, library):
            entry.put_number(name, library.measures.convert(value, kind, _FIELDS[name], because))
        else:
            entry.put(name, None)
    entry.put("unit", kind.unit)
    if isinstance(given.get("strength"), Variable) and "strength" in entry.values:
        _use_coupons(entry, entry.values["strength"]._fit, environment)
    # With a stress unread, the kind may be only a guess.
    if environment and (witness or not entry.broken & set(_FIELDS)):
        for thermal in environment.thermal_stresses:
            if _plausible(thermal.stated, thermal.value, kind, thermal.where, library):
                library.fits(
                    {thermal.stated: thermal.where}, kind, "the Thermal stress", entry.where("environment")
                )


def _kind(units: list[Stated]) -> tuple[Kind, str]:
    """The kind of the first unit that a zone can use, and its cell. With none, it is stress."""
    for unit, where in units:
        if kind := kind_of(unit.dimension, ZONE_KINDS):
            return kind, where
    return STRESS, ""


def _number_or_variable(entry: Entry, library: Library) -> "Quantity | Variable | DeclaredModel | None":
    text, slot = entry.values["strength"], entry.slots["strength"]
    if text in library.models:
        return library.models.get(text, slot.where)
    if text not in library.variables and (cell := slot.cell) and _looks_like_number(text, library):
        return entry.log.attempt(lambda: quantity_of(cell, slot, library.measures))
    if text in library.curves and text not in library.variables:
        entry.log.fault(
            slot.where, f"{quoted(text)} is a curve, but Strength takes a number, variable or model; give one"
        )
        return None
    if (
        text not in library.variables
        and not library.variables.suggest(text)
        and (hint := library.models.suggest(text))
    ):
        entry.log.fault(slot.where, f"there is no variable or model {quoted(text)}{hint}; correct the name")
        return None
    return library.variables.get(text, slot.where)


def _looks_like_number(text: str, library: Library) -> bool:
    """A name too may begin with digits, as 8552 compression does."""
    try:
        rest = parse_number(text).rest
    except NumberError:
        return text[0].isdigit()
    return not rest or is_unit(rest) or not library.variables.suggest(text)


def _strength(entry: Entry, variable: Variable, kind: Kind, library: Library) -> Distribution | None:
    converted, slot = variable.converted, entry.slots["strength"]
    if variable.stated is None and is_unit(slot.unit) and parse_unit(slot.unit) != parse_unit(kind.unit):
        entry.log.fault(
            converted.where("unit"),
            f"the variable has no Unit, and the {slot.unit} of {slot.unit_where} is for numbers; give it one",
        )
        return None
    mean, sd = converted.moments()
    if not _plausible(variable.stated, mean, kind, converted.where("unit"), library):
        return None
    if sd > _LARGEST_LIKELY_COV * mean > 0:
        entry.log.warn(
            converted.where("shape" if "shape" in variable.parameters else "sd"),
            f"the strength's COV is {sd / mean:.0%}, far more than a material's; check its parameters",
        )
    return library.distribution(variable, kind, slot.where)


def _model_strength(
    entry: Entry, model: "DeclaredModel", kind: Kind, library: Library
) -> Distribution | None:
    # A factor on the loads has the dimension of a strain, and must not pass for one.
    if model.base.unit != kind.unit:
        entry.refuse(
            "strength",
            f"the model gives {model.base.unit or 'a factor'}, but a zone needs a stress, strain, force or force "
            "per length; change its Output",
        )
        return None
    return library.strength(model)


def _use_coupons(entry: Entry, fit: Any, environment: DeclaredEnvironment | None) -> None:
    """Take the B-basis of a strength that is fitted to coupons, and check the knockdowns against it."""
    if fit is None:
        return
    if not entry.given("allowable"):
        try:
            entry.put_number("allowable", fit.allowable())
        except InputError as error:
            entry.refuse("strength", f"{error.faults[0].message}; add coupons, or type an Allowable")
    for state in environment.converted.states if environment else ():
        other: Any = state._fit
        if other and other.reference.casefold() != fit.reference.casefold():
            entry.log.warn(
                state.where("knockdown"),
                f"this is relative to {other.reference}, but the strength at {entry.where('strength')} is that in "
                f"{fit.reference}; give both fits one Reference",
            )


def _plausible(stated: Stated | None, value: float, kind: Kind, where: str, library: Library) -> bool:
    """Among strains a number with no unit is a plain ratio, which 3500 and 0.35 were never meant to be."""
    if stated is None and kind is STRAIN and abs(value) > _LARGEST_BARE_STRAIN:
        library.log.fault(
            where,
            f"with no unit, {value:g} would be a strain of {value:.0%}; state microstrain, % or another unit",
        )
        return False
    return True
