"""The jobs and outputs of Kuan and Liu (1995)."""

from macronets.papers.kuan_liu.names import CURRENCIES
from macronets.papers.kuan_liu.settings import Settings
from macronets.replication.plan import Job, Plan

_HERE = "macronets.papers.kuan_liu"
# Rough costs for one currency.
_SECONDS_TO_SELECT = 0.8
_SECONDS_FOR_THE_NAMED = 0.3
_SECONDS_FOR_TABLE_VII = 0.05
_SECONDS_AN_ARMA_ORDER = 0.1


def _jobs(settings: Settings) -> list[Job]:
    codes = settings.currencies
    sample = settings.sample
    search = _SECONDS_AN_ARMA_ORDER * settings.arma.largest_order + _SECONDS_AN_ARMA_ORDER
    named = _SECONDS_FOR_THE_NAMED if settings.named else _SECONDS_FOR_TABLE_VII
    series = tuple(CURRENCIES[code].series(sample.prices) for code in codes)

    def job(name: str, module: str, seconds: float, *keys: str, random: bool = True) -> Job:
        own = {key: getattr(settings, key) for key in ("currencies", "sample", "test_days", *keys)}
        function = f"{_HERE}.{module}:run_{name}"
        return Job(name, function, (), own, seconds * len(codes), random, optional=series)

    return [
        job("networks", "experiment", _SECONDS_TO_SELECT, "networks"),
        job("named", "experiment", named, "networks", "named"),
        job("arma", "benchmarks", search, "arma", random=sample.shuffled),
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
    frames=("forecasts", "psc", "arma_search", "samples"),
    tables=(*"1234567", "summary", "drift", "tolerance", "named", "selected", "arma_search"),
    figures={
        "psc": "Predictive stochastic complexity (PSC) above the variance of the same days, on the "
        "longest estimation sample. Numbers mark the selected networks by rank.",
        "test_errors": (
            "The test RMSPE of each network that our search selects, after least squares, over the "
            "random walk's, which has no drift (found after seeing results†). Filled marks are "
            "significantly better by Mizrach's test. Ratios above the scale are written at its top."
        ),
    },
    headline_figure="test_errors",
    warm_up=f"{_HERE}.experiment:warm_up",
    departures=(
        "We could not obtain the authors' opening bids. Verbeek's daily rates for the same "
        "dates stand in, with 1,241 prices for their 1,245 and more days of no change. All are in "
        "US dollars per unit; the text excepts the pound, but its Table VI shows a falling price.",
        "A day of no change counts as a rise†, which on our prices gives Table VI's shares of "
        "rises. Table VII implies that the authors count their few such days as misses†.",
        "A recurrent network keeps the first step's lagged states in the test period, as it does "
        "in the second step. The paper does not say which states it forecasts with.",
        "Least squares uses our own Levenberg-Marquardt and stopping rule in place of MINPACK's.",
        "The paper gives no method for ARMA and no formula for Mizrach's test. We use exact "
        "likelihood, and Bartlett weights on uncentred products up to lag n^(1/3) + 1.",
    ),
)
