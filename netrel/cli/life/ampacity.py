"""`netrel life ampacity`."""

from contextlib import nullcontext
from typing import Annotated, Any

import typer

from netrel import life
from netrel.cli.columns import table_columns
from netrel.cli.options import AsJson, PlotFile
from netrel.cli.output import show
from netrel.files.tables import Columns

_COLUMNS: Columns = {"hours": "number", "amps": "number", "celsius": "number"}


def _option(metavar: str, text: str) -> Any:
    return typer.Option(metavar=metavar, help=text)


def ampacity(
    table: Annotated[
        str | None,
        typer.Argument(metavar="[TABLE]", help="A duty cycle: columns hours, and amps or celsius."),
    ] = None,
    *,
    max_celsius: Annotated[float, _option("CELSIUS", "The conductor's rated temperature.")],
    ambient_celsius: Annotated[
        float | None, _option("CELSIUS", "The temperature of the soil or air.")
    ] = None,
    dielectric_rise_celsius: Annotated[float, _option("CELSIUS", "The rise from dielectric loss.")] = 0.0,
    ohms_per_km: Annotated[float | None, _option("R", "DC resistance at the rated temperature.")] = None,
    ac_excess: Annotated[float, _option("Y", "AC resistance is 1 + Y times that.")] = 0.0,
    thermal_resistance: Annotated[float | None, _option("R", "From conductor to ambient, in K m/W.")] = None,
    rated_amps: Annotated[float | None, _option("AMPS", "A tabled rating, instead of those three.")] = None,
    rated_ambient_celsius: Annotated[
        float | None, _option("CELSIUS", "The ambient of the tabled rating, if it is another.")
    ] = None,
    derating: Annotated[list[float] | None, _option("FACTOR", "Such as for grouping. Repeatable.")] = None,
    life_alpha: Annotated[float | None, _option("A", "Life at T is exp(A + B/(T + 273)) hours.")] = None,
    life_beta: Annotated[float | None, _option("B", "The Arrhenius slope, in kelvin.")] = None,
    life_hours: Annotated[
        float | None, _option("HOURS", "Life at the rated temperature, instead of A; default 20 years.")
    ] = None,
    conductor: Annotated[str, _option("copper|aluminium", "Sets how resistance rises with heat.")] = "copper",
    time_constant_hours: Annotated[float, _option("HOURS", "How slowly the conductor warms.")] = 0.0,
    plot: PlotFile = None,
    as_json: AsJson = False,
) -> None:
    """Ampacity, conventional life, and the life that a duty cycle uses."""
    cycle: Any = nullcontext({}) if table is None else table_columns(table, _COLUMNS, ("hours",))
    with cycle as columns:
        result = life.ampacity(
            **columns,
            max_celsius=max_celsius,
            ambient_celsius=ambient_celsius,
            dielectric_rise_celsius=dielectric_rise_celsius,
            ohms_per_km=ohms_per_km,
            ac_excess=ac_excess,
            thermal_resistance=thermal_resistance,
            rated_amps=rated_amps,
            rated_ambient_celsius=rated_ambient_celsius,
            derating=derating or (),
            life_alpha=life_alpha,
            life_beta=life_beta,
            life_hours=life_hours,
            conductor=conductor,
            time_constant_hours=time_constant_hours,
        )
    show(result, as_json, plot=plot)
