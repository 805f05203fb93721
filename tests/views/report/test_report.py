import hashlib
import html
import json
import random
import re

import pytest

import netrel
from netrel import InputError, Network
from netrel.cli import main
from netrel.files.shipped import shipped_models
from netrel.symbolic.sums import signed_sums

MODELS = shipped_models()
pytestmark = pytest.mark.filterwarnings("ignore::netrel.ModelWarning")


def text_of(report):
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", report.html)).split())


def test_the_bridge_is_answered_in_words_with_its_checked_sums():
    report = netrel.report(netrel.load(MODELS["bridge"]))
    assert report.summary[0] == "The chance that the network fails is 3.36 %, or about 1 in 30."
    assert "0.966435, agrees with inclusion-exclusion" in text_of(report)
    assert list(report.left_out) == ["curve", "availability", "renewal"]
    assert (
        "Left out of this report Reliability over time: this needs" in text_of(report)
        and "<math>" in report.html
    )


def test_the_hashes_are_those_of_the_file_and_of_the_model_as_analysed(tmp_path, capsys):
    line = [str(MODELS["station"]), "--failed", "X.track", "-o"]
    assert main(["report", *line, str(page := tmp_path / "r.html"), "--json"]) == 0
    digest = json.loads(capsys.readouterr().out)["model_sha256"]
    main(["convert", *line, str(model := tmp_path / "m.toml")])
    assert digest == hashlib.sha256(model.read_bytes()).hexdigest()
    for expected in (
        digest,
        hashlib.sha256(MODELS["station"].read_bytes()).hexdigest(),
        "X.track out of service",
    ):
        assert expected in page.read_text("utf-8")


def test_every_section_applies_to_a_model_with_all_the_data():
    net = netrel.load(MODELS["large-station"])
    report, plan = netrel.report(net, budget=60_000), netrel.renew(net, 60_000)
    assert report.left_out == {} and report.html.count("<img") == 2
    assert f"at a cost of {plan.cost:,.0f}," in report.summary[-1]


def test_an_estimate_says_so_first_and_the_exact_sections_give_way():
    report = netrel.report(netrel.load(MODELS["bridge"]), max_states=1)
    assert "estimated chance" in report.summary[0] and "sampled, not exact" in report.summary[1]
    assert "importance" in report.left_out and "computed exactly" not in text_of(report)


def test_the_likeliest_cut_is_listed_whatever_its_order():
    net = Network(0, 11)
    for stage, (count, chance) in enumerate([(2, 1e-4)] * 10 + [(4, 0.5)]):
        for place in range(count):
            net.add_cable(f"s{stage}c{place}", stage, stage + 1, unreliability=chance)
    where = "; ".join(["10 – 11"] * 4)
    assert f"Fails Where Chance s10c0 + s10c1 + s10c2 + s10c3 {where} 0.0625" in text_of(netrel.report(net))


def test_the_words_claim_no_more_than_the_model_says():
    net = Network("a", "c", time_years=25)
    net.add_cable("A", "a", "b", failures_per_year=40)
    net.add_cable("B", "b", "c", reliability=[0.9, 0.9], combine="any")
    report = netrel.report(net)
    assert report.summary[0].startswith("It is all but certain that the network fails within 25 years")
    assert "99.999 %" not in " ".join(report.summary) and "bundle" in report.summary[-1]
    assert "fixed reliability of B is taken to cover" in text_of(report)


def test_a_plan_that_is_past_a_limit_is_warned_of():
    with pytest.warns(netrel.ModelWarning, match="no renewal plan"):
        netrel.report(netrel.load(MODELS["large-station"]), max_states=1, budget=5, precision=0.1)


def test_warnings_from_loading_reach_the_reader():
    rows = [{"from": "a", "to": "Süd", "reliability": 0.9}, {"from": "süd", "to": "b", "reliability": 0.9}]
    report = netrel.report(netrel.load(rows, source="a", target="b"))
    assert "cannot work" in report.summary[0] and "look alike" in text_of(report)


def test_a_failed_check_is_the_exit_status_and_heads_the_page(tmp_path, monkeypatch):
    monkeypatch.setattr(signed_sums, "inclusion_exclusion", lambda net: {})
    assert main(["report", str(MODELS["bridge"]), "-o", str(page := tmp_path / "r.html")]) == 1
    assert "Do not rely" in page.read_text("utf-8").split("</header>")[0]


def test_what_was_asked_for_is_not_left_out_quietly(tmp_path):
    bridge = netrel.load(MODELS["bridge"])
    for path, options in (("r.html", {"budget": 5}), ("r.html", {"new_type": "PE"}), ("r.txt", {})):
        with pytest.raises(InputError):
            netrel.report(bridge, tmp_path / path, **options)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("seed", range(12))
def test_any_small_model_gets_a_page(seed):
    rng = random.Random(seed)
    net = Network(0, rng.choice([0, 3, [2, 3]]))
    for node in range(4):
        net.add_node(node, **rng.choice([{}, {}, {"reliability": 0.99}]))
    for place in range(rng.randrange(7)):
        law = rng.choice(
            [{"reliability": rng.choice([0, 1, 0.5])}, {"unreliability": 1e-200}, {"out_of_service": True}]
        )
        net.add_cable(f"c{place}", rng.randrange(4), rng.randrange(4), one_way=rng.random() < 0.3, **law)
    report = netrel.report(net)
    assert report.unreliability == netrel.analyze(net).unreliability
    assert not re.search(r"\b(None|nan)\b", text_of(report).split('"use strict"')[0])
