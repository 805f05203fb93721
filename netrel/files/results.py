"""Save a result: its tables at full precision, its JSON, or the failure laws that it found."""

import dataclasses
import json
import math
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import cast

from netrel.errors import InputError, at, listing, unknown
from netrel.results import Result
from netrel.storage.atomic import write_file
from netrel.storage.text import FilePath
from netrel.tables import writing

SUFFIXES = (*writing.SUFFIXES, ".json", ".toml")
FORMULA_SUFFIXES = (".tex", ".txt", ".mml", ".xml", ".py", ".c")
"""Under these, signed sums are saved as a formula."""

Record = dict[str, object]
Tables = dict[str, list[Record]]


def save_result(result: Result, path: FilePath, table: str | None = None) -> None:
    """A workbook holds every table of the result, and a CSV file the main one, unless `table` names one."""
    suffix = Path(path).suffix.lower()
    if hasattr(result, "save") and suffix != ".json":  # a formula, which has formats of its own
        result.save(path)
        return
    if suffix in FORMULA_SUFFIXES and table is None:
        from netrel.symbolic.formula.formula import formula_of_sums
        from netrel.symbolic.sums.signed_sums import SignedSums

        if isinstance(result, SignedSums):
            formula_of_sums(result).save(path)
            return
    with at(str(path)):
        if suffix not in SUFFIXES:
            raise InputError(f"the name of a result's file ends in one of {listing(SUFFIXES)}")
        types = result._types() if suffix == ".toml" else ""
        if suffix == ".toml" and not types:
            raise InputError("a .toml file takes failure laws, and this result has none")
        tables = tables_of(result) if suffix in writing.SUFFIXES or table else {}
        if table is not None and table not in tables:
            raise unknown("table", table, tables)
    if suffix in writing.SUFFIXES:
        writing.write_tables(path, tables if table is None else {table: tables[table]})
    elif suffix == ".toml":
        write_file(path, types)
    else:
        write_file(path, json.dumps(result.to_dict(), allow_nan=False) + "\n")


def tables_of(result: Result) -> Tables:
    """The result's JSON data as flat tables, named by its keys, with the main one first."""
    tables: Tables = {result._main_table: [], "summary": []}
    fields = _fields(result)
    if result._side_by_side:
        columns = {header: fields.pop(key) for key, header in result._side_by_side.items()}
        rows = zip(*cast(Iterable[Iterable[object]], columns.values()), strict=True)
        tables[result._main_table] = [dict(zip(columns, row, strict=True)) for row in rows]
    tables["summary"].append(_row(fields, "", {}, tables))
    return tables


def _fields(value: Result | Mapping[str, object]) -> Record:
    """As `to_dict`, but what is infinite stays so, and results within stay results."""
    if not isinstance(value, Result):
        return dict(value)
    own = {field.name: getattr(value, field.name) for field in dataclasses.fields(value) if field.repr}  # type: ignore[arg-type]
    if type(value).to_dict is Result.to_dict:
        return own
    return {key: own.get(key, item) for key, item in value.to_dict().items()}


def _row(fields: Record, within: str, owner: Record, tables: Tables) -> Record:
    """One record. The records that it holds go to tables of their own, each row marked with its `owner`."""
    row: Record = {}
    for key, value in fields.items():
        value = value.tolist() if hasattr(value, "tolist") else value
        if records := _records(value):
            name = f"{within}{key}"
            for record in records:
                label = {name: next(iter(record.values()))}
                own = owner | _row(record, f"{name}.", owner | label, tables)
                tables.setdefault(name, []).append(own)
        elif isinstance(value, Result | Mapping):
            inner = _row(_fields(value), f"{within}{key}.", owner, tables)
            row |= {f"{key}.{name}": item for name, item in inner.items()}
        elif key.endswith("interval"):
            low, high = cast(Iterable[object], value or (None, None))
            row |= {f"{key}.low": low, f"{key}.high": high}
        elif isinstance(value, float):
            row[key] = None if math.isnan(value) else float(value)
        else:
            row[key] = value if isinstance(value, int | list | tuple | None) else str(value)
    return row


def _records(value: object) -> list[Record]:
    """The rows that `value` makes if it is a list of records or named results, and otherwise none."""
    if isinstance(value, Mapping) and all(isinstance(item, Result) for item in value.values()):
        return [{"name": name} | _fields(item) for name, item in value.items()]
    if isinstance(value, list | tuple) and all(isinstance(item, Result | Mapping) for item in value):
        return list(map(_fields, value))
    return []
