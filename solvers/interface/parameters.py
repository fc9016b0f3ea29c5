"""A solver's parameters: a frozen dataclass whose fields are declared as settings are."""

import dataclasses
import os
from collections.abc import Mapping
from typing import Any

from evplanner.errors import InputError
from evplanner.messages import msg
from evplanner.schema.field import Cell, Field, plain_name
from evplanner.wording import did_you_mean, listing

_MOST_LISTED = 20


def parameter(default: float | None, label: str, help: str, **rules: Any) -> Any:
    """Declare a dataclass field as a parameter. `rules` go to `Field`: its kind, range and so on."""
    declaration = Field("", label, help, default=default, **rules)
    return dataclasses.field(default=default, metadata={"declaration": declaration})


def chance(default: float, label: str, help: str) -> Any:
    """Declare a parameter that is a probability or a share, from 0 to 1."""
    return parameter(default, label, help, high=1)


def count(default: int | None, label: str, help: str, low: int = 1, high: int = 5_000) -> Any:
    """Declare a parameter that is a whole number from `low` to `high`."""
    return parameter(default, label, help, kind="whole", low=low, high=high)


@dataclasses.dataclass(frozen=True)
class Cores:
    """The parameters of a solver whose only choice is how many cores to use."""

    cores: int | None = count(None, "Cores", "The most that the search keeps busy. Blank is all, up to eight.")


def all_cores() -> int:
    """How many cores this process may use, which can be fewer than the machine has."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def declared(parameters: type) -> dict[str, Field]:
    """The label, help and range of each field of a dataclass of parameters, by name."""
    fields = dataclasses.fields(parameters)
    return {field.name: dataclasses.replace(field.metadata["declaration"], name=field.name) for field in fields}


def parsed(solver: str, parameters: type, given: Mapping[str, Cell]) -> Any:
    """An instance of `parameters` with the user's values. Raises InputError for a wrong name or value."""
    fields = declared(parameters)
    values = {}
    for written, cell in given.items():
        name = plain_name(written)
        if name not in fields:
            hint = did_you_mean(name, fields) or msg(" It has {0}.", listing(list(fields), most=_MOST_LISTED))
            raise InputError(msg("The solver {0} has no parameter '{1}'.{2}", solver, written, hint))
        try:
            values[name] = fields[name].parse(cell)
        except ValueError as error:
            raise InputError(msg("The solver {0}: {1}", solver, error)) from None
    return parameters(**values)


def changed(values: Any) -> list[str]:
    """A text such as "archive = 2" for each parameter that is not at its default."""
    defaults = type(values)()
    return [f"{name} = {value:g}" for name, value in vars(values).items() if value != getattr(defaults, name)]
