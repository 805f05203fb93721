"""A formula as a document of its own, in PDF or for Word: what it means, its value, and its inputs."""

from collections.abc import Iterator, Mapping, Sequence

from netrel.errors import LimitError
from netrel.printing.pieces import Grid, Heading, Piece, Printout, Prose, Run
from netrel.symbolic.export.equations import equations
from netrel.symbolic.formula.lines import Line, Listing, describe, size, used, value_of
from netrel.wording import chance, printable, years

MAX_SYMBOLS = 30_000
_TITLE = "Reliability formula"
_DIGITS = 12


def pdf(listing: Listing) -> bytes:
    from netrel.printing import pdf

    return pdf.pdf(_printout(listing))


def word(listing: Listing) -> bytes:
    from netrel.printing import word

    return word.word(_printout(listing))


def _printout(listing: Listing) -> Printout:
    if (symbols := sum(size(value) for _, value in listing.lines)) > MAX_SYMBOLS:
        raise LimitError(
            f"a printed formula has at most {MAX_SYMBOLS:,} symbols, and this one has {symbols:,}; "
            "use the factored form, or write it as text or code"
        )
    pieces: list[Piece] = [
        Prose([Run(_TITLE)], "title"),
        Prose([Run(_value(listing))], "headline"),
        *(Prose([Run(printable(note))]) for note in listing.notes),
        Heading("Formula"),
    ]
    if len(listing.lines) > 1:
        pieces.append(Prose([Run("Each line uses only those above it, and the last is the result.")]))
    pieces += equations(listing.lines, listing.components)
    return Printout(_TITLE, [*pieces, *_components(listing)])


def _value(listing: Listing) -> str:
    """The horizon, and what the formula itself comes to with the model's inputs."""
    result, horizon = listing.lines[-1][0], years(listing.horizon, _DIGITS)
    no_value = f"The horizon is {horizon}. {result} has no value"
    stated = {name: part.chances for name, part in listing.components.items() if part.chances}
    inputs = {name: works for name, (works, _) in stated.items()}
    if any(name not in stated for name in listing.inputs()):
        return f"{no_value}, since not every component has a failure law."
    if listing.variable and listing.years is not None:
        inputs[listing.variable] = listing.years
    elif listing.variable:
        if len(stated) < len(listing.components) or len(set(inputs.values())) != 1:
            return f"{no_value}, since the model gives its components no common reliability."
        inputs[listing.variable] = next(iter(inputs.values()))
    works = _result(listing.program(), inputs)
    text = f"Over the horizon of {horizon}, {result} = {works:.{_DIGITS}g}"
    if round(works, _DIGITS) == 1:
        text += f" to {_DIGITS} digits"
    if listing.failure:
        fails = _result(listing.failure(), {name: fails for name, (_, fails) in stated.items()})
        text += f" and 1 − {result} = {fails:.6g}"
    return f"{text}."


def _result(lines: Sequence[Line], inputs: Mapping[str, float]) -> float:
    values = dict(inputs)
    for name, expression in lines:
        values[name] = value_of(expression, values.__getitem__)
    return values[lines[-1][0]]


def _components(listing: Listing) -> Iterator[Piece]:
    names = used(listing.lines)
    rows = [
        (printable(name), printable(describe(part)), chance(*part.chances, _DIGITS) if part.chances else "–")
        for name, part in listing.components.items()
        if name in names
    ]
    if rows:
        yield Heading("Components")
        yield Grid(("Name", "What it is", "Reliability over the horizon"), rows, (False, False, True))
