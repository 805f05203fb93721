"""The files that a folder or a pattern stands for."""

import glob
import re
import zipfile
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from netrel.files.load import MODEL_SUFFIXES
from netrel.storage.text import FilePath


def model_files(name: FilePath, tables: Iterable[FilePath]) -> tuple[list[Path], list[Path]]:
    """The models, and the files beside them that could have been.

    A folder stands for the model files below it or, if there are none, for its registers and graphs.
    The `tables` that serve all the models are none themselves.
    """
    path = Path(name)
    if path.is_dir():
        found = [file for file in sorted(path.rglob("*")) if _may_be_model(file, path)]
    elif not path.exists() and glob.has_magic(str(name)):  # Windows leaves patterns to the program
        found = sorted(map(Path, glob.glob(str(name), recursive=True)))  # noqa: PTH207
    else:
        return [path], []
    found = [file for file in found if not _is_ranking(file)]
    serving = {Path(table).resolve() for table in tables}
    found = [file for file in found if file.resolve() not in serving]
    models = [file for file in found if file.suffix.lower() == ".toml"] if path.is_dir() else []
    files = models or [file for file in found if not file.is_dir()]
    return files, sorted(set(found) - set(files))


def _may_be_model(file: Path, folder: Path) -> bool:
    """A link to a folder is not followed, but is kept to be named."""
    if any(
        part.startswith((".", "~$")) for part in file.relative_to(folder).parts
    ):  # hidden, or Excel's lock
        return False
    if file.is_dir():
        return file.is_symlink()
    return (
        _holds_a_shapefile(file) if file.suffix.lower() == ".zip" else file.suffix.lower() in MODEL_SUFFIXES
    )


def _holds_a_shapefile(file: Path) -> bool:
    if file.is_file():
        with suppress(OSError, zipfile.BadZipFile), zipfile.ZipFile(file) as archive:
            return any(name.lower().endswith(".shp") for name in archive.namelist())
    return False


def _is_ranking(file: Path) -> bool:
    """Whether this is what an earlier batch saved."""
    with suppress(OSError, KeyError, zipfile.BadZipFile):
        if file.suffix.lower() == ".xlsx":
            with zipfile.ZipFile(file) as book, book.open("xl/workbook.xml") as part:
                return re.findall(rb'<sheet name="(\w+)"', part.read(9999)) == [b"models", b"summary"]
        if file.suffix.lower() != ".toml" and file.is_file():
            with file.open("rb") as stream:
                start = stream.read(30).removeprefix(b"\xef\xbb\xbf")
            return start.startswith((b"rank,model,", b"rank\tmodel\t", b'{"models": [{"rank"'))
    return False
