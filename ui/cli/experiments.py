"""The commands that give a report. Some load their experiment when called, since scipy's statistics are slow."""

from argparse import Namespace
from collections.abc import Callable, Sequence
from pathlib import Path

from evplanner import evaluate
from evplanner.advice.break_even import why_nothing_is_built
from evplanner.advice.next_sites import next_sites
from evplanner.building.plan import read_plans
from evplanner.building.scenarios import scenarios_over
from evplanner.building.visit_records import read_visit_records
from evplanner.errors import InputError
from evplanner.export.advice_sections import next_sites_section
from evplanner.export.as_json import report_json
from evplanner.export.report_workbook import export_report
from evplanner.export.study_sheets import save_tables
from evplanner.files.opening import locate
from evplanner.files.saving import check_not_an_input, check_writable
from evplanner.outcome import Outcome
from evplanner.report import Report
from evplanner.scoring.returns import plan_of_nothing
from solvers.analyses.experiments.demand_draws import Draws
from solvers.analyses.experiments.runs import SolverConfig, seeds_from, solver_configs
from solvers.analyses.experiments.stress import stress
from solvers.analyses.experiments.sweep import own_scenarios, sweep
from solvers.analyses.experiments.worker_pool import WorkerPool, open_worker_pool
from solvers.analyses.simulation.request import SimulationRequest
from solvers.run import check_seed
from ui.cli.console import DONE, INFEASIBLE, print_json, progress_bar, remark, say, stop_on_ctrl_c
from ui.cli.planning import plan_of, remark_on_reading, solve_and_rank, study_of
from ui.cli.reports import print_report
from ui.cli.tables import parsed_number, parsed_weights

_DEFAULT_RUN_SECONDS = 5.0


def compare_solvers(options: Namespace) -> int:
    """The command compare: run each solver over the same seeds. Returns the exit status."""
    from solvers.analyses.experiments.compare import compare

    study = study_of(options)
    seeds = seeds_from(options.seed, options.runs)
    seconds = options.seconds
    if seconds is None and options.iterations is None:
        seconds = _DEFAULT_RUN_SECONDS
    configs = solver_configs(options.solver, seconds, options.iterations, dict(options.param))
    remark(study.notes, study.warnings)
    return _run_experiment(options, lambda pool: compare(pool, study, configs, seeds))


def sweep_scenarios(options: Namespace) -> int:
    """The command sweep: solve each value of a setting, or each of the study's scenarios. Returns the exit status."""
    study = study_of(options)
    config = SolverConfig(options.solver, options.seconds, options.iterations, dict(options.param))
    if options.over:
        setting, values = options.over
        separator = ";" if ";" in values else ","
        scenarios = scenarios_over(study, setting, values.split(separator))
    else:
        scenarios = own_scenarios(study)
    remark(study.notes, study.warnings)
    return _run_experiment(options, lambda pool: sweep(pool, study, scenarios, config, options.seed))


def stress_plans(options: Namespace) -> int:
    """The command stress: score given or freshly solved plans on random demand. Returns the exit status."""
    study = study_of(options)
    check_seed(options.seed)
    swing = parsed_number("--swing", options.swing)
    shift = parsed_number("--shift", options.shift)
    draws = Draws(options.draws, swing, shift, options.seed)
    if options.plan:
        notes: list[str] = []
        plans = tuple(evaluate(study, plan) for plan in read_plans(study, options.plan, notes))
        outcome = Outcome(study, plans).ranked_by(options.method, parsed_weights(options.weight))
        if [plan.evaluation for plan in outcome.plans] != list(plans):
            notes.append("The plans are numbered as they rank in this run, which is not as they stand in the file.")
        remark_on_reading(study, notes)
    else:
        outcome = solve_and_rank(study, options)
        if outcome.stopped:
            say("The search was stopped early. Its best plans so far are tested; press Ctrl-C again to stop that too.")
    return _run_experiment(options, lambda pool: stress(pool, outcome, draws))


def rank_next_sites(options: Namespace) -> int:
    """The command next: rank the free sites as additions to a plan. Returns the exit status."""
    study = study_of(options)
    notes: list[str] = []
    plan = plan_of(study, options, notes) if options.plan else plan_of_nothing(study)
    remark_on_reading(study, notes)
    evaluation = evaluate(study, plan)
    sites = next_sites(evaluation)
    findings = (
        [sites.note, *why_nothing_is_built(evaluation)] if len(sites.rows) and sites.gains[0] <= 0 else [sites.note]
    )
    section = next_sites_section(study, sites)
    title = f"Next sites: {study.name}"
    report = Report(title, study.settings.currency, findings, [section], found_plans=bool(section.rows))
    return _deliver(report, options)


def simulate_plan(options: Namespace) -> int:
    """The command simulate: a plan's stations visit by visit, beside the model. Returns the exit status."""
    from solvers.analyses.simulation.report import simulate

    study = study_of(options)
    notes: list[str] = []
    evaluation = evaluate(study, plan_of(study, options, notes))
    records = read_visit_records(Path(options.visits), options.skip_bad_rows) if options.visits else None
    request = SimulationRequest(options.days, options.seed, records, options.year)
    remark_on_reading(study, notes)
    with stop_on_ctrl_c() as stop, progress_bar() as show:
        report = simulate(evaluation, request, stop, show)
    return _deliver(report, options)


def fit_study(options: Namespace) -> int:
    """The command fit: forecasts against the stations' records, and the fitted study. Returns the exit status."""
    from solvers.analyses.fit.report import fit_report

    if options.apply:
        check_writable(options.apply)
        check_not_an_input(options.apply, [locate(options.study)])
        if options.out and options.out.resolve() == options.apply.resolve():
            raise InputError("--out and --apply name the same file. Give the results and the study a file each.")
    study = study_of(options)
    remark(study.notes, study.warnings)
    with stop_on_ctrl_c() as stop, progress_bar() as show:
        report = fit_report(study, stop, show, options.weigh)
    if options.apply and not report.stopped:
        tables = {**study.tables, **{table.name: table for table in report.sheets}}
        remark(save_tables(tables.values(), options.apply, study.settings.currency))
        say(f"Wrote {options.apply}.")
    status = _deliver(report, options)
    if report.changes and not options.apply:
        say("To use the fit, run this again with --apply FILE.xlsx, which writes the study with the fitted values.")
    return status


def reproduce_papers(options: Namespace) -> int:
    """The command reproduce: repeat the papers' experiments on their samples. Returns the exit status."""
    from solvers.analyses.experiments.papers.reproduce import reproduce

    if options.out:
        check_writable(options.out)
    return _run_experiment(options, lambda pool: reproduce(pool, options.papers, options.runs, options.seconds))


def _run_experiment(options: Namespace, experiment: Callable[[WorkerPool], Report]) -> int:
    with stop_on_ctrl_c() as stop, progress_bar() as show, open_worker_pool(stop, show, options.scheduler) as pool:
        report = experiment(pool)
    return _deliver(report, options, pool.remarks)


def _deliver(report: Report, options: Namespace, warnings: Sequence[str] = ()) -> int:
    """The results are printed even if the workbook cannot be written, and written even if nobody reads the print."""
    failure = None
    try:
        if options.out:
            remark(export_report(report, options.out))
            say(f"Wrote {options.out}.")
    except InputError as error:
        failure = error
    if options.json:
        remark(warnings=warnings)
        print_json(report_json(report))
    else:
        print_report(report)
    if failure:
        raise failure
    return DONE if report.found_plans else INFEASIBLE
