"""Life-data analysis: `life.fit` fits a failure law to the ages at which items failed or still worked.

A *survivor* (a right-censored life) still worked when it was last seen. A *late entry* (a left-truncated
life) was already old when the records began. `estimates` maximises each law's likelihood, `fit` ranks the
laws and holds the result, and `kaplan_meier` gives the points of the probability plot.
"""
