"""The scale that turns a result's values into colours."""

import math
from collections.abc import Callable, Iterable

LOG_RATIO, LOG_RATIO_OF_MANY = 20, 5
"""A scale whose ends differ by this factor is logarithmic."""
MAX_RATIO, MAX_RATIO_OF_MANY = 10_000, 1000
"""Its reach from the worst value. Beyond it, all is equally harmless."""
MANY = 20
"""Of this many values, the best third count as harmless, which leaves the colours to the rest."""

_MOST_TICKS = 7


class Scale:
    """Places values between 0 (harmless) and 1 (worst), with round numbers at both ends."""

    def __init__(self, values: Iterable[float], *, high_is_bad: bool) -> None:
        usable = [value for value in values if 1e-300 < value < 1e300] or [1.0]
        usable.sort(reverse=not high_is_bad)
        many, worst = len(usable) >= MANY, usable[-1]
        harmless = usable[len(usable) // 3 if many else 0]
        reach = MAX_RATIO_OF_MANY if many else MAX_RATIO
        low, high = sorted((min(max(harmless, worst / reach), worst * reach), worst))
        self.high_is_bad = high_is_bad
        self.logarithmic = high >= (LOG_RATIO_OF_MANY if many else LOG_RATIO) * low
        if self.logarithmic:
            self.ticks = _ladder(2 * low if many and high_is_bad else low, high)
        else:
            self.ticks = _even_steps(low if many and low < 0.99 * high else 0.0, high)
        self.clipped = not self.ticks[0] <= usable[0] <= self.ticks[-1]

    def heat(self, value: float) -> float:
        low, high = self.ticks[0], self.ticks[-1]
        value = min(max(value, low), high)
        if self.logarithmic:
            share = math.log(value / low) / math.log(high / low)
        else:
            share = (value - low) / (high - low)
        return share if self.high_is_bad else 1 - share

    def steps(self, spell: Callable[[float], str]) -> list[tuple[float, str]]:
        """The ticks, worst first, each with its label."""
        ticks = sorted(self.ticks, reverse=self.high_is_bad)
        labels = [spell(tick) if tick else "0" for tick in ticks]
        if self.clipped:
            labels[-1] = f"{'≤' if self.high_is_bad else '≥'} {labels[-1]}"
        return list(zip(ticks, labels, strict=True))


def _ladder(low: float, high: float) -> list[float]:
    """Round numbers such as 1, 2, 5, 10 that enclose the range, as closely spaced as a key can show."""
    powers = range(math.floor(math.log10(low)) - 1, math.ceil(math.log10(high)) + 2)
    for leading in ((1, 2, 5), (1, 3), (1,)):
        rungs = [float(f"{digit}e{power}") for power in powers for digit in leading]
        first, last = max(rung for rung in rungs if rung <= low), min(rung for rung in rungs if rung >= high)
        ticks = [rung for rung in rungs if first <= rung <= last]
        if len(ticks) <= _MOST_TICKS:
            break
    return ticks


def _even_steps(low: float, high: float) -> list[float]:
    power = math.floor(math.log10((high - low) / (_MOST_TICKS - 1)))
    for size in (1, 2, 5, 10, 20):
        step = size * 10.0**power
        counts = range(math.floor(low / step), math.ceil(high / step - 1e-9) + 1)
        if len(counts) <= _MOST_TICKS:
            break
    return [step * count for count in counts]
