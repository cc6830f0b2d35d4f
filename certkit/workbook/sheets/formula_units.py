"""The units in a limit state's formula, where each variable is in its own and nothing is converted."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from certkit.arrays import Floats
from certkit.probability.formula import Formula
from certkit.probability.formula_syntax import COMPARISONS, Call, Chain, Node
from certkit.workbook.cells.kinds import Dimension
from certkit.workbook.cells.log import Log
from certkit.workbook.cells.spelling import listed, quoted
from certkit.workbook.cells.units import PERCENT, Unit


class _Term(NamedTuple):
    """The unit of a part of a formula: the logarithm of its size in base units, and their powers."""

    size: float
    powers: Floats

    def raised(self, power: float) -> "_Term":
        return _Term(self.size * power, self.powers * power)


def check_units(formula: Formula, units: Mapping[str, Unit | None], where: str, log: Log) -> None:
    """Report the units that do not go together. `units` has that of each variable, if it states one."""
    first: dict[Dimension, tuple[str, Unit]] = {}
    mixed = False
    for name in formula.names():
        if (unit := units[name]) is None:
            continue
        force, length, hours, flights, months, *others = unit.dimension
        kind = Dimension(force, length, hours + flights + months, 0, 0, *others)
        other, other_unit = first.setdefault(kind, (name, unit))
        if unit != other_unit:
            mixed = True
            log.fault(
                where,
                f"{quoted(other)} is in {other_unit.label} but {quoted(name)} is in {unit.label}, and a formula "
                "converts nothing; give them one unit",
            )
        if unit == PERCENT:
            log.warn(where, f"{quoted(name)} is in %, so 85% enters the formula as 85, not as 0.85")
    if not mixed:
        _Walk(units, where, log).term(formula.tree)


class _Walk(NamedTuple):
    """Follows the units through a formula.

    A number, or a variable with no unit, may be a conversion factor. So the unit of a product that holds one
    is unknown, None, and draws no complaint.
    """

    units: Mapping[str, Unit | None]
    where: str
    log: Log

    def term(self, node: Node) -> _Term | None:
        match node:
            case str() if unit := self.units[node]:
                return _Term(math.log(unit.base_scale), np.array(unit.dimension, float))
            case Chain(first, rest) if rest[0][0] in "+-":
                return self._alike([first, *(operand for _, operand in rest)])
            case Chain(first, rest):
                return self._product([("*", first), *rest])
            case Call("^", (base, float(power))):
                return (term := self.term(base)) and term.raised(power)
            case Call("sqrt", (inner,)):
                return (term := self.term(inner)) and term.raised(0.5)
            case Call("negate" | "abs" | "min" | "max", arguments):
                return self._alike(arguments)
            case Call("if", (test, *branches)):
                self.term(test)
                return self._alike(branches)
            case Call(name, arguments) if name in COMPARISONS:
                self._alike(arguments)
            case Call(_, arguments):
                for argument in arguments:
                    self.term(argument)
        return None

    def _product(self, factors: Sequence[tuple[str, Node]]) -> _Term | None:
        terms = [(sign, self.term(node)) for sign, node in factors]
        known = [term.raised(-1 if sign == "/" else 1) for sign, term in terms if term]
        if len(known) < len(terms):
            return None
        return _Term(sum(term.size for term in known), np.sum([term.powers for term in known], axis=0))

    def _alike(self, nodes: Sequence[Node]) -> _Term | None:
        """The one unit of parts that are added or compared."""
        known = [(node, term) for node in nodes if (term := self.term(node))]
        if not known:
            return None
        (leader, first), *others = known
        for node, term in others:
            parts = f"the part with {self._described(leader)} and the part with {self._described(node)}"
            if not np.allclose(term.powers, first.powers):
                self.log.warn(self.where, f"{parts} are of different kinds; check the formula and the units")
            elif (gap := abs(term.size - first.size)) > 1e-9:
                self.log.fault(
                    self.where,
                    f"the units of {parts} differ by a factor of {math.exp(min(gap, 700)):.6g}; use units "
                    "that agree, or write the factor into the formula",
                )
        for name in (node for node in nodes if isinstance(node, str) and self.units[node] is None):
            if abs(first.size) > 1e-9:
                self.log.warn(
                    self.where,
                    f"{quoted(name)} has no unit, and is set against {self._described(leader)} as it stands; "
                    "state its unit",
                )
        return first

    def _described(self, node: Node) -> str:
        return listed(
            [f"{name} [{unit.label}]" for name in Formula(node).names() if (unit := self.units[name])]
        )
