"""The fit to metered stations in three cities, beside a guess by kW and gradient boosting on the same folds."""

import csv
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import numpy as np

from benchmarks.cases import DATA, city_with_rivals
from benchmarks.measure import Rows
from evplanner import open_study
from evplanner.arrays import Floats
from evplanner.building.demand_weights import column_shares, further_columns
from evplanner.building.study import build_study
from evplanner.files.table import Book, Table
from evplanner.model.study import Study
from evplanner.schema.field import Cell
from evplanner.scoring.forecast_error import error_of_stations
from solvers.analyses.fit.study_fit import fit_to_stations
from solvers.analyses.fit.use_fit import UseFit, trial_folds

_RAPID_KW = {"glasgow": 50, "dundee": 50, "shenzhen": 120}
_TYPES = ("ac7", "ac22", "dc")
_GROUP = 10
_GROUPS = 2000
_RINGS_KM = (0.5, 2, 5)


def _read(name: str) -> list[dict[str, str]]:
    with (DATA / "records" / name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def metered_city(name: str) -> Study:
    """Return a new study of a city's stations. Its first layer stands for the vehicles, at any level."""
    layers = _read(f"{name}_layers.csv")
    header = list(layers[0])
    demand = Table("Demand", ["lon", "lat", "vehicles", *header[3:]], [list(row.values()) for row in layers])
    sites = Table("Sites", ["id", "lon", "lat", "status", "kw", *_TYPES, "observed_kwh"], [])
    for row in _read(f"{name}_stations.csv"):
        terms: list[Cell] = ["existing", None, *(row[each] for each in _TYPES), row["observed_kwh"]]
        sites.rows.append(
            [row["id"], row["lon"], row["lat"], *(terms if row["observed_kwh"] else ["rival", row["kw"], *[None] * 4])]
        )
    ratings = zip(_TYPES, (7, 22, _RAPID_KW[name]), strict=True)
    chargers = Table("Chargers", ["name", "kw", "price", "min", "max"], [[*each, 1, 0, 4] for each in ratings])
    settings = Table("Settings", ["setting", "value"], [["demand_as_sites", "no"]])
    return build_study(Book(name, {table.name: table for table in (demand, sites, chargers, settings)}))


def _boosted(fit: UseFit, columns: list[str]) -> Floats:
    """From a station's chargers and place, and the demand and the other stations' power around it."""
    from scipy.spatial.distance import cdist
    from sklearn.ensemble import HistGradientBoostingRegressor

    study = fit.study
    embed = study.travel.geometry.embed
    places = embed(study.sites.xy[fit.rows])
    model = fit.estimate.model
    designs = model.designs[fit.estimate.records.stations]
    layers = [study.demand.vehicles, *(column_shares(study.tables["Demand"], header) for header in columns)]
    to_points = cdist(places, embed(study.demand.xy))
    to_stations = cdist(places, embed(study.sites.xy[np.append(model.rows, study.attraction.rivals.rows)]))
    power = np.append(model.designs.kw, study.attraction.rival_kw)
    around = [(to_points <= km) @ layer for km in _RINGS_KM for layer in layers]
    around += [(to_stations <= km) @ power - designs.kw for km in _RINGS_KM]
    features = np.column_stack([designs.counts, designs.kw, study.sites.xy[fit.rows], *around])
    forecast = np.zeros(len(places))
    for unseen in trial_folds(len(places)):
        boosting = HistGradientBoostingRegressor(loss="poisson", learning_rate=0.05, max_depth=3, min_samples_leaf=5)
        forecast[unseen] = boosting.fit(features[~unseen], fit.observed[~unseen]).predict(features[unseen])
    return forecast


def _groups_held(fit: UseFit) -> float:
    """The share of random groups whose sales lie in the range that a plan of those stations would be given."""
    assert fit.trial is not None
    rng = np.random.default_rng(1)
    settings = [replace(fit.study.settings, **fit.errors)] * _GROUP  # type: ignore[arg-type]
    held = 0
    for _ in range(_GROUPS):
        group = rng.choice(len(fit.rows), _GROUP, replace=False)
        low, high = error_of_stations(settings, fit.trial.forecast[group]).ends
        held += low <= fit.observed[group].sum() / fit.trial.forecast[group].sum() <= high
    return held / _GROUPS


def forecasts() -> Rows:
    """Fit each city from its first layer alone, and then with its other layers ticked."""
    header = ["City", "Stations", "Layers", "`fit`", "By kW", "Gradient boosting", "Total", "In range", "Tens in range"]
    rows: Rows = [[*header, "Time"]]
    for name in _RAPID_KW:
        study = metered_city(name)
        for columns in ([], further_columns(study)):
            started = time.perf_counter()
            (fit,) = fit_to_stations(study, columns).uses
            seconds = time.perf_counter() - started
            trial = fit.trial
            assert trial is not None
            errors = (fit.error(each) for each in (trial.forecast, trial.by_power, _boosted(fit, columns)))
            rows.append(
                [
                    name.title(),
                    f"{len(fit.rows):,}",
                    str(1 + len(columns)),
                    *(f"{error:.1%}" for error in errors),
                    f"{trial.forecast.sum() / fit.observed.sum():.2f}",
                    f"{trial.share_held(fit.observed):.0%}",
                    f"{_groups_held(fit):.0%}",
                    f"{seconds:.1f} s",
                ]
            )
    return rows


def observed_city(folder: Path, points: int = 20_000, rivals: int = 50_000, stations: int = 200) -> Study:
    """Return a made-up city whose existing stations have made-up records."""
    book = open_study(city_with_rivals(folder, points, stations, rivals)).book()
    rng = np.random.default_rng(2)
    counts = rng.integers(1, 7, stations)
    sold = counts * rng.gamma(1.6, 60, stations)
    rest = [None] * rivals
    book.tables["Sites"].set_columns(
        {
            "status": ["existing"] * stations + ["rival"] * rivals,
            str(book.tables["Chargers"].rows[0][0]): [*counts.tolist(), *rest],
            "observed_kwh": [*sold.tolist(), *rest],
        }
    )
    return build_study(replace(book, notes=[]))


def large() -> Rows:
    """Time the fit of a large made-up city, and its longest stretch with no chance to stop."""
    with tempfile.TemporaryDirectory() as folder:
        study = observed_city(Path(folder))
    times = [time.perf_counter()]
    fit_to_stations(study, goes_on=lambda _: times.append(time.perf_counter()))
    times.append(time.perf_counter())
    return [
        ["Points; rivals; observed stations", "Time", "Longest wait for Stop"],
        ["20,000; 50,000; 200", f"{times[-1] - times[0]:.1f} s", f"{np.diff(times).max():.1f} s"],
    ]
