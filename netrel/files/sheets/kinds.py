"""The kinds of sheet in a workbook, and what people call each."""

import re
from typing import Literal

from netrel.files.register.layout import NODES, RISKS, TYPES
from netrel.tables.headers import plain
from netrel.tables.layouts import Layout

SideKind = Literal["node", "type", "risk"]
SheetKind = Literal["node", "type", "risk", "cable", "failure", "setting", "note"]

LAYOUTS: dict[SideKind, Layout] = {"type": TYPES, "risk": RISKS, "node": NODES}

# A name with words of several kinds is of the first: "Cable types" holds types, and "Cable routes" risks.
_WORDS: dict[SheetKind, str] = {
    "type": "type types typ typen typy typu tipo tipos catalogue catalog katalog catalogo specs",
    "failure": "fault faults failures outages incidents storungen ausfalle poruchy awarie pannes averias",
    "risk": "risk risks srlg srlgs route routes trench trenches trough troughs duct ducts conduits corridors "
    "containment troughing "
    "risiko risiken trasse trassen kanale rizika trasy ryzyka risques tranchees riesgos rutas zanjas",
    "node": "node nodes box boxes substation substations station stations site sites bus buses busbars "
    "cabinets cubicles kiosks locations junctions joints pops vertices equipment knoten stationen verteiler "
    "schranke standorte uzly stanice rozvodny skrine wezly stacje szafy noeuds nœuds postes armoires nodos "
    "nudos subestaciones centros",
    "cable": "cable cables register lines links edges kabel leitungen kabely kable lignes lineas",
}
_ENDINGS: dict[SheetKind, tuple[str, ...]] = {  # of compound words
    "type": ("types", "typen"),
    "risk": ("trassen",),
    "node": ("stationen", "verteiler", "schranke", "stanice"),
}
_WHOLE_NAMES: dict[SheetKind, str] = {
    "setting": "model settings modell einstellungen nastaveni ustawienia modele modelo",
    "note": "notes",
}


def kind_named(sheet: str) -> SheetKind | None:
    """What a sheet's name says that it holds.

    >>> [kind_named(name) for name in ("Cable types", "11 kV substations", "Kabeltrassen", "Sheet2")]
    ['type', 'node', 'risk', None]
    """
    for kind, names in _WHOLE_NAMES.items():
        if plain(sheet) in names.split():
            return kind
    words = [plain(word) for word in re.findall(r"[^\W\d_]+", sheet)]
    for kind, known in _WORDS.items():
        if any(word in known.split() or word.endswith(_ENDINGS.get(kind, ())) for word in words):
            return kind
    return None
