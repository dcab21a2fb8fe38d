"""A year's total that is numbered among its months or quarters."""

import pytest

from macronets.data.reader.read import SeriesFile, read_series
from macronets.errors import InputError

YEARS = (2018, 2019)


def values(year, size):
    return [100.5 + 7 * (year - 2018) + 3 * part for part in range(size)]


def average(parts):
    return sum(parts) / len(parts)


def next_in_line(parts):
    return parts[-1] + 3


def observations(size, number, total):
    """The year, the number and the value of each period and of each year's total."""
    for year in YEARS:
        parts = values(year, size)
        rows = [*enumerate(parts, start=1), (number, total(parts))]
        yield from ((year, n, value) for n, value in sorted(rows))


def down(heading, label, size=12, number=13, total=sum):
    rows = (f"{label.format(y, n)},{value}" for y, n, value in observations(size, number, total))
    return "\n".join([f"{heading},x", *rows])


def across(number=13, total=sum):
    cells = list(observations(12, number, total))
    labels = ",".join(f"{y}{n:02}" for y, n, _ in cells)
    return f"item,{labels}\nx," + ",".join(str(value) for *_, value in cells)


def by_year(number=13, total=sum):
    cells = list(observations(12, number, total))
    heading = "year," + ",".join(str(n) for y, n, _ in cells if y == YEARS[0])
    rows = (f"{year}," + ",".join(str(x) for y, _, x in cells if y == year) for year in YEARS)
    return "\n".join([heading, *rows])


TABLES = {
    "201913": (12, down("YYYYMM", "{}{:02}")),
    "2019-13, the average": (12, down("period", "{}-{:02}", total=average)),
    "2019-13, the closing stock": (12, down("period", "{}-{:02}", total=lambda parts: parts[-1])),
    "2019.13": (12, down("date", "{}.{:02}")),
    "13/2019": (12, down("date", "{1}/{0}")),
    "2019M13": (12, down("period", "{}M{:02}", total=average)),
    "201900": (12, down("period", "{}{:02}", number=0)),
    "2019M00": (12, down("period", "{}M{:02}", number=0)),
    "201999": (12, down("period", "{}{:02}", number=99)),
    "month 13": (12, down("year,month", "{},{}")),
    "month 13, unheaded": (12, down(",", "{},{}")),
    "period 0": (12, down("year,period", "{},{}", number=0)),
    "period 99": (12, down("year,period", "{},{}", number=99)),
    "M13": (12, down("year,period", "{},M{:02}")),
    "20195": (4, down("period", "{}{}", 4, 5)),
    "2019-5": (4, down("period", "{}-{}", 4, 5)),
    "2019.5": (4, down("period", "{}.{}", 4, 5, average)),
    "5/2019": (4, down("period", "{1}/{0}", 4, 5)),
    "2019Q5": (4, down("period", "{}Q{}", 4, 5)),
    "2019Q0": (4, down("period", "{}Q{}", 4, 0)),
    "quarter 5": (4, down("year,quarter", "{},{}", 4, 5)),
    "Q05": (4, down("year,period", "{},Q{:02}", 4, 5, average)),
    "Q5": (4, down("year,quarter", "{},Q{}", 4, 5)),
    "across": (12, across()),
    "a column 13": (12, by_year()),
    "a column 99": (12, by_year(99)),
}


@pytest.mark.parametrize(("size", "text"), TABLES.values(), ids=TABLES)
def test_the_total_is_left_out_with_a_note(write, size, text):
    source = SeriesFile(write(text))
    y = source.series()
    assert str(y.index[0]) == {12: "2018-01", 4: "2018Q1"}[size]
    assert list(y) == [value for year in YEARS for value in values(year, size)]
    assert any("annual values" in note and "left out" in note for note in source.notes)


@pytest.mark.parametrize("name", ["201913", "month 13", "quarter 5", "across", "a column 13"])
def test_the_totals_are_the_annual_series(write, name):
    size, text = TABLES[name]
    y = read_series(write(text), frequency="annual")
    assert list(y) == [sum(values(year, size)) for year in YEARS]


@pytest.mark.parametrize(
    "text",
    [
        down("period", "{}{:02}", total=next_in_line),
        down("year,period", "{},{}", total=next_in_line),
        across(total=next_in_line),
        by_year(total=next_in_line),
    ],
)
def test_thirteen_periods_of_four_weeks_are_no_months(write, text):
    with pytest.raises(InputError, match="neither the total nor the average"):
        read_series(write(text))


def test_thirteen_regions_stay_thirteen_series(write):
    assert len(SeriesFile(write(down("year,region", "{},{}"))).names) == 13


def test_five_months_a_year_can_be_asked_for(write):
    y = read_series(write(down("period", "{}-{}", 4, 5)), frequency="monthly")
    assert (str(y.index[-1]), y.count()) == ("2019-05", 10)
