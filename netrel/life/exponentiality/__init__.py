"""Tests of exponentiality: `life.test` asks whether a constant failure rate fits a lot of items.

*Time on test* is the time that all the items together have run, and a *spacing* is the time on test from
one failure to the next. A *criterion* is one statistic of the spacings, and its *null* is how it is
distributed if life is exponential. `spacings` and `criteria` compute these, and `verdict` judges them.
"""
