"""Write an expression with the brackets it needs, in any infix notation."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass

from netrel.symbolic.formula.lines import Expression, runs

CALLS = {"exp": "exp(%s)", "log": "log(%s)", "erfc": "erfc(%s)", "max": "max(%s, %s)", "min": "min(%s, %s)"}
"""The functions, as plain text spells them."""


def plain_number(value: float) -> str:
    """The shortest text that reads back as `value`."""
    return repr(value).removesuffix(".0")


@dataclass(frozen=True)
class Notation:
    """How a format spells each piece. In a template, `%s` marks an operand."""

    name: Callable[[str], str]
    templates: Mapping[str, str]
    """For `/`, `^` and each function."""
    number: Callable[[float], str] = plain_number
    plus: str = " + "
    minus: str = " - "
    negative: str = "-"
    times: str = "*"
    brackets: str = "(%s)"

    def write(self, expression: Expression, enclose: tuple[str, ...] = ()) -> str:
        """`expression`, in brackets if its operator is among `enclose`."""
        if isinstance(expression, str):
            return self.name(expression)
        if not isinstance(expression, tuple):
            return self.number(expression)
        operator, *operands = expression
        if operator == "+":
            text = self.write(operands[0]) + "".join(map(self.next_term, operands[1:]))
        elif operator == "*":
            text = self.times.join([self.write(factor, ("+", "-", "/")) for factor in operands])
        elif operator == "-":
            text = self.negative + self.write(operands[0], ("+", "-"))
        else:
            template = self.templates[operator]
            bare = operator in CALLS or template.endswith(")")  # a call has its own brackets
            inner = () if bare else ("+", "-", "*", "/", "^")
            text = template % tuple(self.write(operand, inner) for operand in operands)
        return self.brackets % text if operator in enclose else text

    def next_term(self, term: Expression) -> str:
        """A term of a sum, after its sign."""
        if isinstance(term, tuple) and term[0] == "-":
            return self.minus + self.write(term[1], ("+", "-"))
        return self.plus + self.write(term, ("+",))


def rows(notation: Notation, expression: Expression, most: int) -> Iterator[str]:
    """A long sum or product in pieces of about `most` symbols. Later pieces start with their sign."""
    if not isinstance(expression, tuple) or expression[0] not in "+*":
        yield notation.write(expression)
        return
    for place, group in enumerate(runs(expression[1:], most)):
        if place and expression[0] == "+":
            yield "".join(map(notation.next_term, group))
        else:
            yield (notation.times if place else "") + notation.write((expression[0], *group))
