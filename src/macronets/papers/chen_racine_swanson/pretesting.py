"""The tests of section 4.1, on the whole sample."""

from collections.abc import Mapping

import pandas as pd

from macronets.forecasting.forecasters import Direct, Past
from macronets.papers.chen_racine_swanson.settings import Pretests, Sample
from macronets.papers.chen_racine_swanson.variables import variables
from macronets.statistics import pretests as tests


def pretests(
    data: Mapping[str, pd.Series], seed: int, sample: Sample, max_lags: int, lags: Pretests
) -> dict[str, pd.DataFrame]:
    """Unit roots in each variable, then the regression of inflation on all lags of both."""
    frame = variables(data, sample)
    if sample.last_origin != "latest":
        frame = frame.loc[: pd.Period(sample.last_origin) + 1]
    results = {}
    # The paper does not say whether inflation was tested from its own start or from the gap's.
    shorter = frame["inflation"].loc[frame["gap"].first_valid_index() :]
    for name, column in (*frame.items(), ("shorter", shorter)):
        x = column.loc[column.first_valid_index() :].to_numpy()
        results[name, "adf"] = tests.augmented_dickey_fuller(x, "n", lags.adf_lags)
        results[name, "adf_chosen_lags"] = tests.augmented_dickey_fuller(x, "n")
        results[name, "phillips_perron"] = tests.phillips_perron(x, "n", lags.phillips_perron_lags)
    past = Past(frame["inflation"].to_numpy(), frame[["gap"]].to_numpy())
    X, y, _ = Direct(None, max_lags, max_lags).rows(past, 1)
    for test in (tests.reset, tests.cusum, tests.cusum_of_squares, tests.white):
        results["regression", test.__name__] = test(X, y)
    for lagged in (tests.arch_lm, tests.breusch_godfrey):
        results["regression", lagged.__name__] = lagged(X, y, lags.residual_lags)
    span = f"{frame.index[0]} to {frame.index[-1]}"
    rows = [
        {"subject": subject, "test": key, **vars(result), "span": span}
        for (subject, key), result in results.items()
    ]
    return {"pretests": pd.DataFrame(rows)}
