"""The ways in which offices write a period or a number."""

import pytest

from macronets.data.reader.read import read_series

MONTHS = {"2019-11": 1.5, "2019-12": 2.5, "2020-01": 3.5}
QUARTERS = {"2019Q3": 1.5, "2019Q4": 2.5, "2020Q1": 3.5}
YEARS = {"2018": 1.5, "2019": 2.5, "2020": 3.5}
DAYS = {"2019-12-30": 1.5, "2019-12-31": 2.5, "2020-01-02": 3.5}


@pytest.mark.parametrize(
    ("expected", "labels"),
    [
        (MONTHS, "2019M11|2019-M12|2020m1"),
        (MONTHS, "Nov. 2019|décembre 2019|Jänner 2020"),
        (MONTHS, "noviembre de 2019|dicembre 2019|2020 januari"),
        (MONTHS, "Nov-19|Dec-19|Jan-20"),
        (MONTHS, "201911|201912|202001"),
        (MONTHS, "2019MM11|2019MM12|2020MM01"),
        (MONTHS, "11/2019|12/2019|1/2020"),
        (MONTHS, "2019.11|2019.12|2020.01"),
        (MONTHS, "2019.8333|2019.9167|2020"),
        (MONTHS, "2019年11月|2019年12月|2020年1月"),
        (MONTHS, "30.11.2019|31.12.2019|31.01.2020"),
        (MONTHS, "29 Nov 19|31 Dec 19|31 Jan 20"),
        (MONTHS, "43770|43800|43831"),
        (QUARTERS, "2019-Q3|Q4 2019|1Q2020"),
        (QUARTERS, "T3-2019|2019TIV|2020K1"),
        (QUARTERS, "3. Quartal 2019|4th quarter 2019|1er trimestre 2020"),
        (QUARTERS, "Jul-Sep 2019|Oct-Dec 2019|Jan-Mar 2020"),
        (QUARTERS, "2019年第三季度|2019年4季度|2020年第1季"),
        (QUARTERS, "2019年第3四半期|2019年10-12月期|2020年1～3月"),
        (QUARTERS, "2019/ 7- 9.|10-12.|2020/ 1- 3."),
        (QUARTERS, "2019년 3분기|2019.4/4|2020 1/4 p)"),
        (QUARTERS, "III квартал 2019|4 кв. 2019 г.|2020 1. çeyrek"),
        (MONTHS, "2019年十一月|2019年12月份|2020년 1월"),
        (MONTHS, "令和元年11月|108年12月|令和2年1月"),
        (MONTHS, "ноябрь 2019|декабрь 2019 г.|Ocak 2020"),
        (QUARTERS, "2019. 3/4|4/4|2020. 1/4"),
        (QUARTERS, "Jul to Sep 2019|2019 Quarter 4 (Oct to Dec)|Q1 (Jan-Mar) 2020"),
        (YEARS, "平成30年|令和元年|2年"),
        (YEARS, "2018年（平成30年）|令和元(2019)年|20202)"),
        (DAYS, "R1.12.30|2019年12月31日(火)|R2.1.2"),
        (QUARTERS, "2019:3|2019:4|2020:1"),
        (QUARTERS, "2019.5|2019.75|2020"),
        (QUARTERS, "2019-07-01|2019-10-01|2020-01-01"),
        (YEARS, "2018 [YR2018]|2019 1)|2020²"),
        (YEARS, "2018/19|2019-20|2020/2021"),
        (YEARS, "01/07/2018|01/07/2019|01/07/2020"),
        (DAYS, "Dec 30, 2019|Dec 31, 2019|Jan 02, 2020"),
        (DAYS, "20191230|20191231|20200102"),
        (DAYS, "Dec 30, 2019|Tuesday, 31 December 2019|2-Jan-2020"),
        (DAYS, "12/30/2019|12/31/2019|1/2/2020"),
        (DAYS, "2019-12-30T00:00:00Z|2019-12-31 00:00:00-05:00|2020/01/02 16:00"),
    ],
)
def test_period_labels(write, expected, labels):
    rows = (f"{label};{x}" for label, x in zip(labels.split("|"), expected.values(), strict=True))
    y = read_series(write("\n".join(["period;x", *rows])))
    assert {str(period): value for period, value in y.items()} == expected


@pytest.mark.parametrize(
    ("labels", "first", "last"),
    [
        ([f"{m}/1/{y}" for y in (1959, 1960) for m in range(1, 13)], "1959-01", "1960-12"),
        ([f"01/{m:02}/{y}" for y in (68, 69) for m in range(1, 13)], "1968-01", "1969-12"),
        ([f"{d:02}/{m:02}/20" for m in (1, 2) for d in range(1, 29)], "2020-01-01", "2020-02-28"),
        ([f"Dec-{y % 100:02}" for y in range(1922, 2020)], "1922", "2019"),
        (["2000-01", "2001-02", "2002-03"], "2000", "2002"),
        (["1871.09", "1871.1", "1871.11"], "1871-09", "1871-11"),
        (["2020-01-29", "2020-03-03", "2020-04-15", "2020-06-10"], "2020-01-29", "2020-06-10"),
    ],
)
def test_the_column_settles_what_a_label_leaves_open(write, labels, first, last):
    y = read_series(write("\n".join(f"{label},{n}.5" for n, label in enumerate(labels))))
    assert (str(y.index[0]), str(y.index[-1])) == (first, last)
    assert list(y) == [n + 0.5 for n in range(len(labels))]


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        ("1.234,5|1.250", [1234.5, 1250]),
        ("1,234.5|1,250", [1234.5, 1250]),
        ("1 234,5|1\u202f250", [1234.5, 1250]),
        ("1'234.5|12,34,567", [1234.5, 1234567]),
        ("998|1.002", [998, 1002]),
        ("0,125|1,250", [0.125, 1.25]),
        ("\u22121.5|+2E3", [-1.5, 2000]),
        ("$1.5|-0.3%|2.5-", [1.5, -0.3, -2.5]),
        ("1.5(P)|2.5 r|3.5*|4.5¹|5.5 2)|r 6.5", [1.5, 2.5, 3.5, 4.5, 5.5, 6.5]),
    ],
)
def test_numbers(write, cells, expected):
    rows = (f"{2001 + n};{cell}" for n, cell in enumerate(cells.split("|")))
    assert list(read_series(write("\n".join(["year;x", *rows])))) == expected
