"""One model's analysis as a task, and many of them on a pool whose workers may die."""

from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, NamedTuple, TypedDict

from netrel.analysis.reliability import analyze
from netrel.arguments import argument, is_command_line, on_command_line
from netrel.engine.strategy import Method
from netrel.errors import BAD_INPUT, PAST_LIMIT, InputError, LimitError, at, warnings_heard
from netrel.files.load import load
from netrel.portfolio.results import ModelRow
from netrel.runtime.cluster import own_cluster
from netrel.runtime.pools import Pool, sampling_on
from netrel.storage.atomic import sparing_inputs
from netrel.storage.text import MAX_BYTES, FilePath, hashed, read_by, read_bytes
from netrel.tables.table import Hints, with_hints

NO_MODEL = -1
"""The status of a file that holds only types."""


class Solving(TypedDict):
    """The keywords of `analyze` that a batch takes."""

    method: Method
    seed: int
    precision: float
    max_states: int | None


@dataclass(frozen=True)
class Job:
    """All that a worker needs to analyse one model."""

    model: str
    hints: Hints
    loading: dict[str, Any]
    """The keywords of `load`."""
    solving: Solving
    command_line: bool = field(default_factory=is_command_line)
    """Whether messages name flags. A worker cannot tell that for itself."""
    sent: dict[str, bytes | Exception] | None = field(default=None, repr=False)
    """For a worker that cannot see the files: those that it has asked for, or why they cannot be read."""


class Outcome(NamedTuple):
    """What became of a job."""

    row: ModelRow
    status: int
    """0 for an answer; else the exit status of its error, or NO_MODEL."""
    files: dict[str, str]
    """The SHA-256 of each file that was read."""


class FileWanted(NamedTuple):
    """A worker's answer when the model names a file that it has not been sent."""

    path: str
    most_bytes: int


class _NotSent(BaseException):
    """Carries a FileWanted out of the readers. It is no Exception, so that no handler swallows it."""


def failure(model: str, cause: str, status: int) -> Outcome:
    """The outcome for a model of which nothing is known."""
    return Outcome(ModelRow(rank=None, model=model, error=f"{model}: {cause}"), status, files={})


def work(job: Job) -> Outcome | FileWanted:
    """The model's row, whatever is wrong with it, unless a file must be sent first."""
    row = ModelRow(rank=None, model=job.model)
    with _as_worker(job), hashed() as files, warnings_heard(only=True) as heard:
        try:
            net = load(with_hints(job.model, replace(job.hints, used=set())), **job.loading)
            if net.types and not net.nodes:
                return Outcome(row, NO_MODEL, files)
            row = replace(row, name=net.name or None, cable_count=len(net.cables), time_years=net.time_years)
            with at(job.model):
                found = analyze(net, **job.solving, draws=0)
            row = replace(
                row,
                reliability=found.reliability,
                unreliability=found.unreliability,
                method=found.method,
                interval=found.interval,
            )
            status = 0
        except _NotSent as request:
            return request.args[0]
        except InputError as error:
            row, status = replace(row, error=str(error)), BAD_INPUT
        except Exception as error:  # one model must cost no other its result
            cause = str(error) if isinstance(error, LimitError) else f"{type(error).__name__}: {error}"
            cause = cause.removeprefix(f"{job.model}: ")
            row, status = replace(row, error=f"{job.model}: {cause}"), PAST_LIMIT
    return Outcome(replace(row, warnings=heard), status, files)


@contextmanager
def _as_worker(job: Job) -> Iterator[None]:
    """Word messages for the job's reader. On a cluster, read only what was sent, and sample there too."""
    # A forked worker must forget the planned outputs: a clash with one is an error of the run, not of a row.
    with on_command_line(job.command_line), sparing_inputs():
        if job.sent is None:
            yield
            return
        with read_by(partial(_sent_file, job.sent)), sampling_on(own_cluster):
            yield


def _sent_file(sent: dict[str, bytes | Exception], path: FilePath, most: int) -> bytes:
    content = sent.get(str(path))
    if isinstance(content, Exception):
        raise content
    if content is None or len(content) > most:  # read again under that limit, a large file gets its error
        raise _NotSent(FileWanted(str(path), most))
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
    running: dict[Future[Outcome | FileWanted], Job] = {}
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
                cause = f"its worker died, perhaps for lack of memory; try a lower {argument('max_states')}"
                answer = failure(job.model, cause, PAST_LIMIT)
            if isinstance(answer, Outcome):
                yield answer
            else:
                waiting.appendleft(_with_file(job, answer.path, answer.most_bytes))
