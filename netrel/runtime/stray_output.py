"""Keep a compiled library's debugging lines out of the standard output, where they would spoil JSON."""

import ctypes
import os
import sys
import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager

_STDOUT = 1
_ONE_AT_A_TIME = threading.Lock()


@contextmanager
def without_lines(start: bytes) -> Iterator[None]:
    """Drop the lines that begin with `start`. What else is printed meanwhile follows at the end."""
    with _ONE_AT_A_TIME:
        try:
            original = os.dup(_STDOUT)
        except OSError:  # there is no standard output to spoil
            yield
            return
        with os.fdopen(original, "wb") as stdout, tempfile.TemporaryFile() as held:
            os.dup2(held.fileno(), _STDOUT)
            try:
                yield
            finally:
                ctypes.CDLL("ucrtbase" if sys.platform == "win32" else None).fflush(None)
                os.dup2(original, _STDOUT)
                held.seek(0)
                stdout.writelines(line for line in held if not line.startswith(start))
