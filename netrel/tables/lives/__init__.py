"""Tables of lives, as people and other programs keep them.

A row's *status* says how its life ended: in a failure at its time, with the item still working (a survivor,
right-censored), in a failure before its time (left-censored), or in one between two *bounds*.
"""
