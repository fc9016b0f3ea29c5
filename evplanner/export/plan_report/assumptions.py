"""What the report rests on: what is proven, the data, each figure with its source, and what to check."""

from collections.abc import Iterator
from typing import Any

from evplanner.advice.stand_ins import (
    ASSUMED,
    OUR_DEFAULT,
    PRESET,
    StandIn,
    assumptions,
    in_shown_unit,
    presets_of_chargers,
    setting_notes,
)
from evplanner.export.advice_sections import stand_in_value
from evplanner.export.credits import printed_credits
from evplanner.export.document import BODY, CAUTION, HEADING, NOTE, Block, Text
from evplanner.export.plan_report.subject import Subject
from evplanner.export.plan_report.words import label_column
from evplanner.messages import msg
from evplanner.model.equipment import DEFAULT_CHARGER
from evplanner.model.travel import MeasuredTrips, streets_of
from evplanner.report import Section, column, table
from evplanner.schema.field import Cell, cell_text
from evplanner.schema.metrics import Metric
from evplanner.schema.origins import MEAN_KW_NOTES, PULL_NOTES, PresetNote, read_preset_note, shown_note
from evplanner.schema.settings import SETTINGS
from evplanner.schema.sheets import CHARGERS, DISTRICTS, YEARS
from evplanner.schema.units import shown_unit
from evplanner.scoring.gap import gap_of, gap_text, is_loose, objective_gap_text
from evplanner.scoring.violation import of_its_use
from evplanner.version import VERSION
from evplanner.wording import brief, exact_figure

_MOST_WARNINGS = 8
_LONGEST_NOTE = 240
_LONGEST_CREDITS = 600
_EXPLAINED = (
    "halving_minutes",
    "reach_minutes",
    "size_weight",
    "passing_share",
    "remote_below",
    "first_year_factor",
    "elsewhere",
    "service_spread",
    "detour",
    "billed_share",
)
"""Their labels alone say too little."""
_STAND_IN_COLUMN = 2


def assumptions_and_sources(subject: Subject) -> Iterator[Block]:
    """The last part."""
    words = subject.words
    yield Text(words.fill("What is proven"), HEADING)
    for violation in subject.plan.evaluation.violations:
        yield Text(words.message(violation.message), CAUTION)
    yield Text(words.sentences(*_proof(subject)))
    yield Text(words.fill("The data and the method"), HEADING)
    yield Text(words.sentences(*_data(subject)))
    yield Text(words.sentences(*_method(subject)))
    warnings = [*subject.plan.warnings, *subject.study.warnings]
    if warnings:
        yield Text(words.fill("Points to check"), HEADING)
    for at, warning in enumerate(warnings[:_MOST_WARNINGS]):
        style = CAUTION if at < len(subject.plan.cautions) else BODY
        yield Text(words.message(warning), style)
    if len(warnings) > _MOST_WARNINGS:
        yield Text(words.fill("The workbook's sheet Run has {0} more.", len(warnings) - _MOST_WARNINGS), NOTE)
    yield Text(words.fill("The figures assumed"), HEADING)
    yield Text(words.fill("A stand-in is a figure that nobody has yet confirmed for this place."), NOTE)
    yield _figures(subject)
    yield from _sheets_of_limits(subject)
    yield Text(words.fill("Made by evplanner {0}.", VERSION), NOTE)


def _proof(subject: Subject) -> Iterator[str]:
    words = subject.words
    outcome = subject.outcome
    plan = subject.plan
    name = words.settings.objectives[0]
    if not plan.evaluation.feasible:
        return
    yield words.fill("On the figures below, the plan holds every limit of the study.")
    gap = gap_of(plan.metrics["total_cost"], outcome.bound)
    own_gap = objective_gap_text(plan.metrics[name], outcome.objective_bound, name)
    if outcome.optimal and not plan.is_own and (plan.rank == 1 or len(outcome.weights) > 1):
        yield words.fill("It is proven that no plan is better in every way that was asked for.")
    elif own_gap is not None and not is_loose(plan.metrics[name], outcome.objective_bound, name):
        yield words.fill(
            "It is proven to be within {0} of the best possible by this figure: {1}.",
            words.language.say(own_gap),
            words.label(name),
        )
    elif gap is not None and not is_loose(plan.metrics["total_cost"], outcome.bound):
        yield words.fill("Its cost to us and drivers is proven to be within {0} of the least possible.", gap_text(gap))
    else:
        yield words.fill("It is not proven to be the best possible, nor how near it comes.")
    if outcome.stopped:
        yield words.fill("The search was stopped early.")
    yield words.fill("No proof reaches beyond the figures assumed.")


def _data(subject: Subject) -> Iterator[str]:
    words = subject.words
    study = subject.study
    existing = int(study.sites.terms.existing.sum())
    counts = len(study.demand), int((~study.sites.excluded).sum()) - existing, existing, int(study.sites.rival.sum())
    yield words.fill(
        "Places with demand: {0}. Possible sites: {1}. Our existing stations: {2}. Rivals' stations: {3}.",
        *(f"{count:,}" for count in counts),
    )
    if study.anywhere:
        yield words.fill("New stations could also stand anywhere, so check that each place can be built on.")
    elif not study.sites.listed or study.sites.at_demand:
        yield words.fill("Each place with demand was taken as a site, so check that those chosen can be built on.")
    if study.years:
        vehicles = (words.amount(round(each.vehicles.sum() + each.swap_vehicles.sum())) for each in study.years)
        by_year = "; ".join(words.fill("{0} in {1:d}", *each) for each in zip(vehicles, subject.years, strict=True))
        yield words.fill("Electric vehicles: {0}.", by_year)
    if study.settings.credits:
        yield words.fill("Data: {0}.", printed_credits(study.settings.credits, _LONGEST_CREDITS))


def _method(subject: Subject) -> Iterator[str]:
    words = subject.words
    study = subject.study
    aims = [words.label(name) for name in words.settings.objectives]
    yield words.fill("The plan was chosen by: {0}.", words.joined(aims))
    if isinstance(study.travel, MeasuredTrips):
        yield words.fill("Trips are as measured.")
    elif streets_of(study.travel):
        yield words.fill("Trips follow the roads.")
    else:
        yield words.fill("Trips are straight lines, lengthened for detours.")
    if study.by_choice:
        if any(use.has_sockets for use in study.uses):
            yield words.fill("At sockets nobody queues: people take any that is free and in reach.")
        if not all(use.has_sockets for use in study.each_use):
            yield words.fill("Drivers choose among all stations in reach, and prefer near and large ones.")
        yield words.fill("No rival answers our new stations.")
    else:
        yield (
            words.fill("Drivers go where the plan sends them.")
            if study.directed
            else words.fill("Drivers go to the nearest station.")
        )
        yield words.fill("Every visit comes to us: no rival takes any.")
    for use in (use for use in study.each_use if use.settings.demand_weights):
        text = msg("Shares of the visits follow other columns of Demand: {0}.", use.settings.demand_weights)
        yield words.message(of_its_use(use, text))
    if study.years:
        yield words.fill("Each listed year's demand holds until the next, and the last one's to the end.")
    else:
        yield words.fill("Demand stays as it is for the stations' whole life.")
    yield words.fill("Every day is alike, and there is no tax or inflation.")


def stand_in_counts(subject: Subject) -> tuple[int, int]:
    """Of the rows in the table of figures: how many are stand-ins, and how many there are."""
    rows = _figure_rows(subject)
    return sum(bool(row[_STAND_IN_COLUMN]) for row in rows), len(rows)


def _figures(subject: Subject) -> Section:
    words = subject.words
    titles = words.fill("Figure"), words.fill("Value"), words.fill("Stand-in"), words.fill("Source")
    return table([column("", title) for title in titles], _figure_rows(subject)).without_blank_columns()


def _sheets_of_limits(subject: Subject) -> Iterator[Block]:
    """The figures of each year, and each district's own limits, as the planner entered them."""
    words = subject.words
    for sheet in (YEARS, DISTRICTS):
        entered = subject.study.tables.get(sheet.name)
        fields = [field for field in sheet.columns if entered and field.name in entered.header]
        fields = fields[:1] + [field for field in fields[1:] if field.holds_numbers]
        if entered and fields:
            units = (shown_unit(field.unit, words.settings.units) for field in fields[1:])
            columns = [label_column(fields[0].label)] + [
                Metric(
                    "",
                    field.label,
                    unit.name,
                    "",
                    0 if field.kind == "whole" or "money" in unit.name else 2,
                    size=unit.size,
                )
                for field, unit in zip(fields[1:], units, strict=True)
            ]
            cells = ([row[entered.header.index(field.name)] for field in fields] for row in entered.rows)
            rows = [
                [brief(cell_text(name)), *figures] for name, *figures in cells if set(figures) != {None} and figures
            ]
            if rows:
                yield Text(words.language.sheet(sheet.name), HEADING)
                yield table(columns, rows).without_blank_columns()


def _figure_rows(subject: Subject) -> list[list[Any]]:
    words = subject.words
    study = subject.study
    notes = setting_notes(study)
    found = assumptions(study)
    rows = [
        _row(subject, each, notes.get(each.name, each.note))
        for each in found
        if each.name not in (CHARGERS.name, "mean_kw", "pull")
    ]
    rows += _equipment(subject)
    for use in subject.uses:
        if use.cover_km is not None:
            label = words.fill("{0} [{1}]", words.language.say(SETTINGS["cover_radius"].label), use.study.use_name)
            rows.append([label, words.trip(use.cover_km), None, None])
    for name, field in SETTINGS.items():
        value = getattr(study.settings, name)
        if field.group == "Limits" and value != field.default:
            source = PRESET if read_preset_note(notes.get(name)) else ""
            limit = StandIn(name, field.label, exact_figure(value), field.unit, source, "")
            label, *others = _row(subject, limit, notes.get(name, ""))
            rows.append([words.fill("Limit: {0}", label), *others])
    return rows


def _row(subject: Subject, figure: StandIn, note: str) -> list[Any]:
    words = subject.words
    value = stand_in_value(in_shown_unit(figure, subject.study), words.settings.currency, words.language)
    label = words.language.say(figure.label)
    if figure.name in _EXPLAINED:
        label = words.sentences(words.fill("{0}.", label), words.language.say(SETTINGS[figure.name].help))
    preset = read_preset_note(note)
    return [
        label,
        value,
        *_origin(subject, figure.source, note, preset.source if preset else figure.note * (figure.source == PRESET)),
    ]


def _origin(subject: Subject, source: str, note: str, presets_source: str = "") -> list[Any]:
    """Whether it is a stand-in, and where it comes from."""
    words = subject.words
    if source == OUR_DEFAULT:
        text = words.fill("evplanner's default")
    elif presets_source:
        text = words.fill("Starting figure: {0}", words.language.say(presets_source))
    elif source == ASSUMED and note.isalpha():
        text = words.fill("Assumed")
    else:
        text = words.language.say(note) or words.fill("Entered by the planner")
    return [words.fill("Yes") if source else None, brief(text, _LONGEST_NOTE)]


def _equipment(subject: Subject) -> list[list[Any]]:
    words = subject.words
    study = subject.study
    rows: list[list[Any]] = []

    def row(label: str, value: str, preset: PresetNote | None, is_default: bool, note: Cell = None) -> list[Any]:
        if preset:
            return [label, value, *_origin(subject, PRESET, "", preset.source)]
        return [
            label,
            value,
            *_origin(subject, OUR_DEFAULT if is_default else "", "" if read_preset_note(note) else shown_note(note)),
        ]

    is_default = study.equipment.chargers == (DEFAULT_CHARGER,)
    for at, (charger, presets) in enumerate(zip(study.equipment.chargers, presets_of_chargers(study), strict=True)):
        of_power, of_pull = (study.tables[CHARGERS.name].cells(each)[at] for each in (MEAN_KW_NOTES, PULL_NOTES))
        name = brief(charger.name)
        price = f"{exact_figure(charger.price)} {words.settings.currency}"
        rated = f"{exact_figure(charger.kw)} kW"
        rows.append(row(words.fill("Charger {0}: price", name), price, presets.price, is_default))
        rows.append(row(words.fill("Charger {0}: power", name), rated, presets.kw, is_default))
        sizes = words.fill("{0} to {1}", charger.min, charger.max)
        rows.append([words.fill("Charger {0}: number at a station", name), sizes, None, None])
        if charger.minutes is None:
            label = words.fill("Charger {0}: power that cars take", name)
            taken = f"{exact_figure(charger.mean_kw or charger.kw)} kW"
            rows.append(row(label, taken, presets.mean_kw, charger.mean_kw is None, of_power))
        if charger.pull and study.by_choice:
            label = words.fill("Charger {0}: what it counts for with drivers", name)
            rows.append(row(label, f"{exact_figure(charger.pull)} kW", presets.pull, False, of_pull))
    for level in study.equipment.levels:
        cost = f"{exact_figure(level.cost)} {words.settings.currency}"
        value = words.fill("{0}, for {1} visits a day", cost, exact_figure(level.capacity))
        rows.append([words.fill("Station: {0}", brief(level.name)), value, *_origin(subject, "", "")])
    return rows
