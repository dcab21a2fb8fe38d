"""The jobs and outputs of Kuan and Liu (1995)."""

from macronets.papers.kuan_liu.names import CURRENCIES, TABLES
from macronets.papers.kuan_liu.settings import Settings
from macronets.replication.plan import Job, Plan

_HERE = "macronets.papers.kuan_liu"
# Rough costs for one currency.
_SECONDS_TO_SEARCH = 0.5
_SECONDS_TO_REFINE = {"own": 0.1, "minpack": 0.3}  # 18 networks, in up to 500 iterations
_SECONDS_TO_FORECAST = 0.12  # with the same 18
_SECONDS_AN_ARMA_ORDER = 0.07
_SECONDS_FOR_THE_RANDOM_WALK = 0.09
_SHARE_OF_TABLE_VII = 0.15  # in the cost of the named networks
_GROWTH_BY_OTHER_LAG = 1.1


def _jobs(settings: Settings) -> list[Job]:
    codes = settings.currencies
    sample = settings.sample
    networks = settings.networks
    needed: list[str] = list(codes)
    if sample.drop_stale or networks.other_lags:
        needed += [code for code in TABLES.values() if code not in codes]
    series = tuple(CURRENCIES[code].series(sample.prices) for code in needed)

    growth = 1 + _GROWTH_BY_OTHER_LAG * networks.other_lags
    refining = _SECONDS_TO_REFINE[str(networks.solver)] * (networks.max_iter or 0) / 500
    second_step = growth * (refining + _SECONDS_TO_FORECAST)
    both_steps = growth * _SECONDS_TO_SEARCH + second_step
    named = second_step if settings.named else _SHARE_OF_TABLE_VII * second_step
    linear = _SECONDS_AN_ARMA_ORDER * settings.arma.largest_order + _SECONDS_FOR_THE_RANDOM_WALK

    def job(name: str, module: str, seconds: float, *keys: str, random: bool = True) -> Job:
        own = {key: getattr(settings, key) for key in ("currencies", "sample", "test_days", *keys)}
        function = f"{_HERE}.{module}:run_{name}"
        return Job(name, function, (), own, seconds * len(codes), random, optional=series)

    return [
        job("networks", "experiment", both_steps, "networks"),
        job("named", "experiment", named, "networks", "named"),
        job("arma", "benchmarks", linear, "arma", random=sample.is_random),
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
        "The paper gives no stopping rule for MINPACK. We allow it 500 trial steps, and most fits "
        "use them all on a sum of squares that is nearly flat.",
        "The paper gives no method for ARMA and no formula for Mizrach's test. We use exact "
        "likelihood, and Bartlett weights on uncentred products up to lag n^(1/3) + 1.",
    ),
)
