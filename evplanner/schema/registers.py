"""The public registers of chargers: how each is known, where its figures are, and what its words mean.

A station has charge points, each of which serves one car at a time by the strongest of its connectors. Columns are
named by their keys, with spaces between them: the first that has a value counts. In JSON, a key runs through the
objects that hold the value. A path has a step for each list that it goes into, with / between them. A step is a
pattern for the start of a key, and what follows is the key within the member. If the pattern has the group `n`, the
columns with the same `n` are one member.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from evplanner.schema.headings import NOT_USED, key_of

PLANNED = "only planned"
CLOSED = "closed or out of service"
PRIVATE = "private"
NOT_FOR_CARS = "not for electric cars"
REASONS = (PLANNED, CLOSED, PRIVATE, NOT_FOR_CARS)
"""Why a station is left out."""
ASSUMED_RAPID_KW = 150.0
ASSUMED_SLOW_KW = 11.0
NO_ACCESS = r"((no|private|agricultural|forestry|emergency|military|bus|psv|delivery)( *; *|$))+"
"""A value of one of OpenStreetMap's access tags that lets the public in by none of its parts."""
OPENSTREETMAP_CREDIT = "© OpenStreetMap contributors"


class Words(NamedTuple):
    """A station or a point is left out for this `reason` if its value under `keys` is wholly this pattern."""

    keys: str
    pattern: str
    reason: str
    unless: str = ""
    """A pattern for a line key=value. It stays if any of its columns has that."""


class Register(NamedTuple):
    """One register, in each form that it comes in. Patterns ignore case."""

    name: str
    credit: str
    signs: Sequence[str]
    """Its table has a column of each of these groups."""
    id: str = "id"
    title: str = "name"
    operator: str = ""
    address: Sequence[str] = ()
    places: Sequence[Mapping[str, str]] = ()
    """The ways in which it gives a place, best first: the key for each field."""
    words: Sequence[Words] = ()
    opening_date: str = ""
    row_is_a_point: bool = False
    """Whether a station has a row for each of its points. If not, a second row for one station is a repeat."""
    point_id: str = ""
    points: Sequence[str] = ()
    """The paths to a station's points. The first that leads to any counts."""
    needs_points: bool = False
    """Whether a station that lists no point has none. In other registers, they are only unknown."""
    point_words: Sequence[Words] = ()
    connectors: str = ""
    """The path from a point to its connectors, if it is not one itself."""
    kw: str = ""
    """A connector's power, in kW or in watts."""
    volts: str = ""
    amperes: str = ""
    phases: str = ""
    """These three give its power where that is not stated."""
    is_between_lines: bool = False
    """Whether even a low voltage of three phases is that between two lines, as on Norway's grid."""
    quantity: str = ""
    """Of points that are alike."""
    kind: str = ""
    """Of a point's plug. A station has at least as many bays as plugs of one kind."""
    rapid: tuple[str, str] = ("", "")
    """The keys and the pattern that tell a rapid charger, where its power is not stated."""
    second_plug: tuple[str, str] | None = None
    """Patterns for two kinds. A plug of the first hangs on the same charger as one of the second, if there is one."""
    bays: str = ""
    """The most cars at once. Only so many of the strongest points count."""
    station_kw: str = ""
    """The power that all its points share."""
    levels: Sequence[tuple[str, float, float | None]] = ()
    """Counts of points by their level: the keys, the most kW of one, and the kW if no point states it."""
    is_its_own_point: tuple[str, str] = ("", "")
    """The keys and the pattern of a row that lists no points, and yet says what kind of charger it is."""
    providers: str = ""
    """Those whose data it passes on, and who ask for their own credit."""
    page: int = 0
    """So many records are all that its service gives unless it is asked for more."""
    kept: str = ""
    """Further columns that a planner wants in Sites."""


_LAT_LON = {"lon": "coordinateslongitude", "lat": "coordinateslatitude"}
_OCM_STATUS = (
    Words("statustypeid statustypetitle statustype", "150|planned.*", PLANNED),
    Words("statustypeid statustypetitle statustype", "100|200|210|removed.*|not .*", CLOSED),
)
_OSM_VEHICLES = "motorcar motorvehicle vehicle"

# fmt: off
REGISTERS = (
    Register(
        "Bundesnetzagentur", "Bundesnetzagentur (CC BY 4.0)",
        ("betreiber operatorcompanyname", "anzahlladepunkte maxelectricpowerstation",
         "breitengrad breitengraddg coordinateslatitude lonwgs84"),
        id="ladeeinrichtungsid id", title="standortbezeichnung", operator="betreiber operatorcompanyname",
        address=("strasse adresse street", "hausnummer houseno", "postleitzahl postleitzahlort", "ort city"),
        places=[_LAT_LON],
        words=[Words("status statusoperational", ".*(plan|bau).*", PLANNED),
               Words("status statusoperational", "(?!in betrieb).+", CLOSED)],
        opening_date="inbetriebnahmedatum golivedate",
        points=["evses", r"(p|nennleistungstecker|ladeleistung)(?P<n>\d)(kw)?$"], connectors="connectors",
        kw="maxelectricpowerconnector value", bays="anzahlladepunkte",
        station_kw="nennleistungladeeinrichtungkw anschlussleistungkw anschlussleistung maxelectricpowerstation"),
    Register(
        "AFDC", "Alternative Fuels Data Center, US Department of Energy",
        ("statuscode fueltypecode evnetwork", "evdcfastcount evdcfastnum dcfastcount evlevel2evsenum"),
        title="stationname", operator="evnetwork", address=("streetaddress", "city"),
        words=[Words("fueltypecode", "(?!elec).+", NOT_FOR_CARS), Words("statuscode", "p.*", PLANNED),
               Words("statuscode", "t.*", CLOSED), Words("accesscode groupswithaccesscode", "private.*", PRIVATE)],
        row_is_a_point=True, points=["evchargingunits"],
        connectors="(ev|connectors)(?P<n>.+?)power(output)?kw$", kw="value",
        levels=[("evlevel1evsenum", 1.9, 1.9), ("evlevel2evsenum level2evsenum", 19.2, 7.2),
                ("evdcfastcount evdcfastnum dcfastcount", float("inf"), None)]),
    Register(
        "Open Charge Map", "Open Charge Map contributors",
        ("addressinfolatitude addressinfotitle locationtitle", "connections numberofpoints"),
        title="addressinfotitle locationtitle", operator="operatorinfotitle operatorid",
        address=("addressinfoaddressline1 addressline1", "addressinfotown town"),
        places=[{"lon": "addressinfolongitude", "lat": "addressinfolatitude"}],
        words=[*_OCM_STATUS, Words("statustypeisoperational", "false", CLOSED),
               Words("submissionstatustypeid submissionstatusid", r"250|1\d\d\d", CLOSED),
               Words("usagetypeid usagetypetitle usagetype", "2|3|6|private.*", PRIVATE)],
        points=["connections"], point_words=_OCM_STATUS, kw="powerkw", quantity="quantity",
        kind="connectiontypeid", rapid=("levelid chargertype", "3|.*level 3.*"), bays="numberofpoints",
        is_its_own_point=("chargertype", ".+"), providers="dataprovidertitle dataproviderid", page=100),
    Register(
        "IRVE", "Base nationale des IRVE, data.gouv.fr (Licence Ouverte)",
        ("puissancenominale puissmax", "nbrepdc idpdcitinerance idpdc idstationitinerance"),
        id="idstationitinerance idstation idstationlocal", title="nomstation nstation",
        operator="nomoperateur noperateur nomenseigne nomamenageur", address=("adressestation adstation",),
        places=[{"lon": "consolidatedlongitude", "lat": "consolidatedlatitude"},
                {"lon": "stationlongitude", "lat": "stationlatitude"}, {"lon_lat": "coordonneesxy"}],
        # Many operators say yes to mean that two wheels may charge as well.
        words=[Words("stationdeuxroues", "true|1|vrai", NOT_FOR_CARS, "prisetype(2|comboccs|chademo)=(true|1|vrai)")],
        opening_date="datemiseenservice", row_is_a_point=True, point_id="idpdcitinerance idpdc idpdclocal",
        kw="puissancenominale puissmax", bays="nbrepdc"),
    Register(
        "OpenStreetMap", OPENSTREETMAP_CREDIT,
        ("amenity",
         "osmid motorcar addrstreet sockettype1 sockettype2 sockettype1combo sockettype2combo socketchademo"),
        id="osmid id", operator="operator brand", address=("address addrstreet",),
        words=[Words(_OSM_VEHICLES, "no", NOT_FOR_CARS), Words(f"{_OSM_VEHICLES} access", NO_ACCESS, PRIVATE),
               Words("bicycle", "yes|designated", NOT_FOR_CARS,
                     "amenity=(?!charging).*|(motorcar|motorvehicle|socket(type[123]|chademo|tesla|nacs).*)=.*")],
        points=["socket(?P<n>.+?)(?=output$|current$|voltage$|$)"], point_words=[Words("value", "no|0", CLOSED)],
        kw="output chargingstationoutput", quantity="value",
        rapid=("n", ".*(combo|chademo|supercharger|nacs|gbdc).*"), bays="spaces capacity",
        is_its_own_point=("amenity", "charging_station"), kept="amenity parking spaces"),
    Register(
        "OCPI", "", ("evses", "coordinateslatitude lonwgs84"),
        operator="operatorname ownername partyid", address=("address", "city"), places=[_LAT_LON],
        words=[Words("publish", "false", PRIVATE)], points=["evses"], needs_points=True,
        point_words=[Words("status", "planned", PLANNED),
                     Words("status", "removed|inoperative|out_?of_?order", CLOSED)],
        connectors="connectors", kw="maxelectricpower", volts="maxvoltage voltage", amperes="maxamperage amperage",
        phases="powertype", rapid=("powertype", "dc")),
    Register(
        "National Chargepoint Registry",
        "National Chargepoint Registry, under the Open Government Licence",
        ("chargedeviceid", "connector connector1ratedoutputkw"),
        id="chargedeviceid", title="name chargedevicename",
        operator="devicecontrollername devicecontrollerorganisationname devicenetworks deviceownername",
        address=("thoroughfare street chargedevicelocationaddressthoroughfare",
                 "town chargedevicelocationaddressposttown"),
        places=[{"lon": "chargedevicelocationlongitude", "lat": "chargedevicelocationlatitude"}],
        words=[Words("chargedevicestatus", "planned", PLANNED), Words("chargedevicestatus", "(?!in service).+", CLOSED),
               Words("datedeleted", r"[1-9].*", CLOSED),
               Words("accessrestrictiondetails", "(?!.*(customer|visitor)).*(staff|employees?|fleet|residents?)"
                     "( use)? only.*|.*(no|not for|not open to the) public.*", PRIVATE)],
        # Its own CSV heads one of the second connector's columns connector3Validated.
        points=[r"connector(?P<n>\d+)(?=type|rated|status|chargemethod)", "connector"],
        point_words=[Words("status chargepointstatus", "out of service|removed", CLOSED)],
        kw="ratedoutputkw", kind="type connectortype", rapid=("chargemethod", "dc"),
        second_plug=(".*chademo.*", ".*combo.*")),
    Register(
        "NOBIL", "NOBIL by Enova (CC BY)", ("csmdid", "csmdposition lonwgs84"),
        id="csmdinternationalid csmdid", title="csmdname", operator="csmdoperator csmdownedby",
        address=("csmdstreet", "csmdhousenumber", "csmdcity"), places=[{"lat_lon": "csmdposition"}],
        # Its attribute 2 is availability, 4 the connector, 5 its capacity, 17 the vehicles and 26 the fuel.
        words=[Words("attrst2trans", "employees|residents|by appointment", PRIVATE)], points=["attrconn"],
        point_words=[Words("26trans 4trans", "hydrogen|biogas", NOT_FOR_CARS),
                     Words("5trans", ".* bar|.bg", NOT_FOR_CARS),
                     Words("17trans", "rechargeable (medium|buses|boats).*", NOT_FOR_CARS)],
        kw="5trans", volts="5trans", amperes="5trans", phases="5trans", is_between_lines=True,
        rapid=("4trans", "ccs.*|chademo|tesla.*"), bays="csmdnumberchargingpoints"),
    Register(
        "DATEX II", "",
        ("energyinfrastructurestation energyinfrastructurestationrefillpoint "
         "energyinfrastructurestationrefillpointconnector "
         "energyinfrastructurestationrefillpointconnectorconnectortype",),
        title="namevaluesvalue", operator="operatornamevaluesvalue",
        places=[{"lon": "locationreferencecoordinatesfordisplaylongitude",
                 "lat": "locationreferencecoordinatesfordisplaylatitude"}],
        points=["energyinfrastructurestation/refillpoint"], connectors="connector", kw="maxpoweratsocket",
        rapid=("connectortype", ".*(combo|chademo).*")),
)
# fmt: on


def column_key(header: str) -> str:
    """Return the key by which a register names the column. A map file's shapes outrank some, which stay known."""
    # Open Charge Map's GeoJSON has each place's whole record under poi.
    return key_of(header.removesuffix(NOT_USED).removeprefix("poi."))


def register_of(header: Sequence[str]) -> Register | None:
    """Return the register that a table with these headers comes from, if any."""
    keys = set(map(column_key, header))
    return next((each for each in REGISTERS if all(keys & set(group.split()) for group in each.signs)), None)
