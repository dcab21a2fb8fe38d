"""The ARMA search of section 4, and the linear forecasts of Table VI."""

from collections.abc import Iterable, Mapping, Sequence

import pandas as pd

from macronets.forecasting.arma import ARMA, fit_orders
from macronets.papers.kuan_liu.names import DRIFT, RANDOM_WALK, SINGLED_OUT, model_name, parts_of
from macronets.papers.kuan_liu.sample import changes, hold_out
from macronets.papers.kuan_liu.settings import Arma, Sample


def run_arma(
    data: Mapping[str, pd.Series],
    seed: int,
    currencies: list[str],
    sample: Sample,
    test_days: list[int],
    arma: Arma,
) -> dict[str, pd.DataFrame]:
    """The job behind Table VI."""
    return linear_models(changes(data, seed, currencies, sample, test_days), seed, test_days, arma)


def linear_models(
    series: Iterable[tuple[str, pd.Series]], seed: int, test_days: Sequence[int], arma: Arma
) -> dict[str, pd.DataFrame]:
    """For each code and its changes. The search covers the whole sample and informs no forecast."""
    runs = []
    search = []
    samples = []
    for code, y in series:
        fits = fit_orders(y.to_numpy(), arma.largest_order, arma.largest_order, arma.constant)
        for (p, q), fit in fits.items():
            search.append((code, p, q, fit.n, fit.log_likelihood, fit.information_criterion("sic")))
        wanted = [RANDOM_WALK, *(model_name("arma", p, q) for p, q in arma.benchmarks)]
        wanted += [model for model in SINGLED_OUT.get(code, ()) if model.startswith("arma")]
        models = {m: ARMA(*parts_of(m)[1:], arma.constant) for m in wanted} | {DRIFT: ARMA(0, 0)}
        for days in test_days:
            runs.append(hold_out(y, models, days, seed).assign(test_days=days, currency=code))
            known = y.to_numpy()[:-days]
            counts = len(known), (known > 0).sum(), (known == 0).sum(), (y == 0).sum()
            samples.append((code, days, *counts, known.mean()))
    if not runs:
        return {}
    described = ["currency", "test_days", "n", "rises", "unchanged", "all_unchanged", "mean"]
    return {
        "forecasts": pd.concat(runs, ignore_index=True).assign(estimator="ml", rank=0),
        "arma_search": pd.DataFrame(
            search, columns=["currency", "p", "q", "n", "log_likelihood", "sic"]
        ),
        "samples": pd.DataFrame(samples, columns=described),
    }
