"""What a limit that binds costs, as a short run with that limit eased has found it."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from evplanner.messages import msg, sentences
from evplanner.schema.metrics import METRICS, without_use
from evplanner.schema.settings import Settings
from evplanner.schema.sheets import DISTRICTS, SETTINGS_SHEET, SUBSTATIONS, TARGETS, YEARS
from evplanner.wording import exact_figure, figure, significant

LIMIT_COST_BASIS = (
    "These are estimates. Each comes from a short run with that one limit eased, which found a plan that is so much "
    "better than the best one by that figure. A full run may find more, and the gains of several limits do not add up."
)
_WHERE = {
    SUBSTATIONS.name: " at substation {0}",
    DISTRICTS.name: " in district {0}",
    YEARS.name: " in the year {0}",
    TARGETS.name: " in the target for {0}",
}
_DIGITS = 2


class LimitCost(NamedTuple):
    """One limit, eased from `value` to `eased`. `gain` is the improvement of `metric`, in that metric's unit."""

    limit: str
    """Its name in reports."""
    sheet: str
    row: str
    """The district, substation or year. "" for a setting."""
    column: str
    value: float
    eased: float
    metric: str
    gain: float

    @classmethod
    def from_fields(cls, fields: Sequence[Any]) -> "LimitCost":
        """From a saved list of them. Raises ValueError or TypeError if they are not those of an estimate."""
        limit, sheet, row, column, value, eased, metric, gain = fields
        if without_use(metric) not in METRICS or sheet not in (*_WHERE, SETTINGS_SHEET.name):
            raise ValueError(fields)
        return cls(str(limit), sheet, str(row), str(column), float(value), float(eased), metric, float(gain))

    def sentence(self, settings: Settings) -> str:
        """Such as '500 kW more at substation North would add about 41,000 EUR a year to profit.'"""
        step = exact_figure(abs(self.eased - self.value))
        if self.column in ("spare_kw", "grid_kw"):
            change = msg("{0} kW more", step)
        elif self.column == "budget":
            change = msg("A budget higher by {0} {1}", step, settings.currency)
        elif self.sheet == TARGETS.name:
            change = msg("A figure of {0} in place of {1}", exact_figure(self.eased), exact_figure(self.value))
        else:
            change = msg(
                "A {0} of {1} in place of {2}", self.column, exact_figure(self.eased), exact_figure(self.value)
            )
        where = "" if self.sheet == SETTINGS_SHEET.name else msg(_WHERE[self.sheet], self.row)
        metric = settings.metric(self.metric)
        gain = 100 * self.gain if metric.is_share else metric.shown(self.gain)
        unit = "points" if metric.is_share else metric.unit_in(settings.currency)
        amount = sentences(figure(significant(gain, _DIGITS)), unit)
        label = metric.label.lower()
        effect = (
            msg("add about {0} to {1}", amount, label)
            if METRICS[self.metric].maximise
            else msg("cut {0} by about {1}", label, amount)
        )
        return msg("{0}{1} would {2}.", change, where, effect)
