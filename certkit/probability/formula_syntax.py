"""The grammar of formulas: text in, a tree out. Nothing here or after it is passed to `eval`."""

import math
import re
from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import NoReturn, TypeAlias

from certkit.faults import nearest

LONGEST = 10_000
DEEPEST = 50

UNARY = ("abs", "sqrt", "exp", "ln", "log10", "sin", "cos", "tan", "normcdf")
FUNCTIONS = (*UNARY, "min", "max", "if")
COMPARISONS = ("<", "<=", ">", ">=", "==", "!=")

_SPELLINGS = {"**": "^", "=": "==", "<>": "!=", "≤": "<=", "≥": ">=", "−": "-", "×": "*"}
_SPELLINGS |= dict(zip("（），＋－＊／＾＜＞", "(),+-*/^<>", strict=True))
_TOKEN = re.compile(
    r"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)"
    r"|(?P<word>[^\W\d]\w*)"
    r"|\[(?P<bracketed>[^\[\]]*)\]"
    r"|(?P<sign>\*\*|<=|>=|==|!=|<>|\S)"
)
_DECIMAL_COMMA = re.compile(r"(?<![\w.])([0-9]+),[0-9]+(?![0-9.])")


class FormulaError(ValueError):
    """A formula cannot be read. The message says why, and how to mend it."""


@dataclass(frozen=True)
class Call:
    """A function, a power, a negation or a comparison."""

    name: str
    arguments: tuple["Node", ...]


@dataclass(frozen=True)
class Chain:
    """A run of sums or of products, kept flat so that a hundred terms do not nest a hundred deep."""

    first: "Node"
    rest: tuple[tuple[str, "Node"], ...]


Node: TypeAlias = float | str | Call | Chain
"""A number, the name of a variable, or an operation."""


def parse(text: str, names: Collection[str]) -> Node:
    """The tree of `text`, a formula in `names`."""
    if len(text) > LONGEST:
        raise FormulaError(f"the formula has {len(text)} characters; shorten it to {LONGEST} or fewer")
    return _Parser(text.strip().removeprefix("="), names).whole()


class _Parser:
    """Recursive descent, from the loosest binding to the tightest."""

    def __init__(self, text: str, names: Collection[str]) -> None:
        found = list(_TOKEN.finditer(text))
        self.tokens = [(str(one.lastgroup), one[str(one.lastgroup)]) for one in found]
        self.text, self.starts = text, [one.start() for one in found]
        self.tokens.append(("end", ""))
        self.names = names
        self.at = self.depth = 0

    def whole(self) -> Node:
        tree = self.comparison()
        if self.tokens[self.at][0] != "end":
            self.unexpected("an operator such as * between two values")
        return tree

    def comparison(self) -> Node:
        left = self.sum()
        if not (sign := self.take(*COMPARISONS)):
            return left
        right = self.sum()
        if self.take(*COMPARISONS):
            raise FormulaError("comparisons cannot be chained; write (a < x) * (x < b)")
        return Call(sign, (left, right))

    def sum(self) -> Node:
        return self.chain(self.product, "+", "-")

    def product(self) -> Node:
        return self.chain(self.signed, "*", "/")

    def chain(self, operand: Callable[[], Node], *signs: str) -> Node:
        first, rest = operand(), []
        while sign := self.take(*signs):
            rest.append((sign, operand()))
        return Chain(first, tuple(rest)) if rest else first

    def signed(self) -> Node:
        self.depth += 1
        if self.depth > DEEPEST:
            raise FormulaError(f"the formula nests more than {DEEPEST} deep; simplify it")
        if sign := self.take("+", "-"):
            tree = self.signed() if sign == "+" else Call("negate", (self.signed(),))
        else:
            tree = self.value()
            if self.take("^"):
                tree = Call("^", (tree, self.signed()))
        self.depth -= 1
        return tree

    def value(self) -> Node:
        if self.take("("):
            inner = self.comparison()
            self.close()
            return inner
        kind, text = self.tokens[self.at]
        if kind in ("sign", "end"):
            self.unexpected("a number, a name or '('")
        self.at += 1
        if kind == "number":
            if math.isinf(float(text)):
                raise FormulaError(f"{text} is too large a number; correct its exponent")
            return float(text)
        if kind == "word" and self.take("("):
            return self.call(text.lower())
        return self.variable(" ".join(text.split()))

    def call(self, name: str) -> Node:
        if name == "log":
            raise FormulaError("log is ambiguous; write ln or log10")
        if name not in FUNCTIONS:
            raise FormulaError(f"there is no function {name!r}; use one of {', '.join(FUNCTIONS)}")
        arguments, commas = [self.comparison()], []
        while self.take(","):
            commas.append(self.starts[self.at - 1])
            arguments.append(self.comparison())
        self.close()
        if name in UNARY and len(arguments) != 1:
            raise FormulaError(f"{name} takes one value, not {len(arguments)}; write decimals with a point")
        if name == "if" and len(arguments) != 3:
            raise FormulaError("if takes three values; write if(condition, when true, when false)")
        if name in ("min", "max") and len(arguments) < 2:
            raise FormulaError(f"{name} takes two values or more; separate them with commas")
        if name in ("min", "max") and len(arguments) > 2:
            self.check_commas(commas, sum(isinstance(one, float) for one in arguments))
        return Call(name, tuple(arguments))

    def check_commas(self, commas: list[int], numbers: int) -> None:
        """max(0,5, x) has a decimal comma: its spacing shows it, or two plain `numbers` and no point anywhere."""
        if (numbers > 1 and "." not in self.text) or any(self.text[at + 1] == " " for at in commas):
            for found in (one for one in _DECIMAL_COMMA.finditer(self.text) if one.end(1) in commas):
                raise FormulaError(
                    f"{found[0]} is ambiguous; write a decimal with a point, or a space after the comma"
                )

    def variable(self, text: str) -> Node:
        if text in self.names:
            return text
        alike = [name for name in self.names if name.casefold() == text.casefold()]
        if len(alike) == 1:
            return alike[0]
        if alike:
            raise FormulaError(f"{text!r} could be {' or '.join(map(repr, alike))}; match the case of one")
        if text.lower() == "pi":
            return math.pi
        guess = next(iter(self.names)) if len(self.names) == 1 else nearest(text, self.names)
        if guess is None:
            raise FormulaError(f"unknown name {text!r}; define it, and put a name with spaces in [brackets]")
        spelled = guess if guess.isidentifier() else f"[{guess}]"
        raise FormulaError(f"unknown name {text!r}; did you mean {spelled}?")

    def take(self, *signs: str) -> str | None:
        kind, text = self.tokens[self.at]
        sign = _SPELLINGS.get(text, text)
        if kind != "sign" or sign not in signs:
            return None
        self.at += 1
        return sign

    def close(self) -> None:
        if not self.take(")"):
            self.unexpected("an operator or ')'")

    def unexpected(self, wanted: str) -> NoReturn:
        kind, text = self.tokens[self.at]
        if kind == "end":
            raise FormulaError(f"the formula ends too soon; add {wanted}")
        if text in (",", ";"):
            raise FormulaError(
                f"{text!r} is out of place; write decimals with a point, arguments with commas"
            )
        raise FormulaError(f"{text!r} is out of place; the formula needs {wanted} there")
