"""`netrel life ampacity`."""

from typing import Annotated, Literal

import typer

from netrel import life
from netrel.cli.options import option, prints, reads_tables
from netrel.results import Result
from netrel.tables.table import Hints, with_hints


@prints(plot=True)
@reads_tables
def ampacity(
    hints: Hints,
    table: Annotated[
        str | None,
        typer.Argument(metavar="TABLE", help="A duty cycle: columns hours, and amps or celsius."),
    ] = None,
    *,
    max_celsius: Annotated[float, option("CELSIUS", "The conductor's rated temperature.")],
    ambient_celsius: Annotated[float | None, option("CELSIUS", "The temperature of the soil or air.")] = None,
    dielectric_rise_celsius: Annotated[float, option("CELSIUS", "The rise from dielectric loss.")] = 0.0,
    ohms_per_km: Annotated[float | None, option("R", "DC resistance at the rated temperature.")] = None,
    ac_excess: Annotated[float, option("Y", "AC resistance is 1 + Y times the DC resistance.")] = 0.0,
    thermal_resistance: Annotated[
        float | None, option("R", "Thermal resistance from conductor to ambient, in K m/W.")
    ] = None,
    rated_amps: Annotated[
        float | None, option("AMPS", "A rating from a table, instead of the resistances.")
    ] = None,
    rated_ambient_celsius: Annotated[
        float | None, option("CELSIUS", "The ambient of the tabled rating, if it is another.")
    ] = None,
    derating: Annotated[
        list[float] | None, option("FACTOR", "A factor on the rating, such as for grouping. Repeatable.")
    ] = None,
    life_alpha: Annotated[float | None, option("A", "Life at T is exp(A + B/(T + 273)) hours.")] = None,
    life_beta: Annotated[float | None, option("B", "The Arrhenius slope, in kelvin.")] = None,
    life_hours: Annotated[
        float | None, option("HOURS", "Life at the rated temperature, instead of A. Default: 20 years.")
    ] = None,
    conductor: Annotated[
        Literal["copper", "aluminium"], typer.Option(help="Sets how resistance rises with heat.")
    ] = "copper",
    time_constant_hours: Annotated[float, option("HOURS", "How slowly the conductor warms.")] = 0.0,
) -> Result:
    """Ampacity, conventional life, and the life that a duty cycle uses."""
    return life.ampacity(
        None if table is None else with_hints(table, hints),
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
