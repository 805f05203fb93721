"""Cable registers: tables with a row for each cable, as CSV files, workbooks or data frames.

`layout` has the columns, most of which come from the table of properties. A register holds only cables, so
`writing` reports what else a network had. The cells themselves are read by `netrel.tables`.
"""
