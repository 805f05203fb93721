"""Write a formula as text, LaTeX, MathML, Python, C or an Excel workbook."""

from collections.abc import Callable

from netrel.symbolic.export.code import c, python
from netrel.symbolic.export.excel import excel
from netrel.symbolic.export.latex import latex
from netrel.symbolic.export.mathml import mathml
from netrel.symbolic.export.text import text
from netrel.symbolic.formula_lines import Listing

FORMATS: dict[str, Callable[[Listing], str | bytes]] = {
    "text": text,
    "latex": latex,
    "mathml": mathml,
    "python": python,
    "c": c,
    "excel": excel,
}
SUFFIXES = {
    ".txt": "text",
    ".tex": "latex",
    ".mml": "mathml",
    ".xml": "mathml",
    ".py": "python",
    ".c": "c",
    ".xlsx": "excel",
}
