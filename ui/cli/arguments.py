"""The commands and their flags."""

import argparse
import difflib
from collections.abc import Callable, Sequence
from pathlib import Path

import samples
from evplanner.scoring.ranking import METHODS
from evplanner.version import VERSION
from solvers.registry import SOLVERS
from ui.cli import planning, tables

COMMANDS = ("check", "solve", "evaluate", "rank", "demand")
_STUDY_HELP = "a workbook, a folder of CSV files, a lone table of demand points, or a sample's name"


def _pair(text: str) -> tuple[str, str]:
    key, equals, value = text.partition("=")
    if not equals or not key.strip():
        raise argparse.ArgumentTypeError(f"'{text}' needs the form NAME=VALUE")
    return key.strip(), value


def window_parser(arguments: Sequence[str]) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("evplanner", usage=f"evplanner [STUDY], or evplanner {{{','.join(COMMANDS)}}} ...")
    parser.add_argument("study", nargs="?")
    if len(arguments) > 1 and not arguments[0].startswith("-"):
        close = difflib.get_close_matches(arguments[0], COMMANDS, n=1)
        parser.error(f"'{arguments[0]}' is not a command." + (f" Did you mean {close[0]}?" if close else ""))
    return parser


def command_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        "evplanner",
        description="Decide where to build EV charging and battery-swap stations, and how big. "
        "With no command, `evplanner [STUDY]` opens the window.",
        epilog=f"Samples: {', '.join(samples.paths())}. Exit status: 0 done, 2 bad input, 3 no feasible plan.",
    )
    parser.add_argument("--version", action="version", version=f"evplanner {VERSION}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def command(name: str, run: Callable[[argparse.Namespace], int], purpose: str) -> argparse.ArgumentParser:
        added = commands.add_parser(name, help=purpose, description=purpose, allow_abbrev=False)
        added.set_defaults(run=run)
        return added

    _add_study(command("check", planning.check, "say what was read, and what is wrong with it"))

    solve = _add_study(command("solve", planning.solve_study, "search for plans, and rank them"))
    solvers = " ".join(f"{solver.name}: {solver.purpose}" for solver in SOLVERS.values())
    solve.add_argument("--solver", default="auto", metavar="NAME", help=solvers)
    solve.add_argument("--seed", type=int, default=1, metavar="N", help="of the random choices (default 1)")
    budget = solve.add_mutually_exclusive_group()
    budget.add_argument("--seconds", type=float, metavar="S", help="search for this long, not until it has settled")
    budget.add_argument(
        "--iterations", type=int, metavar="N", help="search for this many steps; the run repeats exactly"
    )
    _add_ranking(solve, "OBJECTIVE")
    _add_out(solve)

    evaluate = _add_study(command("evaluate", planning.evaluate_plan, "score a plan of your own"))
    evaluate.add_argument("plan", metavar="PLAN", help="a table of sites and designs, or an exported workbook")
    evaluate.add_argument("--assignment", metavar="TABLE", help="with the columns demand, site and [swap_site]")
    evaluate.add_argument("--rank", type=int, metavar="N", help="which plan of an exported workbook (default 1)")
    evaluate.add_argument("--reassign", action="store_true", help="leave an exported plan's assignments aside")
    _add_out(evaluate)

    rank = command("rank", tables.rank_table, "score the rows of any table")
    rank.add_argument("table", metavar="TABLE", help="a CSV file or a workbook")
    for flag, better in (("--min", "less"), ("--max", "more")):
        rank.add_argument(
            flag, action="append", default=[], metavar="COLUMN", help=f"a column in which {better} is better"
        )
    _add_ranking(rank, "COLUMN")
    _add_json(rank)

    demand = command("demand", tables.demand_from_traffic, "turn the traffic flows in Roads into a study's demand")
    demand.add_argument("study", metavar="STUDY", help="with the sheets Nodes and Roads")
    demand.add_argument(
        "--ev-share", required=True, metavar="SHARE", help="of the traffic that is electric, such as 0.2"
    )
    demand.add_argument("--out", type=Path, required=True, metavar="FILE", help="the xlsx study to write")
    return parser


def _add_study(parser: argparse.ArgumentParser) -> argparse.ArgumentParser:
    parser.add_argument("study", metavar="STUDY", help=_STUDY_HELP)
    for flag, form, help in (
        ("--set", "KEY=VALUE", "change a setting for this run; an empty value restores its default"),
        ("--column", "FIELD=HEADER", "say which column of the demand table holds a field"),
    ):
        parser.add_argument(flag, action="append", type=_pair, default=[], metavar=form, help=help)
    parser.add_argument("--skip-bad-rows", action="store_true", help="go on without rows that cannot be used")
    _add_json(parser)
    return parser


def _add_ranking(parser: argparse.ArgumentParser, of: str) -> None:
    parser.add_argument("--method", choices=METHODS, default="entropy", help="of ranking (default entropy)")
    help = "your own weight, on any scale, in place of the entropy weights; give one for each"
    parser.add_argument("--weight", action="append", type=_pair, default=[], metavar=f"{of}=W", help=help)


def _add_out(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--out", type=Path, metavar="FILE", help="write the results to this xlsx workbook")


def _add_json(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print one JSON object, and nothing else")
