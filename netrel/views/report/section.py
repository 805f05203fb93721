"""What a section is given, what it returns, and how it says that it is left out."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from typing import Literal

from netrel.analysis.importance import Importance, importance
from netrel.analysis.reliability import Analysis
from netrel.arguments import argument, either
from netrel.errors import InputError, LimitError
from netrel.network.internals import origin_of
from netrel.network.network import Network
from netrel.views.report.blocks import Block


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


def command(name: str) -> str:
    """A function of netrel, or the command of the same name, as its user would call it."""
    return either(f"netrel.{name}", f"netrel {name}")


@dataclass(frozen=True)
class Study:
    """What all sections work from. An analysis that several of them need is run once, here."""

    net: Network
    answer: Analysis
    model_sha256: str
    budget: float | None
    new_type: str | None
    heard: Sequence[str]
    """The warnings of the analyses. It grows as the sections are written."""

    @property
    def warnings(self) -> list[str]:
        """Those from reading the model and from the analyses so far, each once."""
        return list(dict.fromkeys([*origin_of(self.net).warnings, *self.heard]))

    def ranking(self) -> Importance:
        """The components by criticality. Raises what `importance` raises."""
        if isinstance(self._ranking, Importance):
            return self._ranking
        raise self._ranking

    def require_exact(self) -> None:
        """Raise LimitError at once for a network on which the exact method has given up before."""
        self.require_bounds()
        if isinstance(self._ranking, Importance) and self._ranking.errors:
            raise _past_the_limits()

    def require_bounds(self) -> None:
        """The same for a network that not even its likely states bound closely over the horizon."""
        if isinstance(self._ranking, LimitError):
            raise _past_the_limits()

    @cached_property
    def _ranking(self) -> Importance | InputError | LimitError:
        if self.answer.method == "sampled" and self.answer.reason is not None:
            return _past_the_limits()
        try:
            return importance(self.net, fussell_vesely=False)
        except (InputError, LimitError) as error:
            return error


def _past_the_limits() -> LimitError:
    return LimitError(
        "the network is past the limits of the exact method; "
        f"this needs a part of it, or more {argument('max_states')}"
    )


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
