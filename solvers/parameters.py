"""A solver's parameters: a frozen dataclass whose fields are declared as settings are."""

import dataclasses
import os
from collections.abc import Mapping
from typing import Any

from evplanner.errors import InputError
from evplanner.schema.field import Cell, Field, plain_name
from evplanner.wording import did_you_mean, listing


def parameter(default: float | None, label: str, help: str, **rules: Any) -> Any:
    declaration = Field("", label, help, default=default, **rules)
    return dataclasses.field(default=default, metadata={"declaration": declaration})


def chance(default: float, label: str, help: str) -> Any:
    return parameter(default, label, help, high=1)


def count(default: int | None, label: str, help: str, low: int = 1, high: int = 5_000) -> Any:
    return parameter(default, label, help, kind="whole", low=low, high=high)


@dataclasses.dataclass(frozen=True)
class Cores:
    cores: int | None = count(None, "Cores", "The most that the search keeps busy. Blank is all, up to eight.")


def all_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def declared(parameters: type) -> dict[str, Field]:
    fields = dataclasses.fields(parameters)
    return {field.name: dataclasses.replace(field.metadata["declaration"], name=field.name) for field in fields}


def parsed(solver: str, parameters: type, given: Mapping[str, Cell]) -> Any:
    fields, values = declared(parameters), {}
    for name, cell in given.items():
        if plain_name(name) not in fields:
            cure = did_you_mean(plain_name(name), fields) or f" It has {listing(list(fields), most=20)}."
            raise InputError(f"The solver {solver} has no parameter '{name}'.{cure}")
        try:
            values[plain_name(name)] = fields[plain_name(name)].parse(cell)
        except ValueError as error:
            raise InputError(f"The solver {solver}: {error}") from None
    return parameters(**values)


def changed(values: Any) -> list[str]:
    defaults = type(values)()
    return [f"{name} = {value:g}" for name, value in vars(values).items() if value != getattr(defaults, name)]
