"""Progress of long runs. Silent unless a caller, such as the command line, asks to see it."""

import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from typing import TypeVar

_Item = TypeVar("_Item")

_SHOWN = ContextVar("shown", default=False)
_QUIET_SECONDS = 1.0


@contextmanager
def shown() -> Iterator[None]:
    """Show progress bars on standard error, if that is a terminal."""
    token = _SHOWN.set(sys.stderr is not None and sys.stderr.isatty())
    try:
        yield
    finally:
        _SHOWN.reset(token)


@contextmanager
def task(label: str) -> Iterator[Callable[[float], None]]:
    """Give a function to call with the share done. The bar appears only when the task proves slow."""
    if not _SHOWN.get():
        yield lambda share: None
        return
    due = time.monotonic() + _QUIET_SECONDS
    bar = None

    def report(share: float) -> None:
        nonlocal bar
        if bar is None:
            if time.monotonic() < due:
                return
            from rich.console import Console
            from rich.progress import Progress

            bar = stack.enter_context(Progress(console=Console(stderr=True), transient=True))
            bar.add_task(label, total=1.0)
        bar.update(bar.task_ids[0], completed=share)

    with ExitStack() as stack:
        yield report


def each(items: Sequence[_Item], label: str) -> Iterator[_Item]:
    """Go through `items` as one task."""
    with task(label) as report:
        for done, item in enumerate(items):
            report(done / len(items))
            yield item


def hide() -> None:
    """For a worker, whose parent shows the progress."""
    _SHOWN.set(False)


def notice(message: str) -> None:
    """Explain a wait that would otherwise look like a hang."""
    print(f"netrel: {message}", file=sys.stderr, flush=True)
