import re
from pathlib import Path

import pytest

import netrel.cli
from netrel.cli import main
from netrel.cli.commands import COMMANDS, LIFE_COMMANDS
from tests.interface.surface import flags

FLAGS = flags()
PYTHON = r"[<>{}]|\b(str|int|float|bool|None|True|False|Literal|INTEGER|FLOAT)\b|(list|tuple)\["


def help_of(command, capsys):
    assert main([*command.split()[1:], "--help"]) == 0
    return capsys.readouterr().out


@pytest.mark.parametrize("command", FLAGS)
def test_help_has_every_flag_and_no_python(command, capsys):
    text = help_of(command, capsys)
    assert re.search(PYTHON, text) is None
    words = set(re.split(r"[\s,|]+", text))
    for flag in FLAGS[command]:
        if flag.startswith("-"):
            assert set(flag.split()) <= words


def test_shared_flags_stand_apart_from_a_commands_own(capsys):
    order = r"--budget.*The model:.*--source.*Reading tables:.*--sheet"
    assert re.search(order, help_of("netrel renew", capsys), re.DOTALL)
    assert "The model:" not in help_of("netrel life indicators", capsys)  # which has a --time of its own


def test_every_commands_module_is_listed():
    files = Path(netrel.cli.__file__).parent.glob("*/[!_]*.py")
    modules = {
        f"{file.parent.name}.{file.stem}" for file in files if "options" not in (file.parent.name, file.stem)
    }
    assert modules == {*COMMANDS, *LIFE_COMMANDS}
