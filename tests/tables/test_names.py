import pytest

from netrel.tables.names import lookalikes


@pytest.mark.parametrize(
    "other", ["box-1", "Box - 1", "Bóx-1", "Box\u20131", "Box-1;", "Box-1.0", "Box\u200b-1"]
)
def test_one_name_typed_in_two_ways_is_found(other):
    assert lookalikes(["Box-1", "Box-2", other, "Box-1"]) == [["Box-1", other]]


def test_names_that_differ_in_a_digit_or_an_inner_mark_are_left():
    assert lookalikes(["1.1", "11", "1-1", "1.10", "10", "1"]) == []


def test_leading_zeros_and_letters_of_the_same_shape_are_lookalikes():
    for pair in (["012", "12"], ["RS-04", "RS-4"], ["KOC2", "\u041a\u041e\u04212"], ["B1O", "B10"]):
        assert lookalikes(pair) == [pair]
    assert not lookalikes(["10", "100", "1", "0", "101", "11", "2.05", "2.5", "L1", "1 Oak", "10ak"])
