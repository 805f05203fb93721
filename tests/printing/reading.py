"""Read a PDF or a Word file back, with programs that had no part in writing it."""

import io
import re
import shutil
import subprocess
from pathlib import Path
from typing import NamedTuple

import docx
import pytest
from lxml import etree

from tests.oracle import AWKWARD_NAMES

NAMES = [
    *AWKWARD_NAMES,
    *("Кабель 1", "Καλώδιο", '#import "@preview/a:1.0.0"', "#panic()", "]*_`<a>@b", "// c", "{a}(", "12"),
    "</w:t>&amp;",
]


class Page(NamedTuple):
    width: float
    height: float
    text: str
    left: float
    right: float
    """Where the words begin and end."""


def pages_of(pdf):
    if not shutil.which("pdftotext"):
        pytest.skip("needs pdftotext")
    boxes = subprocess.run(
        ["pdftotext", "-bbox", "-raw", "-", "-"], input=pdf, capture_output=True, check=True
    )
    pages = []
    for page in etree.fromstring(boxes.stdout).iter("{*}page"):
        text = " ".join(word.text or "" for word in page).replace("\u200b", "")
        edges = [float(word.get(edge)) for word in page for edge in ("xMin", "xMax")]
        pages.append(Page(float(page.get("width")), float(page.get("height")), text, min(edges), max(edges)))
    return pages


def squeezed(text):
    return re.sub(r"\s", "", text)


def within_margins(pages):
    return all(page.left > 55 and page.right < page.width - 55 for page in pages)


def opened(word):
    return docx.Document(io.BytesIO(word))


def through_libreoffice(word, folder):
    """The pages of a Word file as LibreOffice sets them."""
    program = Path(shutil.which("soffice") or "absent").resolve()
    if not all(any(program.parent.glob(f"lib{part}lo.*")) for part in ("sw", "sm")):
        pytest.skip("needs LibreOffice Writer and Math")
    (file := folder / "document.docx").write_bytes(word)
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [program, profile, "--headless", "--convert-to", "pdf", "--outdir", folder, file]
    subprocess.run(command, check=True, capture_output=True, timeout=300)
    return pages_of(file.with_suffix(".pdf").read_bytes())
