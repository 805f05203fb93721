"""Shrink a problem to the independent cores that need a search, with no change to its reliability.

`cores.reduce` is the entry point. It drops the links that lead to no target, merges links in series and in
parallel (`series_parallel`), splits what is left at its cut nodes (`blocks`), and repeats. The result is
signals s and cores c that share no component, so that

    R = ∏ R(s) · ∏ R(c).

`nested_rings` gives the diagram of a core that is made of rings upon rings, with no search.
"""
