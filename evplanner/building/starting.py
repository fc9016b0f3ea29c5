"""Starting a study on its market's figures, and keeping those stand-ins true to the study as it is edited."""

from contextlib import suppress
from dataclasses import replace

from evplanner.building import starting_sheets, starting_uses
from evplanner.building.coordinates import PointRecords
from evplanner.building.records import BuildLog
from evplanner.building.settings import (
    change_setting,
    has_rivals,
    our_settings,
    setting_cells,
    setting_place,
    setting_values,
    settings_table,
    stated_settings,
)
from evplanner.building.upgrade import upgrade
from evplanner.errors import InputError
from evplanner.files.table import Book
from evplanner.messages import msg
from evplanner.schema import markets
from evplanner.schema.aims import RAPID, Aim
from evplanner.schema.markets import MARKETS, NEEDED_MONEY, NO_MARKET, PRESETS, Sourced, market_of_currency
from evplanner.schema.origins import SAVED_NOTE, is_help, preset_note, read_preset_note
from evplanner.schema.settings import FORMAT, SETTINGS, Settings
from evplanner.schema.sheets import CHARGERS, COORDINATES, DEGREE_AXES, DEMAND, LEVELS, NODES, SITES, SUBSTATIONS, USES
from evplanner.wording import did_you_mean, listing

_BATTERY = {"battery_kwh", "soc_start", "soc_end"}
_ABOUT_COORDINATES = ("coordinates", "xy_unit", "epsg")
_ROWS_LOOKED_AT = 200
_COUNT_LOST_VISITS = {"profit", "margin", "market_share", "energy", "lost_share", "unserved_share"}
"""The objectives that are the worse for a driver who is turned away."""
_COUNT_THEIR_COST = {"user_cost", "total_cost", "penalty_cost"}
"""These are the worse too, if that has a cost."""
_LEAVING = ("waiting_places", "lost_visit_cost", "max_unserved_share")


def started(book: Book, preset: str | None = None, replaces: bool = False, aim: Aim | None = None) -> Book:
    """Return the book in today's format, with its stand-ins written in. The book that is passed in is not changed.

    A book that states no format is new. It takes the figures of the preset, else of its currency's market, else of
    the market that it lies in. In any other book, only a preset fills in what is unstated, and money that came from
    one market follows a change of the currency. With `replaces`, the preset also replaces every stand-in.
    The `aim` adds the uses that the book lacks, and sets its objectives.

    An InputError lists the figures to enter where no market has the study's currency.
    """
    book = upgrade(book)
    table = settings_table(book).copy()
    book = replace(book, tables={**book.tables, table.name: table}, notes=list(book.notes))
    aim = aim or Aim()
    has_stand_ins = any(map(read_preset_note, setting_cells(table, "note").values()))
    if preset is not None or aim.kinds or is_new(book) or has_stand_ins:
        _Start(book, None if preset is None else checked_code(preset), replaces).fill_in(aim)
    else:
        _set_objectives(book, aim)
    return book


def _set_objectives(book: Book, aim: Aim) -> None:
    if aim.objectives and "objectives" not in book.changed_settings:
        change_setting(settings_table(book), "objectives", aim.objectives, "")


def is_new(book: Book) -> bool:
    """Whether the book states no format, or only that of a blank workbook."""
    table = settings_table(replace(book, tables=dict(book.tables)))
    is_blank_workbook = is_help(setting_cells(table, "note").get("format"), SETTINGS["format"])
    return "format" not in stated_settings(table) or is_blank_workbook


def has_market(book: Book) -> bool:
    """Whether the book has a currency, other than the yuan that stands in until its market is known."""
    return _currency_of(book) is not None


def _currency_of(book: Book) -> str | None:
    table = settings_table(replace(book, tables=dict(book.tables)))
    note = read_preset_note(our_settings(table).get("currency"))
    return None if note and note.code == NO_MARKET else setting_values(table).get("currency")


def likely_market(book: Book) -> str | None:
    """Return the market of the book's currency, else the one that its places lie in, else None."""
    return market_of_currency(_currency_of(book) or "") or _market_of_places(replace(book, tables=dict(book.tables)))


def _market_of_places(book: Book) -> str | None:
    table = next(filter(None, map(book.filled, (DEMAND.name, SITES.name, NODES.name, SUBSTATIONS.name))), None)
    if table is None:
        return None
    values = setting_values(settings_table(book))
    settings = Settings(**{name: values[name] for name in _ABOUT_COORDINATES if name in values})
    chosen = {name: at for name, at in table.chosen.items() if name.startswith(("x", "y", "lon", "lat"))}
    some = replace(table, rows=table.rows[:: len(table.rows) // _ROWS_LOOKED_AT + 1], chosen=chosen)
    # Building the study reports what is wrong with its places.
    with suppress(InputError):
        places = PointRecords(some, COORDINATES, BuildLog(), settings)
        if places.study_axes == DEGREE_AXES:
            return markets.market_at(*places.spatial_reference().middle.tolist())
    return None


def checked_code(preset: str) -> str:
    """Return the code of the preset that the user named, or raise an InputError."""
    code = preset.strip().casefold()
    if code not in MARKETS:
        choices = listing(list(MARKETS), joiner="or")
        raise InputError(msg("There is no preset '{0}'.{1} Choose {2}.", preset, did_you_mean(code, MARKETS), choices))
    return code


class _Start:
    """One pass over a book, whose table of Settings it changes and whose other tables it may replace."""

    def __init__(self, book: Book, preset: str | None, replaces: bool) -> None:
        self._book = book
        self._table = settings_table(book)
        self._is_new = is_new(book)
        self._preset = preset
        self._replaces = replaces
        self._filled: list[str] = []
        self._ours = our_settings(self._table)
        self._presets = {name: note for name, cell in self._ours.items() if (note := read_preset_note(cell))}
        self._code = preset or likely_market(book) or NO_MARKET
        has_found_market = self._code != NO_MARKET and any(each.code == NO_MARKET for each in self._presets.values())
        self._starts = self._is_new or has_found_market
        self._open = {name for name, note in self._presets.items() if has_found_market and note.code == NO_MARKET}
        """The settings whose values give way to the market's."""
        self._open |= set(self._ours) if replaces else set()
        currency = None if "currency" in self._open else setting_values(self._table).get("currency")
        self._currency = currency
        is_codes_own = currency is None or ("currency" in self._presets and self._code == NO_MARKET)
        self._money_code = self._code if is_codes_own else market_of_currency(currency or "")
        """The preset whose money is in the study's currency, if any is."""

    def fill_in(self, aim: Aim) -> None:
        book = self._book
        foreign = [
            name for name, note in self._presets.items() if SETTINGS[name].is_money and note.code != self._money_code
        ]
        self._open.update(foreign)
        if self._money_code is None:
            self._check_own_money(foreign, aim)
        if self._is_new:
            change_setting(self._table, "format", FORMAT, "")
        if self._preset:
            for name in ("queue", "objectives"):
                if self._ours.get(name, "").startswith(SAVED_NOTE):
                    change_setting(self._table, name, None)
        fills_all = self._starts or self._preset is not None
        for name, (code, figure) in self._figures().items():
            is_wanted = fills_all or name in (*foreign, *NEEDED_MONEY, "currency")
            # Clearing money for a run must not bring back a default in yuan.
            is_cleared = name in book.changed_settings and name not in (*NEEDED_MONEY, "currency")
            if is_wanted and not is_cleared and (name in self._open or name not in stated_settings(self._table)):
                self._write(name, code, figure)
        if self._money_code:
            self._filled += starting_uses.add_uses(book, aim.kinds, self._code, self._money_code)
            self._filled += starting_uses.follow_market(book, self._code, self._money_code, self._replaces)
        _set_objectives(book, aim)
        self._let_battery_count()
        self._let_drivers_leave()
        # Without its stand-in charger, a started study would get the default one, whose price is in yuan.
        if fills_all or any(note.figure for note in self._presets.values()):
            self._filled += starting_sheets.fill_chargers(book, self._code, self._money_code, self._replaces)
        if self._money_code:
            self._filled += starting_uses.match_chargers(book, self._code, self._money_code)
            self._filled += starting_sheets.reprice_chargers(book, self._money_code)
        self._filled += starting_sheets.fill_mean_power(book, self._code, self._starts or self._replaces)
        if self._by_choice() and read_preset_note(our_settings(self._table).get("passing_share")):
            self._filled += starting_sheets.fill_pulls(book, self._code)
        if self._is_new:
            self._filled += starting_sheets.fill_profile(book, self._code)
        self._say_what_was_done(fills_all)

    def _figures(self) -> dict[str, tuple[str, Sourced]]:
        """Each with the code of the preset that it comes from."""
        market = PRESETS[self._code]
        figures = {
            "currency": Sourced(market.currency_signs[0], market.title),
            "units": Sourced(market.units, market.title),
            "queue": Sourced("continuous", "a queue carries over, as real ones do"),
            **market.figures,
        }
        found = {name: (self._code, figure) for name, figure in figures.items() if not SETTINGS[name].is_money}
        if code := self._money_code:
            found |= {name: (code, figure) for name, figure in PRESETS[code].figures.items() if SETTINGS[name].is_money}
        if self._has_own_battery():
            found.pop("kwh_per_visit", None)
        return found

    def _write(self, name: str, code: str, figure: Sourced) -> None:
        note = preset_note(code, figure.source, figure.value)
        change_setting(self._table, name, figure.value, note)
        if figure.value is not None and note != self._ours.get(name):
            self._filled.append(name)

    def _check_own_money(self, foreign: list[str], aim: Aim) -> None:
        book = self._book
        has_chargers = book.filled(CHARGERS.name) or not book.filled(LEVELS.name)
        stated = stated_settings(self._table)
        unstated = (name for name in NEEDED_MONEY if name not in stated and (name != "fixed_cost" or has_chargers))
        lacking = [name for name in dict.fromkeys((*unstated, *foreign)) if name != "lost_visit_cost"]
        if has_chargers and (not book.filled(CHARGERS.name) or starting_sheets.stand_in_chargers(book)):
            lacking.append("each charger's price in the sheet Chargers")
        if starting_uses.stand_in_money(book) or (set(aim.kinds) - {RAPID} and not book.filled(USES.name)):
            lacking.append("the money in the sheet Uses")
        if lacking:
            known = listing([market.currency_signs[0] for market in MARKETS.values()], joiner="or")
            raise InputError(
                msg(
                    "There are no starting figures in {0}, and nothing is converted. Enter your own for {1}. Or "
                    "set currency to {2}.",
                    self._currency,
                    listing(lacking, most=12),
                    known,
                ),
                setting_place(book, "currency"),
                "Use --set for each setting. Chargers can be a file in the study's folder, or be imported first.",
            )

    def _has_own_battery(self) -> bool:
        return bool(_BATTERY & stated_settings(self._table) - self._ours.keys())

    def _let_battery_count(self) -> None:
        """A stand-in for a visit's energy would override the battery that the user has since described."""
        note = self._presets.get("kwh_per_visit")
        if note and note.figure and self._has_own_battery():
            change_setting(self._table, "kwh_per_visit", None)

    def _by_choice(self) -> bool:
        assignment = setting_values(self._table).get("assignment")
        if assignment and "assignment" not in self._ours:
            return bool(assignment == "choice")
        return has_rivals(self._book) or bool(self._book.filled(USES.name))

    def _let_drivers_leave(self) -> None:
        """Under choice the model has its own rule for this, so the stand-ins are blank for as long as that holds."""
        values = setting_values(self._table)
        own = (values.keys() | self._book.changed_settings) - self._presets.keys()
        ours = {name for name in _LEAVING if name in self._presets or (self._is_new and name not in own)}
        if not ours:
            return
        by_choice = self._by_choice()
        cost = round(markets.HOURS_A_LOST_VISIT * values.get("time_value", Settings.time_value), 2)
        for name, code, figure in (
            ("waiting_places", self._code, markets.WAITING_PLACES),
            ("lost_visit_cost", self._money_code or self._code, Sourced(cost, markets.LOST_VISIT_SOURCE)),
        ):
            if name in ours and (self._is_new or name in self._open or (name in values) == by_choice):
                self._write(name, code, markets.UNDER_CHOICE if by_choice else figure)
        if "max_unserved_share" not in own:
            self._limit_lost_visits("waiting_places" in ours and not by_choice)

    def _limit_lost_visits(self, drivers_leave: bool) -> None:
        """Where no objective counts them, the best plan would be the one that turns most drivers away."""
        values = setting_values(self._table)
        counting = _COUNT_LOST_VISITS | (_COUNT_THEIR_COST if values.get("lost_visit_cost") else set())
        is_needed = drivers_leave and not counting & set(values.get("objectives", Settings.objectives))
        is_stated = "max_unserved_share" in self._presets
        if is_needed and (not is_stated or "max_unserved_share" in self._open):
            self._write("max_unserved_share", self._code, markets.MOST_UNSERVED)
        elif is_stated and not is_needed:
            change_setting(self._table, "max_unserved_share", None)

    def _say_what_was_done(self, fills_all: bool) -> None:
        notes = self._book.notes
        filled = listing(list(dict.fromkeys(self._filled)), most=len(SETTINGS))
        if self._money_code == NO_MARKET:
            notes.append(
                "The study states no currency and lies in no known market, so its money is in yuan. "
                "Set currency to USD, EUR or GBP for that market's figures."
            )
        elif fills_all and self._filled and self._code != NO_MARKET:
            notes.append(msg("The preset {0} filled in {1}.", self._code, filled))
        elif self._preset:
            notes.append(
                msg(
                    "The preset {0} found nothing left to fill in. For another market's money, set currency.",
                    self._code,
                )
            )
        elif self._filled:
            notes.append(msg("Stand-ins that follow the study's other settings are written in: {0}.", filled))
        if fills_all and self._money_code not in (None, self._code):
            notes.append(
                msg("The study is in {0}, so its money is that of the preset {1}.", self._currency, self._money_code)
            )
