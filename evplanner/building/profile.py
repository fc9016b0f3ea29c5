"""The Profile sheet: when drivers come, and the prices by hour."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from evplanner.arrays import Floats, Ints, frozen
from evplanner.building.hours import with_plain_hours
from evplanner.building.records import BuildLog, Records
from evplanner.building.uses import EVERY_USE, use_column
from evplanner.errors import InputError
from evplanner.files.table import Book
from evplanner.messages import Code, msg
from evplanner.model.study import HOURS, Profile
from evplanner.model.uses import Use
from evplanner.schema.settings import Settings
from evplanner.schema.sheets import PROFILE
from evplanner.wording import figure

_PRICE_SETTINGS = {"price": "price_per_kwh", "purchase": "purchase_per_kwh"}
"""For each of Profile's prices, the setting that it refines."""


class Profiles:
    """The checked rows of Profile. With no rows, arrivals are even."""

    def __init__(self, book: Book, uses: Sequence[Use], log: BuildLog) -> None:
        self._log = log
        self._records: Records | None = None
        self._rows_of: dict[int, Ints] = {}
        table = book.filled(PROFILE.name)
        if table is None:
            log.notes.append(msg("With no Profile sheet, arrivals are even over the 24 hours.", code=Code.DEFAULT_USED))
            return
        records = self._records = Records(with_plain_hours(table, log.notes), PROFILE.columns, log).raise_first_error()
        of_row = use_column(records, uses, EVERY_USE)
        for use in np.unique(of_row).tolist():
            rows = self._rows_of[use] = np.flatnonzero(of_row == use)
            records.index_by("hour", rows.tolist())
            if not records.numbers("share")[rows].any():
                message = "Every share is 0. Give at least one hour a share above 0."
                raise InputError(message, records.place(int(rows[0]), "share"))
            if len(rows) < HOURS:
                whose = "" if use == EVERY_USE else msg(" for {0}", uses[use].name)
                log.notes.append(
                    msg("Profile lists {0} of the 24 hours{1}; the others have no arrivals.", len(rows), whose)
                )
        records.keep_as_understood()

    def _by_hour(self, use: int, column: str) -> Floats:
        """NaN where the rows of this use give nothing."""
        figures = np.full(HOURS, np.nan)
        if self._records and use in self._rows_of and column in self._records.values:
            rows = self._rows_of[use]
            figures[np.array(self._records["hour"])[rows]] = self._records.numbers(column)[rows]
        return figures

    def of(self, settings: Settings, use: Use | None = None) -> tuple[Profile, Settings]:
        """Return the profile of one use or of the whole study, and these settings with the day's mean prices.

        An hour's price comes from the use's own rows, else its row of Uses, else the shared rows, else Settings.
        """
        own = use.index if use and use.index in self._rows_of else EVERY_USE
        shares = np.nan_to_num(self._by_hour(own, "share")) if own in self._rows_of else np.ones(HOURS)
        means: dict[str, Any] = {}
        for column, setting in _PRICE_SETTINGS.items():
            prices = self._by_hour(use.index, column) if use else np.full(HOURS, np.nan)
            if use is None or setting not in use.own:
                prices = np.where(np.isnan(prices), self._by_hour(EVERY_USE, column), prices)
            if not np.isnan(prices).all():
                means[setting] = float(
                    np.average(np.nan_to_num(prices, nan=getattr(settings, setting)), weights=shares)
                )
                mean = msg(
                    "{0} is {1} on average{2}",
                    setting,
                    figure(means[setting], 4),
                    msg(" for {0}", use.name) if use else "",
                )
                self._log.notes.append(msg("With Profile's prices by hour, {0}.", mean))
        return Profile(frozen(shares / shares.sum())), replace(settings, **means)
