"""List the minimal cuts: the sets of components whose failure cuts off a target, with none to spare.

A cut's *order* is the number of its members. `search` finds the cuts of one core, and `combine.Structure`,
the entry point, expands them through the reductions into cuts of components.
"""
