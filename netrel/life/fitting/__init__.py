"""Life-data analysis: `life.fit` fits a failure law to the ages at which items failed or still worked.

A *survivor* (a right-censored life) still worked when it was last seen. A *late entry* (a left-truncated
life) was already old when the records began. An item that was *found failed* (an interval- or
left-censored life) failed between two ages; `inspections` checks such records. `estimates` maximises each
law's likelihood, or `inspected` does if items were found failed. That and `confidence`, which gives the
intervals, work on a `surface`. `fit` ranks the laws and holds the result, and `kaplan_meier` and `turnbull`
give the points of the probability plot.
"""
