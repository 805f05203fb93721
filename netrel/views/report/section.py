"""What a section returns, and how it says that it is left out."""

from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from enum import IntEnum
from typing import Literal

from netrel.analysis.objectives import OBJECTIVES, SupplyIndex
from netrel.arguments import either
from netrel.errors import InputError, LimitError
from netrel.views.report.blocks import Block
from netrel.views.report.study import Study

SUPPLY_INDICES = tuple(name for name, own in OBJECTIVES.items() if isinstance(own, SupplyIndex))


class LeftOut(Exception):
    """Raised by a section that does not apply, with the `reason` and any `blocks` that it can still show."""

    def __init__(self, reason: str, blocks: Sequence[Block] = ()) -> None:
        super().__init__(reason)
        self.reason, self.blocks = reason, blocks


@contextmanager
def or_left_out(needs: str | None = None) -> Iterator[None]:
    """Leave the section out if the analysis within is past a limit, or lacks the data that it `needs`."""
    try:
        yield
    except InputError as error:
        raise LeftOut(f"this needs {needs}" if needs else str(error)) from error
    except LimitError as error:
        raise LeftOut(str(error)) from error


def command(name: str, on_command_line: str | None = None) -> str:
    """A function of netrel, or its command, as its user would call it."""
    return either(f"netrel.{name}", f"netrel {on_command_line or name}")


class Rank(IntEnum):
    """Where a finding stands in the summary. Those of one rank follow the order of their sections."""

    CAVEAT = 0
    """It qualifies the headline."""
    LEADING = 1
    ORDINARY = 2


@dataclass(frozen=True)
class Finding:
    """A sentence for the summary."""

    text: str
    rank: Rank = Rank.ORDINARY


@dataclass(frozen=True)
class Content:
    """What a section has to say."""

    blocks: Sequence[Block]
    findings: Sequence[Finding] = ()
    headline: str | None = None
    """A sentence to head the report, in place of the chance of failure."""
    alarm: str | None = None
    """Why the whole report cannot be trusted. The command then exits with status 1."""


@dataclass(frozen=True)
class Section:
    """One part of the report."""

    name: str
    """Its key in `Report.left_out`, and the target of links to it."""
    title: str
    write: Callable[[Study], Content]
    """Runs the analysis and lays out its result, or raises `LeftOut`."""
    place: Literal["first page", "body", "diagram", "beside the diagram"] = "body"
    """The sections of the first page follow the headline and the summary, and a page break follows them.

    The diagram is one of them. On a screen, it stays in view while the sections beside it are read.
    """
    serves: Collection[str] = tuple(OBJECTIVES)
    """The objectives in whose reports it stands."""
