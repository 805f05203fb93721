"""The working tables add up to the statistics."""

import numpy as np
import pytest

from netrel import life


@pytest.mark.parametrize("raw", [False, True])
def test_the_working_gives_the_statistics(raw):
    times = np.sort(np.random.default_rng(3).exponential(5, 10))
    result = life.test(times, raw=raw, working=True)
    steps = result.working
    spacings = [step.spacing for step in steps]
    assert spacings == pytest.approx(np.arange(10, 0, -1) * np.diff(times, prepend=0))
    by_hand = [
        sum(step.squared_deviation for step in steps) / sum(step.value for step in steps) ** 2,
        sum(step.distance for step in steps),
        max(spacings) / min(spacings),
    ]
    assert by_hand == pytest.approx([test.statistic for test in result.tests])
    assert "max(|A|, |B|)" in str(result) and not life.test(times).working
