"""Current rating: `life.ampacity` gives the current that a cable may carry, and the life that a load uses.

The *ampacity* is the steady current at which the conductor settles at its rated temperature. The
*conventional life* is that of the insulation at this temperature. A *duty cycle* is a list of steps of
load that repeats. `heating` turns current into temperature and temperature into ageing, `duty` adds
that up over a cycle, and `ampacity` checks the input and holds the result.
"""
