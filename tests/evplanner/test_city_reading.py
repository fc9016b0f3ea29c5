"""The sheets Substations, Districts and Years, and plans over years: what is read as meant, and what is refused."""

import pytest

from evplanner import evaluate, read_plan
from evplanner.errors import InputError
from tests.builders import write
from tests.city_builders import designs_by_year, town


@pytest.mark.parametrize(
    ("sheets", "place", "words"),
    [
        (
            {"demand": "id,x,y,vehicles,district | a,0,0,1,West | b,9,0,1,Easst"},
            "Demand, cell E3",
            "Did you mean East?",
        ),
        ({"sites": "id,x,y,district | W,0,0,Wset | E,10,0,"}, "Sites, cell D2", "Did you mean West?"),
        ({"sites": "id,x,y,substation | W,0,0, | E,10,0,Soth"}, "Sites, cell D3", "Did you mean South?"),
        ({"years": "year | 2030 | 2032 | 2030"}, "Years, cell A4", "2030"),
        ({"years": "year,budget | 2032,5 | 2030,"}, "Years, cell B2", "that of 2030 is blank"),
        ({"years": "year | 2030 | 32 | 2034"}, "Years, cell A3", "from 32 to 2034"),
        ({"districts": "name | West | East | west "}, "Districts, cell A4", "also in"),
        (
            {"districts": "name,stations_min,stations_max | West,3,2 | East,,"},
            "Districts, cell B2",
            "stations_max is 2",
        ),
        ({"substations": "id,x,y,spare_kw | North,0,3,-5"}, "Substations, cell D2", "-5"),
    ],
)
def test_bad_input_names_its_cell(sheets, place, words):
    with pytest.raises(InputError) as raised:
        town(**sheets)
    assert str(raised.value).startswith(place)
    assert words in str(raised.value)


def test_years_out_of_order_and_names_in_another_case_are_read_as_meant():
    study = town(
        demand="id,x,y,vehicles,district | a,0,0,10, WEST | b,10,0,6,east",
        sites="id,x,y,substation | W,0,0,south  | E,10,0,",
        years="year,demand_factor | 2032,2 | 2030,1",
    )
    assert [(each.year, each.vehicles.sum()) for each in study.years] == [(2030, 16), (2032, 32)]
    assert [study.districts.name_at(row) for row in range(2)] == ["West", "East"]
    assert [study.substations.name_at(row) for row in range(2)] == ["South", "South"]


def test_a_year_takes_its_own_column_then_vehicles_then_population():
    study = town(
        {"cars_per_person": 0.5},
        demand="x,y,vehicles,population,vehicles_2032 | 0,0,10,,30 | 5,0,7,, | 9,0,,100,",
        districts=None,
        years="year,ev_share,demand_factor | 2030,0.1, | 2032,0.2,2",
    )
    assert [each.vehicles.tolist() for each in study.years] == [[10, 7, 5], [60, 14, 20]]


def test_a_plan_lists_what_stands_in_each_year_or_has_all_of_it_from_the_first(tmp_path):
    study = town()
    dated = write(tmp_path / "dated.csv", "year,site,level | 2032,W,large | 2030,W,small | 2032,E,")
    assert designs_by_year(evaluate(study, read_plan(study, dated))) == [{"W": "small"}, {"W": "large", "E": "small"}]
    plain = write(tmp_path / "plain.csv", "site,level | W,large")
    assert designs_by_year(evaluate(study, read_plan(study, plain))) == [{"W": "large"}] * 2


@pytest.mark.parametrize(
    ("rows", "cell", "words"),
    [
        ("2030,W,large | 2032,W,small", "C3", "Nothing shrinks"),
        ("2030,W,small | 2032,E,large", "B2", "Nothing closes"),
        ("2030,W,small | 2031,W,small", "A3", "Enter 2030 or 2032"),
        ("2030,W,small | 2030,W,large", "B3", "W"),
    ],
)
def test_a_plan_that_shrinks_or_has_an_unlisted_year_names_its_cell(tmp_path, rows, cell, words):
    with pytest.raises(InputError, match=words) as raised:
        read_plan(town(), write(tmp_path / "plan.csv", f"year,site,level | {rows}"))
    assert raised.value.place.cell == cell


def test_a_plan_over_years_needs_a_study_with_years(tmp_path):
    with pytest.raises(InputError, match="the study has no sheet Years"):
        read_plan(town(years=None), write(tmp_path / "plan.csv", "year,site,level | 2030,W,small | 2032,W,large"))


@pytest.mark.parametrize(
    ("sheets", "words"),
    [
        ({"substations": "id,x,y,Capacity (kW) | North,0,3,200"}, "If it is spare_kw, give it that header."),
        ({"substations": "id,x,y | North,0,3 | South,900,4"}, "substation South"),
        ({"years": "year,Demand growth | 2030,1 | 2032,2"}, "'Demand growth' is not used"),
        ({"years": "year,demand_factor | 2030,1 | 2031,2 | 2032,"}, "demand falls from 2031 to 2032"),
        ({"years": "year | 2030 | 2034"}, "counts for one year only"),
        ({"demand": "x,y,EVs,EVs 2032,district | 0,0,5,9,East"}, "multiplies Demand's vehicles_2032 too"),
    ],
)
def test_what_was_most_likely_not_meant_gets_a_warning(sheets, words):
    assert not town().warnings
    assert words in " ".join(town(**sheets).warnings)
