"""The paper's 20 price indices, keyed as its tables' columns, and the series behind them."""

from typing import Literal

AREAS = {
    "usa": ("usa", "US"),
    "euro_area": ("ea", "Euro area"),
    "germany": ("deu", "Germany"),
    "france": ("fra", "France"),
    "spain": ("esp", "Spain"),
    "italy": ("ita", "Italy"),
    "japan": ("jpn", "Japan"),
}
BROAD = [f"{area}/{kind}" for area in AREAS for kind in ("cpi", "ppi")]
_PARTS = ("food", "energy", "services")
COMPONENTS = [f"{area}/{kind}" for area in ("usa", "euro_area") for kind in _PARTS]
# Each index with the table that holds it.
INDICES = dict.fromkeys(BROAD, "3") | dict.fromkeys(COMPONENTS, "4")
# Those for which section 4 finds the thick model significantly better.
SIGNIFICANT = ["usa/cpi", "usa/ppi", "euro_area/ppi", "germany/cpi", "italy/ppi"]
SIGNIFICANT += ["japan/cpi", "japan/ppi"]
# Those of Figures 4 and 5.
PLOTTED = ("usa/cpi", "germany/cpi")
# Section 3.4.2. It gives no end outside the US.
SAMPLES = {
    "usa": {"start": "1970-01", "split": "1990-01", "end": "2003-01"},
    "others": {"start": "1980-01", "split": "1995-01", "end": "2003-01"},
}


def group_of(index: str) -> Literal["usa", "others"]:
    """Its key in `samples`."""
    return "usa" if index.startswith("usa/") else "others"


def sources(index: str, us_cpi: str) -> tuple[str, str]:
    """The names of its prices and its unemployment rate."""
    area, kind = index.split("/")
    code = AREAS[area][0]
    prices = f"{code}_{kind}" if index in BROAD else f"{code}_cpi_{kind}"
    return us_cpi if index == "usa/cpi" else prices, f"{code}_unemployment"


def name_of(index: str) -> str:
    """For a reader: US CPI, Euro area services."""
    area, kind = index.split("/")
    return f"{AREAS[area][1]} {kind.upper() if index in BROAD else kind}"


def months(first: str, last: str) -> int:
    """How many months `last` is after `first`."""
    return 12 * (int(last[:4]) - int(first[:4])) + int(last[5:]) - int(first[5:])


def rolling_window(start: str, split: str, least_rows: int) -> int:
    """The rows of a window that is as long as the sample up to its split."""
    return max(months(start, split) + 1, least_rows)
