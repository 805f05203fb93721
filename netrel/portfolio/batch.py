"""Which of many networks is the least reliable?"""

import inspect
import os
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, closing
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple, cast

from netrel import progress
from netrel.analysis.reliability import checked_settings
from netrel.arguments import DEFAULT_PRECISION, argument
from netrel.checks import number, whole
from netrel.engine.strategy import Method
from netrel.errors import BAD_INPUT, InputError, listing, unknown, warn
from netrel.files.load import load
from netrel.network.properties.resolving import fallback_law
from netrel.network.requests.request import TABLE_KEYWORDS, reference_year
from netrel.portfolio.finding import model_files
from netrel.portfolio.jobs import NO_MODEL, Job, Outcome, Solving, failure, outcomes
from netrel.portfolio.journal import Journal
from netrel.portfolio.results import Batch, ModelRow
from netrel.runtime.cluster import connected
from netrel.runtime.pools import cores, processes
from netrel.storage.atomic import spare
from netrel.storage.text import FilePath
from netrel.tables.table import Table, as_table, is_file

_WARNINGS = 10
"""How many of the models' warnings are given. The rest are only in their rows."""


Models = FilePath | Table | Iterable[FilePath | Table]


class _Found(NamedTuple):
    """What the names of files, folders and patterns stand for."""

    jobs: dict[str, Job]
    """By the model's file."""
    absent: list[Outcome]
    """An error for each folder or pattern with no model."""
    passed_over: list[Path]
    """The files beside the models that could have been models too."""


def batch(
    models: FilePath | Iterable[FilePath | Table],
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    journal: FilePath | None = None,
    method: Method = "auto",
    seed: int = 0,
    precision: float = DEFAULT_PRECISION,
    max_states: int | None = None,
    **options: object,
) -> Batch:
    """Analyse many models, and rank them from the least reliable to the most.

    Each row is what `analyze` gives for that model and seed. A bad model gets a row with its `error`, and
    raises nothing.

    Parameters
    ----------
    models : path, or iterable of paths
        Files, folders or patterns such as ``"north/*.toml"``. A folder stands for the model files below it
        or, if there are none, for its registers and graphs.
    jobs : int, optional
        How many local processes do the work. By default there is one for each core.
    scheduler : str, optional
        The address of a Dask scheduler, whose workers do the work instead. They are sent the files.
    journal : path, optional
        Finished rows are added to this file, and a later run takes them from there if nothing that they
        rest on has changed. It is removed once every model has its answer.
    method, seed, precision, max_states
        As for `analyze`.
    **options
        The keywords of `load`, for every model.

    Returns
    -------
    Batch
        A row for each model.

    Raises
    ------
    InputError
        If an argument is wrong, no model is given, the journal cannot be written, or the cluster cannot be
        used.

    Notes
    -----
    Outside Linux, and in a program with threads, call this under ``if __name__ == "__main__":``.

    Examples
    --------
    >>> import netrel, pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     for name, reliability in {"north": 0.99, "south": 0.9}.items():
    ...         _ = pathlib.Path(folder, f"{name}.csv").write_text(f"from,to,reliability\\nA,B,{reliability}")
    ...     ranking = netrel.batch(folder, source="A", target="B", jobs=1)
    >>> [(row.rank, row.name, row.reliability) for row in ranking.models]
    [(1, 'south', 0.9), (2, 'north', 0.99)]
    """
    solving = Solving(method=method, seed=seed, precision=precision, max_states=max_states)
    result = ranked(models, jobs, scheduler, journal, solving, options)
    if journal is not None and not result.errors:
        Path(journal).unlink(missing_ok=True)
    return result


def ranked(
    models: Models,
    jobs: int | None,
    scheduler: str | None,
    journal: FilePath | None,
    solving: Solving,
    options: dict[str, object],
) -> Batch:
    """`batch`, but the journal stays."""
    checked_settings(**solving)
    options = _checked_options(options)
    if jobs is not None and scheduler is not None:
        raise InputError(f"give {argument('jobs')} or {argument('scheduler')}, not both")
    count = cores() if jobs is None else whole(argument("jobs"), jobs, 1, 1024)
    found = _find(models, options, solving)

    done: dict[str, Outcome] = {}
    with ExitStack() as stack:
        kept = None
        if journal is not None:
            kept = stack.enter_context(closing(Journal(journal)))
            done = {model: outcome for model, job in found.jobs.items() if (outcome := kept.earlier(job))}
        resumed = len(done)
        rest = [job for model, job in found.jobs.items() if model not in done]
        if rest:
            workers = processes(min(count, len(rest))) if scheduler is None else connected(scheduler)
            with workers as pool, progress.task(f"Analysing {len(found.jobs):,} models") as report:
                for outcome in outcomes(rest, pool):
                    done[outcome.row.model] = outcome
                    if kept and not outcome.status:
                        kept.keep(found.jobs[outcome.row.model], outcome)
                    report(len(done) / len(found.jobs))
    finished = [done[model] for model in found.jobs]
    return _result(finished + found.absent, resumed, found.passed_over)


def _checked_options(options: dict[str, Any]) -> dict[str, object]:
    """The keywords of `load`, fit to use for many models. A bad one is no fault of any model."""
    keywords = list(inspect.signature(load).parameters)[1:]
    if strangers := [key for key in options if key not in keywords]:
        raise unknown("argument", strangers[0], keywords)
    number(argument("time_years", flag="--time"), options.get("time_years") or 0)
    fallback_law(options.get("reliability"), options.get("failures_per_100km_year"))
    for key in ("repair_hours", "cost_per_km", "join_metres", "first_year", "last_year"):
        number(argument(key), options.get(key) or 0)
    for key in TABLE_KEYWORDS:
        if options.get(key) is not None and not is_file(as_table(options[key])._source):
            raise InputError(f"{key}: a batch takes the names of files, not {options[key]!r:.60}")
    return {key: list(value) if isinstance(value, Iterator) else value for key, value in options.items()}


def _find(models: Models, options: dict[str, Any], solving: Solving) -> _Found:
    jobs: dict[Path, Job] = {}
    absent, passed_over = [], []
    sources = (as_table(options[key])._source for key in TABLE_KEYWORDS if options.get(key))
    tables = list(filter(is_file, sources))
    several = isinstance(models, Iterable) and not is_file(models)
    for given in cast(Iterable[FilePath | Table], models if several else [models]):
        table = as_table(given)
        name = table._source
        if not isinstance(name, str | os.PathLike):
            raise InputError(f"a batch takes the names of files, not {given!r:.60}; see netrel.save")
        reference_year(options.get("as_of"), table._hints)  # refuses a bad date once, for all models
        files, others = model_files(name, tables)
        passed_over += others
        for file in (*files, *others):
            spare(file)
        if not files:
            absent.append(failure(str(name), "there is no model there", BAD_INPUT))
        for file in files:
            jobs.setdefault(file.resolve(), Job(str(file), table._hints, options, solving))
    if not jobs and not absent:
        raise InputError("there are no models")
    return _Found({job.model: job for job in jobs.values()}, absent, passed_over)


def _result(finished: list[Outcome], resumed: int, passed_over: list[Path]) -> Batch:
    only_types = [Path(outcome.row.model) for outcome in finished if outcome.status == NO_MODEL]
    models = [outcome for outcome in finished if outcome.status != NO_MODEL]
    if not models:
        raise InputError("there are no models, only types")
    _account_for_files(_files_read(models), passed_over + only_types)

    good = [outcome for outcome in models if not outcome.status]
    parts = _files_read(good)  # a file that serves a good model, such as one of types, is no bad model
    bad = [outcome for outcome in models if outcome.status and Path(outcome.row.model).resolve() not in parts]
    ordered = sorted((outcome.row for outcome in good), key=_least_reliable_first)
    rows = [replace(row, rank=rank) for rank, row in enumerate(ordered, 1)]
    rows += [outcome.row for outcome in bad]

    _pass_on_warnings(rows)
    horizons = sorted({row.time_years or 0.0 for row in ordered})
    if len(horizons) > 1:
        time = argument("time_years", flag="--time")
        warn(f"the models have different horizons, of {listing(horizons)} years; {time} gives them one")
    status = min((outcome.status for outcome in bad), default=0)
    return Batch(models=rows, errors=len(bad), resumed=resumed, _exit=status)


def _least_reliable_first(row: ModelRow) -> tuple[float, float, str]:
    """The reliability tells apart the models whose unreliability rounds to 1."""
    assert row.reliability is not None and row.unreliability is not None
    return -row.unreliability, row.reliability, row.model


def _files_read(finished: list[Outcome]) -> set[Path]:
    return {Path(file).resolve() for outcome in finished for file in outcome.files}


def _account_for_files(read: set[Path], passed_over: list[Path]) -> None:
    """Keep the output from replacing a file that was read, and name those that no model used."""
    for file in read:
        spare(file)
    if unread := [str(file) for file in passed_over if file.resolve() not in read]:
        warn(f"passed over {listing(unread)}; a register or a graph is analysed if you name it")


def _pass_on_warnings(rows: list[ModelRow]) -> None:
    said = [
        text if text.startswith(row.model) else f"{row.model}: {text}"
        for row in rows
        for text in row.warnings
    ]
    for text in said[:_WARNINGS]:
        warn(text)
    if len(said) > _WARNINGS:
        warn(f"{len(said) - _WARNINGS:,} more warnings are in the rows' column 'warnings'")
