"""Read a user's file, as editors and spreadsheets save it."""

import codecs
import hashlib
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

from netrel.errors import InputError, LimitError, at, warn
from netrel.storage.codepages import decodes, encoding_argument, likeliest

FilePath = str | os.PathLike[str]
Reader = Callable[[FilePath, int], bytes]

MAX_BYTES = 500_000_000

# UTF-32 comes first, since its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)


def _from_disk(path: FilePath, most: int) -> bytes:
    try:
        with Path(path).open("rb") as file:
            if os.fstat(file.fileno()).st_size > most or len(data := file.read(most + 1)) > most:
                raise LimitError(f"{path}: larger than the limit of {most // 10**6:,} MB; split it")
    except OSError as error:
        raise InputError(f"{path}: cannot read: {error.strerror}") from None
    except ValueError:
        raise InputError(f"{os.fspath(path)!r} is not a file name") from None
    return data


_READER: ContextVar[Reader] = ContextVar("reader", default=_from_disk)
_DIGESTS: ContextVar[tuple[dict[str, str], ...]] = ContextVar("digests", default=())
"""The collections of every `hashed` block that is open. They share one hashing of each file."""


@contextmanager
def read_by(reader: Reader) -> Iterator[None]:
    """Let `reader` stand in for the disk."""
    token = _READER.set(reader)
    try:
        yield
    finally:
        _READER.reset(token)


@contextmanager
def hashed() -> Iterator[dict[str, str]]:
    """Collect the SHA-256 of every file that is read, by its path."""
    files: dict[str, str] = {}
    token = _DIGESTS.set((*_DIGESTS.get(), files))
    try:
        yield files
    finally:
        _DIGESTS.reset(token)


@contextmanager
def watched(note: Callable[[FilePath, bytes], object]) -> Iterator[None]:
    """Call `note` with every file that is read."""
    outer = _READER.get()

    def reader(path: FilePath, most: int) -> bytes:
        data = outer(path, most)
        note(path, data)
        return data

    with read_by(reader):
        yield


def read_bytes(path: FilePath, most: int = MAX_BYTES) -> bytes:
    """The content of a user's file. Raises LimitError past `most` bytes."""
    data = _READER.get()(path, most)
    if collections := _DIGESTS.get():
        digest = hashlib.sha256(data).hexdigest()
        for files in collections:
            files[str(path)] = digest
    return data


def read_text(path: FilePath, most: int = MAX_BYTES, encoding: str | None = None) -> str:
    """The text of a user's file; see `decoded`."""
    return decoded(read_bytes(path, most), str(path), encoding)


def decoded(data: bytes, name: str, encoding: str | None = None) -> str:
    """The text of a file, with plain line ends. A byte-order mark, or valid UTF-8, outranks `encoding`.

    Bytes do not say which legacy code page they are in, so taking the likeliest gives a warning.
    """
    if encoding and not data.isascii() and b"\0" not in data and decodes(data, "utf-8"):
        encoding = None  # the hint is for another of the command's files
    encoding = _marked(data) or encoding or _unmarked(data)
    with at(name):
        try:
            text = data.decode(encoding or "utf-8")
        except UnicodeDecodeError as error:
            line = data[: error.start].decode(encoding or "utf-8", "replace").count("\n") + 1
            with at(f"line {line}: byte 0x{data[error.start]:02x} is not {(encoding or 'utf-8').upper()}"):
                if encoding:
                    raise InputError("save the file as UTF-8") from None
                encoding, example = likeliest(data)
            text = data.decode(encoding)
            doubt = f"not UTF-8, so read as {encoding}, as in {example!r}"
            warn(f"{name}: {doubt}; {encoding_argument()} names the code page")
        except (LookupError, ValueError):
            raise InputError(f"unknown encoding {encoding!r}; try one such as cp1250 or cp1252") from None
        text = text.lstrip("\ufeff").removesuffix("\x1a")  # DOS tools end a file with Ctrl-Z
        if "\0" in text:
            line = text.count("\n", 0, text.index("\0")) + 1
            raise InputError(f"line {line}: a NUL character, so this is not text; save it as UTF-8 text")
        if not text or text.isspace():
            raise InputError("the file is empty")
    return _plain_line_ends(text)


def _plain_line_ends(text: str) -> str:
    """A file that was converted to Windows line ends twice has two returns before each line feed."""
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _marked(data: bytes) -> str | None:
    """The encoding that a byte-order mark names."""
    return next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)


def _unmarked(data: bytes) -> str | None:
    """UTF-16 without a byte-order mark shows in the zero that every other byte is."""
    even, odd = (data[start:400:2].count(0) for start in (0, 1))
    if max(even, odd) > min(len(data), 400) / 4 > 5 * min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None
