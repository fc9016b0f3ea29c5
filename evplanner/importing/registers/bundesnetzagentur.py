"""Germany's Ladesäulenregister. A row is one charging device, with its rated power and its charge points."""

from evplanner.importing.registers.register import CLOSED, PLANNED, Points, Register, Row, Station, is_to_come

_MOST_SOCKETS = 6


def _station(rows: list[Row]) -> Station:
    (row,) = rows
    numbers = range(1, _MOST_SOCKETS + 1)
    sockets = list(
        filter(None, (row.number(f"p{at}kw", f"nennleistungstecker{at}", f"ladeleistung{at}") for at in numbers))
    )
    # The sockets of one device share its power, so their ratings may add up to more.
    kw = row.number("nennleistungladeeinrichtungkw", "anschlussleistungkw", "anschlussleistung") or sum(sockets)
    count = round(row.number("anzahlladepunkte")) or len(sockets) or 1
    street = f"{row.text('strasse', 'adresse')} {row.text('hausnummer')}".strip()
    town = f"{row.text('postleitzahl', 'postleitzahlort')} {row.text('ort')}".strip()
    return Station(
        id=row.text("ladeeinrichtungsid"),
        name=row.text("standortbezeichnung"),
        operator=row.text("betreiber"),
        address=", ".join(filter(None, (street, town))),
        points=[Points(count, kw / count)] if kw else [],
        left_out=_why_not(row),
    )


def _why_not(row: Row) -> str:
    status = row.text("status").casefold()
    if "plan" in status or "bau" in status or is_to_come(row.text("inbetriebnahmedatum")):
        return PLANNED
    return "" if status in ("", "in betrieb") else CLOSED


REGISTER = Register("Bundesnetzagentur (CC BY 4.0)", _station)
