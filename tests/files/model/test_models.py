import math
import random
import re
from pathlib import Path

import networkx as nx
import pytest

from netrel import InputError, ModelWarning, Network, Station, analyze, load, save, series
from netrel.files.shipped import shipped_models
from tests.oracle import AWKWARD_NAMES, bridge, enumerated, random_network

FROZEN = Path(__file__).parent / "format1"
LINE = 'source = "a"\ntarget = "b"\n[[cable]]\nname = "A"\nfrom = "a"\nto = "b"\n'
STATION = "[station]\ncp = 1\ny = { g = 1 }\n"


@pytest.fixture
def file(tmp_path):
    return tmp_path / "model.toml"


def described(net):
    graph = (
        dict(net.graph.nodes(data=True)),
        {edge[:3]: edge[3] for edge in net.graph.edges(keys=True, data=True)},
    )
    question = net.sources, set(net.targets), net.all_targets, net.time_years
    return type(net), net.name, dict(net.components), graph, question


def test_format_1_still_means_what_it_meant():
    net = load(FROZEN / "network.toml")
    paper = math.exp(-0.025 * (21**2 - 19**2) / 100)
    a, b, c = 0.92, math.exp(-0.01 * (4**2 - 2**2) / 100), 0.8
    expected = {
        "A": a * b + a * c + b * c - 2 * a * b * c, "B": paper, "C": math.exp(-0.06), "D": 0.98, "E": 0.75,
        "F": math.exp(-1), "G": math.exp(-1), "H": paper, "I": paper, "X": 0.999, "trench": 0.9999,
    }  # fmt: skip
    assert {name: part.chances[0] for name, part in net.components.items()} == pytest.approx(expected)
    assert (net.name, net.sources, net.targets) == ("Every key", ("IN", "spare"), ("OUT", "7"))
    assert [name for name, part in net.components.items() if part.one_way and part.risks] == ["D", "A"]
    assert net.graph.nodes["X"]["position"] == [1, -2.5]
    assert net.graph.edges["X", "OUT", "B"]["repair_hours"] == 30


@pytest.mark.parametrize(
    ("name", "expected"),
    [("networks", math.exp(-0.2) * 0.5 * 0.4), ("groups", 0.5 * math.exp(-1) * 0.8 * 0.75)],
)
def test_stations_of_format_1_still_mean_what_they_meant(name, expected):
    assert float(enumerated(load(FROZEN / f"station-of-{name}.toml"))) == pytest.approx(expected)


@pytest.mark.parametrize(("name", "expected"), [("bridge", 0.966435), ("station", 0.998703317140)])
def test_the_shipped_models_have_their_known_values(name, expected):
    assert float(enumerated(load(shipped_models()[name]))) == pytest.approx(expected, abs=1e-12)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "path",
    [path for path in (*sorted(FROZEN.iterdir()), *shipped_models().values()) if path.suffix == ".toml"],
    ids=lambda path: path.stem,
)
def test_a_saved_model_loads_unchanged(path, file):
    save(load(path), file)
    assert described(load(file)) == described(load(path))
    assert described(load(file, time_years=9)) == described(load(path).replace(time_years=9))


@pytest.mark.filterwarnings("ignore::netrel.ModelWarning")
@pytest.mark.parametrize("seed", range(30))
def test_random_networks_chains_and_stations_survive_saving(seed, file):
    rng = random.Random(seed)
    x, y = (random_network(rng, nodes=3, cables=2, failing=1, risks=1) for _ in "xy")
    net = [random_network(rng, nodes=4, cables=5), series(x, y), Station(x, 0.9, y)][seed % 3]
    save(net, file)
    assert enumerated(load(file)) == enumerated(net)


def test_awkward_names_survive_saving(file):
    names = [*AWKWARD_NAMES, "two\nlines", " padded ", "a.b", "\x7f", "007"]
    net = Network(names[0], names[-1], name='"quoted"\\')
    for name, start in zip(names, names[1:] + names[:1], strict=True):
        net.add_type(name, modes={name: {"unreliability": 1e-300}})
        net.add_cable(name, start, name, type=name, label=name)
    net.add_node("isolated")
    for model in (net, Station(dict.fromkeys([*names, "source", "cables"], 0.9), {}, net)):
        save(model, file)
        assert described(load(file)) == described(model)


def test_a_saved_file_has_one_table_for_each_cable(file):
    save(bridge(reliabilities=[[0.92, 0.88]] * 5), file)
    assert (
        '\n\n[[cable]]\nname = "A"\nfrom = "IN"\nto = "X"\nreliability = [0.92, 0.88]\n' in file.read_text()
    )


def test_nodes_that_are_not_text_are_saved_as_text_with_a_warning(file):
    with pytest.warns(ModelWarning, match="will load as text"):
        save(Network.from_networkx(nx.path_graph([0, (1, 2)]), 0, (1, 2)), file)
    assert (load(file).sources, load(file, target=0).targets) == (("0",), ("0",))
    assert load(file).targets == ("(1, 2)",)


def test_a_refused_save_leaves_the_old_file(file):
    file.write_text("old")
    with pytest.raises(InputError, match="nodes 1 and '1' would both be saved as '1'"):
        save(Network.from_networkx(nx.path_graph([1, "1"])), file)
    with pytest.raises(InputError, match="is not a character"):
        save(Network(name="\udcff"), file)
    with pytest.raises(InputError, match=r"ends in \.toml"):
        save(bridge(), file.with_suffix(".png"))
    assert [path.read_text() for path in file.parent.iterdir()] == ["old"]


def test_arguments_replace_the_question_in_the_file(file):
    file.write_text(LINE)
    net = load(file, source="b", all_targets=True, time_years=5, reliability=0.25)
    assert (net.sources, net.targets, net.time_years, enumerated(net)) == (("b",), ("a", "b"), 5, 0.25)
    assert load(FROZEN / "end.toml", target=("a", "b")).all_targets is False


def test_a_bundle_may_name_a_type_that_comes_later(file):
    file.write_text(
        LINE + 'type = "B"\n[type.B]\nreliability = [{ type = "T" }]\n[type.T]\nreliability = 0.5'
    )
    assert enumerated(load(file)) == 0.5


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-32"])
def test_a_model_saved_by_a_windows_editor_loads(encoding, file):
    file.write_text(LINE + 'label = "Würzburg"', encoding=encoding, newline="\r\n")
    assert load(file).components["A"].given == {"label": "Würzburg"}


@pytest.mark.parametrize("kind", ["node", "risk"])
def test_a_failing_node_or_risk_that_no_cable_names_gives_a_warning(kind, file):
    file.write_text(LINE + f'[[{kind}]]\nname = "B"\nreliability = 0.5')
    with pytest.warns(ModelWarning, match=f"no cable names {kind} 'B'"):
        load(file)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "the file is empty"),
        ("format = 2\nfuture = 1", "format 2 is newer"),
        ('format = "1"', "format must be a whole number"),
        ("name = ", "not valid TOML"),
        ("x = " + "[" * 5000, "not valid TOML"),
        ('sorce = "a"', "unknown key 'sorce'; did you mean 'source'?"),
        ("source = 1.5", "source must be text"),
        ("time_years = -1", "time_years must be"),
        ("all_targets = true\n" + LINE, "target or all_targets, not both"),
        (LINE.replace('target = "b"', 'target = "B"'), "unknown target 'B'; did you mean 'b'?"),
        (LINE.replace("[[cable]]", "[cable]"), "double brackets"),
        (LINE.replace("[[cable]]", "[[cables]]"), "did you mean [[cable]]?"),
        (LINE.replace("from", "form"), "cable 'A': unknown key 'form'; did you mean 'from'?"),
        (LINE.replace('name = "A"', ""), "[[cable]] number 1: name is missing"),
        (LINE + "start = 1", "cable 'A': unknown key 'start'"),
        (LINE + "reliability = nan", "cable 'A': reliability must be between 0 and 1, not nan"),
        (LINE + 'type = "PVC"', "cable 'A': unknown type 'PVC'"),
        (LINE + 'risks = ["duct"]', "cable 'A': unknown risk 'duct'"),
        (LINE + LINE[LINE.index("[") :], "cable 'A': duplicate name"),
        (LINE + '[[node]]\nname = "a"\nposition = [1]', "node 'a': position must be two numbers"),
        (LINE + '[type.T]\nname = "T"', "type 'T': unknown key 'name'"),
        (LINE + '[type.T]\nreliability = [{ type = "T" }]', "type 'T': its bundle holds"),
        (LINE + "[[type]]\nreliability = 1", "types must be a table"),
        ("cable = [1]", "[[cable]] number 1: expected a table"),
        ('cables = "absent.csv"', "absent.csv: cannot read"),
        (STATION, "station: x is missing"),
        (STATION + "x = { g = 2 }", "station: x: group 'g': reliability must be"),
        (STATION + 'x = "model.toml"', "not another station"),
        (STATION + 'x = "end.csv"', "a register has no terminals"),
        (STATION + 'x = { cable = [{ name = "A", from = "a", to = "b" }] }', "x: the network has no source"),
        ('source = "X"\n' + STATION + "x = { g = 1 }", "'source' belongs in one of its ends"),
    ],
    ids=lambda value: value[-30:],
)
def test_bad_input_is_one_line_that_names_the_file_and_the_place(content, message, file):
    file.write_text(content)
    with pytest.raises(InputError, match=f"^{re.escape(str(file))}: .*{re.escape(message)}.*\\Z"):
        load(file)


def test_a_file_of_another_kind_is_refused():
    with pytest.raises(InputError, match="expected a model file"):
        load("drawing.pdf")


def test_format_1_still_reads_types_hints_and_years():
    result = analyze(load(FROZEN / "fitted.toml"))
    assert result.reliability == pytest.approx(math.exp(-0.025 * (21**2 - 20**2) / 100), rel=1e-14)
    assert result.out_of_service == ["spare"] and result.uncertainty is not None
