"""The jobs and outputs of Suarez-Farinas, Pedreira and Medeiros (2004)."""

from macronets.papers.lgnn.settings import Settings
from macronets.replication.plan import Job, Plan

_HERE = "macronets.papers.lgnn"
# Rough costs. The L²GNN's are for one start and one path, at the default 5,000 rounds.
_SECONDS = {"lynx": 0.05, "sunspots": 0.18, "rivals": 0.25, "networks": 0.85, "examples": 0.3}
_DEFAULT_ROUNDS = 5000


def _jobs(settings: Settings) -> list[Job]:
    def job(name: str, function: str, seconds: float, **arguments: object) -> Job:
        series = "lynx" if name == "lynx" else "sunspots"
        function = f"{_HERE}.experiment:run_{function}"
        random = name != "rivals" or settings.sunspots.simulated
        return Job(name, function, (series,), arguments, seconds, random, experiment=series)

    network = settings.network
    sunspots = settings.sunspots
    degree = settings.degree
    own = {"degree": degree, "network": network, "details": settings.details}
    rivals = settings.rivals.changed({"ncstar": {"search": dict(settings.ncstar_search)}})
    # Half of the cost lies in the starting values, and half in the rounds.
    one_search = (1 + network.max_iter / _DEFAULT_ROUNDS) / 2
    effort = network.n_starts * network.n_paths * one_search
    examples = f"{_HERE}.examples:run_examples"
    return [
        job("lynx", "l2gnn", _SECONDS["lynx"] * effort, sample=settings.lynx, **own),
        job("sunspots", "l2gnn", _SECONDS["sunspots"] * effort, sample=sunspots, **own),
        job("rivals", "rivals", _SECONDS["rivals"], sunspots=sunspots, rivals=rivals),
        job(
            "networks",
            "networks",
            _SECONDS["networks"],
            degree=degree,
            sunspots=sunspots,
            rivals=rivals,
        ),
        Job("examples", examples, arguments=dict(settings.examples), seconds=_SECONDS["examples"]),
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
    settings=Settings,
    jobs=_jobs,
    frames=("forecasts", "later", "lags", "sizes", "parameters", "fits", "examples", "paths"),
    tables=(
        *("1", "text", "accuracy", "errors", "printed", "sizes"),
        *("lynx_estimates", "sunspots_estimates", "examples"),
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
        "The paper gives no grid of starting slopes, stopping rule or bounds. The main grid, 1, 3, "
        "..., 39, is second-hand: R's tsDyn uses it for a related model of the third author's.",
        "The main reading has no global linear term, as in eqs. 4 and 17. Eq. 14 shows one, and "
        "another reading adds it.",
        "Four rivals are re-estimated from their stated forms, since their fits were not found. "
        "Chen's threshold variable is chosen by BIC, and the SNN and NCSTAR get the L²GNN's lags.",
        "The examples are printed without the leading minus of eq. 3. Examples 1 to 3 are taken "
        "as printed, and Example 4 with the minus, which its stated roots need.",
    ),
)
