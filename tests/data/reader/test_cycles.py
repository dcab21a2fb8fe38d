"""Months and quarters beside their year, and the panels that look like them."""

import pytest

from macronets.data.reader.read import SeriesFile, read_series
from macronets.errors import InputError


def cycling(heading, labels, count, year_at=None):
    """Rows from the start of 2015, numbered from 0.5, with the year on all or one of its rows."""
    labels = labels.split("|")
    rows = (divmod(n, len(labels)) for n in range(count))
    return "\n".join(
        [
            f"{heading};x",
            *(
                f"{2015 + y if year_at in (None, k) else ''};{labels[k]};{y * len(labels) + k}.5"
                for y, k in rows
            ),
        ]
    )


HUNGARIAN = "január|február|március|április|május|június|július|aug|szept|okt|nov|dec"
CROATIAN = "sij|velj|ožujak|travanj|svibanj|lipanj|srpanj|kolovoz|rujan|listopad|studeni|prosinac"
SWAHILI = "kwanza|pili|tatu|nne|tano|sita|saba|nane|tisa|kumi|moja|mbili"
NUMBERS = "|".join(map(str, range(1, 13)))


@pytest.mark.parametrize(
    ("heading", "labels", "count", "year_at"),
    [
        (";", "1|2|3|4", 12, None),
        (";", "1|2|3|4", 12, 2),
        ("Év;Időszak", "1|2|3|4", 12, None),
        ("Year;Season", "1|2|3|4", 14, None),
        ("Год;", "I кв.|II кв.|III кв.|IV кв.", 12, 0),
        ("Έτος;", "1ο τρίμηνο|2ο τρίμηνο|3ο τρίμηνο|4ο τρίμηνο", 14, None),
        ("Title;Accounts\nyear;", "1|2|3|4", 12, None),
        ("year;Unnamed: 1", "1|2|3|4", 12, None),
        ("year;quarter\nIts year;Part of the calendar year", "1|2|3|4", 12, None),
        ("year;", "1|2|3|4", 4, None),
        (";", "3|6|9|12", 12, None),
        ("Rok;Okres", "I-III|IV-VI|VII-IX|X-XII", 12, 0),
        ("年;期", "Ⅰ期|Ⅱ期|Ⅲ期|Ⅳ期", 12, None),
        ("Godina;Mjesec", CROATIAN, 38, None),
        ("Tahun;Bulan", NUMBERS, 36, None),
        ("Év;Hónap", HUNGARIAN, 24, None),
        ("Mwaka;Mwezi", SWAHILI, 30, None),
        ("年;月", NUMBERS, 36, 11),
        (";", NUMBERS, 39, 5),
        (";", "|".join(f"{n}月" for n in range(1, 13)), 39, 6),
    ],
)
def test_a_column_that_cycles_within_years_divides_them(write, heading, labels, count, year_at):
    y = read_series(write(cycling(heading, labels, count, year_at)))
    assert str(y.index[0]) == ("2015Q1" if labels.count("|") == 3 else "2015-01")
    assert list(y) == [n + 0.5 for n in range(count)]


@pytest.mark.parametrize(
    ("heading", "labels", "count", "options"),
    [
        ("year;plant", "1|2|3|4", 12, {}),
        ("Jahr;Laufzeit", "3|6|9|12", 12, {}),
        ("year;id", "1|2|3|4", 14, {}),
        (";", "North|South|East|West", 14, {}),
        (";", "Region 1|Region 2|Region 3|Region 4", 14, {}),
        (";", SWAHILI, 36, {}),
        (";", "1|2|3|4", 12, {"frequency": "annual"}),
    ],
)
def test_the_members_of_a_panel_are_no_quarters(write, heading, labels, count, options):
    source = SeriesFile(write(cycling(heading, labels, count)), **options)
    assert source.names == labels.split("|")


def test_bare_months_below_the_one_that_has_the_year(write):
    rows = (f"{2015 + n // 12}年1月" if n % 12 == 0 else n % 12 + 1 for n in range(26))
    y = read_series(write("\n".join(f"{label},{n}.5" for n, label in enumerate(rows))))
    assert (str(y.index[0]), list(y)) == ("2015-01", [n + 0.5 for n in range(26)])


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (";2;13.5", ";2*;13.5"),
        (";2;13.5", ";2 (p);13.5\nTotal;33;98"),
        ("\n2015;1", "".join(f"\n{year};;9" for year in range(2000, 2015)) + "\n2015;1"),
        (";4;", ";celkem;9\n;4;"),
    ],
    ids=["flag", "sum", "earlier years", "yearly totals"],
)
def test_flags_and_totals_do_not_break_a_cycle(write, old, new):
    y = read_series(write(cycling("Rok;", "1|2|3|4", 14, 0).replace(old, new)))
    assert (str(y.index[0]), list(y)) == ("2015Q1", [n + 0.5 for n in range(14)])


def test_a_slip_in_a_cycle_is_refused(write):
    with pytest.raises(InputError, match="line 7: '2016 22' is not a period"):
        read_series(write(cycling(";", "1|2|3|4", 14).replace("2016;2;", "2016;22;")))


@pytest.mark.parametrize(
    "text",
    [
        cycling("year;part", "1|2|3|4", 8),
        "year,1,2,3,4 / 2015,0.5,1.5,2.5,3.5 / 2016,4.5,5.5,6.5,7.5",
    ],
)
def test_four_numbered_series_name_the_option_that_makes_them_quarters(write, text):
    with pytest.raises(InputError, match="frequency='quarterly'"):
        read_series(write(text))
    y = read_series(write(text), frequency="quarterly")
    assert (str(y.index[0]), list(y)) == ("2015Q1", [n + 0.5 for n in range(8)])


@pytest.mark.parametrize(("years", "first"), [("平成13年|14年", 2001), ("99年|100年", 2010)])
def test_an_era_holds_for_the_years_without_one(write, years, first):
    rows = (f"{y * (m == 1)},{m}月,{m}" for y in years.split("|") for m in range(1, 13))
    y = read_series(write("\n".join(rows), "cp932"))
    assert (str(y.index[0]), str(y.index[-1]), y.sum()) == (f"{first}-01", f"{first + 1}-12", 156)
