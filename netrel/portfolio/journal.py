"""The rows that a run has finished, a line each, so that another run can go on from there."""

import hashlib
import json
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path
from typing import NamedTuple

from netrel.arguments import Unstated, argument
from netrel.errors import InputError, LimitError
from netrel.portfolio.jobs import Job, Outcome
from netrel.portfolio.results import ModelRow
from netrel.storage.text import FilePath, read_bytes
from netrel.tables.dates import TO_TODAY, today
from netrel.tables.table import Hints, Table
from netrel.version import __version__

_HEADING = b'{"netrel": "journal of a batch"}\n'


class _Entry(NamedTuple):
    outcome: Outcome
    day: str
    """When it was worked out."""


class Journal:
    """A row is taken again only for the same release, settings and content of every file that it read."""

    def __init__(self, path: FilePath) -> None:
        file = Path(path)
        self._entries: dict[str, _Entry] = {}
        try:
            old = file.read_bytes() if file.exists() else b""
            if old and not old.startswith(_HEADING):
                raise InputError(
                    f"{path}: this is not a journal of netrel's, so it is left alone; name another"
                )
            self._file = file.open("ab", buffering=0)
            self._file.write(b"\n" if old else _HEADING)  # the last line may have been cut short
        except OSError as error:
            way_out = f"name another {argument('journal')}"
            raise InputError(f"{path}: cannot write: {error.strerror}; {way_out}") from None
        for line in old.splitlines()[1:]:
            with suppress(ValueError, KeyError, TypeError):
                entry = json.loads(line)
                row = entry["row"]
                if row["interval"]:
                    row["interval"] = tuple(row["interval"])
                outcome = Outcome(ModelRow(**row), status=0, files=entry["files"])
                self._entries[entry["job"]] = _Entry(outcome, entry["day"])

    def earlier(self, job: Job) -> Outcome | None:
        """The job's outcome in an earlier run, if that still holds."""
        entry = self._entries.get(_key(job))
        if entry is None:
            return None
        counts_to_today = any(TO_TODAY in text for text in entry.outcome.row.warnings)
        if counts_to_today and entry.day != str(today()):
            return None
        return entry.outcome if _unchanged(entry.outcome.files) else None

    def keep(self, job: Job, outcome: Outcome) -> None:
        """Add a finished row, at once."""
        entry = {
            "job": _key(job),
            "row": asdict(outcome.row),
            "files": outcome.files,
            "day": str(today()),
        }
        self._file.write(json.dumps(entry).encode() + b"\n")

    def close(self) -> None:
        self._file.close()


def _unchanged(files: dict[str, str]) -> bool:
    try:
        return all(hashlib.sha256(read_bytes(path)).hexdigest() == digest for path, digest in files.items())
    except (InputError, LimitError):
        return False


def _stated(hints: Hints) -> tuple[object, ...]:
    return hints.sheets, hints.columns, hints.encoding, hints.decimal, hints.date_order


def _key(job: Job) -> str:
    """A digest of all that a row depends on, apart from the content of its files."""
    loading = {
        key: (value._source, _stated(value._hints)) if isinstance(value, Table) else value
        for key, value in job.loading.items()
    }
    stated = not isinstance(job.solving["precision"], Unstated)
    settings = sorted(loading.items()), sorted(job.solving.items()), stated
    facts = __version__, job.model, _stated(job.hints), settings, job.command_line
    return hashlib.sha256(ascii(facts).encode()).hexdigest()
