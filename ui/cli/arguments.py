"""The commands and their flags."""

import argparse
import difflib
from collections.abc import Callable, Sequence
from pathlib import Path

from evplanner.files.sample_paths import sample_paths
from evplanner.importing.request import ROLES
from evplanner.schema.aims import KINDS, PLANNERS
from evplanner.schema.markets import MARKETS
from evplanner.scoring.ranking import METHODS
from evplanner.version import VERSION
from solvers.analyses.simulation.request import USUAL_DAYS
from solvers.registry import SOLVERS
from ui.cli import experiments, importing, planning, report_files, tables

COMMANDS = (
    "check", "solve", "evaluate", "next", "rank", "demand", "compare", "sweep", "stress", "simulate", "fit",
    "reproduce", "solvers", "import", "spread", "sites", "built",
)  # fmt: skip
_STUDY_HELP = "a workbook, a folder of CSV files, a lone table of demand points, or a sample's name"


def _pair(text: str) -> tuple[str, str]:
    key, equals, value = text.partition("=")
    if not equals or not key.strip():
        raise argparse.ArgumentTypeError(f"'{text}' needs the form NAME=VALUE")
    return key.strip(), value


def window_parser(arguments: Sequence[str]) -> argparse.ArgumentParser:
    """The parser for opening the window. It exits with a hint if `arguments` look like a mistyped command."""
    parser = argparse.ArgumentParser("evplanner", usage=f"evplanner [STUDY], or evplanner {{{','.join(COMMANDS)}}} ...")
    parser.add_argument("study", nargs="?")
    if len(arguments) > 1 and not arguments[0].startswith("-"):
        close = difflib.get_close_matches(arguments[0], COMMANDS, n=1)
        hint = f" Did you mean {close[0]}?" if close else ""
        parser.error(f"'{arguments[0]}' is not a command.{hint}")
    return parser


def command_parser() -> argparse.ArgumentParser:
    """The parser of every command. What it parses has the command's function as `run`."""
    parser = argparse.ArgumentParser(
        "evplanner",
        description="Decide where to build EV charging and battery-swap stations, and how big. "
        "With no command, `evplanner [STUDY]` opens the window.",
        epilog=f"Samples: {', '.join(sample_paths())}. Exit status: 0 done, 2 bad input, 3 no feasible plan.",
    )
    parser.add_argument("--version", action="version", version=f"evplanner {VERSION}")
    parser.add_argument("--self-test", action="store_true", help="check that every part of this installation works")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    _add_study_commands(commands)
    _add_import(commands)
    _add_preparing(commands)
    _add_table_commands(commands)
    _add_experiment_commands(commands)
    _add_command(commands, "solvers", tables.list_solvers, "list the solvers and their parameters")
    return parser


def _add_command(
    commands: argparse._SubParsersAction, name: str, run: Callable[[argparse.Namespace], int], purpose: str
) -> argparse.ArgumentParser:
    added: argparse.ArgumentParser = commands.add_parser(name, help=purpose, description=purpose, allow_abbrev=False)
    added.set_defaults(run=run)
    return added


def _add_study_commands(commands: argparse._SubParsersAction) -> None:
    check = _add_command(commands, "check", planning.check, "say what was read, and what is wrong with it")
    _add_study(check)

    solve = _add_command(commands, "solve", planning.solve_study, "search for plans, and rank them")
    _add_study(solve)
    _add_search(solve)
    _add_ranking(solve, "OBJECTIVE")
    help = "keep this plan's sites; or, if it now breaks a budget, choose among them"
    solve.add_argument("--close-to", metavar="PLAN", help=help)

    evaluate = _add_command(commands, "evaluate", planning.evaluate_plan, "score a plan of your own")
    _add_study(evaluate)
    _add_plan(evaluate)
    help = "take this site's station out, and mend the plan nearby; it may be repeated"
    evaluate.add_argument("--drop", action="append", default=[], metavar="SITE", help=help)
    built = _add_command(commands, "built", planning.mark_as_built, "make a plan's first phase existing, and roll on")
    _add_study(built)
    _add_plan(built)
    built.add_argument("--site", action="append", metavar="SITE", help="only this station; it may be repeated")
    built.add_argument("--out", type=Path, required=True, metavar="FILE", help="the xlsx study to write")
    for each in (solve, evaluate):
        _add_out(each)
        each.add_argument("--gis", type=Path, metavar="FOLDER", help="write the first plan there as GeoJSON and CSV")
        report_files.add_flags(each)

    purpose = "rank every free site by what one more station there would add"
    next_sites = _add_command(commands, "next", experiments.rank_next_sites, purpose)
    _add_study(next_sites)
    help = "a plan of your own or an exported workbook; without it, the existing stations"
    next_sites.add_argument("plan", nargs="?", metavar="PLAN", help=help)
    next_sites.add_argument("--rank", type=int, metavar="N", help="which plan of an exported workbook (default 1)")
    _add_out(next_sites)

    purpose = "simulate a plan visit by visit, beside the model's waits"
    simulate = _add_command(commands, "simulate", experiments.simulate_plan, purpose)
    _add_study(simulate)
    _add_plan(simulate)
    simulate.add_argument(
        "--days", type=int, default=USUAL_DAYS, metavar="N", help=f"to simulate (default {USUAL_DAYS})"
    )
    simulate.add_argument("--seed", type=int, default=1, metavar="N", help="of the random visits (default 1)")
    simulate.add_argument("--year", type=int, metavar="YEAR", help="of a study with Years (default: the last)")
    help = "your own records of visits: arrival, and departure or minutes, and kwh"
    simulate.add_argument("--visits", metavar="TABLE", help=help)
    _add_out(simulate)

    purpose = "fit demand and drivers' choice to the visits that your stations really get"
    fit = _add_command(commands, "fit", experiments.fit_study, purpose)
    _add_study(fit)
    help = "a further column of Demand that may explain the visits, such as jobs; may be repeated"
    fit.add_argument("--weigh", action="append", default=[], metavar="HEADER", help=help)
    fit.add_argument("--apply", type=Path, metavar="FILE", help="write the study with the fitted values, as a workbook")
    _add_out(fit)


def _add_import(commands: argparse._SubParsersAction) -> None:
    parser = _add_command(commands, "import", importing.import_file, "add one file to a study, or start one")
    help = "a table, a register of chargers, a shapefile, GeoPackage, KML, GeoJSON, zip or .osm.pbf"
    parser.add_argument("file", metavar="FILE", help=help)
    help = f"what it is: {', '.join(ROLES).lower()}"
    parser.add_argument("--as", dest="role", required=True, metavar="ROLE", help=help)
    parser.add_argument("--into", metavar="STUDY", help="the study to add it to")
    parser.add_argument("--out", type=Path, required=True, metavar="FILE", help="the xlsx study to write")
    parser.add_argument("--replace", action="store_true", help="drop the study's rows of this kind")
    help = "keep these rows; with != the others"
    parser.add_argument("--where", action="append", type=_pair, default=[], metavar="HEADER=V1,V2", help=help)
    parser.add_argument("--join", metavar="TABLE", help="a second file, whose columns go to the rows with the same id")
    parser.add_argument(
        "--on", metavar="HEADER[=ITS_HEADER]", help="the column of ids in each; for visits, the log's and that of Sites"
    )
    parser.add_argument("--ours", type=_pair, metavar="HEADER=V1,V2", help="of rivals: the rows that are your own")
    help = "the use that the rows are of; repeat it for a row of each"
    parser.add_argument("--use", action="append", default=[], metavar="NAME", help=help)
    help = "of a census table: what one of a category counts for, as in cars:2 cars=2 or share_kerb:Terraced=0.7"
    parser.add_argument("--weigh", action="append", type=_pair, default=[], metavar="FIELD:CATEGORY=N", help=help)
    parser.add_argument("--count-rows", action="store_true", help="of demand: each row is one vehicle")
    parser.add_argument("--drop-far-rows", action="store_true", help="leave out those far outside the study's area")
    guesses = _add_reading(parser, "the file", "in the study")
    guesses.add_argument("--layer", "--sheet", metavar="NAME", help="the layer, the sheet, or the file within a zip")


def _add_preparing(commands: argparse._SubParsersAction) -> None:
    spread = _add_command(commands, "spread", importing.spread, "share each area's demand among finer points")
    sites = _add_command(commands, "sites", importing.make_sites, "add candidate sites along the residential streets")
    over = spread.add_mutually_exclusive_group(required=True)
    over.add_argument("--every", metavar="METRES", help="points so far apart along the residential streets")
    over.add_argument("--over", metavar="FILE", help="addresses or postcodes, with their coordinates")
    help = "say which column of that file holds id, a coordinate, or the households that weigh each point"
    spread.add_argument("--column", action="append", type=_pair, default=[], metavar="FIELD=HEADER", help=help)
    _add_guesses(spread, "that file").add_argument("--layer", "--sheet", metavar="NAME", help="its layer or sheet")
    sites.add_argument("--every", required=True, metavar="METRES", help="the spacing of the sites")
    help = "their use, which may be repeated (default: the first whose drivers walk)"
    sites.add_argument("--use", action="append", default=[], metavar="NAME", help=help)
    sites.add_argument("--replace", action="store_true", help="drop the candidates that the use has")
    for parser in (spread, sites):
        parser.add_argument("into", metavar="STUDY", help=_STUDY_HELP)
        parser.add_argument("--out", type=Path, required=True, metavar="FILE", help="the xlsx study to write")
        parser.add_argument("--skip-bad-rows", action="store_true", help="go on without rows that cannot be used")
        _add_json(parser)


def _add_plan(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("plan", metavar="PLAN", help="a table of sites and designs, or an exported workbook")
    parser.add_argument("--assignment", metavar="TABLE", help="with the columns demand, site and [swap_site]")
    parser.add_argument("--rank", type=int, metavar="N", help="which plan of an exported workbook (default 1)")
    parser.add_argument("--reassign", action="store_true", help="leave an exported plan's assignments aside")


def _add_table_commands(commands: argparse._SubParsersAction) -> None:
    rank = _add_command(commands, "rank", tables.rank_table, "score the rows of any table")
    rank.add_argument("table", metavar="TABLE", help="a CSV file or a workbook")
    for flag, better in (("--min", "less"), ("--max", "more")):
        help = f"a column in which {better} is better"
        rank.add_argument(flag, action="append", default=[], metavar="COLUMN", help=help)
    _add_ranking(rank, "COLUMN")
    _add_json(rank)

    purpose = "turn the traffic flows in Roads into a study's demand"
    demand = _add_command(commands, "demand", tables.demand_from_traffic, purpose)
    demand.add_argument("study", metavar="STUDY", help="with the sheets Nodes and Roads")
    help = "of the traffic that is electric, such as 0.2"
    demand.add_argument("--ev-share", required=True, metavar="SHARE", help=help)
    demand.add_argument("--out", type=Path, required=True, metavar="FILE", help="the xlsx study to write")


def _add_experiment_commands(commands: argparse._SubParsersAction) -> None:
    purpose = "run solvers over many seeds, and compare them"
    compare = _add_command(commands, "compare", experiments.compare_solvers, purpose)
    _add_study(compare)
    _add_search(compare, several=True)
    compare.add_argument("--runs", type=int, default=10, metavar="N", help="seeds for each solver (default 10)")

    sweep = _add_command(
        commands, "sweep", experiments.sweep_scenarios, "see how the best plan moves between scenarios"
    )
    _add_study(sweep)
    help = "a setting and its values, with ; between values that hold commas; without it, the Scenarios sheet"
    sweep.add_argument("over", nargs="?", type=_pair, metavar="SETTING=V1,V2,...", help=help)
    _add_search(sweep)

    stress = _add_command(commands, "stress", experiments.stress_plans, "test ranked plans against uncertain demand")
    _add_study(stress)
    help = "an exported workbook or a plan of your own; without it, the study is solved first"
    stress.add_argument("plan", nargs="?", metavar="PLANS", help=help)
    stress.add_argument("--draws", type=int, default=200, metavar="N", help="of demand (default 200)")
    for flag, default, what in (("--swing", "0.2", "all demand"), ("--shift", "0.3", "each district's demand")):
        help = f"how far {what} may be off (default {default})"
        stress.add_argument(flag, default=default, metavar="SHARE", help=help)
    _add_search(stress)
    _add_ranking(stress, "OBJECTIVE")

    purpose = "redo the papers' own experiments, beside auto"
    reproduce = _add_command(commands, "reproduce", experiments.reproduce_papers, purpose)
    reproduce.add_argument("papers", nargs="*", metavar="PAPER", help="li, liu, wang, chen or zhang; all by default")
    reproduce.add_argument("--runs", type=int, metavar="N", help="seeds for each solver (default 20; for wang, 10)")
    help = "for each run of auto, which otherwise goes on until it has settled"
    reproduce.add_argument("--seconds", type=float, metavar="S", help=help)
    _add_json(reproduce)
    for each in (compare, sweep, stress, reproduce):
        _add_out(each)
        each.add_argument("--scheduler", metavar="ADDRESS", help="of a Dask cluster that is to carry out the runs")


def _add_search(parser: argparse.ArgumentParser, several: bool = False) -> None:
    names = ", ".join(SOLVERS)
    if several:
        parser.add_argument("--solver", action="append", required=True, metavar="NAME", help=f"repeat it: {names}")
    else:
        parser.add_argument("--solver", default="auto", metavar="NAME", help=f"one of {names} (default auto)")
    help = "change a solver's parameter; `evplanner solvers` lists them"
    if several:
        help += "; SOLVER.NAME is for one alone"
    parser.add_argument("--param", action="append", type=_pair, default=[], metavar="NAME=VALUE", help=help)
    parser.add_argument("--seed", type=int, default=1, metavar="N", help="of the random choices (default 1)")
    budget = parser.add_mutually_exclusive_group()
    help = "of each run (default 5)" if several else "search for this long, not until it has settled"
    budget.add_argument("--seconds", type=float, metavar="S", help=help)
    budget.add_argument("--iterations", type=int, metavar="N", help="search for this many steps; a run repeats exactly")


def _add_study(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("study", metavar="STUDY", help=_STUDY_HELP)
    guesses = _add_reading(parser, "the demand table", "for this run")
    guesses.add_argument("--sheet", metavar="NAME", help="the sheet that holds the demand")


def _add_reading(parser: argparse.ArgumentParser, table: str, scope: str) -> argparse._ArgumentGroup:
    """Returns the group of the flags that replace a guess."""
    for flag, form, help in (
        ("--set", "KEY=VALUE", f"change a setting {scope}; an empty value restores its default"),
        ("--column", "FIELD=HEADER", f"say which column of {table} holds a field"),
    ):
        parser.add_argument(flag, action="append", type=_pair, default=[], metavar=form, help=help)
    help = f"fill in what the study leaves unstated with a market's figures: {', '.join(MARKETS)}"
    parser.add_argument("--preset", metavar="MARKET", help=help)
    help = f"what is planned, on the market's figures: any of {', '.join(KINDS)}"
    parser.add_argument("--kinds", type=lambda text: text.split(","), default=[], metavar="K1,K2", help=help)
    parser.add_argument("--planner", choices=PLANNERS, help="set the objectives that such a planner has")
    parser.add_argument("--skip-bad-rows", action="store_true", help="go on without rows that cannot be used")
    _add_json(parser)
    return _add_guesses(parser, table)


def _add_guesses(parser: argparse.ArgumentParser, table: str) -> argparse._ArgumentGroup:
    guesses = parser.add_argument_group("in place of a guess")
    guesses.add_argument("--header-row", type=int, metavar="N", help=f"of {table}; 0 says that it has none")
    guesses.add_argument("--encoding", metavar="NAME", help="of text files, such as gbk or cp1252")
    guesses.add_argument("--decimal", choices=("point", "comma"), help="the mark in numbers that are stored as text")
    return guesses


def _add_ranking(parser: argparse.ArgumentParser, of: str) -> None:
    parser.add_argument("--method", choices=METHODS, default="entropy", help="of ranking (default entropy)")
    help = "your own weight, on any scale, in place of the entropy weights; give one for each"
    parser.add_argument("--weight", action="append", type=_pair, default=[], metavar=f"{of}=W", help=help)


def _add_out(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--out", type=Path, metavar="FILE", help="write the results to this xlsx workbook")


def _add_json(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print one JSON object, and nothing else")
