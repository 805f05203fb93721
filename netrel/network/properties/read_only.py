"""A dict and a list that refuse to change.

A network works out each component's law when it is added, and analyses keep what they have compiled. An
edit of the properties would reach neither, so it is refused. In all else these are a dict and a list: they
equal plain ones, print like them and go into JSON. A copy or a pickle of one is plain, and can be edited.
"""

from typing import ClassVar, NoReturn

from netrel.network.properties.resolving import Properties


class _Refusing:
    __slots__ = ()

    _message: ClassVar[str] = (
        "a network's properties are read-only: use Network.replace, or build another network from a "
        "copy.deepcopy of them"
    )

    def _refuse(self, *args: object, **kwargs: object) -> NoReturn:
        raise TypeError(self._message)


class ReadOnlyDict(_Refusing, dict):
    """A dict that refuses every edit."""

    __slots__ = ()

    __setitem__ = __delitem__ = __ior__ = _Refusing._refuse
    update = setdefault = pop = popitem = clear = _Refusing._refuse

    def __reduce__(self) -> tuple[type, tuple[dict]]:
        return dict, (dict(self),)


class ReadOnlyList(_Refusing, list):
    """A list that refuses every edit."""

    __slots__ = ()

    __setitem__ = __delitem__ = __iadd__ = __imul__ = _Refusing._refuse
    append = extend = insert = remove = pop = clear = sort = reverse = _Refusing._refuse

    def __reduce__(self) -> tuple[type, tuple[list]]:
        return list, (list(self),)


def read_only(properties: Properties) -> Properties:
    """`properties`, with every list and table in them, in a form that cannot be changed.

    What is read-only already is shared and not copied, so a type's law is held once for all its cables.

    >>> bundle = read_only({"reliability": [0.9, 0.8]})
    >>> bundle == {"reliability": [0.9, 0.8]}
    True
    >>> bundle["reliability"].append(0.7)  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    TypeError: a network's properties are read-only: ...
    """
    if type(properties) is ReadOnlyDict:
        return properties
    result = ReadOnlyDict(properties)
    for key, value in properties.items():
        if type(value) is dict or type(value) is list:  # most are numbers, and this runs for every cable
            dict.__setitem__(result, key, _read_only_value(value))
    return result


def _read_only_value(value: object) -> object:
    if type(value) is dict:
        return read_only(value)
    if type(value) is list:
        return ReadOnlyList(map(_read_only_value, value))
    return value
