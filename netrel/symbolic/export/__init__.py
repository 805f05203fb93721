"""Write a formula as text, LaTeX, MathML, Python, C, an Excel workbook, PDF or a Word document.

Each format is a function of a `Listing`. A `notation.Notation` says how it spells names, numbers and
operators. To add a format, write that function and enter it in `FORMATS` and `SUFFIXES`.
"""

from collections.abc import Callable
from pathlib import Path

from netrel.errors import InputError, listing
from netrel.storage.text import FilePath
from netrel.symbolic.export import code, excel, latex, mathml, paper, text
from netrel.symbolic.formula.lines import Listing

FORMATS: dict[str, Callable[[Listing], str | bytes]] = {
    "text": text.text,
    "latex": latex.latex,
    "mathml": mathml.mathml,
    "python": code.python,
    "c": code.c,
    "excel": excel.excel,
    "pdf": paper.pdf,
    "word": paper.word,
}
SUFFIXES = {
    ".txt": "text",
    ".tex": "latex",
    ".mml": "mathml",
    ".xml": "mathml",
    ".py": "python",
    ".c": "c",
    ".xlsx": "excel",
    ".pdf": "pdf",
    ".docx": "word",
}


def format_of(path: FilePath) -> str:
    """The format that a file's suffix names."""
    if (suffix := Path(path).suffix.lower()) not in SUFFIXES:
        raise InputError(f"{path}: give a format, or use one of the suffixes {listing(SUFFIXES)}")
    return SUFFIXES[suffix]
