"""What `fit` and `thermal` share: a fitted law as the properties of a model file, and its display."""

import math
from typing import Any

from netrel.life.blocks import type_block
from netrel.results import Result, TextTable

Interval = tuple[float, float]

YEARS = {"years": 1.0, "months": 1 / 12, "days": 1 / 365, "hours": 1 / 8760}
"""The length of each unit of time."""


class LawResult(Result):
    """A result that ends with its law, as a block for a model file."""

    law: dict[str, Any] | None
    type_name: str

    def _types(self) -> str:
        return type_block(self.type_name, self.law) + "\n" if self.law else ""

    def __post_init__(self) -> None:
        type_block(self.type_name, {})  # refuses a bad name now, and not when the result is printed

    def _block(self) -> list[TextTable]:
        if self.law is None:
            return []
        return [
            TextTable(
                "# For a model file",
                (),
                [(line,) for line in type_block(self.type_name, self.law).split("\n")],
            )
        ]


def law_of(
    distribution: str, shape: float, scale_years: float, covariance: Any, reference_km: float | None = None
) -> dict[str, Any]:
    """The properties of a law, given the covariance of ln(shape) and ln(scale)."""
    (of_shape, between), (_, of_scale) = covariance.tolist()
    length = {} if reference_km is None else {"reference_km": reference_km}
    law: dict[str, Any]
    if distribution == "exponential":
        key, lengths = (
            ("failures_per_100km_year", reference_km / 100) if reference_km else ("failures_per_year", 1)
        )
        law, paths, matrix = {key: 1 / scale_years / lengths}, [key], [[of_scale]]
    elif distribution == "lognormal":
        law = {"lognormal": {"median_years": scale_years, "sigma": shape} | length}
        paths, matrix = (
            ["lognormal.median_years", "lognormal.sigma"],
            [[of_scale, between], [between, of_shape]],
        )
    else:
        law = {"weibull": {"shape": shape, "scale_years": scale_years} | length}
        paths, matrix = ["weibull.shape", "weibull.scale_years"], [[of_shape, between], [between, of_scale]]
        if distribution == "rayleigh":
            paths, matrix = paths[1:], [[of_scale]]
    return law | {"uncertainty": {"parameters": paths, "log_covariance": matrix}}


def log_interval(value: float, half_width: float) -> Interval:
    """The interval whose logarithm is `ln(value) ± half_width`."""
    factor = math.exp(half_width) if half_width < 700 else math.inf
    return value / factor, value * factor


def about(value: float, unit: str = "", interval: Interval | None = None, confidence: float = 0.0) -> str:
    """An estimate for a reader, to four digits.

    >>> about(47135.2, "hours", (21770.4, 102052.0), 0.95)
    '47,140 hours (95 % interval 21,770 to 102,100)'
    """
    if math.isinf(value):
        return "infinite"
    digits = f"{value:.4g}"
    text = f"{float(digits):,.0f}" if 1e3 <= abs(value) < 1e9 else digits
    span = (
        f"({100 * confidence:g} % interval {about(interval[0])} to {about(interval[1])})" if interval else ""
    )
    return " ".join(filter(None, (text, unit, span)))
