"""Write a file whole or not at all, and find out before any long work whether that can be done."""

import errno
import os
import shutil
import stat
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from typing import NamedTuple

from netrel.errors import InputError
from netrel.storage.text import FilePath, watched

_WRITE_BITS = stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH


class _Files(NamedTuple):
    """What one command has read, and what it is going to write."""

    inputs: set[Path]
    outputs: list[FilePath]


_FILES: ContextVar[_Files | None] = ContextVar("files", default=None)


@contextmanager
def sparing_inputs() -> Iterator[None]:
    """Refuse to replace any file that has been read."""
    token = _FILES.set(_Files(set(), []))
    try:
        with watched(lambda path, _: spare(path)):
            yield
    finally:
        _FILES.reset(token)


def spare(path: FilePath) -> None:
    """Count a file among those that have been read. Raises InputError if it is a planned output."""
    if files := _FILES.get():
        files.inputs.add(file := Path(path).resolve())
        for output in files.outputs:
            _refuse_if_same(output, file)


def plan_output(path: FilePath) -> None:
    """Check a file that is to be written later. If it is read meanwhile, that is refused there and then."""
    check_writable(path)
    if files := _FILES.get():
        files.outputs.append(path)


def check_writable(path: FilePath | None) -> None:
    """Raise the InputError that `write_file` would, and change nothing. None stands for no file."""
    if path is None:
        return
    with _writing(path):
        if not _is_stream(path):
            with _draft_beside(_replaceable(path)) as draft:
                draft.touch(exist_ok=False)


def write_file(path: FilePath, content: str | bytes) -> None:
    """Replace `path` with `content` (text as UTF-8). On any failure the old file stays as it was."""
    with _writing(path):
        data = content.encode() if isinstance(content, str) else content
        if _is_stream(path):
            Path(path).write_bytes(data)
            return
        target = _replaceable(path)
        with _draft_beside(target) as draft:
            with draft.open("xb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            if target.is_file():
                shutil.copymode(target, draft)
            draft.replace(target)


@contextmanager
def _writing(path: FilePath) -> Iterator[None]:
    """Turn whatever stops the writing into an InputError."""
    if "\0" in os.fspath(path):
        raise InputError(f"{os.fspath(path)!r} is not a file name")
    try:
        yield
    except UnicodeEncodeError as error:
        raise InputError(f"{path}: cannot write: {error.object[error.start]!r} is not a character") from None
    except OSError as error:
        raise InputError(f"{path}: cannot write: {error.strerror}") from None


def _is_stream(path: FilePath) -> bool:
    """Whether it is such as /dev/stdout, which is written to and never replaced."""
    return Path(path).is_char_device() or Path(path).is_fifo()


def _replaceable(path: FilePath) -> Path:
    """The file behind any links, if nothing forbids replacing it."""
    target = Path(os.path.realpath(path))
    if target.is_dir() or os.fspath(path).endswith(("/", os.sep)):
        raise IsADirectoryError(errno.EISDIR, os.strerror(errno.EISDIR))
    if not target.exists():
        return target
    if files := _FILES.get():
        for file in files.inputs:
            _refuse_if_same(path, file)
    # A rename takes no notice of the old file's mode, and `access` lets an administrator write anything.
    if not (target.stat().st_mode & _WRITE_BITS and os.access(target, os.W_OK)):
        raise InputError(f"{path}: cannot write: the file is write-protected")
    return target


def _refuse_if_same(output: FilePath, source: Path) -> None:
    if Path(output).is_file() and source.exists() and source.samefile(output):
        raise InputError(f"{output}: the output would replace a file that it comes from; choose another")


@contextmanager
def _draft_beside(target: Path) -> Iterator[Path]:
    """An unused name in the folder of `target`. Nothing of that name is left afterwards."""
    draft = target.parent / f".netrel-{os.urandom(8).hex()}.tmp"
    try:
        yield draft
    finally:
        draft.unlink(missing_ok=True)
