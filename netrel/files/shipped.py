"""The models and data that come with netrel. A wheel has them inside the package, a checkout beside it."""

import re
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]
_FOLDER = _PACKAGE / "models" if (_PACKAGE / "models").is_dir() else _PACKAGE.parent / "models"
_TABLE_ROW = re.compile(r"^\| (\S+)\.\w+ \| (.*) \|$", re.MULTILINE)
"""A row such as `| name.toml | what it is |`."""


def shipped_models() -> dict[str, Path]:
    """The files by name."""
    return {file.stem: file for file in sorted(_FOLDER.glob("*.*")) if file.name != "README.md"}


def descriptions() -> dict[str, str]:
    """What each one is, from the table in their README."""
    return dict(_TABLE_ROW.findall((_FOLDER / "README.md").read_text("utf-8")))
