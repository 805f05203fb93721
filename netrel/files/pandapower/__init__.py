"""Grids made with pandapower, from its JSON files or its `net` object. pandapower is never imported.

A net is a set of tables, and a row of one is an *element*. A bus becomes a node. A *branch*, which is a
line, a transformer or a switch between two buses, becomes cables. The columns that pandapower does not
define are *extra*, and are read as a graph's attributes are.
"""
