"""A program written against a release keeps working: the interface may grow, and nothing in it may change."""

import json
import shutil

import pytest

from tests.interface import surface

RELEASED = json.loads(surface.RELEASED.read_text("utf-8"))

pytestmark = pytest.mark.filterwarnings("ignore::netrel.ModelWarning")


@pytest.fixture
def models(tmp_path, monkeypatch):
    shutil.copytree(surface.MODELS, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("name", RELEASED["signatures"])
def test_a_signature_only_gains_optional_parameters(name):
    released, today = RELEASED["signatures"][name], surface.signatures()[name]
    assert {parameter: today.get(parameter) for parameter in released} == released
    added = [today[parameter] for parameter in today.keys() - released.keys()]
    assert [kind for kind in added if "=" not in kind and not kind.startswith("variadic")] == []


@pytest.mark.parametrize("command", RELEASED["flags"])
def test_a_command_keeps_its_flags_and_their_defaults(command):
    released, today = RELEASED["flags"][command], surface.flags()[command]
    assert {flag: today.get(flag) for flag in released} == released


@pytest.mark.parametrize("call", RELEASED["attributes"])
def test_a_result_keeps_its_attributes(call, models):
    assert set(RELEASED["attributes"][call]) - set(surface.attributes(call)) == set()


@pytest.mark.parametrize("command", RELEASED["json_keys"])
def test_a_command_keeps_its_json_keys(command, models):
    assert set(RELEASED["json_keys"][command]) - set(surface.json_keys(command)) == set()
