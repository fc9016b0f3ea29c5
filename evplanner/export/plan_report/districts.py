"""A page for each district, with its numbered map and its list."""

from collections.abc import Iterator
from dataclasses import replace

from evplanner.advice.headline import is_for_homes, leading_use
from evplanner.errors import InputError
from evplanner.export.document import PART_TITLE, Block, NewPage, Text
from evplanner.export.map.printed import Maps, has_map
from evplanner.export.plan_report.station_list import list_notes, station_list
from evplanner.export.plan_report.subject import Subject
from evplanner.export.plan_report.words import rounder
from evplanner.export.station_filter import StationFilter
from evplanner.messages import msg
from evplanner.model.study import Study
from evplanner.report import Section, column, table
from evplanner.scoring.build_list import BuiltStation
from evplanner.scoring.evaluator import Evaluation
from evplanner.wording import brief, did_you_mean, listing

_MOST_ON_ONE_MAP = 60


def needs_district_pages(plan: Evaluation) -> bool:
    """Return whether the plan has districts, and too many new stations for one map to number them clearly."""
    existing = plan.study.sites.terms.existing[plan.traffic.spots.rows]
    return len(plan.study.districts) > 1 and (~existing).sum() > _MOST_ON_ONE_MAP


def has_district_pages(subject: Subject) -> bool:
    """Return whether the report gives each district a page."""
    wanted = subject.options.district_pages
    is_possible = bool(subject.built and len(subject.study.districts))
    return is_possible and (needs_district_pages(subject.plan.evaluation) if wanted is None else wanted)


def check_district(study: Study, name: str) -> None:
    """Raise an InputError unless the study has a district of this name."""
    names = study.districts.names
    if not names:
        raise InputError("The study has no districts. Give Demand a column district, or add them with Add data.")
    if name not in names:
        hint = did_you_mean(name, names) or msg(" It has {0}.", listing(names, 12))
        raise InputError(msg("The study has no district '{0}'.{1}", name, hint))


def _by_district(subject: Subject) -> dict[str | None, list[BuiltStation]]:
    """In the order of their numbers, so those of no district come last."""
    groups: dict[str | None, list[BuiltStation]] = {}
    for each in subject.built:
        groups.setdefault(subject.study.districts.name_at(each.station.row), []).append(each)
    return groups


def district_totals(subject: Subject) -> Section:
    """Return a row for each district in which the plan builds, with the numbers of its stations."""
    words = subject.words
    groups = _by_district(subject)
    money = rounder(sum(each.outlay for each in built) for built in groups.values())

    def row(name: str, built: list[BuiltStation]) -> list[str | float]:
        ends = dict.fromkeys(subject.numbers[each.station.site] for each in (built[0], built[-1]))
        numbers = words.fill("{0} to {1}", *ends) if len(ends) > 1 else str(*ends)
        chargers = sum(each.chargers for each in built)
        return [name, numbers, len(built), chargers, money(sum(each.outlay for each in built))]

    rows = [row(brief(name) if name else words.fill("no district"), built) for name, built in groups.items()]
    rows.append(row(words.fill("In all"), subject.built))
    titles = words.fill("District"), words.fill("Numbers"), words.fill("Places"), words.fill("Chargers")
    return table([*(column("", each) for each in titles), column("", "Cost", "money")], rows, [len(rows) - 1])


def district_pages(subject: Subject) -> Iterator[Block]:
    """Yield the page of each district in which the plan builds, and then any stations that lie in none."""
    for name, built in _by_district(subject).items():
        yield NewPage()
        if name:
            yield Text(brief(name), PART_TITLE)
            yield from district_page(subject, name)
        else:
            yield Text(subject.words.fill("Outside the districts"), PART_TITLE)
            yield station_list(subject, built)


def district_page(subject: Subject, name: str) -> Iterator[Block]:
    """Yield what the plan builds in one district, whom that covers, its map and its list."""
    words = subject.words
    built = _by_district(subject).get(name, [])
    text = words.fill("The plan builds nothing here.")
    if built:
        chargers = words.count(sum(each.chargers for each in built), "charger")
        cost = words.money(sum(each.outlay for each in built))
        text = words.fill("The plan has {0} at {1} here, for {2}.", chargers, words.count(len(built), "place"), cost)
    yield Text(words.sentences(text, _covered(subject, name)))
    if has_map(subject.plan.evaluation):
        yield Maps([("", replace(subject.scene, listed=StationFilter(name)))], words.language)
    if built:
        yield station_list(subject, built, has_district=False)
        yield from list_notes(subject, built)


def _covered(subject: Subject, name: str) -> str:
    words = subject.words
    use = leading_use(subject.plan.evaluation)
    if not use.study.has_cover_radius:
        return ""
    at = subject.study.districts.names.index(name)
    shares = []
    for traffic in filter(None, (use.traffic, subject.use_named(use.study.use_name).without_plan)):
        figures = {key: each[at] for key, each in subject.district_figures(traffic).items()}
        has_homes = figures["households"] > 0
        shares.append(1 - figures["households_without"] / figures["households"] if has_homes else figures["coverage"])
    if not shares[0] >= 0:
        return ""
    who = (
        words.fill("households with no driveway") if is_for_homes(use.study) and has_homes else words.fill("the demand")
    )
    now, was = (words.share(each) for each in (*shares, 0)[:2])
    text = words.fill("{0} of {1} here will have a charger close by, against {2} without the plan.", now, who, was)
    if use.study.has_sockets:
        free = 1 - subject.district_figures(use.traffic)["unserved_share"][at]
        text = words.sentences(
            text, words.fill("A socket is free for {0} of their visits.", words.share(free)) * bool(free >= 0)
        )
    return subject.in_last_year(text)
