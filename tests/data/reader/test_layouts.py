"""Small look-alikes of what publishers serve. Each holds the values 1.5, 2.5 and 3.5."""

import pytest

from macronets.data.reader.read import SeriesFile, read_series
from macronets.errors import InputError

MONTHS = {"2019-11": 1.5, "2019-12": 2.5, "2020-01": 3.5}
QUARTERS = {"2019Q3": 1.5, "2019Q4": 2.5, "2020Q1": 3.5}
YEARS = {"2018": 1.5, "2019": 2.5, "2020": 3.5}
DAYS = {"2019-12-30": 1.5, "2019-12-31": 2.5, "2020-01-02": 3.5}

CASES = {
    "no heading": (MONTHS, None, "2019-11,1.5 / 2019-12,2.5 / 2020-01,3.5"),
    "value first": (MONTHS, None, "x,date / 1.5,2019-11 / 2.5,2019-12 / 3.5,2020-01"),
    "row numbers": (MONTHS, None, ",date,x / 0,2019-11,1.5 / 1,2019-12,2.5 / 2,2020-01,3.5"),
    "spaces": (MONTHS, None, "Title: a, b /  / DATE  X / 2019-11  1.5 / 2019-12 2.5 / 2020-01 3.5"),
    "declared delimiter": (MONTHS, None, "sep=| / d|x / 2019-11|1.5 / 2019-12|2.5 / 2020-01|3.5"),
    "dated title, total and footnotes": (
        MONTHS,
        None,
        "2020-03-05, / date,x / 2019-11,1.5 /  / 2019-12,2.5 / 2020-01*,3.5 / Total,7.5 / 1,Note",
    ),
    "repeated heading": (
        MONTHS,
        None,
        "date,x / 2019-11,1.5 / date,x / 2019-12,2.5 / 2020-01,3.5 / 2020-01,3.5",
    ),
    "year and month name, with units": (
        MONTHS,
        "preise",
        "Tabelle 1;;; / ;;Preise;Rate / ;;2020=100;in (%) / 2019;November;1,5;+0,2 / "
        "2019;Dezember;2,5;- / 2020;Januar;3,5;-0,1 / 2020;Februar;...;... / _____ / Stand: 2020",
    ),
    "month number before year": (
        MONTHS,
        None,
        "Monat;Jahr;Wert / 11;2019;1,5 / 12;2019;2,5 / 1;2020;3,5",
    ),
    "year and month as floats": (
        MONTHS,
        None,
        "year,month,x / 2019.0,11.0,1.5 / 2019.0,12.0,2.5 / 2020.0,1.0,3.5",
    ),
    "thirteenth month": (
        MONTHS,
        None,
        "series_id,year,period,value,footnote_codes / A,2019,M11,1.5, / A,2019,M12,2.5, / "
        "A,2019,M13,9, / A,2020,M01,3.5,1",
    ),
    "month as code and label": (
        MONTHS,
        None,
        "time;variable_code;variable_label;value;value_q / 2019;MONAT11;November;1,5;e / "
        "2019;MONAT12;Dezember;2,5;e / 2020;MONAT01;Januar;3,5;p",
    ),
    "year written once": (
        QUARTERS,
        None,
        "Year,Quarter,x / 2019,III,1.5 / ,IV,2.5 / 2020,I,3.5",
    ),
    "year in the month's cell": (MONTHS, None, "p,x / 2019 Nov,1.5 / Dec,2.5 / 2020 Jan,3.5"),
    "year on its own line": (MONTHS, None, "p,x / 2019, / Nov,1.5 / Dec,2.5 / 2020, / Jan,3.5"),
    "year, month and day": (
        DAYS,
        None,
        "Year,Month,Day,x / 2019,12,30,1.5 / 2019,12,31,2.5 / 2020,1,2,3.5",
    ),
    "year by month under metadata": (
        MONTHS,
        None,
        "Series Id:,AB1 /  / Year,Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec,Annual,DJF / "
        "2019,,,,,,,,,,,1.5,2.5,2,9 / 2020,3.5",
    ),
    "year by quarter with a key": (
        QUARTERS,
        "b",
        "c,Year,Q1,Q2,Q3,Q4 / a,2019,9,9,9,9 / a,2020,9,,, / b,2019,,,1.5,2.5 / b,2020,3.5,,,",
    ),
    "month by year": (
        MONTHS,
        None,
        "Mes;2019;2020 / Enero;;3,5 / Noviembre;1,5; / Diciembre;2,5;",
    ),
    "money is no month": (
        YEARS,
        "M2",
        "Year,M1,M2,M3 / 2018,9,1.5,9 / 2019,9,2.5,9 / 2020,9,3.5,9",
    ),
    "quintiles are no quarters": (
        YEARS,
        "Q1",
        "Year,Q1,Q2,Q3,Q4,Q5 / 2018,1.5,9,9,9,9 / 2019,2.5,9,9,9,9 / 2020,3.5,9,9,9,9",
    ),
    "stacked frequencies": (
        MONTHS,
        None,
        "Title,x / Release date,14-10-2020 / 2019,9 / 2019 Q4,9 / 2019 NOV,1.5 / 2019 DEC,2.5 / "
        "2020 JAN,3.5",
    ),
    "frequency in the key": (
        MONTHS,
        "de",
        "FREQ,geo,TIME_PERIOD,OBS_VALUE / A,DE,2019,9 / M,DE,2019-11,1.5 / M,DE,2019-12,2.5 / "
        "M,DE,2020-01,3.5 / A,FR,2019,9",
    ),
    "quarterly column in a monthly table": (
        QUARTERS | {"2020Q2": 4.5},
        "q",
        "date,m,q / 2019-09,9,1.5 / 2019-10,9, / 2019-12,9,2.5 / 2020-03,9,3.5 / 2020-06,9,4.5",
    ),
    "metadata rows that hold periods": (
        QUARTERS,
        "A1",
        ",North,South,West / Series Start,Sep-2019,Dec-2019,Mar-2020 / No. Obs,3,2,1 / "
        "Series ID,A1,A2,A3 / Sep-2019,1.5,, / Dec-2019,2.5,9, / Mar-2020,3.5,9,9",
    ),
    "last update above the dates": (
        MONTHS,
        "b",
        "Code,A,B / Start of the time-series,2019/10,2019/11 / Last update,2020/02/02,2020/02/02 / "
        "2019/10,9,ND / 2019/11,9,1.5 / 2019/12,9,2.5 / 2020/01,9,3.5",
    ),
    "two heading rows, merged": (
        DAYS,
        "close.b",
        ",Open,,Close, / Date,A,B,A,B / 2019-12-30,9,9,9,1.5 / 2019-12-31,9,9,9,2.5 / "
        "2020-01-01,null,null,null,null / 2020-01-02,9,9,9,3.5",
    ),
    "weekday is no key": (
        DAYS,
        None,
        "date,dow,x / 2019-12-30,Mon,1.5 / 2019-12-31,Tue,2.5 / 2020-01-02,Thu,3.5",
    ),
    "release date is no period": (
        MONTHS,
        None,
        "Release date,Month,x / 2019-12-13,2019-11,1.5 / 2020-01-14,2019-12,2.5 / "
        "2020-02-13,2020-01,3.5",
    ),
    "long with codes, labels and status": (
        MONTHS,
        "germany.628",
        "AREA,UNIT,TIME_PERIOD,OBS_VALUE,OBS_STATUS / DE:Germany,628,2020-01,3.5,P / "
        "DE:Germany,771,2020-01,9,A / DE:Germany,628,2019-11,1.5,A / "
        "DE:Germany,628,2019-12,2.5,A / FR:France,628,2019-12,9,A",
    ),
    "long with series that do not overlap": (
        MONTHS,
        "b",
        "k,date,value / a,2019-09,9 / a,2019-10,9 / b,2019-11,1.5 / b,2019-12,2.5 / b,2020-01,3.5",
    ),
    "a label in several spellings": (
        YEARS,
        "perú",
        "k,year,value / Perú,2018,1.5 / PERU,2019,2.5 / Peru.,2020,3.5 / b,2018,9 / b,2019,9",
    ),
    "codes that differ in case": (
        YEARS,
        "m",
        "k,year,value / m,2018,1.5 / m,2019,2.5 / m,2020,3.5 / M,2018,9 / M,2019,9",
    ),
    "panel with Namibia": (
        YEARS,
        "NA.pop",
        "iso,year,pop,gdp / NA,2018,1.5,9 / NA,2019,2.5,9 / NA,2020,3.5,8 / DE,2018,9,7",
    ),
    "across, below a date": (
        YEARS,
        "deu",
        '"Last Updated Date","2021-06-28", /  / Country,Code,2018,2019,2020, / '
        "Aruba,ABW,,,9, / Germany,DEU,1.5,2.5,3.5,",
    ),
    "across, keys in one cell and flags": (
        MONTHS,
        "I15.DE",
        "unit,geo\\TIME\t2019-11 \t2019-12 \t2020-01  / I15,DE\t1.5 \t2.5 b\t3.5 ep / "
        "I15,FR\t: c\t9 \t: ",
    ),
    "across, flags in their own columns": (
        MONTHS,
        None,
        "TIME,2019-11,,2019-12,,2020-01, / GEO,,,,,, / Germany,1.5,p,2.5,,3.5,e /  / :,not known",
    ),
    "across, years above months": (
        MONTHS,
        "food",
        ";;2019;;2020 / ;;November;Dezember;Januar / 01.1.1;Food;1,5;2,5;3,5 / 01.1.2;Tea;9;9;9",
    ),
    "across, under headings": (
        YEARS,
        "France.CPI",
        ",2018,2019,2020 / Spain,,, / CPI,9,9,9 / France,,, / CPI,1.5,2.5,3.5 / GDP,9,9,9",
    ),
    "across, with the measure in each heading": (
        MONTHS,
        None,
        "group,2019M11 CPI,2019M12 CPI,2020M01 CPI / Total,1.5,2.5,3.5",
    ),
    "across, printed in pieces": (YEARS, None, ",2017,2018 / DE,,1.5 /  / ,2019,2020 / DE,2.5,3.5"),
    "across, a second table with other periods": (
        MONTHS,
        "FR",
        ",2018-01,2018-02,2018-03 / DE,9,9,9 /  / ,2019-11,2019-12,2020-01 / FR,1.5,2.5,3.5",
    ),
    "side by side": (
        DAYS,
        "B",
        "Date,A,,Date,B / 2019-12-23,9,,2019-12-30,1.5 / 2019-12-24,9,,2019-12-31,2.5 / "
        "2019-12-27,9,,2020-01-02,3.5",
    ),
    "legend as wide as the table": (
        YEARS,
        "Core",
        "id,label,unit / A,All,Index / B,Core,Rate /  / date,A,B / 2018,9,1.5 / 2019,9,2.5 / "
        "2020,9,3.5",
    ),
    "legend in another order, with no line between": (
        YEARS,
        "Core",
        "label,id / All,A / Core,B / Other,C / date,B,A / 2018,1.5,9 / 2019,2.5,9 / 2020,3.5,9",
    ),
    "legend with its ids in the third column": (
        YEARS,
        "Core",
        "no,name,code / 1,All,a / 2,Core,b /  / date,A,B / 2018,9,1.5 / 2019,9,2.5 / 2020,9,3.5",
    ),
    "legend above a row of units": (
        YEARS,
        "Core",
        "id,name,x / A,All,i / B,Core,r /  / date,A,B / ,pt,% / 2018,9,1.5 / 2019,9,2.5 / "
        "2020,9,3.5",
    ),
    "legend of a long table": (
        YEARS,
        "Core",
        "id,label / A,All / B,Core /  / date,id,value / 2018,A,9 / 2018,B,1.5 / 2019,B,2.5 / "
        "2020,B,3.5",
    ),
    "legend above periods that run across": (
        YEARS,
        "B",
        "id,label,note / A,All,x / B,Core,y /  / id,2018,2019,2020 / A,9,9,9 / B,1.5,2.5,3.5",
    ),
    "headings that repeat each other are no legend": (
        YEARS,
        "FR",
        "From,US,DE,US / To,DE,US,FR / Date,US,DE,x / 2018,9,9,1.5 / 2019,9,9,2.5 / 2020,9,9,3.5",
    ),
    "year by numbered month": (
        MONTHS,
        None,
        "年,1,2,3,4,5,6,7,8,9,10,11,12 / 2019,,,,,,,,,,,1.5,2.5 / 2020,3.5",
    ),
    "year on the last row of its quarters": (
        QUARTERS,
        None,
        "Year,Quarter,x / ,3,1.5 / 2019,4,2.5 / ,1,3.5 / ,2, / ,3, / 2020,4,",
    ),
    "year of an era, with the year in full below": (
        MONTHS,
        None,
        "年,月,x / 31年,10月, / (2019),11月,1.5 / ,12月,2.5 / 2年,1月,3.5 / (2020),2月,",
    ),
    "numbered quarters below their year": (
        QUARTERS,
        None,
        "p,x / 2019, / 1, / 2, / 3,1.5 / 4,2.5 / 2020, / 1,3.5 / 2,",
    ),
    "year written once, newest first": (
        QUARTERS,
        None,
        "Year,Month,x / 2020,Mar,3.5 / 2019,Dec,2.5 / ,Sep,1.5 / ,Jun, / ,Mar,",
    ),
    "groups above an empty row are no legend": (
        YEARS,
        "wages.a",
        "Item,Prices,,Wages, / Unit,%,,%, /  / ,a,b,a,b / 2018,9,9,1.5,9 / 2019,9,9,2.5,9 / "
        "2020,9,9,3.5,9",
    ),
    "across, with an empty column among the labels": (
        YEARS,
        "Peru",
        "Name,Code,,Unit,2018,2019,2020 / Chad,C,,%,9,9,9 / Peru,P,,pp,1.5,2.5,3.5 / Note,x",
    ),
    "one table under another": (
        YEARS,
        "France",
        "Spain / year,x / 2016,9 / 2017,9 /  / France / year,x / 2018,1.5 / 2019,2.5 / 2020,3.5",
    ),
}


@pytest.mark.parametrize(("expected", "series", "text"), CASES.values(), ids=CASES)
def test_layout(write, expected, series, text):
    y = read_series(write(text), series)
    assert {str(period): value for period, value in y.items()} == expected


def test_commas_inside_cells_do_not_outvote_the_delimiter(write):
    y = read_series(write("d\tx / Jan 02, 2020\t7,086,636.5 / Jan 03, 2020\t-1,157,672,388"))
    assert list(y) == [7086636.5, -1157672388]


@pytest.mark.parametrize(
    "text", [";;x / 2025;Mai;1,5 / 2025;Juni;2,5", ";2025; / ;Mai;Juni / x;1,5;2,5"]
)
def test_a_single_year_without_a_heading(write, text):
    y = read_series(write(text))
    assert (str(y.index[0]), list(y)) == ("2025-05", [1.5, 2.5])


@pytest.mark.parametrize("heading", ["Time deposits", "Period average", "Data", "Notes"])
def test_a_heading_does_not_turn_values_into_dates(write, heading):
    path = write(f"Month,{heading},x / 2020-01,41200,1 / 2020-02,43950,2 / 2020-03,43011,3")
    y = read_series(path, heading)
    assert (str(y.index[0]), list(y)) == ("2020-01", [41200, 43950, 43011])


def test_values_that_look_like_years_stay_values(write):
    for text in ("1990,2000 / 1991,2001 / 1992,2002", "x,1990,1991,1992 / a,2000,2001,2002"):
        y = read_series(write(text))
        assert (str(y.index[0]), list(y)) == ("1990", [2000, 2001, 2002])


@pytest.mark.parametrize("mark", ["", ".", ":", "...", "…", "-", "NA", "#N/A", "n.d.", ": c", None])
def test_a_missing_month_stays_missing(write, mark):
    row = "" if mark is None else f"2025-10,{mark}"
    source = SeriesFile(write(f"date,cpi / 2025-08,1 / 2025-09,2 / {row} / 2025-11,4"))
    y = source.series()
    assert list(y.fillna(-1)) == [1, 2, -1, 4]
    assert "cpi: 1 missing inside the series: 2025-10" in source.notes


def test_regressors_beside_y_are_read_when_named(write):
    text = "unique_id,ds,promo,y / 1,2019,0,1 / 1,2020,1,2 / 2,2019,0,3 / 2,2020,1,4"
    source = SeriesFile(write(text))
    assert {name: list(y) for name, y in source.all_series().items()} == {"1": [1, 2], "2": [3, 4]}
    assert list(source.series("2.promo")) == [0, 1]


def test_choosing_among_series(write):
    source = SeriesFile(write("date,Food,Food 5 kg,S&P 500 (U.S.),Rent 6 / 2019,1,2,3,4"))
    assert [source.series(name).iloc[0] for name in source.names] == [1, 2, 3, 4]
    assert [source.series(s).iloc[0] for s in ("FOOD", "s&p 500 (u.s.)", "rent")] == [1, 3, 4]
    with pytest.raises(InputError, match=r"4 series .* series=: Food; Food 5 kg; S&P"):
        source.series()
    with pytest.raises(InputError, match="no series matches 'Fod': did you mean Food"):
        source.series("Fod")


@pytest.mark.parametrize("block", ["name,unit / Core,Rate", "id,label,description / C,Rate,Core"])
def test_a_block_with_its_own_header_heads_nothing(write, block):
    source = SeriesFile(write(f"{block} /  / date,A,B / 2019,1,2 / 2020,3,4"))
    with pytest.raises(InputError, match="no series matches 'Rate'"):
        source.series("Rate")


def test_fred_md_gives_each_series_its_transformation(write):
    source = SeriesFile(write("sasdate,A,B / Transform:,5,2 / 1/1/1959,1,2 / 1/1/1960,3,4"))
    assert [y.attrs for y in source.all_series().values()] == [{"code": 5}, {"code": 2}]
