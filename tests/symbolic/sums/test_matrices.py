"""Connection matrices, and the sums saved as a formula."""

from itertools import combinations

import pytest

from netrel import InputError, LimitError, Network, Station, check_formula, formula, save, signed_sums

END = {"a": 0.97, "b": 0.95, "c": 0.93}


def parallel(count):
    net = Network("in", "out")
    for number in range(count):
        net.add_cable(f"c{number}", "in", "out")
    return net


def test_an_end_of_three_groups_has_the_published_matrices():
    matrices = signed_sums(Station(END, 0.9, {"a": 0.9}), matrices=True).to_dict()["matrices"]
    assert [matrix["name"] for matrix in matrices] == ["M1_X", "M2_X"]
    assert all(matrix["entries"] == [[0, 1, 1], [1, 0, 1], [1, 1, 0]] for matrix in matrices)
    assert matrices[1]["subgraphs"] == [["X.a", "X.b"], ["X.a", "X.c"], ["X.b", "X.c"]]


def test_sets_of_parallel_cables_connect_if_they_differ_in_one():
    matrices = signed_sums(parallel(6), matrices=True).matrices
    assert len(matrices) == 5
    for size, matrix in enumerate(matrices, 1):
        sets = [set(chosen) for chosen in combinations(range(6), size)]
        assert matrix.entries == tuple(tuple(int(len(a - b) == 1) for b in sets) for a in sets)


def test_matrices_come_only_on_request_and_within_a_limit():
    assert "matrices" not in signed_sums(parallel(7)).to_dict()
    with pytest.raises(LimitError, match="M3 would have 35 rows"):
        signed_sums(parallel(7), matrices=True)


def test_a_stations_sums_are_saved_end_by_end(tmp_path):
    station = Station(END, 0.9, END)
    sums = signed_sums(station, matrices=True)
    for name in ("s.txt", "s.tex", "s.py"):
        save(sums, tmp_path / name)
    text, latex = ((tmp_path / name).read_text("utf-8") for name in ("s.txt", "s.tex"))
    assert "F_X = S0_X - S1_X + S2_X\nF_CP = CP\n" in text
    assert "F = F_X*F_CP*F_Y\n# Connection matrix M1_X" in text
    assert check_formula(station, text).agrees
    assert all(piece in latex for piece in ("$S_{2Y} = ", r"F_{X} \cdot F_{CP} \cdot F_{Y}", "M_{2X} = "))
    assert (tmp_path / "s.py").read_text("utf-8") == formula(station, "sums").export("python")
    with pytest.raises(InputError, match="ends in one of"):
        save(check_formula(station, text), tmp_path / "check.tex")


def test_sums_with_too_many_terms_give_no_formula():
    with pytest.raises(LimitError):
        formula(parallel(19), "sums")
