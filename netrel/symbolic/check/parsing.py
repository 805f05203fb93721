"""Read a formula, as text or from SymPy, into a flat list of operations. Nothing in it is ever run."""

import json
import re
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, Literal, NamedTuple

from netrel.errors import InputError, at, unknown

Kind = Literal["name", "number", "+", "*", "^"]
Operation = tuple[Kind, Any]
"""A component's place, a number, the places of earlier operations to add or multiply, or (place, power)."""

MAX_POWER = 1000

_TOKEN = re.compile(
    r"""(?P<name>[^\W\d]\w*) | (?P<sign>\*\*|[-+*^()=]) | (?P<quoted>"(?:[^"\\]|\\.)*")
    | (?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?) | (?P<comment>\#.*) | (?P<other>\S)""",
    re.VERBOSE,
)


_Token = tuple[str | None, str]
"""The name of the group of `_TOKEN` that matched, and the text."""


class _Statement(NamedTuple):
    line: int
    tokens: list[_Token]


def _statements(text: str) -> list[_Statement]:
    """The text's statements. One runs on while a bracket is open, or where an operator joins two lines."""
    statements: list[_Statement] = []
    depth, unfinished = 0, False
    for line, content in enumerate(text.split("\n"), 1):
        tokens = [(m.lastgroup, m[0]) for m in _TOKEN.finditer(content) if m.lastgroup != "comment"]
        if not tokens:
            continue
        (_, first), (last_kind, last) = tokens[0], tokens[-1]
        runs_on = depth > 0 or unfinished or first in ("+", "-", "*")
        if not statements or not runs_on:
            statements.append(_Statement(line, []))
        statements[-1].tokens.extend(tokens)
        depth += tokens.count(("sign", "(")) - tokens.count(("sign", ")"))
        unfinished = last_kind == "sign" and last != ")"
    return statements


class Program:
    """A formula over the components `names`. The operation at `result` is its value."""

    def __init__(self, formula: object, names: Sequence[str]) -> None:
        self.operations: list[Operation] = [("name", place) for place in range(len(names))]
        self._components = {name: place for place, name in enumerate(names)}
        self._defined: dict[str, int] = {}
        self._minus = self._emit("number", -1)
        self.result = self._text(formula) if isinstance(formula, str) else self._sympy(formula)

    def _emit(self, kind: Kind, operand: Any) -> int:
        if kind in ("+", "*") and len(operand) == 1:
            return operand[0]
        self.operations.append((kind, operand))
        return len(self.operations) - 1

    def _number(self, value: Fraction) -> int:
        return self._emit("number", value.numerator if value.denominator == 1 else value)

    def _component(self, name: str) -> int:
        if name not in self._components:
            raise unknown("component", name, self._components)
        return self._components[name]

    def _power(self, base: int, power: str) -> int:
        if not re.fullmatch("[0-9]{1,9}", power) or int(power) > MAX_POWER:
            raise InputError(f"a power must be a whole number from 0 to {MAX_POWER}, not {power[:20]!r}")
        return self._emit("^", (base, int(power)))

    def _text(self, text: str) -> int:
        statements = _statements(text)
        if not statements:
            raise InputError("the formula is empty")
        for line, tokens in statements:
            with at(f"formula, line {line}"):
                last = line == statements[-1].line
                name = tokens[0][1] if tokens[0][0] == "name" and tokens[1:2] == [("sign", "=")] else ""
                result = self._expression(tokens[2:] if name else tokens)
                if last:
                    break
                if not name:
                    raise InputError("every line but the last must read: name = expression")
                if name in self._components or name in self._defined:
                    raise InputError(f"{name!r} is already a component or defined above; use another name")
                self._defined[name] = result
        return result

    def _expression(self, tokens: list[_Token]) -> int:
        outer: list[tuple[list[int], list[int]]] = []
        terms: list[int] = []
        factors: list[int] = []
        wants_value, raised = True, False
        stream = iter(tokens)
        for kind, token in stream:
            if wants_value:
                if token == "(":
                    outer.append((terms, factors))
                    terms, factors = [], []
                elif token == "-":
                    factors.append(self._minus)
                elif token != "+":
                    factors.append(self._value(kind, token))
                    wants_value = False
            elif token == "*":
                wants_value = True
            elif token in ("+", "-"):
                terms.append(self._emit("*", factors))
                factors, wants_value = [self._minus] if token == "-" else [], True
            elif token in ("^", "**") and not raised:
                factors[-1] = self._power(factors[-1], next(stream, ("", ""))[1])
            elif token == ")" and outer:
                value = self._emit("+", [*terms, self._emit("*", factors)])
                terms, factors = outer.pop()
                factors.append(value)
            else:
                raise InputError(
                    f"unexpected {token[:40]!r}; join values with +, - or *, and quote odd names"
                )
            raised = token in ("^", "**")
        if wants_value or outer:
            raise InputError("a value is missing at the end" if wants_value else "a bracket is not closed")
        return self._emit("+", [*terms, self._emit("*", factors)])

    def _value(self, kind: str | None, token: str) -> int:
        if kind == "name":
            return self._defined[token] if token in self._defined else self._component(token)
        if kind == "number":
            if len(token) > 1000 or len(token.lower().partition("e")[2].lstrip("+-")) > 3:
                raise InputError(f"the number {token[:20]} has too many digits")
            return self._number(Fraction(token))
        if kind != "quoted":
            raise InputError(f"expected a name, a number or a bracket, not {token!r}")
        try:
            name = json.loads(token)
        except ValueError:
            raise InputError(f"{token[:40]!r} is not a JSON string; write a backslash twice") from None
        return self._component(name)

    def _sympy(self, formula: object) -> int:
        import sympy

        if isinstance(formula, sympy.Poly):
            formula = formula.as_expr()
        if type(formula) in (int, float):
            formula = sympy.Number(formula)
        if not isinstance(formula, sympy.Expr):
            raise InputError(f"a formula is text or a SymPy expression, not {type(formula).__name__}")
        done: dict[int, int] = {}  # by identity: hashing a deep expression would recurse
        stack = [formula]
        with at("formula"):
            while stack:
                node = stack.pop()
                if id(node) in done:
                    continue
                if node.is_Symbol:
                    done[id(node)] = self._component(node.name)
                elif node.is_Rational:
                    done[id(node)] = self._number(Fraction(node.p, node.q))
                elif node.is_Float:
                    done[id(node)] = self._value("number", str(node))
                elif not (node.is_Add or node.is_Mul or node.is_Pow):
                    raise InputError(f"{type(node).__name__} is not a sum, product, power, symbol or number")
                elif waiting := [arg for arg in node.args if id(arg) not in done]:
                    stack += [node, *waiting]
                elif node.is_Pow:
                    done[id(node)] = self._power(done[id(node.base)], str(node.exp))
                else:
                    operands = [done[id(arg)] for arg in node.args]
                    done[id(node)] = self._emit("+" if node.is_Add else "*", operands)
        return done[id(formula)]
