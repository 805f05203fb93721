"""The column in which a row gives, as JSON, the properties that fit no plain cell."""

from netrel.errors import at
from netrel.files.register import rows
from netrel.files.register.layout import MORE
from netrel.network.graphs.data import from_json
from netrel.network.properties.resolving import Properties, keyed
from netrel.network.properties.table import PROPERTIES
from netrel.tables.reader import Records


def spread(records: Records) -> None:
    """Move each property from that column into one of its own."""
    if MORE not in records.columns:
        return
    rows.convert(records, MORE, _properties_in)
    columns, problems = records.columns, {}
    for place, more in enumerate(columns.pop(MORE)):
        for key, value in (more or {}).items():
            if key not in columns:
                columns[key] = [None] * len(records.lines)
            if columns[key][place] is not None:
                problems[place] = f"{key} is given in its own column and in {MORE}; keep one"
            columns[key][place] = value
    rows.refuse(records, problems)


def _properties_in(text: str) -> Properties:
    with at(MORE):
        given = keyed(from_json(text), tuple(PROPERTIES))
        return {key: PROPERTIES[key].check(key, value) for key, value in given.items()}
