"""`netrel batch`."""

import hashlib
import os
from pathlib import Path
from typing import Annotated

import typer

import netrel
from netrel.cli.options import (
    AsJson,
    MaxStates,
    Method,
    Precision,
    Scheduler,
    Seed,
    check_outputs,
    option,
    reads_models,
)
from netrel.cli.output import note, show
from netrel.errors import InputError
from netrel.storage.atomic import check_writable
from netrel.tables.table import Hints, with_hints


@reads_models
def batch(
    hints: Hints,
    options: dict[str, object],
    models: Annotated[list[str], typer.Argument(metavar="MODEL", help="Files, folders or patterns.")],
    output: Annotated[
        list[str] | None,
        option("FILE", "Save the table: .csv, .xlsx or .json. Repeatable.", "--output", "-o"),
    ] = None,
    jobs: Annotated[int | None, option("N", "How many local processes. Default: one for each core.")] = None,
    scheduler: Scheduler = None,
    journal: Annotated[str | None, option("FILE", "Where finished rows are kept, for resuming.")] = None,
    method: Method = "auto",
    seed: Seed = 0,
    precision: Precision = 0.01,
    max_states: MaxStates = None,
    as_json: AsJson = False,
) -> None:
    """Analyse many models into one ranked table. An interrupted run resumes."""
    from netrel.portfolio.batch import ranked
    from netrel.portfolio.jobs import Solving

    check_outputs(output or [])
    if not journal:
        journal = f"{output[0]}.journal" if output else _cached(models)
    solving = Solving(method=method, seed=seed, precision=precision, max_states=max_states)
    try:
        result = ranked(
            [with_hints(name, hints) for name in models], jobs, scheduler, journal, solving, options
        )
    except KeyboardInterrupt:
        if journal:
            note("interrupted", f"what is finished is kept in {journal}; the same command goes on from there")
        raise
    for row in result.models:
        if row.error:
            note("error", row.error)
    for file in output or ():
        netrel.save(result, file)
    if journal and not result.errors:  # only now, since saving may fail
        Path(journal).unlink(missing_ok=True)
    show(result, as_json)


def _cached(models: list[str]) -> str | None:
    """The journal of a run that saves no file, named after its working folder and its models.

    There is none if the cache folder cannot be written.

    The folder is the same on every platform, so that the manual can name it. platformdirs would make it
    three, and save no code.
    """
    digest = hashlib.sha256(ascii([Path.cwd(), models]).encode()).hexdigest()
    try:
        folder = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "netrel")
        folder.mkdir(parents=True, exist_ok=True)
        check_writable(journal := folder / f"{digest[:16]}.journal")
    except (OSError, InputError, RuntimeError):  # the last is for a user with no home folder
        note("warning", "the cache folder cannot be written, so this run can resume only with --journal FILE")
        return None
    return str(journal)
