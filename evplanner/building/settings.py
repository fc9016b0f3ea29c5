"""The Settings sheet, and changes to it."""

import math
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from types import MappingProxyType
from typing import Any

from evplanner.building.columns import check_two_ways, shared_mark, with_mark_of_book
from evplanner.building.headers import candidates, match_columns
from evplanner.building.pairs import pair_column
from evplanner.building.records import BuildLog, Records
from evplanner.errors import InputError, Offer, Place, SettingNeededError
from evplanner.files.table import Book, Table
from evplanner.messages import Code, joined, msg
from evplanner.model.study import Study
from evplanner.schema.field import Cell, as_cell, cell_text, is_blank, is_blank_row
from evplanner.schema.headings import heading_of
from evplanner.schema.metrics import METRICS, without_use
from evplanner.schema.numbers import two_way_mark
from evplanner.schema.origins import DEFAULT_NOTE, is_help, is_our_note, preset_behind, saved_note
from evplanner.schema.settings import CHOICE_GROUP, FORMAT, SETTINGS, Settings, setting_name
from evplanner.schema.sheets import DEMAND, SETTINGS_SHEET, SITES, USES
from evplanner.schema.units import has_miles, shown_unit, with_named_unit
from evplanner.wording import did_you_mean, exact_figure

_NAME = SETTINGS_SHEET.name


def _unknown(name: str) -> str:
    hint = did_you_mean(setting_name(name), SETTINGS) or " The sample 'template' lists every setting."
    return msg("There is no setting '{0}'.{1}", name, hint)


def settings_table(book: Book) -> Table:
    """The book's Settings sheet, added if it has none."""
    if _NAME not in book.tables or not book.tables[_NAME].header:
        book.tables[_NAME] = Table(_NAME, [column.name for column in SETTINGS_SHEET.columns], [])
    return book.tables[_NAME]


def setting_values(table: Table) -> dict[str, Any]:
    """The settings that are given and can be parsed, by name. Building the study reports the others."""
    values = {}
    with suppress(InputError):
        columns = _columns(table)
        decimal = shared_mark(table, [columns["value"]])
        for row in table.rows:
            name = setting_name(cell_text(row[columns["setting"]]))
            cell = row[columns["value"]]
            if name in SETTINGS and not is_blank(cell):
                with suppress(ValueError):
                    values[name] = SETTINGS[name].parse(cell, decimal)
    return values


def setting_cells(table: Table, column: str = "value") -> dict[str, Cell]:
    """Each row's cell in the column value or note, by the setting's name."""
    columns = _columns(table)
    if column not in columns:
        return {}
    return {setting_name(cell_text(row[columns["setting"]])): row[columns[column]] for row in table.rows}


def stated_settings(table: Table) -> set[str]:
    """Return the settings whose cells are not blank."""
    return {name for name, cell in setting_cells(table).items() if not is_blank(cell)}


def our_settings(table: Table) -> dict[str, str]:
    """Return the note of each setting whose value evplanner wrote in, and the user has not changed since."""
    values = setting_values(table)
    notes = {name: cell_text(note) for name, note in setting_cells(table, "note").items() if name in SETTINGS}

    def holds(name: str, note: str) -> bool:
        value = values.get(name)
        if note == DEFAULT_NOTE:
            default = SETTINGS[name].default
            return value == default or (isinstance(value, float) and math.isclose(value, default or 0))
        return note == saved_note(as_cell(value)) or preset_behind(note, SETTINGS[name], value) is not None

    return {name: note for name, note in notes.items() if holds(name, note)}


def in_own_unit(name: str, value: float) -> Cell:
    """A distance or a speed as a cell that says that it is in km."""
    return SETTINGS[name].stored(f"{value} {SETTINGS[name].unit.removeprefix('money ')}", ".")


def with_no_unit(table: Table) -> dict[str, float]:
    """The distances and speeds that the user has stated with no unit, and that are therefore in km."""
    cells = setting_cells(table)
    ours = our_settings(table)
    return {
        name: value
        for name, value in setting_values(table).items()
        if has_miles(SETTINGS[name].unit)
        and name not in ours
        and value
        and not with_named_unit(cells[name], SETTINGS[name].unit)
    }


def change_setting(table: Table, name: str, value: Cell, note: str | None = None) -> None:
    """Check a value and write it into the Settings table. Blank restores the default.

    If the value changes, the row's note goes, since it spoke of the old one. So does a note that calls the value
    ours, since it is now the user's. A `note` that is given replaces the row's, and "" removes it.
    """
    if setting_name(name) not in SETTINGS:
        raise InputError(_unknown(name))
    name = setting_name(name)
    columns = _columns(table)
    try:
        value = None if is_blank(value) else SETTINGS[name].stored(value)
    except ValueError as error:
        raise InputError(str(error)) from None
    if note and "note" not in columns:
        table.set_column("note", [None] * len(table.rows))
        columns = _columns(table)
    row = next((row for row in table.rows if setting_name(cell_text(row[columns["setting"]])) == name), None)
    if row is None:
        row = [None] * len(table.header)
        table.rows.append(row)
    is_changed = cell_text(row[columns["value"]]) != cell_text(value)
    if "note" in columns and (note is not None or is_changed or is_our_note(row[columns["note"]])):
        row[columns["note"]] = note or None
    row[columns["setting"]] = name
    row[columns["value"]] = value


def epsg_among(settings: Mapping[str, Cell]) -> int | None:
    """The code that these changes of settings give, if any. A map file that names no system is read by it."""
    table = settings_table(Book("", {}))
    for name, value in settings.items():
        if setting_name(name) == "epsg":
            change_setting(table, name, value)
    return setting_values(table).get("epsg")


def with_objective(study: Study, metric: str) -> Study:
    """The same study with this one objective, in its Settings sheet too."""
    table = study.tables[_NAME].copy()
    change_setting(table, "objectives", metric)
    tables = MappingProxyType({**study.tables, _NAME: table})
    return replace(study, settings=replace(study.settings, objectives=(metric,)), tables=tables)


def _columns(table: Table) -> dict[str, int]:
    columns = match_columns(table, SETTINGS_SHEET.columns, [])
    if not {"setting", "value"} <= set(columns):
        raise InputError("The first row must hold the headers setting and value.", table.place(-1))
    return columns


def setting_place(book: Book, name: str) -> Place | None:
    """The cell in which the user typed this setting's value, if there is one."""
    table = settings_table(book)
    columns = _columns(table)
    rows = (at for at, row in enumerate(table.rows) if setting_name(cell_text(row[columns["setting"]])) == name)
    return None if name in book.changed_settings else next((table.place(at, columns["value"]) for at in rows), None)


def build_settings(book: Book, log: BuildLog) -> Settings:
    """The checked settings, with defaults for those that the Settings sheet does not give."""
    table = settings_table(book)
    table = with_mark_of_book(table, _columns(table)["value"], book.tables.values())
    records = Records(table, SETTINGS_SHEET.columns, log).raise_first_error()
    records.values["setting"] = [setting_name(name) or name for name in records["setting"]]
    index_of = records.index_by("setting")
    given = _given_values(records, index_of)
    ours = our_settings(table)
    defaults = {name for name, note in ours.items() if note == DEFAULT_NOTE}
    adopted = _datum_of_demand(book, given, log) | _defaults_among_rivals(book, given.keys() - defaults, log)
    given |= adopted
    settings = Settings(**given)
    typed = (given.keys() & index_of.keys()) - book.changed_settings
    check_together(settings, {name: records.place(index_of[name], "value") for name in typed})
    if book.filled(USES.name) and not settings.by_choice:
        message = msg("assignment is {0}, but with Uses drivers choose. Set assignment to choice.", settings.assignment)
        raise SettingNeededError(Offer(message, "assignment", "choice"), setting_place(book, "assignment"))
    if "objectives" in index_of and without_use(records["note"][index_of["objectives"]] or "") in METRICS:
        log.warnings.append("Settings: the note of objectives is a metric. In CSV, put quotes around the list.")
    log.warnings += _doubts_about_units(table, settings)
    log.in_miles = settings.units == "miles"
    decimal = shared_mark(table, [records.columns["value"]])
    cells = zip(records["setting"], records.cells(records.columns["value"]), strict=True)
    records.values["value"] = [
        SETTINGS[name].stored(cell, decimal) if with_named_unit(cell, SETTINGS[name].unit) else given.get(name)
        for name, cell in cells
    ]
    records.values["note"] = [
        None if name not in ours and (is_our_note(note) or (name in given and is_help(note, SETTINGS[name]))) else note
        for name, note in zip(records["setting"], records["note"], strict=True)
    ]
    if "note" not in records.columns:
        del records.values["note"]
    records.keep_as_understood()
    for name, value in adopted.items():
        change_setting(log.understood[_NAME], name, as_cell(value))
    _write_out_defaults(log, settings, given, defaults - adopted.keys())
    return settings


def _doubts_about_units(table: Table, settings: Settings) -> Iterator[str]:
    if settings.units == "miles":
        for name, value in with_no_unit(table).items():
            unit = SETTINGS[name].unit
            typed = exact_figure(value)
            choices = msg("'{0}' or '{1}'", shown_unit(unit, "miles").entered(typed), in_own_unit(name, value))
            yield msg(
                "{0} is {1} and names no unit, so it is read in km, though units is miles. Write {2}.",
                name,
                typed,
                choices,
            )


def _given_values(records: Records, index_of: dict[str, int]) -> dict[str, Any]:
    """The parsed value of each setting whose cell is not blank."""
    given: dict[str, Any] = {}
    cells = records.cells(records.columns["value"])
    decimal = shared_mark(records.table, [records.columns["value"]])
    # The format comes first: a newer workbook may hold settings that this version has never heard of.
    for name, index in sorted(index_of.items(), key=lambda item: item[0] != "format"):
        if name not in SETTINGS:
            raise InputError(_unknown(name), records.place(index, "setting"))
        try:
            if records["value"][index] is not None:
                _check_for_stray_comma(records, index)
                check_two_ways(SETTINGS[name], cells[index], decimal)
                given[name] = SETTINGS[name].parse(cells[index], decimal)
        except ValueError as error:
            flag = "Or say --decimal point, or --decimal comma." if two_way_mark(cell_text(cells[index])) else ""
            raise InputError(str(error), records.place(index, "value"), flag) from None
        if given.get("format", FORMAT) > FORMAT:
            message = msg(
                "This workbook has format {0}; this evplanner reads {1}. Install a newer one.", given["format"], FORMAT
            )
            raise InputError(message, records.place(index, "value"))
    return given


def _check_for_stray_comma(records: Records, index: int) -> None:
    """In CSV, 500,000 with no quotes is the value 500 and the note 000."""
    value = records["value"][index]
    note = records["note"][index] or ""
    if records.table.delimiter == "," and re.fullmatch(r"\D?\d{1,3},\d{1,3}(\.\d+)?", f"{value},{note}"):
        raise ValueError(
            msg(
                "{0} is {1}, and its note is {2}. If they are one number, write it with no comma. If not, put a "
                "word into the note.",
                records["setting"][index],
                value,
                note,
            )
        )


def _datum_of_demand(book: Book, given: dict[str, Any], log: BuildLog) -> dict[str, Any]:
    """A header such as 'GCJ-02 longitude' says more than a setting that was left at wgs84."""
    stated = given.get("coordinates", Settings.coordinates)
    header = _coordinate_header(book.tables.get(DEMAND.name))
    system = heading_of(header).system or stated
    if system == stated:
        return {}
    if stated != Settings.coordinates:
        log.warnings.append(
            msg("Demand: the header '{0}' says {1}, but the setting {2} is followed.", header, system, stated)
        )
        return {}
    log.notes.append(msg("Demand: by the header '{0}', the coordinates are {1}.", header, system))
    return {"coordinates": system}


def _defaults_among_rivals(book: Book, stated: set[str], log: BuildLog) -> dict[str, Any]:
    """With Uses or rivals, drivers choose. Among rivals the plan is for profit, unless the study says otherwise."""
    adopted: dict[str, Any] = {}
    if "assignment" not in stated and book.filled(USES.name):
        adopted["assignment"] = "choice"
    if stated >= {"assignment", "objectives"} or not has_rivals(book):
        return adopted
    if "assignment" not in stated and not adopted:
        log.notes.append("Sites has rivals, so assignment is choice.")
        adopted["assignment"] = "choice"
    if "objectives" not in stated:
        log.notes.append("Among rivals, the objective is profit. A council may rather choose coverage.")
        adopted["objectives"] = ("profit",)
    return adopted


def site_statuses(book: Book) -> set[str]:
    """Return the statuses that the rows of Sites have. A word that is no status counts as candidate."""
    sites = book.filled(SITES.name)
    if sites is None:
        return set()
    status = SITES.column("status")
    columns = candidates(sites, SITES.columns).get("status", ())[:1]
    words = {row[column] for column in columns for row in sites.rows if row[column] or not is_blank_row(row)}
    return {status.choice_in(cell_text(word)) or status.default for word in words or [None]}


def has_rivals(book: Book) -> bool:
    """Whether any row of Sites has the status rival."""
    return "rival" in site_statuses(book)


def _coordinate_header(demand: Table | None) -> str:
    """The header over the demand's first coordinate, or over both. "" if there is none."""
    if demand is None:
        return ""
    found = candidates(demand, DEMAND.columns)
    if columns := found.get("lon") or found.get("x"):
        return demand.header[columns[0]]
    pair = pair_column(demand)
    return demand.header[pair[0]] if pair else ""


def check_together(settings: Settings, places: dict[str, Place]) -> None:
    """Refuse settings that contradict each other. `places` has the cells of those that the user typed."""
    for low, high in (
        ("soc_start", "soc_end"),
        ("stations_min", "stations_max"),
        ("station_vehicles_min", "station_vehicles_max"),
    ):
        least = getattr(settings, low)
        most = getattr(settings, high)
        if least is not None and most is not None and (least > most or (least == most and low == "soc_start")):
            message = msg(
                "{0} is {1} and {2} is {3}. Lower {0} or raise {2}.", low, exact_figure(least), high, exact_figure(most)
            )
            raise InputError(message, places.get(low) or places.get(high))
    for name, is_on, cure in (
        ("placement", settings.placement == "anywhere", "Set placement to sites"),
        ("count_charging_time", settings.count_charging_time, "Set count_charging_time to no"),
        ("lost_trip_factor", settings.lost_trip_factor > 0, "Set lost_trip_factor to 0 and use lost_visit_cost"),
    ):
        if settings.by_choice and is_on:
            value = cell_text(as_cell(getattr(settings, name)))
            message = msg(
                "{0} is {1}, which is not modelled under choice. {2}, or change the assignment.", name, value, cure
            )
            raise InputError(message, places.get(name) or places.get("assignment"))


def _is_worth_listing(name: str, settings: Settings) -> bool:
    """A default is listed only where its part of the model is in use, which keeps a simple study short."""
    if name == "remote_below":
        return settings.by_choice and settings.passing_share > 0
    if SETTINGS[name].group == CHOICE_GROUP:
        return settings.by_choice
    if name == "service_spread":
        return settings.queue == "continuous"
    if name == "billed_share":
        return settings.demand_charge > 0
    return bool(SETTINGS[name].default) and name not in ("units", "demand_as_sites")


def _write_out_defaults(log: BuildLog, settings: Settings, given: dict[str, Any], listed: set[str]) -> None:
    """List the defaults, so that the user sees them. `listed` are those that the sheet has as defaults already."""
    unstated = (
        name for name in SETTINGS if (name in listed or name not in given) and _is_worth_listing(name, settings)
    )
    defaults = {name: as_cell(getattr(settings, name)) for name in unstated}
    table = log.understood[_NAME]
    for name, value in defaults.items():
        if isinstance(value, float) and log.in_miles and has_miles(SETTINGS[name].unit):
            change_setting(table, name, in_own_unit(name, value), DEFAULT_NOTE)
        else:
            change_setting(table, name, value, None if name == "format" else DEFAULT_NOTE)
    unsaid = ("format", "range_factor", *(("battery_kwh", "soc_start", "soc_end") if settings.kwh_per_visit else ()))

    def text(name: str, value: Cell) -> str:
        unit = shown_unit(SETTINGS[name].unit, settings.units)
        return unit.entered(unit.exact(value)) if isinstance(value, float) else str(value)

    shown = [msg("{0} = {1}", name, text(name, value)) for name, value in defaults.items() if name not in unsaid]
    if shown:
        log.notes.append(msg("Settings left at their defaults: {0}.", joined(shown, "; "), code=Code.DEFAULT_USED))
