"""The columns of each kind of table, and what else people call them.

Headers are compared without case, accents, spaces or punctuation, so each is spelt here in that form.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

from netrel.tables.units import CURRENT, LENGTH, LIFE_TIME, RESISTANCE, TEMPERATURE, TIME, USE, Unit

Kind = Literal["text", "texts", "number", "numbers", "flag", "status", "date", "year"]
"""The plural kinds are lists, their items separated by `|`. A status is a flag that is true for a failure.
A date becomes a year with a fraction. So does a year, but there a whole number is never a day."""

NO_BLANK = object()


@dataclass(frozen=True)
class Column:
    """What one key's column holds, and the headers that it goes by."""

    kind: Kind
    names: str = ""
    """Other headers, less their unit. One that ends in "_" counts only with a unit, so "_" is one alone."""
    opposites: str = ""
    """Headers of a flag that says the reverse."""
    units: Mapping[str, Unit] = field(default_factory=dict)
    unit: str | None = None
    """What values are converted to. Without one they stay as they are, and the reader says their unit."""
    usual: float | None = None
    """For a header that ought to state its unit: larger values show that `unit` cannot be assumed."""
    least: float = 0
    most: float = math.inf
    blank: object = None
    """The value of an empty cell. NO_BLANK allows none, unless the whole column is empty."""
    words: str = ""
    """Phrases that name the column, best first and separated by commas. A phrase is terms of the lexicon in
    any order, with "|" between alternatives. One that ends in "_" counts only with a unit."""
    beside: str = ""
    """The terms that a header may have beside a phrase, since they do not change its meaning."""
    needs_unit: bool = False
    """Whether a header that has one of the phrases and no unit is an error."""
    groups: str = ""
    """Terms that may stand for many rows, as "line" does. Such a column is read only if no value repeats."""
    classes: str = ""
    """Vague terms. A column headed by one alone is read only if it has words that repeat."""
    only_marks: bool = False
    """Whether the column is left unread unless all its values are yes, no or empty."""
    two_faced: str = ""
    """Those of the `opposites` that some authors use the other way round."""
    open_ended: bool = False
    """Whether it is a bound, so that a cell such as "inf" is an empty one."""

    @property
    def is_numeric(self) -> bool:
        return self.kind in ("number", "numbers")


class Layout(NamedTuple):
    """The columns of one kind of table, by key."""

    columns: Mapping[str, Column]
    required: tuple[str, ...] = ()
    chosen: bool = False
    """The user named these columns, so each must be there and the others are of no interest."""
    patchy: tuple[str, ...] = ()
    """The required columns in which some cells may be empty."""
    quiet_with: str | None = None
    """For a table that has many columns for other purposes: once this key is found, they are not listed."""
    among_sheets: bool = False
    """Whether its workbook is expected to have other tables, which are then not listed as unread."""
    life: str | None = None
    """In a table of lives, the key of the time. The bounds `lower` and `upper` may stand in for it."""


def _full(**columns: Column) -> dict[str, Column]:
    return {key: replace(column, blank=NO_BLANK) for key, column in columns.items()}


CABLE = "cable line section circuit asset part"
"""The terms for what a row of a register stands for."""

_END = "node place fitting end id name number"
FROM = Column(
    "text",
    "source start fromnode startnode frombus node1 nodea von od",
    words="z uzlu|stanice|rozvodny|wezla|stacji, from, node|place|end a, frm node, de|z, "
    "near|local end, fed|feed from, originates|originating",
    beside=_END,
)
TO = Column(
    "text",
    "target end destination tonode endnode tobus node2 nodeb nach bis do",
    words="to, node|place|end b, end, a, far|remote end, finish|terminates|terminating|termination",
    beside=_END,
)
"""The two ends of a cable."""

_NAME = Column(
    "text",
    "id cable cablename cableid cableno kabel kabelnr bezeichnung nazev nazwa nev",
    words="cable id|number, cable name, asset id|number, asset name, line|section|part id|number, "
    "line|section|part name, cable, asset|line, circuit id|name, name, "
    "affected|failed section|circuit|part",
    beside=f"{CABLE} id number affected failed faulted",
)
_TYPE = Column(
    "text",
    "cabletype typ kabeltyp typkabelu tipus tip",
    words="cable type, line type, cable|line kind, bauart, type, asset type, "
    "cable spec|specification|category|class, conductor|insulation|construction|build type, "
    "insulation|construction",
    beside="cable line id name std standard",
    classes="insulation construction",
)
_KM = Column(
    "number",
    "_ length len cablelength distance dist lange laenge delka dlzka dlugosc hossz",
    units=LENGTH,
    unit="km",
    usual=100,
    words="cable length, length, distance, route|fibre|fiber|sheath|span _",
    beside=f"{CABLE} route total laid mean run fibre fiber sheath measured actual design",
)
_LAID = Column(
    "year",
    "laid laidin datelaid layingyear yearoflaying installed yearinstalled dateinstalled installyear "
    "installdate installationyear installationdate yearofinstallation built yearbuilt "
    "commissioned commissioningyear baujahr verlegejahr rokpokladky rokbudowy",
    words="laid year|date, commission service, uvedeni do provozu year|date, year|date in service, "
    "verlegt|inbetriebnahme|commissioning|constructed|energised|energized|vintage",
    beside=f"{CABLE} year date service",
)
_REMOVED = Column(
    "year",
    "removed dateremoved removalyear removaldate retired yearretired decommissioned",
    words="removed year|date",
    beside=f"{CABLE} year date",
)
_COUNT = Column("number", "n quantity qty anzahl pocet liczba")
_STATUS = Column(
    "status",
    "status event failure fail observed ausgefallen ausfall porucha",
    opposites="censored cens censor censoring censoringindicator cnsr iscensored rightcensored suspended "
    "suspension survived zensiert",
    two_faced="cens censor censoring censoringindicator c",
    words="event observed|indicator, failure indicator, dead|died|death|fustat",
)
_CELSIUS = Column(
    "number", "_ temperature temp temperatur teplota", units=TEMPERATURE, unit="celsius", least=-273
)
_HOURS = Column("number", units=TIME, unit="hours", usual=math.inf)
_REPAIR = replace(
    _HOURS,
    names="repair repairtime mttr timetorepair reparaturzeit",
    words="repair time|duration, mttr, repair _",
    beside="mean time duration to mttr cable",
)


def _lives(key: str, age: Column) -> dict[str, Column]:
    """The columns of a table of lives, whose time has this `key`. All its ages are read as `age` is."""
    times = (
        "_ time life lifetime age duration timetofailure failuretime ttf survivaltime futime zeit cas czas"
    )
    bound = replace(age, open_ended=True)
    return {
        **_full(
            **{key: replace(age, names=f"{times} distance_ mileage_")},
            failed=_STATUS,
            entry=replace(age, names="entrytime entryage ageatentry tl lefttruncation"),
            count=replace(
                _COUNT, words="counts|weights|freq|frequency, number units|items, number in state, weight"
            ),
        ),
        "lower": replace(
            bound, names="lowerbound lowerlimit lowertime timelower intervalstart lastinspected"
        ),
        "upper": replace(bound, names="upperbound upperlimit uppertime timeupper intervalend"),
    }


LIVES = Layout(_lives("time", Column("number", units=LIFE_TIME | USE)), ("time",), life="time")
AGEING_TEST = Layout(
    _full(celsius=_CELSIUS) | _lives("hours", replace(_HOURS, units=LIFE_TIME)),
    ("celsius", "hours"),
    life="hours",
)
DUTY_CYCLE = Layout(
    _full(
        hours=Column("number", "_ duration", units=TIME, unit="hours", usual=math.inf),
        amps=Column("number", "_ current load strom proud", units=CURRENT, unit="amps"),
        celsius=_CELSIUS,
    ),
    ("hours",),
)
FAULT_LOG = Layout(
    {
        "mode": Column("text", "failuremode faulttype", blank=NO_BLANK),
        "up_hours": replace(_HOURS, names="up uptime"),
        "repair_hours": _REPAIR,
        "provisional_hours": replace(_HOURS, names="provisional provisionalrepair"),
        "definitive_hours": replace(_HOURS, names="definitive definitiverepair"),
    }
)
INVENTORY = Layout(
    {"year_laid": _LAID, "length_km": _KM, "type": _TYPE, "name": _NAME, "year_removed": _REMOVED},
    ("year_laid", "length_km"),
)
FAILURE_LOG = Layout(
    {
        "year": Column(
            "year",
            "date failuredate failureyear faultdate dateoffailure yearoffailure jahr datum rok data",
            words="failure date, failure year, occurred date|year, date, failure|occurred time, "
            "year, occurred, failure start|beginn",
            beside="date time failure occurred from and on /",
        ),
        "year_laid": _LAID,
        "type": _TYPE,
        # There, an id numbers the failure.
        "name": replace(_NAME, names=_NAME.names.removeprefix("id "), words=f"{_NAME.words}, section|span"),
        "count": replace(
            _COUNT,
            names=f"{_COUNT.names} failures faults",
            blank=NO_BLANK,
            words="count|number failures|faults, count failure",
        ),
    },
    ("year",),
)
READINGS = Layout(
    {
        "name": _NAME,
        "megohms": Column(
            "number",
            "_ resistance insulation insulationresistance riso",
            units=RESISTANCE,
            unit="megohms",
            usual=math.inf,
        ),
        "date": Column("date", "year measured datemeasured datum data"),
    },
    ("name", "megohms"),
)
