"""The report: one document to hand over, with the answer, the analyses behind it, and what they rest on.

The report leads with one *objective*, which `choice.py` chooses by default. A *section* (`sections/`)
that serves it works from a *study* (`study.py`): the network with its analyses and the user's options. It
returns *blocks*, such as paragraphs, tables and pictures, that belong to no file format (`blocks.py`), and
*findings*, which are its sentences for the summary at the top. `document.py` gathers these, `to_html`,
`to_pdf` and `to_word` render them, and `page.py` holds `netrel.report` itself.

To add a section, write one module in `sections/` and list it in `sections/__init__.py`.
"""
