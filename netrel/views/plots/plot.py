"""Plot a result."""

import os
from functools import partial
from importlib import import_module

from netrel.errors import InputError
from netrel.results import Result
from netrel.views.plots.plotting import Plot


def plot(result: Result, path: str | os.PathLike[str] | None = None) -> Plot:
    """Plot a result. Jupyter shows the picture, and it can be written to a file.

    Parameters
    ----------
    result : Result
        What `curve` or `renew` returns, or a function of `netrel.life` whose command takes a plot. The
        results of `importance` and `insulation` are shown on the network, by `draw` with `colour`.
    path : str or path, optional
        The file to write, whose name ends in ``.svg``, ``.png`` or ``.pdf``.

    Returns
    -------
    Plot
        The picture, which is painted when it is shown or saved.

    Raises
    ------
    InputError
        For a kind of result that has no plot, or for another file ending.

    Examples
    --------
    >>> import netrel
    >>> net = netrel.Network("a", "b")
    >>> net.add_cable("A", "a", "b", failures_per_year=0.01)
    >>> picture = plot(netrel.curve(net))
    """
    if not isinstance(result, Result) or result._plot is None:
        raise InputError(f"there is no plot of a {type(result).__name__}; netrel.draw draws a network")
    picture = Plot(partial(import_module(f"netrel.views.plots.{result._plot}").paint, result))
    if path is not None:
        picture.save(path)
    return picture
