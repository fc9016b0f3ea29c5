"""The limits on the distances between stations."""

from collections.abc import Iterator, Sequence

import numpy as np

from evplanner.arrays import Bools, Floats, exceeds
from evplanner.messages import msg
from evplanner.model.study import Study
from evplanner.model.travel import Spots
from evplanner.schema.units import Unit
from evplanner.scoring.station_gaps import Link, StationGaps
from evplanner.scoring.violation import Violation, and_more, relative_miss
from evplanner.wording import rounded_outward


def broken_spacing(study: Study, spots: Spots, names: Sequence[str]) -> Iterator[Violation]:
    """The violations of min_spacing, max_spacing and vehicle_range by stations with these spots and names.

    Where one-way roads make the two directions differ, a limit must hold in both.
    """
    settings = study.settings
    if not settings.limits_layout or len(spots) < 2:
        return
    gaps = StationGaps(study.travel, spots)
    existing = study.sites.terms.existing[spots.rows]
    if settings.min_spacing is not None:
        yield from too_close(gaps, existing, names, settings.min_spacing, settings.length_unit)
    if settings.max_spacing is not None:
        yield from _too_isolated(
            gaps.to_nearest(np.maximum), existing, names, settings.max_spacing, settings.length_unit
        )
    if settings.link_km is not None:
        yield from _unconnected(gaps, names, settings.link_km, settings.range_factor, settings.length_unit)


def too_close(
    gaps: StationGaps, existing: Bools, names: Sequence[str], limit: float, unit: Unit
) -> Iterator[Violation]:
    """Yield the violation of min_spacing, if there is one. A pair of stations that both exist is exempt."""
    is_crowded = np.zeros(len(names), dtype=bool)
    closest = Link(np.inf, 0, 0)
    pairs = 0
    severity = 0.0
    for ones, others, all_km in gaps.closer_than(limit):
        counts = exceeds(limit, all_km) & ~(existing[ones] & existing[others])
        if counts.any():
            one, other, km = (each[counts] for each in (ones, others, all_km))
            closest = min(closest, Link(float(km.min()), int(one[km.argmin()]), int(other[km.argmin()])))
            is_crowded[one] = is_crowded[other] = True
            pairs += len(km)
            severity += float((1 - km / limit).sum())
    if pairs:
        message = msg(
            "Stations {0} and {1} are {2} {3} apart; min_spacing is {4}.{5}",
            names[closest.one],
            names[closest.other],
            unit.beside(closest.km, limit),
            unit.name,
            unit.exact(limit),
            and_more(pairs, "pair"),
        )
        sites = tuple(names[station] for station in np.flatnonzero(is_crowded).tolist())
        yield Violation("min_spacing", message, severity, rounded_outward(closest.km, up=False), sites)


def _too_isolated(km: Floats, existing: Bools, names: Sequence[str], limit: float, unit: Unit) -> Iterator[Violation]:
    gaps = np.where(existing, 0.0, km)
    isolated = np.flatnonzero(exceeds(gaps, limit))
    if len(isolated):
        gap = float(gaps.max())
        message = msg(
            "The {0} from station {1} to the next are {2}; max_spacing is {3}.{4}",
            unit.name,
            names[int(gaps.argmax())],
            unit.beside(gap, limit),
            unit.exact(limit),
            and_more(len(isolated), "station"),
        )
        severity = sum(relative_miss(float(gaps[station]), limit) for station in isolated)
        passes_at = rounded_outward(gap, up=True) if np.isfinite(gap) else None
        sites = tuple(names[station] for station in isolated.tolist())
        yield Violation("max_spacing", message, severity, passes_at, sites)


def _unconnected(
    stations: StationGaps, names: Sequence[str], reach: float, factor: float, unit: Unit
) -> Iterator[Violation]:
    gaps = [link for link in stations.links_beyond(reach) if exceeds(link.km, reach)]
    if gaps:
        widest, first, second = max(gaps)
        message = msg(
            "The stations form {0} separate networks. The {1} across the widest gap, from {2} to {3}, are {4};"
            " vehicle_range × range_factor is {5}.",
            len(gaps) + 1,
            unit.name,
            names[first],
            names[second],
            unit.beside(widest, reach),
            unit.exact(reach),
        )
        severity = sum(relative_miss(gap, reach) for gap, _, _ in gaps)
        passes_at = rounded_outward(widest / factor, up=True) if np.isfinite(widest) else None
        yield Violation("vehicle_range", message, severity, passes_at, (names[first], names[second]))
