"""The fit of a whole study, and the study with its fitted values written in."""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from evplanner.arrays import Floats
from evplanner.building.demand_weights import column_shares, weights_text
from evplanner.building.headers import find_header
from evplanner.building.settings import change_setting, settings_table
from evplanner.building.study import build_study
from evplanner.building.uses import change_use
from evplanner.errors import InputError
from evplanner.files.table import Book
from evplanner.messages import msg
from evplanner.model.study import Study
from evplanner.schema.metrics import of_use
from evplanner.schema.sheets import DEMAND, LOCAL_FACTOR, SITES
from evplanner.scoring.forecast_error import ERROR_SETTINGS
from evplanner.wording import significant
from solvers.analyses.fit.estimate import Estimate
from solvers.analyses.fit.fitted_cells import undo_fit, write_chargers, write_setting
from solvers.analyses.fit.models import HALVING, LEVEL, PASSING, REMOTE, SIZE_WEIGHT, Market
from solvers.analyses.fit.use_fit import UseFit, fit_use

MOST_COLUMNS = 8
_FITTED_SETTINGS = (
    "assignment",
    "visits_per_vehicle",
    "passing_share",
    "size_weight",
    "halving_minutes",
    "remote_below",
    "demand_weights",
    *ERROR_SETTINGS,
)
_DIGITS = 3
_LEAST_WEIGHT = 0.01


@dataclass(frozen=True, eq=False)
class Fit:
    """What was fitted for each use that has records, and the study that results."""

    uses: list[UseFit]
    changes: dict[str, float | str]
    """The settings that change. A use's own are named as in rapid.passing_share."""
    book: Book


def _rounded(value: float) -> float:
    return significant(value, _DIGITS)


def settings_of(estimate: Estimate) -> dict[str, float]:
    """Return the figures that an estimate gives the settings, whether or not they differ from the study's."""
    values = estimate.values
    found = {"visits_per_vehicle": _rounded(estimate.model.study.settings.visits_per_vehicle * math.exp(values[LEVEL]))}
    if isinstance(estimate.model, Market):
        found["passing_share"] = round(float(values[PASSING]), 2)
        found["size_weight"] = round(float(values[SIZE_WEIGHT]), 2)
        found["halving_minutes"] = _rounded(math.exp(values[HALVING]))
        found["remote_below"] = _rounded(math.exp(values[REMOTE]))
    return found


def pulls_of(estimate: Estimate) -> dict[int, float]:
    """Return the pulls that an estimate changes, in kW, by row of Chargers."""
    model = estimate.model
    if not isinstance(model, Market) or (estimate.values == model.start)[model.pulls].all():
        return {}
    pulls = model.charger_pulls(estimate.values[:, None])[:, 0]
    chargers = enumerate(model.study.equipment.chargers)
    return {at: _rounded(pulls[at]) for at, charger in chargers if charger in model.study.chargers}


def weights_of(estimate: Estimate) -> dict[str, float]:
    """Return the shares of the visits that an estimate lets follow further columns of Demand, by header."""
    model = estimate.model
    if not isinstance(model, Market):
        return {}
    shares = np.floor(model.column_shares(estimate.values[:, None])[1:, 0] / _LEAST_WEIGHT)
    return {
        header: _rounded(share * _LEAST_WEIGHT) for header, share in zip(model.columns, shares, strict=True) if share
    }


def _has_records(use: Study) -> bool:
    return any(use.sites.observed.values())


def _unfitted(study: Study, has_columns: bool) -> Study:
    """An earlier fit's values hold the records themselves, so no station could be left out with them."""
    book = study.book()
    factored = [name for name in (SITES.name, DEMAND.name) if LOCAL_FACTOR.name in study.tables[name].header]
    for table in (book.tables[name] for name in factored):
        table.set_column(LOCAL_FACTOR.name, [None] * len(table.rows))
    recorded = list(filter(_has_records, study.each_use))
    undone = [name for use in recorded for name in undo_fit(book, use, _FITTED_SETTINGS)]
    # Columns that are to be weighed take the place of the user's own weights.
    weighted = [use for use in recorded if has_columns and use.settings.demand_weights]
    for use in weighted:
        change_setting(settings_table(book), "demand_weights", None)
        if use.use:
            change_use(book, of_use(use.use_name, "demand_weights"), None)
    return build_study(book) if factored or undone or weighted else study


def _by_choice(study: Study) -> Study | None:
    if study.by_choice:
        return study
    book = study.book()
    write_setting(book, study, "assignment", "choice")
    with suppress(InputError):
        return build_study(book)
    return None


def _columns(study: Study, headers: Sequence[str]) -> dict[str, Floats]:
    table = study.tables[DEMAND.name]
    if len(headers) > MOST_COLUMNS:
        raise InputError(msg("There are {0} columns to weigh. Choose at most {1}.", len(headers), MOST_COLUMNS))
    headers = [table.header[find_header(table, header)] for header in headers]
    if odd := [header for header in headers if ";" in header]:
        raise InputError(msg("The header '{0}' has a semicolon. Rename it to weigh it.", odd[0]), table.place())
    return {header: column_shares(table, header) for header in headers}


def fit_to_stations(
    study: Study, columns: Sequence[str] = (), goes_on: Callable[[float], None] = lambda _: None
) -> Fit:
    """Fit each use that has observed stations. `columns` are headers of Demand that may explain the visits.

    `goes_on` is told the share of the work that is done, and may raise an error to stop it.
    """
    recorded = [at for at, use in enumerate(study.each_use) if _has_records(use)]
    if not recorded:
        raise InputError(
            "No station has observed figures above 0. In Sites, give your existing stations their observed_visits "
            "or observed_kwh, for a mean day."
        )
    shares = _columns(study, columns)
    unfitted = _unfitted(study, bool(shares))
    by_choice = _by_choice(unfitted)
    # Demand has one column for the factor, which several uses could not share.
    is_local = not study.sites.at_demand or sum(not use.has_sockets for use in study.each_use) == 1
    uses = [
        fit_use(
            study.each_use[at],
            unfitted.each_use[at],
            by_choice and by_choice.each_use[at],
            shares,
            is_local,
            lambda done, turn=turn: goes_on((turn + done) / len(recorded)),  # type: ignore[misc]
        )
        for turn, at in enumerate(recorded)
    ]
    base = by_choice if by_choice and uses[0].study.by_choice else unfitted
    book = base.book()
    changes: dict[str, float | str] = {}
    for at, fit in zip(recorded, uses, strict=True):
        fitted = _changes(fit)
        for name, value in fitted.items():
            write_setting(book, fit.study, name, value)
        now, after = (vars(each.each_use[at].settings) for each in (study, base))
        others = {
            name: "" if after[name] is None else after[name] for name in _FITTED_SETTINGS if after[name] != now[name]
        }
        for name, value in (others | fitted).items():
            changes[of_use(fit.study.use_name, name) if base.uses else name] = value
        write_chargers(book, "pull", pulls_of(fit.estimate))
        write_chargers(book, "mean_kw", raised_mean_kw(base, fit.estimate))
    _write_factors(book, base, np.prod([fit.factors for fit in uses], axis=0))
    return Fit(uses, changes, book)


def _changes(fit: UseFit) -> dict[str, float | str]:
    own = fit.study.settings
    found: dict[str, float | str] = {
        name: value
        for name, value in settings_of(fit.estimate).items()
        if name == "visits_per_vehicle" or value != _rounded(getattr(own, name))
    }
    if weights := weights_of(fit.estimate):
        found["demand_weights"] = weights_text(weights)
    return found | {name: round(value, 2) for name, value in fit.errors.items()}


def raised_mean_kw(study: Study, estimate: Estimate) -> dict[int, float]:
    """Return the `mean_kw` that the records forced up from the study's, by row of Chargers."""
    pairs = enumerate(zip(study.equipment.chargers, estimate.model.study.equipment.chargers, strict=True))
    return {at: after.mean_kw for at, (before, after) in pairs if after.mean_kw and after.mean_kw != before.mean_kw}


def _write_factors(book: Book, study: Study, factors: Floats) -> None:
    listed = len(study.sites) - len(study.sites.at_demand)
    figures = {row: factor for row, factor in enumerate(map(_rounded, factors.tolist())) if factor != 1}
    book.tables[SITES.name].set_cells(LOCAL_FACTOR.name, {row: figures[row] for row in figures if row < listed})
    at_demand = {point: figures[row] for row, point in enumerate(study.sites.at_demand, listed) if row in figures}
    book.tables[DEMAND.name].set_cells(LOCAL_FACTOR.name, at_demand)
