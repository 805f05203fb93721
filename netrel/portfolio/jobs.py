"""One model's analysis as a task, and many of them on a pool whose workers may die."""

from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Future
from contextlib import ExitStack
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from netrel.analysis.reliability import analyze
from netrel.errors import BAD_INPUT, PAST_LIMIT, InputError, LimitError, at, warnings_heard
from netrel.files.load import load
from netrel.runtime.pools import Pool, sampling_on
from netrel.storage.text import MAX_BYTES, FilePath, hashed, read_by, read_bytes
from netrel.tables.table import Hints, with_hints

NO_MODEL = -1
"""The status of a file that holds only types."""


@dataclass(frozen=True)
class Job:
    model: str
    hints: Hints
    loading: dict[str, Any]
    solving: dict[str, Any]
    """The keywords of `load`, and of `analyze`."""
    sent: dict[str, bytes | Exception] | None = field(default=None, repr=False)
    """For a worker that cannot see the files: those that it has asked for, or why they cannot be read."""


class Outcome(NamedTuple):
    row: dict[str, Any]
    status: int
    files: dict[str, str]
    """The SHA-256 of each file that was read."""


class Request(BaseException):
    """A worker's answer when the model names a file that it has not been sent. No handler may swallow it."""


def work(job: Job) -> Outcome | tuple[str, int]:
    """The model's row, whatever is wrong with it; or the name and size limit of a file that it needs."""
    row: dict[str, Any] = {"model": job.model}
    with ExitStack() as stack:
        if job.sent is not None:
            from netrel.runtime.cluster import own_cluster

            stack.enter_context(read_by(lambda path, most: _sent(job, path, most)))
            stack.enter_context(sampling_on(own_cluster))
        files, heard = stack.enter_context(hashed()), stack.enter_context(warnings_heard(only=True))
        try:
            net = load(with_hints(job.model, replace(job.hints, used=set())), **job.loading)
            if net.types and not net.nodes:
                return Outcome(row, NO_MODEL, files)
            row |= {"name": net.name or None, "cable_count": len(net.cables), "time_years": net.time_years}
            with at(job.model):
                found = analyze(net, **job.solving, draws=0)
            row |= {
                key: getattr(found, key) for key in ("reliability", "unreliability", "method", "interval")
            }
            status = 0
        except Request as request:
            return request.args
        except InputError as error:
            row["error"], status = str(error), BAD_INPUT
        except Exception as error:  # one model must cost no other its result
            cause = str(error) if isinstance(error, LimitError) else f"{type(error).__name__}: {error}"
            row["error"], status = f"{job.model}: {cause.removeprefix(f'{job.model}: ')}", PAST_LIMIT
    return Outcome(row | {"warnings": heard}, status, files)


def _sent(job: Job, path: FilePath, most: int) -> bytes:
    assert job.sent is not None
    if (content := job.sent.get(str(path))) is None or (isinstance(content, bytes) and len(content) > most):
        raise Request(str(path), most)
    if isinstance(content, Exception):
        raise content
    return content


def _with_file(job: Job, path: str, most: int) -> Job:
    content: bytes | Exception
    try:
        content = read_bytes(path, most)
    except (InputError, LimitError) as error:
        content = error
    return replace(job, sent={**(job.sent or {}), path: content})


def outcomes(jobs: Iterable[Job], pool: Pool) -> Iterator[Outcome]:
    """In the order in which they finish.

    A death takes with it whatever the worker had in hand, so those jobs run again at the end, one at a time.
    """
    waiting, suspects = deque(jobs), deque[Job]()
    running: dict[Future, Job] = {}
    alone = False
    while waiting or running or suspects:
        if not (waiting or running):
            waiting, suspects, alone = suspects, waiting, True
        while waiting and len(running) < (1 if alone else pool.width):
            job = waiting.popleft()
            if pool.remote and job.sent is None:
                job = _with_file(job, job.model, MAX_BYTES)
            running[pool.submit(work, job)] = job
        for task in pool.finished(running):
            job = running.pop(task)
            try:
                answer = task.result()
            except pool.deaths:
                if not alone:
                    suspects.append(job)
                    continue
                cause = "its worker died, perhaps for lack of memory; try a lower --max-states"
                answer = Outcome({"model": job.model, "error": f"{job.model}: {cause}"}, PAST_LIMIT, {})
            if isinstance(answer, Outcome):
                yield answer
            else:
                waiting.appendleft(_with_file(job, *answer))
