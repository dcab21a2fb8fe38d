"""What is ambiguous is refused with its line, and the option in the message settles it."""

import re

import pytest

from macronets.data.reader.read import read_series
from macronets.errors import InputError, in_shell

SETTLED = {
    "day or month first": (
        "d,x / 01/02/2020,1 / 02/02/2020,2",
        "line 2: .*--date-order mdy",
        {"date_order": "mdy"},
        {"2020-01": 1, "2020-02": 2},
    ),
    "conflicting values": (
        "d,x / 2020-01,1 / 2020-02,2 / 2020-02,3",
        "line 4: 2020-02 .* line 3.*--duplicates last",
        {"duplicates": "last"},
        {"2020-01": 1, "2020-02": 3},
    ),
    "today's quote after monthly ones": (
        "d,x / 2020-01-01,1 / 2020-02-01,2 / 2020-03-01,3 / 2020-03-15,4",
        "line 5: .*--duplicates first",
        {"duplicates": "first"},
        {"2020-01": 1, "2020-02": 2, "2020-03": 3},
    ),
    "text among numbers": (
        "d,x / 2018,1 / 2019,withheld / 2020,3",
        "line 3: 'withheld' .*--missing",
        {"missing": ["withheld"]},
        {"2018": 1, "2020": 3},
    ),
    "thousands or decimals": (
        "d;x / 2019;1.234 / 2020;1.345",
        "line 2: .*--decimal comma",
        {"decimal": "comma"},
        {"2019": 1234, "2020": 1345},
    ),
    "one decimal comma among points": (
        "d;x / 2018;101.234 / 2019;102,5 / 2020;103.456",
        "line 2: .*--decimal point",
        {"decimal": "point", "missing": ["102,5"]},
        {"2018": 101.234, "2020": 103.456},
    ),
    "parentheses": (
        "d,x / 2019,(1.5) / 2020,2",
        "line 2: .*--parentheses negative",
        {"parentheses": "negative"},
        {"2019": -1.5, "2020": 2},
    ),
    "month or quarter": (
        "d,x / 2020:1,1 / 2020:2,2",
        "line 2: .*--frequency quarterly",
        {"frequency": "quarterly"},
        {"2020Q1": 1, "2020Q2": 2},
    ),
    "day or year": (
        "d,x / 01-Jan,1 / 02-Jan,2 / 03-Jan,3",
        "line 2: .*--century",
        {"century": 1900},
        {"1901": 1, "1902": 2, "1903": 3},
    ),
    "periods both ways": (
        ",2020-01,2020-02,2020-03 / 2019Q1,1,2,3 / 2019Q2,,,",
        "line 1 .*--periods across",
        {"periods": "across"},
        {"2020-01": 1, "2020-02": 2, "2020-03": 3},
    ),
    "no such month": (
        "d,x / 2020-11,1 / 2020-12,2 / 2020-13,3",
        "line 4: '2020-13' .*--skip 4",
        {"skip": [4]},
        {"2020-11": 1, "2020-12": 2},
    ),
    "no such month across": (
        ",2020-10,2020-1x,2020-12 / a,1,2,3",
        "line 1, column 3: .*--skip c3",
        {"skip": ["c3"]},
        {"2020-10": 1, "2020-12": 3},
    ),
}


@pytest.mark.parametrize(("text", "message", "options", "expected"), SETTLED.values(), ids=SETTLED)
def test_the_named_option_settles_it(write, text, message, options, expected):
    with pytest.raises(InputError) as refusal:
        read_series(write(text))
    assert re.search(rf"table\.csv: {message}", in_shell(refusal.value))
    y = read_series(write(text), **options)
    assert {str(period): value for period, value in y.dropna().items()} == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("d,x / 2O20-01,1 / 2020-02,2 / 2020-03,3", "line 2: '2O20-01' is not a period"),
        ("d,x / Janury 2020,1 / Feb 2020,2 / Mar 2020,3", "line 2: 'Janury 2020' is not"),
        ("d,x / 2020-01,1 / ,2 / 2020-03,3", "line 3: a value has no period"),
        ("d,x / 2020-01,1 / 2020-02,2 / 2020-03;3", "line 4: '2020-03;3' is not"),
        ("d,x / 29/01/20,1 / 30/01/20,2 / 31/02/20,3", "line 4: '31/02/20' is no date"),
        ("d,x / 13/01/2020,1 / 14/01/2020,2 / 01/15/2020,3", "line 4: .* is no date"),
        ("d,x / 2020-01,1 / 2020-02-01,2 / 2020-03,3", "line 2: some periods are months"),
        ("d,x / 2020-01,1,5 / 2020-02,2,5", "line 2 has 3 cells under 2 headings"),
        ("d,x,note / 2020-01,999, / 2020-02,1,002,", "line 3 has 4 cells under 3 headings"),
        ("d a b / 2020-01 1 2 / 2020-02 3 / 2020-03 4 5", "line 3 has 2 cells between spaces"),
        ('d,x / 2020-01,1 / 2020-02,"2 / 2020-03,3', "line 3: a quotation mark is not closed"),
        ("d;x / 2019;1.5 / 2020;2,5", "line 3: '2,5' has a decimal comma"),
        ("d,x / 2019,1 / 2020,1.2K", "line 3: '1.2K' is not a number"),
        ("d,x / 2019,1 / 2020,3 bn", "line 3: '3 bn' is not a number"),
        ("d,x / 2019,1 / 2020,1e999", "line 3: .* too large"),
        ("d,x / 2019,low / 2020,high", "line 2: 'low' is not a number"),
        ("d,x / Jan-Mar 2020,1 / Feb-Apr 2020,2 / Apr-Jun 2020,3", "line 3: 'Feb-Apr 2020'"),
        ("Year,Jan,Fbe,Mar / 2019,1,2,3 / 2020,4,5,6", "line 1: 'Fbe' stands among months"),
        ("Year,Month,x / 2019,Nov,1 / ,Dec,2 / ,Jan,3", "line 4: the periods turn back"),
        ("Year,Month,x / ,Dec,1 / 2020,Jan,2 / ,Feb,3", "line 2: the period has no year"),
        ("Year,Month,x / 2019/20,Dec,1 / 2019/20,Jan,2", "line 3: the year is a fiscal one"),
        (
            "Year,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec,Jan,Feb,Mar / 2019" + ",1" * 12,
            "line 1: the months do not start in January",
        ),
        (
            "年度,期,x / 2018,10-12月,1 / 2018,1-3月,2 / 2019,4-6月,3",
            "line 3: the year is a fiscal one",
        ),
        ("年,x / 2018年,1 / 2019年,2 / 2年,3", "line 4: '2年' is not a period"),
        ("d,x / 2019Q3,1 / 2019Q4,2 / 2020-01-04,3", "line 2: some periods are quarters"),
        ("year,x / 2018,1 / 2019 (Jan-Jun),2 / 2020,3", "line 3: .* is not a period"),
        ("d,x,x / 2019,1,2 / 2020,3,4", "x #1; x #2"),
        ("t,x / 1,5 / 2,6", "found no periods"),
        ("date,x", "found no periods"),
        ("", "the file is empty"),
        ("<!DOCTYPE html> / <p>2020,1</p>", "this is HTML"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "the xls file is damaged"),
        (b"PK\x03\x04 cut short", "the zip file is damaged"),
        (b"<stata_dta><header>" + bytes(900), "the Stata file is damaged"),
        (b"PAR1\x15 cut short", "the Parquet file is damaged"),
        (b"\x1f\x8b\x08 cut short", "the gzip file is damaged"),
        (b"$FL2@(#) SPSS DATA FILE" + bytes(900), "format is SPSS"),
        (b"\x89PNG" + bytes(900) + b"\x01", "a binary file"),
        (
            "时间,x / 2015年第1季度,1 / 2015年第1-2季度,2 / 2016年第1季度,3",
            "line 3: .* not a period",
        ),
        ("时间,x / 2015年1-2月,1 / 2015年3月,2 / 2015年4月,3", "line 2: .* not a period"),
        ("y,m,x / ,Nov,1 / ,Dec,1 / 2020,, / ,Jan,2 / ,Feb,3", "line 2: .*no (year|period)"),
        (
            "Year,Q,x / 2019,Q4,1 / ,Q1,2 / ,Q2,2 / ,Q3,2 / 2020,Q4,3 / ,Q1,4 / 2021,Q4,3 / ,Q1,4",
            "line 9: the periods turn back",
        ),
    ],
)
def test_refused(write, text, message):
    with pytest.raises(InputError, match=message):
        read_series(write(text))


def test_one_mistyped_date_does_not_turn_months_into_days(write):
    rows = [f"{m}/1/{y},1" for y in (1990, 1991) for m in range(1, 13)]
    rows[12] = "13/1/1991,1"
    with pytest.raises(InputError, match="line 13: '13/1/1991' is no date with the month first"):
        read_series(write("\n".join(rows)))


def test_a_century_of_two_digit_years_is_refused(write):
    rows = (f"Jan-{year % 100:02},{year}.5" for year in range(1913, 2020))
    with pytest.raises(InputError, match="cannot date a century or more"):
        read_series(write("\n".join(rows)))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"decimals": "comma"}, "decimals is no option"),
        ({"date_order": "day"}, "--date-order must be dmy or mdy or ymd"),
        ({"missing": "abc"}, "takes a list"),
        ({"century": 19}, "--century must be"),
        ({"encoding": "klingon"}, "not a known encoding"),
        ({"delimiter": "ab"}, "--delimiter must be"),
        ({"sheet": "Data"}, "applies to workbooks"),
        ({"skip": ["last"]}, "--skip takes"),
        ({"date_column": "when"}, "neither a heading nor"),
        ({"date_column": "x"}, "holds no periods"),
        ({"frequency": "annual"}, "the values are monthly"),
        ({"decimal": "comma"}, "line 2: '1.5' is no number with --decimal comma"),
    ],
)
def test_options_that_do_not_fit(write, options, message):
    with pytest.raises(InputError) as refusal:
        read_series(write("d,x / 2020-01,1.5 / 2020-02,2.5"), **options)
    assert re.search(message, in_shell(refusal.value))


def test_options_override_what_would_be_inferred(write):
    path = write("date,settled,x / 2020-01-06,2020-01-08,1 / 2020-01-07,2020-01-09,2")
    assert str(read_series(path, date_column="settled").index[0]) == "2020-01-08"
    path = write("d,x / 2019,7 / 2019Q4,8 / 2019-11,1 / 2019-12,-999")
    assert list(read_series(path, frequency="quarterly")) == [8]
    assert list(read_series(path, missing=["-999"])) == [1]


def test_the_latest_month_is_not_lost_to_its_flag(write):
    with pytest.raises(InputError, match="'Aprp' is not a period"):
        read_series(write("year,month,x / 2020,Jan,1.5 / ,Feb,2.5 / ,Mar,3.5 / ,Aprp,4.5"))
