"""What a run that is not graded chose: its dates, its models and its tests."""

import pandas as pd

from macronets.papers.mcnelis_mcadam.applied.sample import IndexSample, missing_months
from macronets.papers.mcnelis_mcadam.applied.sheets import samples, sheet_of
from macronets.papers.mcnelis_mcadam.scores import Record
from macronets.papers.mcnelis_mcadam.settings import Settings
from macronets.replication.application import Subject
from macronets.replication.prose import counted, listing, spelled
from macronets.replication.results import Results

_GAPS_NAMED = 4


def month(date: object) -> str:
    return str(pd.Period(date, "M").strftime("%B %Y"))


def design(results: Results[Settings]) -> list[str]:
    """A paragraph for each index's dates, then one on the models and one on their scoring."""
    sheet = sheet_of(results, results.settings.horizons[0])
    if results.application.on_other_series:
        dates = [_own_dates(sheet[one.key], one, sample) for one, sample in samples(results)]
    else:
        spans = (_span(record) for record in sheet.values() if "count" in record)
        dates = [" ".join(["The dates are the config's, within each series' span.", *spans])]
    if lacking := [f"{r['label']} ({r['reason']})" for r in sheet.values() if "count" not in r]:
        dates.append(f"There are no forecasts of {listing(lacking)}.")
    return [*dates, _models(results), _scoring(results)]


def _span(record: Record) -> str:
    return (
        f"For {record['label']}, estimation starts in {month(record['start'])}, with "
        f"{counted(record['count'], 'forecast')} from {month(record['first'])} to "
        f"{month(record['last'])}."
    )


def _own_dates(record: Record, subject: Subject, sample: IndexSample) -> str:
    said = [_span(record), f"The unemployment rate is “{subject.exog_label}”."]
    request = sample.request
    given = [name for name in ("start", "split", "end") if getattr(request, name)]
    if given:
        said.append(f"You set the {listing(given)}.")
    if not request.end:
        said.append("The sample ends with the last month that has all its inputs.")
    said += sample.reasons
    if sample.design(record["horizon"]).adjust_seasons:
        said.append("Each calendar month's mean inflation before the forecasts is removed.")
    else:
        said.append("We make no seasonal adjustment.")
    gaps = zip((subject.label, subject.exog_label), missing_months(sample), strict=True)
    if lacking := [
        f"There is no value of {label} for {_months(gap)}." for label, gap in gaps if len(gap)
    ]:
        said += lacking
        said.append(
            "Nothing is filled in: every model passes over the months whose outcome or lags "
            "would need a missing value."
        )
    return " ".join(said)


def _months(gap: pd.PeriodIndex) -> str:
    if len(gap) > _GAPS_NAMED:
        return f"{len(gap)} months between {month(gap[0])} and {month(gap[-1])}"
    return listing(map(month, gap))


def _models(results: Results[Settings]) -> str:
    settings = results.settings
    if settings.equation == "levels":
        inputs = "its own latest values and on changes in unemployment"
    else:
        inputs = (
            "changes in monthly inflation and in unemployment that are at least a year older. One "
            "month ahead it also gets the twelve latest values of its target"
        )
    sample = "all earlier months" if settings.window == "expanding" else "a rolling window"
    said = [
        "Inflation is the change in the index's logarithm over twelve months, in per cent.",
        f"The linear model regresses it on {inputs}.",
        f"At each origin the Hannan-Quinn criterion chooses up to {settings.max_lags.inflation} "
        f"lags of inflation and {settings.max_lags.unemployment} of unemployment"
        + (", except where the config fixes them." if settings.fixed_lags else "."),
        f"The networks get the same inputs, and each forecast is estimated afresh on {sample}.",
    ]
    if settings.every > 1:
        said.append(
            f"The networks forecast one month in {spelled(settings.every)}, and each ratio and "
            "test uses those months alone."
        )
    if settings.planted:
        said.append("The targets are not real, since a threshold is planted in them.")
    return " ".join(said)


def _scoring(results: Results[Settings]) -> str:
    said = (
        "An error is a root mean squared error. A difference is significant if the first of the "
        "paper's five Diebold-Mariano tests, which are one-sided and on absolute errors, rejects "
        f"at {100 * results.settings.level:g}%. The conclusion divides that level by the number "
        "of tests."
    )
    if results.application.on_other_series:
        said += " The simulation on white noise and the checks of robustness are left out."
    return said
