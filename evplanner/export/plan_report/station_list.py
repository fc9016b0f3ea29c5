"""The numbered list of the stations that a plan builds or enlarges."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

from evplanner.advice.range_words import payback_range
from evplanner.export.document import NOTE, Text
from evplanner.export.plan_report.subject import Subject
from evplanner.export.plan_report.words import label_column, rounded, rounder
from evplanner.model.equipment import Design
from evplanner.report import Section, column, table
from evplanner.schema.sheets import DEGREE_AXES
from evplanner.scoring.build_list import BuiltStation
from evplanner.wording import brief


def _has_own_payback(subject: Subject, built: BuiltStation) -> bool:
    """An enlarged station's gain is net of what it loses to the new ones, so a good enlargement could seem bad.

    Which socket gets a visit is a matter of chance.
    """
    use = subject.study.each_use[subject.study.sites.terms.use[built.station.row]]
    is_own = (built.is_new or not subject.has_new_stations) and not use.has_sockets
    return subject.claims_payback and built.payback_years > 0 and is_own


def site_of(subject: Subject, built: BuiltStation) -> str:
    """Return the station's name, with the id by which the study knows it."""
    name = subject.site_names.name(built.station)
    site = brief(built.station.site)
    is_named = name not in ("", site) and subject.site_names.id_of(built.station.row)
    text = subject.words.fill("{0} ({1})", name, site) if is_named else name or site
    return text if built.is_new else subject.words.fill("{0}, existing", text)


def station_list(subject: Subject, built: Sequence[BuiltStation], has_district: bool = True) -> Section:
    """Return a row for each of these stations, and their total."""
    words = subject.words
    study = subject.study
    names = subject.site_names
    money = rounder(each.outlay for each in subject.built)
    has_addresses = any(names.address(each.station) for each in built)
    is_one_kind = len(study.equipment.chargers) == 1 and not study.equipment.levels
    coordinates = words.fill("Latitude, longitude") if study.frame.own_headers == DEGREE_AXES else "x, y"
    columns = [
        label_column(words.fill("No.")),
        column("", "Site"),
        column("", words.fill("Address") if has_addresses else coordinates),
        column("", "District"),
        column("", "Chargers"),
        column("", "Power", "kW"),
        label_column(words.fill("Year")),
        column("", words.fill("At first")),
        column("", "Cost", "money"),
        column("", "Visits a day", decimals=int(bool(subject.uses))),
        column("", "Payback", "years", decimals=1),
        column("", words.fill("Likely")),
    ]

    def size(design: Design) -> int | str:
        return sum(design.chargers) if is_one_kind else words.design(study, design)

    rows: list[list[Any]] = [
        [
            subject.numbers[each.station.site],
            site_of(subject, each),
            names.address(each.station) or names.coordinates(each.station),
            brief(study.districts.name_at(each.station.row) or "") if has_district else None,
            size(each.station.design),
            each.kw or None,
            subject.years[each.first_year] if subject.years else None,
            size(each.builds[each.first_year].station.design) if len(each.builds) > 1 else None,
            money(each.outlay),
            rounded(round(each.visits, 1 if subject.uses else 0)),
            words.payback_cell(each.payback_years) if _has_own_payback(subject, each) else None,
            words.message(payback_range(*each.payback_range)) if _has_own_payback(subject, each) else None,
        ]
        for each in built
    ]
    chargers, kw, outlay, visits = (
        sum(getattr(each, name) for each in built) for name in ("chargers", "kw", "outlay", "visits")
    )
    sizes = (chargers if is_one_kind else f"{chargers:,}") if chargers else None, kw or None
    rows.append(
        [None, words.fill("In all"), None, None, *sizes, None, None, money(outlay), rounded(round(visits)), None, None]
    )
    return table(columns, rows, [len(rows) - 1]).without_blank_columns()


def list_notes(subject: Subject, built: Sequence[BuiltStation]) -> Iterator[Text]:
    """Yield what a reader of the list of these stations needs to know, if anything."""
    words = subject.words
    notes = []
    paybacks = [each.payback_years for each in built if _has_own_payback(subject, each)]
    if paybacks:
        notes.append(words.fill("Payback is the time until a station has earned back the money that we put into it."))
        notes.append(words.fill("Eight stations in ten should lie within their likely range."))
    if subject.plan.metrics["grants"]:
        notes.append(words.fill("Cost is before grants."))
    if math.inf in paybacks:
        notes.append(words.fill("One that never does may be needed to shorten trips or waits, or to hold a limit."))
    if subject.years:
        last = subject.years[-1]
        notes.append(words.fill("Sizes and visits are those of {0}, and cost includes later enlargements.", last))
    if any(len(each.builds) > 1 for each in built):
        notes.append(words.fill("“At first” is the size of a station that grows later."))
    if not all(each.is_new for each in built):
        notes.append(words.fill("At an existing station, sizes and visits include what stands there."))
        if subject.claims_payback and subject.has_new_stations:
            notes.append(
                words.fill("It has no payback of its own here, since the new stations take some of its visits.")
            )
    if notes:
        yield Text(words.sentences(*notes), NOTE)
