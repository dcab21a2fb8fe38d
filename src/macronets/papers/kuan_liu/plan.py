"""The jobs and outputs of Kuan and Liu (1995)."""

from datetime import date

from macronets.errors import ConfigError
from macronets.papers.kuan_liu.names import CURRENCIES, NAMED, NOON_RATES
from macronets.replication.plan import Job, Plan, Settings

_HERE = "macronets.papers.kuan_liu"
_SEEDS_A_JOB = 5


def _series(settings: Settings) -> dict[str, str]:
    return {code: CURRENCIES[code].series for code in settings["currencies"]}


def _design(settings: Settings) -> dict[str, object]:
    """The arguments that every job takes."""
    sample, networks = settings["sample"], settings["networks"]
    for key in ("first", "last"):
        try:
            date.fromisoformat(sample[key])
        except ValueError:
            raise ConfigError(f"kuan_liu.sample.{key}: there is no day {sample[key]}") from None
    first, last = (date.fromisoformat(sample[key]) for key in ("first", "last"))
    needed = max(settings["test_days"]) + 2 * max(networks["lags"]) + networks["burn_in"] + 2
    if (last - first).days * 5 / 7 < needed:
        raise ConfigError(
            f"kuan_liu.sample: {sample['first']} to {sample['last']} is shorter than the {needed} "
            "days that test_days, networks.lags and networks.burn_in need"
        )
    candidates = len(networks["lags"]) * len(networks["hidden_units"])
    if networks["selected"] > candidates:
        raise ConfigError(f"kuan_liu.networks.selected is more than the {candidates} candidates")
    return {"sample": sample, "test_days": settings["test_days"]}


def _jobs(settings: Settings) -> list[Job]:
    series = _series(settings)
    shared, names = _design(settings) | {"currencies": series}, tuple(series.values())
    return [
        Job(
            "networks",
            f"{_HERE}.experiment:run_networks",
            names,
            shared | {"networks": settings["networks"]},
            seconds=2 * len(series),
        ),
        Job(
            "arma",
            f"{_HERE}.benchmarks:run_arma",
            names,
            shared | settings["arma"],
            seconds=6 * len(series),
        ),
    ]


def _robustness_jobs(settings: Settings) -> list[Job]:
    own, series = settings["robustness"], _series(settings)
    shared = _design(settings) | {"networks": settings["networks"]}

    def job(name: str, function: str, used: dict[str, str], seconds: float, **more: object) -> Job:
        arguments = {"design": shared | {"currencies": used}, **more}
        return Job(name, f"{_HERE}.variations:{function}", tuple(used.values()), arguments, seconds)

    few = own["few_iterations"]
    jobs = [job("choices", "run_choices", series, 6 * len(series), few_iterations=few)]
    if named := {code: name for code, name in series.items() if code in NAMED}:
        jobs.append(job("named_seeds", "run_named", named, own["seeds"] / 4, seeds=own["seeds"]))
    seeds = list(range(1, own["selection_seeds"] + 1))
    for at in range(0, len(seeds), _SEEDS_A_JOB):
        some = seeds[at : at + _SEEDS_A_JOB]
        cost = len(some) * len(series)
        jobs.append(job(f"seeds_{some[0]}", "run_seeds", series, cost, seeds=some))
    for code in own["noon_rates"]:
        used = {code: NOON_RATES[code]}
        jobs.append(job(f"noon_{code}", "run_noon", used, 10, span=own["later_days"]))
    return jobs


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
    jobs=_jobs,
    robustness_jobs=_robustness_jobs,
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
