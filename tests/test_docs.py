"""Run the manual and the examples, in a folder that holds a copy of models/."""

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
DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", *sorted(DOCS.rglob("*.md"))]
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())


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


def prose(page):
    return re.sub(r"```.*?```", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)


def anchors(page):
    """The anchor of each heading, as a git host makes it. The site's own are checked when it is built."""
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links(page):
    """The file and the anchor of each link that stays within the project."""
    text = re.sub(r"`[^`\n]*`", "", prose(page))
    for link in re.findall(r"\]\((?!\w+:)([^)]+)", text) + re.findall(r'<img src="([^"]+)', text):
        file, _, anchor = link.partition("#")
        yield (page.parent / file).resolve() if file else page, anchor


@each_page
def test_every_link_leads_somewhere(page):
    for file, anchor in links(page):
        assert file.exists()
        assert not anchor or anchor in anchors(file), file


@each_page
def test_no_page_loads_anything_from_another_host(page):
    assert re.findall(r"""(?:!\[[^\]]*\]\(|src=["'])(?:\w+:)?//\S+""", prose(page)) == []


def test_the_navigation_lists_every_page_once():
    navigation = (ROOT / "mkdocs.yml").read_text(encoding="utf-8").partition("\nnav:")[2]
    listed = re.findall(r"\S+\.md$", navigation, re.MULTILINE)
    assert sorted(listed) == sorted(page.relative_to(DOCS).as_posix() for page in DOCS.rglob("*.md"))


def test_the_readme_leads_to_every_section():
    linked = [file for file, _ in links(ROOT / "README.md")]
    for section in {page.parent.resolve() for page in DOCS.rglob("*.md")}:
        assert any(section in (file, file.parent) for file in linked), section


def test_the_api_page_covers_every_public_name():
    documented = re.findall(r"^::: (\S+)", prose(DOCS / "reference/python-api.md"), re.MULTILINE)
    for package in (netrel, netrel.life):
        for name in package.__all__:
            assert getattr(package, name)
            assert f"{package.__name__}.{name}" in documented


def test_the_tutorial_says_what_its_commands_give(capsys):
    page = DOCS / "start/tutorial.md"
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
