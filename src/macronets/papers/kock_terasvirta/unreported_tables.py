"""Two experiments whose results the paper gives in words alone. Both reuse the run's forecasts."""

from collections.abc import Mapping
from itertools import product

import numpy as np
import pandas as pd

from macronets.arrays import FloatArray
from macronets.exhibits.table import Table
from macronets.papers.kock_terasvirta.design import LABELS, SELECTORS, WAYS
from macronets.papers.kock_terasvirta.layout import absent, new_table
from macronets.papers.kock_terasvirta.panel import Panel
from macronets.papers.kock_terasvirta.scores import mean

CRISIS = "2007-07"
_AVERAGED = (
    "RMSFE ratios to the recursive AR on differences, after the AR filter, averaged over forms, "
    "methods, horizons and countries."
)


def pretest(panels: Mapping[str, Panel], level: float) -> Table:
    """What testing linearity before the selection does to each selector (sections 1 and 6)."""
    explained = (
        "Whenever a model is selected, its regression gets Teräsvirta, Lin and Granger's test at "
        f"{level:.0%}. Unless that rejects, the AR of the same form and method forecasts instead. "
        "The test rejects too often where errors overlap or their variance changes."
    )
    covered = [f"{LABELS[design]}. {panel.coverage}" for design, panel in panels.items()]
    title = "Average RMSFE ratios with and without a pre-test of linearity"
    table = new_table("pretest", title, ["Series", "Selector"], [*covered, _AVERAGED, explained])
    table.labels |= {
        "untested": "No test",
        "pretested": "Pre-test",
        "helped": "Countries helped",
        "harmed": "Countries harmed",
        "linear": "Percentage found linear",
    }
    for (design, panel), selector in product(panels.items(), SELECTORS):
        scores = panel.scores
        untested = []
        pretested = []
        found_linear = []
        for way, horizon in product(WAYS, scores.horizons):
            network = scores.of("ar_filter", (*way, selector), horizon)
            linear = scores.of("ar_filter", (*way, "ar"), horizon)
            is_linear = scores.of("linearity_p", (*way, "ar"), horizon) >= level
            is_known = ~np.isnan(network)
            chosen = np.where(is_linear & is_known, linear, network)
            untested.append(scores.relative(network, horizon))
            pretested.append(scores.relative(chosen, horizon))
            found_linear.append(scores.mean(np.where(is_known, is_linear, np.nan)))
        before = np.mean(untested, axis=0)
        after = np.mean(pretested, axis=0)
        has_run = not np.isnan(before).all()
        cells = {
            "untested": (mean(before), ".3f"),
            "pretested": (mean(after), ".3f"),
            "helped": (float(np.sum(after < before)) if has_run else None, ".0f"),
            "harmed": (float(np.sum(after > before)) if has_run else None, ".0f"),
            "linear": (100 * mean(np.array(found_linear)), ".1f"),
        }
        for column, (value, shown) in cells.items():
            table.set(f"{design}/{selector}", column, value, shown, reason=absent(scores))
    return table


def before_crisis(panel: Panel) -> Table:
    """The accuracy for prices without the months from July 2007 on (section 5.1)."""
    scores = panel.scores
    last = str(pd.Period(CRISIS, "M") - 1 - max(scores.horizons))
    is_early = scores.origins <= last
    cut = f"The last column has forecasts made up to {last}, whose outcomes all precede {CRISIS}."
    title = "Average RMSFE ratios for log consumer prices, with and without the crisis"
    table = new_table("before_crisis", title, ["Model"], [panel.coverage, _AVERAGED, cut])
    table.labels |= {"all": "Whole sample", "early": "Before July 2007"}
    is_too_late = bool(scores.series) and not is_early.any()
    reason = "no origin is so early" if is_too_late else absent(scores)
    for model in ("ar", *SELECTORS):
        whole: list[FloatArray] = []
        early: list[FloatArray] = []
        for way, horizon in product(WAYS, scores.horizons):
            errors = scores.of("ar_filter", (*way, model), horizon)
            whole.append(scores.relative(errors, horizon))
            early.append(scores.relative(np.where(is_early, errors, np.nan), horizon))
        table.set(model, "all", mean(np.mean(whole, axis=0)), reason=absent(scores))
        table.set(model, "early", mean(np.mean(early, axis=0)), reason=reason)
    return table
