"""New links that nobody has listed: every one up to some length, from the nodes' coordinates.

`routes` finds the pairs of nodes and estimates their lengths, `design` says what a new link is like, and
`offers` makes options of both. Those are too many to evaluate each, so they are *screened*: by `screen` where
any working route serves, and by `ties` in a grid that is run with open points.
"""
