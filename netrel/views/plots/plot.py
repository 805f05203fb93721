"""Plot a result."""

import os
from functools import partial
from importlib import import_module

from netrel.errors import InputError
from netrel.results import Result
from netrel.views.plots.plotting import Plot


def plot(result: Result, path: str | os.PathLike[str] | None = None) -> Plot:
    """The picture of a result, saved to `path` (`.svg`, `.png` or `.pdf`) if given; Jupyter shows it.

    Raises InputError for a kind of result that has no plot.
    """
    if not isinstance(result, Result) or result._plot is None:
        raise InputError(f"there is no plot of a {type(result).__name__}; netrel.draw draws a network")
    picture = Plot(partial(import_module(f"netrel.views.plots.{result._plot}").paint, result))
    if path is not None:
        picture.save(path)
    return picture
