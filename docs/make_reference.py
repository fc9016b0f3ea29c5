"""Writes reference.md from the declarations: `python -m docs.make_reference`."""

import itertools
from collections.abc import Iterable, Sequence
from pathlib import Path

from evplanner.schema.aims import SOCKETS, socket_charger, use_figures
from evplanner.schema.field import Field, as_cell, cell_text
from evplanner.schema.limits import ALWAYS_ON
from evplanner.schema.markets import ARRIVALS_SOURCE, MARKETS, mean_power
from evplanner.schema.metrics import FIGURES
from evplanner.schema.settings import SETTINGS
from evplanner.schema.sheets import ASSIGNMENT, PLAN, SCENARIO_CHANGES, SHEETS, STATION_FIGURES, VISITS
from evplanner.wording import exact_figure
from solvers.interface.parameters import declared
from solvers.registry import SOLVERS

PAGE = Path(__file__).with_name("reference.md")


def _table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    return "\n".join(f"| {' | '.join(row)} |" for row in (header, ["---"] * len(header), *rows))


def _default(field: Field) -> str:
    value = as_cell(field.default)
    return "" if value is None else exact_figure(value) if isinstance(value, float) else str(value)


def _column(field: Field) -> list[str]:
    blank = "needed" if field.required else _default(field)
    return [
        f"`{field.name}`",
        field.unit,
        blank,
        field.help,
        ", ".join(field.aliases),
    ]


def _presets() -> list[str]:
    parts = ["## Presets", f"Prices are without VAT. In every market, a new study's Profile is {ARRIVALS_SOURCE}."]
    for code, market in MARKETS.items():
        charger = market.charger
        rows = [[f"A charger of {charger.kw:g} kW", exact_figure(charger.price), charger.source]]
        for kw in dict.fromkeys((50, charger.kw, 350)):
            mean_kw, source = mean_power(kw, code)
            rows.append([f"`mean_kw` at {kw:g} kW", cell_text(mean_kw), source])
        for name, (value, source) in market.figures.items():
            rows.append([f"`{name}`", exact_figure(value) if isinstance(value, int | float) else str(value), source])
        parts += [f"### `{code}`: {market.title}", f"In {market.currency_signs[0]} and {market.units}."]
        for kind in SOCKETS:
            socket = socket_charger(kind, code)
            rows.append([f"A socket of {socket.kw:g} kW for `{kind}`", exact_figure(socket.price), socket.source])
            rows += [
                [f"`{kind}.{name}`", cell_text(value), source]
                for name, (value, source) in use_figures(kind, code).items()
            ]
        parts.append(_table(("Figure", "Value", "Source"), rows))
    return parts


def reference() -> str:
    """The page's text."""
    parts = ["# Reference", "Made from the declarations by `python -m docs.make_reference`.", "## Sheets"]
    parts.append(
        "Headers match in any case and spacing. Other columns and sheets are kept, and come back in the export."
    )
    for sheet in (*SHEETS.values(), PLAN, ASSIGNMENT, VISITS):
        columns = _table(("Column", "Unit", "If blank", "Meaning", "Also found as"), map(_column, sheet.columns))
        parts += [f"### {sheet.name}", sheet.help, columns]
    changes = ([f"`{one.name}`", one.allowed, one.help] for one in SCENARIO_CHANGES.values())
    parts += ["## A scenario's changes", "Beside any setting:", _table(("Change", "Takes", "Meaning"), changes)]
    parts += ["## Settings", "A limit that is blank is off."]
    for group, fields in itertools.groupby(SETTINGS.values(), lambda field: field.group):
        rows = ([f"`{one.name}`", _default(one), one.unit, one.allowed, f"{one.label}. {one.help}"] for one in fields)
        parts += [f"### {group}", _table(("Setting", "Default", "Unit", "Takes", "Meaning"), rows)]
    parts += [
        "### Limits that are always on",
        _table(("Limit", "Holds when"), ((f"`{name}`", text) for name, text in ALWAYS_ON.items())),
    ]
    parts += _presets()
    parts.append("## Solvers' parameters")
    for solver in SOLVERS.values():
        rows = ([f"`{one.name}`", _default(one), one.help] for one in declared(solver.parameters).values())
        parts += [f"### {solver.name}", solver.purpose, _table(("Parameter", "Default", "Meaning"), rows)]
    metrics = ([f"`{one.name}`", one.unit, one.help + " More is better." * one.maximise] for one in FIGURES.values())
    parts += [
        "## A plan's figures",
        "All but the last five can be objectives.",
        _table(("Figure", "Unit", "Meaning"), metrics),
    ]
    figures = ([f"`{one.name}`", one.unit, f"{one.label}. {one.help}"] for one in STATION_FIGURES)
    parts += ["## A station's figures", _table(("Figure", "Unit", "Meaning"), figures)]
    return "\n\n".join(parts) + "\n"


if __name__ == "__main__":
    PAGE.write_text(reference(), encoding="utf-8")
