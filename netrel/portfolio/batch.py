"""Which of many networks is the least reliable?"""

import inspect
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from netrel import progress
from netrel.analysis.reliability import checked_settings
from netrel.checks import number, whole
from netrel.engine.solver import Method
from netrel.errors import BAD_INPUT, InputError, listing, unknown, warn
from netrel.files.load import load
from netrel.files.model.reading import reference_year
from netrel.network.properties import fallback_law
from netrel.portfolio.finding import model_files
from netrel.portfolio.jobs import NO_MODEL, Job, Outcome, outcomes
from netrel.portfolio.journal import Journal
from netrel.results import Result, TextTable
from netrel.runtime.cluster import connected
from netrel.runtime.pools import cores, processes
from netrel.storage.atomic import spare
from netrel.storage.text import FilePath
from netrel.tables.table import Table, as_table, is_file
from netrel.wording import chance, years

_WARNINGS = 10


@dataclass(frozen=True)
class ModelRow(Result):
    """One model's answer, or its `error`."""

    rank: int | None
    model: str
    name: str | None = None
    reliability: float | None = None
    unreliability: float | None = None
    method: str | None = None
    interval: tuple[float, float] | None = None
    time_years: float | None = None
    cable_count: int | None = None
    error: str | None = None
    warnings: Sequence[str] = ()

    def _cells(self) -> tuple[object, ...]:
        if self.reliability is None or self.unreliability is None:
            cause = str(self.error).removeprefix(f"{self.model}: ").split("\n")[0]
            return None, self.model, self.name, None, None, None, f"error: {cause}"
        if self.interval is None:
            figures = chance(self.reliability, self.unreliability), f"{self.unreliability:.6g}"
            method = "exact"
        else:
            figures = (
                f"about {chance(self.reliability, self.unreliability, 3)}",
                f"about {self.unreliability:.3g}",
            )
            method = "sampled; 95 % interval of the unreliability {:.3g} to {:.3g}".format(*self.interval)
        return self.rank, self.model, self.name, *figures, years(self.time_years or 0), method


@dataclass(frozen=True)
class Batch(Result):
    """The models, least reliable first, and then those that have an error."""

    _main_table = "models"

    models: list[ModelRow]
    errors: int
    resumed: int
    """How many rows came from the journal."""
    _exit: int = field(repr=False)

    def _status(self) -> int:
        return self._exit

    def _tables(self) -> list[TextTable]:
        title = f"Models: {len(self.models):,}, least reliable first"
        title += f"; {self.errors:,} with an error" * bool(self.errors)
        title += f"; {self.resumed:,} from the journal" * bool(self.resumed)
        headers = ("rank", "model", "name", "reliability", "unreliability", "horizon", "method")
        return [TextTable(title, headers, [row._cells() for row in self.models])]


def batch(
    models: FilePath | Iterable[FilePath | Table],
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    journal: FilePath | None = None,
    method: Method = "auto",
    seed: int = 0,
    precision: float = 0.01,
    max_states: int | None = None,
    **options: Any,
) -> Batch:
    """`analyze` many models, and rank them. A bad one gets a row with its `error`, and raises nothing.

    `models` are files, folders or patterns such as "north/*.toml", and `options` are the keywords of `load`.
    The work is done by `jobs` local processes, by default one for each core, or by the workers of the Dask
    `scheduler` at that address, which are sent the files. Each row is what `analyze` gives for that seed.

    Finished rows are added to the file `journal`, and a later run takes them from there if nothing that they
    rest on has changed. It is removed once every model has its answer.

    Outside Linux, and in a program with threads, call this under `if __name__ == "__main__":`.
    """
    solving = {"method": method, "seed": seed, "precision": precision, "max_states": max_states}
    result = ranked(models, jobs, scheduler, journal, solving, options)
    if journal is not None and not result.errors:
        Path(journal).unlink(missing_ok=True)
    return result


def ranked(
    models: Any,
    jobs: int | None,
    scheduler: str | None,
    journal: FilePath | None,
    solving: dict[str, Any],
    options: dict[str, Any],
) -> Batch:
    """`batch`, but the journal stays."""
    checked_settings(**solving)
    keywords = list(inspect.signature(load).parameters)[1:]
    if strangers := [key for key in options if key not in keywords]:
        raise unknown("argument", strangers[0], keywords)
    # A bad option is no fault of any model.
    number("time_years", options.get("time_years") or 0)
    fallback_law(options.get("reliability"), options.get("failures_per_100km_year"))
    options = {key: list(value) if isinstance(value, Iterator) else value for key, value in options.items()}
    if jobs is not None and scheduler is not None:
        raise InputError("give jobs or scheduler, not both")
    count = cores() if jobs is None else whole("jobs", jobs, 1, 1024)
    todo, absent, beside = _jobs(models, options, solving)

    done: dict[str, Outcome] = {}
    with ExitStack() as stack:
        kept = None if journal is None else stack.enter_context(closing(Journal(journal)))
        if kept:
            done = {model: outcome for model, job in todo.items() if (outcome := kept.earlier(job))}
        resumed, rest = len(done), [job for model, job in todo.items() if model not in done]
        if rest:
            pool = stack.enter_context(
                processes(min(count, len(rest))) if scheduler is None else connected(scheduler)
            )
            with progress.task(f"Analysing {len(todo):,} models") as report:
                for outcome in outcomes(rest, pool):
                    done[model := outcome.row["model"]] = outcome
                    if kept and not outcome.status:
                        kept.keep(todo[model], outcome)
                    report(len(done) / len(todo))
    return _result([*map(done.__getitem__, todo), *absent], resumed, beside)


def _jobs(
    models: Any, options: dict[str, Any], solving: dict[str, Any]
) -> tuple[dict[str, Job], list[Outcome], list[Path]]:
    """By file; an error for each folder or pattern with no model; and the files that were passed over."""
    jobs: dict[Path, Job] = {}
    absent, beside = [], []
    for given in models if isinstance(models, Iterable) and not is_file(models) else [models]:
        table = as_table(given)
        if not is_file(name := table._source):
            raise InputError(f"a batch takes the names of files, not {given!r:.60}; see netrel.save")
        reference_year(options.get("as_of"), table._hints)
        files, others = model_files(name, options.get("types"))
        beside += others
        if not files:
            absent.append(
                Outcome({"model": str(name), "error": f"{name}: there is no model there"}, BAD_INPUT, {})
            )
        for file in files:
            jobs.setdefault(file.resolve(), Job(str(file), table._hints, options, solving))
    if not jobs and not absent:
        raise InputError("there are no models")
    return {job.model: job for job in jobs.values()}, absent, beside


def _result(found: list[Outcome], resumed: int, beside: list[Path]) -> Batch:
    beside = beside + [Path(own.row["model"]) for own in found if own.status == NO_MODEL]
    if not (found := [own for own in found if own.status != NO_MODEL]):
        raise InputError("there are no models, only types")
    read = {Path(file).resolve() for own in found for file in own.files}
    for file in (*read, *beside):
        spare(file)
    if unread := [str(file) for file in beside if file.resolve() not in read]:
        warn(f"passed over {listing(unread)}; a register or a graph is analysed if you name it")
    # A file that serves a good model, such as one of types, is no bad model.
    parts = {Path(file).resolve() for own in found if not own.status for file in own.files}
    bad = [own for own in found if own.status and Path(own.row["model"]).resolve() not in parts]
    good = [own.row for own in found if not own.status]
    good.sort(key=lambda row: (-row["unreliability"], row["reliability"], row["model"]))
    rows = [ModelRow(rank, **row) for rank, row in enumerate(good, 1)]
    rows += [ModelRow(None, **own.row) for own in bad]

    said = [
        text if text.startswith(row.model) else f"{row.model}: {text}"
        for row in rows
        for text in row.warnings
    ]
    for text in said[:_WARNINGS]:
        warn(text)
    if len(said) > _WARNINGS:
        warn(f"{len(said) - _WARNINGS:,} more warnings are in the rows' column 'warnings'")
    if len(horizons := sorted({row["time_years"] for row in good})) > 1:
        warn(f"the models have different horizons, of {listing(horizons)} years; --time gives them one")
    return Batch(rows, len(bad), resumed, min((own.status for own in bad), default=0))
