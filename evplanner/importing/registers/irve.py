"""France's national file of charging infrastructure, in versions 1 to 3 of its schema. A row is one charge point."""

from evplanner.importing.registers import register
from evplanner.importing.registers.register import Points, Register, Row, Station, is_to_come
from evplanner.schema.headings import key_of

_PLACES = (
    {"lon": "consolidatedlongitude", "lat": "consolidatedlatitude"},
    {"lon": "stationlongitude", "lat": "stationlatitude"},
    {"lon_lat": "coordonneesxy"},
    {"lon": "xlongitude", "lat": "ylatitude"},
)
_IN_WATTS = "puissance_nominale is too large for kW, and is read as watts."
_TOO_FEW_ROWS = "nbre_pdc is more than the station's rows, and only the rows count."


def _id(row: Row, *keys: str) -> str:
    """A station that is closed to roaming has 'Non concerné' for an id."""
    return next((text for text in map(row.text, keys) if key_of(text) not in ("", "nonconcerne")), "")


def _station_key(row: Row) -> str:
    place = " ".join(row.text(key) for way in _PLACES for key in way.values())
    return _id(row, "idstationitinerance", "idstation") or f"{place} {row.text('nomstation', 'nstation')}"


def _station(rows: list[Row]) -> Station:
    row = rows[0]
    # The consolidated file repeats a point that two producers have published.
    distinct = {_id(each, "idpdcitinerance", "idpdc", "idpdclocal") or at: each for at, each in enumerate(rows)}
    working = [each for each in distinct.values() if not is_to_come(each.text("datemiseenservice"))]
    stated = [each.number("puissancenominale", "puissmax") for each in working]
    powers = [kw / 1000 if kw > register.MOST_POINT_KW else kw for kw in stated]
    doubt = _TOO_FEW_ROWS if row.number("nbrepdc") > len(distinct) else ""
    is_for_bikes = row.text("stationdeuxroues").casefold() in ("true", "1", "vrai")
    return Station(
        id=_id(row, "idstationitinerance", "idstation", "idstationlocal"),
        name=row.text("nomstation", "nstation"),
        operator=row.text("nomoperateur", "noperateur", "nomenseigne", "nomamenageur"),
        address=row.text("adressestation", "adstation"),
        points=[Points(1, kw) for kw in powers if kw],
        left_out=register.NOT_FOR_CARS if is_for_bikes else "" if working else register.PLANNED,
        doubt=_IN_WATTS if powers != stated else doubt,
    )


REGISTER = Register("Base nationale des IRVE, data.gouv.fr (Licence Ouverte)", _station, _station_key, _PLACES)
