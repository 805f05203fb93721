"""The flags that commands share.

Typer makes a flag of each parameter of a command. A flag that several commands take is declared once, as a
type in `flags`. A whole group of flags comes from a decorator:

- `reads_model`, `reads_models` and `reads_tables`, in `reading`, add the flags that say how to read input;
- `prints`, in `printing`, adds those that say what to do with the result.

`signatures` has the means by which a decorator adds parameters. `outputs` checks the files that any command
is to write.
"""

from netrel.cli.options.flags import (
    AsJson,
    MaxStates,
    Method,
    NewType,
    ObjectiveName,
    Output,
    Precision,
    Scheduler,
    Seed,
    option,
)
from netrel.cli.options.printing import check_outputs, prints
from netrel.cli.options.reading import reads_model, reads_models, reads_tables

__all__ = [
    "AsJson",
    "MaxStates",
    "Method",
    "NewType",
    "ObjectiveName",
    "Output",
    "Precision",
    "Scheduler",
    "Seed",
    "check_outputs",
    "option",
    "prints",
    "reads_model",
    "reads_models",
    "reads_tables",
]
