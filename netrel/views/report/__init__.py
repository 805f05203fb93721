"""The report: one document to hand over, with the answer, every analysis that applies, and what they rest on.

A *section* (`sections/`) runs the analysis that it needs on a *study*, which is the network with its answer
and the user's options (`section.py`). It returns *blocks*, such as paragraphs, tables and pictures, that
belong to no file format (`blocks.py`), and *findings*, which are its sentences for the summary at the top.
`document.py` gathers these, `to_html.py` renders them, and `page.py` holds `netrel.report` itself.

To add a section, write one module in `sections/` and list it in `sections/__init__.py`.
"""
