"""The sheet Models. It knows no kind: what each input takes comes from the kind's declarations."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from certkit.case.limit_state import Correlation
from certkit.probability.bounded import Constant
from certkit.probability.distribution import Distribution
from certkit.strength.checking import read
from certkit.strength.declaration import Kind, Parameter, plain_name
from certkit.strength.kinds import KINDS
from certkit.strength.model import Model
from certkit.workbook.cells.measures import Measures, Stated
from certkit.workbook.cells.spelling import listed, quoted, suggestion
from certkit.workbook.cells.units import is_unit, kind_in, parse_unit
from certkit.workbook.data.sources import Sources
from certkit.workbook.sheets.models.inputs import Inputs, Taken
from certkit.workbook.sheets.models.units import InFormula, ModelInUnit, in_default_unit
from certkit.workbook.sheets.variables import Variable
from certkit.workbook.tables.catalogue import Catalogue
from certkit.workbook.tables.entries import Entry, joined_sources, read_groups
from certkit.workbook.tables.headings import split_unit
from certkit.workbook.tables.search import Table
from certkit.workbook.tables.values import text_of, unit_of

_UNIT = "unit"
_DEEPEST = 20


@dataclass(frozen=True)
class DeclaredModel:
    """`base` is in the default unit, and `declared` in the `stated` one.

    `taken` has the workbook's variables that it uses, also through other models, and `units` the unit of each
    input that may be of any kind.
    """

    base: Model
    declared: Model
    stated: Stated
    taken: Mapping[str, Taken]
    units: Mapping[str, tuple[Stated | None, str]]

    @property
    def names(self) -> set[str]:
        """Those of the variables in `taken`."""
        return set(self.taken)

    @cached_property
    def in_formula(self) -> InFormula:
        """The model as limit states take it."""
        by_object = {id(one.distribution): one for one in self.taken.values()}
        own = {name: by_object[id(one)] for name, one in self.base.variables.items() if id(one) in by_object}
        variables = {**self.base.variables, **{name: one.variable.declared for name, one in own.items()}}
        return InFormula(self.declared, variables, {name: one.scale for name, one in own.items()})

    def distribution(self, seed: int) -> Distribution:
        """The strength in the default unit, down to its far tail."""
        strength = self.declared.distribution(seed)
        if isinstance(self.declared, ModelInUnit):
            return in_default_unit(strength, self.declared.scale, self.base.unit)
        return strength


class ModelReader:
    """Builds each model after those that it takes as inputs."""

    def __init__(
        self,
        variables: Catalogue[Variable],
        pairs: Sequence[Correlation],
        sources: Sources,
        measures: Measures,
    ) -> None:
        self.variables, self.pairs, self.sources, self.measures = variables, pairs, sources, measures
        self._rows: Catalogue[list[Entry]] = Catalogue("model", "Models", measures.log)
        self._built: dict[str, DeclaredModel | None] = {}
        self._open: list[str] = []
        self._taken: dict[str, Taken] = {}

    def read(self, table: Table, found: Catalogue[DeclaredModel]) -> None:
        """Add every model to `found`."""
        groups = read_groups(table, self.measures)
        for rows in groups:
            self._rows.add(name := rows[0].values.get("name"), rows, rows[0].where())
            if name and name in self.variables:
                rows[0].log.fault(
                    rows[0].where(), f"a variable is named {quoted(name)} too; rename one of them"
                )
        for head, *_ in groups:
            name = head.values.get("name")
            found.add(name, self._get(name, head.where()) if name else None, head.where())

    def _get(self, name: str, where: str) -> DeclaredModel | None:
        rows = self._rows.get(name, where)
        assert rows, "only the names of models are asked for"
        name = rows[0].values["name"]
        if name in self._open:
            circle = " takes ".join(map(quoted, [*self._open[self._open.index(name) :], name]))
            rows[0].log.fault(
                where, f"a model cannot be its own input, but {circle}; enter a number or variable"
            )
            return None
        if len(self._open) >= _DEEPEST:
            rows[0].log.fault(where, f"models are nested over {_DEEPEST} deep here; use fewer")
            return None
        if name not in self._built:
            self._open.append(name)
            self._built[name] = self._model(rows)
            self._open.pop()
        return self._built[name]

    def _model(self, rows: Sequence[Entry]) -> DeclaredModel | None:
        kind, given, log = _kind(rows), _by_input(rows), self.measures.log
        unit_row = given.pop(_UNIT, None)
        stated = _output_unit(unit_row) if unit_row else None
        if kind is None:
            return None
        inputs = Inputs(self.variables, self._rows, self._get, self.sources, self.measures, self._taken)
        values, cells = _values(kind, given, inputs)
        cells |= {"": rows[0].where(), "kind": rows[0].where("kind")}
        if any(row.broken for row in rows):
            # The other inputs are still checked, each on its own.
            unread = {row.where("value") for row in rows if row.broken}
            for name, message in read(kind, values).faults:
                if (cell := cells.get(name)) and cell not in unread:
                    log.fault(cell, message)
            return None
        taken = {name: self._taken[name] for name in sorted(inputs.names)}
        random = {name for name, one in taken.items() if not isinstance(one.distribution, Constant)}
        pairs = [pair for pair in self.pairs if {pair.a, pair.b} <= random]
        name, source = rows[0].values["name"], joined_sources(rows)
        base = log.attempt(
            lambda: Model(name, kind.NAME, values, correlations=pairs, source=source, _cells=cells)
        )
        if base is None:
            return None
        own = Stated(parse_unit(base.unit or "-"), rows[0].where("kind"))
        if stated and not (output := kind_in(base.unit)).admits(stated.unit.dimension):
            log.fault(
                stated.where, f"{stated.unit.described}, but this model gives {output.name}; {output.advice}"
            )
            return None
        inputs.check_columns(stated or own)
        declared = base
        if stated and stated.unit != own.unit:
            declared = ModelInUnit.of(base, stated.unit.label, stated.unit.scale / own.unit.scale)
        return DeclaredModel(base, declared, stated or own, taken, inputs.columns)


def _kind(rows: Sequence[Entry]) -> type[Kind] | None:
    head, typed = rows[0], rows[0].values.get("kind")
    if not head.given("kind"):
        head.refuse("kind", f"the model has no Kind; on this row, enter {listed(list(KINDS), 'or', 30)}")
    for row in rows[1:] if typed else ():
        if plain_name(row.values.get("kind", typed)) != plain_name(typed):
            row.refuse(
                "kind", f"the model's Kind is at {head.where('kind')}; name the new model that begins here"
            )
    if typed and plain_name(typed) not in KINDS:
        choices = listed(list(KINDS), "or", 30)
        head.refuse("kind", f"there is no kind {quoted(typed)}{suggestion(typed, KINDS)}; enter {choices}")
    return None if any("kind" in row.broken for row in rows) else KINDS[plain_name(typed)]


def _key(name: str) -> str:
    return plain_name(name).replace(" ", "")


def _by_input(rows: Sequence[Entry]) -> dict[str, Entry]:
    """The row of each input. A unit after the input's name is to its value what a header's would be."""
    given: dict[str, Entry] = {}
    for row in rows:
        # The name and the kind may have a row to themselves.
        for one, other in (("input", "value"), ("value", "input")):
            if row.given(other) and not row.given(one):
                row.refuse(one, f"{one.capitalize()} is blank; fill it in, or clear the row")
        if not row.given("input") or _key(row.values.get("input", "")) == _UNIT:
            for name in filter(row.given, ("unit", "filters")):
                row.refuse(
                    name,
                    "this would be ignored; for the output's unit, enter Unit as an Input, and its Value",
                )
        if "input" not in row.values:
            continue
        name, unit = split_unit(row.values["input"])
        if is_unit(unit) and "value" in row.slots:
            row.put("input", name)
            slot = row.slots["value"] = row.slots["value"]._replace(unit=unit, unit_where=row.where("input"))
            if slot.cell and "value" in row.values:
                row.put("value", text_of(slot.cell))
        if (first := given.setdefault(_key(row.values["input"]), row)) is not row:
            row.refuse("input", f"the model has this input at {first.where('input')} too; keep one")
    return given


def _output_unit(row: Entry) -> Stated | None:
    if row.broken or not (cell := row.slots["value"].cell):
        return None
    row.put("value", stated := row.log.attempt(lambda: unit_of(text_of(cell), row.where("value"))))
    return stated


def _values(
    kind: type[Kind], given: Mapping[str, Entry], inputs: Inputs
) -> tuple[dict[str, object], dict[str, str]]:
    """The inputs by name, with None for each that cannot be read, and their cells."""
    values: dict[str, object] = {}
    cells: dict[str, str] = {}
    left = dict(given)

    def take(parameters: Sequence[Parameter]) -> None:
        for parameter in parameters:
            if row := left.pop(_key(parameter.name), None):
                values[parameter.name] = value = None if row.broken else inputs.value(row, parameter)
                cells[parameter.name] = row.where("value")
                if value is None:
                    row.put("value", None)

    # A table, a deck or a word may call for further inputs, or settle the unit of one.
    take([one for one in kind.PARAMETERS if one.form not in ("quantity", "number")])
    take(kind.parameters(values | {row.values.get("input", key): 1.0 for key, row in left.items()}))
    # The kind knows none of the rest, and will say so.
    for name, row in ((row.values["input"], row) for row in left.values() if "input" in row.values):
        values[name], cells[name] = 1.0, row.where("input")
    return values, cells
