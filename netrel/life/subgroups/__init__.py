"""Comparison of means: `life.compare` asks whether some rows of a table need a mean of their own.

A *subgroup* is the rows that share a label, and its *population* is the rows that it is tested against,
itself included. A *split* takes out the subgroups that differ, again and again, and leaves *classes*.
`compare` checks the input, and hands it to `one_subgroup` or `splitting`. The permutation tests are in
`resampling`, the simulation test and the t-tests in `mean_tests`, and the findings in `results`.
"""
