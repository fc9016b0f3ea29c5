"""The list of what to build, its later enlargements, and its load on the grid."""

from collections.abc import Iterator

import numpy as np

from evplanner.export.plan_report.content import HEADING, NOTE, Block, Cell, Heading, Table, Text
from evplanner.export.plan_report.subject import Subject
from evplanner.export.plan_report.uses import charge_points
from evplanner.export.plan_report.words import rounded, rounder
from evplanner.export.site_names import SiteNames
from evplanner.model.study import Study
from evplanner.schema.sheets import DEGREE_AXES
from evplanner.scoring.build_list import BuiltStation
from evplanner.scoring.city_figures import substation_figures
from evplanner.wording import brief

_MOST_STATIONS = 300
_MOST_SUBSTATIONS = 12


def what_to_build(subject: Subject) -> Iterator[Block]:
    """Nothing for a plan that builds nothing."""
    if not subject.built:
        return
    words = subject.words
    names = SiteNames(subject.study)
    if subject.uses:
        yield from charge_points(subject)
    yield _list(subject, names)
    notes = []
    if any(_has_own_payback(subject, each) for each in subject.built):
        notes.append(words.fill("Payback is the time until a station has earned back the money that we put into it."))
    if subject.plan.metrics["grants"]:
        notes.append(words.fill("Cost is before grants."))
    if any(np.isinf(each.payback_years) for each in subject.built if _has_own_payback(subject, each)):
        notes.append(words.fill("One that never does may be needed to shorten trips or waits, or to hold a limit."))
    if subject.years:
        notes.append(
            words.fill("Sizes and visits are those of {0}, and cost includes later enlargements.", subject.years[-1])
        )
    if not all(each.is_new for each in subject.built):
        notes.append(words.fill("At an existing station, sizes and visits include what stands there."))
    if subject.claims_payback and len({each.is_new for each in subject.built}) > 1:
        notes.append(words.fill("It has no payback of its own here, since the new stations take some of its visits."))
    if len(subject.built) > _MOST_STATIONS:
        notes.append(words.fill("The first {0} are listed. The workbook's sheet Stations has all.", _MOST_STATIONS))
    if notes:
        yield Text(words.sentences(*notes), NOTE)
    yield from _enlargements(subject, names)
    yield from _grid(subject)


def _has_own_payback(subject: Subject, built: BuiltStation) -> bool:
    """An enlarged station's gain is net of what it loses to the new ones, so a good enlargement could seem bad.

    Which socket gets a visit is a matter of chance.
    """
    is_own = (built.is_new or not subject.has_new_stations) and not _use_of(subject, built).has_sockets
    return subject.claims_payback and built.payback_years > 0 and is_own


def _use_of(subject: Subject, built: BuiltStation) -> Study:
    return subject.study.each_use[subject.study.sites.terms.use[built.station.row]]


def _site(subject: Subject, names: SiteNames, built: BuiltStation) -> str:
    """With its id, by which the study knows it."""
    name = names.name(built.station)
    site = brief(built.station.site)
    text = f"{name} ({site})" if name not in ("", site) and names.id_of(built.station.row) else name or site
    return text if built.is_new else subject.words.fill("{0}, existing", text)


def _list(subject: Subject, names: SiteNames) -> Table:
    words = subject.words
    study = subject.study
    built = subject.built
    shown = built[:_MOST_STATIONS]
    money = rounder(each.outlay for each in built)
    has_addresses = any(names.address(each.station) for each in shown)
    is_one_kind = len(study.equipment.chargers) == 1 and not study.equipment.levels
    coordinates = words.fill("Latitude, longitude") if study.frame.own_headers == DEGREE_AXES else "x, y"
    headings = [
        Heading(words.fill("No."), "plain"),
        Heading(words.fill("Site"), "text"),
        Heading(words.fill("Address") if has_addresses else coordinates, "text"),
        Heading(words.fill("District"), "text"),
        Heading(words.fill("Chargers"), "number" if is_one_kind else "text"),
        words.heading(words.fill("Power"), "kW"),
        Heading(words.fill("Year"), "plain"),
        words.heading(words.fill("Cost"), "money"),
        Heading(words.fill("Visits a day"), decimals=int(bool(subject.uses))),
        words.heading(words.fill("Payback"), "years", 1),
    ]

    def chargers(each: BuiltStation) -> Cell:
        counts = study.equipment.counts_by_name(each.station.design)
        mix = " + ".join(f"{count} {name}" for name, count in counts.items() if count)
        return each.chargers if is_one_kind else brief(each.station.design.level or mix)

    rows: list[list[Cell]] = [
        [
            number,
            _site(subject, names, each),
            names.address(each.station) or names.coordinates(each.station),
            None if has_addresses else brief(study.districts.name_at(each.station.row) or ""),
            chargers(each),
            each.kw or None,
            subject.years[each.first_year] if subject.years else None,
            money(each.outlay),
            rounded(round(each.visits, 1 if subject.uses else 0)),
            words.payback_cell(each.payback_years) if _has_own_payback(subject, each) else None,
        ]
        for number, each in enumerate(shown, start=1)
    ]
    visits = sum(each.visits for each in built)
    sizes: list[Cell] = [sum(each.chargers for each in built) or None, sum(each.kw for each in built) or None, None]
    rows.append([None, words.fill("In all"), None, None, *sizes, money(subject.outlay), rounded(round(visits)), None])
    return Table(headings, rows, [len(rows) - 1]).without_blank_columns()


def _enlargements(subject: Subject, names: SiteNames) -> Iterator[Block]:
    words = subject.words
    describe = subject.study.equipment.describe
    money = rounder(each.outlay for each in subject.built)
    rows: list[list[Cell]] = []
    for at, year in enumerate(subject.years):
        for number, each in enumerate(subject.built[:_MOST_STATIONS], start=1):
            if (build := each.builds.get(at)) and build.before:
                sizes = describe(build.before), describe(build.station.design)
                rows.append([year, number, _site(subject, names, each), *sizes, money(build.investment + build.grants)])
    if rows:
        yield Text(words.fill("Enlargements"), HEADING)
        texts = [Heading(text, "text") for text in (words.fill("Site"), words.fill("Before"), words.fill("After"))]
        numbers = [Heading(words.fill("Year"), "plain"), Heading(words.fill("No."), "plain")]
        yield Table([*numbers, *texts, words.heading(words.fill("Cost"), "money")], rows)


def _grid(subject: Subject) -> Iterator[Block]:
    words = subject.words
    names = subject.study.substations.names
    figures = substation_figures(subject.plan.evaluation.traffic)
    order = np.argsort(-np.nan_to_num(figures["share_used"]), kind="stable")
    loaded = order[figures["new_kw"][order] > 0].tolist()
    if not loaded:
        return
    columns = [figures[name] for name in ("new_kw", "spare_kw", "share_used")]
    rows: list[list[Cell]] = [
        [brief(names[at]), *(float(each[at]) if np.isfinite(each[at]) else None for each in columns)]
        for at in loaded[:_MOST_SUBSTATIONS]
    ]
    headings = [
        Heading(words.fill("Substation"), "text"),
        words.heading(words.fill("New power"), "kW"),
        words.heading(words.fill("Spare power"), "kW"),
        Heading(words.fill("Used"), "share"),
    ]
    yield Text(words.fill("Load on the grid"), HEADING)
    yield Table(headings, rows).without_blank_columns()
    if len(loaded) > _MOST_SUBSTATIONS:
        yield Text(words.fill("These are the fullest of the {0} substations that get new load.", len(loaded)), NOTE)
