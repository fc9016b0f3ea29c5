"""How many sockets a use needs, as short searches have found it."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from evplanner.messages import msg

SHARES = (0.8, 0.9, 0.95, 0.99)
"""Of a use's visits."""
NEEDS_BASIS = (
    "Each row is the cheapest plan that a short search found for that year alone, with no budget and no target. "
    "A full run may need a little less. The rivals' sockets serve some of the visits, and are not counted here. "
    "Sockets and places include those that you have already, and the investment is the new money."
)


class Need(NamedTuple):
    """What it takes to serve one share of a use's visits in one year."""

    use: str
    year: int | None
    share: float
    sockets: int | None
    """Ours, existing ones included. None, like the next two, where no plan was found."""
    places: int | None
    investment: float | None
    """As if all were built in that year, at its prices and less grants."""
    most_share: float
    """The share that the largest station at every site would serve."""

    @classmethod
    def from_fields(cls, fields: Sequence[Any]) -> "Need":
        """From a saved list of them. Raises ValueError or TypeError if they are not those of a need."""
        use, year, share, sockets, places, investment, most_share = fields
        need = cls(str(use), None if year is None else int(year), float(share), None, None, None, float(most_share))
        if sockets is None:
            return need
        return need._replace(sockets=int(sockets), places=int(places), investment=float(investment))

    @property
    def why_none(self) -> str | None:
        """A sentence on why it has no sockets, or None if it has."""
        if self.sockets is not None:
            return None
        if self.most_share < self.share:
            return msg("The sites can serve at most {0:g}%.", int(1000 * self.most_share) / 10)
        return "No such plan was found in the time."
