import random
from fractions import Fraction

from netrel.laws.scalar import complement


def test_the_complement_is_that_of_the_decimal_as_typed():
    rng = random.Random(0)
    typed = [round(rng.random(), digits) for digits in range(19) for _ in range(100)]
    for probability in (*typed, 1e-15, 1e-16, 5e-324, 1 - 2**-53):
        assert complement(probability) == float(1 - Fraction(repr(probability)))
