"""Read a text file as editors and spreadsheets save it."""

import codecs
import os
from pathlib import Path

from netrel.errors import InputError, LimitError

FilePath = str | os.PathLike[str]

MAX_BYTES = 500_000_000

# UTF-32 comes first, since its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)


def read_bytes(path: FilePath, most: int = MAX_BYTES) -> bytes:
    """The content of a user's file. Raises LimitError past `most` bytes."""
    try:
        with Path(path).open("rb") as file:
            if os.fstat(file.fileno()).st_size > most or len(data := file.read(most + 1)) > most:
                raise LimitError(f"{path}: larger than the limit of {most // 10**6:,} MB; split it")
    except OSError as error:
        raise InputError(f"{path}: cannot read: {error.strerror}") from None
    except ValueError:
        raise InputError(f"{os.fspath(path)!r} is not a file name") from None
    return data


def read_text(path: FilePath, most: int = MAX_BYTES) -> str:
    """The text of a UTF-8 file, or of one whose byte-order mark names its encoding, with plain line ends.

    A legacy code page is refused: the bytes do not say which one it is.
    """
    data = read_bytes(path, most)
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8")
    if encoding == "utf-8" and b"\0" in data:
        raise InputError(f"{path}: not text, or UTF-16 without a byte-order mark; save it as UTF-8 text")
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding).count("\n") + 1
        problem = f"byte 0x{data[error.start]:02x} is not {encoding.upper()}"
        raise InputError(f"{path}: line {line}: {problem}; save the file as UTF-8") from None
    text = text.lstrip("\ufeff").removesuffix("\x1a")  # DOS tools end a file with Ctrl-Z
    if not text.strip():
        raise InputError(f"{path}: the file is empty")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
