"""Single labels, the advice in refusals, and the dates of Stata files and of vintages."""

import re
from datetime import date

import numpy as np
import pandas as pd
import pytest

from macronets import InputError, read_series, read_vintages
from macronets.dates.labels import as_dates, as_period
from macronets.dates.periods import label, labels, to_periods


@pytest.mark.parametrize(
    ("expected", "cells"),
    [
        ("2020", "2020 1)|2020 12)|2020 1) 2)|2020 1,2)|2020¹⁾|2020¹,²|2020⁽ᵃ⁾|2020ᴾ|2020②|2020‡"),
        ("2020", "2020 (10)|2020 b|2020e|2020 [provisional]|*2020|p 2020|(p) 2020|2020 2/|2020§"),
        (
            "2020Q1",
            "2020Q1¹|2020Q11)|2020¹ Q1|2020 Q1 (r)*|1º trimestre 2020|primer trimestre 2020",
        ),
        ("2021-03", "2021-03 (p)|2021-03¹)|202103p|2021.03*|Mar 2021 [a]|March 2021 est.|2021m3"),
        ("1990-01-31", "31jan1990|Jan 31 1990 4pm|16:00 31 Jan 1990|Wed, 31 Jan 1990 16:00:00 GMT"),
    ],
)
def test_one_label(expected, cells):
    assert {cell: label(as_period(cell)) for cell in cells.split("|")} == dict.fromkeys(
        cells.split("|"), expected
    )


@pytest.mark.parametrize(
    "value", ["01/02/2020", "2020-14", "Q1", "2020 k", "FY2020 Q1", "2020 (Jan-Jun)", "", 7, pd.NaT]
)
def test_what_is_unclear_or_no_period_gives_none(value):
    assert as_period(value) is None


def test_an_option_names_a_month_unless_a_colon_leaves_that_to_the_series():
    assert label(as_period("1990:2", "Q")) == "1990Q2"
    assert label(as_period("1990:2", "M")) == label(as_period("1990-2", "Q")) == "1990-02"
    assert label(as_period(date(1990, 2, 3))) == "1990-02-03"


def advice(cells):
    with pytest.raises(InputError) as refusal:
        as_dates(pd.Index(cells))
    assert "--" not in str(refusal.value)
    return str(refusal.value)


@pytest.mark.parametrize("form", ["01/{:02}/2024", "1.{}.2024", "01-{:02}-2024 00:00"])
def test_the_advised_format_settles_the_order(form):
    cells = [form.format(month) for month in range(1, 13)]
    formats = re.findall(r"format='(.+?)'(, exact=False)?", advice(cells))
    dates = [pd.to_datetime(cells, format=found, exact=not loose) for found, loose in formats]
    assert [labels(to_periods(index))[-1] for index in dates] == ["2024-12", "2024-01-12"]


def test_the_advised_spellings_settle_month_or_quarter():
    cells = [f"{year}-0{part}" for year in (1990, 1991, 1992) for part in (1, 2, 3, 4)]
    letters = re.findall(r"like 1990(\w)1", advice(cells))
    rewritten = [pd.Index(cells).str.replace("-0", letter) for letter in letters]
    assert [labels(as_dates(index))[-1] for index in rewritten] == ["1992-04", "1992Q4"]


def test_the_advised_origins_settle_day_numbers(tmp_path):
    days = list(range(15_000, 15_140, 7))
    origins = re.findall(r"'(\d{4}-\d\d-\d\d)'", advice(days))
    years = [pd.to_datetime(days, unit="D", origin=origin)[0].year for origin in origins]
    assert years == [1941, 2001, 2011]
    path = tmp_path / "y.csv"
    pd.DataFrame({"date": days, "x": 0.5}).to_csv(path, index=False)
    with pytest.raises(InputError, match="pass century=1900"):
        read_series(path)
    assert read_series(path, century=1900).index[0].year == 1941


@pytest.mark.parametrize("first", [0, 1200, 2090, 10_001, 40_000, 100_090, 199_000])
def test_rows_that_are_numbered_stay_steps(first):
    assert list(as_dates(pd.Index(np.arange(first, first + 50)))) == list(range(first, first + 50))


def test_a_mistyped_month_is_refused_and_makes_no_steps():
    cells = [100 * year + month for year in (2018, 2019, 2020) for month in range(1, 13)]
    assert "'202061' is not a period" in advice([*cells, 202061])
    assert "'201813' is not a period" in advice([*cells, 201813, 201913, 202013])


@pytest.mark.parametrize("version", [114, 118])
@pytest.mark.parametrize(
    ("unit", "rule", "shown", "last"),
    [
        ("tm", "MS", "%-tm", "1990-06"),
        ("tm", "MS", "%tmCCYY_Mon", "1990-06"),
        ("tq", "QS", "%-tqCCYY!qq", "1991Q2"),
        ("th", "2QS", "%-th", "1992H2"),
        ("ty", "YS", "%-ty", "1995"),
        ("tw", "W-MON", "%-tw", "1990-02-05"),
        ("td", "D", "%-td", "1990-01-06"),
        ("td", "D", "%-dD_m_Y", "1990-01-06"),
        ("tc", "D", "%tC", "1990-01-06"),
    ],
)
def test_stata_formats(tmp_path, version, unit, rule, shown, last):
    path = tmp_path / "y.dta"
    frame = pd.DataFrame({"t": pd.date_range("1990", periods=6, freq=rule), "x": np.arange(6.0)})
    frame.to_stata(path, convert_dates={"t": unit}, write_index=False, version=version)
    plain = f"%{unit}".encode().ljust(len(shown), b"\0")
    assert path.read_bytes().count(plain) == 1
    path.write_bytes(path.read_bytes().replace(plain, shown.encode()))
    y = read_series(path)
    assert (labels(y.index)[-1], list(y)) == (last, list(range(6)))


@pytest.mark.parametrize("heading", ["GDP{y}Q{q}", "{y}-{q}", "Q{q} {y}", "{y}Q{q} (p)"])
def test_the_headings_of_vintages(tmp_path, heading):
    vintages = pd.period_range("1995Q1", periods=8, freq="Q")
    headings = [heading.format(y=vintage.year, q=vintage.quarter) for vintage in vintages]
    rows = pd.period_range("1990Q1", periods=20, freq="Q", name="date")
    pd.DataFrame(0.5, rows, headings).to_csv(tmp_path / "y.csv")
    assert list(read_vintages(tmp_path / "y.csv").columns) == list(vintages)


@pytest.mark.parametrize("marked", ["2002 1", "2002 1,2"])
def test_a_footnote_number_among_years_is_no_month(marked):
    cells = pd.Index(["2000", "2001", marked, "2003"])
    assert labels(as_dates(cells)) == ["2000", "2001", "2002", "2003"]


def test_two_years_in_an_option_are_not_cut_to_the_first():
    assert as_period("2008-2009", "Y") is None
    assert as_period("2020-21", "M") is None
    assert as_period("2020/21", "Y") == pd.Period("2020", "Y")
