"""The plans against their first two objectives."""

import math

from evplanner.export.document import Figure
from evplanner.export.drawing.colours import GREEN, RED, SKY
from evplanner.export.plan_report.words import Words
from evplanner.outcome import Outcome, RankedPlan
from evplanner.report import Chart, column, table
from evplanner.schema.metrics import front_axes


def front_figure(outcome: Outcome, chosen: RankedPlan, words: Words) -> Figure | None:
    """Return a chart of every plan, in which the chosen one stands out. None with fewer than two to show."""
    names = front_axes(words.settings.objectives)[:2]
    plans = [one for one in outcome.every_plan if all(math.isfinite(one.metrics[name]) for name in names)]
    if len(plans) < 2:
        return None
    groups = [
        (words.fill("Other plans"), SKY, [plan for plan in plans if plan is not chosen and not plan.is_own]),
        (words.fill("The planner's own"), GREEN, [plan for plan in plans if plan is not chosen and plan.is_own]),
        (words.fill("Recommended"), RED, [plan for plan in plans if plan is chosen]),
    ]
    rows = [[group, *(plan.metrics[name] for name in names)] for group, _, these in groups for plan in these]
    axes = [words.scaled(words.column(name), [plan.metrics[name] for plan in plans]) for name in names]
    colours = tuple(colour for _, colour, these in groups if these)
    chart = Chart(
        words.fill("What one aim costs in the other"), "points", names[0], (names[1],), "group", colours=colours
    )
    return Figure(table([column("group", ""), *axes], rows), chart)
