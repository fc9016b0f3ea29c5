"""The commands that take a study: check, solve and evaluate."""

from argparse import Namespace
from collections.abc import Callable
from functools import partial
from pathlib import Path

from evplanner import evaluate, open_study, read_plan
from evplanner.advice.impossible import why_impossible
from evplanner.building.study import build_study
from evplanner.errors import InputError
from evplanner.export.as_json import outcome_json, study_json
from evplanner.export.plan_report.compose import check_options
from evplanner.export.study_sheets import save_tables
from evplanner.files.opening import locate
from evplanner.files.saving import check_folder, check_not_an_input, check_writable
from evplanner.messages import Code, code_of
from evplanner.model.plan import Plan
from evplanner.model.study import Study
from evplanner.outcome import Outcome, weights_in_order
from evplanner.reopening import rank_in, saved_export
from evplanner.schema.numbers import Mark
from evplanner.schema.reporting import ReportOptions
from evplanner.scoring.evaluator import Evaluation
from solvers import solve
from solvers.registry import solver_named
from ui.cli import reports
from ui.cli.console import DONE, INFEASIBLE, print_json, progress_bar, remark, say, stage_bar, stop_on_ctrl_c
from ui.cli.report_files import check_pdf, report_options, write_pdf, write_workbook
from ui.cli.tables import parsed_weights

MARKS: dict[str, Mark] = {"point": ".", "comma": ","}
_Reported = tuple[Outcome, ReportOptions]


def study_of(options: Namespace) -> Study:
    """Open the study that the flags describe, and refuse outputs that cannot be written or would replace an input."""
    with stage_bar():
        study = open_study(
            options.study,
            settings=dict(options.set),
            columns=dict(options.column),
            skip_bad_rows=options.skip_bad_rows,
            sheet=options.sheet,
            header_row=options.header_row,
            encoding=options.encoding,
            decimal=MARKS.get(options.decimal),
            preset=options.preset,
            kinds=options.kinds,
            planner=options.planner,
        )
    plan_files = [getattr(options, name, None) for name in ("plan", "assignment", "visits", "close_to")]
    inputs = [locate(options.study), *filter(None, plan_files)]
    if getattr(options, "out", None):
        check_writable(options.out)
        check_not_an_input(options.out, inputs)
    if getattr(options, "report", None):
        check_pdf(options)
    if hasattr(options, "why"):
        check_options(study, report_options(options))
        if options.district and not options.report:
            raise InputError("--district is for the PDF. Add --report FILE.")
    if getattr(options, "gis", None):
        # shapely is loaded only for those who ask for its work.
        from evplanner.export.gis import gis_files

        check_folder(options.gis)
        for path in (options.gis, *gis_files(options.gis)):
            check_not_an_input(path, inputs)
    return study


def check(options: Namespace) -> int:
    """The command check: describe the study, and say why no plan is possible if so. Returns the exit status."""
    study = study_of(options)
    with stage_bar():
        impossible = why_impossible(study)
    reasons = [f"No plan is possible. {reason.message}" for reason in impossible]
    remark(study.notes, [*study.warnings, *reasons])
    if options.json:
        print_json(study_json(study, impossible))
    else:
        reports.print_study(study)
    return DONE


def solve_and_rank(study: Study, options: Namespace) -> Outcome:
    """Solve and rank as the flags say, with a progress bar. Ctrl-C ends the search and keeps its plans."""
    weights = parsed_weights(options.weight)
    # Bad weights are refused before the search, not after it.
    weights_in_order(study, weights)
    if solver_named(options.solver).one_objective and len(study.settings.objectives) > 1 and weights:
        raise InputError(
            f"The solver {options.solver} takes one objective, so there is nothing to weigh. Drop --weight."
        )
    close_to = getattr(options, "close_to", None)
    earlier = evaluate(study, read_plan(study, close_to, reassign=True)) if close_to else None
    remark(study.notes, study.warnings)
    with stop_on_ctrl_c() as stop, progress_bar() as show:
        budget = {"seconds": options.seconds, "iterations": options.iterations, "parameters": dict(options.param)}
        outcome = solve(study, options.solver, seed=options.seed, stop=stop, progress=show, close_to=earlier, **budget)
    remark(outcome.notes)
    return outcome.ranked_by(options.method, weights)


def solve_study(options: Namespace) -> int:
    """The command solve: search, then print and export the ranked plans. Returns the exit status."""
    outcome = solve_and_rank(study_of(options), options)
    if not outcome.plans:
        say("\n  ".join(outcome.why_none))
        if options.json:
            print_json(outcome_json(outcome))
        return INFEASIBLE
    if outcome.stopped:
        say("Stopped early. These are the best plans so far.")
    _deliver(outcome, options)
    return DONE


def plan_of(study: Study, options: Namespace, notes: list[str]) -> Plan:
    """Read the plan that the flags describe. What was guessed goes to `notes`."""
    assignment = getattr(options, "assignment", None)
    reassign = getattr(options, "reassign", False)
    return read_plan(study, options.plan, assignment=assignment, rank=options.rank, reassign=reassign, notes=notes)


def remark_on_reading(study: Study, notes: list[str]) -> None:
    """Print the remarks on the study and the `notes` on its plans, with any differences from their export first."""
    remark(warnings=[note for note in notes if code_of(note) is Code.MADE_UNDER_OTHER_FIGURES])
    others = (note for note in notes if code_of(note) is not Code.MADE_UNDER_OTHER_FIGURES)
    remark(dict.fromkeys([*study.notes, *others]), study.warnings)


def evaluate_plan(options: Namespace) -> int:
    """The command evaluate: score the user's plan, and name the limits that it breaks. Returns the exit status."""
    study = study_of(options)
    notes: list[str] = []
    plan = plan_of(study, options, notes)
    evaluation = evaluate(study, plan)
    remark_on_reading(study, notes)
    for site in options.drop:
        from solvers.mending import without_station

        evaluation = without_station(evaluation, site, options.drop)
    in_pdf = _among_saved_plans(evaluation, options) if options.report and not options.drop else None
    _deliver(Outcome(study, (evaluation,), notes=tuple(notes)), options, in_pdf)
    for violation in evaluation.violations:
        say(f"The plan breaks {violation.limit}. {violation.message}")
        if violation.limit == "assignment" and plan.assignment is not None and not options.assignment:
            say("The workbook's assignments were used. If the study has changed since, add --reassign.")
    return DONE if evaluation.feasible else INFEASIBLE


def mark_as_built(options: Namespace) -> int:
    """The command built: write the study as it stands once part of a plan is built. Returns the exit status."""
    from evplanner.preparing.built import with_built

    study = study_of(options)
    notes: list[str] = []
    plan = evaluate(study, plan_of(study, options, notes))
    book = study.book()
    built = with_built(book.tables, plan, options.site)
    book.tables |= {table.name: table for table in built.tables}
    after = build_study(book)
    remark([*notes, *built.notes], after.warnings)
    remark(save_tables(after.tables.values(), options.out, after.settings.currency))
    say(f"Wrote {options.out}.")
    if options.json:
        print_json(study_json(after, []) | {"notes": built.notes})
    return DONE


def _among_saved_plans(evaluation: Evaluation, options: Namespace) -> _Reported:
    """A plan of an exported workbook is reported beside the others in it, under the title that it had."""
    alone = Outcome(evaluation.study, (evaluation,))
    saved = None if options.assignment or options.reassign else saved_export(evaluation.study, locate(options.plan))
    if saved is None:
        return alone, report_options(options)
    found = saved.in_order[(options.rank or 1) - 1]
    return saved.outcome, report_options(options, saved.options._replace(rank=rank_in(saved.outcome, found)))


def _deliver(outcome: Outcome, options: Namespace, in_pdf: _Reported | None = None) -> None:
    """Each file is tried, and the results are printed, whatever else fails. Files come first: a reader may leave."""
    usual = outcome, report_options(options)
    writers: list[tuple[Path | None, Callable[[], list[str]]]] = [
        (options.out, partial(write_workbook, options, *usual)),
        (options.report, partial(write_pdf, options, *(in_pdf or usual))),
        (options.gis, partial(_write_gis, outcome, options.gis)),
    ]
    notes = []
    written = []
    failures = []
    for path, write in (each for each in writers if each[0]):
        try:
            with stage_bar():
                notes += write()
            written.append(path)
        except InputError as error:
            failures.append(error)
    if options.json:
        print_json(outcome_json(outcome))
    else:
        reports.print_outcome(outcome)
    remark(warnings=[f"Plan 1: {warning}" for warning in outcome.plans[0].warnings])
    remark(notes)
    for path in written:
        say(f"Wrote {path}.")
    for failure in failures[1:]:
        say(f"Error: {failure}")
    if failures:
        raise failures[0]


def _write_gis(outcome: Outcome, folder: Path) -> list[str]:
    from evplanner.export.gis import export_gis

    return export_gis(outcome.plans[0].evaluation, folder)
