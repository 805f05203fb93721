"""`netrel life …`: one module for each command. None imports NumPy or SciPy until it runs."""

import typer

from netrel.cli.life import ampacity, compare, fit, fleet, indicators, test, thermal

app = typer.Typer(rich_markup_mode=None, help="Turn failure records into failure laws.")
for _command in (
    test.test,
    fit.fit,
    thermal.thermal,
    ampacity.ampacity,
    indicators.indicators,
    fleet.fleet,
    compare.compare,
):
    app.command(short_help=_command.__doc__)(_command)
