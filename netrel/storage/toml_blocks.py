"""Blocks of a model file, as text.

tomli-w spells the keys and the plain values. The layout is done here, because it would put short
cables on one line and every number of a bundle on its own.
"""

from collections.abc import Mapping

import tomli_w

from netrel.errors import InputError


def type_block(name: str, law: Mapping[str, object]) -> str:
    """The lines to paste into a model file, so that cables with `type = name` follow `law`.

    >>> print(type_block("paper 22 kV", {"weibull": {"shape": 1.5, "scale_years": 20.0}}))
    [type."paper 22 kV"]
    weibull = { shape = 1.5, scale_years = 20 }
    """
    if not isinstance(name, str) or not name.strip():
        raise InputError(f"the type's name must be text that is not empty, not {name!r}")
    return block(f"[type.{toml_value(name)}]", law).removesuffix("\n")


def block(heading: str, values: Mapping[str, object]) -> str:
    """A line for each value that is not None, under `heading` if there is one."""
    lines = [f"{toml_key(key)} = {toml_value(value)}\n" for key, value in values.items() if value is not None]
    return "".join([f"{heading}\n", *lines] if heading else lines)


def toml_key(key: str) -> str:
    return tomli_w.dumps({key: 0}).removesuffix(" = 0\n")


def toml_value(value: object) -> str:
    if hasattr(value, "tolist"):  # NumPy's numbers and arrays
        value = value.tolist()
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(toml_value, value)) + "]"
    if isinstance(value, Mapping):
        return "{" + ",".join(f" {toml_key(key)} = {toml_value(item)}" for key, item in value.items()) + " }"
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        value = int(value)
    return tomli_w.dumps({"v": value}).removeprefix("v = ").removesuffix("\n")
