"""Failure rate by age: `life.fleet` sets a log of failures against an inventory of cables.

*Exposure* is length of cable times years in service. It is kept in *cells*, one for each calendar year
and whole age, and a *bin* joins neighbouring ages. A failure is *dated* if its cable's year laid is known.
`records` matches the two tables, `period` and `exposure` say what was watched, `curves` fits the rate,
`study` does all of that for one type of cable, and `fleet` for every type. `results` holds the findings.
"""
