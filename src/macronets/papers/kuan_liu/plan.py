"""The jobs and outputs of Kuan and Liu (1995)."""

from macronets.papers.kuan_liu.names import CURRENCIES
from macronets.papers.kuan_liu.settings import Settings
from macronets.replication.plan import Job, Plan

_HERE = "macronets.papers.kuan_liu"


def _jobs(settings: Settings) -> list[Job]:
    series = {code: CURRENCIES[code].series for code in settings.currencies}
    shared = {"currencies": series, "sample": settings.sample, "test_days": settings.test_days}
    names = tuple(series.values())
    networks, arma = shared | {"networks": settings.networks}, shared | dict(settings.arma)
    return [
        Job("networks", f"{_HERE}.experiment:run_networks", names, networks, 2 * len(names)),
        Job("arma", f"{_HERE}.benchmarks:run_arma", names, arma, 6 * len(names), random=False),
    ]


PLAN = Plan(
    authors="Kuan and Liu (1995)",
    citation=(
        "Kuan, C.-M. and T. Liu (1995). Forecasting exchange rates using feedforward and recurrent "
        "neural networks. Journal of Applied Econometrics 10, 347-364."
    ),
    question=(
        "Do networks chosen by predictive stochastic complexity forecast the size or the sign of "
        "daily exchange-rate changes better than a random walk?"
    ),
    settings=Settings,
    jobs=_jobs,
    frames=("forecasts", "psc", "arma_search"),
    tables=(*"1234567", "named", "summary", "arma_search"),
    figures={
        "psc": (
            "Predictive stochastic complexity (PSC) by lags and hidden units, in per cent above "
            "the variance of the changes on the same days, on the longest estimation sample. "
            "Numbers mark the selected networks by rank."
        ),
        "test_errors": (
            "The test RMSPE of each selected network after nonlinear least squares, relative to "
            "the random walk's. Filled marks are significantly better by Mizrach's test. Ratios "
            "above the scale are drawn at its top and written there."
        ),
    },
    headline_figure="test_errors",
    warm_up=f"{_HERE}.experiment:warm_up",
    departures=(
        "We could not obtain the authors' opening bids. Verbeek's daily rates for the same "
        "dates stand in, with 1,241 prices for their 1,245, so conclusions can be compared more "
        "safely than cells.",
        "All five rates are in US dollars per unit of the currency; the paper excepts the pound. "
        "A day of no change counts as a fall.",
        "The constant s starts the inverse of the Newton matrix, as in recursive least squares. "
        "The appendix puts it on the matrix itself.",
        "A recurrent network keeps the first step's lagged states in the test period, as it does "
        "in the second step. The paper does not say which states it forecasts with.",
        "Least squares uses our own Levenberg-Marquardt in place of MINPACK's, with our stopping "
        "rule. ARMA models are fitted by exact maximum likelihood; the paper names no method.",
        "Mizrach's statistic uses Bartlett weights on uncentred products up to lag n^(1/3) + 1. "
        "The paper gives no formula.",
        "Table VII shows its networks in every test period, whether or not PSC selects them.",
    ),
)
