"""Workbooks with one sheet for each year."""

import calendar

import pytest
from file_builders import zipped

from macronets.data.reader.read import SeriesFile, read_series
from macronets.errors import InputError

NAMES = calendar.month_abbr


def value(year, month, trade="Bakers"):
    return 1000 + 120 * (year - 2019) + 10 * month + (trade != "Bakers") / 2


def down(year, months, label, trades=("Bakers", "Florists")):
    rows = ([label(year, m), *(value(year, m, trade) for trade in trades)] for m in months)
    return [["Month", *trades], *rows]


def across(year, months, label):
    rows = down(year, months, label)
    rows.append(["Total", *(sum(row[j] for row in rows[1:]) for j in (1, 2))])
    rows[0][0] = "Trade"
    return [list(line) for line in zip(*rows, strict=True)]


def in_full(year, month):
    return f"{NAMES[month]}. {year}"


def by_name(year, month):
    return NAMES[month]


def by_number(year, month):
    return month


def years(layout=down, label=in_full, name="{}", title=None, last=2):
    """The sheets of 2021, which ends with month `last`, of 2020 and of 2019."""
    sheets = {}
    for n, year in enumerate((2021, 2020, 2019)):
        table = layout(year, range(1, 1 + (last if year == 2021 else 12)), label)
        above = [[title.format(year)], []] if title else []
        sheets[name.format(year, n + 1, year % 100)] = above + table
    return sheets


def assert_whole(y, last=2):
    months = [(2019 + n // 12, n % 12 + 1) for n in range(24 + last)]
    assert {(p.year, p.month): x for p, x in y.items()} == {m: value(*m) for m in months}


@pytest.mark.parametrize("last", [1, 2])
@pytest.mark.parametrize("layout", [down, across])
@pytest.mark.parametrize(
    ("label", "name", "title"),
    [
        (in_full, "{}", "Turnover by trade: {}"),
        (by_name, "Sales {}", None),
        (by_name, "Sheet{1}", "Turnover in {}"),
        (by_name, "{}", "{}"),
    ],
)
def test_the_years_are_joined(workbook, layout, label, name, title, last):
    notes = [["Source", "A survey"], ["Updated", "2021-03-15"]]
    source = SeriesFile(workbook(years(layout, label, name, title, last), Notes=notes))
    assert source.names == ["Bakers", "Florists"]
    assert_whole(source.series("Bakers"), last)
    assert any(note.startswith("joined the sheets") for note in source.notes)


@pytest.mark.parametrize("options", [{"label": by_number}, {"name": "Sheet{1}"}, {"name": "Y{2}"}])
def test_numbered_months_and_names_without_a_full_year(workbook, options):
    assert_whole(read_series(workbook(years(**options)), "Bakers"))


def test_the_files_of_a_zip_are_joined_too(write):
    sheets = years(label=by_name, name="sales_{}.csv")
    files = {n: "\n".join(",".join(map(str, row)) for row in rows) for n, rows in sheets.items()}
    path = write(zipped(files))
    assert_whole(read_series(path, "Bakers"))
    assert str(read_series(path, "Bakers", sheet="sales_2020.csv").index[0]) == "2020-01"


def test_columns_are_matched_by_their_headings(workbook):
    sheets = years()
    sheets["2019"] = down(2019, range(1, 13), in_full, ["Bakers"])
    sheets["2020"] = down(2020, range(1, 13), in_full, ["Grocers", "Florists", "Bakers"])
    sheets["2020"][0][3] = "BAKERS*"
    sheets["2021"].insert(1, [None, "EUR", "EUR"])
    source = SeriesFile(workbook(sheets))
    assert_whole(source.series("Bakers"))
    assert [len(source.series(trade)) for trade in ("Florists", "Grocers")] == [14, 12]


def test_a_heading_may_hold_the_year(workbook):
    sheets = years(label=by_name)
    for year, rows in sheets.items():
        rows[0][1] = f"Bakers {year}"
    assert_whole(read_series(workbook(sheets), "Bakers"))


def test_each_region_is_joined_on_its_own(workbook):
    north = years(name="North {}", title="Sales in {}")
    north["North 2021"][0] = ["Sales in 2021 (to date, provisional)"]
    source = SeriesFile(workbook(north | years(name="South {}", last=5)))
    assert_whole(source.series("North.Bakers"))
    assert_whole(source.series("South.Bakers"), last=5)


def test_one_year_can_still_be_chosen(workbook):
    path = workbook(years(label=by_name))
    for y in (read_series(path, "Bakers", sheet="2020"), read_series(path, "Bakers.2020")):
        assert (str(y.index[0]), len(y)) == ("2020-01", 12)


def test_sheets_may_overlap_where_they_agree(workbook):
    sheets = years()
    sheets["2020"].insert(1, ["Dec. 2019", value(2019, 12), 0])
    source = SeriesFile(workbook(sheets))
    assert_whole(source.series("Bakers"))
    with pytest.raises(InputError, match=r"sheet '2020', row 2: 2019-12 .* sheet '2019', row 13"):
        source.series("Florists")


def editions():
    rows = [["year", "Bakers"], *([year, year % 7] for year in range(2010, 2021))]
    return {"2019": rows[:-1], "2020": rows}


def with_titles(*titles):
    pairs = zip(years().items(), titles, strict=False)
    return {name: [[title], *rows] for (name, rows), title in pairs}


def with_units(*units):
    pairs = zip(years().items(), units, strict=False)
    return {name: [rows[0], [None, unit, unit], *rows[1:]] for (name, rows), unit in pairs}


@pytest.mark.parametrize(
    "sheets",
    [
        editions(),
        dict(zip(["North", "South"], years().values(), strict=False)),
        dict(zip(["Store 1", "Store 2"], years().values(), strict=False)),
        with_titles("Exports 2021", "Imports 2020"),
        with_titles("Sales in millions", "Sales in thousands"),
        with_units("2021=100", "2020=100"),
    ],
    ids=["editions", "regions", "stores", "subjects", "scales", "bases"],
)
def test_sheets_that_differ_in_more_than_the_year_stay_apart(workbook, sheets):
    with pytest.raises(InputError, match="2 series match 'Bakers'"):
        read_series(workbook(sheets), "Bakers")


@pytest.mark.parametrize(
    ("name", "title", "months", "message"),
    [
        ("2019", "Sales", [*range(4, 13), 1, 2, 3], "run on into another year"),
        ("FY2019", "Sales", [1, 2, 3], "found no periods"),
        ("2019-20", "Sales", [1, 2, 3], "found no periods"),
        ("2019", "Sales in 2018", [1, 2, 3], "found no periods"),
        ("Sales", "Updated in 2019", [1, 2, 3], "found no periods"),
        ("Sales", "Index, 2015=100", [1, 2, 3], "found no periods"),
    ],
)
def test_a_doubtful_year_dates_nothing(workbook, name, title, months, message):
    rows = [["Month", "x"], *([NAMES[month], 0.5 + month] for month in months)]
    with pytest.raises(InputError, match=message):
        read_series(workbook({name: [[title], *rows]}))


@pytest.mark.parametrize(
    "rows",
    [
        [["Month", 2016, 2017], ["Nov", 1, None], ["Dec", 2, None], ["Jan", None, 3]],
        [["Year", "Month", "x"], [2016, "Nov", 1], [2016, "Dec", 2], [2017, "Jan", 3]],
        [[2016, "Nov", 1], [2016, "Dec", 2], [2017, "Jan", 3]],
        [["Nov 2016", 1], ["Dec", 2], ["Jan 2017", 3]],
        [["2016-11-01", "Nov", 1], ["2016-12-01", "Dec", 2], ["2017-01-01", "Jan", 3]],
    ],
)
def test_a_table_with_years_of_its_own_keeps_them(workbook, rows):
    y = read_series(workbook({"Report 2020": rows}))
    assert (str(y.index[0]), list(y)) == ("2016-11", [1, 2, 3])


def test_a_year_that_could_not_be_read_is_reported(workbook):
    source = SeriesFile(workbook(years() | {"2022": [["To follow"]]}))
    assert "no series was read from the sheets 2022" in source.notes


def test_last_years_column_keeps_its_own_year(workbook):
    rows = ([NAMES[m], 12.5 + m, 0.5 + m] for m in range(1, 13))
    path = workbook({"2020": [["Month", "Sales 2020", "Sales 2019"], *rows]})
    y = read_series(path)
    assert (str(y.index[0]), list(y)) == ("2019-01", [1.5 + n for n in range(24)])


def test_months_in_roman_numerals(workbook):
    numerals = ["I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII"]
    sheets = years(label=lambda year, month: numerals[month - 1])
    assert_whole(read_series(workbook(sheets), "Bakers"))


def test_the_year_of_constant_prices_dates_nothing(workbook):
    table = down(2020, range(1, 13), by_name, ["Florists"])
    with pytest.raises(InputError, match="found no periods"):
        read_series(workbook(Data=[["Turnover at 2015 prices"], *table]))
    y = read_series(workbook(Data=[["Turnover in 2020, at 2015 prices"], *table]))
    assert str(y.index[0]) == "2020-01"


def test_a_second_table_of_another_year_does_not_take_the_sheets(workbook):
    this, last = (down(year, range(1, 13), by_name, ["Florists"]) for year in (2020, 2019))
    with pytest.raises(InputError, match="found no periods"):
        SeriesFile(workbook({"2020": [*this, [], ["Turnover 2019"], *last]})).all_series()
