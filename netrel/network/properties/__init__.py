"""The properties of cables, nodes, risks and types.

`table` declares each property once, with one of the `checks`, and `devices` knows the switchgear. `resolving`
lays a component's properties over its type's and makes its failure law. `read_only` keeps them from edits.
"""
