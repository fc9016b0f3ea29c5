"""What a log says of drivers' habits: when they come, the energy of a visit, and the power that cars take."""

import numpy as np

from evplanner.arrays import Bools, Floats, Ints
from evplanner.building.settings import our_settings, setting_cells, settings_table
from evplanner.building.starting_sheets import has_stand_in_profile
from evplanner.building.visit_records import ENOUGH_RECORDS, VisitRecords
from evplanner.files.table import Table
from evplanner.importing import merging
from evplanner.importing.target import Target
from evplanner.messages import msg
from evplanner.model.study import Study
from evplanner.schema.field import Cell, cell_text
from evplanner.schema.origins import MEAN_KW_NOTES, SOURCE_OF, charger_presets, read_preset_note
from evplanner.schema.sheets import CHARGERS, PROFILE, USES
from evplanner.scoring.violation import of_its_use
from evplanner.wording import figure, listing, named, significant

_SOURCE = "From the log of visits"
_RESCALED = "Assumed: scaled to the log's energy of a visit, so that each vehicle takes as much a day as before"


def enter_habits(target: Target, study: Study, visits: VisitRecords, rows: Ints, replaces: bool) -> None:
    """Put the log's figures in place of the study's stand-ins; or if it `replaces`, of the user's own too.

    `rows` gives each visit's row of Sites, and is below 0 for a visit that does not count.
    """
    is_profile_ours = has_stand_in_profile(target.book) or not target.book.filled(PROFILE.name)
    kept: list[str] = []
    for index, use in enumerate(study.each_use):
        here = (rows >= 0) & (study.sites.terms.use[np.maximum(rows, 0)] == index)
        # A socket's capacity is stated in visits of the use's own size, so that size must stay.
        if use.has_sockets or here.sum() < ENOUGH_RECORDS:
            continue
        if visits.is_utc:
            target.log.warnings.append("The log's times are in UTC, so Profile stays as it is. It needs local times.")
        elif replaces or is_profile_ours:
            _enter_profile(target, use, np.bincount(visits.hour[here].astype(int), minlength=24))
        else:
            kept.append(PROFILE.name)
        if visits.kwh is None:
            continue
        if replaces or not any(_is_own(target, study, index, name) for name in ("kwh_per_visit", "battery_kwh")):
            _enter_energy(target, study, index, round(float(visits.kwh[here].mean()), 2))
        else:
            kept.append("kwh_per_visit")
    kept += _enter_power(target, study, visits, rows, replaces)
    if kept:
        text = msg(
            "Your own figures stay for {0}. Choose to replace them to take the log's.", listing(sorted(set(kept)))
        )
        target.log.notes.append(text)


def _enter_profile(target: Target, use: Study, by_hour: Ints) -> None:
    """The prices by hour stay."""
    listed = target.rows(PROFILE.name)
    old = listed.table if listed else Table(PROFILE.name, [], [])
    cells = [dict(zip(old.header, row, strict=True)) for row in old.rows]
    is_own = [cell_text(each.get("use")) == use.use_name for each in cells]
    was = {each.get("hour"): each for each, own in zip(cells, is_own, strict=True) if own}
    header = list(dict.fromkeys([*old.header, "hour", "share", "note", *["use"] * bool(use.use_name)]))
    new: list[list[Cell]] = []
    for hour, count in enumerate(by_hour.tolist()):
        stated = {"hour": hour, "share": count, "note": None if hour else _SOURCE, "use": use.use_name or None}
        new.append([(was.get(hour, {}) | stated).get(name) for name in header])
    others = Table(PROFILE.name, old.header, [row for row, own in zip(old.rows, is_own, strict=True) if not own])
    target.put(merging.stacked(others, Table(PROFILE.name, header, new)))
    target.log.notes.append(of_its_use(use, "Profile now has the log's arrivals by hour."))


def _is_own(target: Target, study: Study, use: int, name: str) -> bool:
    if study.uses and study.tables[USES.name].cells(name)[use] is not None:
        note = study.tables[USES.name].cells(SOURCE_OF + name)[use]
        return not read_preset_note(note) and note != _RESCALED
    table = settings_table(target.book)
    is_ours = name in our_settings(table) or setting_cells(table, "note").get(name) == _RESCALED
    return name in target.stated and not is_ours


def _enter_energy(target: Target, study: Study, index: int, kwh: float) -> None:
    """Smaller visits with no more of them would shrink the whole market, of which a log says nothing."""
    use = study.each_use[index]
    changes = {"kwh_per_visit": (kwh, _SOURCE)}
    notes = [msg("A visit now takes {0} kWh, as in the log, and not {1}.", figure(kwh), figure(use.settings.visit_kwh))]
    if not _is_own(target, study, index, "visits_per_vehicle"):
        rate = significant(use.settings.visits_per_vehicle * use.settings.visit_kwh / kwh, 4)
        changes["visits_per_vehicle"] = rate, _RESCALED
        notes.append(msg("visits_per_vehicle is now {0}, so that each vehicle takes as much energy as before.", rate))
    target.log.notes += [of_its_use(use, text) for text in notes]
    for name, (value, note) in changes.items():
        if study.uses:
            _set_cells(target, study, USES.name, index, {name: value, SOURCE_OF + name: note})
        else:
            target.change_settings({name: value}, note)


def _set_cells(target: Target, study: Study, sheet: str, row: int, cells: dict[str, Cell]) -> None:
    table = study.tables[sheet]
    for name, cell in cells.items():
        table.set_cells(name, {row: cell})
    target.put(table)


def _enter_power(target: Target, study: Study, visits: VisitRecords, rows: Ints, replaces: bool) -> list[str]:
    """Only a station with one type of charger shows what that type delivers. Returns the figures that were kept."""
    if visits.kwh is None or visits.minutes is None:
        return []
    kwh = visits.kwh
    hours = visits.minutes / 60
    days = len(np.unique(visits.day))
    kept = []
    for at, charger in enumerate(study.equipment.chargers):
        here = np.isin(rows, np.flatnonzero(_has_only(study, at))) & (hours > 0)
        if here.sum() < ENOUGH_RECORDS or charger.minutes is not None or study.each_use[charger.use].has_sockets:
            continue
        if crowded := _held_too_long(study, at, rows[here], hours[here], days):
            text = "Cars stay longer at {0} than its charge points allow, so check their number. mean_kw stays for {1}."
            target.log.warnings.append(msg(text, named("station", crowded), charger.name))
            continue
        table = study.tables[CHARGERS.name]
        presets = charger_presets(table.header, table.rows[at], charger.kw, charger.price, charger.mean_kw)
        if charger.mean_kw is not None and not presets.mean_kw and not replaces:
            kept.append("mean_kw")
            continue
        mean_kw = min(round(float(kwh[here].sum() / hours[here].sum()), 2), charger.kw)
        _set_cells(target, study, CHARGERS.name, at, {"mean_kw": mean_kw, MEAN_KW_NOTES: _SOURCE})
        text = msg("Charger {0} now has a mean_kw of {1}, over the time that cars hold it.", charger.name, mean_kw)
        target.log.notes.append(text)
    return kept


def _held_too_long(study: Study, charger: int, rows: Ints, hours: Floats, days: int) -> list[str]:
    """A list may count a post with two sockets as one. At the log's mean power, it could not serve its own visits."""
    held = np.bincount(rows, hours) / (24 * days)
    designs = study.sites.terms.standing
    return [
        study.sites.ids[row]
        for row, cars in enumerate(held)
        if (one := designs[row]) and cars > one.chargers[charger] > 0
    ]


def _has_only(study: Study, charger: int) -> Bools:
    counts = (design.chargers if design and design.level is None else () for design in study.sites.terms.standing)
    return np.array([bool(each) and 0 < each[charger] == sum(each) for each in counts])
