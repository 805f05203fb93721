"""LaTeX: a whole document that needs no package, and a short form for notebooks."""

import re
from collections.abc import Sequence
from dataclasses import replace

from netrel.errors import LimitError
from netrel.symbolic.export.notation import Notation, plain_number, rows
from netrel.symbolic.formula.lines import Listing, describe, multiply, size, used
from netrel.symbolic.names import indexed, latex_name
from netrel.symbolic.sums.matrices import Matrix

MAX_PRODUCT = 20_000
"""The symbols in one term of a sum. TeX holds a term in memory whole."""

_PREAMBLE = r"""\documentclass[a4paper]{article}
\setlength{\textwidth}{16cm} \setlength{\oddsidemargin}{0cm}
\setlength{\textheight}{24cm} \setlength{\topmargin}{-1.5cm}
% Each formula is a paragraph, so it breaks across lines and pages.
\newenvironment{formulas}
  {\par\raggedright\lineskip=3pt\parskip=4pt\leftskip=2em\parindent=-2em}{\par}
\begin{document}
"""


def latex(listing: Listing) -> str:
    notation = replace(_notation(listing), plus="\n+\\allowbreak ", minus="\n-\\allowbreak ")
    notes = "\n".join(map(_prose, listing.notes))
    parts = [_PREAMBLE, rf"\section*{{Reliability formula}}{{\raggedright {notes}\par}}\medskip", "\n"]
    parts.append("\\begin{formulas}\n")
    for name, expression in listing.lines:
        if isinstance(expression, tuple) and max(map(size, expression[1:])) > MAX_PRODUCT:
            raise LimitError(
                f"a term of {name} has more than {MAX_PRODUCT:,} symbols; use the factored form or text"
            )
        for place, row in enumerate(rows(notation, expression, 2000)):
            start = r"\noindent${}" if place else f"${notation.name(name)} = "
            parts.append(f"{start}{_wrapped(row)}$\\par\n")
    parts.append("\\end{formulas}\n")
    for matrix in listing.matrices:
        parts.append(_matrix(matrix, _notation(listing)))
    if symbols := _appearing(listing):
        parts.append("\\bigskip\\noindent\\textbf{\\large Components}\\par\\nopagebreak\n\\begin{formulas}\n")
        for name in symbols:
            part = listing.components[name]
            value = f", reliability {part.chances[0]!r}" if part.chances and not listing.variable else ""
            parts.append(f"${latex_name(name)}$: {_prose(describe(part) + value)}\\par\n")
        parts.append("\\end{formulas}\n")
    return "".join([*parts, "\\end{document}\n"])


def _matrix(matrix: Matrix, notation: Notation) -> str:
    """The matrix, and below it the subgraph that each row and column stands for."""
    body = " \\\\\n".join(" & ".join(map(str, row)) for row in matrix.entries)
    array = f"\\begin{{array}}{{{'c' * len(matrix.entries)}}}\n{body}\n\\end{{array}}"
    legend = [
        f"Row and column {number}: ${_wrapped(notation.write(multiply(*components)))}$\\par\n"
        for number, components in enumerate(matrix.subgraphs, 1)
    ]
    return (
        f"\\bigskip\\noindent {_prose(matrix._meaning())}\n"
        f"\\[{notation.name(matrix.name)} = \\left[{array}\\right]\\]\n"
        f"\\begin{{formulas}}\n{''.join(legend)}\\end{{formulas}}\n"
    )


def notebook(listing: Listing) -> str:
    """For MathJax, which breaks no lines itself. A long formula is cut short, and says so."""
    notation, shown, most = _notation(listing), [], 60
    for name, expression in listing.lines:
        for place, row in enumerate(rows(notation, expression, 24)):
            shown.append(rf"&\quad {row}" if place else f"{notation.name(name)} &= {row}")
            if len(shown) > most:
                shown[-1] = r"&\quad \ldots\ \mbox{cut short: print or save the formula to see it all}"
                return _aligned(shown)
    return _aligned(shown)


def _aligned(shown: Sequence[str]) -> str:
    # The braces keep a name in square brackets from being read as an optional argument.
    return r"$$\begin{aligned}{}" + r" \\ {}".join(shown) + r"\end{aligned}$$"


def _appearing(listing: Listing) -> list[str]:
    names = used(listing.lines)
    return [name for name in listing.components if name in names]


def _notation(listing: Listing) -> Notation:
    def name(text: str) -> str:
        if text in listing.components or not (made := indexed(text)):
            return latex_name(text)
        letter, index = made
        return f"{letter}_{{{index}}}" if index else letter

    letters = listing.years is None and all(
        len(symbol) == 1 and symbol.isalpha() for symbol in _appearing(listing)
    )
    templates = {"/": "%s/%s", "^": "%s^{%s}", "exp": r"\exp(%s)", "max": r"\max(%s, %s)"}
    templates |= {"log": r"\ln(%s)", "erfc": r"\mathrm{erfc}(%s)", "min": r"\min(%s, %s)"}
    return Notation(name, templates, _number, times=r"\," if letters else r" \cdot ")


def _number(value: float) -> str:
    digits, _, exponent = plain_number(value).partition("e")
    if exponent:
        return rf"({digits} \times 10^{{{int(exponent)}}})"
    return r"\allowbreak ".join(re.findall(r".{1,60}", digits))


def _wrapped(row: str) -> str:
    """TeX limits the length of a line of input."""
    return re.sub(r"([^\n]{100,}?) \\cdot ", "\\1\n\\\\cdot ", row)


def _prose(text: str) -> str:
    """Words that may hold any character, for text mode."""
    words = []
    for word in text.split():
        if not re.fullmatch(r"[A-Za-z0-9.,:;()]+", word):
            word = f"${latex_name(word).removeprefix('[').removesuffix(']')}$"
        words.append(word)
    return " ".join(words)
