"""A fitted law as the properties of a model file, and as the `[type.…]` block that a result prints."""

import functools
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

from netrel.laws.scalar import HOURS_PER_YEAR
from netrel.life.arrays import Floats
from netrel.results import Result, TextTable, cell
from netrel.storage.toml_blocks import type_block
from netrel.tables.table import as_table, is_file, is_table
from netrel.tables.units import USE

_Function = TypeVar("_Function", bound=Callable[..., object])

Properties = dict[str, Any]
"""A law as a model file states it, such as `{"weibull": {"shape": 2, "scale_years": 30}}`."""

YEARS = {
    "years": 1.0,
    "months": 1 / 12,
    "weeks": 7 / 365,
    "days": 1 / 365,
    "hours": 1 / HOURS_PER_YEAR,
    "seconds": 1 / 3600 / HOURS_PER_YEAR,
}
"""The length of each unit of time."""

UNITS = (*YEARS, *dict.fromkeys(unit.name for unit in USE.values()))
"""All that a life may be measured in. Only a time gives a law for a model."""

PLAIN_TYPE = "cable"
"""The name of a type that nothing else names."""


class LawResult(Result):
    """A result that ends with its law, as a block for a model file."""

    law: Properties | None
    _type_name: str | None

    def __post_init__(self) -> None:
        self._types()  # refuses a bad name now, and not when the result is printed

    def _types(self) -> str:
        block = type_block(PLAIN_TYPE if self._type_name is None else self._type_name, self.law or {})
        return block + "\n" if self.law else ""


def for_a_model(types: str) -> list[TextTable]:
    """`[type.…]` blocks as the last table of a result, if there are any. All of it can be pasted."""
    lines = types.split("\n")[:-1]
    return [TextTable("# For a model file", (), [(line,) for line in lines])] if lines else []


def names_type(function: _Function) -> _Function:
    """Where the first argument is a file, its name is the default `type_name`."""

    @functools.wraps(function)
    def call(*arguments: Any, **options: object) -> object:
        if options.get("type_name") is None and arguments and is_table(arguments[0]):
            table = as_table(arguments[0])
            arguments = (table, *arguments[1:])
            if is_file(table._source):
                options["type_name"] = cell(Path(table._source).stem)
        return function(*arguments, **options)

    return cast(_Function, call)


def law_of(
    distribution: str, shape: float, scale_years: float, covariance: Floats, reference_km: float | None = None
) -> Properties:
    """The properties of a law, given the covariance of ln(shape) and ln(scale)."""
    (of_shape, between), (_, of_scale) = covariance.tolist()
    length = {} if reference_km is None else {"reference_km": reference_km}
    law: Properties
    if distribution == "exponential":
        if reference_km:
            key, lengths = "failures_per_100km_year", reference_km / 100
        else:
            key, lengths = "failures_per_year", 1
        law = {key: 1 / scale_years / lengths}
        paths, matrix = [key], [[of_scale]]
    elif distribution == "lognormal":
        law = {"lognormal": {"median_years": scale_years, "sigma": shape} | length}
        paths = ["lognormal.median_years", "lognormal.sigma"]
        matrix = [[of_scale, between], [between, of_shape]]
    else:
        law = {"weibull": {"shape": shape, "scale_years": scale_years} | length}
        paths, matrix = ["weibull.shape", "weibull.scale_years"], [[of_shape, between], [between, of_scale]]
        if distribution == "rayleigh":
            paths, matrix = paths[1:], [[of_scale]]
    return law | {"uncertainty": {"parameters": paths, "log_covariance": matrix}}
