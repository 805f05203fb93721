"""Which of many networks is the least reliable?"""

import glob
import inspect
from collections.abc import Iterable, Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from netrel import progress
from netrel.analysis.phrases import chance, years
from netrel.analysis.reliability import checked_settings
from netrel.atomic import spare
from netrel.cluster import connected
from netrel.engine.solver import Method
from netrel.errors import InputError, listing, unknown, warn, whole
from netrel.files.loading import MODEL_SUFFIXES, load
from netrel.pools import cores, processes
from netrel.portfolio.jobs import Job, Outcome, outcomes
from netrel.portfolio.journal import Journal
from netrel.results import Result, TextTable
from netrel.tables.table import Table, as_table, is_file
from netrel.textfiles import FilePath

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
    cables: int | None = None
    error: str | None = None
    warnings: Sequence[str] = ()

    def _cells(self) -> tuple[object, ...]:
        if self.reliability is None or self.unreliability is None:
            cause = str(self.error).removeprefix(f"{self.model}: ").split("\n")[0]
            return None, self.model, self.name or None, None, None, None, f"error: {cause}"
        if self.interval is None:
            figures = chance(self.reliability, self.unreliability), f"{self.unreliability:.6g}"
            method = "exact"
        else:
            figures = (
                f"about {chance(self.reliability, self.unreliability, 3)}",
                f"about {self.unreliability:.3g}",
            )
            method = "sampled; 95 % interval {:.3g} to {:.3g}".format(*self.interval)
        return self.rank, self.model, self.name or None, *figures, years(self.time_years or 0), method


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
    seed, precision, max_states = checked_settings(method, seed, precision, max_states)
    solving = {"method": method, "seed": seed, "precision": precision, "max_states": max_states}
    keywords = list(inspect.signature(load).parameters)[1:]
    if strangers := [key for key in options if key not in keywords]:
        raise unknown("argument", strangers[0], keywords)
    if jobs is not None and scheduler is not None:
        raise InputError("give jobs or scheduler, not both")
    count = cores() if jobs is None else whole("jobs", jobs, 1, 1024)
    todo = _jobs(models, options, solving)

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
    result = _ranked([done[model] for model in todo], resumed)
    if kept and not result.errors:
        kept.path.unlink(missing_ok=True)
    return result


def _jobs(models: Any, options: dict[str, Any], solving: dict[str, Any]) -> dict[str, Job]:
    tables: list[Table] = []
    for given in [models] if is_file(models) or isinstance(models, Table) else models:
        if not is_file(as_table(given)._source):
            raise InputError(f"a batch takes the names of files, not {given!r:.60}; see netrel.save")
        tables += [given] if isinstance(given, Table) else map(Table, model_files([given]))
    if not tables:
        raise InputError("there are no models")
    distinct = {Path(table._source).resolve(): table for table in reversed(tables)}
    files = ((str(Path(table._source)), table._hints) for table in reversed(distinct.values()))
    return {file: Job(file, hints, options, solving) for file, hints in files}


def model_files(names: Iterable[FilePath], but: Sequence[FilePath] = ()) -> list[Path]:
    """A folder stands for the model files below it or, if there are none, for its registers and graphs."""
    files, outputs = [], {Path(file).resolve() for file in but}
    for name in names:
        path = Path(name)
        if path.is_dir():
            below = [file for file in sorted(path.rglob("*")) if _may_be_model(file, path)]
            found = [file for file in below if file.suffix.lower() == ".toml"] or below
        elif not path.exists() and glob.has_magic(str(name)):  # Windows leaves patterns to the program
            found = sorted(map(Path, glob.glob(str(name), recursive=True)))  # noqa: PTH207
        else:
            files.append(path)
            continue
        if not (found := [file for file in found if file.resolve() not in outputs]):
            raise InputError(f"{name}: there is no model there")
        files += found
    return files


def _may_be_model(file: Path, folder: Path) -> bool:
    hidden = any(part.startswith((".", "~$")) for part in file.relative_to(folder).parts)
    return file.suffix.lower() in MODEL_SUFFIXES and not hidden and file.is_file()


def _ranked(found: list[Outcome], resumed: int) -> Batch:
    read = [(own.row["model"], file) for own in found for file in own.files]
    for _, file in read:
        spare(file)
    # A file that only serves others, such as one of types, is no bad model.
    parts = {Path(file).resolve() for model, file in read if file != model}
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
