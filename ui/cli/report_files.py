"""The flags of the report, and its two files. Qt is loaded only for the PDF."""

from argparse import ArgumentParser, BooleanOptionalAction, Namespace
from pathlib import Path

from evplanner.errors import InputError
from evplanner.export.workbook import export_in
from evplanner.files.saving import check_writable
from evplanner.outcome import Outcome
from evplanner.schema.reporting import PAPERS, USUAL_REPORT, ReportOptions
from ui.translations.languages import LANGUAGES, language_named
from ui.window.system_libraries import why_no_pdf


def add_flags(parser: ArgumentParser) -> None:
    """Those of the PDF, and of the report in a workbook."""
    group = parser.add_argument_group("the report, in a PDF and on the first sheets of --out")
    group.add_argument("--report", type=Path, metavar="FILE", help="write it to this PDF")
    group.add_argument("--title", metavar="TEXT", help="in place of the study's name")
    group.add_argument("--organisation", "--organization", metavar="TEXT", help="whose report it is")
    group.add_argument("--why", metavar="TEXT", help="your own words on why this plan is recommended")
    group.add_argument("--district", metavar="NAME", help="make the PDF of this district's map and list alone")
    help = "give each district a page, as a PDF does by default where there are many stations"
    group.add_argument("--district-pages", action=BooleanOptionalAction, help=help)
    group.add_argument("--paper", type=str.lower, choices=PAPERS, help="by default letter for dollars, and else a4")
    group.add_argument("--language", choices=LANGUAGES, default="en", help="of both files (default en)")


def report_options(flags: Namespace, saved: ReportOptions = USUAL_REPORT) -> ReportOptions:
    """What the flags say, and else what was saved."""
    given = {name: getattr(flags, name) for name in ReportOptions._fields[1:]}
    return saved._replace(**{name: value for name, value in given.items() if value is not None})


def check_pdf(flags: Namespace) -> None:
    """Raise an InputError if the PDF could not be written, so that it shows before a search."""
    check_writable(flags.report, ".pdf")
    if reason := why_no_pdf():
        raise InputError(reason)
    from ui.pdf.writer import check_fonts, start_without_screen

    start_without_screen()
    check_fonts(language_named(flags.language))


def write_workbook(flags: Namespace, outcome: Outcome, options: ReportOptions) -> list[str]:
    """To --out. Returns the notes on what was left out."""
    return export_in(language_named(flags.language), outcome, flags.out, options._replace(district=""))


def write_pdf(flags: Namespace, outcome: Outcome, options: ReportOptions) -> list[str]:
    """To --report, after `check_pdf`. Returns the notes on what was left out."""
    from ui.pdf.writer import export_pdf

    return export_pdf(language_named(flags.language), outcome, flags.report, options)
