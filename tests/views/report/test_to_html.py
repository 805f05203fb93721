"""The page in Chromium."""

import json
import random
import shutil
from importlib.resources import files
from pathlib import Path

import networkx as nx
import pytest

import netrel
from netrel import Network
from netrel.files.shipped import shipped_models
from netrel.views.report.outages import outages_of
from tests.analysis.supply.oracle import hours_off, random_grid

MODELS = shipped_models()
NAMES = [
    "<script>alert(1)</script>",
    '"><img src=x onerror=alert(1)>',
    "</svg></script><!--",
    "{{ 7*7 }}",
    "a&amp;b",
]
pytestmark = pytest.mark.filterwarnings("ignore::netrel.ModelWarning")


def awkward():
    """Each name is that of a cable, a node, a type and part of a risk's and the model's."""
    net = Network(NAMES[0], NAMES[-1], name=NAMES[0])
    net.add_risk(risk := f"{NAMES[0]}!", failures_per_year=0.001, repair_hours=5)
    for place, name in enumerate(NAMES):
        net.add_type(
            name, modes={name: {"weibull": {"shape": 2, "scale_years": 50}}}, repair_hours=9, label=name
        )
        net.add_cable(
            name, name, NAMES[place - 1], type=name, age_years=9, cost=1, risks=[risk] * (place % 2)
        )
    return net


@pytest.fixture(scope="module")
def browser():
    playwright = pytest.importorskip("playwright.sync_api")
    if not (
        path := next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    ):
        pytest.skip("needs Chromium")
    quiet = [
        "--disable-gpu",
        "--disable-quic",
        "--disable-background-networking",
        "--disable-component-update",
    ]
    with playwright.sync_playwright() as driver:
        yield (chromium := driver.chromium.launch(executable_path=path, args=quiet))
        chromium.close()


@pytest.fixture
def opened(browser, tmp_path):
    """Opens a network's report offline, and fails on any request, dialog or script error."""
    page, faults = browser.new_page(offline=True, viewport={"width": 1400, "height": 900}), []
    page.on("pageerror", faults.append)
    page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
    page.on("request", lambda request: request.url.endswith("/r.html") or faults.append(request.url))

    def show(net, **options):
        netrel.report(net, tmp_path / "r.html", **options)
        page.goto(Path(tmp_path, "r.html").as_uri())
        return page

    yield show
    page.close()
    assert faults == []


def highlighted(page):
    """The names of the highlighted cables, by their tooltips."""
    tips = page.locator(".highlighted").evaluate_all(
        "all => all.map(own => document.querySelector(`#${own.dataset.mark} > title`).textContent)"
    )
    return sorted(tip.split("; ")[0] for tip in tips)


def ranking(page):
    return page.locator("#ranking tbody tr:visible td:first-child").all_text_contents()


def view(page):
    return [float(value) for value in page.locator("figure svg").first.get_attribute("viewBox").split()]


def test_clicks_highlight_and_the_ranking_sorts(opened):
    page = opened(netrel.load(MODELS["bridge"]))
    assert ranking(page) == list("CBADE")
    page.click("#ranking th:has-text('Unreliability')")
    assert ranking(page) == list("EBCAD")
    page.click("#ranking th:has-text('Unreliability')")
    assert ranking(page) == list("DACBE")
    page.click("#cuts button:has-text('B + C + E')")
    assert highlighted(page) == list("BCE")
    page.click("#ranking button:text-is('D')")
    assert highlighted(page) == ["D"]
    page.click("#cable-0-label")
    assert (highlighted(page), page.locator("#ranking .selected button").text_content()) == (["A"], "A")
    page.keyboard.press("Escape")
    assert highlighted(page) == []


def test_the_diagram_pans_and_zooms_and_prints_whole(opened):
    page = opened(netrel.load(MODELS["station"]))
    whole = view(page)
    page.hover("figure")
    page.mouse.wheel(0, -100)
    page.wait_for_function(f"document.querySelector('figure svg').viewBox.baseVal.width < {whole[2] * 0.9}")
    before = view(page)
    page.mouse.down()
    page.mouse.move(0, 0, steps=3)
    page.mouse.up()
    page.wait_for_function(f"document.querySelector('figure svg').viewBox.baseVal.x > {before[0] + 1}")
    assert highlighted(page) == []
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    assert view(page) == whole and page.pdf().startswith(b"%PDF")


def test_names_stay_text(opened):
    page = opened(awkward())
    assert sorted(ranking(page)) == sorted([*NAMES, f"{NAMES[0]}!"])
    assert (page.text_content("h1"), page.locator("script").count(), page.locator("img").count()) == (
        NAMES[0],
        2,
        2,
    )
    page.locator("#ranking button", has_text=f"{NAMES[0]}!").click()
    assert highlighted(page) == sorted(NAMES[1::2]) and f"{NAMES[0]}!" in page.inner_text("#chosen")


def test_a_cable_can_be_found_among_500(opened):
    page = opened(Network.from_networkx(nx.cycle_graph(500), 0, 200, reliability=0.9999))
    whole = view(page)
    assert "The table has 500 rows" in page.inner_text("#importance")
    page.fill("#filter", "321-")
    assert ranking(page) == ["321-322"] and "hides 499 of 500 rows" in page.inner_text("#importance")
    page.emulate_media(media="print")
    assert len(ranking(page)) == 60 and "first 60 of 500 rows" in page.inner_text("#importance")
    page.emulate_media(media="screen")
    page.click("#ranking tbody tr:visible")
    assert highlighted(page) == ["321-322"] and view(page)[2] < whole[2] / 4
    mark, frame = (page.locator(own).bounding_box() for own in (".highlighted", "figure"))
    assert frame["x"] < mark["x"] < frame["x"] + frame["width"] and 0 < mark["y"] < 900


@pytest.fixture
def groups_off(browser):
    """The page's own script for who is off, as a function of the outages. It follows each component."""
    page = browser.new_page(offline=True)
    page.add_script_tag(content=(files("netrel.views.report") / "templates/outages.js").read_text("utf-8"))
    script = "text => (own => own.repair_hours.map((_, part) => groupsOff(own, [part])))(JSON.parse(text))"
    yield lambda outages: page.evaluate(script, json.dumps(outages, default=vars))
    page.close()


def test_every_fault_of_a_grid_agrees_with_the_oracle(groups_off):
    compared = 0
    for seed in range(120):
        net = random_grid(seed)
        nodes = list(net.nodes)
        for name, groups in zip(net.components, groups_off(outages_of(net, switched=True)), strict=True):
            shown = {nodes[node]: group["hours"] for group in groups for node in group["nodes"]}
            assert shown == pytest.approx(hours_off(net, name)), (seed, name)
            compared += len(shown)
    assert compared > 1000


def supplied(net, failed):
    down = {failed, *(name for name, part in net.components.items() if part.out_of_service)}
    graph = nx.DiGraph([("root", source) for source in net.sources])
    for cable in net.cables.values():
        if not down & {cable.name, *cable.risks}:
            graph.add_edges_from([cable.ends] if cable.one_way else [cable.ends, cable.ends[::-1]])
    graph.remove_nodes_from(down)
    return nx.descendants(graph, "root")


def test_without_switching_the_targets_cut_off_agree_with_networkx(groups_off):
    compared = 0
    for seed in range(40):
        rng, nodes = random.Random(seed), list("abcdefg")
        net = Network(nodes[: rng.randint(1, 2)], nodes[2:])
        net.add_risk("trench", reliability=0.9)
        for node in nodes:
            net.add_node(node, **rng.choice([{}, {"reliability": 0.9}]))
        for place in range(9):
            extra = rng.choice([{}, {}, {"one_way": True}, {"risks": ["trench"]}, {"out_of_service": True}])
            net.add_cable(f"c{place}", *rng.sample(nodes, 2), reliability=0.9, **extra)
        for name, groups in zip(net.components, groups_off(outages_of(net)), strict=True):
            shown = {list(net.nodes)[node] for group in groups for node in group["nodes"]}
            assert shown == (supplied(net, None) - supplied(net, name)) & set(net.targets), (seed, name)
            compared += len(shown)
    assert compared > 100


def open_ring():
    """Six substations on a ring that is open in its middle, and a spur."""
    net = Network("P", [f"S{place}" for place in range(1, 8)])
    places = [(0, 0), (0, 900), (700, 1500), (1500, 1500), (2000, 800), (1600, 0), (800, -300), (2900, 900)]
    for place, (x, y) in enumerate(places):
        net.add_node(f"S{place}" if place else "P", x=x, y=y, customers=100 * place)
    law = {"weibull": {"shape": 3, "scale_years": 60}, "age_years": 40, "repair_hours": 8, "cost": 1000}
    ring = ["P", "S1", "S2", "S3", "S4", "S5", "S6", "P"]
    for place in range(7):
        net.add_cable(f"K{place}", *ring[place : place + 2], open="to" if place == 2 else None, **law)
    net.add_cable("spur", "S4", "S7", **law)
    return net


def click_beside(page, mark, pixels):
    """Click so far below the middle of a cable."""
    x, y = page.locator(f"#{mark} :is(path, polyline)").first.evaluate(
        """line => {
            const middle = line.getPointAtLength(line.getTotalLength() / 2);
            const { x, y } = middle.matrixTransform(line.getScreenCTM());
            return [x, y];
        }"""
    )
    page.mouse.click(x, y + pixels)


def test_a_click_near_a_cable_shows_who_is_off_and_until_when(opened):
    page = opened(net := open_ring())
    click_beside(page, f"cable-{list(net.components).index('spur')}", 9)
    marks = page.locator(".off").evaluate_all(
        "all => all.map(own => [own.dataset.mark, own.parentNode.dataset.hours])"
    )
    shown = {list(net.nodes)[int(mark.removeprefix("node-"))]: float(hours) for mark, hours in marks}
    assert highlighted(page) == ["spur"] and shown == hours_off(net, "spur")
    assert page.inner_text("#chosen").replace("\n\n", "\n").splitlines() == [
        "A fault of spur (S4 – S7) cuts off 2,500 customers at 5 nodes.",
        "Back after 1 hour, by switching: 1,800 customers at 4 nodes (S3, S4, S5, S6).",
        "Back after 8 hours, by the repair: 700 customers at 1 node (S7).",
    ]


def test_the_page_switches_to_after_the_plan_and_keeps_the_choice(opened):
    page = opened(open_ring(), budget=2000)
    before = page.inner_html("figure svg")
    page.locator("#ranking button", has_text="spur").click()
    page.check("#plan [value=after]")
    assert page.inner_html("figure svg") != before and page.locator("#node-0").count() == 1
    assert highlighted(page) == ["spur"] and page.inner_text("#chosen").startswith("Before the plan, a fault")
    page.check("#plan [value=before]")
    page.keyboard.press("Escape")
    assert page.inner_html("figure svg") == before


def test_the_first_screen_holds_the_headline_the_map_and_what_to_do(opened):
    page = opened(open_ring(), budget=2000)
    for part in (".headline", "figure", "#actions table"):
        box = page.locator(part).first.bounding_box()
        assert 0 <= box["y"] < box["y"] + box["height"] < 900, part


def test_long_products_wrap_on_the_paper_that_was_asked_for(opened):
    net = Network(0, 30)
    for place in range(30):
        net.add_cable(f"Trunk{place}", place, place + 1, reliability=0.99)
    net.add_cable("Spare", 0, 1, reliability=0.9)
    page = opened(net, page="letter")
    page.emulate_media(media="print")
    page.set_viewport_size({"width": 660, "height": 900})
    edges = page.locator("math").evaluate_all("all => all.map(own => own.getBoundingClientRect().right)")
    assert 0 < max(edges) <= 660 and page.text_content("#sums").count("Trunk29") >= 2
    assert b"/MediaBox [0 0 612 792]" in page.pdf(prefer_css_page_size=True)
