"""The model files that come with netrel."""

from pathlib import Path


def shipped_models() -> dict[str, Path]:
    """The files by name. A wheel has them inside the package; a checkout has them beside it."""
    package = Path(__file__).resolve().parents[1]
    folder = package / "models" if (package / "models").is_dir() else package.parent / "models"
    return dict(sorted((file.stem, file) for file in folder.glob("*.*")))
