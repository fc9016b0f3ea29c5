"""From a file's table to the rows and columns that the user wants: filtered, joined, and read as a register."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from evplanner.building.demand import COUNTS
from evplanner.building.demand_doubts import check_is_electric
from evplanner.building.headers import find_header
from evplanner.building.records import BuildLog
from evplanner.files import osm
from evplanner.files.opening import Choices
from evplanner.files.table import Table
from evplanner.importing import categories, joining, long_tables, mapping, station_lists
from evplanner.importing.data_file import DataFile
from evplanner.importing.demand import with_vehicles_of_rows
from evplanner.importing.filtering import filtered, has_header
from evplanner.importing.registers.reading import StationList, read_register
from evplanner.importing.registers.stations import Points
from evplanner.importing.request import EXISTING, RIVALS, STATUS_OF_ROLE, Request, RowFilter
from evplanner.messages import msg
from evplanner.schema.field import Field, known_name
from evplanner.schema.registers import OPENSTREETMAP_CREDIT, register_of
from evplanner.schema.sheets import DEMAND, SITES

_ADDED_UP = (*COUNTS, "households")


@dataclass
class Selection:
    """It is filled in step by step, so that a preview can show how far the reading got."""

    sources: list[Table] = field(default_factory=list)
    """The file's table, and the one that is joined to it, with all their rows."""
    keys: tuple[int, int] | None = None
    """The column of each on which they are joined."""
    table: Table | None = None
    fields: list[Field] = field(default_factory=list)
    """Those that a column may hold."""
    stations: StationList | None = None
    points: dict[int, Sequence[Points]] = field(default_factory=dict)
    """The charge points of each station of which the file says enough, by row."""
    categories: list[str] = field(default_factory=list)
    """The headers of the columns that a census table's rows have become."""
    credit: str = ""
    is_counted: bool = False
    """Whether the rows at one place are still to be added up."""

    def select(
        self, table: Table, joined: DataFile | None, request: Request, log: BuildLog, key: int | None = None
    ) -> Table:
        """Returns the table, with the chosen columns in its `chosen`. `key` has its codes, if it has no places."""
        self.sources = [table]
        self.table = table
        self.credit = OPENSTREETMAP_CREDIT if has_header(table, osm.ID_HEADER) else ""
        own = [rule for rule in request.where if has_header(table, rule.header)]
        later = [rule for rule in request.where if rule not in own]
        other = self._other(joined, request, log)
        table = filtered(table, own, log.notes, log.warnings)
        if key is not None:
            table = self._one_row_an_area(table, key, 0, request, log)
        self.is_counted = request.count_rows and request.sheet == DEMAND.name
        if other and request.join:
            table = self._joined(table, other, later, request, log)
            later = [rule for rule in later if not has_header(other, rule.header)]
        register = register_of(table.header) if request.sheet == SITES.name else None
        if register:
            self.stations = read_register(table, register, request.role == EXISTING, log)
            self.credit = self.stations.credit
            table = self.stations.table
            self.points = {row: each.points for row, each in self.stations.stations.items()}
        self.table = table = filtered(table, later, log.notes, log.warnings)
        table = mapping.with_chosen(table, self.fields, request.columns)
        table = categories.with_weighed(table, self.fields, request.weights, self.categories)
        if request.role in STATUS_OF_ROLE and not register:
            table = station_lists.open_stations(table, log)
            table, self.points = station_lists.with_power(table, log, request.role == RIVALS and not request.ours)
        if self.is_counted:
            table = with_vehicles_of_rows(table, _counts_of_rows(table, log))
        elif self.keys and request.sheet == DEMAND.name and self._has_joined_count(table):
            table = joining.with_one_row_a_key(table, self.keys[0], log)
        self.table = mapping.with_guesses(table, self.fields, self.keys[0] if self.keys else None)
        return self.table

    def _has_joined_count(self, table: Table) -> bool:
        columns = mapping.columns_found(table, self.fields)
        return any(columns.get(name, 0) >= len(self.sources[0].header) for name in COUNTS)

    def _other(self, file: DataFile | None, request: Request, log: BuildLog) -> Table | None:
        if file is None:
            return None
        choices = Choices(decimal=request.choices.decimal, epsg=request.choices.epsg)
        reading = file.read(Request(DEMAND.name, choices))
        log.notes += reading.notes
        log.warnings += reading.warnings
        self.sources.append(replace(reading.table, name=request.sheet))
        return self.sources[-1]

    def _joined(self, table: Table, other: Table, rules: list[RowFilter], request: Request, log: BuildLog) -> Table:
        assert request.join
        self.keys = joining.key_columns(table, other, request.join)
        other = filtered(other, [rule for rule in rules if has_header(other, rule.header)], log.notes, log.warnings)
        # The rows that are vehicles are those of the table that has no places.
        counts_other = self.is_counted and mapping.is_placed(table, self.fields)
        counts = _counts_of_rows(other, log) if counts_other else None
        if counts is not None:
            other = long_tables.added_up(other, self.keys[1], [counts], True, log)
        elif not self.is_counted:
            other = self._one_row_an_area(other, self.keys[1], len(table.header), request, log)
        self.is_counted &= not counts_other
        table = joining.joined(table, other, self.keys, counts_other, log, counts)
        table = replace(table, chosen=table.chosen | mapping.own_places(self.sources[0], self.fields))
        counted = {"vehicles": len(table.header) - 1, "population": None} if counts_other else {}
        return replace(table, chosen=table.chosen | counted)

    def _one_row_an_area(self, table: Table, key: int, left: int, request: Request, log: BuildLog) -> Table:
        """`left` columns will stand to the left of this table's, which a column that is chosen by index counts."""
        table = long_tables.without_repeats(table, log)
        if request.sheet != DEMAND.name:
            return table
        fields = [each for each in self.fields if each.name in _ADDED_UP]
        chosen: dict[str, int | None] = {}
        is_named = False
        for name, header in request.columns.items():
            if isinstance(header, str) and has_header(table, header):
                chosen[known_name(name)] = find_header(table, header)
                is_named |= known_name(name) in _ADDED_UP
            elif isinstance(header, int) and header >= left:
                # The joined table has all its columns there but the key.
                at = header - left
                chosen[name] = at + (at >= key and left > 0)
        # Vehicles by make are wanted as their sum, unless the makes are to be weighed.
        if not is_named and (request.weights or "vehicles" not in mapping.columns_found(table, fields)):
            table, self.categories = categories.as_columns(table, key, log)
        chosen = {name: at for name, at in chosen.items() if (at or 0) < len(table.header)}
        found = {} if self.categories else mapping.columns_found(replace(table, chosen=chosen), fields)
        counts = [found[each.name] for each in fields if each.name in found]
        return long_tables.added_up(table, key, counts, "vehicles" in found, log)


def _counts_of_rows(table: Table, log: BuildLog) -> int | None:
    """For rows that are to be counted as electric vehicles: the column by which they stand for several, if any."""
    check_is_electric(table, range(len(table.header)))
    counts = long_tables.column_of_counts(table)
    if counts is not None:
        text = "{0}: its column '{1}' counts the vehicles of each row, so that is added up, and not the rows."
        log.warnings.append(msg(text, table.file, table.header[counts]))
    return counts
