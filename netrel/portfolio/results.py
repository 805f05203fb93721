"""What a batch returns."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from netrel.results import Result, TextTable
from netrel.wording import between, chance, years


@dataclass(frozen=True)
class ModelRow(Result):
    """One model's answer, or its error. A row with an error has None for whatever was not found.

    Attributes
    ----------
    rank : int or None
        1 for the least reliable model.
    model : str
        The model's file.
    name : str or None
        The model's title.
    reliability, unreliability : float or None
        The chance that every target is reached, and the chance that some target is not.
    method : str or None
        How the figures were found, as `analyze` gives it.
    interval : tuple of float or None
        Certain bounds on a bounded unreliability, or the 95 % interval of a sampled one.
    time_years : float or None
        The horizon.
    cable_count : int or None
        How many cables the model has.
    error : str or None
        Why the model has no answer.
    warnings : sequence of str
        The warnings that reading and analysing the model gave.
    """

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
            if self.method == "bounded":
                method = "bounded; the unreliability is certainly {} to {}".format(*between(*self.interval))
            else:
                method = "sampled; 95 % interval of the unreliability {:.3g} to {:.3g}".format(*self.interval)
        return self.rank, self.model, self.name, *figures, years(self.time_years or 0), method


@dataclass(frozen=True)
class Batch(Result):
    """Many models, ranked by their reliability.

    Attributes
    ----------
    models : list of ModelRow
        The models, least reliable first, and then those that have an error.
    errors : int
        How many models have an error.
    resumed : int
        How many rows came from the journal.
    """

    _main_table = "models"

    models: list[ModelRow]
    errors: int
    resumed: int
    _exit: int = field(repr=False)

    def _status(self) -> int:
        return self._exit

    def _tables(self) -> list[TextTable]:
        title = f"Models: {len(self.models):,}, least reliable first"
        if self.errors:
            title += f"; {self.errors:,} with an error"
        if self.resumed:
            title += f"; {self.resumed:,} from the journal"
        headers = ("rank", "model", "name", "reliability", "unreliability", "horizon", "method")
        return [TextTable(title, headers, [row._cells() for row in self.models])]
