"""Is a kernel worth its price? This decides without loading Numba.

A kernel costs nothing once this process has it, most of a second if it comes from the cache, and several
seconds if it must be compiled. The plain path is taken until the time that it has used, with the job at
hand, reaches that price. So one job goes the quicker way, and many small jobs lose at most the price once.
All times are predicted, for an ordinary processor, and never read from the clock.
"""

import hashlib
import os
import sys
from collections import defaultdict
from functools import cache
from pathlib import Path
from typing import NamedTuple

_NUMBA_SECONDS = 0.6
"""To import Numba and load a first kernel from the cache."""
_COMPILER_SECONDS = 0.8
"""To import the rest of Numba, before the first compilation."""
_LOAD_SECONDS = 0.01
"""To load each further one."""


class Kernel(NamedTuple):
    """A kernel, named so that it need not be imported."""

    name: str
    """Where its Python function is defined, such as "netrel.engine.diagram.passes.forward"."""
    compile_seconds: float


loaded: set[str] = set()
"""The names of the kernels that this process has loaded or compiled. `jit` adds them."""

_plain_seconds: defaultdict[tuple[Kernel, ...], float] = defaultdict(float)


def worth_loading(plain_seconds: float, *kernels: Kernel) -> bool:
    """Whether to use `kernels` for a job that would take `plain_seconds` without them.

    Ask once for each job, since a no is charged to the plain path. The answer depends on the cache and on
    what ran before, so the two paths must agree to rounding.
    """
    if due(plain_seconds, *kernels):
        return True
    _plain_seconds[kernels] += plain_seconds
    return False


def due(plain_seconds: float, *kernels: Kernel) -> bool:
    """What `worth_loading` would answer, with nothing charged."""
    return _plain_seconds[kernels] + plain_seconds >= price(*kernels)


def price(*kernels: Kernel) -> float:
    """The seconds until all of `kernels` could run."""
    missing = [kernel for kernel in kernels if kernel.name not in loaded]
    seconds = sum(_LOAD_SECONDS if _cached(kernel.name) else kernel.compile_seconds for kernel in missing)
    if missing and not loaded:
        seconds += _NUMBA_SECONDS
        if not all(_cached(kernel.name) for kernel in missing):
            seconds += _COMPILER_SECONDS
    return seconds


@cache
def _cached(name: str) -> bool:
    """Whether Numba's cache has an index for this kernel that is newer than its source file."""
    _, *modules, function = name.split(".")
    source = Path(__file__).absolute().parents[1].joinpath(*modules).with_suffix(".py")
    pattern = f"{source.stem}.{function}-*.py{sys.version_info.major}{sys.version_info.minor}*.nbi"
    try:
        written = source.stat().st_mtime
        indexes = [index for folder in _cache_folders(source.parent) for index in folder.glob(pattern)]
        return any(index.stat().st_mtime >= written for index in indexes)
    except (OSError, RuntimeError):  # the latter if there is no home folder
        return False


def _cache_folders(sources: Path) -> list[Path]:
    """Where Numba may cache the kernels of the folder `sources`: beside them, or else in the user's cache."""
    own = f"{sources.name}_{hashlib.sha1(os.fsencode(sources), usedforsecurity=False).hexdigest()}"
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        return [Path(chosen, own)]
    home = Path.home()
    return [
        sources / "__pycache__",
        Path(os.environ.get("XDG_CACHE_HOME") or home / ".cache", "numba", own),
        home / "Library/Caches/numba" / own,
        home / "AppData/Local/numba/Cache" / own,
    ]
