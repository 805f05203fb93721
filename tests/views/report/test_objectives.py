"""The report leads with the reader's number, and its figures are those of the analyses."""

import html
import json
import random
import re

import networkx as nx
import pytest

import netrel
from netrel import InputError, Network
from netrel.cli import main
from netrel.views.report.places import Places
from tests.printing.reading import pages_of

pytestmark = pytest.mark.filterwarnings("ignore::netrel.ModelWarning")


def section_of(report, name):
    markup = report.html.partition(f'<section id="{name}"')[2].partition("</section>")[0]
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", markup)).split())


def ring_grid(target=None, **repair):
    """Two feeders with an open point. A fault of `A` or `B` puts 100 customers off for an hour."""
    net = Network("PS", target)
    net.add_type("new", failures_per_year=0.01, repair_hours=8)
    net.add_node("a", customers=100)
    net.add_node("b", customers=100)
    net.add_cable("A", "PS", "a", failures_per_year=0.4, cost=10, **repair)
    net.add_cable("B", "PS", "b", failures_per_year=0.2, cost=10, **repair)
    net.add_cable("tie", "a", "b", failures_per_year=0, cost=10, open="to", **repair)
    return net


def chain(rate, **terminals):
    net = Network(1, **terminals)
    for node, label in enumerate(["Pune", "Agra", "Goa"], 1):
        net.add_node(node, label=label)
    net.add_cable("A", 1, 2, failures_per_year=rate, repair_hours=12)
    net.add_cable("B", 2, 3, failures_per_year=rate, repair_hours=12)
    return net


def test_a_grid_leads_with_saidi_and_its_plan_and_needs_no_target():
    report = netrel.report(ring_grid(repair_hours=8), budget=10, new_type="new")
    assert (report.objective, report.value) == ("saidi", pytest.approx(0.3))
    assert report.summary[0] == "The average customer is without supply for 18 minutes a year (SAIDI)."
    assert "Replacing A, at a cost of 10, would lower SAIDI by 65 %, to 6.3 minutes" in report.summary[1]
    assert "customers and open points" in report.objective_reason
    assert (report.reliability, report.unreliability, report.method, report.interval) == (None,) * 4
    assert "A PS – a 100 10 11.7" in section_of(report, "actions")
    assert "sums" in report.left_out and "Signed sums" not in report.html


def test_a_grid_without_repair_times_falls_back_on_its_target_or_is_refused():
    net = ring_grid("b")
    net.add_cable("spur", "b", "c", reliability=0.9)
    report = netrel.report(net)
    assert report.objective == "unreliability" and "data for SAIDI" in report.objective_reason
    with pytest.raises(InputError):
        netrel.report(net, objective="saidi")


@pytest.mark.parametrize(
    ("rate", "terminals", "objective"),
    [
        (0.01, {"all_targets": True}, "downtime"),
        (1.2, {"target": 3}, "downtime"),
        (1.1, {"target": 3}, "unreliability"),
    ],
)
def test_the_downtime_leads_for_every_node_or_for_a_likely_failure(rate, terminals, objective):
    report = netrel.report(chain(rate, **terminals))
    assert report.objective == objective
    assert report.unreliability == netrel.analyze(chain(rate, **terminals)).unreliability


def test_sites_go_by_name_with_their_nines():
    report = netrel.report(chain(0.73, all_targets=True))
    down = 0.001 / 1.001
    assert report.value == pytest.approx(8760 * (down + 1 - (1 - down) ** 2) / 3)
    assert report.summary[1].startswith("The worst site, Goa, is cut off for 17.5 hours a year: 99.8 %")
    assert "A Pune – Agra Agra and Goa" in section_of(report, "actions")
    assert "Pune Goa 2.69 1,050" in section_of(report, "pairs")


def test_a_failure_that_is_all_but_certain_is_not_put_in_nines():
    net = chain(8, all_targets=True)
    net.add_type("new", failures_per_year=6, cost=1)
    summary = " ".join(netrel.report(net, objective="unreliability", budget=1, new_type="new").summary)
    assert "still leave a failure all but certain" in summary
    assert "99.999" not in summary and "100 %" not in summary


def test_the_command_takes_an_objective_and_a_page(tmp_path, capsys):
    netrel.save(ring_grid(repair_hours=8), model := tmp_path / "grid.toml")
    line = ["report", str(model), "-o", str(tmp_path / "r.html"), "--json"]
    assert main([*line, "--objective", "saifi", "--page", "letter"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert (found["objective"], found["value"], found["reliability"]) == ("saifi", pytest.approx(0.3), None)
    assert main([*line, "--objective", "sadi"]) == main([*line, "--page", "A9"]) == 2


@pytest.mark.parametrize("seed", range(30))
def test_the_dependents_are_the_targets_that_one_failure_cuts_off(seed):
    rng = random.Random(seed)
    net = Network([0, 1][: rng.randint(1, 2)], [2, 3, 4, 5])
    net.add_risk("duct", reliability=0.9)
    for node in range(7):
        net.add_node(node, reliability=0.9, out_of_service=rng.random() < 0.05)
    for place in range(9):
        own = {"one_way": rng.random() < 0.3, "out_of_service": rng.random() < 0.1}
        risks = ["duct"] if rng.random() < 0.3 else []
        net.add_cable(f"c{place}", *rng.sample(range(7), 2), reliability=0.9, risks=risks, **own)

    def reached(*failed):
        down = {*failed, *(name for name, part in net.components.items() if part.out_of_service)}
        graph = nx.DiGraph([("start", source) for source in net.sources])
        for cable in net.cables.values():
            if not down & {cable.name, *cable.risks}:
                graph.add_edges_from([cable.ends] if cable.one_way else [cable.ends, cable.ends[::-1]])
        graph.remove_nodes_from([node for node, part in net.nodes.items() if part.name in down])
        return nx.descendants(graph, "start") & set(net.targets)

    places = Places(net)
    for name in net.components:
        assert sorted(places.dependents(name)) == sorted(reached() - reached(name))


def test_the_first_page_holds_the_map_and_the_plan_however_long_its_summary(tmp_path):
    place = "Transformer station at the old mill, number {}".format
    net = Network(place(0))
    net.add_type("new", failures_per_year=0.01, repair_hours=8)
    for node in range(13):
        net.add_node(place(node), customers=10, position=(node % 2, node))
        if node:
            net.add_cable(
                f"c{node}", place(node - 1), place(node), failures_per_year=0.1, repair_hours=8, cost=1
            )
    net.add_cable("tie", place(12), place(0), type="new", cost=1, open="to", out_of_service=True)
    netrel.report(net, tmp_path / "r.pdf", budget=8, new_type="new")
    first = pages_of((tmp_path / "r.pdf").read_bytes())[0].text
    assert "what-if" in first and "Whole" in first
