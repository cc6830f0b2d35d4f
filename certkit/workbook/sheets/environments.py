"""The sheet Environments."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from certkit.case.environment import Environment, State
from certkit.workbook.cells.kinds import PURE
from certkit.workbook.cells.measures import Quantity
from certkit.workbook.cells.spelling import fold, listed, quoted
from certkit.workbook.sheets.library import Library
from certkit.workbook.tables.catalogue import Catalogue
from certkit.workbook.tables.entries import Entry, joined_sources, read_groups
from certkit.workbook.tables.search import Table
from certkit.workbook.tables.values import looks_like_number, quantity_of


@dataclass(frozen=True)
class DeclaredEnvironment:
    """An environment in the default units, and its thermal stresses other than 0 as they were typed."""

    converted: Environment
    thermal_stresses: Sequence[Quantity]


def read_environments(table: Table, library: Library) -> Catalogue[DeclaredEnvironment]:
    """Every environment, by name."""
    found: Catalogue[DeclaredEnvironment] = Catalogue(
        "environment", table.sheet.name, library.log, table.unreadable
    )
    for rows in read_groups(table, library.measures):
        name, where = rows[0].values.get("environment"), rows[0].where("environment")
        found.add(name, _environment(name or "", where, rows, library), where)
    return found


def _environment(
    name: str, where: str, rows: Sequence[Entry], library: Library
) -> DeclaredEnvironment | None:
    typed, states, seen, measures = [], [], set(), library.measures
    for row in rows:
        row.values.pop("environment", None)
        row.broken.discard("environment")
        if isinstance(row.values.get("knockdown"), str):
            row.put_number("knockdown", _knockdown(row, library))
        if quantity := row.values.get("thermal_stress"):
            row.put_number("thermal_stress", measures.magnitude(quantity))
            typed += [quantity] if quantity.value else []
        if (state := row.values.get("name")) and fold(state) in seen:
            row.refuse(
                "name", f"the environment has another state named {quoted(state)}; rename or remove one"
            )
        seen.add(fold(state or ""))
        states.append(row.build(State, {}))
    if any("fraction" in row.broken for row in rows):
        return None
    built, source = [state for state in states if state], joined_sources(rows)
    environment = measures.log.attempt(lambda: Environment(name, built, source=source, _cells={"": where}))
    return DeclaredEnvironment(environment, typed) if environment else None


def _knockdown(row: Entry, library: Library) -> float | None:
    """A knockdown that is text: a number, or a coupon fit and its condition. The state then carries the fit."""
    text, slot = row.values["knockdown"], row.slots["knockdown"]
    name, colon, condition = map(str.strip, text.rpartition(":"))
    if not colon and text not in library.variables:
        if not looks_like_number(text):
            row.refuse(
                "knockdown", f"{quoted(text)} is not a number; enter one, or a coupon fit as in Laminate: ETW"
            )
            return None
        quantity = row.log.attempt(lambda: slot.cell and quantity_of(slot.cell, slot, library.measures))
        return library.measures.convert(quantity, PURE, "Knockdown") if quantity else None
    if (variable := library.variable(name if colon else text, slot.where)) is None:
        return None
    fit: Any = variable.converted._fit
    known = {fold(key): one for key, one in fit.knockdowns.items()} if fit else {}
    if not fit:
        row.refuse(
            "knockdown", "this variable is not fitted to coupons; enter a number, or name a coupon fit"
        )
    elif not colon or fold(condition) not in known:
        choices = listed([f"{variable.converted.name}: {key}" for key in fit.knockdowns], "or")
        row.refuse("knockdown", f"this names none of the fit's conditions; enter {choices}")
    elif (factor := known[fold(condition)].factor) is None:
        row.refuse(
            "knockdown", "the coupons support no knockdown, for lack of a B-basis; add coupons, or enter one"
        )
    else:
        row.values["_fit"] = fit
        return float(factor)
    return None
