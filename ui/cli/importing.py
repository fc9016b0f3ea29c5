"""The commands import, spread and sites."""

from argparse import Namespace
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from evplanner.building.reading import read_book
from evplanner.errors import InputError
from evplanner.export.as_json import study_json
from evplanner.export.study_sheets import save_tables
from evplanner.files.older_copy import stamp_of
from evplanner.files.opening import Choices, locate
from evplanner.files.saving import check_not_an_input, check_writable
from evplanner.files.table import Book
from evplanner.importing.request import Join, Request, RowFilter, role_named
from evplanner.schema.aims import Aim
from evplanner.schema.settings import setting_name
from evplanner.schema.sheets import DEMAND, SITES, VISITS
from ui.cli.console import DONE, print_json, remark, say, stage_bar
from ui.cli.planning import MARKS
from ui.cli.tables import parsed_number

if TYPE_CHECKING:
    from evplanner.importing.addition import Addition


def import_file(options: Namespace) -> int:
    """The command import: add one file to a study, or start one. Returns the exit status."""
    from evplanner.importing.addition import add_file
    from evplanner.importing.data_file import DataFile

    request = _request(options)
    file = DataFile(locate(options.file))
    joined = DataFile(request.join.path) if request.join else None
    _check_out(options, [file.path, *([joined.path] if joined else [])])
    return _change(options, request, lambda base, request: add_file(base, file, request, joined))


def spread(options: Namespace) -> int:
    """The command spread: share each area's demand among finer points. Returns the exit status."""
    from evplanner.importing.data_file import DataFile
    from evplanner.preparing.steps import spread_demand

    over = DataFile(locate(options.over)) if options.over else parsed_number("--every", options.every)
    _check_out(options, [over.path] if isinstance(over, DataFile) else [])
    request = Request(DEMAND.name, _choices(options), dict(options.column), skip_bad_rows=options.skip_bad_rows)
    return _change(options, request, lambda base, request: spread_demand(base, over, request))


def make_sites(options: Namespace) -> int:
    """The command sites: add candidate sites along the residential streets. Returns the exit status."""
    from evplanner.preparing.steps import sites_along_streets

    metres = parsed_number("--every", options.every)
    _check_out(options, [])
    request = Request(SITES.name, replace=options.replace, skip_bad_rows=options.skip_bad_rows, uses=tuple(options.use))
    return _change(options, request, lambda base, request: sites_along_streets(base, metres, request))


def _change(options: Namespace, request: Request, step: Callable[[Book, Request], "Addition"]) -> int:
    """Take the step on the study `into`, or on a new one, and write what results."""
    from evplanner.importing.summary import summary_of

    with stage_bar():
        base = Book(options.out.stem, {})
        stamp = None
        if options.into:
            stamp = stamp_of(locate(options.into))
            base = read_book(options.into, needs_demand=False, settings=request.settings)
            settings = {name: value for name, value in request.settings.items() if setting_name(name) != "format"}
            request = replace(request, settings=settings)
            remark(base.notes)
        addition = step(base, request)
        remark(addition.log.notes, addition.log.warnings)
        if addition.error:
            raise addition.error
        study = addition.study
        currency = study.settings.currency if study else "money"
        kept = save_tables(addition.tables_to_save(), options.out, currency, edited_from=stamp)
    remark(kept)
    say(f"Wrote {options.out}. Added: {summary_of(addition)}")
    if options.json:
        remarks = {"added": addition.added, "warnings": addition.log.warnings, "notes": [*addition.log.notes, *kept]}
        print_json((study_json(study, []) if study else {}) | remarks)
    return DONE


def _choices(options: Namespace) -> Choices:
    return Choices(options.layer, options.header_row, options.encoding, MARKS.get(options.decimal))


def _weights(pairs: list[tuple[str, str]]) -> dict[str, dict[str, float]]:
    weights: dict[str, dict[str, float]] = {}
    for key, figure in pairs:
        name, colon, category = key.partition(":")
        if not colon:
            raise InputError(f"--weigh has '{key}'. Write FIELD:CATEGORY=FIGURE, as in share_kerb:Terraced=0.7.")
        weights.setdefault(name.strip(), {})[category.strip()] = parsed_number("--weigh", figure)
    return weights


def _check_out(options: Namespace, inputs: list[Path]) -> None:
    out = options.out
    check_writable(out)
    check_not_an_input(out, inputs)
    if out.exists() and not options.into:
        raise InputError(
            f"{out} exists already, and a new study would replace it. To add the file to it, say --into {out}. "
            "To start a new study, choose another name."
        )


def _request(options: Namespace) -> Request:
    role = role_named(options.role)
    names_stations = role == VISITS.name and options.on and not options.join
    if options.on and not options.join and not names_stations:
        raise InputError("--on names the column of a join. Name the other table with --join TABLE.")
    header, _, its_header = (options.on or "").partition("=")
    return Request(
        role=role,
        choices=_choices(options),
        columns=dict(options.column) | ({"station": header.strip()} if names_stations else {}),
        site_header=its_header.strip() if names_stations else "",
        where=tuple(map(_row_filter, options.where)),
        join=Join(locate(options.join), header.strip(), its_header.strip()) if options.join else None,
        ours=_row_filter(options.ours) if options.ours else None,
        count_rows=options.count_rows,
        replace=options.replace,
        drop_far_rows=options.drop_far_rows,
        skip_bad_rows=options.skip_bad_rows,
        settings=dict(options.set),
        preset=options.preset,
        aim=Aim.checked(options.kinds, options.planner),
        uses=tuple(options.use),
        weights=_weights(options.weigh),
    )


def _row_filter(pair: tuple[str, str]) -> RowFilter:
    header, values = pair
    return RowFilter(header.removesuffix("!").strip(), (values,), is_negated=header.endswith("!"))
