"""The commands that need no study: rank, demand and solvers."""

from argparse import Namespace
from collections.abc import Sequence
from pathlib import Path

from evplanner import rank
from evplanner.building.criteria import read_criteria
from evplanner.building.reading import read_book
from evplanner.building.study import build_study
from evplanner.errors import InputError
from evplanner.export.study_sheets import save_tables
from evplanner.files.opening import locate
from evplanner.files.saving import check_not_an_input, check_writable
from evplanner.schema.field import Field
from evplanner.schema.sheets import DEMAND
from evplanner.wording import counted, figure, listing
from solvers.interface.parameters import declared
from solvers.registry import SOLVERS
from ui.cli.console import DONE, print_json, print_table, remark, say

_COLUMNS_LISTED = 20
_SIGNIFICANT_DIGITS = 6


def parsed_number(name: str, text: str, **rules: float) -> float:
    """A flag's number, such as 0.2 or 20%. `rules` are a Field's bounds, and `name` opens the InputError."""
    try:
        return float(Field(name, "", "", required=True, **rules).parse(text))  # type: ignore[arg-type]
    except ValueError as error:
        raise InputError(str(error)) from None


def parsed_weights(pairs: Sequence[tuple[str, str]]) -> dict[str, float] | None:
    """The weights of --weight by name, or None if there are none."""
    return {name: parsed_number(f"The weight of {name}", text) for name, text in pairs} or None


def rank_table(options: Namespace) -> int:
    """The command rank: score the rows of a table by its --min and --max columns. Returns the exit status."""
    names = [*options.min, *options.max]
    weights = parsed_weights(options.weight)
    if weights and set(weights) != set(names):
        ranked = listing(names, _COLUMNS_LISTED)
        raise InputError(f"Give a --weight to each ranked column and to nothing else. They are {ranked}.")
    notes: list[str] = []
    labels, values = read_criteria(Path(options.table), names, notes)
    remark(notes)
    maximise = [False] * len(options.min) + [True] * len(options.max)
    own_weights = [weights[name] for name in names] if weights else None
    ranking = rank(values, maximise, options.method, own_weights)
    shares = dict(zip(names, ranking.weights.tolist(), strict=True))
    if options.json:
        print_json({"weights": shares, "scores": ranking.scores.tolist()})
        return DONE
    print(f"Weights: {', '.join(f'{name} {share:.3f}' for name, share in shares.items())}")
    place = {row: at for at, row in enumerate(ranking.order(), start=1)}
    rows = []
    for row, label in enumerate(labels):
        figures = [figure(value, _SIGNIFICANT_DIGITS) for value in values[row]]
        rows.append([label, *figures, f"{ranking.scores[row]:.3f}", str(place[row])])
    print_table([["", *names, "score", "rank"], *rows], left=1)
    return DONE


def demand_from_traffic(options: Namespace) -> int:
    """The command demand: write a copy of the study with demand from its road flows. Returns the exit status."""
    # scipy's graphs take a while to load, and the other commands seldom need them.
    from evplanner.building.flows import demand_from_flows

    share = parsed_number("--ev-share", options.ev_share, high=1, above_low=True)
    book = read_book(options.study, needs_demand=False)
    check_writable(options.out)
    check_not_an_input(options.out, [locate(options.study)])
    if book.filled(DEMAND.name):
        remark(["The new demand takes the place of the study's own."])
    book.tables[DEMAND.name] = demand_from_flows(book, share)
    study = build_study(book)
    remark(save_tables(study.tables.values(), options.out, study.settings.currency))
    say(f"Wrote {options.out}: {counted(len(study.demand), 'point')}, {figure(study.demand.vehicles.sum())} vehicles.")
    return DONE


def list_solvers(options: Namespace) -> int:
    """The command solvers: print each solver with its parameters and their defaults. Returns the exit status."""
    for solver in SOLVERS.values():
        print(f"{solver.name}: {solver.purpose}")
        fields = declared(solver.parameters).values()
        rows = [["", one.name, "" if one.default is None else f"{one.default:g}", one.help] for one in fields]
        print_table(rows, left=4)
    return DONE
