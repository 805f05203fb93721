"""The layout of a command's `--help`."""

from typing import TYPE_CHECKING

from netrel.cli.options.outputs import WritingCommand
from netrel.cli.options.reading import MODEL_FLAGS, TABLE_FLAGS

if TYPE_CHECKING:
    from typer._click import Context, HelpFormatter, Parameter

_GROUPS = {"The model": MODEL_FLAGS, "Reading tables": TABLE_FLAGS}


class PlainCommand(WritingCommand):
    """A command whose help names no Python types, and lists its own flags apart from the shared ones."""

    def collect_usage_pieces(self, ctx: "Context") -> list[str]:
        return [piece.replace("{", "").replace("}", "") for piece in super().collect_usage_pieces(ctx)]

    def format_options(self, ctx: "Context", formatter: "HelpFormatter") -> None:
        sections: dict[str, list[tuple[str, str]]] = {
            title: [] for title in ("Arguments", "Options", *_GROUPS)
        }
        for parameter in self.get_params(ctx):
            if record := parameter.get_help_record(ctx):
                label, text = record
                sections[self._section(parameter)].append((_plain_label(parameter, label), text))
        for title, rows in sections.items():
            if rows:
                with formatter.section(title):
                    formatter.write_dl(rows)

    def _section(self, parameter: "Parameter") -> str:
        if parameter.param_type_name == "argument":
            return "Arguments"
        taken = {item.name for item in self.params}
        for title, flags in _GROUPS.items():
            group = {flag.name for flag in flags}
            if parameter.name in group and group <= taken:  # a command's own flag may have such a name
                return title
        return "Options"


def _plain_label(parameter: "Parameter", label: str) -> str:
    """Typer puts an argument's type after its name, and angle brackets round a flag's choices."""
    if parameter.param_type_name == "argument":
        return label.split()[0]
    return label.replace("<", "").replace(">", "")
