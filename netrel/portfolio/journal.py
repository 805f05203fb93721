"""The rows that a run has finished, a line each, so that another run can go on from there."""

import datetime
import hashlib
import json
from contextlib import suppress
from pathlib import Path
from typing import Any

from netrel.errors import InputError, LimitError
from netrel.files.register.reading import TO_TODAY
from netrel.portfolio.jobs import Job, Outcome
from netrel.storage.text import FilePath, read_bytes
from netrel.version import __version__

_HEADING = b'{"netrel": "journal of a batch"}\n'


class Journal:
    """A row is taken again only for the same release, settings and content of every file that it read."""

    def __init__(self, path: FilePath) -> None:
        file = Path(path)
        self._entries: dict[str, Any] = {}
        try:
            old = file.read_bytes() if file.exists() else b""
            if old and not old.startswith(_HEADING):
                raise InputError(
                    f"{path}: this is not a journal of netrel's, so it is left alone; name another"
                )
            self._file = file.open("ab", buffering=0)
            self._file.write(b"\n" if old else _HEADING)  # the last line may have been cut short
        except OSError as error:
            raise InputError(f"{path}: cannot write: {error.strerror}; name another --journal") from None
        for line in old.splitlines()[1:]:
            with suppress(ValueError, KeyError, TypeError):
                entry = json.loads(line)
                entry["row"]["interval"] = entry["row"]["interval"] and tuple(entry["row"]["interval"])
                self._entries[entry["job"]] = Outcome(entry["row"], 0, entry["files"]), entry["day"]

    def earlier(self, job: Job) -> Outcome | None:
        outcome, day = self._entries.get(_key(job), (None, None))
        if outcome is None:
            return None
        if day != str(datetime.date.today()) and any(TO_TODAY in text for text in outcome.row["warnings"]):
            return None
        with suppress(InputError, LimitError):
            if all(
                hashlib.sha256(read_bytes(path)).hexdigest() == own for path, own in outcome.files.items()
            ):
                return outcome
        return None

    def keep(self, job: Job, outcome: Outcome) -> None:
        entry = {
            "job": _key(job),
            "row": outcome.row,
            "files": outcome.files,
            "day": str(datetime.date.today()),
        }
        self._file.write(json.dumps(entry).encode() + b"\n")

    def close(self) -> None:
        self._file.close()


def _key(job: Job) -> str:
    hints = job.hints.sheets, job.hints.columns, job.hints.encoding, job.hints.decimal, job.hints.date_order
    facts = __version__, job.model, hints, sorted(job.loading.items()), sorted(job.solving.items())
    return hashlib.sha256(ascii(facts).encode()).hexdigest()
