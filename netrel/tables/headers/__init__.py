"""What one header means. A table's column and a graph's attribute are matched here alike.

A header is split into *words*, which the `lexicon` translates into English *terms*. It has a column's meaning
if it has the terms of one of that column's *phrases*, and every other word is known to change nothing or is
part of a unit. So one word that is not known is enough for a column to be left unread, and never misread.
"""

from netrel.tables.headers.matching import Match, Matcher, Unclear, misspelt
from netrel.tables.headers.words import parts_of, plain

__all__ = ["Match", "Matcher", "Unclear", "misspelt", "parts_of", "plain"]
