"""Graph files, with a module for each format.

A format's module has `parse`, which states a file's text as a `network.graphs.data.Graph`, and `render`,
which does the reverse. Its `read` and `write` hand these to `reading` and `writing`, which do the rest.
`UNWRITABLE` is the pattern of text that the format cannot hold as it is, and that is percent-encoded.
"""
