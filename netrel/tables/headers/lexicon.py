"""The words of headers, in English, German, Czech, Polish, French and Spanish, under one term each.

They are spelt without case or accents. A word may stand under several terms, and always means itself too.
"""

TERMS = {
    # Words that carry no meaning.
    "of": "the in at for der des die im de du d la le l les del el en w",
    # Things.
    "cable": "kabel kabelu kabla kabli kable cbl",
    "cables": "kabely lines",
    "line": "link edge branch span segment leitung leitungs abschnitt vedeni usek useku linia linii odcinek "
    "odcinka ligne liaison troncon linea tramo enlace",
    "section": "",
    "circuit": "cct ckt stromkreis obvod obwod circuito",
    "circuits": "stromkreise systeme circuitos",
    "asset": "betriebsmittel anlage anlagen ouvrage activo",
    "part": "equipment component element object objekt zarizeni prvek prvku obiekt obiektu elementu "
    "equipement equipo elemento",
    "node": "bus busbar box substation sub station site cabinet junction vertex terminal pop knoten "
    "umspannwerk verteiler schrank kasten uzel uzlu stanice rozvodna rozvodny trafostanice skrin skrine "
    "wezel wezla stacja stacji szafa noeud nœud poste armoire nodo nudo subestacion estacion barra caja "
    "sitio ss uw netzstation",
    "place": "location loc point standort ort punkt misto bod emplacement ubicacion",
    "fitting": "joint manhole chamber pole tower equipment muffe schacht spojka mufa",
    "nodes": "buses boxes substations stations sites stationen",
    "route": "routes trasse trassen trasa trasy trace itineraire ruta",
    "duct": "trough trench conduit corridor kanal trog graben zlab kabelovod caniveau tranchee fourreau "
    "zanja canalizacion trunking troughing containment",
    "risk": "risks srlg srlgs hazard risiko risiken riziko rizika ryzyko ryzyka risque risques riesgo "
    "riesgos",
    "shared": "common gemeinsame gemeinsames spolecne spolecna wspolne wspolna commun partage compartido",
    "group": "groups gruppe skupina grupa groupe grupo",
    "switch": "switching switchgear schalter schalt spinac spinace vypinace lacznik lacznika interrupteur "
    "interruptor seccionador",
    "device": "devices protection apparatus gerat schaltgerat pristroj aparat appareil organe dispositivo",
    "customers": "consumers cust subscribers users households premises kunden abnehmer zakaznici zakazniku "
    "odberatele odberatelu odbiorcy odbiorcow klienci klientow clients abonnes clientes abonados usuarios "
    "mpans",
    "customer": "consumer",
    "load": "demand last zatizeni zatez odber obciazenie charge carga demanda",
    "power": "leistung vykon prikon moc puissance potencia",
    "energy": "consumption verbrauch energie spotreba energia zuzycie consommation consumo",
    "geometry": "geom wkt geometrie geometria",
    # Names and numbers.
    "id": "ident identifier identification code ref reference tag key kennung kennzeichen kod oznaceni "
    "identyfikator oznaczenie identifiant repere identificador codigo nr nummer cislo numer",
    "number": "no num n # nb nbr numero",
    "count": "quantity qty total anzahl anz zahl pocet liczba ilosc nombre quantite cantidad",
    "name": "designation bezeichnung bez nazev jmeno nazwa nom nombre",
    "type": "types typ typu typen tipo",
    "kind": "construction art bauart druh rodzaj nature",
    # Ends.
    "from": "start origin source src sending upstream begin beginning von anfang anfangs quelle od ze "
    "zacatek pocatek pocatecni poczatek poczatkowy poczatkowa depart origine debut amont desde origen "
    "inicio inicial odkud skad tenant",
    "to": "target destination dest dst receiving downstream nach bis ziel do cil cilovy vers arrivee aval "
    "hasta destino kam dokad aboutissant",
    "end": "ends side ende seite konec koncovy koncova koniec koncowy koncowa fin extremite extremo final",
    "a": "1 -1",
    "b": "2 z",
    "longitude": "lon long lng langengrad longitud",
    "latitude": "lat breitengrad breite latitud",
    "x": "easting rechtswert",
    "y": "northing hochwert",
    "coordinate": "coordinates coord coords position pos gps wgs 84 deg degrees decimal dd koordinate "
    "souradnice wspolrzedna coordonnee coordenada",
    "geographic": "geo geografische zemepisna geograficzna",
    "width": "sirka szerokosc",
    "altitude": "",
    # Measures.
    "length": "len leng lgth lange laenge delka dlzka dlugosc longueur longitud",
    "distance": "dist entfernung vzdalenost odleglosc distancia",
    "chainage": "mileage kilometrierung staniceni kilometraz pk",
    "cost": "costs price capex kosten preis cena naklady koszt koszty cout prix coste costo precio",
    "unit": "specific einheits spezifische jednotkova jednostkowy unitaire unitario",
    "renewal": "replacement replace erneuerung ersatz obnovy vymeny wymiany renouvellement remplacement "
    "renovacion reposicion sustitucion",
    "mean": "average avg typical expected estimated est approx mittlere mittlerer mittel durchschnittliche "
    "stredni prumerna prumerne prumerny sredni srednia srednie moyen moyenne medio media promedio",
    "total": "overall gesamt celkova celkem calkowita totale",
    "peak": "max maximum spitze spitzen hochst spickove maximalni szczytowe pointe punta pico",
    "rate": "rates frequency freq intensity haufigkeit intenzita cetnost intensywnosc czestosc taux "
    "frequence tasa frecuencia",
    "lambda": "λ",
    "probability": "prob wahrscheinlichkeit pravdepodobnost prawdopodobienstwo probabilite probabilidad",
    "reliability": "zuverlassigkeit zuverlaessigkeit spolehlivost niezawodnosc fiabilite fiabilidad "
    "confiabilidad",
    "availability": "unavailability verfugbarkeit dostupnost dostepnosc disponibilite disponibilidad",
    "mtbf": "mttf",
    "parallel": "parallele paralelni rownolegle paralelo",
    # Times and events.
    "year": "yr jahr rok roku annee an ano",
    "date": "dt datetime timestamp datum data fecha",
    "time": "zeit zeitpunkt cas doba czas temps heure tiempo hora",
    "duration": "dauer doba trvani trwania duree duracion",
    "age": "alter stari vek wiek edad antiguedad",
    "laid": "lay laying installed install installation built build construction constructed commissioned "
    "commissioning energised energized verlegt verlege verlegung einbau bau errichtung inbetriebnahme "
    "pokladky polozeni ulozeni instalace vystavby zprovozneni budowy ulozenia instalacji pose instalacion "
    "tendido construccion zabudowy placed rfs",
    "removed": "removal retired retirement decommissioned decommissioning abandoned ruckbau stilllegung "
    "ausserbetriebnahme vyrazeni demontaze likwidacji demontazu depose retirada baja",
    "commission": "mise puesta uvedeni",
    "failure": "failures fail failed fault faults outage outages incident cut cuts ausfall ausfalle storung "
    "storungs storungen stoerung fehler porucha poruchy poruch awaria awarii uszkodzen uszkodzenia panne "
    "pannes defaut defauts defaillance defaillances averia averias fallo fallos falla fallas schaden trip "
    "incidents break breaks strike strikes damage damages",
    "occurred": "occurrence reported raised logged event eintritt vzniku wystapienia",
    "repair": "repairs repaired mttr reparatur instandsetzung instandsetzungs oprava opravy naprawa naprawy "
    "reparation reparacion fix",
    "affected": "faulted faulty damaged betroffenes betroffene",
    # States.
    "status": "statut",
    "state": "zustand stellung stav stan etat estado",
    "service": "operation active betrieb provozu eksploatacji servicio operating operational",
    "open": "offen geoffnet trennstelle rozpojeno otevreno otwarty ouvert abierto nop",
    "normal": "normally normalni normalny normalement normalmente",
    "direction": "directed directional oneway richtung smer kierunek sens sentido direccion",
}
