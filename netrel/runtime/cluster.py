"""A Dask cluster as a pool."""

import logging
from collections.abc import Collection, Iterator
from concurrent import futures
from contextlib import closing, contextmanager
from importlib.metadata import version
from typing import TYPE_CHECKING

from netrel.arguments import argument
from netrel.errors import InputError, listing
from netrel.runtime.pools import Pool, T
from netrel.version import __version__

if TYPE_CHECKING:
    from distributed import Client

CONNECT_SECONDS, PATIENCE_SECONDS = 10, 60
"""How long to wait for the scheduler to answer, and for a cluster that has no worker."""


class Cluster(Pool):
    """The workers of a Dask scheduler."""

    remote = True

    def __init__(self, client: "Client") -> None:
        from distributed import KilledWorker

        self._client, self.deaths = client, (KilledWorker,)
        super().__init__(client.get_executor(pure=False), 2 * sum(client.nthreads().values()) + 1)

    def finished(self, running: Collection[futures.Future[T]]) -> set[futures.Future[T]]:
        """Dask gives a dead worker's tasks to the others, but would wait for ever if there were none."""
        idle = 0
        while not (done := futures.wait(running, 1, futures.FIRST_COMPLETED).done):
            if self._client.status != "running":
                break
            try:
                idle = 0 if self._client.nthreads() else idle + 1
            except OSError:
                break
            if idle >= PATIENCE_SECONDS:
                raise InputError(f"the cluster has had no worker for {idle} s; start one, and run this again")
        if not done or any(task.cancelled() for task in done):
            raise InputError("the connection to the scheduler is lost; mend it, and run this again")
        return done

    def close(self) -> None:
        self._executor.shutdown(wait=False)  # and cancels what is left


@contextmanager
def connected(address: str) -> Iterator[Pool]:
    """Raises InputError if there is no such cluster, or if it does not run this release of netrel."""
    try:
        from distributed import Client
        from distributed.comm.addressing import resolve_address
    except ImportError:
        raise InputError("a scheduler needs Dask: install netrel with its extra, as in '.[dask]'") from None
    if not isinstance(address, str) or not address.strip():
        raise InputError(
            f"{argument('scheduler')} must be an address such as tcp://host:8786, not {address!r}"
        )
    with _quiet():
        try:
            resolve_address(address)
            client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(f"no Dask scheduler answers at {address}: {error}") from None
        with client:
            _check(client, address)
            with closing(Cluster(client)) as pool:
                yield pool


@contextmanager
def _quiet() -> Iterator[None]:
    """Dask logs tracebacks where a connection breaks. What matters comes back as an error."""
    names = [
        name
        for name in [*logging.root.manager.loggerDict]
        if name.startswith(("distributed", "tornado", "asyncio"))
    ]
    logs = {log: log.level for log in map(logging.getLogger, names)}
    for log in logs:
        log.setLevel(logging.CRITICAL + 1)
    try:
        yield
    finally:
        for log, level in logs.items():
            log.setLevel(level)


def _check(client: "Client", address: str) -> None:
    try:
        client.wait_for_workers(1, timeout=PATIENCE_SECONDS)
    except TimeoutError:
        raise InputError(f"the cluster has no worker; start one with: dask worker {address}") from None
    found = client.run(version, "netrel", on_error="return")
    try:
        found[address] = client.run_on_scheduler(version, "netrel")
    except ImportError:
        found[address] = None
    if others := [host for host, release in found.items() if release != __version__]:
        raise InputError(f"netrel {__version__} must be installed on {listing(others)} too")


@contextmanager
def own_cluster() -> Iterator[Pool]:
    """For a task on a worker. It gives up its thread meanwhile, so that the tasks it waits for can run."""
    from distributed import worker_client

    with worker_client() as client, closing(Cluster(client)) as pool:
        yield pool
