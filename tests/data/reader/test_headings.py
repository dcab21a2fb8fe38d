"""Headings that run over several rows, or stand over several columns."""

import pytest

from macronets.data.reader.read import SeriesFile
from macronets.errors import InputError

SHOPS = (
    ",Turnover,,Online,Change on, / ,(millions),,as a share,last quarter, / Year,,,of,, / "
    ",Total,Online,Total,Total,Online"
)
GROUPS = ",Prices,,Wages, / Year,CPI,PPI,Hourly,Weekly"
WRAPPED = ",Consumer,,Unemploy- / Year,prices,Wages,ment"
CENTRED = ",,Sales,,,Staff, / Year,A,B,C,A,B,C"
NESTED = ",Real,,,,Nominal,,, / ,Goods,,Work,,Goods,,Work, / Year,a,b,a,b,a,b,a,b"


def source_under(write, header):
    """A table in which each value is the number of its column."""
    numbers = ",".join(f"{n}.5" for n in range(1, header.split(" / ")[-1].count(",") + 1))
    return SeriesFile(write(f"{header} / 2019,{numbers} / 2020,{numbers}"))


@pytest.mark.parametrize(
    ("header", "series", "column"),
    [
        (SHOPS, "Turnover.Online", 2),
        (SHOPS, "Turnover (millions).Total", 1),
        (SHOPS, "Online as a share of Total", 3),
        (SHOPS, "Change on last quarter.Online", 5),
        (GROUPS, "Prices.PPI", 2),
        (GROUPS, "Weekly", 4),
        (WRAPPED, "Consumer prices", 1),
        (WRAPPED, "Consumer", 1),
        (WRAPPED, "Unemployment", 3),
        (CENTRED, "Sales.A", 1),
        (CENTRED, "Staff.A", 4),
        (NESTED, "Nominal.Work.b", 8),
        (",Exports,,Imports,, / Year,Goods,Services,Goods,Oil,Services", "Imports.Services", 5),
    ],
)
def test_a_column_is_found_by_its_whole_heading(write, header, series, column):
    assert list(source_under(write, header).series(series)) == [column + 0.5] * 2


def test_each_name_shows_the_group(write):
    assert source_under(write, SHOPS).names == [
        "Turnover.Total",
        "Turnover.Online",
        "Online.Total",
        "Change on.Total",
        "Change on.Online",
    ]


def test_a_group_is_not_taken_for_its_first_member(write):
    with pytest.raises(InputError, match="2 series match 'Prices'"):
        source_under(write, GROUPS).series("Prices")


def test_a_row_that_describes_each_column_is_not_spread(write):
    assert source_under(write, "Adjustment,SA,,SA / Year,a,b,c").matching("SA") == ["a", "c"]
