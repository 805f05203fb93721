"""Choose what to build within a budget: other switchgear, and new cables.

An *option* is one thing that could be built, and a *plan* is a set of options, held by their places in the
list. Gains do not add, so an objective is split into *terms*, each of which depends on few options and is
quick to evaluate for any plan.

`options` defines the options and builds them into a network, and `table` reads them. `terms` keeps the
tally, and `feeders` makes the terms of a supply index, and `connection` that of any other objective.
`links` offers new links from the coordinates. `groups` shares the budget among independent parts of the
network. `proof` tries every plan where they are few, and `search` looks for a good one where they are not.
`reinforcement` is the entry point, and `results` holds what it returns.
"""
