"""Where tasks run: on threads, in local processes or on a cluster, behind one small interface."""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Collection, Iterator
from concurrent import futures
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from typing import TypeVar

from netrel import progress

T = TypeVar("T")

_MOST_ON_WINDOWS = 61
"""Python cannot wait for more processes there."""


def cores() -> int:
    """How many cores this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Pool:
    """An executor, and how many tasks keep it busy."""

    remote = False
    deaths: tuple[type[BaseException], ...] = ()
    """What a task raises if its worker died, perhaps of another task."""

    def __init__(self, executor: futures.Executor, width: int) -> None:
        self._executor, self.width = executor, width

    def submit(self, function: Callable[..., T], *arguments: object) -> futures.Future[T]:
        return self._executor.submit(function, *arguments)

    def finished(self, running: Collection[futures.Future[T]]) -> set[futures.Future[T]]:
        """Wait for at least one."""
        return futures.wait(running, return_when=futures.FIRST_COMPLETED).done

    def result(self, task: futures.Future[T]) -> T:
        self.finished([task])
        return task.result()


class Processes(Pool):
    """Local processes, which are started again if one dies.

    loky restarts its workers too, but never forks, so each must import netrel again. That more than doubles
    the processor time of a batch of 40 small models.
    """

    deaths = (futures.BrokenExecutor,)

    def __init__(self, count: int) -> None:
        if sys.platform == "win32":
            count = min(count, _MOST_ON_WINDOWS)
        self._count, self._others = count, set(multiprocessing.active_children())
        super().__init__(self._started(), 4 * count)

    def _started(self) -> futures.Executor:
        # A fork has its imports already, but is safe only on Linux, and only from a single thread.
        method = "fork" if sys.platform == "linux" and threading.active_count() == 1 else "spawn"
        return futures.ProcessPoolExecutor(self._count, multiprocessing.get_context(method), _serve)

    def submit(self, function: Callable[..., T], *arguments: object) -> futures.Future[T]:
        try:
            return super().submit(function, *arguments)
        except futures.BrokenExecutor:
            self._executor.shutdown()
            self._executor = self._started()
            return super().submit(function, *arguments)

    def close(self, *, at_once: bool = False) -> None:
        if at_once:
            for process in set(multiprocessing.active_children()) - self._others:
                process.kill()
        self._executor.shutdown()


def _serve() -> None:
    """A worker leaves Ctrl-C to its parent, and does not outlive it."""

    def follow(parent: multiprocessing.process.BaseProcess) -> None:
        parent.join()
        os._exit(1)

    progress.hide()
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=follow, args=(multiprocessing.parent_process(),), daemon=True).start()


@contextmanager
def processes(count: int) -> Iterator[Pool]:
    """A pool of local processes. An error or Ctrl-C ends them without waiting for their tasks."""
    pool = Processes(count)
    try:
        yield pool
    except BaseException:
        pool.close(at_once=True)
        raise
    pool.close()


@contextmanager
def _threads() -> Iterator[Pool]:
    count = min(cores(), 16)
    with futures.ThreadPoolExecutor(count) as executor:
        yield Pool(executor, count)


Opener = Callable[[], AbstractContextManager[Pool]]

_SAMPLING: ContextVar[Opener] = ContextVar("sampling", default=_threads)


def sampling_pool() -> AbstractContextManager[Pool]:
    """The pool that sampling runs on: threads, unless `sampling_on` says otherwise."""
    opener = _SAMPLING.get()
    return opener()


@contextmanager
def sampling_on(opener: Opener) -> Iterator[None]:
    """Let any sampling within run on the pool that `opener` gives."""
    token = _SAMPLING.set(opener)
    try:
        yield
    finally:
        _SAMPLING.reset(token)
