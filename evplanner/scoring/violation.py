"""A broken limit: which, where and by how much."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from evplanner.messages import joined, msg
from evplanner.model.study import Study
from evplanner.schema.settings import Settings, as_entered
from evplanner.wording import counted, dated, exact_figure

_PLACES_DESCRIBED = 3
"""A message only counts the groups and years beyond these."""


class Entry(NamedTuple):
    """Where the user states a limit that is no setting: a column, in the row of one district, substation or year."""

    sheet: str
    row: str
    column: str


@dataclass(frozen=True)
class Violation:
    """One limit that a plan breaks, or a proof that no plan can hold it."""

    limit: str
    """The limit's name: a setting such as "budget", or one that is always on, such as "capacity"."""
    message: str
    """What is wrong, where and by how much, in English sentences."""
    severity: float = 1.0
    """How badly it is broken, with no unit: about 1 for each place that is wholly wrong."""
    passes_at: float | None = None
    """The value of the limit's setting, in that setting's unit, at which it would hold. None if unknown."""
    sites: tuple[str, ...] = ()
    """The ids of the sites or stations concerned, if it concerns particular ones."""
    points: tuple[str, ...] = ()
    """The ids of the demand points concerned, if it concerns particular ones."""
    entries: tuple[tuple[Entry, float], ...] = ()
    """The cells of Districts, Substations or Years that it breaks, each with the value at which it would hold."""

    @property
    def has_cure(self) -> bool:
        """Whether other values of the limit are known at which it would hold."""
        return self.passes_at is not None or bool(self.entries)


def cure_text(violation: Violation, units: str) -> str:
    """Such as 'budget = 400 for 2030; budget = 900'. Blank where no value is known."""
    cures = [
        msg("{0} = {1} for {2}", entry.column, exact_figure(value), entry.row) for entry, value in violation.entries
    ]
    if violation.passes_at is not None:
        value = as_entered(violation.limit, violation.passes_at, units)
        cures.append(msg("{0} = {1}", violation.limit, value if isinstance(value, str) else exact_figure(value)))
    return joined(cures, "; ")


def one_for_each_limit(violations: Iterable[Violation], settings: Settings) -> Iterator[Violation]:
    """Those of one limit in several districts, substations or years become one, which describes the worst."""
    by_limit: dict[str, list[Violation]] = {}
    for violation in violations:
        by_limit.setdefault(violation.limit, []).append(violation)
    for limit, same in by_limit.items():
        yield same[0] if len(same) == 1 else _joined(same, getattr(settings, limit, None) or 0)


def _joined(same: list[Violation], setting: float) -> Violation:
    worst = sorted(same, key=lambda violation: -violation.severity)[:_PLACES_DESCRIBED]
    message = joined((violation.message for violation in same if violation in worst), " ")
    if others := len(same) - len(worst):
        message += msg(" It is broken in {0}.", counted(others, "more case"))
    of_setting = [violation.passes_at for violation in same if not violation.entries]
    passing = [value for value in of_setting if value is not None] if None not in of_setting else []
    # Later years come last, and a limit that holds in every year is broken most there.
    entries = dict(entry for violation in same for entry in violation.entries)
    return Violation(
        same[0].limit,
        message,
        sum(violation.severity for violation in same),
        max(passing, key=lambda value: abs(value - setting), default=None),
        tuple(dict.fromkeys(site for violation in same for site in violation.sites)),
        tuple(dict.fromkeys(point for violation in same for point in violation.points)),
        tuple(entries.items()),
    )


def in_year(year: int, violation: Violation) -> Violation:
    """The same, with a message that says when."""
    return replace(violation, message=dated(year, violation.message))


def of_its_use(study: Study, text: str) -> str:
    """Return a sentence about one use's study with that use's name before it. Any other study's stays as it is."""
    return msg("For {0}: {1}", study.use_name, text) if study.use else text


def relative_miss(value: float, limit: float) -> float:
    """The gap between a value and its limit over the larger of them: 0 for a near miss, 1 for a hopeless one."""
    return abs(value - limit) / max(value, limit) if math.isfinite(value) and math.isfinite(limit) else 1.0


def and_more(count: int, noun: str) -> str:
    """The tail of a message about the worst of `count` places."""
    if count <= 1:
        return ""
    return (
        msg(" 1 more {0} breaks it too.", noun)
        if count == 2
        else msg(" {0:,} more {1}s break it too.", count - 1, noun)
    )
