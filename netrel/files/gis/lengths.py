"""The cables' lengths: as stated, or else as drawn."""

import statistics
from collections.abc import Sequence

from netrel.errors import warn
from netrel.files.gis.attributes import Attributes
from netrel.tables.units import LENGTH
from netrel.wording import figure

_LEAST, _MOST, _SLACK_KM = 0.8, 1.5, 0.03
"""A stated length is expected within these multiples of the drawn one, give or take the slack at its ends."""


def settle_lengths(table: Attributes, drawn_km: Sequence[float | None]) -> None:
    """Fill the gaps in the column of lengths, and warn where it disagrees with the map."""
    _find_unit(table, drawn_km)
    stated = table.values("length_km")
    pairs = list(zip(stated, drawn_km, strict=True))
    far = [place for place, (own, drawn) in enumerate(pairs) if own is not None and _is_far(own, drawn)]
    if far:
        own, drawn = pairs[far[0]]
        warn(
            f"{table.layer.features(far)}: the stated length is used, but is far from that of the line; "
            f"the first states {figure(own)} km, and is drawn {figure(drawn)} km long"
        )
    if None in stated:
        table.put("length_km", [drawn if own is None else own for own, drawn in pairs])


def _is_far(stated: float, drawn: float | None) -> bool:
    return drawn is not None and not _LEAST * drawn - _SLACK_KM <= stated <= _MOST * drawn + _SLACK_KM


def _find_unit(table: Attributes, drawn_km: Sequence[float | None]) -> None:
    """Where a header states no unit, the lines may show it."""
    match = table.matches.get("length_km")
    if match is None or match.unit or match.named or match.remark:
        return
    header = table.headers["length_km"]
    given = table.columns[header]
    ratios = [
        own / drawn
        for own, drawn in zip(given, drawn_km, strict=True)
        if isinstance(own, float | int) and own > 0 and drawn
    ]
    for unit in ("m", "km", "ft"):
        if ratios and _LEAST <= statistics.median(ratios) * LENGTH[unit].size / 1000 <= _MOST:
            doubt = f"states no unit, so it is read as {unit}, which agrees with the lines"
            warn(f"{table.layer.title}: column {header!r}: {doubt}")
            table.put("length_km", given, f"{header} ({unit})")
