"""The analyses on a diagram of very few states. Their errors must cover enumeration, or the exact diagram."""

import itertools
import math
import random

import numpy as np
import pytest

import netrel
from netrel.analysis import diagrams
from netrel.analysis.curve import bounded
from netrel.engine import pruning
from netrel.engine.compiler import Compiler
from netrel.engine.ordering import order
from netrel.engine.pruning import Aim, Pruner
from netrel.errors import LimitError
from netrel.network.to_problem import chances_of, problem_of
from tests.analysis.timed import relaid, weibull
from tests.oracle import grid, random_network, works


@pytest.fixture
def past(monkeypatch):
    """A function after which no exact diagram fits, and no other holds more than so many states."""

    def refuse(self):
        raise LimitError("the exact search needs too many states")

    def limit(states):
        build = Pruner.evaluator

        def small(pruner, works, fails, aim):
            own = states // 2 if aim is bounded.TRIAL else states
            return build(pruner, works, fails, Aim(0, own, own))

        monkeypatch.setattr(Compiler, "exact", refuse)
        monkeypatch.setattr(pruning, "WHOLE_CORE", 0)
        monkeypatch.setattr(Pruner, "evaluator", small)
        diagrams._DIAGRAMS.clear()

    yield limit
    diagrams._DIAGRAMS.clear()


def ageing_grid(side=5, scale=300, seed=0, **more):
    rng = random.Random(seed)
    return relaid(
        grid(side),
        lambda part: {
            **weibull(2, scale),
            "age_years": rng.randint(5, 60),
            "cost": rng.randint(1, 4),
            **more,
        },
    )


def failing_states(net):
    """A row for each state in which the network is down: which components have failed."""
    names = list(net.components)
    states = itertools.product((False, True), repeat=len(names))
    down = [state for state in states if not works(net, set(itertools.compress(names, state)))]
    return np.array(down, bool).reshape(-1, len(names))


@pytest.mark.parametrize("seed", range(30))
def test_the_errors_cover_enumeration_at_any_chances(seed, monkeypatch):
    monkeypatch.setattr(pruning, "WHOLE_CORE", 0)
    monkeypatch.setattr(order, "PLAIN_WORK", -1)
    rng = random.Random(seed)
    net = random_network(rng, nodes=5, cables=11, one_way=0.15, failing=1, risks=1)
    states, count = failing_states(net), len(net.components)
    room = rng.choice([1, 8, 20])
    evaluator = Pruner(Compiler(problem_of(net))).evaluator(*chances_of(net), Aim(0, room, room))

    def true(q):
        return math.fsum(np.where(states, q, 1 - q).prod(axis=1))

    draw = np.random.default_rng(seed)
    own = np.array(chances_of(net)[1])
    rows = np.array([own, own * 1e-9, draw.random(count), draw.choice([0, 1e-7, 0.3, 1], count)])
    together = evaluator.chances(1 - rows, rows, failing=True), evaluator.errors(1 - rows, rows)
    for q, *in_batch in zip(rows, *together, strict=True):
        alone = (
            evaluator.chances(1 - q[None], q[None], failing=True)[0],
            evaluator.errors(1 - q[None], q[None])[0],
        )
        for least, error in (alone, in_batch):
            assert least * (1 - 1e-14) <= true(q) <= (least + error) * (1 + 1e-14)
        slopes = evaluator.slopes(1 - q, q)
        for place in range(count):
            failed, perfect = (true(np.where(np.arange(count) == place, end, q)) for end in (1.0, 0.0))
            assert abs(slopes.values[place] - (failed - perfect)) <= slopes.errors[place] + 1e-14 * failed

    better = own * draw.random(count)
    mixed = np.where(draw.random((40, count)) < 0.5, own, better)
    widest = evaluator.widest_gap(np.array([1 - own, own]), np.array([1 - better, better]))
    least = evaluator.chances(1 - mixed, mixed, failing=True)
    assert max(true(q) - value for q, value in zip(mixed, least, strict=True)) <= widest + 1e-14


def test_a_cable_that_is_out_costs_a_tiny_unreliability_no_digits(monkeypatch):
    monkeypatch.setattr(pruning, "WHOLE_CORE", 0)
    net = grid(4)
    q = np.full((2, len(net.components)), 1e-12)
    q[:, 10] = 1.0
    exact = netrel.compile(net).unreliability(q)
    evaluator = Pruner(Compiler(problem_of(net))).evaluator(1 - q[0], q[0], Aim())
    assert evaluator.chances(1 - q, q, failing=True) == pytest.approx(exact, rel=1e-9, abs=0)
    assert (evaluator.errors(1 - q, q) < 1e-9 * exact).all()


def test_importance_lies_within_its_errors(past):
    net = ageing_grid()
    exact = netrel.importance(net, fussell_vesely=False)
    assert exact.errors is None and exact.components[0].birnbaum_error is None
    past(500)
    found = netrel.importance(net, fussell_vesely=False)
    errors, truth = found.errors, {part.name: part for part in exact.components}
    assert 0 < exact.unreliability - found.unreliability <= errors.unreliability
    for part in found.components:
        true = truth[part.name]
        assert abs(part.birnbaum - true.birnbaum) <= part.birnbaum_error
        assert abs(part.criticality - true.criticality) <= errors.criticality
        assert math.isnan(part.raw) or abs(part.raw - true.raw) <= errors.raw * part.raw
        assert abs(part.rrw - true.rrw) <= errors.rrw * part.rrw
    assert "unlikely states are left out" in str(found)
    assert found.to_dict()["errors"]["criticality"] == errors.criticality


def test_wide_bounds_are_refused_and_compile_stays_exact(past):
    past(40)
    with pytest.raises(LimitError, match="only put the chance of failure between"):
        netrel.importance(grid(5))
    with pytest.raises(LimitError, match="analyze keeps no diagram"):
        netrel.compile(grid(5))


@pytest.mark.parametrize("until", [None, 600])
def test_a_curve_gives_what_it_knows_and_bounds_the_rest(past, until):
    modes = {"water": weibull(2, 300), "digging": {"failures_per_year": 3e-4}}
    net = relaid(grid(5), lambda part: {"modes": modes, "age_years": 20})
    exact_diagrams = diagrams._diagrams_of(net)
    past(900)
    found = netrel.curve(net, until_years=until, points=41, required_reliability=0.9999)
    diagrams._DIAGRAMS[net] = exact_diagrams
    exact = netrel.curve(net, until_years=found.times_years[-1], points=41, required_reliability=0.9999)
    bounds = found.bounds
    assert exact.bounds is None
    assert math.isnan(found.mttf_years) and 0 < bounds.mttf_at_least_years < exact.mttf_years
    early, late = bounds.time_to_required_years
    assert early <= exact.time_to_required_years <= late < 1.01 * early
    for (low, high), true in zip(bounds.unreliability, exact.unreliability, strict=True):
        assert low * (1 - 1e-12) <= true <= high * (1 + 1e-12)
    given = ~np.isnan(found.unreliability)
    assert given.all() == (until is None)
    assert np.array(found.unreliability)[given] == pytest.approx(
        np.array(exact.unreliability)[given], rel=0.01
    )
    misses = abs(np.array(found.hazard_per_year) - exact.hazard_per_year)
    assert not (misses > bounds.hazard_errors_per_year).any() and np.isfinite(misses[1])
    for mode, true in zip(found.modes, exact.modes, strict=True):
        assert mode.name == true.name and abs(mode.share - true.share) <= bounds.share_error < 0.01
    assert "at least" in str(found)


@pytest.mark.parametrize(("states", "proved"), [(500, False), (100_000, True)])
def test_a_plan_is_optimal_only_if_the_gap_allows_it(past, states, proved):
    net = ageing_grid()
    names = list(net.cables)[:10]
    exact, compiled = netrel.renew(net, 6, candidates=names), netrel.compile(net)
    assert exact.optimal and exact.errors is None
    past(states)
    found = netrel.renew(net, 6, candidates=names)
    true = compiled.unreliability({cable["name"]: cable["unreliability_after"] for cable in found.cables})
    assert found.optimal == proved
    assert found.lower_bound <= exact.after * (1 + 1e-12)
    assert found.after * (1 - 1e-12) <= true <= found.after + found.errors["after"]
    assert found.before * (1 - 1e-12) <= exact.before <= found.before + found.errors["before"]
    assert found.replace == exact.replace


def test_the_laws_uncertainty_states_its_error(past):
    doubt = {"parameters": ["failures_per_year"], "log_covariance": [[0.1]]}
    net = relaid(grid(5), lambda part: {"failures_per_year": 1e-3, "uncertainty": doubt})
    exact = netrel.analyze(net, draws=100).uncertainty
    assert exact.error is None
    past(900)
    result = netrel.analyze(net, draws=100)
    found = result.uncertainty
    for least, true in zip((*found.interval, found.median), (*exact.interval, exact.median), strict=True):
        assert least <= true * (1 + 1e-12) and true <= least + found.error
    assert "may be higher by" in str(result)


def test_reinforce_states_its_error(past):
    net, options = ageing_grid(), [{"name": "spur", "from": "0", "to": "6", "reliability": 0.999, "cost": 1}]
    exact = netrel.reinforce(net, 1, objective="unreliability", options=options)
    assert exact.errors is None
    past(600)
    found = netrel.reinforce(net, 1, objective="unreliability", options=options)
    assert found.build == exact.build == ["spur"] and not found.optimal
    assert found.before <= exact.before <= found.before + found.errors["before"]
    assert found.after <= exact.after <= found.after + found.errors["after"]


def test_the_report_keeps_its_sections(past):
    past(900)
    report = netrel.report(ageing_grid(repair_hours=10), budget=4)
    assert not {"importance", "curve", "availability", "renewal"} & set(report.left_out)
    assert report.html.count("unlikely states are left out") >= 3
