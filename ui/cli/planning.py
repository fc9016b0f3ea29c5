"""The commands that take a study: check, solve and evaluate."""

from argparse import Namespace

from evplanner import evaluate, export_workbook, open_study, read_plan
from evplanner.advice.impossible import why_impossible
from evplanner.errors import InputError
from evplanner.export.as_json import outcome_json, study_json
from evplanner.files.opening import locate
from evplanner.files.saving import check_folder, check_not_an_input, check_writable
from evplanner.model.plan import Plan
from evplanner.model.study import Study
from evplanner.outcome import Outcome, weights_in_order
from evplanner.schema.numbers import Mark
from solvers import solve
from solvers.registry import solver_named
from ui.cli import reports
from ui.cli.console import DONE, INFEASIBLE, print_json, progress_bar, remark, say, stage_bar, stop_on_ctrl_c
from ui.cli.tables import parsed_weights

MARKS: dict[str, Mark] = {"point": ".", "comma": ","}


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
        )
    plan_files = [getattr(options, name, None) for name in ("plan", "assignment", "visits")]
    inputs = [locate(options.study), *filter(None, plan_files)]
    if getattr(options, "out", None):
        check_writable(options.out)
        check_not_an_input(options.out, inputs)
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
    remark(study.notes, study.warnings)
    with stop_on_ctrl_c() as stop, progress_bar() as show:
        budget = {"seconds": options.seconds, "iterations": options.iterations, "parameters": dict(options.param)}
        outcome = solve(study, options.solver, seed=options.seed, stop=stop, progress=show, **budget)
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
    return read_plan(
        study, options.plan, assignment=options.assignment, rank=options.rank, reassign=options.reassign, notes=notes
    )


def evaluate_plan(options: Namespace) -> int:
    """The command evaluate: score the user's plan, and name the limits that it breaks. Returns the exit status."""
    study = study_of(options)
    notes: list[str] = []
    plan = plan_of(study, options, notes)
    evaluation = evaluate(study, plan)
    remark([*study.notes, *notes], study.warnings)
    _deliver(Outcome(study, (evaluation,), notes=tuple(notes)), options)
    for violation in evaluation.violations:
        say(f"The plan breaks {violation.limit}. {violation.message}")
        if violation.limit == "assignment" and plan.assignment is not None and not options.assignment:
            say("The workbook's assignments were used. If the study has changed since, add --reassign.")
    return DONE if evaluation.feasible else INFEASIBLE


def _deliver(outcome: Outcome, options: Namespace) -> None:
    """The results are printed even if the workbook cannot be written, and written even if nobody reads the print."""
    failure = None
    try:
        with stage_bar():
            notes = export_workbook(outcome, options.out) if options.out else []
        if options.gis:
            from evplanner.export.gis import export_gis

            notes += export_gis(outcome.plans[0].evaluation, options.gis)
    except InputError as error:
        failure = error
    if options.json:
        print_json(outcome_json(outcome))
    else:
        reports.print_outcome(outcome)
    remark(warnings=[f"Plan 1: {warning}" for warning in outcome.plans[0].warnings])
    if failure:
        raise failure
    remark(notes)
    for written in filter(None, (options.out, options.gis)):
        say(f"Wrote {written}.")
