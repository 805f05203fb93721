"""Headers as people write them: those that must be read, and those that must not."""

import itertools
import random

import pytest

from netrel.files.register.layout import NODES, REGISTER, RISKS, TYPES
from netrel.tables.headers import Matcher, Unclear
from netrel.tables.layouts import FAILURE_LOG

LAYOUTS = {"cables": REGISTER, "nodes": NODES, "types": TYPES, "risks": RISKS, "faults": FAILURE_LOG}
MATCHERS = {name: Matcher(layout.columns) for name, layout in LAYOUTS.items()}

MEANINGS = {
    (
        "cables",
        "name",
    ): "Asset ID; Cable No.; Cable #; CABLE_REF; assetId; Line; Line name; Equipment number; "
    "Circuit ID; Link ID; Section ID; Kabel-Nr.; Kabelnummer; Kabelbezeichnung; Číslo kabelu; "
    "Označení kabelu; "
    "Nr kabla; N° de câble; Nom du câble; Código del cable; ASSETID",
    (
        "cables",
        "from",
    ): "From manhole; Odkud; Skąd; Von UW; "
    "From substation; From box; FROM_NODE_ID; fromSite; Start node; Origin; Node A; A end; "
    "End 1; Site A; Bus 1; Sending end; From (substation); Von Station; Anfangsknoten; Startknoten; Z uzlu; "
    "Počáteční uzel; Węzeł początkowy; Od stacji; Poste de départ; De; Origine; Desde; Nodo origen; FROMSITE",
    ("cables", "to"): "Termination; Far end; Remote end; "
    "To substation; To box; TO_NODE_ID; toSite; End station; Node B; B end; Z end; Site Z; "
    "End 2; Receiving end; Nach Station; Endknoten; Zielstation; Do uzlu; Koncový uzel; Węzeł końcowy; "
    "Poste d'arrivée; À; Vers; Hasta; Nodo destino",
    ("cables", "type"): "Cable spec; Insulation type; "
    "Cable type; Line type; std_type; Type of cable; Kabelart; Bauart; Druh kabelu; "
    "Typ kabla; Rodzaj kabla; Type de câble; Tipo de cable",
    ("cables", "length_km"): "Route km; Run length (m); "
    "Length (m); Route length (km); Cable length in metres; LENGTH_M; lengthKm; "
    "Total length [m]; Kabellänge [m]; Délka kabelu (m); Długość [km]; Longueur (m); Longitud (km)",
    ("cables", "year_laid"): "Rok uvedení do provozu; "
    "Year installed; Installation date; INSTALL_YR; Year of construction; "
    "Date commissioned; In-service date; Inbetriebnahme; Einbaujahr; Rok uložení; Rok ułożenia; "
    "Année de pose; "
    "Date de mise en service; Año de instalación",
    ("cables", "year_removed"): "Year of removal; Decommissioning date; Rückbaujahr; Fecha de baja",
    (
        "cables",
        "risks",
    ): "Route; Cable route; Trough; Duct ID; SRLG; Shared risk group; Trasse; Kabeltrasse; Trasa",
    ("cables", "open"): "Switch state; Switch status; Normally open; Normal open point; Open/closed; "
    "Switch position (open/closed); Schaltzustand; Schalterstellung; Stav spínače; Stan łącznika",
    ("cables", "from_device"): "From device; Device at start; Switch at from end; Switchgear A",
    ("cables", "to_device"): "To device; Device at end; Switchgear B",
    ("cables", "repair_hours"): "Repair time (h); Mean time to repair (h); Repair duration [days]; MTTR_HRS; "
    "Hours to repair; Reparaturdauer (h); Doba opravy (h); Czas naprawy [godz.]; Durée de réparation (h); "
    "Tiempo de reparación (horas)",
    ("cables", "switching_hours"): "Switching time (min); Schaltzeit (h)",
    (
        "cables",
        "cost",
    ): "Replacement cost (EUR); Total cost; Cost (k€); Cost (Ft); Coût (€); Cost (2020 prices)",
    ("cables", "age_years"): "Cable age (years); Edad (años)",
    ("types", "name"): "Cable type; Type; Type name; Name; Kabeltyp; Typ kabelu; Type de câble",
    ("types", "cost_per_km"): "Cost per m (EUR); Cost (€/km); Unit cost (GBP/m); EUR/m; Kosten pro Meter",
    ("types", "failures_per_year"): "Failure rate (FIT); FIT; Annual failure rate; λ (1/a); Faults per year",
    ("types", "failures_per_100km_year"): "Failure rate (FIT/km); FIT/km; Ausfallrate (1/km/a); "
    "Intenzita poruch (1/100 km/rok); Taux de défaillance (par km et par an); Tasa de fallos (1/km·año)",
    (
        "nodes",
        "name",
    ): "Stationsname; Netzstation; "
    "Box; Substation; Bus; Site; Node ID; Substation name; Station; Knoten; Stanice; Poste",
    ("nodes", "customers"): "No. of customers; Customers; Customer count; NUM_CUSTOMERS; # customers; "
    "Connected customers; Anzahl Kunden; Kundenzahl; Počet odběratelů; Liczba odbiorców; Nombre de clients",
    ("nodes", "load_mw"): "Mean load (kW); Average demand [MW]; Load (kW); load_kw; Mittlere Last (kW); "
    "Annual consumption (MWh); Charge moyenne (kW)",
    (
        "nodes",
        "longitude",
    ): "Lon; Longitude (WGS84); Longitude (°); GPS lon; Längengrad; Zeměpisná délka; Longitud",
    ("nodes", "latitude"): "Lat; Latitude (deg); Breitengrad; Zeměpisná šířka; Latitud",
    ("nodes", "x"): "X; Easting; X coordinate; X (m); Rechtswert",
    ("nodes", "source"): "Source; Is source; Infeed",
    ("risks", "name"): "Risk; Route; Shared risk; Trough; SRLG ID; Name",
    ("faults", "year"): "Schadensdatum; Fault start; "
    "Date of fault; Fault date; Outage start date; Failure time; Date/time; EVENT_DATE; "
    "Störungsdatum; Datum poruchy; Data awarii; Date de la panne; Fecha de avería",
    ("faults", "name"): "Asset ID; Cable No.; Faulted cable; Faulted section; Kabelnummer",
}
NO_MEANING = {
    "cables": "From date; To date; Valid from; Start year; End date; From (km); From km; Start chainage; "
    "Cores; "
    "Cores used; Spare cores; Joint type; Fault type; Soil type; Voltage (kV); Drawing no; Owner name; "
    "Route type; Duct length (m); Spare length (m); Repair cost; Repair date; Year of repair; "
    "Repair year; Last inspection date; Faults; Failures (2020); Failure date; Risk score; Risk level; "
    "Number of cables per phase; Maintenance cost; Annual cost; "
    "r_ohm_per_km; Installation method; Installed by; "
    "No. of cables; Number of lines; Section (mm²); Installation; Zustand; Item no; "
    "Parallel cable; Abandoned; Date opened; Repair rate (1/h); MTBF; Total; Note; Year; Feeder; To do; "
    "Remote switch; Termination type",
    "nodes": "km; Chainage (km); Kind; Peak load (kW); Max demand (MW); Customers interrupted; "
    "Customer type; "
    "Customer no; Kundennummer; "
    "Customer minutes; Installed power (kVA); Altitude; Substation type code; Load factor; Last inspection",
    "faults": "Fault no; Fault ID; ID; Incident number; Customers interrupted; Cause; Repair date; "
    "Fault type; "
    "Fault location; Date restored; Outage time (h); Joint type",
}
FACTORS = [
    ("Failure_Rate [1/yr/km]", "failures_per_100km_year", 100),
    ("Failure rate (1/1000 km/year)", "failures_per_100km_year", 0.1),
    ("Cuts per 1,000 km and year", "failures_per_100km_year", 0.1),
    ("Faults/(100 km·a)", "failures_per_100km_year", 1),
    ("Failure rate [1/(100 km a)]", "failures_per_100km_year", 1),
    ("λ (km⁻¹·a⁻¹)", "failures_per_100km_year", 100),
    ("lambda (km-1 yr-1)", "failures_per_100km_year", 100),
    ("Failure rate (f/mile/yr)", "failures_per_100km_year", 100 / 1.609344),
    ("Annual failures per km", "failures_per_100km_year", 100),
    ("Failure rate per km (1/a)", "failures_per_100km_year", 100),
    ("Poruchy na 100 km a rok", "failures_per_100km_year", 1),
    ("failures_per_1000km_year", "failures_per_100km_year", 0.1),
    ("Failure rate (FIT/km)", "failures_per_100km_year", 8760e-9 * 100),
    ("Failure rate (FIT/100 m)", "failures_per_100km_year", 8760e-9 * 1000),
    ("Failure rate (FIT)", "failures_per_year", 8760e-9),
    ("Failure rate (1/h)", "failures_per_year", 8760),
    ("Failure rate (10⁻⁶/h)", "failures_per_year", 8760e-6),
    ("Failure rate (1e-6/h)", "failures_per_year", 8760e-6),
    ("Failures per million hours", "failures_per_year", 8760e-6),
    ("Failure rate (%/year)", "failures_per_year", 0.01),
    ("Failures per year (1/a)", "failures_per_year", 1),
    ("Unreliability [‰]", "unreliability", 1e-3),
    ("unreliability %", "unreliability", 1e-2),
    ("Probability of failure (ppm)", "unreliability", 1e-6),
    ("Cost per m (EUR)", "cost_per_km", 1000),
    ("cost_per_m_eur", "cost_per_km", 1000),
    ("Cost per km (EUR/km)", "cost_per_km", 1),
    ("Cost (k€/km)", "cost_per_km", 1000),
    ("Cost/ft", "cost_per_km", 1000 / 0.3048),
    ("Cost (M€/km)", "cost_per_km", 1e6),
    ("Cost per km (£k)", "cost_per_km", 1e3),
    ("Cena (tis. Kč/km)", "cost_per_km", 1e3),
    ("Länge [100 m]", "length_km", 0.1),
    ("Length (yd)", "length_km", 0.0009144),
    ("Repair time (weeks)", "repair_hours", 168),
]
UNCLEAR = (
    "Failures per fortnight; Faults per km; failures_per_250km_year; "
    "Failure rate; Lambda; Failure rate per km; Failure rate (%); Failure rate (per fortnight); "
    "Failure rate (1/km/km/a); Failure rate (1/250 km/a); Length (furlongs); Length in furlongs; Length (h); "
    "Cable length (m²); Repair time (shifts); Unit cost; Cost (EUR/year); Reliability (2020); "
    "Unreliability (1/a); failures_per_year (per pole)"
)


def each(text):
    return text.split("; ")


@pytest.mark.parametrize(("table", "key"), MEANINGS)
def test_a_header_is_known_by_its_words(table, key):
    read = {title: MATCHERS[table].meaning(title) for title in each(MEANINGS[table, key])}
    assert {title: match for title, match in read.items() if not match or match.key != key} == {}


@pytest.mark.parametrize("table", NO_MEANING)
def test_a_header_that_only_shares_a_word_is_not_read(table):
    read = {title: MATCHERS[table].meaning(title) for title in each(NO_MEANING[table])}
    assert {title: match.key for title, match in read.items() if match} == {}


@pytest.mark.parametrize(("title", "key", "factor"), FACTORS)
def test_a_unit_gives_the_key_and_the_factor(title, key, factor):
    match, column = MATCHERS["cables"].meaning(title), REGISTER.columns[key]
    assert match.key == key
    assert float(match.unit.size / column.units[column.unit].size) == pytest.approx(factor, rel=1e-12)


@pytest.mark.parametrize("title", each(UNCLEAR))
def test_a_unit_that_is_not_understood_is_not_dropped(title):
    assert isinstance(MATCHERS["cables"].reading(title), Unclear)


def test_any_rate_per_length_and_time_is_converted():
    metres = {"m": 1, "km": 1000, "100 km": 1e5, "1,000 km": 1e6, "mile": 1609.344, "1000 ft": 304.8}
    hours = {"h": 1, "a": 8760, "yr": 8760, "year": 8760, "month": 730, "10^6 h": 1e6}
    forms = ("Failure rate (1/{}/{})", "Faults per {} and {}", "λ [1/({}·{})]", "Failures per {} (1/{})")
    own = REGISTER.columns["failures_per_100km_year"].units["per100kmyear"]
    for length, time, form in itertools.product(metres, hours, forms):
        for title in (form.format(length, time), form.format(time, length)):
            match = MATCHERS["cables"].meaning(title)
            assert match, title
            expected = 1e5 / metres[length] * 8760 / hours[time]
            assert float(match.unit.size / own.size) == pytest.approx(expected, rel=1e-12), title


def test_one_unknown_word_keeps_any_header_from_being_read():
    chance = random.Random(1)
    for (table, _), titles in MEANINGS.items():
        for title in each(titles):
            words = title.partition("(")[0].partition("[")[0].split()
            words.insert(chance.randrange(len(words) + 1), chance.choice(["spare", "previous", "soil"]))
            assert MATCHERS[table].meaning(" ".join(words)) is None, words
