"""Reading a model's inputs against its kind's declarations."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Protocol, runtime_checkable

import numpy as np

from certkit.arrays import Floats
from certkit.faults import nearest
from certkit.inputs import FINITE, Range
from certkit.probability.bounded import Constant
from certkit.probability.correlation import kept_moments
from certkit.probability.distribution import Distribution
from certkit.strength.declaration import ANY_UNIT, Kind, Parameter, Remark, missing, plain_name
from certkit.strength.external.deck import Deck, DeckError
from certkit.strength.layup import LayupError, parse_layup


@runtime_checkable
class Computed(Protocol):
    """Another model, as far as its use as an input goes."""

    @property
    def unit(self) -> str: ...

    @property
    def nominal(self) -> float: ...


@dataclass
class Reading:
    """Inputs by their declared names, with the defaults. `quantities` may be random, and `fixed` not."""

    parameters: dict[str, Parameter]
    quantities: dict[str, Any] = field(default_factory=dict)
    fixed: dict[str, Any] = field(default_factory=dict)
    faults: list[Remark] = field(default_factory=list)
    defaults: list[str] = field(default_factory=list)


class _Refused(ValueError):
    """Each argument is one thing that is wrong with a value."""


def read(kind: type[Kind], inputs: Mapping[str, object]) -> Reading:
    """The `inputs`, and everything that is wrong with any of them on its own."""
    reading = Reading({item.name: item for item in kind.parameters(inputs)})
    given = _matched(inputs.items(), reading.parameters, f"input of kind {kind.NAME!r}", reading.faults)
    reading.faults += missing(
        (item for item in reading.parameters.values() if item.required), given, "give it"
    )
    reading.faults += kind.gaps(given)
    for name, parameter in reading.parameters.items():
        if name not in given and parameter.default is None:
            continue
        if name not in given:
            reading.defaults.append(name)
        try:
            value = _value(parameter, given.get(name, parameter.default))
            (reading.quantities if parameter.form == "quantity" else reading.fixed)[name] = value
        except (_Refused, LayupError, DeckError) as error:
            reading.faults += [Remark(name, message) for message in error.args]
    return reading


def mean_of(value: float | Distribution | Computed) -> float:
    """A number itself, the mean of a variable, or a model at its own inputs' means."""
    if isinstance(value, Distribution):
        return float(kept_moments(value)[0])
    return value.nominal if isinstance(value, Computed) else value


def means_of(values: Mapping[str, float | Distribution | Computed]) -> dict[str, Floats]:
    """The one sample in which each of `values` is at its mean."""
    return {name: np.array([mean_of(value)]) for name, value in values.items()}


def _matched(
    items: Iterable[tuple[object, Any]], known: Iterable[str], what: str, faults: list[Remark]
) -> dict[str, Any]:
    spellings, found = {plain_name(name).replace(" ", ""): name for name in known}, {}
    for typed, value in items:
        name = spellings.get(key := plain_name(typed).replace(" ", ""))
        if name is None and key == "unit":
            faults.append(Remark(str(typed), "in code a model works in N, mm and MPa; remove Unit"))
        elif name is None:
            guess = nearest(str(typed), spellings.values())
            mend = f"did you mean {guess}?" if guess else "remove it"
            faults.append(Remark(str(typed), f"{typed!r} is no {what}; {mend}"))
        elif name in found:
            faults.append(Remark(name, f"{name} is given twice; keep one"))
        else:
            found[name] = value
    return found


def _value(parameter: Parameter, value: Any) -> Any:
    if parameter.form == "table":
        return _table(parameter.columns, value)
    if parameter.form == "file":
        return Deck.read(value)
    if parameter.form in ("quantity", "number"):
        return _quantity(parameter, value.value if isinstance(value, Constant) else value)
    if parameter.form == "choice":
        for choice in parameter.choices:
            if isinstance(value, str) and plain_name(choice) == plain_name(value):
                return choice
        raise _Refused(f"there is no {parameter.name} {value!r}; choose from {', '.join(parameter.choices)}")
    if not isinstance(value, str):
        raise _Refused(f"{parameter.name} must be text; put it in quotes")
    return parse_layup(value) if parameter.form == "lay-up" else value


def _quantity(parameter: Parameter, value: Any) -> Any:
    if not isinstance(value, Distribution | Computed):
        if message := parameter.range.fault(value):
            raise _Refused(message)
        return float(value)
    if parameter.form == "number":
        raise _Refused(f"{parameter.name} cannot be a variable or a model; enter a number")
    if not isinstance(value, Distribution) and parameter.unit not in (ANY_UNIT, value.unit):
        gives, wanted = (unit or "a pure number" for unit in (value.unit, parameter.unit))
        raise _Refused(f"that model gives {gives}, but {parameter.name} takes {wanted}; change its Output")
    if message := parameter.range.fault(mean_of(value)):
        raise _Refused(f"its mean of {message}")
    return value


def _table(declared: Sequence[Parameter], value: Any) -> dict[str, tuple[float, ...]]:
    if not hasattr(value, "keys"):
        raise _Refused("this is not a table; give a mapping from each heading to its column of numbers")
    ranges = {item.name: item.range for item in declared} or {str(name).strip(): FINITE for name in value}
    remarks: list[Remark] = []
    given = _matched(value.items(), ranges, "column of this table", remarks)
    remarks += missing((item for item in declared if item.required), given, "add that column")
    faults, columns = [remark.message for remark in remarks], {}
    for name, cells in given.items():
        if isinstance(cells, str | Mapping) or not isinstance(cells, Iterable):
            faults.append(f"{name} is not a column; give a list of numbers")
        else:
            columns[name] = tuple(cells)
            faults += _cell_faults(name, columns[name], ranges[name])
    if len(set(map(len, columns.values()))) > 1:
        faults.append("the columns differ in length; fill every row")
    elif not any(columns.values()) and not faults:
        faults.append("the table is empty; add its rows")
    if faults:
        raise _Refused(*faults)
    return {name: tuple(map(float, cells)) for name, cells in columns.items()}


def _cell_faults(name: str, cells: Sequence[object], within: Range) -> Iterator[str]:
    for row, cell in enumerate(cells, 1):
        if message := within.fault(cell):
            yield f"{name}, row {row}: {message}"
