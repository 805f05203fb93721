"""A whole model from tables: a register of cables, and the tables of nodes, types and risks beside it.

Those three are the *side tables*. Each is a sheet of the register's workbook, a file of its own or a data
frame. `kinds` says what they are called, `workbook` which sheet is which, `side_tables` reads their rows,
`assembly` puts them into a network, and `reading` does it all for a register.
"""
