"""The jobs and outputs of Suarez-Farinas, Pedreira and Medeiros (2004)."""

from macronets.papers.lgnn.settings import Settings
from macronets.replication.plan import Job, Plan

_HERE = "macronets.papers.lgnn"


def _jobs(settings: Settings) -> list[Job]:
    def job(name: str, function: str, seconds: float, **arguments: object) -> Job:
        series = "lynx" if name == "lynx" else "sunspots"
        function = f"{_HERE}.experiment:run_{function}"
        random = name != "rivals"
        return Job(name, function, (series,), arguments, seconds, random, experiment=series)

    network, sunspots, degree = settings.network, settings.sunspots, settings.degree
    own = {"degree": degree, "network": network, "details": settings.details}
    rivals = settings.rivals.changed({"ncstar": {"search": dict(settings.ncstar_search)}})
    effort = network.n_starts * network.n_paths * (0.5 + network.max_iter / 10_000)
    return [
        job("lynx", "l2gnn", 0.07 * effort, sample=settings.lynx, **own),
        job("sunspots", "l2gnn", 0.25 * effort, sample=sunspots, **own),
        job("rivals", "rivals", 0.3, sunspots=sunspots, rivals=rivals),
        job("networks", "networks", 0.7, degree=degree, sunspots=sunspots, rivals=rivals),
        Job("examples", f"{_HERE}.examples:run_examples", (), dict(settings.examples), 0.3),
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
        "The paper gives no grid of starting slopes, stopping rule or bounds. Ours is the grid, of "
        "four, that fits best in sample, and the optimiser runs until it converges.",
        "The model has no global linear term, as in eqs. 4 and 17, although eq. 14 shows one.",
        "Four rivals are re-estimated from their stated forms, since their fits were not found. "
        "Chen's threshold variable is chosen by BIC, and the SNN and NCSTAR get the L²GNN's lags.",
        "The examples are printed without the leading minus of eq. 3. Examples 1 to 3 are taken "
        "as printed, and Example 4 with the minus, which its stated roots need.",
    ),
)
