"""Putting a report together from its parts."""

import datetime

from evplanner.errors import InputError
from evplanner.export.document import BYLINE, PART_TITLE, TITLE, Block, Document, Part, Text
from evplanner.export.language import Language
from evplanner.export.plan_report.alternatives import alternatives
from evplanner.export.plan_report.assumptions import assumptions_and_sources
from evplanner.export.plan_report.budget import budget
from evplanner.export.plan_report.districts import check_district, district_page, district_pages, has_district_pages
from evplanner.export.plan_report.recommendation import credits_note, recommendation
from evplanner.export.plan_report.stations import what_to_build
from evplanner.export.plan_report.subject import Subject
from evplanner.export.plan_report.who_is_served import who_is_served
from evplanner.export.plan_report.words import Words
from evplanner.messages import isolated, msg
from evplanner.model.study import Study
from evplanner.outcome import Outcome
from evplanner.schema.reporting import LONGEST_WHY, PAPERS, ReportOptions
from evplanner.schema.sheets import DISTRICT_PAGES_SHEET, REPORT_SHEETS
from evplanner.wording import brief

_PARTS = (recommendation, what_to_build, budget, who_is_served, alternatives, assumptions_and_sources)
"""In the order of REPORT_SHEETS."""
_LONGEST_TITLE = 120


def usual_title(study_name: str, language: Language) -> str:
    """For a report whose user gave it none."""
    return language.fill("Charging plan: {0}", study_name)


def check_options(study: Study, options: ReportOptions) -> None:
    """Raise an InputError for options with which no report on this study could be made."""
    if options.district:
        check_district(study, options.district)
    if len(options.why) > LONGEST_WHY:
        text = msg(
            "Your reasons have {0:,} characters, and the limit is {1:,}. Shorten them.", len(options.why), LONGEST_WHY
        )
        raise InputError(text)


def report_on(outcome: Outcome, options: ReportOptions, language: Language) -> Document:
    """The report on one of the outcome's plans. A part that has nothing to say is left out."""
    if not outcome.every_plan:
        raise InputError("There is no plan to export.")
    study = outcome.study
    check_options(study, options)
    subject = Subject(outcome, outcome.every_plan[options.rank - 1], Words(language, study.settings), options)
    title = brief(options.title, _LONGEST_TITLE) or brief(usual_title(study.name, language), _LONGEST_TITLE)
    organisation = brief(options.organisation, _LONGEST_TITLE)
    own_name = brief(subject.plan.evaluation.name)
    byline = " · ".join(map(isolated, filter(None, (organisation, own_name, datetime.date.today().isoformat()))))
    footer = " · ".join(map(isolated, filter(None, (title, organisation))))
    paper = PAPERS[options.paper_for(study.settings.currency)]
    parts: list[Part] = []
    if name := options.district:
        heading = [Text(brief(name), TITLE), Text(f"{isolated(title)} · {byline}", BYLINE)]
        parts.append(Part(REPORT_SHEETS[1], [*heading, *district_page(subject, name), *credits_note(subject)]))
    for sheet, part in () if parts else zip(REPORT_SHEETS, _PARTS, strict=True):
        opening: list[Block] = (
            [Text(language.sheet(sheet), PART_TITLE)] if parts else [Text(title, TITLE), Text(byline, BYLINE)]
        )
        if blocks := list(part(subject)):
            parts.append(Part(sheet, opening + blocks, is_one_page=not parts))
    if has_district_pages(subject) and not options.district:
        parts.append(Part(DISTRICT_PAGES_SHEET, list(district_pages(subject))))
    return Document(title, organisation, footer, paper, parts, study.settings.currency)
