"""Plot a result."""

import os
from functools import partial
from importlib import import_module

from netrel.errors import InputError
from netrel.results import Result
from netrel.views.plots.plotting import Plot

_PAINTERS = {
    "Ampacity": "ampacity",
    "Comparison": "comparison",
    "Curve": "curve",
    "ExponentialTest": "exponentiality",
    "Fit": "fit",
    "Fleet": "fleet",
    "Renewal": "renewal",
    "Thermal": "thermal",
}
"""For each kind of result, the module under `netrel.views.plots` with its `paint(result, figure)`."""


def plot(result: Result, path: str | os.PathLike[str] | None = None) -> Plot:
    """The picture of a result, saved to `path` (`.svg`, `.png` or `.pdf`) if given; Jupyter shows it.

    Raises InputError for a kind of result that has no plot.
    """
    if type(result).__name__ not in _PAINTERS:
        raise InputError(f"there is no plot of a {type(result).__name__}; netrel.draw draws a network")
    picture = Plot(
        partial(import_module(f"netrel.views.plots.{_PAINTERS[type(result).__name__]}").paint, result)
    )
    if path is not None:
        picture.save(path)
    return picture
