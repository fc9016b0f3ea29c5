"""The best plan under each of several scenarios, and the sites that they all agree on."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from evplanner.building.study import study_under
from evplanner.errors import InputError
from evplanner.messages import msg
from evplanner.model.plan import Plan
from evplanner.model.study import Scenario, Study
from evplanner.model.travel import NO_SITE
from evplanner.report import Chart, Report, Section, column
from evplanner.scoring.gap import gap_of
from evplanner.wording import counted, listing
from solvers.analyses.experiments.runs import Run, SolverConfig, notes_of, run_all
from solvers.analyses.experiments.worker_pool import WorkerPool
from solvers.registry import solver_for
from solvers.run import budget_text, check_seed

AS_IT_IS = Scenario("As it is")
_SHOWN = ("stations", "investment", "station_cost", "user_cost", "total_cost", "profit", "mean_distance", "mean_wait")
_SHOWN_BY_CHOICE = ("stations", "investment", "profit", "market_share", "load_factor", "unserved_share", "user_cost")
_PARTS_OF_COST = ("station_cost", "user_cost")
SCENARIO = column("scenario", "Scenario")
_FEWEST_TO_COMPARE = 2
_MOST_SITES_LISTED = 30

_Chosen = Mapping[str, Mapping[str, str]]
"""The designs of each scenario's best plan, by scenario and site. A scenario with no plan is absent."""


def own_scenarios(study: Study) -> tuple[Scenario, ...]:
    """Those of the Scenarios sheet, led by the unchanged study. Raises InputError if there are none."""
    if not study.scenarios:
        raise InputError(
            "The study has no Scenarios sheet. Add one with the columns scenario, setting and value, "
            "or name a setting and its values, such as budget=10000000,20000000."
        )
    if any(scenario.name == AS_IT_IS.name for scenario in study.scenarios):
        return study.scenarios
    return (AS_IT_IS, *study.scenarios)


def designs_by_site(study: Study, plan: Plan) -> dict[str, str]:
    """The plan's designs in words, by site id. A station placed anywhere counts for the site nearest to it."""
    designs: dict[str, list[str]] = {}
    for station in plan.stations:
        row = station.row
        if row == NO_SITE:
            row = int(study.travel.geometry.km(study.sites.xy, np.array(station.position)).argmin())
        designs.setdefault(study.sites.ids[row], []).append(study.equipment.describe(station.design))
    return {site: "; ".join(each) for site, each in designs.items()}


def sweep(pool: WorkerPool, study: Study, scenarios: Sequence[Scenario], config: SolverConfig, seed: int) -> Report:
    """Solve the study once under each scenario, and report each best plan and the sites that they share.

    Each run goes on until it has settled, unless `config` has a budget. A run that the budget ends sooner is marked.
    """
    check_seed(seed)
    cases = {scenario.name: study_under(study, scenario) for scenario in scenarios}
    # A scenario that the solver cannot take is refused before any run starts.
    for case in cases.values():
        solver_for(config.solver, case)
    finished = run_all(pool, cases, [config], [seed])
    runs = {name: run for name in cases for run in finished[name][config.solver]}
    chosen = {name: designs_by_site(cases[name], run.plans[0]) for name, run in runs.items() if run.plans}
    times_chosen = Counter(site for sites in chosen.values() for site in sites)
    sites = sorted(times_chosen, key=lambda site: (-times_chosen[site], study.sites.row_of[site]))
    findings = list(pool.remarks)
    if capped := [name for name, run in runs.items() if run.capped]:
        findings.append(
            msg("Capped before the search had settled: {0}. Uncapped, it may find better plans.", listing(capped))
        )
    findings += [msg("{0}: {1}", name, run.why_none) for name, run in runs.items() if not run.plans]
    if unfinished := [name for name in cases if name not in runs]:
        findings.append(msg("Not solved, and left out: {0}.", listing(unfinished)))
    if runs:
        always = [site for site in sites if times_chosen[site] == len(chosen)]
        findings.append(_agreement(study, always, solved=len(chosen), asked=len(runs)))
    return Report(
        title=msg("Scenarios: {0}", study.name),
        currency=study.settings.currency,
        findings=findings,
        sections=[_plans_section(study, runs, chosen), _sites_section(study, sites, chosen), _designs_section(chosen)],
        notes=_notes(study, cases, runs, config, seed),
        stopped=pool.stop.is_set(),
        found_plans=bool(chosen),
    )


def _notes(
    study: Study, cases: Mapping[str, Study], runs: Mapping[str, Run], config: SolverConfig, seed: int
) -> list[str]:
    """How the scenarios were solved, how to read them, and the warnings that they add to the study's own."""
    notes = [
        msg(
            "Solved by {0}, seed {1}, with {2} each.",
            config.solver,
            seed,
            budget_text(config.seconds, config.iterations),
        )
    ]
    notes += notes_of({name: [run] for name, run in runs.items()})
    has_fronts = any(len(case.settings.objectives) > 1 for case in cases.values())
    if has_fronts and not solver_for(config.solver, study).one_objective:
        notes.append(
            "Each scenario shows its first plan by entropy weights, which moves with the shape of the front. "
            "With objectives = total_cost, the figures move with the scenario alone."
        )
    best_plans = [run.plans[0] for run in runs.values() if run.plans]
    if any(station.row == NO_SITE for plan in best_plans for station in plan.stations):
        notes.append("A station placed anywhere counts for the site nearest to it.")
    for name, case in cases.items():
        notes += [msg("{0}: {1}", name, warning) for warning in case.warnings if warning not in study.warnings]
    return notes


def _agreement(study: Study, always: list[str], solved: int, asked: int) -> str:
    """The finding on the sites that are `always` chosen, in the `solved` scenarios that had a plan."""
    if solved < _FEWEST_TO_COMPARE:
        return msg("{0} of {1} had a plan, so there are no sites to compare.", counted(solved, "scenario"), asked)
    among = (
        msg("all {0} scenarios", solved)
        if solved == asked
        else msg("all {0} of the {1} scenarios that had a plan", solved, asked)
    )
    free = [site for site in always if not study.sites.forced[study.sites.row_of[site]]]
    forced = [site for site in always if site not in free]
    if free:
        finding = msg("Chosen in {0}: {1}.", among, listing(free, most=_MOST_SITES_LISTED))
    else:
        finding = msg("No new site is chosen in {0}.", among)
    if forced:
        finding += msg(" Existing or required, and so always there: {0}.", listing(forced))
    return finding


def _plans_section(study: Study, runs: Mapping[str, Run], chosen: _Chosen) -> Section:
    shown = study.overview if study.uses else _SHOWN_BY_CHOICE if study.by_choice else _SHOWN
    metrics = list(dict.fromkeys((*study.settings.objectives, *shown)))
    columns = [
        SCENARIO,
        column("search", "Search", help="Capped means that its time ran out before it had settled."),
        *map(study.settings.metric, metrics),
        column("sites_kept", "Sites kept", help="Those that it shares with the first scenario that has a plan."),
        column("gap", "Proven gap", "share", "How far this plan's total cost can be from the least there is."),
    ]
    first = next(iter(chosen.values()), {})
    rows: list[list[Any]] = []
    for name, run in runs.items():
        search = "capped" if run.capped else "settled"
        if run.plans:
            figures = run.metrics[0]
            kept = len(first.keys() & chosen[name].keys())
            rows.append([name, search, *map(figures.get, metrics), kept, gap_of(figures["total_cost"], run.bound)])
        else:
            rows.append([name, search, *(None for _ in columns[2:])])
    return Section("scenarios", "Scenarios", columns, rows, _charts(study, metrics))


def _charts(study: Study, shown: Sequence[str]) -> list[Chart]:
    """One for each objective, with the stations beside a lone one. Total cost is in its parts, if they are `shown`."""
    charts = {
        name: Chart(study.settings.metric(name).label, "bars", x="scenario", y=(name,))
        for name in study.settings.objectives
    }
    if "total_cost" in charts and set(_PARTS_OF_COST) <= set(shown):
        charts["total_cost"] = Chart("Yearly cost of the best plan", "stacked", x="scenario", y=_PARTS_OF_COST)
    if len(charts) == 1:
        charts["stations"] = Chart("Stations in the best plan", "bars", x="scenario", y=("stations",))
    return list(charts.values())


def _status(study: Study, row: int) -> str:
    if study.sites.terms.existing[row]:
        return "existing"
    return "required" if study.sites.forced[row] else "new"


def _sites_section(study: Study, sites: Sequence[str], chosen: _Chosen) -> Section:
    rows = []
    for site in sites:
        row = study.sites.row_of[site]
        among = [name for name in chosen if site in chosen[name]]
        place = study.frame.written(study.sites.xy[row])[: len(study.axes)].tolist()
        left_out = ", ".join(name for name in chosen if name not in among) or None
        rows.append([site, _status(study, row), *place, len(among), len(among) / len(chosen), left_out])
    columns = [
        column("site", "Site"),
        column("status", "Status"),
        *(column(axis, axis, decimals=5) for axis in study.axes),
        column("times", "Times chosen"),
        column("share", "Share", "share", "Of the scenarios that have a plan."),
        column("not_in", "Not chosen in"),
    ]
    return Section("sites", "Sites chosen", columns, rows, is_detail=True)


def _designs_section(chosen: _Chosen) -> Section:
    rows = [[name, site, design] for name, sites in chosen.items() for site, design in sites.items()]
    columns = [SCENARIO, column("site", "Site"), column("design", "Design")]
    return Section("stations", "Designs", columns, rows, is_detail=True)
