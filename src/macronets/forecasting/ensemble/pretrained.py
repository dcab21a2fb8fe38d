"""The networks that were trained on FRED-MD. tools/pretrain.py writes them."""

from functools import cache
from importlib.resources import files
from io import BytesIO
from typing import Any

import numpy as np

from macronets.forecasting.ensemble.shared_network import Network
from macronets.forecasting.preprocessing.sample import letter_of

YEARS = range(1974, 2026, 3)  # a set has seen nothing dated in its year or later


def vintage(origin: Any) -> tuple[str, int] | None:
    """The frequency and year of the newest weights that an origin could have had, if any."""
    if (letter := letter_of(origin)) not in ("M", "Q"):
        return None
    begun = origin.asfreq("M", "S").year  # a fiscal year is named by its end
    years = [year for year in YEARS if year <= begun]
    return (letter, years[-1]) if years else None


def array_name(frequency: str, year: int, linear: bool, part: str) -> str:
    """Where a matrix lies in the file of weights."""
    return f"{frequency}{year}_{'linear' if linear else 'network'}_{part}"


@cache
def pretrained(frequency: str, year: int, linear: bool = False) -> Network:
    """One set of weights, or its twin without hidden units."""
    content = files("macronets.forecasting.ensemble").joinpath("weights/fred_md.npz").read_bytes()
    with np.load(BytesIO(content)) as arrays:
        names = (array_name(frequency, year, linear, part) for part in Network._fields)
        return Network(*(arrays[name].astype(float) for name in names))
