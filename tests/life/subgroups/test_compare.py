import itertools
import json
import math
from fractions import Fraction

import numpy as np
import pytest
from scipy import stats

import netrel
from netrel import InputError, LimitError, ModelWarning, life
from netrel.life.subgroups import splitting
from netrel.life.subgroups.mean_tests import decide
from netrel.life.subgroups.resampling import Family, Sampler, interpolated

pytestmark = pytest.mark.filterwarnings("error")

EXAMPLE = [0.55, 0.688, 0.542, 0.995]


def compare(value, attributes=None, **options):
    by = () if options.get("group") else list(attributes or ())
    return life.compare({"value": value} | (attributes or {}), by=by, **options)


def first(values, size, **options):
    """The findings on the first `size` values."""
    labels = {"g": np.arange(len(values)) < size}
    return compare(values, labels, group={"g": True}, **options).subgroups[0]


def sampler(seed=0, **options):
    return Sampler(np.random.default_rng(seed), 0.05, **options)


def uniform_deviations(size):
    return np.abs(1 - 2 * sampler().means(lambda level: level, size)(60_000))


def test_the_papers_example_is_not_split():
    result = life.compare(EXAMPLE, uniform=(0, 1))
    (group,) = result.subgroups
    exact = 2 * (1.225**4 - 4 * 0.225**4) / 24  # Irwin–Hall, at 4 − 2.775
    assert (result.differs, group.method, round(group.mean, 3)) == (False, "exact", 0.694)
    assert group.p_value == pytest.approx(exact, rel=1e-12)
    assert group.simulation.p_value == pytest.approx(exact, abs=0.006)
    assert round(compare([0.694] * 4, uniform=(0, 1)).subgroups[0].p_value, 3) == 0.186


def test_the_papers_printed_figures_are_measured_from_the_samples_own_law():
    (group,) = life.compare(EXAMPLE, uniform=(0.5, 1)).subgroups
    deviation = abs(1 - group.mean / group.population_mean)
    assert deviation == pytest.approx(0.075)
    assert np.mean(uniform_deviations(4) > deviation) == pytest.approx(0.80, abs=0.01)


def test_the_papers_steps_split_its_own_example_because_every_value_is_above_a_half():
    result = life.compare(EXAMPLE, uniform=(0, 1), rule="simulation")
    run = result.subgroups[0].simulation
    assert (result.differs, run.step, run.beta_risk) == (True, 6, 0)
    assert run.alpha_critical_mean == pytest.approx(stats.irwinhall.ppf(0.95, 4) / 4, abs=0.003)


@pytest.mark.parametrize(
    ("size", "median", "critical"),
    [(2, 0.293, 0.776), (4, 0.202, 0.562), (22, 0.084, 0.241), (150, 0.032, 0.092)],
)
def test_uniform_means_have_the_known_quantiles(size, median, critical):
    assert np.quantile(uniform_deviations(size), [0.5, 0.95]) == pytest.approx([median, critical], rel=0.015)


@pytest.mark.parametrize("alpha", [0.01, 0.05, 0.1, 0.2])
def test_equation_7_approximates_the_critical_deviation(alpha):
    fitted = (18.5 * alpha**2 - 7.33 * alpha + 1.48) / math.sqrt(22)
    assert np.quantile(uniform_deviations(22), 1 - alpha) == pytest.approx(fitted, rel=0.05)


def test_a_long_sample_against_a_uniform_law_is_labelled_as_sampled():
    values = np.random.default_rng(1).uniform(2, 5, 1001)
    (group,) = compare(values, uniform=(2, 5), alpha=0.5).subgroups
    z = (values.mean() - 3.5) / math.sqrt(0.75 / 1001)
    assert (group.method, group.p_value) == ("sampled", pytest.approx(2 * stats.norm.sf(abs(z)), abs=0.05))


def test_the_interpolated_law_joins_the_values_and_keeps_their_mean():
    values, levels = np.array([9.0, 1, 1, 2, 400]), (np.arange(10_000) + 0.5) / 10_000
    assert interpolated(values)(levels) == pytest.approx(np.quantile(values, levels, method="hazen"))
    assert interpolated(values)(levels).mean() == pytest.approx(values.mean())


@pytest.mark.parametrize(
    ("risks", "expected"),
    [
        ((0.04, 0.5), ("differs", 4)),
        ((0.3, 0.04), ("differs", 6)),
        ((0.3, 0.2), ("same", 8)),
        ((0.2, 0.3), ("differs", 8)),
        ((0.3, 0.31), ("undecided", 8)),
        ((0.31, 0.3), ("undecided", 8)),
    ],
)
def test_the_steps_follow_equation_3(risks, expected):
    assert decide(*risks, 0.05, 0.05) == expected


def test_a_lower_mean_gets_the_mirrored_steps():
    values = np.random.default_rng(2).exponential(size=40)
    one, other = first(values, 8).simulation, first(10 - values, 8).simulation
    assert (one.alpha_risk, one.beta_risk) == pytest.approx((other.alpha_risk, other.beta_risk), abs=0.006)
    assert one.alpha_critical_mean == pytest.approx(10 - other.alpha_critical_mean, abs=0.01)
    assert one.beta_critical_mean == pytest.approx(10 - other.beta_critical_mean, abs=0.01)


@pytest.mark.parametrize("seed", range(8))
def test_a_small_table_with_ties_gets_the_p_value_of_exact_arithmetic(seed):
    rng = np.random.default_rng(seed)
    tenths = [Fraction(int(n), 10) + 10**6 * (seed % 2) for n in rng.integers(1, 8, 11)]
    size = int(rng.integers(2, 10))
    sums, seen = [sum(part) for part in itertools.combinations(tenths, size)], sum(tenths[:size])
    tail = min(sum(each >= seen for each in sums), sum(each <= seen for each in sums)) / len(sums)
    group = first([float(each) for each in tenths], size, alpha=0.4)
    assert (group.method, group.p_value) == ("exact", pytest.approx(min(1, 2 * tail)))


@pytest.mark.parametrize("rows", [100, 2000])
def test_on_yes_or_no_data_the_sampled_p_value_is_hypergeometric(rows):
    values = np.zeros(rows)
    values[:12] = values[-(rows // 4 - 12) :] = 1
    group = first(values, 30)
    exact = 2 * stats.hypergeom.sf(11, rows, rows // 4, 30)
    assert (group.method, group.p_value) == ("sampled", pytest.approx(exact, abs=0.008))


def test_the_t_tests_agree_with_scipy():
    values = np.random.default_rng(3).lognormal(size=14)
    group = first(values, 5, alpha=0.3)
    peers = stats.ttest_1samp(values[:5], values.mean()), stats.ttest_ind(values[:5], values[5:])
    for ours, peer in zip((group.one_sample_t, group.two_sample_t), peers, strict=True):
        assert tuple(ours.to_dict().values()) == pytest.approx((peer.statistic, peer.df, peer.pvalue))


@pytest.mark.parametrize(("unit", "offset"), [(1e-300, 0), (1e306, 0), (1, 1e12)])
def test_neither_unit_nor_offset_changes_the_findings(unit, offset):
    values, labels = np.array([9.0, 12, 30, 14, 1, 2, 3, 5, 8, 2, 4, 1]), {"g": list("aaaabbbbcccc")}
    plain, moved = (compare(each, labels).subgroups[0] for each in (values, values * unit + offset))
    assert (moved.where, moved.corrected_p_value) == (plain.where, plain.corrected_p_value)
    assert moved.mean == pytest.approx(plain.mean * unit + offset, rel=1e-14, abs=0)
    assert moved.two_sample_t.statistic == pytest.approx(plain.two_sample_t.statistic)


@pytest.mark.parametrize("rule", ["permutation", "simulation"])
def test_constant_values_never_differ(rule):
    group = first([0.1] * 30, 7, rule=rule)
    assert (group.differs, group.p_value, group.simulation.verdict) == (False, 1, "same")
    assert group.to_dict()["two_sample_t"]["p_value"] is None
    assert len(compare([0.1] * 30, {"g": list("abc") * 10}, rule=rule).classes) == 1


def test_one_ordinary_row_is_not_split_for_having_no_spread():
    group = first([30, *range(60)], 1, rule="simulation")
    assert (group.differs, group.simulation.verdict) == (False, "undecided")
    assert math.isnan(group.one_sample_t.p_value)


def test_too_few_rows_to_ever_differ_get_a_warning():
    with pytest.warns(ModelWarning, match="with 2 of 5, no permutation p-value"):
        assert first([100, 101, 1, 2, 3], 2).p_value == pytest.approx(0.2)


def test_the_corrected_p_value_is_the_share_of_all_orders_with_as_high_a_score():
    values = np.array([9.0, 7, 0, 1, 1, 3, 2])
    groups = [np.array(rows) for rows in ([0, 1], [2, 3, 4], [5, 6], [0, 2, 5])]
    family = Family(values, groups, 1e-13, sampler())
    orders = np.array(list(itertools.permutations(values)))
    scores = [family.surprise(orders[:, g].mean(axis=1) - values.mean(), len(g), 7) for g in groups]
    exact = np.mean(np.max(scores, axis=0) >= scores[0][0] - 1e-9)
    assert family.corrected[0] == pytest.approx(exact, abs=0.005)
    assert family.p_values[0] == pytest.approx(2 / 21, abs=0.005)


def test_on_yes_or_no_data_the_score_is_half_the_g_statistic():
    values = np.array([1.0] * 12 + [0] * 18 + [1] * 13 + [0] * 57)
    g = stats.chi2_contingency([[12, 18], [13, 57]], correction=False, lambda_="log-likelihood").statistic
    family = Family(values, [np.arange(30)], 1e-13, sampler(brief=True))
    assert family.scores[0] == pytest.approx(g / 2, rel=0.02)


def test_about_alpha_of_skewed_tables_are_split_falsely_however_many_subgroups_are_tried():
    rng, splits = np.random.default_rng(4), 0
    for seed in range(150):
        columns = {"a": rng.integers(8, size=40), "b": rng.integers(2, size=40)}
        splits += compare(rng.lognormal(0, 1.5, 40), columns, alpha=0.2, seed=seed).differs
    assert stats.binomtest(splits, 150, 0.2).pvalue > 0.01


def test_outliers_in_tiny_groups_do_not_hide_a_difference_between_large_ones():
    rng, rows = np.random.default_rng(5), np.arange(1200)
    values = rng.lognormal(0, 1, 1200) * np.where(rows < 600, 1.5, 1)
    result = compare(values, {"pair": rng.permutation(rows // 2), "half": rows < 600})
    assert list(result.subgroups[0].where) == ["half"]


def test_the_split_finds_planted_classes_and_pools_the_values_that_are_alike():
    rows = np.arange(480)
    maker, soil = np.array(list("ABCD"))[rows % 4], np.array(["dry", "wet"])[rows // 4 % 2]
    values = (1 + rows // 8 % 10 / 10) * np.where(maker == "D", np.where(soil == "wet", 20, 10), 1)
    result = compare(values, {"soil": soil, "maker": maker})
    assert [(part.where, part.rows, part.mean) for part in result.classes] == [
        ({"maker": ["D"], "soil": ["wet"]}, 60, pytest.approx(29)),
        ({"maker": ["D"], "soil": ["dry"]}, 60, pytest.approx(14.5)),
        ({"maker": ["A", "B", "C"]}, 360, pytest.approx(1.45)),
    ]
    assert result.subgroups[1].within == {"maker": ["D"]}


@pytest.mark.parametrize("rule", ["permutation", "simulation"])
@pytest.mark.parametrize("seed", range(3))
def test_the_classes_hold_every_row_once(rule, seed):
    rng = np.random.default_rng(seed)
    columns = {name: rng.integers(kinds, size=150) for name, kinds in (("a", 9), ("b", 3))}
    values = rng.exponential(size=150) * 2.0 ** columns["a"] * (1 + columns["b"])
    result, covered = compare(values, columns, rule=rule, min_rows=4), np.zeros(150)
    for part in result.classes:
        inside = np.all(
            [np.isin(columns[c].astype(str), allowed) for c, allowed in part.where.items()], axis=0
        )
        assert (part.rows, part.mean) == (inside.sum(), pytest.approx(values[inside].mean()))
        assert part.rows >= 4
        covered += inside
    assert (covered == 1).all()
    json.dumps(result.to_dict(), allow_nan=False)


def test_the_seed_fixes_the_result_whatever_the_order_of_the_rows():
    rng = np.random.default_rng(6)
    values, labels = rng.exponential(size=60), rng.integers(3, size=60)
    result = compare(values, {"g": labels}).to_dict()
    assert compare(values[::-1], {"g": labels[::-1]}).to_dict() == result
    assert compare(values, {"g": labels}, seed=1).to_dict()["subgroups"] != result["subgroups"]


def test_a_split_that_reaches_its_limit_of_work_says_so(monkeypatch):
    monkeypatch.setattr(splitting, "MOST_WORK", 1)
    with pytest.warns(ModelWarning, match="limit of work"):
        result = compare(range(40), {"a": np.arange(40) // 20, "b": np.arange(40) // 10 % 2})
    assert (result.complete, len(result.classes)) == (False, 2)
    assert "unfinished" in str(result)


@pytest.mark.parametrize(
    ("values", "columns", "message"),
    [
        (range(8), {"g": ["PE", "pe"] * 4}, "'PE' and 'pe' count as different"),
        (range(-1, 7), {"g": list("ab") * 4}, "negative in 1 of 8 rows"),
        (range(8), {"g": list("ab") * 4, "id": range(8)}, "no value of 'id'"),
        (range(6), {"g": list("ab") * 3}, "too few rows"),
        (range(8), {"g": ["PE", "PE."] * 4}, "count as different"),
        ([*range(1, 8), 28], {"g": list("ab") * 4}, "sum of the others"),
    ],
)
def test_doubtful_input_gets_a_warning(values, columns, message):
    with pytest.warns(ModelWarning, match=message):
        compare(values, columns)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"value": [1, 2, math.nan, 4]}, "row 3: column 'value': the cell is empty"),
        ({"value": [], "attributes": {"g": []}}, "no rows"),
        ({"attributes": None}, "give one of"),
        ({"attributes": {"g": ["a"]}}, "differ in length"),
        ({"attributes": {"g": ["a"] * 4}}, "no subgroup to test"),
        ({"attributes": {"g": ["a"] * 4}, "group": {"g": "a"}}, "every row has g = a"),
        ({"group": {"g": "A"}}, "did you mean 'a'"),
        ({"group": {"h": "a"}}, "no column 'h'"),
        ({"group": "g=a"}, "group must map"),
        ({"uniform": (0, 9)}, "give one of"),
        ({"attributes": None, "uniform": (0, 3)}, "row 4: value must be between 0 and 3"),
        ({"attributes": None, "uniform": (0, math.inf)}, "two finite numbers"),
        ({"attributes": None, "uniform": (9, 0)}, "the lower first"),
        ({"rule": "simulate"}, "did you mean 'simulation'"),
        ({"alpha": 0.95}, "alpha must be"),
        ({"seed": -1}, "seed must be"),
        ({"min_rows": 1.5}, "min_rows must be"),
    ],
)
def test_bad_input_is_refused_with_its_cause(changes, message):
    with pytest.raises(InputError, match=message):
        compare(**{"value": [1, 2, 3, 4], "attributes": {"g": list("aabb")}} | changes)


def test_both_encodings_of_an_accent_are_one_label():
    labels = {"g": ["\u00e9", "e\u0301", "x", "x"] * 3}
    assert compare(range(12), labels, group={"g": "e\u0301"}).subgroups[0].rows == 6


def test_a_level_too_small_to_sample_is_past_a_limit():
    with pytest.raises(LimitError, match=r"use 0\.001 or more"):
        life.compare(EXAMPLE, uniform=(0, 1), alpha=1e-9)


def test_thousands_of_subgroups_are_past_the_limit_of_the_simulation_rule():
    with pytest.raises(LimitError, match="use the permutation rule"):
        compare(range(6000), {"pair": np.arange(6000) // 2}, rule="simulation")


@pytest.mark.parametrize("values", [[0.1] * 40, [1] * 20 + [5] * 20, range(40)])
@pytest.mark.parametrize("group", [None, {"_g": "$x^$"}])
def test_plots_take_any_label_and_values_without_spread(values, group):
    result = compare(values, {"_g": ["$x^$"] * 20 + [None] * 20}, group=group, alpha=0.3)
    assert b"mean" in netrel.plot(result)._render(".svg")
