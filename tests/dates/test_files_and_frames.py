"""Every spelling gives the true calendar, or the same refusal, from a file and from a frame."""

import re
from string import Formatter

import numpy as np
import pandas as pd
import polars as pl
import pytest

from macronets import InputError, forecast, read_series
from macronets.dates.labels import notes_on_dates
from macronets.dates.periods import labels
from macronets.inputs.containers import series_in
from macronets.inputs.series import observed

RULES = {
    "years": "YS",
    "halves": "2QS-JAN",
    "quarters": "QS-JAN",
    "months": "MS",
    "weeks": "W-MON",
    "days": "B",
}
# Templates for `written`. The first of each calendar is the true label.
SPELLINGS = {
    "years": "{y}|{y}.0|FY{y}|{y}/{next}|{y}-{next}|FY {y}/{next}|{y} [YR{y}]|{y}年|{y}JJ00"
    "|{d:%Y-12-31}|{d:31.12.%Y}|{d:Dec-%Y}|{excel}|{unix}",
    "halves": "{y}H{h}|{y}-S{h}|{y}h{h}|{h}H{yy}|H{h} {y}|{h}. Halbjahr {y}|{y}:{h}|{y}{h}"
    "|{d:%d/%m/%Y}|{d:%m/%d/%Y}|{fraction}",
    "quarters": "{y}Q{q}|{y}q{q}|{y} Q{q}|{y}:Q{q}|{y}Q0{q}|Q{q}-{yy}|{q}Q{yy}|{yy}Q{q}|{q}Q{y}"
    "|T{q}-{y}|{y}K{q}|{q}. Quartal {y}|{d:%b}-{end:%b} {y}|{end:%B} quarter {y}|{y}-{q}|{y}:{q}"
    "|{y}:0{q}|{y}.{q}|{y}({q})|{y} {roman}|{roman}/{y}|{y}{q}|{y}0{q}|{fraction}|{y}年第{q}季度"
    "|{y}년 {q}분기|{y}.{q}/4|{end:%b-%y}|{end:%Y%m}|{d:%d.%m.%Y}",
    "months": "{d:%Y-%m}|{y}-{m}|{d:%Y/%m}|{m}/{y}|{d:%m.%Y}|{d:%Y.%m}|{d:%Y%m}|{d:%YM%m}|{y}m{m}"
    "|{d:%Y:%m}|{y}({m})|{d:%b %Y}|{d:%Y %B}|{d:%b-%y}|{d:%b%y}|{y}年{m}月|{y}년 {m}월|{fraction}"
    "|{fraction:.2f}|{m}/1/{y}|{d:%d/%m/%Y}|{d:%d%b%Y}|{excel}|{d:%Y-%m-%dT00:00:00+09:00}",
    "weeks": "{d:%Y-%m-%d}|{d:%G-W%V}|{d:%G-W%V-1}|{d:%G}w{week}|week {week} {d:%G}|{d:%G%V}"
    "|{week_ago:%Y-%m-%d}/{d:%Y-%m-%d}|{d:%d.%m.%Y}|{excel}",
    "days": "{d:%Y-%m-%d}|{d:%Y/%m/%d}|{d:%d.%m.%Y}|{m}/{d.day}/{y}|{d:%m/%d/%y}|{d:%d %b %Y}"
    "|{d:%d%b%Y}|{d:%d-%b-%y}|{d:%A, %B %d, %Y}|{d:%YM%mD%d}|{d:%Y%m%d}|{d:%y%m%d}|{excel}|{unix}"
    "|{unix}000|{d:%Y-%m-%dT16:00+01:00}|{d:%Y-%m-%d 19:00-05:00}|{d:%Y%m%dT000000Z}"
    "|{d:%m/%d/%Y 4:00 PM}|{d:%d%b%Y:16:00:00}|{d:%a %b %d 16:00:00 %Y}|{y}年{m}月{d.day}日",
}
MARKS = (" 1)", " 1/", "¹", "²⁾", "①", "†", "*", " r", " (p)", " [a]", " [note 2]", " (prov.)")
# So many periods, less a tenth, leave no spelling above in doubt.
AMPLE = {"years": 15, "halves": 12, "quarters": 16, "months": 26, "weeks": 60, "days": 45}


def written(template, day):
    fields = {
        "d": day,
        "y": day.year,
        "yy": f"{day.year % 100:02}",
        "next": f"{(day.year + 1) % 100:02}",
        "h": (day.month + 5) // 6,
        "q": day.quarter,
        "roman": ("I", "II", "III", "IV")[day.quarter - 1],
        "m": day.month,
        "week": day.week,
        "end": day.replace(month=3 * day.quarter, day=1),
        "week_ago": day.fromordinal(day.toordinal() - 6),
        "fraction": day.year + (day.month - 1) / 12,
        "excel": day.toordinal() - 693_594,
        "unix": day.value // 10**9,
    }
    return template.format(**fields)


def only_series(data):
    (values,) = series_in(data).values()
    return observed(values, "y")


def outcome(read):
    """The label of each value in the order of the rows, or the cause of the refusal."""
    try:
        return labels(read().dropna().sort_values().index)
    except InputError as error:
        return re.search(r"'[^']+' (may|is no)[^:]+", str(error))[0]


def outcomes(columns, path):
    frame = pd.DataFrame(columns)
    frame["value"] = np.arange(len(frame)) + 0.37
    frame.to_csv(path, index=False)
    return [
        outcome(lambda: observed(read_series(path), "y")),
        outcome(lambda: only_series(frame)),
        outcome(lambda: only_series(pl.from_pandas(frame))),
    ]


def draw_days(rng, calendar, count):
    """Periods from a random start, with a tenth left out, in one of three orders."""
    start = pd.Timestamp("1985-01-01") + pd.Timedelta(days=int(rng.integers(9000)))
    start = start.replace(month=1, day=1) if calendar == "halves" else start
    days = pd.date_range(start, periods=count, freq=RULES[calendar])
    days = days.delete(rng.choice(count, count // 10, replace=False))
    return (days, days[::-1], days[rng.permutation(len(days))])[rng.integers(3)]


@pytest.mark.parametrize("calendar", SPELLINGS)
def test_every_spelling_gives_the_true_calendar_or_one_refusal(calendar, tmp_path):
    templates = SPELLINGS[calendar].split("|")
    for seed, template in enumerate(templates):
        rng = np.random.default_rng([len(calendar), seed])
        for count in (AMPLE[calendar] + int(rng.integers(10)), int(rng.integers(4, 8))):
            days = draw_days(rng, calendar, count)
            cells = [written(template, day) for day in days]
            fields = {name for _, name, _, _ in Formatter().parse(template)}
            if fields.isdisjoint({"excel", "unix"}):  # no office puts a mark on those
                cells[rng.integers(len(cells))] += rng.choice(MARKS)
            file, *frames = outcomes({"date": cells}, tmp_path / "y.csv")
            assert frames == [file, file], cells
            if count >= AMPLE[calendar] or not isinstance(file, str):
                assert file == [written(templates[0], day) for day in days], cells


@pytest.mark.parametrize(
    ("calendar", "columns"),
    [
        ("halves", {"year": "{y}", "half": "{h}"}),
        ("quarters", {"Year": "{y}", "Quarter": "{q}"}),
        ("quarters", {"Jahr": "{y}", "Quartal": "{roman}"}),
        ("months", {"year": "{y}", "month": "{d:%B}"}),
        ("months", {"year": "{y}", "period": "{d:M%m}"}),
        ("months", {"año": "{y}", "mes": "{m}"}),
        ("weeks", {"year": "{d:%G}", "week": "{week}"}),
        ("days", {"year": "{y}", "month": "{m}", "day": "{d.day}"}),
    ],
)
def test_dates_that_are_spread_over_columns(calendar, columns, tmp_path):
    for seed in range(3):
        days = draw_days(np.random.default_rng(seed), calendar, AMPLE[calendar])
        cells = {name: [written(form, day) for day in days] for name, form in columns.items()}
        truth = [written(SPELLINGS[calendar].split("|")[0], day) for day in days]
        assert outcomes(cells, tmp_path / "y.csv") == [truth] * 3
        assert outcome(lambda: only_series(pd.read_csv(tmp_path / "y.csv"))) == truth


QUARTERS = pd.period_range("1990Q1", periods=12, freq="Q")


@pytest.mark.parametrize(
    "columns",
    [
        {"date": [f"{q.year} Q1" if q.quarter == 1 else f"Q{q.quarter}" for q in QUARTERS]},
        {
            "year": [str(q.year) if q.quarter == 1 else "" for q in QUARTERS],
            "quarter": [*"1234"] * 3,
        },
        {"date": [*QUARTERS.astype(str), "1990", "1991", "1992"]},
    ],
    ids=["year once", "year once in its column", "totals"],
)
def test_rows_that_lean_on_others(columns, tmp_path):
    assert outcomes(columns, tmp_path / "y.csv") == [labels(QUARTERS)] * 3


def test_month_m13_is_the_total(tmp_path):
    cells = [f"{year}M{month:02}" for year in (2019, 2020) for month in range(1, 14)]
    months = labels(pd.period_range("2019-01", "2020-12", freq="M"))
    assert outcomes({"date": cells}, tmp_path / "y.csv") == [months] * 3


@pytest.mark.parametrize(
    "convert",
    [
        lambda cells: pd.CategoricalIndex(cells),
        lambda cells: pd.Index(cells, dtype="string[pyarrow]"),
        lambda cells: pd.Index(cells, dtype=object),
        lambda cells: pd.Index(cells).astype(float),
        lambda cells: pd.Index(cells).astype("Float32"),
        lambda cells: pd.Index([*map(float, cells[:-1]), cells[-1] + " p"]),
    ],
)
def test_the_type_of_the_labels_does_not_matter(convert):
    index = convert([f"{q.year}.{q.quarter}" for q in QUARTERS])
    for data in (pd.Series(1.0, index), pd.DataFrame({"when": index, "value": 1.0})):
        assert only_series(data).index.equals(QUARTERS)


def test_a_frame_keeps_the_notes_on_its_labels():
    frame = pd.DataFrame({"key": [*"aabb"], "date": ["Dec-89", "Jan-90"] * 2, "value": 1.0})
    notes = notes_on_dates(observed(series_in(frame)["b"], "b"))
    assert notes == ["In reading the labels: 'Dec-89' is in 1989."]


def test_a_fiscal_year_is_refused_from_both(tmp_path):
    months = pd.period_range("2018-04", periods=24, freq="M")
    frame = pd.DataFrame({"year": (months - 3).year, "month": months.month, "value": 0.5})
    frame.to_csv(tmp_path / "y.csv", index=False)
    for read in (lambda: only_series(frame), lambda: read_series(tmp_path / "y.csv")):
        with pytest.raises(InputError, match="the year is a fiscal one"):
            read()


def test_a_column_that_only_groups_the_dates_is_no_rival_to_them():
    frame = pd.DataFrame({"when": labels(QUARTERS), "fiscal": QUARTERS.strftime("FY%Y"), "x": 1.0})
    assert series_in(frame)["x"].index.equals(QUARTERS)


def test_numbered_quarters_are_forecast_as_quarters():
    cells = [f"{year}-{quarter}" for year in range(1990, 2000) for quarter in range(1, 5)]
    values = np.random.default_rng(0).normal(size=40).cumsum()
    made = forecast(pl.DataFrame({"date": cells, "value": values}), 1, cores=1)
    assert list(made.forecasts["date"]) == ["2000Q1"]
