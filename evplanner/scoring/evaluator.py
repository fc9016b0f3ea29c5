"""The one owner of cost: every figure that is shown or exported comes from here."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from evplanner.errors import InputError
from evplanner.files.table import Table
from evplanner.messages import msg
from evplanner.model.plan import Plan
from evplanner.model.study import Study
from evplanner.schema.metrics import METRICS, of_use, use_of, without_use
from evplanner.schema.sheets import SHEETS_OF_SETTINGS
from evplanner.scoring.limits import broken_limits
from evplanner.scoring.over_years import broken_growth, combined, with_joint_budgets, with_spending
from evplanner.scoring.sums import add_up
from evplanner.scoring.traffic import Traffic, run_traffic
from evplanner.scoring.violation import Violation, in_year, one_for_each_limit


@dataclass(frozen=True, eq=False)
class Evaluation:
    """A plan with its figures, and the limits that it breaks."""

    plan: Plan
    """The plan that was scored."""
    metrics: dict[str, float]
    """The model's figures by name, in money a year, km, kW, minutes and shares. A wait without end is infinite."""
    violations: tuple[Violation, ...]
    """One for each limit that the plan breaks."""
    traffic: Traffic
    """The loads, trips and queues behind the metrics. With Years, those of the last."""
    years: tuple["Evaluation", ...] = ()
    """With Years, each of them scored as a study of its own, with all that was spent up to and in it."""
    phased_study: Study | None = None
    """With Years, the study that lists them."""
    name: str = ""
    """What the user calls a plan of their own."""
    found_under: tuple[Table, ...] = ()
    """Where a plan has been carried over to an edited study, the sheets of settings that it was made with."""

    @property
    def settings_found_under(self) -> tuple[Table, ...]:
        """`found_under`; or, for a plan that was made for its own study, that study's sheets of settings."""
        tables = self.study.tables
        return self.found_under or tuple(tables[name] for name in SHEETS_OF_SETTINGS if name in tables)

    @property
    def study(self) -> Study:
        """The study under which the plan was scored."""
        return self.phased_study or self.traffic.study

    @property
    def each_year(self) -> tuple["Evaluation", ...]:
        """`years`; or, with no Years, the evaluation itself."""
        return self.years or (self,)

    @cached_property
    def uses(self) -> tuple["Evaluation", ...]:
        """With Uses, the stations of each with their own figures. The limits that are broken are not repeated there."""
        return tuple(map(self._of_use, range(len(self.study.uses))))

    def _of_use(self, index: int) -> "Evaluation":
        study = self.study.uses[index]
        metrics = {without_use(name): value for name, value in self.metrics.items() if use_of(name) == study.use_name}
        traffic = self.traffic.each_use[index]
        if not self.years:
            stations = tuple(self.plan.stations[at] for at in self.traffic.indices_by_use[index].tolist())
            return Evaluation(Plan(stations), metrics, (), traffic, name=self.name)
        years = tuple(year.uses[index] for year in self.years)
        return Evaluation(Plan.over_years([year.plan for year in years]), metrics, (), traffic, years, study, self.name)

    def use_named(self, name: str) -> "Evaluation":
        """Return the part of the plan that is of the use with this name. "" gives the whole plan."""
        return next((each for each in self.uses if each.study.use_name == name), self)

    @property
    def each_use(self) -> tuple["Evaluation", ...]:
        """`uses`; or, with no Uses, the evaluation itself."""
        return self.uses or (self,)

    @property
    def feasible(self) -> bool:
        """Whether the plan holds every limit."""
        return not self.violations

    @property
    def discounted_outlay(self) -> float:
        """All the money that is spent, grants included, with each year's discounted to the first."""
        spent = [year.metrics["investment"] + year.metrics["grants"] for year in self.each_year]
        years = [listed.year for listed in self.study.years] or [0]
        rises = zip(years, spent, [0.0, *spent], strict=False)
        return sum(
            (now - before) / (1 + self.study.settings.discount_rate) ** (year - years[0]) for year, now, before in rises
        )

    @property
    def shortfall(self) -> float:
        """How far the plan is from feasible, for ordering plans that are not: about 1 for each limit wholly broken."""
        return sum(violation.severity for violation in self.violations)


def evaluate(study: Study, plan: Plan) -> Evaluation:
    """Score a plan of a study, and list the limits that it breaks. A plan that breaks some is still scored."""
    if plan.earlier and len(plan.earlier) + 1 != len(study.years):
        raise InputError(
            msg("The plan has {0} years, and the study lists {1}.", len(plan.earlier) + 1, len(study.years))
        )
    if not study.years:
        return _scored(plan, run_traffic(study, plan))
    years: list[Evaluation] = []
    for phase, its_plan in zip(study.phases, plan.by_year(len(study.years)), strict=True):
        traffic = with_spending(run_traffic(phase, its_plan), years[-1].traffic if years else None)
        shrunk = broken_growth(study.equipment, years[-1].plan, its_plan) if years else ()
        scored = _scored(its_plan, traffic)
        years.append(
            replace(scored, violations=tuple(one_for_each_limit((*scored.violations, *shrunk), study.settings)))
        )
    dated = (
        in_year(listed.year, violation)
        for listed, each in zip(study.years, years, strict=True)
        for violation in each.violations
    )
    metrics = combined(study, [each.metrics for each in years])
    violations = tuple(with_joint_budgets(study, each) for each in one_for_each_limit(dated, study.settings))
    return Evaluation(plan, metrics, violations, years[-1].traffic, tuple(years), study)


def _scored(plan: Plan, traffic: Traffic) -> Evaluation:
    return Evaluation(plan, metrics_of(traffic, traffic.quantities), broken_limits(plan, traffic), traffic)


def metrics_of(traffic: Traffic, quantities: Mapping[str, float]) -> dict[str, float]:
    """The sums of these quantities, and the few metrics that are no sums, in the order of METRICS.

    With Uses, each use's own follow those of the whole study.
    """
    values = add_up(traffic.study, quantities)
    names: list[str] = []
    for each in dict.fromkeys((traffic, *traffic.each_use)):
        own = {name: name if each is traffic else of_use(each.study.use_name, name) for name in METRICS}
        values[own["stations"]] = len(each.spots)
        values[own["charge_points"]] = int(each.designs.servers.sum())
        values[own["worst_distance"]] = float(each.flows.trips.km.max(initial=0))
        values[own["peak_wait"]] = 60 * float(each.queues.peak_wait.max(initial=0))
        names += own.values()
    return {name: values[name] for name in names if name in values}


def as_built(evaluation: Evaluation) -> Plan:
    """The plan; under `directed`, with the station that each point went to, so that other demand leaves it be."""
    if not evaluation.study.directed:
        return evaluation.plan
    yearly = [
        replace(each.plan, assignment=each.traffic.charge.station, swap_assignment=each.traffic.swap.station)
        for each in evaluation.each_year
    ]
    return Plan.over_years(yearly)
