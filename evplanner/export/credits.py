"""The credit to the data's owners, as it is printed."""

from evplanner.schema.registers import OPENSTREETMAP_CREDIT
from evplanner.wording import brief

_ADDRESS = "openstreetmap.org/copyright"


def printed_credits(credits: str, longest: int | None = None) -> str:
    """The credits, cut at `longest` letters. OpenStreetMap's is never lost, and has the address that it asks for."""
    shown = brief(credits, longest or len(credits))
    if "openstreetmap" not in credits.casefold() or _ADDRESS in shown.casefold():
        return shown
    whole = f"{OPENSTREETMAP_CREDIT} ({_ADDRESS})"
    return shown.replace(OPENSTREETMAP_CREDIT, whole, 1) if OPENSTREETMAP_CREDIT in shown else f"{shown}; {whole}"
