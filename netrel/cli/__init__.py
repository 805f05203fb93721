"""The command line: parse, call, print."""

from collections.abc import Sequence

INTERRUPTED = 130


def main(arguments: Sequence[str] | None = None) -> int:
    """Run `netrel` and return its exit status."""
    try:
        from netrel.cli.app import run  # in here, so that Ctrl-C during start-up is quiet too

        return run(arguments)
    except KeyboardInterrupt:
        return INTERRUPTED
