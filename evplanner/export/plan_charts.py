"""The front on the sheet Summary, as a native chart."""

from typing import Any

import numpy as np
from xlsxwriter import Workbook

from evplanner.export.charts import ChartFigures, axis_around, new_chart, plotted
from evplanner.export.language import Language
from evplanner.outcome import Outcome, RankedPlan
from evplanner.report import COLOURS
from evplanner.schema.metrics import front_axes

BLUE, RED, GREEN = COLOURS[:3]
_SPAN_IN_MILLIONS = 200_000
"""An axis that spans more than this is shown in millions."""


def _marker(kind: str, size: int, colour: str) -> dict[str, Any]:
    return {"marker": {"type": kind, "size": size, "fill": {"color": colour}, "border": {"color": colour}}}


def front_chart(
    workbook: Workbook, figures: ChartFigures, outcome: Outcome, chosen: RankedPlan, language: Language
) -> Any:
    """A scatter chart of the plans on two metrics, objectives first. None with fewer than two plans to show."""
    settings = outcome.study.settings
    metrics = [settings.metric(name) for name in front_axes(settings.objectives)[:2]]
    plans = [plan for plan in outcome.every_plan if np.isfinite([plan.metrics[one.name] for one in metrics]).all()]
    if len(plans) <= 1:
        return None
    xy = np.array([[one.shown(plan.metrics[one.name]) for one in metrics] for plan in plans], dtype=float)
    axes = []
    for metric, values in zip(metrics, xy.T, strict=True):
        unit = language.unit(metric.unit, settings.currency)
        if np.ptp(values) > _SPAN_IN_MILLIONS:
            # In place, so that the points in `xy` are scaled with their axis.
            values /= 1e6
            unit = f"{language.say('million')} {unit}"
        name = f"{language.say(metric.label)} ({unit})" if unit else language.say(metric.label)
        number_format = "0%" if metric.is_share else "General"
        axes.append({"name": name, "num_format": number_format, **axis_around(values.tolist())})
    chart = new_chart(workbook, "points", language.say("The plans compared"), [], *axes)
    for name, which, look in (
        (
            language.say("other plans"),
            [one is not chosen and not one.is_own for one in plans],
            _marker("circle", 5, BLUE),
        ),
        (language.say("your own"), [one is not chosen and one.is_own for one in plans], _marker("diamond", 8, GREEN)),
        (language.fill("Plan {0}", chosen.rank), [one is chosen for one in plans], _marker("square", 9, RED)),
    ):
        if any(which):
            x, y = (
                figures.cells(f"{name} {axis}", each) for axis, each in zip("xy", xy[which].T.tolist(), strict=True)
            )
            chart.add_series({"name": name, **plotted(x, y), **look})
    chart.set_legend({"position": "right", "font": {"size": 9}})
    return chart
