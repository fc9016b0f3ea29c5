"""The Demand and Sites sheets."""

import re
from collections.abc import Sequence

import numpy as np

from evplanner.arrays import Floats, frozen
from evplanner.building.equipment import charger_columns, stated_designs
from evplanner.building.headers import its_columns
from evplanner.building.records import Records, Remarks
from evplanner.errors import InputError
from evplanner.files.table import Table
from evplanner.model.equipment import Design, Equipment
from evplanner.model.study import Demand, Sites, SiteTerms
from evplanner.schema.field import Field, cell_text, plain_name
from evplanner.schema.sheets import DEGREE_AXES, KM_AXES, NODES, SITES
from evplanner.wording import listing, named


class Places(Records):
    """Rows with an id and a place: demand points, sites or road nodes."""

    def __init__(self, table: Table, fields: Sequence[Field], remarks: Remarks, needs_coordinates: bool) -> None:
        numbers = [header for header in table.header if re.fullmatch(r"-?\d+\.\d{3,}", header)]
        if len(numbers) > 1:
            message = f"The first row holds figures, such as {numbers[0]}. Add a row of headers above it."
            raise InputError(message, table.place(-1))
        super().__init__(table, fields, remarks, optional=("id", *KM_AXES, *DEGREE_AXES))
        if needs_coordinates and not self.axes:
            cure = "Give two of them the headers x and y (km), or lon and lat"
            if table.name == "Demand":
                cure += ", or name them with --column lon=HEADER --column lat=HEADER"
            raise InputError(f"There are no coordinates. {its_columns(table)} {cure}.", table.place(-1))
        self.require(self.axes)
        if "id" not in self.columns:
            self._find_ids()
        self._mark_stand_ins()
        self.skipped_ids = {self["id"][index] for index, _, _ in self.faults}
        if table.name == NODES.name:
            self.raise_first_fault()
        self.skip_faults()
        self.row_of = self.index_by("id")

    def _find_ids(self) -> None:
        headers = [plain_name(header) for header in self.table.header]
        if "name" in headers and "id" not in self.table.chosen:
            column = headers.index("name")
            names = [cell_text(self.table.rows[row][column]) for row in self.rows]
            if all(names) and len(set(names)) == len(names) and column not in self.columns.values():
                self.columns["id"], self.values["id"] = column, names
                self._remarks.notes.append(f"{self.table.name}: read id from '{self.table.header[column]}'.")
                return
        self.values["id"] = [str(number) for number in range(1, len(self) + 1)]
        self._remarks.notes.append(f"{self.table.name} has no id column, so its rows are numbered from 1.")

    def _mark_stand_ins(self) -> None:
        if self.axes != DEGREE_AXES:
            return
        xy = self.coordinates()
        stand_in = (xy[:, 0] == xy[:, 1]) & np.isin(xy[:, 0], (0, -1))
        real = xy[~stand_in & np.isfinite(xy).all(axis=1)]
        if len(real) and np.abs(real).max(axis=1).min() > 3:
            for index in np.flatnonzero(stand_in).tolist():
                message = f"{xy[index, 0]:g}, {xy[index, 1]:g} is far from the other places. Enter the real one."
                self.faults.append((index, self.place(index, "lon"), message))

    def check_axes(self, axes: tuple[str, ...]) -> None:
        if self.axes and axes and self.axes != axes:
            message = f"This sheet has {listing(self.axes)}, and Demand has {listing(axes)}. Use the same in both."
            raise InputError(message, self.table.place(-1, self.columns[self.axes[0]]))


def build_demand(places: Places) -> Demand:
    vehicles, swap_vehicles = places.numbers("vehicles"), places.numbers("swap_vehicles")
    if not (vehicles.any() or swap_vehicles.any()):
        raise InputError("Every point has 0 vehicles. Enter the demand to plan for.", places.place(0, "vehicles"))
    places.keep_as_understood()
    return Demand(tuple(places["id"]), frozen(places.coordinates()), frozen(vehicles), frozen(swap_vehicles))


def site_fields(equipment: Equipment) -> list[Field]:
    return [*SITES.columns, *charger_columns(equipment)]


def sites_at_demand(demand: Demand, equipment: Equipment) -> Sites:
    blank, none = np.full(len(demand), np.nan), frozen(np.zeros(len(demand), dtype=bool))
    terms = _terms(equipment, blank, np.ones(len(demand)), blank, blank, [None] * len(demand))
    return Sites(demand.ids, demand.xy, none, none, terms, listed=False)


def build_sites(places: Places, equipment: Equipment, remarks: Remarks) -> Sites:
    status = np.array(places["status"])
    standing, unread = stated_designs(places, equipment), []
    for index, design in enumerate(standing):
        stands = design is not None and (design.level is not None or any(design.chargers))
        if status[index] == "existing" and not stands:
            how = [f"a count under {charger.name}" for charger in equipment.chargers] + ["a level"] * bool(
                equipment.levels
            )
            message = f"Site {places['id'][index]} exists, but nothing says what stands there."
            raise InputError(f"{message} Give {listing(how, joiner='or')}.", places.place(index, "status"))
        if status[index] != "existing":
            standing[index] = None
            unread += [places["id"][index]] * stands
    if unread:
        remarks.warnings.append(
            f"Sites: the level or chargers of {named('site', unread)} are not used, since status is not existing."
        )
    columns = (places.numbers(name) for name in ("fixed_cost", "cost_factor", "capacity", "max_kw"))
    fixed_cost, cost_factor, capacity, max_kw = columns
    places.keep_as_understood()
    return Sites(
        ids=tuple(places["id"]),
        xy=frozen(places.coordinates()),
        forced=frozen(np.isin(status, ("required", "existing"))),
        excluded=frozen(status == "excluded"),
        terms=_terms(equipment, fixed_cost, cost_factor, capacity, max_kw, standing),
        listed=True,
    )


def _terms(
    equipment: Equipment,
    fixed_cost: Floats,
    cost_factor: Floats,
    capacity: Floats,
    max_kw: Floats,
    standing: list[Design | None],
) -> SiteTerms:
    standing = [*standing, None]
    existing = np.array([design is not None for design in standing])
    standing_cost = np.zeros(len(standing))
    standing_cost[existing] = equipment.tabulate([design for design in standing if design is not None]).cost
    return SiteTerms(
        fixed_cost=frozen(np.append(fixed_cost, np.nan)),
        cost_factor=frozen(np.append(cost_factor, 1.0)),
        capacity=frozen(np.append(capacity, np.nan)),
        max_kw=frozen(np.append(np.where(np.isnan(max_kw), np.inf, max_kw), np.inf)),
        existing=frozen(existing),
        standing=tuple(standing),
        standing_cost=frozen(standing_cost),
    )
