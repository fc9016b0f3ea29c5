"""What a simulation is asked for."""

from dataclasses import dataclass

from evplanner.building.visit_records import VisitRecords
from evplanner.errors import InputError
from evplanner.messages import msg
from solvers.run import check_seed

USUAL_DAYS = 365
MOST_DAYS = 3650


@dataclass(frozen=True)
class SimulationRequest:
    """The days that are counted, the seed of the random visits, and where their times and lengths come from."""

    days: int = USUAL_DAYS
    seed: int = 1
    records: VisitRecords | None = None
    """With None, visits follow the study's Profile, chargers and `service_spread`."""
    year: int | None = None
    """One of the study's Years. With None, the last."""

    def __post_init__(self) -> None:
        check_seed(self.seed)
        if not 1 <= self.days <= MOST_DAYS:
            raise InputError(msg("The days are {0}. Enter a whole number from 1 to {1:,}.", self.days, MOST_DAYS))
