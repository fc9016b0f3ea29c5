"""Seeded random studies that mix the model's parts."""

import itertools
import math

import numpy as np
import pytest

from evplanner import evaluate, export_workbook, open_study, read_plan
from evplanner.building.study import build_study
from evplanner.model.plan import Plan, Station
from evplanner.outcome import Outcome
from tests.builders import every_design, random_book


def random_plans(study, seed):
    rng, designs, sites = np.random.default_rng(seed), every_design(study), study.sites
    while True:
        rows = np.flatnonzero((rng.random(len(sites)) < 0.6) | sites.forced).tolist() or [0]
        yield Plan(tuple(Station(sites.ids[row], row, tuple(sites.xy[row]), rng.choice(designs)) for row in rows))


@pytest.mark.parametrize("seed", range(40))
def test_no_metric_is_nan_or_below_zero(seed):
    study = build_study(random_book(seed))
    for plan in itertools.islice(random_plans(study, seed), 15):
        evaluation = evaluate(study, plan)
        assert all(value >= 0 for name, value in evaluation.metrics.items() if name != "profit")
        assert not math.isnan(evaluation.metrics["profit"] + evaluation.shortfall)


@pytest.mark.parametrize("seed", range(25))
def test_the_order_of_rows_changes_nothing(seed):
    book = random_book(seed, directed=False)
    study = build_study(book)
    for name in book.tables.keys() - {"Chargers"}:
        book.tables[name].rows.reverse()
    turned, last = build_study(book), len(study.sites) - 1
    for plan in itertools.islice(random_plans(study, seed), 5):
        mirrored = Plan(
            tuple(Station(each.site, last - each.row, each.position, each.design) for each in plan.stations)
        )
        before, after = evaluate(study, plan), evaluate(turned, mirrored)
        assert after.metrics == pytest.approx(before.metrics)
        assert [each.limit for each in after.violations] == [each.limit for each in before.violations]


@pytest.mark.parametrize("seed", range(25))
def test_an_export_opens_as_the_same_study_and_scores_the_same(seed, tmp_path):
    study = build_study(random_book(seed))
    before = evaluate(study, next(random_plans(study, seed)))
    export_workbook(Outcome(study, (before,)), tmp_path / "out.xlsx")
    opened = open_study(tmp_path / "out.xlsx")
    after = evaluate(opened, read_plan(opened, tmp_path / "out.xlsx"))
    assert (opened.settings, opened.equipment, opened.tables) == (study.settings, study.equipment, study.tables)
    assert after.metrics == pytest.approx(before.metrics, rel=1e-12)
    assert [each.limit for each in after.violations] == [each.limit for each in before.violations]
