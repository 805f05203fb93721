"""Choose the order in which the search decides a core's links, so that the frontier stays narrow.

The states grow about threefold with each node of the frontier, and faster with failing nodes or one-way
links. `order.ordered` is the entry point. It starts from a `greedy` order, and improves on it by a `beam`
search for as long as that is cheap beside the search that `cost` predicts. `without_kernels` settles for
greedy orders and an uncompiled search where that is done sooner.
"""
