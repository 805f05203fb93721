"""The models and data that come with netrel."""

import re
from pathlib import Path


def shipped_files() -> dict[Path, str]:
    """Each file with its description. A wheel has them inside the package; a checkout has them beside it."""
    package = Path(__file__).resolve().parents[1]
    folder = package / "models" if (package / "models").is_dir() else package.parent / "models"
    rows = re.findall(r"^\| (\S+\.\w+) \| (.*) \|$", (folder / "README.md").read_text("utf-8"), re.MULTILINE)
    return {folder / name: description for name, description in rows}
