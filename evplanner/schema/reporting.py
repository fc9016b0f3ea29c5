"""What the user chooses for a report."""

from typing import NamedTuple

from evplanner.schema.markets import MARKETS

POINTS_AN_INCH = 72
LONGEST_WHY = 3000
"""In characters."""


class Paper(NamedTuple):
    """A size of paper, upright and in points."""

    title: str
    width: float
    height: float
    excel_code: int


PAPERS = {"a4": Paper("A4", 595.28, 841.89, 9), "letter": Paper("Letter", 612, 792, 1)}
_ON_LETTER = (*MARKETS["us"].currency_signs, "CAD", "MXN")


class ReportOptions(NamedTuple):
    """A blank title is made from the study's name, and a blank paper follows its currency."""

    rank: int = 1
    """Of the plan that is reported, with the user's own counted after the ranked ones."""
    title: str = ""
    organisation: str = ""
    paper: str = ""
    """One of PAPERS."""
    why: str = ""
    """The planner's own words on why this plan is recommended."""
    district_pages: bool | None = None
    """Whether each district has a page. With None, a PDF has them where one map could not number every station."""
    district: str = ""
    """The name of a district whose page is all that is wanted."""

    def paper_for(self, currency: str) -> str:
        """One of PAPERS."""
        return self.paper or ("letter" if currency.upper() in _ON_LETTER else "a4")


USUAL_REPORT = ReportOptions()
