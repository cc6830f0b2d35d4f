"""The sheet Limit states."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from certkit.case.limit_state import LimitState
from certkit.probability.bounded import Constant
from certkit.probability.formula import Formula
from certkit.probability.formula_syntax import FormulaError
from certkit.workbook.cells.measures import Quantity, scaled
from certkit.workbook.cells.spelling import fold, quoted
from certkit.workbook.schema import LIMIT_STATES
from certkit.workbook.sheets.formula_units import check_units
from certkit.workbook.sheets.independence import report_ignored
from certkit.workbook.sheets.library import Library
from certkit.workbook.sheets.variables import Variable
from certkit.workbook.tables.entries import Entry, gathered, read_groups
from certkit.workbook.tables.search import Table

if TYPE_CHECKING:
    from certkit.workbook.sheets.models.sheet import DeclaredModel

_OPTIONS = [
    column.field for column in LIMIT_STATES.own_columns if column.field not in ("name", "function", "mode")
]


def read_limit_states(tables: Mapping[str, Table], library: Library) -> list[LimitState]:
    """The limit states that could be built. Read the zones first, since they ignore correlations."""
    table = tables[LIMIT_STATES.name]
    found = [_limit_state(rows, library) for rows in read_groups(table, library.measures)]
    states = [state for state in found if state]
    if len(states) == len(found) and not table.unreadable:
        report_ignored(states, library)
    return states


def _limit_state(rows: Sequence[Entry], library: Library) -> LimitState | None:
    entry = gathered(rows, _OPTIONS)
    entry.put("name", rows[0].values.get("name"))
    entry.cells["function"] = rows[0].where("function")
    named = _check_modes(rows, entry)
    if entry.values.get("methods") == ():
        entry.refuse("methods", "not every method suits every limit state; list those to run, or enter auto")
    used = [_variables(row, library) for row in rows]
    terms = {name: term for part in used for name, term in (part or {}).items()}
    models = {name: term for name, term in terms.items() if not isinstance(term, Variable)}
    variables = {name: term.declared for name, term in terms.items() if isinstance(term, Variable)}
    inner = {name: one.variable.declared for model in models.values() for name, one in model.taken.items()}
    variables |= {name: one for name, one in inner.items() if not isinstance(one, Constant)}
    _settle_load(entry, library)
    if isinstance(inner.get(entry.values.get("load", "")), Constant):
        entry.refuse("load", "a model would keep this constant as it is; give the variable a distribution")
    if None in used or not named:
        return None
    modes = {row.values.get("mode", ""): row.values["function"] for row in rows}
    entry.put("function", modes.get("", modes))
    entry.put("variables", variables | {name: model.in_formula for name, model in models.items()})
    entry.put("correlations", [pair for pair in library.correlations if {pair.a, pair.b} <= variables.keys()])
    stand_ins = {
        **{name: getattr(LimitState, name) for name in _OPTIONS},
        "name": "?",
        "methods": ("interval",),
    }
    return entry.build(LimitState, stand_ins)


def _check_modes(rows: Sequence[Entry], entry: Entry) -> bool:
    """Whether each row of a system has a Mode of its own."""
    seen = set()
    for row in rows if len(rows) > 1 else ():
        if not row.given("mode"):
            row.refuse(
                "mode",
                f"the limit state at {rows[0].where()} has several rows; give each a Mode to make a system, "
                "or a name of its own",
            )
        elif mode := row.values.get("mode"):
            if fold(mode) in seen:
                row.refuse("mode", f"the system has another mode named {quoted(mode)}; rename or remove one")
            seen.add(fold(mode))
    if "target" in entry.values and not rows[0].given("target"):
        entry.refuse("target", "a Target is for the whole system, not for one mode; put it on the first row")
    if len(rows) == 1 and entry.values.get("system") == "parallel":
        entry.log.warn(entry.where("system"), "this system has one mode; give all its rows the same name")
    return not any("mode" in row.broken for row in rows)


def _variables(row: Entry, library: Library) -> "dict[str, Variable | DeclaredModel] | None":
    """What the row's formula uses; None if the formula or one of them has a fault."""
    if "function" not in row.values:
        return None
    where = row.where("function")
    try:
        formula = Formula.parse(row.values["function"], [*library.variables.items, *library.models.items])
    except FormulaError as error:
        # The name may be one that could not be read, whose fault has been reported.
        if not (library.variables.incomplete and str(error).startswith("unknown name")):
            row.log.fault(where, str(error))
        return None
    found: dict[str, Variable | DeclaredModel] = {}
    for name in formula.names():
        if (
            term := library.models.get(name, where)
            if name in library.models
            else library.variable(name, where)
        ):
            found[name] = term
    if len(found) < len(formula.names()):
        return None
    units = {name: variable.stated.unit if variable.stated else None for name, variable in found.items()}
    check_units(formula, units, where, row.log)
    return found


def _settle_load(entry: Entry, library: Library) -> None:
    """Spell the load as its variable is spelt, and put the loads in that variable's unit."""
    load = library.variable(entry.values["load"], entry.where("load")) if "load" in entry.values else None
    if entry.given("load"):
        entry.put("load", load and load.declared.name)
    if "loads" not in entry.values:
        return
    if load is None:
        if not entry.given("load"):
            entry.refuse("loads", "these are values of no variable; name it under Load")
        entry.put("loads", None)
        return
    loads = tuple(_in_unit_of(load, quantity, entry) for quantity in entry.values["loads"])
    entry.put("loads", None if None in loads else loads)


def _in_unit_of(load: Variable, quantity: Quantity, entry: Entry) -> float | None:
    if quantity.stated is None:
        return quantity.value
    own = quantity.stated.unit
    if load.stated and load.stated.unit.dimension == own.dimension:
        return scaled(quantity.value, own.scale / load.stated.unit.scale)
    theirs = f"is in {load.stated.unit.label}" if load.stated else "has no unit"
    entry.log.fault(
        quantity.stated.where,
        f"{own.described}, but {quoted(load.declared.name)} {theirs}; give them one unit",
    )
    return None
