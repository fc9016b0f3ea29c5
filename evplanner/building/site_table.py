"""A table with a row for each of a study's sites, wherever they come from."""

import numpy as np

from evplanner.files.table import Table
from evplanner.model.study import Study
from evplanner.schema.field import Cell
from evplanner.schema.header_matching import match_rank
from evplanner.schema.headings import heading_of
from evplanner.schema.sheets import DEMAND, PAIRS, SITES
from evplanner.scoring.per_study import per_study


def describes_a_site(study: Study, header: str) -> bool:
    """Whether this column of Demand is the user's own, and would be theirs in Sites too."""
    chargers = {charger.name.casefold() for charger in study.equipment.chargers}
    fields = (*DEMAND.columns, *SITES.columns, *PAIRS)
    return header.casefold() not in chargers and all(match_rank(header, field) is None for field in fields)


@per_study
def site_table(study: Study) -> Table:
    """Return Sites, followed by any demand points that are candidates. With no Sites, return Demand."""
    demand = study.tables[DEMAND.name]
    if not study.sites.listed:
        return demand
    listed = study.tables[SITES.name]
    sites = study.sites
    if not sites.at_demand:
        return listed
    own = [header for header in demand.header if header and describes_a_site(study, header)]
    header = [*listed.header, *(each for each in dict.fromkeys(own) if each not in listed.header)]
    header += ["use"] * (len(study.uses) > 1 and "use" not in header)
    first = len(listed.rows)
    xy = sites.xy[first:]
    columns: dict[str, list[Cell]] = {"id": list(sites.ids[first:])}
    if study.uses:
        columns["use"] = [study.uses[use].use_name for use in sites.terms.use[first:-1].tolist()]
    for axes, figures in ((study.axes, study.frame.written(xy)), (study.frame.own_headers, study.frame.to_own(xy))):
        columns |= dict(zip(axes, np.transpose(figures).tolist(), strict=False))
    for name in own:
        at = demand.header.index(name)
        columns[name] = [demand.rows[row][at] for row in sites.at_demand]
    blank: list[Cell] = [None] * len(xy)
    added = zip(*(columns.get(each) or columns.get(_plain_axis(each), blank) for each in header), strict=True)
    padding = [None] * (len(header) - len(listed.header))
    return Table(SITES.name, header, [*([*row, *padding] for row in listed.rows), *map(list, added)])


def _plain_axis(header: str) -> str:
    """Sites may say 'x (km)' where Demand says 'x'."""
    heading = heading_of(header)
    return heading.name if heading.remark == "km" else header
