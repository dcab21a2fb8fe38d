"""The jobs and outputs of Suarez-Farinas, Pedreira and Medeiros (2004)."""

from macronets.errors import ConfigError
from macronets.replication.plan import Job, Plan, Settings

_HERE = "macronets.papers.lgnn"
_SEEDS_A_JOB = 20
_FEWEST_ROWS = 50


def _check(settings: Settings) -> None:
    lynx, sunspots = settings["lynx"], settings["sunspots"]
    for name, own, end in (("lynx", lynx, "last"), ("sunspots", sunspots, "estimation_last")):
        if int(own[end]) - int(own["first"]) + 1 - own["candidate_lags"] < _FEWEST_ROWS:
            raise ConfigError(
                f"lgnn.{name}.{end}: {own['first']} to {own[end]} leaves fewer than "
                f"{_FEWEST_ROWS} years after the lags"
            )
    if sunspots["last"] <= sunspots["estimation_last"]:
        raise ConfigError("lgnn.sunspots.last must come after estimation_last")
    ranges = {"network": settings["network"], "robustness": settings["robustness"]}
    for name, own in ranges.items():
        if own["slope_range"][0] > own["slope_range"][1]:
            raise ConfigError(f"lgnn.{name}.slope_range must be [low, high]")


def _design(settings: Settings, *more: str) -> dict[str, object]:
    _check(settings)
    return {key: settings[key] for key in ("degree", "network", *more)}


def _jobs(settings: Settings) -> list[Job]:
    lynx, sunspots = _design(settings, "lynx"), _design(settings, "sunspots", "rivals")
    return [
        Job("lynx", f"{_HERE}.experiment:run_lynx", ("lynx",), lynx, 1),
        Job("sunspots", f"{_HERE}.experiment:run_sunspots", ("sunspots",), sunspots, 3),
        Job("examples", f"{_HERE}.examples:run_examples", (), settings["examples"], 6),
    ]


def _robustness_jobs(settings: Settings) -> list[Job]:
    own, design = settings["robustness"], _design(settings, "lynx", "sunspots", "rivals")

    def job(name: str, function: str, seconds: float, **arguments: object) -> Job:
        function = f"{_HERE}.variations:{function}"
        return Job(name, function, ("lynx", "sunspots"), {"design": design, **arguments}, seconds)

    seeds, few = list(range(1, own["seeds"] + 1)), own["variant_seeds"]
    shares = [seeds[at : at + _SEEDS_A_JOB] for at in range(0, len(seeds), _SEEDS_A_JOB)]
    choices = {key: own[key] for key in ("searches", "slope_range")}
    return [
        *(job(f"seeds_{some[0]}", "run_seeds", len(some), seeds=some) for some in shares),
        job("later", "run_later", 2 * few, seeds=few),
        job("choices", "run_choices", 3 * few, seeds=few, **choices),
    ]


PLAN = Plan(
    authors="Suárez-Fariñas, Pedreira and Medeiros (2004)",
    citation=(
        "Suárez-Fariñas, M., C. E. Pedreira and M. C. Medeiros (2004). Local global neural "
        "networks: a new approach for nonlinear time series modeling. Journal of the American "
        "Statistical Association 99, 1092-1107."
    ),
    question=(
        "Does a network of local linear models forecast the annual sunspot number better than a "
        "linear autoregression and five nonlinear rivals?"
    ),
    jobs=_jobs,
    robustness_jobs=_robustness_jobs,
    frames=("forecasts", "lags", "sizes", "parameters", "fits", "models", "examples", "paths"),
    tables=(
        "1",
        "text",
        "accuracy",
        "errors",
        "sizes",
        "lynx_estimates",
        "sunspots_estimates",
        "examples",
    ),
    figures={
        "forecasts": (
            "One-step forecasts of the sunspot number from each model, with coefficients held at "
            "their values on the estimation sample."
        ),
        "squared_errors": (
            "Squared forecast errors, cumulated, less those of the L²GNN. A rival whose line ends "
            "below zero has the lower RMSE."
        ),
        "lynx": "The L²GNN fitted to the lynx series, and the activation level of each pair.",
        "figure_1": "Figure 1. An activation-level function with slope 1 and edges at -10 and 10.",
        "figure_3": "Figure 3. Example 1, simulated: two explosive regimes and one lag.",
        "figure_4": "Figure 4. Example 2, simulated: two explosive regimes and two lags.",
        "figure_5": (
            "Figure 5. Example 3, in absolute value. The path explodes if an element δ of a "
            "direction is zero, and stays bounded if it is not. Every other value is small."
        ),
        "figure_6": (
            "Figure 6. Example 4, simulated, with unit roots. With δ = 1 the path drifts far "
            "upwards, and then collapses."
        ),
    },
    headline_figure="squared_errors",
    warm_up=f"{_HERE}.experiment:warm_up",
    departures=(
        "Table 1 and the lynx fit use the paper's numbers of neuron pairs. What the BIC chooses "
        "here is shown beside them.",
        "The paper gives no grid of starting slopes, stopping rule or bounds. Ours are in the "
        "config; no pair may cover fewer than two effective observations for each coefficient.",
        "The model has no global linear term, as in eqs. 4 and 17. The first block of columns in "
        "eq. 14 is read as a slip.",
        "The threshold variable of Chen's SETAR was not found. It is chosen by BIC among the lags "
        "and their sums, differences and products, so that column is a re-estimated model.",
        "The Bayesian network, the stochastic network and NCSTAR are re-estimated from their "
        "stated forms. The last two get the L²GNN's lags, and a size chosen by BIC.",
        "The examples are printed without the leading minus of eq. 3. Examples 1 to 3 are taken "
        "as printed, and Example 4 with the minus, which its stated roots need. A table shows "
        "both signs.",
        "The printed forecasts of the Bayesian network give an RMSE of 12.9 and an MAE of 9.9, "
        "not the printed 13.8 and 11.2, and the printed L²GNN beats the AR in 10 years, not 11. "
        "The scorecard compares with the printed figures.",
    ),
)
