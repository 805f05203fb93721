"""`load(..., failures=LOG)`. The expected rates are failures over km-years, worked by hand."""

import networkx as nx
import pandas as pd
import pytest

import netrel
from netrel.network.internals import origin_of
from tests.life.fleet_rates.dirty import dirty_fleet

pytestmark = pytest.mark.filterwarnings("ignore::netrel.ModelWarning")

REGISTER = {
    "name": ["A", "B", "C"],
    "from": ["a", "b", "c"],
    "to": ["b", "c", "d"],
    "type": ["paper", "paper", "EPR"],
    "length_km": [30, 10, 10],
    "year_laid": [1970, 1980, 2000],
}
LOG = {"year": [2010, 2014, 2019, 2019], "name": ["A", "A", "B", None], "repair_hours": [10, 20, 30, 60]}
MODEL = """format = 1
[type.paper]
reliability = 0.9
repair_hours = 5
cost_per_km = 7
[type.EPR]
failures_per_100km_year = 0.1
repair_hours = 6
[[cable]]
name = "A"
from = "a"
to = "b"
type = "paper"
length_km = 30
[[cable]]
name = "B"
from = "b"
to = "c"
type = "paper"
length_km = 10
reliability = 0.5
repair_hours = 2
[[cable]]
name = "C"
from = "c"
to = "d"
type = "EPR"
length_km = 10
"""


def stated(net, key):
    return [cable.properties.get(key) for cable in net.cables.values()]


def said(net):
    return "\n".join(origin_of(net).warnings)


def test_a_register_gets_laws_and_repair_times_and_the_log_is_recorded():
    net = netrel.load(REGISTER, failures=LOG, as_of=2020)
    assert stated(net, "failures_per_100km_year") == pytest.approx([1, 1, 0.8])
    assert stated(net, "repair_hours") == [20, 20, 30]
    assert net.types["paper"]["uncertainty"]["log_covariance"] == [[0.25]]
    assert origin_of(net).fault_record == (4, 2010, 2019, 0.4)
    assert "taken from the log" in said(net) and "a cautious 0.8" in said(net)


def test_the_period_can_be_given_and_removed_cables_count():
    gone = {"name": "D", "from": "a", "to": "d", "type": "paper", "length_km": 40, "year_laid": 1960}
    register = [*pd.DataFrame(REGISTER).to_dict("records"), gone | {"year_removed": 2004}]
    net = netrel.load(register, failures=LOG, as_of=2020, first_year=2000, last_year=2019)
    assert net.types["paper"]["failures_per_100km_year"] == pytest.approx(400 / (40 * 20 + 40 * 4.5))
    assert "taken from the log" not in said(net)


def test_the_log_replaces_a_types_figures_but_not_a_cables_own(tmp_path):
    (tmp_path / "model.toml").write_text(MODEL)
    net = netrel.load(tmp_path / "model.toml", failures=LOG)
    assert stated(net, "failures_per_100km_year") == [pytest.approx(1), None, 0.1]
    assert (stated(net, "repair_hours"), stated(net, "cost")) == ([20, 2, 6], [210, 70, None])
    for phrase in ("in place of its stated law", "keeps its stated law", "'B': its own failure law is kept"):
        assert phrase in said(net)


def test_the_untyped_cables_of_a_graph_are_one_group_and_a_missing_length_is_the_mean():
    graph = nx.Graph()
    graph.add_edges_from([("a", "b", {"name": "A", "length_km": 20}), ("b", "c", {"name": "B"})])
    net = netrel.load(graph, failures=LOG)
    assert stated(net, "failures_per_100km_year") == pytest.approx([1, 1])
    assert stated(net, "length_km") == [20, 20] and "'B': no length" in said(net)


def test_a_log_of_dates_alone_gives_every_type_the_same_law():
    net = netrel.load(REGISTER, failures={"year": LOG["year"]}, as_of=2020)
    assert stated(net, "failures_per_100km_year") == pytest.approx([0.8] * 3)


def test_the_log_may_be_a_sheet_of_the_same_workbook(tmp_path):
    file = tmp_path / "grid.xlsx"
    with pd.ExcelWriter(file) as book:
        pd.DataFrame(REGISTER).to_excel(book, sheet_name="Cables", index=False)
        pd.DataFrame(LOG).to_excel(book, sheet_name="Faults", index=False)
    net = netrel.load(file, failures=file, as_of=2020)
    assert stated(net, "repair_hours") == [20, 20, 30] and "not read" not in said(net)


@pytest.mark.parametrize("kind", ["no year laid", "no cable", "renewed"])
def test_the_laws_are_those_of_life_fleet_and_the_model_expects_the_forecast(kind):
    inventory, log = dirty_fleet(2, kind, cables=400, km=2000)
    inventory["year_laid"] //= 1
    ends = {"from": [f"n{at}" for at in range(400)], "to": [f"n{at + 1}" for at in range(400)]}
    net = netrel.load(inventory | ends, failures=log, as_of=2020)
    result = netrel.life.fleet(inventory, log)
    for name, found in result.types.items():
        assert net.types[name]["weibull"] == pytest.approx(found.law["weibull"])
    hazard = 0.0
    for cable in net.cables.values():
        shape, scale, reference = cable.properties["weibull"].values()
        age, km = cable.properties["age_years"], cable.properties["length_km"]
        hazard += km / reference * (((age + 1) / scale) ** shape - (age / scale) ** shape)
    assert hazard == pytest.approx(result.forecast[0].failures, rel=0.03)
