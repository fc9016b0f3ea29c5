"""What the user says about a file that is to be added."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from evplanner.errors import InputError
from evplanner.files.opening import Choices
from evplanner.messages import msg
from evplanner.schema.aims import Aim
from evplanner.schema.field import Cell
from evplanner.schema.sheets import DEMAND, DISTRICTS, ROADS, SHEETS, SITES, SUBSTATIONS, VISITS, known_sheet
from evplanner.wording import did_you_mean, listing

EXISTING = "existing"
RIVALS = "rivals"
STATUS_OF_ROLE = {EXISTING: "existing", RIVALS: "rival"}
ROLES = tuple(
    dict.fromkeys(
        (DEMAND.name, SITES.name, EXISTING, RIVALS, VISITS.name, ROADS.name, DISTRICTS.name, SUBSTATIONS.name, *SHEETS)
    )
)
"""The commonest first."""


def role_named(text: str) -> str:
    """One of ROLES, or an InputError."""
    word = text.strip().casefold()
    role = {EXISTING: EXISTING, RIVALS: RIVALS, "rival": RIVALS, "visits": VISITS.name}.get(word) or known_sheet(text)
    if role is None:
        names = [each.casefold() for each in ROLES]
        choices = listing(names, most=len(names), joiner="or")
        raise InputError(msg("There is no role '{0}'.{1} Choose {2}.", text, did_you_mean(word, names), choices))
    return role


class RowFilter(NamedTuple):
    """The rows that have one of these values under this header; or, if `is_negated`, the others."""

    header: str
    values: tuple[str, ...]
    is_negated: bool = False


class Join(NamedTuple):
    """A second file, whose columns go to the rows that have the same key."""

    path: Path
    header: str = ""
    """Of the key in the first file. Blank is the one that both share."""
    its_header: str = ""


@dataclass(frozen=True)
class Request:
    """What is not said is guessed."""

    role: str = DEMAND.name
    choices: Choices = field(default_factory=Choices)
    """Its `sheet` is the sheet or the layer."""
    columns: Mapping[str, str | int | None] = field(default_factory=dict)
    """The header or the index of each field's column. None says that no column holds it."""
    where: tuple[RowFilter, ...] = ()
    join: Join | None = None
    ours: RowFilter | None = None
    """Among rivals, the user's own stations."""
    count_rows: bool = False
    """Whether each row is one vehicle."""
    replace: bool = False
    drop_far_rows: bool = False
    skip_bad_rows: bool = False
    settings: Mapping[str, Cell] = field(default_factory=dict)
    preset: str | None = None
    aim: Aim = field(default_factory=Aim)
    uses: tuple[str, ...] = ()
    """Names from Uses. Each row is added once for each."""
    weights: Mapping[str, Mapping[str, float]] = field(default_factory=dict)
    """By field and by category of a census table, what one of that category counts for."""
    site_header: str = ""
    """For a log of visits: the column of Sites that has its names for the stations. Blank is the one that has most."""

    @property
    def sheet(self) -> str:
        """The one that the rows go to."""
        return SITES.name if self.role in STATUS_OF_ROLE else self.role
