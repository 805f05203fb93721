"""Turn the cells of a status column into statuses."""

from functools import cached_property

from netrel.errors import InputError
from netrel.tables.lives.statuses import INTERVAL, LEFT, Status, statuses_in
from netrel.tables.values.cells import Cells


class StatusCells(Cells):
    """A word such as "failed" means what it says, whichever way round the header is."""

    has_codes = False
    """Whether the header had to say what a cell means."""

    @cached_property
    def _statuses(self) -> dict[str, Status]:
        return statuses_in(self._words)

    @cached_property
    def _codes(self) -> set[str]:
        return {word.removesuffix(".0") for word in self._words}

    def _status(self, cell: object) -> Status:
        word = str(cell).casefold()
        if word in self._statuses:
            return self._statuses[word]
        if word == "f" and "t" not in self._words:
            raise InputError("F may mean failed or false; write 1 or 0")
        if (status := self._censoring(word.removesuffix(".0"))) is not None:
            return status
        try:
            answer = self._flag(cell)
        except InputError:
            if not (self.match.named and word[0].isalpha() and False in self._statuses.values()):
                raise
            self._count("mode", cell, "read as a kind of failure")
            return True
        self.has_codes = True
        return answer

    def _censoring(self, code: str) -> Status | None:
        """SurPyval has -1 for left-censored and 2 for an interval. A database has -1 for yes."""
        if code == "-1" and self.match.reverse:
            if not self._codes.isdisjoint("12"):
                return LEFT
            self._doubt("code", code, "is read as a survivor; write left if the item had failed by then")
        elif code == "-1" and "1" in self._codes:
            raise InputError("-1 beside 1 may mean several things; write failed, left or right")
        elif code == "2" and self.match.reverse and not self._codes.isdisjoint(("0", "-1")):
            return INTERVAL
        return None
