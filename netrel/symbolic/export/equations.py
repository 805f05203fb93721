"""Lines of a formula as equations for paper: in Typst's notation, and in Word's (OMML)."""

import re
import textwrap
from collections.abc import Container, Iterable, Iterator
from dataclasses import replace
from html import escape

from netrel.printing.pieces import RIGHT_TO_LEFT, Equation
from netrel.printing.typesetter import literal
from netrel.symbolic.export.notation import Notation, plain_number
from netrel.symbolic.formula.lines import Line
from netrel.symbolic.names import indexed, typeset_name

_FUNCTIONS = {"exp": "exp", "log": "ln", "erfc": "erfc", "max": "max", "min": "min"}
_FONT = '<w:rPr><w:rFonts w:ascii="Cambria Math" w:hAnsi="Cambria Math"/></w:rPr>'
_RUNS = re.compile(f"([{{}}]|{RIGHT_TO_LEFT})")
"""What needs a run of its own: LibreOffice overprints a run that has both directions of writing."""
_UNBROKEN = 40
"""The most characters of a name, a number or a bracket that are kept on one line."""
_BREAK = "\n"
"""Marks where a line of Word's markup may break. No name holds it."""


def equations(lines: Iterable[Line], components: Container[str]) -> list[Equation]:
    """A name that is none of the `components` is netrel's own, and may be set with an index."""

    def with_indices(notation: Notation, subscript: str) -> Notation:
        def name(text: str) -> str:
            if text in components or not (parts := indexed(text)) or not parts[1]:
                return notation.name(text)
            return subscript % (notation.name(parts[0]), parts[1])

        return replace(notation, name=name)

    typst = with_indices(_TYPST, '%s_("%s")')
    omml = with_indices(_OMML, f"<m:sSub><m:e>%s</m:e><m:sub>{_text('%s')}</m:sub></m:sSub>")
    return [
        Equation(
            f"{typst.name(name)} = {typst.write(value)}",
            list(_parts(omml.name(name) + _sign("=") + omml.write(value))),
        )
        for name, value in lines
    ]


def _is_letter(name: str) -> bool:
    return len(name) == 1 and name.isascii() and name.isalpha()


def _chunks(text: str) -> list[str]:
    return textwrap.wrap(text, _UNBROKEN, drop_whitespace=False) if len(text) > _UNBROKEN else [text]


def _typst_text(text: str) -> str:
    """Typst breaks an equation only at its signs, so a long text closes it and opens another."""
    return "$#sym.zws;$".join(f"#{literal(chunk)};" for chunk in _chunks(text))


def _typst_number(value: float) -> str:
    digits, _, exponent = plain_number(value).partition("e")
    if exponent:
        return rf"\({digits} times 10^({int(exponent)})\)"
    return "$#sym.zws;$".join(_chunks(digits))


def _call(opening: str, comma: str, brackets: str, function: str) -> str:
    return opening + brackets % (f"%s{comma}%s" if function in ("max", "min") else "%s")


# Brackets are escaped, so that Typst takes them as plain signs and can break a line between them.
_TYPST = Notation(
    name=lambda name: f" {name} " if _is_letter(name) else _typst_text(typeset_name(name)),
    number=_typst_number,
    templates={
        "/": r"%s\/%s",
        "^": "%s^(%s) ",
        **{key: _call(f'op("{word}")', r"\, ", r"\(%s\)", key) for key, word in _FUNCTIONS.items()},
    },
    times=" dot.op ",
    brackets=r"\(%s\)",
)


def _sign(text: str) -> str:
    return f"<m:r>{_FONT}<m:t>{text}</m:t></m:r>"


def _text(text: str) -> str:
    """Normal text, in which no character is an operator."""
    return _BREAK.join("".join(map(_normal, _RUNS.split(chunk))) for chunk in _chunks(text))


def _normal(text: str) -> str:
    """LibreOffice puts such text between quotation marks, so none may be in it, or be escaped by it."""
    if text in ("{", "}"):  # as text, it would show them with a backslash
        return _sign(text)
    text = escape(text.replace('"', "″"), quote=False)
    if text.endswith("\\"):
        text += "\u200b"
    return f'<m:r><m:rPr><m:nor/></m:rPr>{_FONT}<m:t xml:space="preserve">{text}</m:t></m:r>' if text else ""


def _omml_number(value: float) -> str:
    digits, _, exponent = plain_number(value).partition("e")
    if exponent:
        power = _POWER % (_sign("10"), _sign(str(int(exponent)).replace("-", "−")))
        return _OPEN + _sign(digits) + _sign("×") + power + _CLOSE
    return _BREAK.join(map(_sign, _chunks(digits)))


_OPEN, _CLOSE = "<m:d><m:e>", "</m:e></m:d>"
_POWER = "<m:sSup><m:e>%s</m:e><m:sup>%s</m:sup></m:sSup>"
_OMML = Notation(
    name=lambda name: _sign(name) if _is_letter(name) else _text(typeset_name(name)),
    number=_omml_number,
    templates={
        "/": f"%s{_BREAK}{_sign('/')}%s",
        "^": _POWER,
        **{
            key: _call(_text(word), _sign(","), f"{_OPEN}%s{_CLOSE}", key) for key, word in _FUNCTIONS.items()
        },
    },
    plus=_BREAK + _sign("+"),
    minus=_BREAK + _sign("−"),
    negative=_sign("−"),
    times=_BREAK + _sign("⋅"),
    brackets=f"{_OPEN}%s{_CLOSE}",
)


def _parts(markup: str) -> Iterator[str]:
    """The markup, cut where a line may break: not within a power, nor within a short bracket."""
    held, depth = [], 0
    for part in _long_brackets_opened(markup).split(_BREAK):
        held.append(part)
        depth += part.count("<m:e>") - part.count("</m:e>")
        if not depth:
            yield "".join(held)
            held = []


def _long_brackets_opened(markup: str) -> str:
    """A bracket that may not fit a line becomes two plain signs."""
    levels: list[list[str]] = [[]]
    for part in re.split(f"({_OPEN}|{_CLOSE})", markup):
        if part == _OPEN:
            levels.append([])
        elif part == _CLOSE:
            inner = "".join(levels.pop())
            long = len(re.sub("<[^>]*>", "", inner)) > _UNBROKEN
            levels[-1].append(_text("(") + inner + _text(")") if long else _OPEN + inner + _CLOSE)
        else:
            levels[-1].append(part)
    return "".join(levels[0])
