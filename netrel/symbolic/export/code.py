"""Standalone Python and C. A component's name appears only in strings and comments."""

import re
from collections.abc import Sequence

from netrel.symbolic.export.notation import CALLS, Notation
from netrel.symbolic.formula.lines import Line, Listing, shortened, used
from netrel.symbolic.names import text_name

_STATEMENTS = 100
"""In one C function: an optimiser's time grows faster than a function's length."""


def python(listing: Listing) -> str:
    parts = ['"""The reliability of a cable network. Written by netrel."""\n\n']
    parts += [f"# {note}\n" for note in listing.notes]
    if listing.years is not None:
        parts.append("\nfrom math import erfc, exp, log\n")
    for function, mapping, lines in _functions(listing):
        symbols, needed, body = {}, used(lines) - {name for name, _ in lines}, []
        arguments, meaning = _arguments(listing, mapping, "maps each component's name to")
        if listing.variable:
            symbols[listing.variable] = arguments[0]
        for name in listing.components:
            if name in needed:
                symbols[name] = f"x{len(symbols)}"
                body.append(f"{symbols[name]} = {mapping}[{name!r}]")
        templates = {"/": "%s / %s", "^": "%s**%s", **CALLS}
        notation = Notation(symbols.__getitem__, templates, times=" * ")
        for name, expression in lines[:-1]:
            own = name in listing.components
            symbols[name] = f"x{len(symbols)}" if own else name
            body.append(f"{symbols[name]} = {notation.write(expression)}" + own * f"  # {text_name(name)}")
        body = [f'"""{meaning}"""', *body, f"return {notation.write(lines[-1][1])}"]
        parts.append(f"\n\ndef {function}({', '.join(arguments)}):\n{_indented(body)}")
    return "".join(parts)


def c(listing: Listing) -> str:
    parts = [
        _comment(note) + "\n"
        for note in ("The reliability of a cable network, in C99. Written by netrel.", *listing.notes)
    ]
    parts.append("\n#include <math.h>\n#include <stdlib.h>\n")
    if "p" in _arguments(listing, "p", "")[0][listing.variable is not None :]:
        names = [f"{_c_string(name)}," for name in listing.components]
        parts.append(f"\nconst int component_count = {len(names)};\n")
        parts.append(f"const char *const component_names[] = {{\n{_indented([*names, 'NULL'])}}};\n")
    for function, mapping, lines in _functions(listing):
        parts += _c_function(listing, function, mapping, lines)
    return "".join(parts)


def _c_function(listing: Listing, function: str, mapping: str, lines: Sequence[Line]) -> list[str]:
    arguments, meaning = _arguments(listing, mapping, "holds, for each of component_names,")
    symbols = {name: f"{mapping}[{place}]" for place, name in enumerate(listing.components)}
    symbols |= {name: f"v[{place}]" for place, (name, _) in enumerate(lines)}
    declared = [f"const double {argument}[]" for argument in arguments]
    if listing.variable:
        symbols[listing.variable], declared[0] = arguments[0], f"double {arguments[0]}"
    templates = {"/": "%s / %s", "^": "pow(%s, %s)", **CALLS, "max": "fmax(%s, %s)", "min": "fmin(%s, %s)"}
    notation = Notation(symbols.__getitem__, templates, lambda value: repr(float(value)), times=" * ")
    body = [
        f"{symbols[name]} = {notation.write(value)}; {_comment(text_name(name))}" for name, value in lines
    ]
    signature, result = ", ".join(declared), symbols[lines[-1][0]]
    unused = " ".join(f"(void){argument};" for argument in arguments)  # a constant formula needs none
    parts = []
    if len(body) <= _STATEMENTS:
        body = [f"double v[{len(lines)}];", unused, *body, f"return {result};"]
    else:
        calls: list[str] = []
        for start in range(0, len(body), _STATEMENTS):
            part = f"{function}_{len(calls) + 1}"
            statements = _indented([unused, *body[start : start + _STATEMENTS]])
            parts.append(f"\nvoid {part}({signature}, double v[])\n{{\n{statements}}}\n")
            calls.append(f"{part}({', '.join(arguments)}, v);")
        room = [f"double result, *v = (double *)malloc({len(lines)} * sizeof *v);", "if (!v) return NAN;"]
        body = [*room, *calls, f"result = {result};", "free(v);", "return result;"]
    return [*parts, f"\n{_comment(meaning)}\ndouble {function}({signature})\n{{\n{_indented(body)}}}\n"]


def _functions(listing: Listing) -> list[tuple[str, str, list[Line]]]:
    """Each function's name, the name of its table of components, and its statements."""
    wanted = [("reliability", "p", listing.program())]
    if listing.failure:
        wanted.append(("unreliability", "q", listing.failure()))
    return [(function, mapping, shortened(lines, listing.components)) for function, mapping, lines in wanted]


def _arguments(listing: Listing, mapping: str, holds: str) -> tuple[list[str], str]:
    """A function's arguments, and a sentence that explains them."""
    table = (
        f"{mapping} {holds} its {'unreliability, not its reliability' if mapping == 'q' else 'reliability'}."
    )
    if listing.variable is None:
        return [mapping], table
    if listing.years is None:
        return ["p"], "p is the one reliability of all components."
    if listing.inputs():
        return ["t", "p"], f"t is in years from today. For those with no failure law, {table}"
    return ["t"], "t is in years from today."


def _indented(lines: Sequence[str]) -> str:
    return "".join(f"    {line}\n" for line in lines)


def _comment(text: str) -> str:
    return "/* " + re.sub(r"(?<=\*)(?=/)|(?<=/)(?=\*)|(?<=\?)(?=\?)", " ", text) + " */"


def _c_string(name: str) -> str:
    """UTF-8, with octal escapes. The question mark needs one because of trigraphs."""
    data = name.encode(errors="backslashreplace")
    return '"' + "".join(chr(b) if 32 <= b < 127 and b not in b'"\\?' else f"\\{b:03o}" for b in data) + '"'
