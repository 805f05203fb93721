"""`netrel batch`."""

import hashlib
import os
from pathlib import Path
from typing import Annotated, Any

import typer

from netrel.cli.options import MaxStates, Method, Precision, Scheduler, Seed, option, prints, reads_models
from netrel.cli.output import note
from netrel.results import Result
from netrel.tables.table import Hints, with_hints


@prints()
@reads_models
def batch(
    hints: Hints,
    options: dict[str, Any],
    models: Annotated[list[str], typer.Argument(metavar="MODEL", help="Files, folders or patterns.")],
    outputs: list[str],
    jobs: Annotated[int | None, option("N", "How many local processes. Default: one for each core.")] = None,
    scheduler: Scheduler = None,
    journal: Annotated[str | None, option("FILE", "Where finished rows are kept, for resuming.")] = None,
    method: Method = "auto",
    seed: Seed = 0,
    precision: Precision = 0.01,
    max_states: MaxStates = None,
) -> Result:
    """Analyse many models into one ranked table. An interrupted run resumes."""
    from netrel.portfolio.batch import batch, model_files

    journal = journal or (f"{outputs[0]}.journal" if outputs else _cached(models))
    tables = [with_hints(file, hints) for file in model_files(models, outputs)]
    try:
        result = batch(
            tables,
            jobs=jobs,
            scheduler=scheduler,
            journal=journal,
            method=method,
            seed=seed,
            precision=precision,
            max_states=max_states,
            **options,
        )
    except KeyboardInterrupt:
        note("interrupted", f"what is finished is kept in {journal}; the same command goes on from there")
        raise
    for row in result.models:
        if row.error:
            note("error", row.error)
    return result


def _cached(models: list[str]) -> str:
    folder = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "netrel")
    return str(folder / f"{hashlib.sha256(ascii([Path.cwd(), models]).encode()).hexdigest()[:16]}.journal")
