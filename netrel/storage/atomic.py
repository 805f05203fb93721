"""Write a file whole or not at all."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

from netrel.errors import InputError
from netrel.storage.text import watched

_INPUTS: ContextVar[set[Path] | None] = ContextVar("inputs", default=None)


@contextmanager
def sparing_inputs() -> Iterator[None]:
    """Refuse to replace any file that has been read."""
    token = _INPUTS.set(set())
    try:
        with watched(lambda path, _: spare(path)):
            yield
    finally:
        _INPUTS.reset(token)


def spare(path: str | os.PathLike[str]) -> None:
    """Count a file among those that have been read."""
    if (inputs := _INPUTS.get()) is not None:
        inputs.add(Path(path).resolve())


def _is_input(file: Path) -> bool:
    inputs = _INPUTS.get() or ()
    return file.exists() and any(other.exists() and file.samefile(other) for other in inputs)


def write_file(path: str | os.PathLike[str], content: str | bytes) -> None:
    """Replace `path` with `content` (text as UTF-8). On any failure the old file stays as it was."""
    try:
        data = content.encode() if isinstance(content, str) else content
        if Path(path).is_char_device() or Path(path).is_fifo():  # such as /dev/stdout: never replace it
            Path(path).write_bytes(data)
            return
        target = Path(path).resolve()
        if _is_input(target):
            raise InputError(f"{path}: the output would replace a file that it comes from; choose another")
        draft = target.parent / f".netrel-{os.urandom(8).hex()}.tmp"
        try:
            with draft.open("xb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            if target.is_file():
                shutil.copymode(target, draft)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except UnicodeEncodeError as error:
        raise InputError(f"{path}: cannot write: {error.object[error.start]!r} is not a character") from None
    except OSError as error:
        raise InputError(f"{path}: cannot write: {error.strerror}") from None
