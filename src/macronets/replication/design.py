"""How a paper tells the workflow to run its design on other series. This stays light.

A paper's folder then has a package `applied`, with these files:

design.py
    `DESIGN`, a `Design`.
plan.py
    `plan(settings, application)`: the `Plan` of any run that is not just the paper's own.
sample.py
    `require_fit(settings, application, subject, data)`, which refuses a series that will not do.
papers_sample.py
    `require_covered(settings, data)`, which refuses dates that the paper's own series lack.
tables.py, figures.py
    `tables(results)` and `figures(results)` on other series.
findings.py
    `finding(results)` for a run that is not graded, and `on_own_models(results)` for any run.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from importlib.util import find_spec
from typing import Any, NamedTuple

from pydantic import BeforeValidator

from macronets.replication.application import AS_PUBLISHED, Application
from macronets.replication.plan import Plan, package_of, part_of, plan_of
from macronets.replication.settings import Section

AUTO = "auto"  # a date that is the paper's on its own series, and follows the data on others


def papers_if_auto(date: str | None) -> BeforeValidator:
    """For a date in a paper's settings, which know only the paper's own series."""
    return BeforeValidator(lambda given: date if given == AUTO else given)


class Named(NamedTuple):
    """What a code in a paper's list stands for, such as "ita" or "gbr/cpi".

    `series` and `exog` are names in the catalogue or in `data_dir`, or paths of files. Without a
    label, the series' own description or heading serves.
    """

    series: str
    label: str = ""
    exog: str = ""
    is_papers: bool = False


class Dates(NamedTuple):
    """The dates of `macronets apply`, as periods of the series' frequency. Any may be None.

    `split` is the last period before the first one that is forecast.
    """

    start: str | None
    split: str | None
    end: str | None


@dataclass(frozen=True, kw_only=True)
class Design:
    """What the workflow must know to put other series in a paper's place.

    Keys are those of the paper's section of the config, with dots between their levels.

    Parameters
    ----------
    listed_under
        The key of the list of series.
    papers_list
        What `Settings` gets under that key when the list names other series. None if `Settings`
        has no such key: the config's value is then null unless it names other series.
    unlisted
        For that case, the series that the section's other keys name.
    code
        What a text in the list stands for, given the section, or None if it is no code.
    exog
        What the design's predictor is, as in "an unemployment rate". Empty if it has none.
    papers_dates
        Each key that sets the sample, with the values that it may have in the paper's own run.
        The first of them is its default in config.yaml, which is `AUTO` or None.
    papers_span
        The paper's first and last period. A quick run may cut its sample to any dates between.
    later_start
        For a series' name, its first period in the paper if that is later, or else None.
    keeps_sample
        Whether the settings other than those dates leave the paper's sample as it is.
    doctoring
        Keys that put simulated or altered values in the place of real ones, when they are set.
    date_settings
        From the dates of `macronets apply` and the section, to values for keys.
    copies
        The paper's series whose copies get the paper's seeds and transforms, under any name.
    beside_list
        The paper's further series that have transforms of their own. Another series under such a
        name joins the list instead.
    reset
        Further keys, with the values that `Settings` gets for them on other series.
    """

    listed_under: str
    papers_list: Sequence[str] | None
    unlisted: Callable[[Mapping[str, Any]], list[Named]] = lambda _: []
    code: Callable[[str, Mapping[str, Any]], Named | None] = lambda _text, _section: None
    exog: str = ""
    papers_dates: Mapping[str, Sequence[str | None]]
    papers_span: tuple[str, str]
    later_start: Callable[[str], str | None] = lambda _: None
    keeps_sample: Callable[[Any], bool] = lambda _: True
    doctoring: Sequence[str] = ()
    date_settings: Callable[[Dates, Mapping[str, Any]], Mapping[str, Any]]
    copies: Sequence[str] = ()
    beside_list: Sequence[str] = ()
    reset: Mapping[str, Any] = field(default_factory=dict)
    takes_selectors: bool = False


def design_of(study: str) -> Design | None:
    """The study's design, if it can be run on other series."""
    if not find_spec(f"{package_of(study)}.applied"):
        return None
    design: Design = part_of(study, "applied.design:DESIGN")
    return design


def plan_for(study: str, settings: Section, application: Application) -> Plan:
    """The plan of one run of a study."""
    if application == AS_PUBLISHED:
        return plan_of(study)
    plan: Plan = part_of(study, "applied.plan:plan")(settings, application)
    return plan


def exhibits_module(name: str, application: Application) -> str:
    """The file of a study's folder that makes this run's "tables" or "figures"."""
    return f"applied.{name}" if application.on_other_series else name
