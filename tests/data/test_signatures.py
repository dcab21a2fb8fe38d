"""A file is recognised as a series of the catalogue across vintages and bases, and only then."""

import itertools

import pytest

from macronets.data.catalogue import catalogue
from macronets.data.embedded import embedded_series
from macronets.data.signatures import known_signatures, known_spans, likeness, recognised, signature
from macronets.data.sources import find_series

YEARS = ("1960-01", "2009-12")


@pytest.mark.parametrize(
    ("held", "named"),
    [
        ("usa_cpi", "usa_cpi_sa"),
        ("usa_gdp_deflator", "usa_gdp_deflator_1995"),
        ("usa_real_gdp_2008", "usa_real_gdp_vintages"),
    ],
)
def test_another_vintage_on_another_base_is_the_same_series(held, named):
    assert likeness(3.7 * embedded_series(held), named, ("1960Q1", "1995Q4")) == "same"


@pytest.mark.parametrize(
    ("held", "named"),
    [
        ("usa_cpi", "can_cpi"),
        ("usa_ppi", "usa_cpi"),
        ("usa_unemployment", "deu_unemployment"),
        ("usd_per_chf", "usd_per_dem_opening"),
        ("lynx", "sunspots"),
        ("usa_cpi", "usa_gdp_deflator"),
    ],
)
def test_another_series_is_not(held, named):
    assert likeness(embedded_series(held), named, YEARS) == "other"


def test_a_series_that_is_cut_short_is_a_part_and_later_years_alone_are_another():
    prices = embedded_series("usa_cpi")
    assert likeness(prices.loc["1975":], "usa_cpi", YEARS) == "part"
    assert likeness(prices.loc["1975":], "usa_cpi", ("1980-01", "2003-01")) == "same"
    assert likeness(prices.loc["2010":], "usa_cpi", YEARS) == "other"


@pytest.mark.parametrize(
    ("name", "span", "kept", "expected"),
    [
        ("sunspots", ("1700", "1998"), slice("1998"), "same"),
        ("sunspots", ("1700", "1998"), slice("1997"), "part"),
        ("lynx", ("1700", "1998"), slice(None), "same"),
        ("lynx", ("1700", "1998"), slice("1925"), "part"),
        ("usa_cpi", YEARS, slice("2008-12"), "part"),
        ("usd_per_gbp", ("1980-03-01", "1985-01-28"), slice("1980-03-05", None), "same"),
        ("usd_per_gbp", ("1980-03-01", "1985-01-28"), slice("1980-08-01", None), "part"),
    ],
)
def test_a_part_lacks_either_end_of_what_the_paper_uses(name, span, kept, expected):
    assert likeness(embedded_series(name).loc[kept], name, span) == expected


@pytest.mark.parametrize(
    ("held", "neighbour"), [("ea_cpi_food", "fra_cpi"), ("can_unemployment", "usa_unemployment")]
)
def test_a_neighbour_that_moves_alike_is_no_copy(data_dir, held, neighbour):
    assert recognised(find_series(held, data_dir, offline=True).series, [neighbour]) == ""


def test_a_copy_is_recognised_by_its_early_years_alone():
    candidates = ["can_cpi", "usa_cpi", "ita_cpi"]
    prices = embedded_series("usa_cpi").copy()
    prices.loc["1985":] *= 5
    assert recognised(prices, candidates) == "usa_cpi"
    assert recognised(embedded_series("usa_cpi_energy"), candidates) == ""


def test_the_signatures_are_those_of_the_reference_copies(data_dir):
    for name, numbers in known_signatures().items():
        series = find_series(name, data_dir, offline=True).series
        assert signature(series, catalogue()[name].kind) == pytest.approx(numbers, abs=0.051)
        assert known_spans()[name] == (
            str(series.dropna().index[0]),
            str(series.dropna().index[-1]),
        )


def test_no_countrys_prices_pass_for_anothers(data_dir):
    names = [name for name in catalogue() if len(name) == 7 and name.endswith("_cpi")]
    assert len(names) >= 12
    series = {name: find_series(name, data_dir, offline=True).series for name in names}
    for held, named in itertools.product(names, names):
        assert (likeness(series[held], named, YEARS) == "same") == (held == named)
