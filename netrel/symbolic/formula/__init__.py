"""The reliability as a formula.

`formula` is the entry point. A formula is a list of *lines*, `name = expression`, of which the last is the
result (`lines`). `expanded`, `factored`, `polynomial` and `over_time` build the lines of each *form*.
"""
