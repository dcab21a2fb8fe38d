"""The ARMA search of section 4, and the ARMA forecasts of Table VI."""

from collections.abc import Mapping, Sequence

import pandas as pd

from macronets.forecasting.arma import ARMA, fit_orders
from macronets.papers.kuan_liu.names import NAMED, RANDOM_WALK, model_name, parts_of
from macronets.papers.kuan_liu.sample import changes, hold_out
from macronets.papers.kuan_liu.settings import Sample


def run_arma(
    data: Mapping[str, pd.Series],
    seed: int,
    currencies: Mapping[str, str],
    sample: Sample,
    test_days: Sequence[int],
    largest_order: int,
    benchmarks: Sequence[Sequence[int]],
) -> dict[str, pd.DataFrame]:
    """The job behind Table VI. The search describes the whole sample and informs no forecast."""
    runs, search = [], []
    for code, name in currencies.items():
        y = changes(data[name], **dict(sample))
        for (p, q), fit in fit_orders(y.to_numpy(), largest_order, largest_order).items():
            search.append((code, p, q, fit.n, fit.log_likelihood, fit.information_criterion("sic")))
        wanted = [RANDOM_WALK, *(model_name("arma", p, q) for p, q in benchmarks)]
        wanted += [model for model in NAMED.get(code, ()) if parts_of(model)[0] == "arma"]
        models = {model: ARMA(*parts_of(model)[1:]) for model in wanted}
        runs += [hold_out(y, models, days, seed).assign(currency=code) for days in test_days]
    return {
        "forecasts": pd.concat(runs, ignore_index=True).assign(estimator="ml", rank=0),
        "arma_search": pd.DataFrame(
            search, columns=["currency", "p", "q", "n", "log_likelihood", "sic"]
        ),
    }
