"""The credit to the data's owners, as it is printed."""

import openpyxl
import pytest

from evplanner import Outcome, export_workbook
from evplanner.export.credits import printed_credits
from tests.builders import scored, study_of

OSM = "© OpenStreetMap contributors"
IN_FULL = f"{OSM} (openstreetmap.org/copyright)"


@pytest.mark.parametrize(
    ("credits", "longest", "printed"),
    [
        ("", None, ""),
        ("The council", None, "The council"),
        (f"{OSM}; The council", None, f"{IN_FULL}; The council"),
        (f"{OSM}, www.openstreetmap.org/copyright", None, f"{OSM}, www.openstreetmap.org/copyright"),
        (f"The council; {OSM}", 8, f"The cou…; {IN_FULL}"),
    ],
)
def test_openstreetmap_has_its_address_once(credits, longest, printed):
    assert printed_credits(credits, longest) == printed


def test_a_workbook_has_the_address_wherever_it_gives_the_credit(tmp_path):
    study = study_of({"credits": OSM}, demand="id,x,y,vehicles | a,0,0,90 | b,9,0,40")
    export_workbook(Outcome(study, (scored(study, a=3),), "auto", 1), tmp_path / "plans.xlsx")
    workbook = openpyxl.load_workbook(tmp_path / "plans.xlsx")
    given = [cell for sheet in workbook for row in sheet.values for cell in row if f"Data: {OSM}" in str(cell)]
    assert [IN_FULL in cell for cell in given] == [True] * 3
