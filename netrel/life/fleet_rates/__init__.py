"""Failure rate by age: `life.fleet` sets a log of failures against an inventory of cables.

*Exposure* is length of cable times years in service. It is kept in *cells*, one for each calendar year
and whole age, and a *bin* joins neighbouring ages. A failure is *dated* if its cable's year laid is known.
`inventory` holds the cables and `records` matches the log with them. `period` and `exposure` say what was
watched, `counts` sets the failures against that, and `flaws` tells of the records that were incomplete.
`curves` fits the rate, `study` finds all about one type of cable, and `fleet` about every type. `results`
holds the findings. `by_age` starts from one table of lengths and failures at each age instead.
"""
