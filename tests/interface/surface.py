"""Describe the public interface as data: signatures, flags, attributes of results, and JSON keys.

`python -m tests.interface.surface` adds today's interface to `released.json`. Run it for a release.
"""

import contextlib
import inspect
import io
import json
import shlex
import shutil
import tempfile
import typing
import warnings
from pathlib import Path

import typer

import netrel
from netrel.cli import main
from netrel.cli.app import app

RELEASED = Path(__file__).with_name("released.json")
MODELS = Path(__file__).parents[2] / "models"

GRID = "grid-register-synthetic.xlsx --failures grid-faults-synthetic.xlsx --as-of 2025"

COMMANDS = [
    "analyze large-station.toml",
    "analyze bridge.toml --method sample",
    "sums bridge.toml",
    "sums station.toml",
    "sums bridge.toml --check-formula A*B+C*D",
    "formula bridge.toml",
    "formula bridge.toml --format latex",
    "formula bridge.toml -o bridge.py",
    "draw bridge.toml -o bridge.svg",
    "paths bridge.toml",
    "importance bridge.toml",
    "cuts bridge.toml",
    "curve large-station.toml --required-reliability 0.95 --points 3",
    "availability large-station.toml",
    "renew large-station.toml --budget 30000",
    "insulation large-station.toml insulation-synthetic.csv --limit 10",
    "report bridge.toml -o bridge.html",
    "batch bridge.toml station.toml missing.toml --jobs 1 --journal journal.jsonl",
    "convert bridge.toml -o bridge.graphml",
    "example",
    "example bridge",
    "life test cable-boxes.csv",
    "life fit cable-boxes.csv",
    "life thermal polyester-synthetic.csv --at 60",
    "life thermal motorettes.csv --mle lognormal --at 130",
    "life fleet fleet-inventory-synthetic.csv fleet-failures-synthetic.csv",
    "life indicators fault-log-synthetic.csv --years 2 --network-km 100",
    "life indicators --failures-per-100km-year 4.85 --provisional-hours 6 --definitive-hours 48",
    "life ampacity duty-cycle-synthetic.csv --max-celsius 90 --ambient-celsius 20 --rated-amps 400 "
    "--life-beta 12000",
    "life compare repairs-synthetic.csv --value repair_hours --group laying=soil",
    "life compare repairs-synthetic.csv --value repair_hours --by laying",
    "life compare subgroup-sample.csv --uniform 0 1",
    f"supply {GRID} --fault K189",
    f"importance {GRID} --objective saidi",
    f"renew {GRID} --objective saidi --budget 150000 --years 2",
    f"reinforce {GRID} --objective saidi --budget 1 --remote-switch-cost 1",
    "pairs large-station.toml",
    "sums station.toml --matrices",
    "life test cable-boxes.csv --working",
    "life deviations",
]
"""Run in a copy of models/. Between them, they print every key."""

CALLS = {
    "Network": lambda: netrel.load("bridge.toml"),
    "Station": lambda: netrel.load("station.toml"),
    "component": lambda: netrel.load("bridge.toml").components["A"],
    "analyze": lambda: netrel.analyze(netrel.load("bridge.toml")),
    "availability": lambda: netrel.availability(netrel.load("large-station.toml"), max_targets=0),
    "batch": lambda: netrel.batch(["bridge.toml"], jobs=1, journal="journal.jsonl"),
    "check_formula": lambda: netrel.check_formula(netrel.load("bridge.toml"), "A*B"),
    "compile": lambda: netrel.compile(netrel.load("bridge.toml")),
    "curve": lambda: netrel.curve(netrel.load("large-station.toml"), points=3),
    "cuts": lambda: netrel.cuts(netrel.load("bridge.toml")),
    "draw": lambda: netrel.draw(netrel.load("bridge.toml")),
    "formula": lambda: netrel.formula(netrel.load("bridge.toml")),
    "importance": lambda: netrel.importance(netrel.load("bridge.toml")),
    "insulation": lambda: netrel.insulation(netrel.load("large-station.toml"), "insulation-synthetic.csv"),
    "pairs": lambda: netrel.pairs(netrel.load("large-station.toml")),
    "reinforce": lambda: netrel.reinforce(_grid(), 1, objective="saidi", remote_switch_cost=1),
    "supply": lambda: netrel.supply(_grid()),
    "life.deviations": lambda: netrel.life.deviations(),
    "paths": lambda: netrel.paths(netrel.load("bridge.toml")),
    "renew": lambda: netrel.renew(netrel.load("large-station.toml"), 30000),
    "report": lambda: netrel.report(netrel.load("bridge.toml"), "bridge.html"),
    "signed_sums": lambda: netrel.signed_sums(netrel.load("bridge.toml")),
    "life.ampacity": lambda: netrel.life.ampacity(max_celsius=90, ambient_celsius=20, rated_amps=400),
    "life.compare": lambda: netrel.life.compare("subgroup-sample.csv", uniform=(0, 1)),
    "life.fit": lambda: netrel.life.fit("cable-boxes.csv"),
    "life.fleet": lambda: netrel.life.fleet("fleet-inventory-synthetic.csv", "fleet-failures-synthetic.csv"),
    "life.indicators": lambda: netrel.life.indicators(failures=97, years=4, network_km=500),
    "life.test": lambda: netrel.life.test("cable-boxes.csv"),
    "life.thermal": lambda: netrel.life.thermal("polyester-synthetic.csv"),
}
"""One object of each kind that the public functions return."""


def _grid():
    return netrel.load("grid-register-synthetic.xlsx", failures="grid-faults-synthetic.xlsx", as_of=2025)


def signatures():
    """Each public function and method, with each parameter's kind and default."""
    public = {name: getattr(netrel, name) for name in netrel.__all__}
    public |= {f"life.{name}": getattr(netrel.life, name) for name in netrel.life.__all__}
    for owner in (netrel.Network, netrel.Station, netrel.Table):
        for name, method in inspect.getmembers(owner, inspect.isroutine):
            if not name.startswith("_"):
                public[f"{owner.__name__}.{name}"] = method
    return {name: _parameters(item) for name, item in public.items()}


def _parameters(item):
    if isinstance(item, type) and issubclass(item, BaseException):
        return {base.__name__: "base class" for base in item.__mro__ if base.__module__ == "builtins"}
    found = {}
    for place, parameter in enumerate(inspect.signature(item).parameters.values()):
        positional = parameter.kind in (parameter.POSITIONAL_ONLY, parameter.POSITIONAL_OR_KEYWORD)
        kind = f"{parameter.kind.description} {place}" if positional else parameter.kind.description
        required = parameter.default is parameter.empty
        found[parameter.name] = kind if required else f"{kind} = {parameter.default!r}"
    return found


def flags(command=None, name="netrel"):
    """Each command's flags, with their defaults, and its number of arguments."""
    command = command or typer.main.get_command(app)
    own = {}
    arguments = [item for item in command.params if item.param_type_name == "argument"]
    for place, argument in enumerate(arguments, 1):
        own[f"argument {place}"] = f"takes {argument.nargs}"
    for option in command.params:
        if option not in arguments:
            for flag in (*option.opts, *option.secondary_opts):
                own[flag] = f"default {option.default!r}"
                if option.multiple:
                    own[f"{flag} {flag}"] = "repeatable"
                for choice in _choices(inspect.signature(command.callback), option.name):
                    own[f"{flag} {choice}"] = "choice"
    found = {name: own}
    for word, subcommand in getattr(command, "commands", {}).items():
        found |= flags(subcommand, f"{name} {word}")
    return found


def _choices(signature, name):
    """The words in a parameter's `Literal`, however deep that lies in its annotation."""
    words, annotations = [], [signature.parameters[name].annotation]
    while annotations:
        annotation = annotations.pop()
        (words if typing.get_origin(annotation) is typing.Literal else annotations).extend(
            typing.get_args(annotation)
        )
    return words


def attributes(call):
    return sorted(name for name in dir(CALLS[call]()) if not name.startswith("_"))


def json_keys(command):
    """The dotted path of every key that the command prints. `[]` stands for the items of a list."""
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        main([*shlex.split(command), "--json"])
    return sorted(set(_paths(json.loads(printed.getvalue()), "")))


def _paths(value, path):
    if isinstance(value, dict):
        for key, item in value.items():
            yield f"{path}.{key}"
            yield from _paths(item, f"{path}.{key}")
    elif isinstance(value, list):
        for item in value:
            yield from _paths(item, f"{path}[]")


def _record():
    released = json.loads(RELEASED.read_text("utf-8")) if RELEASED.exists() else {}
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        shutil.copytree(MODELS, folder, dirs_exist_ok=True)
        today = {
            "signatures": signatures(),
            "flags": flags(),
            "attributes": {call: attributes(call) for call in CALLS},
            "json_keys": {command: json_keys(command) for command in COMMANDS},
        }
    for part, entries in today.items():
        for name, new in entries.items():
            old = released.setdefault(part, {}).get(name, new)
            released[part][name] = new | old if isinstance(new, dict) else sorted({*new, *old})
    RELEASED.write_text(json.dumps(released, indent=1) + "\n", "utf-8")


if __name__ == "__main__":
    _record()
