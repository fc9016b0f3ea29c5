import csv
import json
import math

import pytest

from evplanner import Outcome, evaluate, open_study, read_plan
from evplanner.advice.station_count import suggested_station_range
from tests.builders import SHARED, needs_shared

CASES = json.loads((SHARED / "expected.json").read_text()) if (SHARED / "expected.json").exists() else []


@needs_shared
@pytest.mark.parametrize("case", CASES, ids=lambda case: case["study"])
def test_plans_scored_by_an_independent_program(case, tmp_path):
    rows = [
        {key: value for key, value in each.items() if key != "chargers"} | each.get("chargers", {})
        for each in case["stations"]
    ]
    with (tmp_path / "plan.csv").open("w", newline="") as file:
        csv.writer(file).writerows([rows[0], *(row.values() for row in rows)])
    expected = {name: math.inf if value is None else value for name, value in case["metrics"].items()}
    for source in {SHARED / "studies" / case["study"], case["study"]} - {"san-francisco"}:
        study = open_study(source, settings=case["set"])
        evaluation = evaluate(study, read_plan(study, tmp_path / "plan.csv"))
        assert {name: evaluation.metrics[name] for name in expected} == pytest.approx(expected, rel=1e-6, abs=1e-15)
        assert sorted(violation.limit for violation in evaluation.violations) == case["broken"]


@needs_shared
@pytest.mark.parametrize(
    ("kind", "name"),
    [("city-cases", name) for name in ("choice", "money", "districts", "years", "everything")]
    + [("use-cases", f"three-uses{variant}") for variant in ("", "-again", "-in-phases")],
)
def test_the_city_and_use_cases_of_an_independent_program(kind, name):
    folder = SHARED / kind
    expected = json.loads((folder / "expected.json").read_text())[name]
    study = open_study(folder / name)
    plan = Outcome(study, (evaluate(study, read_plan(study, folder / f"{name}-plan.csv")),)).plans[0]
    assert {name: plan.metrics[name] for name in expected["metrics"]} == pytest.approx(expected["metrics"], rel=1e-6)
    assert plan.figures["net_present_value"] == pytest.approx(expected["net_present_value"], rel=1e-6)
    assert sorted(violation.limit for violation in plan.evaluation.violations) == expected.get(
        "broken", expected.get("violations")
    )


def test_the_suggested_count_is_wangs():
    assert suggested_station_range(open_study("fast-and-slow")) == (5, 30)
