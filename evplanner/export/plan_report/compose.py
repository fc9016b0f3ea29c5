"""Putting a report together from its parts."""

import datetime

from evplanner.errors import InputError
from evplanner.export.language import Language
from evplanner.export.plan_report.alternatives import alternatives
from evplanner.export.plan_report.assumptions import assumptions_and_sources
from evplanner.export.plan_report.budget import budget
from evplanner.export.plan_report.content import BYLINE, PART_TITLE, TITLE, Block, Part, PlanReport, Text
from evplanner.export.plan_report.recommendation import recommendation
from evplanner.export.plan_report.stations import what_to_build
from evplanner.export.plan_report.subject import Subject
from evplanner.export.plan_report.who_is_served import who_is_served
from evplanner.export.plan_report.words import Words
from evplanner.outcome import Outcome
from evplanner.schema.reporting import PAPERS, ReportOptions
from evplanner.schema.sheets import REPORT_SHEETS
from evplanner.wording import brief

_PARTS = (recommendation, what_to_build, budget, who_is_served, alternatives, assumptions_and_sources)
"""In the order of REPORT_SHEETS."""
_LONGEST_TITLE = 120


def usual_title(study_name: str, language: Language) -> str:
    """For a report whose user gave it none."""
    return language.fill("Charging plan: {0}", study_name)


def report_on(outcome: Outcome, options: ReportOptions, language: Language) -> PlanReport:
    """The report on one of the outcome's plans. A part that has nothing to say is left out."""
    if not outcome.every_plan:
        raise InputError("There is no plan to export.")
    study = outcome.study
    subject = Subject(outcome, outcome.every_plan[options.rank - 1], Words(language, study.settings))
    title = brief(options.title, _LONGEST_TITLE) or brief(usual_title(study.name, language), _LONGEST_TITLE)
    organisation = brief(options.organisation, _LONGEST_TITLE)
    own_name = brief(subject.plan.evaluation.name)
    byline = " · ".join(filter(None, (organisation, own_name, datetime.date.today().isoformat())))
    parts: list[Part] = []
    for sheet, part in zip(REPORT_SHEETS, _PARTS, strict=True):
        opening: list[Block] = (
            [Text(language.sheet(sheet), PART_TITLE)] if parts else [Text(title, TITLE), Text(byline, BYLINE)]
        )
        if blocks := list(part(subject)):
            parts.append(Part(sheet, opening + blocks))
    footer = " · ".join(filter(None, (title, organisation)))
    return PlanReport(title, organisation, footer, PAPERS[options.paper_for(study.settings.currency)], parts)
