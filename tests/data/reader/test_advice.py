"""The advice in a refusal works when it is followed, in Python and on the command line."""

import gzip
import shlex
import sys
from typing import NamedTuple

import pytest
from file_builders import xls, xlsx, zipped

from macronets.cli import main
from macronets.data.reader import sheet
from macronets.data.reader.read import read_series
from macronets.errors import InputError, Option

YEARS = {"2018": 1, "2019": 2, "2020": 3}
ENDS = {"2018": 1, "2020": 3}
MONTHS = {f"{2018 + n // 12}-{n % 12 + 1:02}": n + 0.5 for n in range(24)}
QUARTERS = {f"{2018 + n // 4}Q{n % 4 + 1}": n + 0.5 for n in range(8)}
ROWS = [[2018, 1], [2019, 2], [2020, 3]]
TEXT = "2018,1\n2019,2\n2020,3"


class Case(NamedTuple):
    """A file, the option that its refusal names, the series then, and options given before."""

    content: str | bytes
    advice: Option
    expected: dict[str, float]
    given: tuple[Option, ...] = ()
    value_is_open: bool = False  # only the user can know it, so the refusal names the option alone


def year_rows(size, heading="", key=""):
    values = ([str(size * n + k + 0.5) for k in range(size)] for n in range(2))
    rows = (f"{key}{2018 + n},{','.join(row)}" for n, row in enumerate(values))
    return "\n".join([heading, *rows])


def numbered(label, size):
    return "year," + ",".join(label.format(n + 1) for n in range(size))


def thirteen_periods():
    rows = [f"{period.replace('-', '')},{value}" for period, value in MONTHS.items()]
    return "\n".join(["period,x", *rows[:12], "201813,12", *rows[12:], "201913,25"])


MONTHLY = Option("frequency", "monthly")
QUARTERLY = Option("frequency", "quarterly")
CASES = {
    "several series": Case("year,a,b / 2018,9,1 / 2020,9,3", Option("series", "b"), ENDS, (), True),
    "twins": Case("year,x,x / 2018,9,1 / 2020,9,3", Option("series", "x #2"), ENDS, (), True),
    "unheaded months": Case(year_rows(12, key="All,"), MONTHLY, MONTHS),
    "unheaded months of one key": Case(
        f"{year_rows(12, key='All,')}{year_rows(12, key='Food,')}",
        MONTHLY,
        MONTHS,
        (Option("series", "Food"),),
    ),
    "unheaded quarters": Case(year_rows(4), QUARTERLY, QUARTERS),
    "months v1 to v12": Case(year_rows(12, numbered("v{}", 12)), MONTHLY, MONTHS),
    "quarters 1 to 4": Case(year_rows(4, numbered("{}", 4)), QUARTERLY, QUARTERS),
    "quarters in words": Case(year_rows(4, numbered("Part {}", 4)), QUARTERLY, QUARTERS),
    "quarters as keys": Case(
        "year,part,x / " + " / ".join(f"{p[:4]},{p[-1]},{x}" for p, x in QUARTERS.items()),
        QUARTERLY,
        QUARTERS,
    ),
    "a thirteenth period": Case(thirteen_periods(), MONTHLY, MONTHS),
    "month or quarter": Case("d,x / 2020:1,1 / 2020:2,2", QUARTERLY, {"2020Q1": 1, "2020Q2": 2}),
    "months among days": Case(
        "d,x / 2020-01,1 / 2020-02,2 / 2020-03-05,3", MONTHLY, {"2020-01": 1, "2020-02": 2}
    ),
    "days among months": Case(
        "d,x / 2020-01,1 / 2020-03-05,2 / 2020-03-06,3",
        Option("frequency", "daily"),
        {"2020-03-05": 2, "2020-03-06": 3},
    ),
    "day or month first": Case(
        "d,x / 01/02/2020,1 / 02/02/2020,2",
        Option("date_order", "mdy"),
        {"2020-01": 1, "2020-02": 2},
    ),
    "no such day": Case(
        "d,x / 29/01/2020,1 / 30/01/2020,2 / 31/02/2020,3",
        Option("skip", [4]),
        {"2020-01-29": 1, "2020-01-30": 2},
    ),
    "day or year": Case(
        "d,x / 18-Jan,1 / 19-Jan,2 / 20-Jan,3", Option("century", 2000), YEARS, (), True
    ),
    "periods both ways": Case(
        ",2018,2019,2020 / 2019Q1,1,2,3 / 2019Q2,,,", Option("periods", "across"), YEARS
    ),
    "uneven years": Case(
        "t,x / 2011,1 / 2018,2 / 2020,3",
        Option("date_column", "t"),
        {"2011": 1, "2018": 2, "2020": 3},
        value_is_open=True,
    ),
    "an unusual delimiter": Case(
        "year~x / 2018~1 / 2020~3", Option("delimiter", "~"), ENDS, value_is_open=True
    ),
    "two values": Case("year,x / 2018,1 / 2020,2 / 2020,3", Option("duplicates", "last"), ENDS),
    "two values in two sheets": Case(
        xlsx({"2020": [[2019, 2], [2020, 3]], "2019": [[2018, 1], [2019, 9]]}),
        Option("duplicates", "last"),
        YEARS,
    ),
    "text": Case(
        "year,x / 2018,1 / 2019,isn't known / 2020,3", Option("missing", ["isn't known"]), ENDS
    ),
    "text like a flag": Case(
        "year,x / 2018,1 / 2019,--x / 2020,3", Option("missing", ["--x"]), ENDS
    ),
    "a stray decimal comma": Case(
        "year;x / 2018;1.0 / 2019;2,5* / 2020;3.0", Option("missing", ["2,5*"]), ENDS
    ),
    "a stray decimal point": Case(
        "year;x / 2018;1,0 / 2019;2.5 / 2020;3,0", Option("missing", ["2.5"]), ENDS
    ),
    "against the given mark": Case(
        "year;x / 2018;1.000 / 2019;2,5 / 2020;3.000",
        Option("missing", ["2,5"]),
        ENDS,
        (Option("decimal", "point"),),
    ),
    "decimals or thousands": Case(
        "year;x / 2018;1,000 / 2020;3,000", Option("decimal", "comma"), ENDS
    ),
    "parentheses": Case("year,x / 2018,(1) / 2020,3", Option("parentheses", "positive"), ENDS),
    "a mistyped period": Case("year,x / 2018,1 / 2O19,2 / 2020,3", Option("skip", [3]), ENDS),
    "a value without a period": Case("year,x / 2018,1 / ,2 / 2020,3", Option("skip", [3]), ENDS),
    "a mistyped period across": Case(
        "year,2018,2O19,2020,2021 / a,1,2,3,4", Option("skip", ["c3"]), ENDS | {"2021": 4}
    ),
    "a mistyped month": Case(
        "Year,Jan,Fbe,Mar / 2019,1,2,3 / 2020,4,,",
        Option("skip", ["c3"]),
        {"2019-01": 1, "2019-03": 3, "2020-01": 4},
    ),
    "a slip in one sheet": Case(
        xlsx({"North": ROWS, "South side": [ROWS[0], ["2O19", 2], ROWS[1], ROWS[2]]}),
        Option("skip", ["South side:2"]),
        YEARS,
        (Option("series", "North"),),
    ),
    "a year that is not understood": Case(
        xlsx({"2018": ROWS[:2], "2020": ROWS[1:], "2021": [["so far", 4]]}),
        Option("skip", ["2021:1-1"]),
        YEARS,
    ),
    "a wrong encoding": Case(
        "rok,Průměr,y\n2018,1,9\n2020,3,9".encode("cp1250"),
        Option("encoding", "cp1250"),
        ENDS,
        (Option("series", "Průměr"),),
        value_is_open=True,
    ),
    "sheets too large together": Case(
        xlsx({"All items": ROWS, "b": [[0] * 40] * 5}), Option("sheet", "All items"), YEARS
    ),
    "old sheets too large together": Case(
        xls([(i, j, x) for i, row in enumerate(ROWS) for j, x in enumerate(row)], sheets=40),
        Option("sheet", "s000"),
        YEARS,
    ),
    "files too large together": Case(
        zipped({"a.csv": TEXT, "b.csv": "0," * 198}), Option("sheet", "a.csv"), YEARS
    ),
}


@pytest.fixture(autouse=True)
def few_cells(monkeypatch):
    monkeypatch.setattr(sheet, "MAX_CELLS", 200)


def keywords(options):
    return {option.keyword: option.value for option in options}


def as_dict(y):
    return {str(period): value for period, value in y.dropna().items()}


def named(case):
    return Option(case.advice.keyword) if case.value_is_open else case.advice


@pytest.mark.parametrize("case", CASES.values(), ids=CASES)
def test_in_python(write, case):
    path = write(case.content)
    with pytest.raises(InputError) as refusal:
        read_series(path, **keywords(case.given))
    assert named(case).in_python() in str(refusal.value)
    assert " --" not in str(refusal.value)
    assert as_dict(read_series(path, **keywords([*case.given, case.advice]))) == case.expected


@pytest.mark.parametrize("case", CASES.values(), ids=CASES)
def test_on_the_command_line(write, case, monkeypatch, capsys):
    def run(*options):
        typed = shlex.split(" ".join(option.in_shell() for option in options))
        monkeypatch.setattr(sys, "argv", ["macronets", "read", str(write(case.content)), *typed])
        with pytest.raises(SystemExit) as stop:
            main()
        return stop.value.code, capsys.readouterr()

    status, printed = run(*case.given)
    assert status == 2
    assert named(case).in_shell() in printed.err
    status, printed = run(*case.given, case.advice)
    rows = (line.split(",") for line in printed.out.splitlines()[1:])
    assert (status, {date: float(value) for date, value in rows if value}) == (0, case.expected)


@pytest.mark.parametrize(
    ("content", "advice", "mended"),
    [
        ("year,x / 2018,1,0 / 2020,3,0", "in quotation marks", 'year,x / 2018,"1,0" / 2020,"3,0"'),
        ("year x y / 2018 1 / 2020 3 4", "with NA", "year x y / 2018 1 NA / 2020 3 4"),
        ('year,x / 2018,"1 / 2020,3', "not closed", 'year,x / 2018,"1" / 2020,3'),
        (
            gzip.compress(zipped({"a.csv": TEXT})),
            "unpack it",
            zipped({"x.csv": "year,x\n2018,1\n2020,3"}),
        ),
    ],
    ids=["commas", "spaces", "quotes", "archives"],
)
def test_advice_to_mend_the_file(write, content, advice, mended):
    with pytest.raises(InputError, match=advice):
        read_series(write(content), "x")
    assert as_dict(read_series(write(mended), "x")) == ENDS


@pytest.mark.parametrize(
    ("options", "offer", "followed"),
    [
        ({"series": "Nort"}, "did you mean North", {"series": "North"}),
        ({"sheet": "East"}, "it has North, South", {"sheet": "North"}),
    ],
)
def test_a_name_that_is_offered_is_accepted(workbook, options, offer, followed):
    path = workbook(North=ROWS, South=ROWS[:2])
    with pytest.raises(InputError, match=offer):
        read_series(path, **options)
    assert as_dict(read_series(path, **followed)) == YEARS


def test_a_frequency_that_would_not_help_is_not_advised(write):
    with pytest.raises(InputError, match="4 series") as refusal:
        read_series(write(year_rows(4, "year,3 months,6 months,2 years,10 years")))
    assert "frequency=" not in str(refusal.value)


def test_skipping_in_a_sheet_that_the_file_lacks_is_refused(workbook):
    with pytest.raises(InputError, match="names no sheet"):
        read_series(workbook(North=ROWS), skip=["South:2"])
