"""Documents for paper: PDF through Typst, and Word through python-docx. Neither needs a system package.

A *printout* is a title, a size of paper and a list of *pieces*, such as headings, tables and equations
(`pieces.py`). The report and a formula each make one, and `pdf.py` and `word.py` set it alike, with the same
widths of columns (`measures.py`). Text in a piece is only ever text, and never markup.
"""
