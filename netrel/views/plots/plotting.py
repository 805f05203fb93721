"""What all plots share: their look, and how they are saved."""

import io
import os
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from netrel.errors import InputError, listing
from netrel.storage.atomic import write_file

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FORMATS = (".svg", ".png", ".pdf")

BLUE, ORANGE, GREEN, PINK, GREY = "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#6b7785"

_STYLE: Any = {
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titlelocation": "left",
    "grid.color": "#e3e6ea",
    "figure.constrained_layout.use": True,
    "legend.framealpha": 0.9,
    "savefig.dpi": 150,
    "svg.hashsalt": "netrel",
}
_UNDATED = {".svg": {"Date": None}, ".pdf": {"CreationDate": None}}
"""With no date in it, the same plot is the same file."""


def literal(text: object) -> str:
    """A user's text, which Matplotlib must not read as mathematics or as a hidden label."""
    shown = "".join(char if char.isprintable() else " " for char in str(text)).replace("$", r"\$")
    return f" {shown}" if shown.startswith("_") else shown


@dataclass(frozen=True)
class Plot:
    """What `plot` returns. It shows itself in Jupyter, and `save` writes it to a file."""

    _paint: Callable[["Figure"], None]
    """Draws the picture on an empty figure."""

    def _render(self, suffix: str) -> bytes:
        from cycler import cycler
        from matplotlib import style
        from matplotlib.figure import Figure

        look = _STYLE | {"axes.prop_cycle": cycler(color=[BLUE, ORANGE, GREEN, PINK, GREY])}
        undated = _UNDATED.get(suffix)
        with style.context(["default", look]), warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph .* missing")
            figure, output = Figure(figsize=(7.5, 4.8)), io.BytesIO()
            self._paint(figure)
            figure.savefig(output, format=suffix[1:], metadata=undated)
        return output.getvalue()

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the picture to a file.

        Parameters
        ----------
        path : str or path
            Its ending chooses the format: ``.svg``, ``.png`` or ``.pdf``.

        Raises
        ------
        InputError
            For another ending.
        """
        if (suffix := Path(path).suffix.lower()) not in FORMATS:
            raise InputError(f"{path}: a plot's file name must end in {listing(FORMATS)}")
        write_file(path, self._render(suffix))

    def _repr_svg_(self) -> str:
        return self._render(".svg").decode()
