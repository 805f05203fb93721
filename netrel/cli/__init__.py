"""The command line: parse, call, print.

To add a command, write one module, such as `analyses/cuts.py`, and add one entry to `commands.py`. The
command calls the Python function of the same name and computes nothing itself. Its docstring is its help.
The flags that commands share are in `options`.

Every command's module is imported at start-up, so it must import nothing slow until the command runs.
"""

from collections.abc import Sequence

INTERRUPTED = 130


def main(arguments: Sequence[str] | None = None) -> int:
    """Run `netrel` and return its exit status."""
    try:
        from netrel.cli.app import run  # in here, so that Ctrl-C during start-up is quiet too

        return run(arguments)
    except KeyboardInterrupt:
        return INTERRUPTED
