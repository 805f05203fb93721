"""Thermal ageing: `life.thermal` fits the life of insulation against its temperature.

A *curve* gives the median life at each temperature. It is a straight line of ln(hours) on a *stress*,
which for the Arrhenius curve is 1/kelvin. The *index* is the temperature at which the median life is a
stated number of hours. `curves` fits the lines, and `thermal` checks the input and holds the result.
"""
