"""The choice between a kernel and the plain path, which must change nothing but the time."""

import os
import pkgutil
import random
import subprocess
import sys
from collections import defaultdict

import numpy as np
import pytest

import netrel
from netrel.engine import kernels
from netrel.engine.compiler import compile_problem
from netrel.engine.diagram import evaluate
from netrel.engine.diagram.residues import Residues
from netrel.engine.frontier import array_search
from netrel.engine.kernels import Kernel, price, worth_loading
from netrel.engine.ordering import order, without_kernels
from netrel.network.to_problem import problem_of
from tests.benchmarks.engine import model
from tests.oracle import random_network

pytestmark = pytest.mark.filterwarnings("ignore::netrel.ModelWarning")


def python(code, cache):
    environment = os.environ | {"NUMBA_CACHE_DIR": str(cache)}
    done = subprocess.run([sys.executable, "-c", code], env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_every_kernel_that_is_priced_exists():
    values = [value for module in (evaluate, without_kernels) for value in vars(module).values()]
    nested = [member for value in values if type(value) is tuple for member in value]
    names = {value.name for value in values + nested if isinstance(value, Kernel)}
    assert len(names) >= 8
    for name in names:
        function = pkgutil.resolve_name(name)
        assert f"{function.__module__}.{function.__name__}" == name


def test_small_jobs_add_up_to_the_price(monkeypatch):
    monkeypatch.setattr(kernels, "price", price)
    monkeypatch.setattr(kernels, "loaded", {"another"})
    monkeypatch.setattr(kernels, "_plain_seconds", defaultdict(float))
    kernel = Kernel("netrel.engine.absent.kernel", 5.0)
    assert [worth_loading(2.0, kernel) for _ in range(3)] == [False, False, True]
    kernels.loaded.add(kernel.name)
    assert price(kernel) == 0


def test_the_price_falls_once_a_kernel_is_cached_and_again_once_it_is_loaded(tmp_path):
    code = """
import numpy as np
from netrel.engine.kernels import Kernel, price
kernel = Kernel("netrel.engine.diagram.passes.forward", 100.0)
print(price(kernel))
from netrel.engine.diagram.many_inputs import forward
p, q = np.array([0, 1, 0.25, 0]), np.array([1, 0, 0.75, 0])
forward(np.array([[2, 0, 1]], np.uint32), p, q)
print(price(kernel), p[3])
"""
    cold, loaded, value = map(float, python(code, tmp_path).split())
    warm, loaded_again, value_again = map(float, python(code, tmp_path).split())
    assert cold > 100 > 1 > warm > loaded == loaded_again == 0
    assert value == value_again == 0.75


def test_a_first_run_on_some_hundred_cables_loads_no_kernel(tmp_path):
    code = """
import sys, netrel
from tests.benchmarks.engine import model
for net in (model("tata"), model("tata", all_targets=True, nodes=True), model("north-america")):
    netrel.analyze(net), netrel.importance(net)
print("numba" in sys.modules)
"""
    assert python(code, tmp_path).split() == ["False"]


@pytest.mark.parametrize("one_way", [0, 0.3])
def test_the_price_changes_no_result(one_way, monkeypatch):
    def results(seconds):
        monkeypatch.setattr(kernels, "price", lambda *needed: seconds)
        net = random_network(random.Random(seed), 14, 28, one_way=one_way, failing=2, risks=2)
        compiled = netrel.compile(net)
        rows = np.random.default_rng(seed).uniform(0.5, 1, (3, len(compiled.components)))
        bounded = netrel.analyze(net, method="bounded", precision=0.1)
        numbers = [netrel.analyze(net).unreliability, bounded.unreliability, *compiled.reliability(rows)]
        return (repr(compiled), bounded.method), [*numbers, *compiled.derivatives()]

    monkeypatch.setattr(order, "PLAIN_WORK", -1)
    for seed in range(6):  # noqa: B007
        (kind, free), (same_kind, dear) = results(0.0), results(1e9)
        assert kind == same_kind
        assert dear == pytest.approx(free, rel=1e-9, abs=0)


def test_numpy_serves_the_widest_frontier_that_it_takes(monkeypatch):
    slots, stream = [], array_search.stream
    monkeypatch.setattr(
        array_search, "stream", lambda plan, *rest: slots.append(plan.slots) or stream(plan, *rest)
    )
    net = netrel.Network(0, all_targets=True)
    for rung in range(1, 13):
        for other in range(max(rung - 11, 0), rung):
            if other == 0 or rung == 12 or other == rung - 1:
                net.add_cable(f"{other}-{rung}", other, rung, reliability=0.7)
    expected = netrel.analyze(net).unreliability
    monkeypatch.setattr(
        order,
        "greedy_order",
        lambda neighbours, start: sorted(
            range(len(neighbours)), key=lambda node: (node != start, len(neighbours[node]))
        ),
    )
    monkeypatch.setattr(order, "PLAIN_WORK", -1)
    monkeypatch.setattr(kernels, "price", lambda *needed: 1e9)
    monkeypatch.setattr(without_kernels, "_RESTART_SHARE", 0)
    assert netrel.analyze(net).unreliability == pytest.approx(expected, rel=1e-12)
    assert slots == [12]


def test_a_search_far_larger_than_predicted_goes_to_the_kernels(monkeypatch):
    net = model("giul39")
    expected = netrel.analyze(net).unreliability
    attempts, attempt = [], without_kernels._attempt

    def with_little_leeway(order, plan, budget, leeway, run):
        attempts.append(attempt(order, plan, budget, 0.01, run))
        return attempts[-1]

    monkeypatch.setattr(kernels, "price", lambda *needed: 1e9)
    monkeypatch.setattr(without_kernels, "_attempt", with_little_leeway)
    assert netrel.analyze(net).unreliability == expected
    assert attempts == [None]


@pytest.mark.parametrize("seconds", [0.0, 1e9])
def test_residues_match_whole_numbers(seconds, monkeypatch):
    monkeypatch.setattr(kernels, "price", lambda *needed: seconds)
    diagram, prime = compile_problem(problem_of(random_network(random.Random(0), 8, 16))), 67_108_859
    inputs = np.random.default_rng(0).integers(0, prime, (diagram.components, 5))
    expected = [diagram.fold(row, [1 - p for p in row])[0] % prime for row in inputs.T.tolist()]
    assert Residues(diagram, 5, 1).of(inputs, prime).tolist() == expected
