"""A network's reliability as a formula."""

import os
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any, NamedTuple

from netrel.engine.compiler import compile_problem
from netrel.engine.diagram.diagram import Diagram
from netrel.errors import LimitError, listing, unknown, warnings_heard
from netrel.network.network import Network
from netrel.network.outages import in_service
from netrel.network.station import Station
from netrel.network.to_problem import problem_of, warn_if_disconnected
from netrel.results import Result, TextTable
from netrel.storage.atomic import write_file
from netrel.symbolic.export import FORMATS, format_of
from netrel.symbolic.export.latex import notebook
from netrel.symbolic.export.text import TEXT
from netrel.symbolic.formula import polynomial
from netrel.symbolic.formula.expanded import by_sums, by_sums_of_ends, cancels, expanded
from netrel.symbolic.formula.factored import dual, factored
from netrel.symbolic.formula.lines import (
    Expression,
    Line,
    Listing,
    Names,
    add,
    multiply,
    one_minus,
    size,
    to_sympy,
    used,
)
from netrel.symbolic.formula.over_time import law_lines
from netrel.symbolic.sums.signed_sums import SignedSums
from netrel.symbolic.sums.subgraphs import subgraphs

if TYPE_CHECKING:
    import sympy

FORMS = ("auto", "expanded", "sums", "factored", "polynomial", "time")
MAX_GATES = 500_000
SHORT = 80
"""The most symbols in an expanded formula that `auto` picks."""


@dataclass(frozen=True, eq=False)
class Formula(Result):
    """A network's reliability as named sub-expressions, in order, and the result in terms of them.

    `str()` gives the text export, and Jupyter typesets it. `expression` and `definitions` give it in SymPy.

    Attributes
    ----------
    form : str
        "expanded", "sums", "factored", "polynomial" or "time".
    """

    form: str
    _listing: Listing = field(repr=False)

    @cached_property
    def expression(self) -> "sympy.Expr":
        """The result in SymPy. A component, or a key of `definitions`, is `sympy.Symbol(name)`."""
        return to_sympy(self._listing.lines[-1][1])

    @cached_property
    def definitions(self) -> dict["sympy.Symbol", "sympy.Expr"]:
        """Each sub-expression's symbol and its SymPy expression, which uses only earlier ones."""
        return {to_sympy(name): to_sympy(expression) for name, expression in self._listing.lines[:-1]}

    @property
    def variable(self) -> str | None:
        """The name of p in the polynomial, or of t in R(t): with underscores added, if a component has it."""
        return self._listing.variable

    def export(self, format: str = "text") -> str | bytes:
        """The formula as a document, as code or as a workbook.

        Parameters
        ----------
        format : {"text", "latex", "mathml", "python", "c", "excel", "pdf", "word"}
            The format to write.

        Returns
        -------
        str or bytes
            Bytes for "excel", "pdf" and "word", and otherwise text.

        Raises
        ------
        InputError
            For another format.
        LimitError
            For a formula that the format cannot hold.
        """
        if format not in tuple(FORMATS):
            raise unknown("format", format, FORMATS)
        return FORMATS[format](self._listing)

    def save(self, path: str | os.PathLike[str], format: str | None = None) -> None:
        """Write an export to a file.

        Parameters
        ----------
        path : str or path-like
            The file to write.
        format : str, optional
            As for `export`. By default it follows the suffix: .txt, .tex, .mml, .xml, .py, .c, .xlsx,
            .pdf or .docx.

        Raises
        ------
        InputError
            If the format is unknown, or none is given and the suffix names none.
        LimitError
            For a formula that the format cannot hold.
        """
        write_file(path, self.export(format_of(path) if format is None else format))

    def to_dict(self) -> dict[str, Any]:
        """The formula as JSON data, with each expression as text.

        Returns
        -------
        dict
            The `form`, the result's `name` and `formula`, the `definitions` (each a `name` and a
            `formula`), the `variable` and the `notes`.
        """
        *definitions, result = [
            {"name": name, "formula": TEXT.write(value)} for name, value in self._listing.lines
        ]
        notes = list(self._listing.notes)
        return {
            "form": self.form,
            **result,
            "definitions": definitions,
            "variable": self.variable,
            "notes": notes,
        }

    def _tables(self) -> list[TextTable]:
        rows = [(TEXT.name(name), f"= {TEXT.write(value)}") for name, value in self._listing.lines]
        return [TextTable("", (), rows)]

    def __str__(self) -> str:
        return str(self.export("text")).removesuffix("\n")

    def _repr_latex_(self) -> str:
        return notebook(self._listing)

    _repr_html_ = None  # type: ignore[assignment]  # Jupyter would prefer it to the LaTeX


def formula(net: Network, form: str = "auto") -> Formula:
    """The reliability F as a formula, in which a component's name stands for its reliability.

    This is the network's reliability polynomial, in one of these forms:

    - `expanded`: one sum of products.
    - `sums`: `S0 − S1 + S2 − …`, where Sk sums over the subgraphs with k loops. A station has the sums
      of each end, `S0_X`, `S1_X`, …, and then `F = F_X · F_CP · F_Y`.
    - `factored`: named sub-expressions from the decision diagram. It reaches the largest networks.
    - `polynomial`: in one reliability p for all components, with exact integer coefficients.
    - `time`: the factored form, after each failure law as an expression of t in years.
    - `auto`: expanded if that is short, else factored. A station is always factored.

    Parameters
    ----------
    net : Network
        The network. A component with no failure law stays a symbol, even in the form "time".
    form : {"auto", "expanded", "sums", "factored", "polynomial", "time"}
        The form, as above.

    Returns
    -------
    Formula
        It prints as text, and exports to LaTeX, MathML, Python, C, Excel, PDF and Word.

    Raises
    ------
    InputError
        For another form, or if a source, a target or a risk is missing.
    LimitError
        Past 250,000 subgraphs (expanded, sums), 500,000 gates (the others) or 2,000 terms (polynomial).

    Examples
    --------
    >>> net = Network("a", "b")
    >>> net.add_cable("A", "a", "b")
    >>> net.add_cable("W-1", "a", "b")
    >>> print(formula(net))
    F = A + "W-1" - A*"W-1"
    >>> formula(net, "polynomial").expression
    -p**2 + 2*p
    """
    if form not in FORMS:
        raise unknown("form", form, FORMS)
    problem_of(net := in_service(net))
    warn_if_disconnected(net)
    form = _best_form(net) if form == "auto" else form
    names = Names(net.components)
    result, variable, years = names.new("F"), None, None
    code: Callable[[], Sequence[Line]] | None = None
    failure = None
    notes = _question(net, result)
    if form in ("expanded", "sums"):
        lines = [(result, expanded(net))] if form == "expanded" else _in_sums(net, result, names)
        code = partial(_without_cancellation, lines, net.replace())  # the caller may edit `net`
    elif form == "polynomial":
        variable = names.new("p")
        found = polynomial.coefficients(_diagram(net))
        lines = polynomial.in_powers(result, variable, *found)
        code = partial(polynomial.in_states, result, variable, *found)
        notes.append(f"Every component has the reliability {variable}, whatever its own failure law.")
    else:
        parts = _parts(net)
        lines = _factored(parts, result, names)
        if form == "factored":
            failure = partial(_unreliability, parts, list(net.components))
        else:
            variable, years, needed = names.new("t"), net.time_years, used(lines)
            laws = [(part, part.law) for part in net.components.values() if part.law and part.name in needed]
            lines[:0] = [
                line
                for part, law in laws
                for line in law_lines(part.name, law, part.service, variable, names)
            ]
            notes.append(f"The time {variable} is in years from today, when every component works.")
            notes.append("A fixed probability does not vary with time: it counts in full even at time 0.")
    if form != "polynomial":
        notes.append("The name of a component stands for its reliability.")
    return Formula(
        form,
        Listing(
            lines=lines,
            code=code,
            failure=failure,
            components=dict(net.components),
            variable=variable,
            years=years,
            horizon=net.time_years,
            notes=notes,
        ),
    )


def formula_of_sums(sums: SignedSums) -> Formula:
    """The signed sums in the form "sums", with their connection matrices if they have any."""
    with warnings_heard(only=True):  # they were given with the sums
        found = formula(sums._net, "sums")
    return replace(found, _listing=replace(found._listing, matrices=sums.matrices or ()))


def _question(net: Network, result: str) -> list[str]:
    targets, sources = listing(net.targets), listing(net.sources)
    if net.all_targets:
        targets = "every node"
    elif len(net.targets) > 1:
        targets = f"each of {targets}"
    if len(net.sources) > 1:
        sources = f"at least one of {sources}"
    notes = [f"Network: {net.name!r}."] if net.name else []
    notes.append(f"{result} is the probability that {targets} is reached from {sources}.")
    if isinstance(net, Station):
        notes.append(f"An end made of cable groups needs {net.needs} of them.")
    return notes


def _best_form(net: Network) -> str:
    if isinstance(net, Station) or len(net.components) > SHORT:
        return "factored"
    try:
        subgraphs(net, limit=10 * SHORT)
    except LimitError:
        return "factored"
    return "expanded" if size(expanded(net)) <= SHORT else "factored"


def _diagram(net: Network) -> Diagram:
    refusal = LimitError(
        f"the formula needs more than {MAX_GATES:,} sub-expressions; analyze gives the number without one"
    )
    try:
        diagram = compile_problem(problem_of(net), max_gates=MAX_GATES)
    except LimitError:
        raise refusal from None
    if len(diagram) > MAX_GATES:
        raise refusal
    return diagram


def _subsystems(net: Network) -> dict[str, Network]:
    """Networks in series that make up `net`: a station's three, unless joining them changed a component."""
    if isinstance(net, Station):
        names = [name for part in net.subsystems.values() for name in part.components]
        if sorted(names) == sorted(net.components):
            return dict(net.subsystems)
    return {"": net}


def _in_sums(net: Network, result: str, names: Names) -> list[Line]:
    subsystems = _subsystems(net)
    if len(subsystems) == 1:
        return by_sums(net, result, names)
    return by_sums_of_ends(subsystems, result, names)


class _Part(NamedTuple):
    """One of the networks in series. Its label is empty if it is the only one."""

    label: str
    inputs: list[str]
    diagram: Diagram


def _parts(net: Network) -> list[_Part]:
    return [_Part(label, list(part.components), _diagram(part)) for label, part in _subsystems(net).items()]


def _without_cancellation(lines: Sequence[Line], net: Network) -> Sequence[Line]:
    """An alternating sum as it is or, if rounding would spoil it, with its result from the factored form."""
    if not cancels(lines):
        return lines
    *sums, (result, _) = lines
    names = Names([*net.components, *(name for name, _ in lines)])
    return [*sums, *_factored(_parts(net), result, names)]


def _factored(parts: Sequence[_Part], result: str, names: Names) -> list[Line]:
    if len(parts) == 1:
        return factored(parts[0].diagram, parts[0].inputs, result, names)
    lines, factors = [], []
    for label, inputs, diagram in parts:
        own = factored(diagram, inputs, names.new(f"F_{label}"), names)
        if label == "CP":  # a single component
            factors.append(own.pop()[1])
        else:
            factors.append(own[-1][0])
        lines += own
    return [*lines, (result, multiply(*factors))]


def _unreliability(parts: Sequence[_Part], taken: Iterable[str]) -> list[Line]:
    names = Names(taken)
    result = names.new("Q")
    lines: list[Line] = []
    ends = []
    for label, inputs, diagram in parts:
        ends.append(names.new(f"Q_{label}") if label else result)
        lines += factored(dual(diagram), inputs, ends[-1], names)
    if len(parts) > 1:
        total: Expression = 0
        for end in reversed(ends):
            total = add(end, multiply(one_minus(end), total))
        lines.append((result, total))
    return lines
