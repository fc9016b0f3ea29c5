"""The plan that a report is about, with the figures that several of its parts use."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from evplanner.advice.payback import claims_payback
from evplanner.arrays import Floats
from evplanner.export.map.printed import scene_of
from evplanner.export.map.scene import Scene
from evplanner.export.plan_report.words import Words, continued
from evplanner.export.site_names import SiteNames
from evplanner.model.study import Study
from evplanner.outcome import Outcome, RankedPlan
from evplanner.schema.reporting import USUAL_REPORT, ReportOptions
from evplanner.scoring.build_list import BuiltStation, built_stations, station_numbers
from evplanner.scoring.returns import returns_of
from evplanner.scoring.service import Service, service_of, traffic_of_nothing
from evplanner.scoring.traffic import Traffic
from evplanner.scoring.use_figures import group_figures, groupings
from evplanner.wording import brief


@dataclass(frozen=True, eq=False)
class Subject:
    """`plan` is one of the outcome's. Figures of service are those of its last year."""

    outcome: Outcome
    plan: RankedPlan
    words: Words
    options: ReportOptions = USUAL_REPORT

    @property
    def study(self) -> Study:
        """The outcome's; or, for one of `uses`, that use's."""
        return self.plan.evaluation.study

    @cached_property
    def uses(self) -> list["Subject"]:
        """The same for each use of the plan. Empty with no Uses."""
        plans = (replace(self.plan, evaluation=use, returns=returns_of(use)) for use in self.plan.evaluation.uses)
        return [
            Subject(self.outcome, plan, replace(self.words, settings=plan.evaluation.study.settings)) for plan in plans
        ]

    @cached_property
    def years(self) -> list[int]:
        """The listed ones. Empty with no Years."""
        return [each.year for each in self.study.years]

    @cached_property
    def built(self) -> list[BuiltStation]:
        """In the order of their numbers."""
        return built_stations(self.plan.evaluation)

    @property
    def numbers(self) -> dict[str, int]:
        """The number of each of them, by its site."""
        return station_numbers(self.plan.evaluation).number

    @cached_property
    def scene(self) -> Scene:
        """The map of what the plan builds. It needs a study with coordinates."""
        return scene_of(self.plan.evaluation)

    @cached_property
    def site_names(self) -> SiteNames:
        """What the study's sites are called."""
        return SiteNames(self.study)

    def use_named(self, name: str) -> "Subject":
        """Return the one of `uses` with this name. "" gives the whole."""
        return next((each for each in self.uses if each.study.use_name == name), self)

    def district_figures(self, traffic: Traffic) -> dict[str, Floats]:
        """Return one use's figures by district, worked out once for all their pages."""
        if traffic not in self._district_figures:
            self._district_figures[traffic] = group_figures(traffic, groupings(self.study)["district"])
        return self._district_figures[traffic]

    @cached_property
    def _district_figures(self) -> dict[Traffic, dict[str, Floats]]:
        return {}

    @cached_property
    def has_new_stations(self) -> bool:
        """Whether the plan does more than enlarge existing ones."""
        return any(each.is_new for each in self.built)

    @cached_property
    def claims_payback(self) -> bool:
        """Whether the study is sure enough of its visits for the report to say what the plan earns."""
        return claims_payback(self.study)

    @property
    def outlay(self) -> float:
        """All that building costs, before grants."""
        return self.plan.metrics["investment"] + self.plan.metrics["grants"]

    @cached_property
    def without_plan(self) -> Traffic | None:
        """With the existing stations alone, if that gives drivers any figures."""
        return traffic_of_nothing(self.plan.evaluation.traffic.study)

    @cached_property
    def before(self) -> Service | None:
        """That of `without_plan`."""
        return service_of(self.without_plan) if self.without_plan else None

    @cached_property
    def after(self) -> Service:
        """With the plan."""
        return service_of(self.plan.evaluation.traffic)

    @property
    def has_queues(self) -> bool:
        """Whether drivers can wait at any station."""
        return any(
            use.designs.servers.any() and not use.study.has_sockets for use in self.plan.evaluation.traffic.each_use
        )

    @cached_property
    def cover_km(self) -> float | None:
        """The cover radius, if one holds everywhere."""
        radii = np.unique(self.study.cover_km)
        return float(radii[0]) if len(radii) == 1 and self.study.has_cover_radius else None

    def name_of(self, plan: RankedPlan) -> str:
        """What the user calls it, or else its number."""
        return brief(plan.evaluation.name) or self.words.fill("Plan {0}", plan.rank)

    def in_last_year(self, text: str) -> str:
        """Sentences on service, led by their year if the study has several."""
        return self.words.fill("In {0}, {1}", self.years[-1], continued(text)) if self.years else text
