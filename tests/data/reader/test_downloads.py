"""Real files of statistics offices, against the readings recorded beside them."""

import csv
from pathlib import Path

import pandas as pd
import pytest

from macronets.data.reader.read import read_series
from macronets.dates.periods import to_periods


def check_readings(folder):
    with (folder / "expected.csv").open(encoding="utf-8") as file:
        cases = list(csv.DictReader(file))
    assert len(cases) >= 13
    for case in cases:
        y = read_series(folder / case["file"], case["series"] or None)
        found = [str(y.index[0]), str(y.index[-1]), str(y.count())]
        assert found == [case[k] for k in ("first", "last", "observations")], case
        values = [float(case[k]) for k in ("first_value", "last_value", "sum")]
        assert [y.iloc[0], y.iloc[-1], y.sum()] == pytest.approx(values, rel=1e-10), case


def test_every_download_gives_its_recorded_reading(downloads_dir):
    check_readings(downloads_dir)


def test_every_invented_file_gives_its_recorded_reading():
    check_readings(Path(__file__).parent / "files")


def test_plain_files_read_as_pandas_reads_them(data_dir):
    paths = sorted(data_dir.glob("*.csv"))
    assert paths
    for path in paths:
        y, plain = read_series(path).dropna(), pd.read_csv(path, dtype=str).dropna()
        assert y.name == path.stem
        assert list(y) == [float(text) for text in plain["value"]], path
        assert y.index.equals(to_periods(pd.DatetimeIndex(plain["date"]))), path
