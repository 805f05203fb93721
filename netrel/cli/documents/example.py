"""`netrel example`."""

from typing import Annotated

import typer

from netrel.cli.options import AsJson, Output
from netrel.cli.output import show_file, show_json
from netrel.errors import InputError, unknown
from netrel.files.shipped import descriptions, shipped_models
from netrel.storage.atomic import write_file
from netrel.storage.text import read_bytes, read_text

_TEMPLATE = "template"


def example(
    name: Annotated[
        str | None, typer.Argument(metavar="NAME", help="The example to print. Leave it out for the list.")
    ] = None,
    output: Output = None,
    as_json: AsJson = False,
) -> None:
    """List the models and data that come with netrel, or print one. "template" is a workbook to fill in."""
    models = shipped_models()
    if name is None:
        if output is not None:
            raise InputError(f"name the example to write, as in: netrel example bridge -o {output}")
        _list({_TEMPLATE: "A workbook to fill in with your own network"} | descriptions(), as_json)
        return
    if name in (_TEMPLATE, f"{_TEMPLATE}.xlsx"):
        _write_template(output, as_json)
        return
    file = next((file for file in models.values() if name in (file.stem, file.name)), None)
    if file is None:
        raise unknown("example", name, [_TEMPLATE, *models])
    content = None if file.suffix == ".xlsx" else read_text(file)
    if output is not None:
        write_file(output, read_bytes(file))
    elif content is None:
        raise InputError(f"a workbook needs a file, as in: netrel example {name} -o {file.name}")
    if as_json:
        show_json({"name": file.stem, "text": content})
    elif output is None and content is not None:
        show_file(content)


def _write_template(output: str | None, as_json: bool) -> None:
    from netrel.files.sheets.template import write_template

    if output is None:
        raise InputError(f"a workbook needs a file, as in: netrel example {_TEMPLATE} -o network.xlsx")
    write_template(output)
    if as_json:
        show_json({"name": _TEMPLATE, "text": None})


def _list(lines: dict[str, str], as_json: bool) -> None:
    if as_json:
        show_json({"examples": [{"name": key, "description": line} for key, line in lines.items()]})
        return
    width = max(map(len, lines), default=0)
    for key, line in lines.items():
        print(f"{key:{width}}  {line}")
