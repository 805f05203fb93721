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
from tests.synthetic_grid import KINDS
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


def results_of(page, capsys):
    """The JSON of each of a page's commands, up to its report."""
    commands = "".join(code for language, code in blocks(page) if language == "sh").replace("\\\n", " ")
    results = []
    for line in filter(None, commands.partition("netrel report")[0].splitlines()):
        assert main([*shlex.split(line)[1:], "--json"]) == 0
        results.append(json.loads(capsys.readouterr().out))
    return results


def test_the_guide_for_stations_says_what_its_commands_give(capsys):
    page = DOCS / "guides/station.md"
    whole, during_works, _, _, ranking, plan = results_of(page, capsys)[2:8]
    station = netrel.load("station.toml")
    single = [
        part for part in ranking["components"] if part["raw"] == pytest.approx(1 / whole["unreliability"])
    ]
    worst = ranking["components"][0]
    text = " ".join(page.read_text(encoding="utf-8").split())
    assert plan["optimal"] and "West trough" in [part["name"] for part in single]
    for phrase in (
        f"has {len(station.cables)} cables",
        f"The reliability is {whole['reliability']:.4f}.",
        f"without S101 the reliability is {during_works['reliability']:.4f}.",
        f"There are {len(single)} single points",
        f"**{worst['name']}** is the old paper cable",
        f"would be {100 * worst['criticality']:.0f} % lower",
        f"replaces {', '.join(plan['replace'][:-1])} and {plan['replace'][-1]}.",
        f"from {100 * plan['before']:.1f} % to {100 * plan['after']:.1f} %",
        f"only reach {100 * plan['oldest_first']['after']:.1f} %",
    ):
        assert phrase in text


def test_the_tutorial_says_what_its_commands_give(capsys):
    page = DOCS / "start/tutorial.md"
    supply, one_fault, renewal, yearly, switches, both = results_of(page, capsys)[-6:]
    low, high = (60 * hours for hours in supply["uncertainty"]["saidi_hours_interval"])
    feeder, fault, last_year = supply["feeders"][0], one_fault["fault"], yearly["years"][-1]
    share = feeder["saidi_hours"] * feeder["customers"] / (supply["saidi_hours"] * supply["customers"])
    waiting = sum(load["customers"] for load in fault["load_points"] if load["restored_by"] == "repair")
    grid = netrel.load("grid.toml")
    text = " ".join(page.read_text(encoding="utf-8").split())
    assert renewal["optimal"]
    for phrase in (
        f"{len(grid.cables)} cables and overhead lines",
        f"shape is {grid.types['paper']['weibull']['shape']:.1f},",
        f"loses {supply['saidi_minutes']:.1f} minutes a year (SAIDI), in {supply['saifi']:.2f} interruptions",
        f"from {low:.0f} to {high:.0f} minutes",
        f"starts with {feeder['name']} causes {100 * share:.0f} %",
        f"expects {supply['faults_per_year']:.1f} faults a year",
        f"the log has {supply['recorded']['faults_per_year']:.1f}.",
        f"costs most minutes is {supply['components'][0]['name']},",
        f"{fault['customers']:,.0f} customers are off",
        f"the {waiting:,.0f} on the spur, who wait {fault['repair_hours']:.0f} hours",
        f"Replacing {len(renewal['replace'])} cables lowers SAIDI to {60 * renewal['after']:.1f} minutes",
        f"only reach {60 * renewal['oldest_first']['after']:.1f} minutes",
        f"climbs to {60 * last_year['without']:.0f} minutes",
        f"falls to {60 * last_year['after']:.0f}.",
        f"Automating {len(switches['build'])} switches lowers SAIDI to {60 * switches['after']:.1f} minutes",
        f"{len(both['replace'])} new cables then bring SAIDI to {60 * both['after']:.1f} minutes",
    ):
        assert phrase in text


@pytest.mark.filterwarnings("ignore::netrel.ModelWarning")
@pytest.mark.parametrize(
    ("register", "log", "first_year", "shapes"),
    [
        ("ring-register", "ring-failures", 2000, {name: shape for name, (shape, _) in LAWS.items()}),
        ("grid-register", "grid-faults", 2005, {name: KINDS[name].shape for name in ("paper", "overhead")}),
    ],
)
def test_the_shipped_logs_show_the_laws_that_made_them(register, log, first_year, shapes):
    files = (f"models/{name}-synthetic.xlsx" for name in (register, log))
    fleet = netrel.life.fleet(*files, first_year=first_year, last_year=2024)
    for name, shape in shapes.items():
        low, high = fleet.types[name].fits["poisson"].shape_interval
        assert low < shape < high


def test_every_ready_file_is_described():
    assert descriptions().keys() == shipped_models().keys()


@pytest.mark.parametrize("script", sorted(ROOT.glob("examples/**/*.py")), ids=lambda script: script.name)
def test_every_example_runs(script, capsys, monkeypatch):
    monkeypatch.setattr(sys, "argv", [str(script)])
    runpy.run_path(str(script), run_name="__main__")
    assert capsys.readouterr().out
