"""From a book of tables to a validated study."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from types import MappingProxyType

from evplanner.advice.choice_warnings import offers_of_choice
from evplanner.advice.study_warnings import study_warnings
from evplanner.building.city import build_districts, build_substations, with_cables
from evplanner.building.city_checks import check_city
from evplanner.building.demand import DemandPlaces, build_demand, check_shares_apply, demand_fields
from evplanner.building.demand_doubts import doubts_about_demand
from evplanner.building.demand_weights import with_demand_weights
from evplanner.building.equipment import build_equipment
from evplanner.building.headers import find_header
from evplanner.building.places import Places
from evplanner.building.profile import Profiles
from evplanner.building.reading import book_as_saved
from evplanner.building.records import BuildLog
from evplanner.building.scenarios import changed_book, read_scenarios
from evplanner.building.settings import build_settings, change_setting, epsg_among, settings_table
from evplanner.building.sites import build_attraction, build_sites, site_fields, sites_at_demand
from evplanner.building.starting import started
from evplanner.building.targets import build_targets
from evplanner.building.travel import TravelSheets
from evplanner.building.upgrade import upgrade
from evplanner.building.use_studies import UseRow, study_of_use
from evplanner.building.uses import (
    change_use,
    column_of_use,
    objectives_among,
    objectives_of,
    overruled_share,
    read_uses,
)
from evplanner.building.years import build_years, read_years
from evplanner.errors import InputError
from evplanner.files.books import find_sheets
from evplanner.files.opening import Choices
from evplanner.files.table import Book, Table
from evplanner.messages import Code, msg, values_of
from evplanner.model.study import Scenario, Study
from evplanner.schema.aims import Aim
from evplanner.schema.field import Cell, known_name, plain_name
from evplanner.schema.headings import NOT_USED
from evplanner.schema.numbers import Mark
from evplanner.schema.settings import POPULATION_SETTINGS, SETTINGS, setting_name
from evplanner.schema.sheets import (
    DEMAND,
    DISTANCES,
    DISTRICTS,
    HELP_SHEET,
    PAIRS,
    ROADS,
    SHEETS,
    SITES,
    SUBSTATIONS,
    TARGETS,
    YEARS,
    likely_sheet,
)
from evplanner.wording import did_you_mean, listing


def open_study(
    source: str | Path,
    *,
    settings: Mapping[str, Cell] | None = None,
    columns: Mapping[str, str] | None = None,
    skip_bad_rows: bool = False,
    sheet: str | None = None,
    header_row: int | None = None,
    encoding: str | None = None,
    decimal: Mark | None = None,
    preset: str | None = None,
    kinds: Sequence[str] = (),
    planner: str | None = None,
) -> Study:
    """Read and check a study.

    Args:
        source: The path of a workbook (xlsx, xlsm, xls or ods), of a folder with a file for each sheet, or of a lone
            table of demand (CSV or GeoJSON); or the name of a sample, such as "riverside".
        settings: Values that replace the study's own, by the setting's name. None or "" restores a default.
            A name such as "kerb.price_per_kwh" is that cell of the sheet Uses.
        columns: The header, or the column letter, that holds a field of Demand, as in `{"vehicles": "EVs 2030"}`.
        skip_bad_rows: Leave out, with a warning, the rows of Demand, Sites, Distances and Roads that cannot be used.
        sheet: The name of the sheet that holds the demand. With None, it is guessed.
        header_row: The number of the demand's row of headers, from 1, or 0 if it has none. With None, it is guessed.
        encoding: The encoding of text files, such as "gb18030". With None, it is guessed.
        decimal: "." or ",", whichever marks the decimals of numbers in text. With None, the figures decide.
        preset: "us", "eu", "uk" or "cn": that market's figures fill in the settings and chargers that are unstated.
            With None, a study that states no `format` takes those of its currency, or of the place where it lies.
        kinds: Any of "rapid", "kerb" and "destination": the study gains those uses, with its market's figures.
        planner: "council" or "operator", which sets the objectives. With None, they stay as they are.

    Returns:
        The read-only study. Its `notes` say what was guessed or defaulted, and its `warnings` what looks wrong.

    Raises:
        InputError: The source cannot be found or read, or an argument, a setting or a cell cannot be used. The
            error says where, and what to do.
    """
    if decimal not in (None, ".", ",") or (header_row or 0) < 0:
        raise InputError("The decimal mark is '.' or ',', and the header row is a row's number, or 0 for none.")
    settings = {
        setting_name(name) if setting_name(name) in SETTINGS else name: value
        for name, value in (settings or {}).items()
    }
    choices = Choices(sheet, header_row, encoding, decimal, epsg_among(settings))
    book = book_as_saved(*find_sheets(source, choices), choices, settings)
    choose_columns(book, columns or {})
    settings.pop("format", None)
    # Whether an old study counted each person as a vehicle depends on the shares that are given now, too.
    shares = {name: value for name, value in settings.items() if name in POPULATION_SETTINGS}
    book = _with_settings(upgrade(_with_settings(book, shares)), settings)
    aim = Aim.checked([kinds] if isinstance(kinds, str) else kinds, planner)
    return build_study(started(book, preset, aim=aim) if preset is not None or any(aim) else book, skip_bad_rows)


def _with_settings(book: Book, settings: Mapping[str, Cell]) -> Book:
    for name, value in settings.items():
        if column_of_use(name):
            change_use(book, name, value)
            book.warnings += overruled_share(book, name)
            continue
        change_setting(settings_table(book), name, value)
        book.changed_settings.add(name)
    return book


def choose_columns(book: Book, columns: Mapping[str, str]) -> None:
    """Record in the book's Demand table which column, by header or letter, the user chose for each field."""
    table = book.tables[DEMAND.name]
    fields = [column.name for column in (*DEMAND.columns, *PAIRS)]
    for name, header in columns.items():
        if known_name(name) not in fields:
            raise InputError(
                msg("Demand has no field '{0}'.{1} It has {2}.", name, did_you_mean(name, fields), listing(fields, 12))
            )
        column = find_header(table, header)
        if column in table.chosen.values():
            raise InputError(
                msg("The column '{0}' is chosen for two fields. Give each its own.", header), table.place()
            )
        table.chosen[known_name(name)] = column


def build_study(book: Book, skip_bad_rows: bool = False) -> Study:
    """Check a book's tables and make a read-only study of them, or raise an InputError. The book is not changed."""
    book = started(book)
    log = BuildLog(notes=list(book.notes), warnings=list(book.warnings), skip_bad_rows=skip_bad_rows)
    settings = build_settings(book, log)
    uses, use_rows = read_uses(book, settings, log)
    settings = replace(settings, objectives=objectives_among(book, settings.objectives, uses))
    equipment = build_equipment(book, settings, log, uses)
    profiles = Profiles(book, uses, log)
    profile, settings = profiles.of(settings)
    by_use = [
        profiles.of(replace(use.settings, objectives=objectives_of(use, settings.objectives)), use) for use in uses
    ]
    uses = tuple(replace(use, settings=own) for use, (_, own) in zip(uses, by_use, strict=True))
    equipment = replace(equipment, settings=settings, uses=uses)
    demand_table = book.filled(DEMAND.name)
    site_table = book.filled(SITES.name)
    if demand_table is None:
        message = "There are no rows under the header. Add a row for each place where vehicles are."
        raise InputError(message, book.tables[DEMAND.name].place())

    needs_coordinates = book.filled(DISTANCES.name) is None or book.filled(ROADS.name) is not None
    year_rows = read_years(book.filled(YEARS.name), log)
    fields = demand_fields(demand_table, () if year_rows is None else year_rows["year"], [use.name for use in uses])
    points = DemandPlaces(demand_table, fields, log, settings, None, needs_coordinates)
    demand = build_demand(points, settings, year_rows)
    if uses or settings.demand_weights or book.filled(TARGETS.name):
        log.notes = list(map(_as_kept_for_groups, log.notes))
    check_shares_apply(book, demand, settings, year_rows)
    log.warnings += doubts_about_demand(points, demand.vehicles)
    reference = points.spatial_reference()
    if site_table is None:
        log.notes.append(msg("With no Sites sheet, every demand point is a candidate site.", code=Code.DEFAULT_USED))
    # Distances has no trips to the demand points, and a station placed anywhere needs no site.
    may_be_sites = settings.demand_as_sites and settings.placement == "sites" and not book.filled(DISTANCES.name)
    if site_table is None and may_be_sites and (len(uses) > 1 or any(use.has_sockets for use in uses)):
        # Each use needs the points as rows of its own, and sockets only one of those on a spot.
        site_table = Table(SITES.name, ["id", *(points.headers.get(axis, axis) for axis in points.axes)], [])
    if site_table is None:
        site_rows: Places = points
        sites = sites_at_demand(demand, equipment)
    else:
        site_rows = Places(site_table, site_fields(equipment), log, settings, reference, needs_coordinates)
        site_rows.check_axes(points.study_axes)
        sites = build_sites(site_rows, equipment, log, demand if may_be_sites else None)
    travel_sheets = TravelSheets(book, settings, points, site_rows, sites)
    travel, *more_travel = [travel_sheets.travel(use.settings, use) for use in uses] or [travel_sheets.travel(settings)]
    # The whole of a study with uses only lists the rivals. Each use works out how its own draw drivers.
    attraction = build_attraction(
        points, site_rows, sites, travel, replace(settings, size_weight=0) if uses else settings, demand.vehicles
    )
    districts = build_districts(book.filled(DISTRICTS.name), points, site_rows, sites, travel)
    substations = build_substations(
        book.filled(SUBSTATIONS.name),
        points,
        site_rows,
        sites,
        max(equipment.settings_by_use, key=lambda each: each.cable_per_km),
    )
    years = build_years(year_rows, points, settings, bool(sites.rival.any()), uses)
    scenarios = read_scenarios(book, equipment, log)

    tables: dict[str, Table] = {}
    placed = points if points.axes else site_rows
    study = Study(
        name=book.name,
        settings=settings,
        axes=placed.study_axes,
        demand=demand,
        sites=with_cables(sites, substations, travel, equipment.settings_by_use),
        equipment=equipment,
        profile=profile,
        travel=travel,
        attraction=attraction,
        districts=districts,
        substations=substations,
        tables=MappingProxyType(tables),
        frame=placed.frame,
        scenarios=scenarios,
        years=years,
    )
    if use_rows is not None:
        rows = (
            UseRow(use, use_rows["share"][use.index], its_profile, its_travel, use_rows.place(use.index, "name"))
            for use, (its_profile, _), its_travel in zip(uses, by_use, (travel, *more_travel), strict=True)
        )
        study = replace(study, uses=tuple(study_of_use(study, row, points, site_rows, year_rows) for row in rows))
    study = with_demand_weights(study, points, book)
    study = replace(study, targets=build_targets(book.filled(TARGETS.name), study, points))
    # The uses' studies share these tables, which are complete only now.
    tables |= _kept_tables(book, log)
    check_city(study, book)
    offers = tuple(offers_of_choice(study))
    warnings = tuple(dict.fromkeys((*log.warnings, *(offer.message for offer in offers), *study_warnings(study))))
    return replace(
        study, notes=tuple(dict.fromkeys(log.notes)), warnings=warnings, skipped=tuple(log.skipped), offers=offers
    )


def _kept_tables(book: Book, log: BuildLog) -> dict[str, Table]:
    """The sheets as they were understood, then the user's other sheets, each with a note, then the skipped rows."""
    others = {name: table for name, table in book.tables.items() if name not in SHEETS and name != HELP_SHEET}
    for name in others:
        # Notes is no misspelling of Nodes.
        is_meant = plain_name(name) in ("note", "notes") or name.endswith(NOT_USED)
        hint = "" if is_meant else did_you_mean(name.title(), SHEETS)
        if not is_meant and (meant := likely_sheet(name)):
            hint = "" if book.filled(meant) else msg(" If it is {0}, give it that name.", meant)
        messages = log.warnings if hint else log.notes
        messages.append(msg("The sheet '{0}' is kept but not used.{1}", name, hint))
    tables = {name: log.understood[name] for name in SHEETS if name in log.understood}
    tables |= {name: table.copy() for name, table in others.items()}
    for name, table in log.skipped_tables.items():
        while name in tables:
            name += "+"
        tables[name] = replace(table.copy(), name=name)
    return tables


def study_under(study: Study, scenario: Scenario) -> Study:
    """The study, built again with the scenario's changes. An InputError names the scenario."""
    try:
        return build_study(changed_book(study, scenario))
    except InputError as error:
        raise InputError(msg("In the scenario '{0}': {1}", scenario.name, error)) from None


def _as_kept_for_groups(note: str) -> str:
    sheet, *columns = values_of(note, Code.COLUMNS_KEPT) or [""]
    return msg("Demand: kept for targets, groups and weights: {0}.", *columns) if sheet == DEMAND.name else note
