"""Sampled answers against exact ones."""

import random
import subprocess
import sys

import pytest

from netrel import LimitError, ModelWarning, Network, analyze
from netrel.arguments import on_command_line
from netrel.engine.sampling import estimate as sample
from netrel.runtime import pools
from tests.oracle import bridge, grid, random_network, stated_reliabilities


def scaled(net, factor):
    """`net` with every unreliability multiplied by `factor`."""
    result = Network(list(net.sources), list(net.targets))
    chances = {name: float(1 - p) * factor for name, p in stated_reliabilities(net).items()}
    for node, part in net.nodes.items():
        result.add_node(node, unreliability=chances.get(part.name))
    for name in net.risks:
        result.add_risk(name, unreliability=chances[name])
    for name, cable in net.cables.items():
        result.add_cable(
            name, *cable.ends, unreliability=chances[name], one_way=cable.one_way, risks=cable.risks
        )
    return result


@pytest.mark.filterwarnings("ignore::netrel.ModelWarning")
@pytest.mark.parametrize("factor", [1, 1e-3, 1e-8])
def test_intervals_cover_the_exact_answer_for_every_kind_of_model(factor):
    rng, errors = random.Random(7), []
    for seed in range(40):
        net = scaled(random_network(rng, 8, 20, failing=seed % 2), factor)
        exact, result = analyze(net).unreliability, analyze(net, method="sample", seed=seed, precision=0.05)
        low, high = result.interval
        assert result.method == "sampled" and low <= result.unreliability <= high
        assert high - low <= 0.1001 * result.unreliability or exact == 0
        errors.append(abs(result.unreliability - exact) / ((high - low) / 2 + 1e-12 * exact))
    assert sum(error > 1 for error in errors) <= 6 and max(errors) < 2


def test_a_cut_of_one_in_a_hundred_million_is_found_in_a_mesh():
    net = grid(8, 0.9999)
    result = analyze(net, method="sample", precision=0.03)
    assert result.unreliability == pytest.approx(analyze(net).unreliability, rel=0.06)


def test_one_seed_gives_one_answer_on_any_number_of_cores(monkeypatch):
    monkeypatch.setattr(sample, "_BATCH_EFFORT", 2e4)  # many batches, so that their order matters
    results = []
    for cores in (1, 3):
        monkeypatch.setattr(pools, "cores", lambda cores=cores: cores)
        with pools.sampling_pool() as pool:
            assert pool.width == cores
        results.append(analyze(bridge(), method="sample", seed=5, precision=0.005))
    assert results[0] == results[1] != analyze(bridge(), method="sample", seed=6, precision=0.005)


def test_seeing_no_failure_leaves_an_upper_bound():
    with pytest.warns(ModelWarning, match="short of"):
        result = analyze(bridge(reliabilities=[1] * 5), method="sample")
    assert result.unreliability == result.interval[0] == 0 < result.interval[1] < 1e-5


def test_a_run_that_hits_its_limit_of_effort_says_so(monkeypatch):
    monkeypatch.setattr(sample, "_MAX_EFFORT", 1)
    with pytest.warns(ModelWarning, match="short of a precision of 0.001"):
        result = analyze(grid(6, 0.99), method="sample", precision=0.001)
    assert result.interval[0] < result.unreliability < result.interval[1]


def test_auto_samples_past_the_limit_and_says_so():
    exact, result = analyze(grid(7)), analyze(grid(7), max_states=100, precision=0.03)
    assert (exact.method, exact.interval, exact.seed) == ("exact", None, None)
    assert (result.method, result.seed) == ("sampled", 0) and "100" in result.reason
    assert result.unreliability == pytest.approx(exact.unreliability, rel=0.06)
    assert "estimate" in str(result) and "95 %" in str(result)


@pytest.mark.parametrize(
    ("net", "limit"), [(bridge(), 1), (grid(7), 100), (grid(25), None), (grid(70), None)]
)
def test_exact_refuses_past_the_limit_and_names_the_way_round(net, limit):
    with on_command_line(), pytest.raises(LimitError, match="--method sample"):
        analyze(net, method="exact", max_states=limit)


def test_kernels_run_where_no_cache_can_be_written():
    """Source that lies in no folder stands in for a read-only install with a read-only home."""
    source = "from netrel.engine.jit import kernel\nprint(kernel(lambda x: x + 1)(1))"
    run = subprocess.run([sys.executable, "-c", source], capture_output=True, text=True)
    assert run.stdout == "2\n"
