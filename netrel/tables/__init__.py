"""Tables, in and out: the one reader behind every command. It knows nothing of networks or statistics.

A *layout* lists the columns that a kind of table may have, each under netrel's *key* for it. `headers` says
which key a user's header means, here and for a graph's attributes. *Hints* are what the user says about
reading a table, such as its sheet. `reader.read` returns *records*: typed columns, with the *problems* of
the bad rows, which become an error, and the *doubts*, which become warnings.
"""
