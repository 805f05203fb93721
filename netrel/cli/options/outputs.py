"""Check the files that a command is to write, before it starts to work."""

from typing import TYPE_CHECKING

from typer.core import TyperCommand

from netrel.errors import InputError
from netrel.storage.atomic import plan_output

if TYPE_CHECKING:
    from typer._click import Context, Parameter

_FLAGS = ("--output", "--plot")


class WritingCommand(TyperCommand):
    """A command that refuses an output which it could not write, or would pass over.

    An output is the value of `--output` or `--plot`, or an argument that the help calls OUTPUT.
    """

    def parse_args(self, ctx: "Context", args: list[str]) -> list[str]:
        given = list(args)  # parsing uses the list up
        rest = super().parse_args(ctx, args)
        _, _, occurrences = self.make_parser(ctx).parse_args(given)
        for parameter in filter(_is_output, self.params):
            if occurrences.count(parameter) > 1 and not parameter.multiple:
                flag = min(parameter.opts, key=len)
                raise InputError(f"{flag} takes one file here; run {ctx.command_path} once for each")
            value = ctx.params.get(parameter.name or "")
            for path in [value] if isinstance(value, str) else value or ():
                plan_output(path)
        return rest


def _is_output(parameter: "Parameter") -> bool:
    return parameter.metavar == "OUTPUT" or any(flag in parameter.opts for flag in _FLAGS)
