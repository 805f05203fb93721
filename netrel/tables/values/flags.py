"""The words for yes and no, in a table's cell and a graph's attribute alike."""

_YES = "true yes y t 1 1.0 1,0 -1 x a i ja j wahr ano áno pravda tak prawda igen igaz da"
_NO = "false no n 0 0.0 0,0 nein falsch ne nie nepravda fałsz nem hamis nu"
_WORDS = dict.fromkeys(_YES.split(), True) | dict.fromkeys(_NO.split(), False)


def yes_or_no(value: object) -> bool | None:
    """What `value` says, or None if it is no such word.

    >>> yes_or_no("Ja"), yes_or_no(0), yes_or_no("perhaps")
    (True, False, None)
    """
    return _WORDS.get(str(value).strip().casefold())
