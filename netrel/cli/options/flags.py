"""Single flags that several commands take. The parameter's name gives the flag's: `seed: Seed = 0`."""

from typing import Annotated, Literal

import typer
from typer.models import OptionInfo

from netrel.analysis.objectives import OBJECTIVES
from netrel.arguments import Unstated


def option(metavar: str, text: str, *names: str) -> OptionInfo:
    """A flag whose value the help calls `metavar`. `names` replace the one that its parameter would give."""
    return typer.Option(*names, metavar=metavar, help=text)


def _marked_if_unstated(context: typer.Context, parameter: typer.CallbackParam, value: float) -> float:
    source = context.get_parameter_source(str(parameter.name))
    return Unstated(value) if source and source.name == "DEFAULT" else value


AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON object, at full precision.")]
Output = Annotated[str | None, option("FILE", "Write to this file.", "--output", "-o")]
Method = Annotated[
    Literal["auto", "exact", "bounded", "sample"],
    typer.Option(help="Compute exactly, find certain bounds, or estimate by sampling."),
]
Seed = Annotated[int, option("N", "Where the random numbers start. The same seed gives the same result.")]
Precision = Annotated[
    float,
    typer.Option(
        metavar="REL",
        help="How close an unreliability that is not exact should be: 0.01 means to within 1 % of itself. "
        "Without it, bounds seek 1e-9.",
        callback=_marked_if_unstated,
    ),
]
MaxStates = Annotated[
    int | None, option("N", "The most states that the exact method may keep. More need more memory.")
]
Scheduler = Annotated[str | None, option("ADDRESS", "Work on this Dask cluster.")]
NewType = Annotated[
    str | None, option("NAME", "The type of the new cables. Without it, each keeps its failure law.")
]
ObjectiveName = Annotated[str, option("NAME", f"The number to lower: {', '.join(OBJECTIVES)}.")]
