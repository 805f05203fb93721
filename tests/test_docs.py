"""Run the manual and the examples, in a folder that holds a copy of models/."""

import inspect
import json
import re
import runpy
import shlex
import shutil
import sys
from pathlib import Path

import pytest

import netrel
from netrel.cli import main
from netrel.files.shipped import descriptions, shipped_models
from tests.synthetic_ring import LAWS

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "models", tmp_path / "models")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    monkeypatch.syspath_prepend(tmp_path)


def blocks(page):
    """Each fenced block's language and text, padded so that a traceback gives the page's line numbers."""
    text = page.read_text(encoding="utf-8")
    for block in re.finditer(r"^```(\w*)\n(.*?)^```$", text, re.MULTILINE | re.DOTALL):
        yield block[1], "\n" * text.count("\n", 0, block.start(2)) + block[2]


@each_page
def test_every_snippet_runs(page):
    """A command ends in status 0, unless its comment says otherwise, as in `# exit status 1`.

    A `toml` or `csv` block whose first line is `# file: NAME` is written there, and a model must load.
    """
    namespace = {"__name__": "__main__"}
    for language, code in blocks(page):
        if language == "python":
            exec(compile(code, str(page), "exec"), namespace)
        elif language == "sh":
            for line in re.findall(r"^netrel .*", code.replace("\\\n", " "), re.MULTILINE):
                if "--scheduler" in line:
                    continue  # tests/runtime/test_cluster.py runs these
                stated = re.search(r"#.*exits?(?: status)? (\d)", line)
                assert main(shlex.split(line, comments=True)[1:]) == (int(stated[1]) if stated else 0), line
        elif named := re.match(r"\s*# file: (\S+)\n", code):
            Path(named[1]).write_text(code[named.end() :], encoding="utf-8")
            assert language != "toml" or netrel.load(named[1]).components


@each_page
def test_every_link_to_a_file_leads_somewhere(page):
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)
    links = re.findall(r"\]\((?!\w+:|#)([^)#]+)", prose)
    assert [link for link in links if not (page.parent / link).exists()] == []


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []


def test_the_api_page_lists_every_public_name():
    page = (ROOT / "docs/python-api.md").read_text(encoding="utf-8")
    assert [name for name in netrel.__all__ if f"`{name}" not in page or not getattr(netrel, name)] == []


def test_the_api_page_lists_every_life_function():
    page = (ROOT / "docs/python-api.md").read_text(encoding="utf-8")
    assert [
        name for name in netrel.life.__all__ if f"`life.{name}(" not in page or not getattr(netrel.life, name)
    ] == []


def test_the_api_page_has_each_signature_as_it_is():
    page = (ROOT / "docs/python-api.md").read_text(encoding="utf-8")
    for name, given in re.findall(r"^\| `([\w.]+)\((.*?)\)`", page, re.MULTILINE):
        function = getattr(netrel.life, name[5:]) if name.startswith("life.") else getattr(netrel, name)
        assert re.findall(r"\w+", given) == list(inspect.signature(function).parameters), name


def test_the_tutorial_says_what_its_commands_give(capsys):
    page = ROOT / "docs/tutorial.md"
    commands = "".join(code.replace("\\\n", "") for language, code in blocks(page) if language == "sh")
    found = {}
    for line in filter(None, commands.splitlines()[:-1]):
        words = shlex.split(line)[1:]
        assert main([*words, "--json"]) == 0
        found[words[0]] = json.loads(capsys.readouterr().out)
    plan, text = found["renew"], page.read_text(encoding="utf-8")
    figures = (
        found["analyze"]["unreliability"],
        plan["unreliability_after"],
        plan["oldest_first"]["unreliability_after"],
    )
    assert re.findall(r"0\.\d+", text) == [f"{figure:.3f}" for figure in figures]
    assert f"{found['importance']['components'][0]['name']} comes first" in text
    for name, (shape, _) in LAWS.items():
        low, high = found["life"]["types"][name]["fits"]["poisson"]["shape_interval"]
        assert low < shape < high


def test_every_ready_file_is_described():
    assert descriptions().keys() == shipped_models().keys()


@pytest.mark.parametrize("script", sorted(ROOT.glob("examples/*.py")), ids=lambda script: script.name)
def test_every_example_runs(script, capsys, monkeypatch):
    monkeypatch.setattr(sys, "argv", [str(script)])
    runpy.run_path(str(script), run_name="__main__")
    assert capsys.readouterr().out
