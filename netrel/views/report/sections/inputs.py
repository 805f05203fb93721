"""The types and components as the model gives them."""

from collections.abc import Mapping, Sequence

from netrel.analysis.objectives import UNRELIABILITY
from netrel.network.components import Component
from netrel.network.properties.resolving import LAWS
from netrel.network.properties.table import PROPERTIES, report_titles
from netrel.views.report.blocks import MAX_ROWS, Block, Column, Facts, Paragraph, Row, Table
from netrel.views.report.section import Content, Section
from netrel.views.report.study import Study
from netrel.wording import chance

_FITTED_DIGITS = 6


def write(study: Study) -> Content:
    types, parts = study.net.types, list(study.net.components.values())
    blocks: list[Block] = []
    if types:
        blocks.append(Facts([(f"type {name}", _type(given)) for name, given in types.items()]))
    if len(parts) > MAX_ROWS:
        blocks.append(Paragraph(f"The first {MAX_ROWS} of {len(parts):,} components are listed."))
    properties = _property_columns(parts)
    columns = [
        Column("Name"),
        Column("Where"),
        *properties.values(),
        Column("Failure law"),
    ]
    if study.objective is UNRELIABILITY:
        columns.append(Column("Reliability", numeric=True))
    rows = [_row(study, part, list(properties)) for part in parts[:MAX_ROWS]]
    return Content([*blocks, Table(columns, rows, long=True)])


def _property_columns(parts: Sequence[Component]) -> dict[str, Column]:
    """A column for each property that has a title, and that some component has."""
    columns = {}
    for key, title in report_titles().items():
        if any(key in part.properties for part in parts):
            stated = PROPERTIES[key].column
            columns[key] = Column(title, numeric=stated is not None and stated.kind == "number")
    return columns


def _row(study: Study, part: Component, keys: Sequence[str]) -> Row:
    values = [_cell(part.properties.get(key, "")) for key in keys]
    cells = [part.name, study.places.where(part.name), *values, _law(part)]
    if study.objective is UNRELIABILITY:
        cells.append(chance(*part.chances) if part.chances else "–")
    return Row(cells, [part.name])


def _cell(value: object) -> str:
    """A fitted or counted number has more digits than a column has room for."""
    if isinstance(value, float):
        return f"{value:.6g}" if value < 1e5 else f"{value:.0f}"
    return _spelt(value)


def _type(given: Mapping[str, object]) -> str:
    if "uncertainty" in given:
        return f"{_spelt(given, _FITTED_DIGITS)}; fitted, with its uncertainty"
    return _spelt(given) or "no properties"


def _law(part: Component) -> str:
    """A component's own failure law, or where it comes from."""
    if part.out_of_service:
        return "out of service"
    own = {key: value for key, value in part.given.items() if key in (*LAWS, "combine")}
    return _spelt(own) if own else "of its type"


def _spelt(value: object, digits: int = 12) -> str:
    """Properties much as a model file has them."""
    if isinstance(value, Mapping):
        stated = (f"{key} {_nested(item, digits)}" for key, item in value.items() if key != "uncertainty")
        return ", ".join(stated)
    if isinstance(value, list | tuple):
        return ", ".join(_nested(item, digits) for item in value)
    return f"{value:.{digits}g}" if isinstance(value, float) else str(value)


def _nested(value: object, digits: int) -> str:
    text = _spelt(value, digits)
    return f"({text})" if isinstance(value, Mapping | list | tuple) else text


SECTION = Section("inputs", "Inputs", write)
