"""What the paper leaves open."""

from typing import Any

from macronets.papers.lgnn.settings import Settings
from macronets.replication.readings import Key, OpenPoint, Quantity, Reading, Readings, Share


def _cell(name: str, key: Key, format: str = ".1f") -> Quantity:
    return Quantity(name, lambda values: values[key], format)


STEEP = "5 to 100 per sd"
RMSE = _cell("RMSE of the L²GNN", ("1", "rmse", "l2gnn"))
LINEAR = _cell("RMSE of the AR", ("1", "rmse", "ar"))
FIT = _cell("BIC of 3 pairs", ("sizes", "sunspots/3 pairs", "bic"), ".3f")
_LARGEST = _cell("Largest coefficient", ("sizes", "sunspots/3 pairs", "largest"), ".0f")
_WHITE = _cell("Ljung-Box p", ("sizes", "sunspots/3 pairs", "ljung_box"), ".2f")
_LATER = _cell("Later RMSE", ("accuracy", "l2gnn", "later"))
_PAIRS = _cell("Pairs by BIC", ("text", "sunspots", "neuron_pairs"), ".0f")
_SD = _cell("Lynx residual sd", ("text", "lynx", "residual_sd"), ".3f")
_SD_RATIO = _cell("Its ratio to the AR's", ("text", "lynx", "sd_ratio_to_ar2"), ".3f")
_RANDOM = {"ANN": "bayesian_ann", "SNN": "snn", "NCSTAR": "ncstar"}
_RIVALS = [_cell(f"RMSE of the {name}", ("1", "rmse", key)) for name, key in _RANDOM.items()]


def _network(**changes: Any) -> dict[str, Any]:
    return {"network": changes}


def _slopes(low: float, high: float, units: str = "sd", why: str = "", **more: Any) -> Reading:
    name = f"{low:g} to {high:g} " + ("per sd" if units == "sd" else "in data units")
    return Reading(name, "ours", why, _network(slope_range=[low, high], slope_units=units), **more)


def readings(settings: Settings) -> Readings:
    """The open points. None touches the examples, and NCSTAR keeps its search under all."""
    own, network, last = settings.robustness, settings.network, settings.sunspots.last
    held = {"details": False, "rivals": {"ncstar": {"search": dict(settings.ncstar_search)}}}
    share = Share(settings=held, jobs=("lynx", "sunspots", "rivals", "networks"))
    few = min(own.variant_seeds, 10)

    def point(name: str, question: str, main: Reading, *others: Reading, **more: Any) -> OpenPoint:
        more = {"shows": [FIT, _PAIRS], **more}
        return OpenPoint(name, question, main, others, share=share, **more)

    grids = [
        _slopes(0.1, 5, why="Of the grids tried, it gives the sunspots the best fit in sample."),
        _slopes(own.slope_range[0], own.slope_range[1]),
        _slopes(1, 20, "data", "The paper's gamma is in these units."),
        _slopes(5, 100, why="It can reach the paper's RMSE.", after_results=True, seeds=own.seeds),
    ]
    stops = (n for n in (100, 150) if n != network.max_iter)
    split = _network(n_starts=own.searches, n_directions=network.n_directions // own.searches or 1)
    again = {"later_years": True, "sunspots": {"estimation_last": last}}
    projected, scaled = _network(optimiser="projection"), _network(optimiser="alternating_scaled")
    points = [
        point(
            "optimiser",
            "How is the sum of squares minimised?",
            Reading("alternating", "text", "Section 5.5.", _network(optimiser="alternating")),
            Reading(
                "projection", "ours", "The same sum, faster.", projected, seeds=own.variant_seeds
            ),
            shows=[FIT, _PAIRS, _LARGEST, _LATER],
        ),
        point("slopes", "From which slopes?", *{g.name: g for g in grids}.values()),
        point(
            "rounds",
            "For how many rounds at most?",
            Reading(str(network.max_iter), "text", "Eq. 13 asks for a minimum, so it stops late."),
            *(Reading(str(n), "ours", "", _network(max_iter=n), after_results=True) for n in stops),
        ),
        point(
            "damping",
            "What does the damping of Levenberg-Marquardt multiply?",
            Reading("the identity", "ours", "The plainest form, on the parameters of eq. 3."),
            Reading("each curvature", "ours", "Marquardt's form.", scaled),
        ),
        point(
            "search",
            "Does a wider search than that of section 5.6 choose another network?",
            Reading("one", "text", "", _network(n_starts=1, n_paths=1, start_edges="terciles")),
            Reading(f"{own.searches} small searches", "probe", "", split, seeds=few),
            Reading("4 paths", "probe", "Growth keeps 4 networks.", _network(n_paths=4), seeds=few),
            Reading("random edges", "probe", "", _network(start_edges="random")),
        ),
        point(
            "floor",
            "How few rows may a pair cover?",
            Reading("two a term", "ours", "The paper gives no bounds.", _network(rows_per_term=2)),
            Reading("any number", "ours", "", _network(rows_per_term=0)),
        ),
        point(
            "lags",
            "Is lag 3 added to those that the BIC selects?",
            Reading("added", "text", "Section 7.2.", {"sunspots": {"added_lags": [3]}}),
            Reading("left out", "probe", "", {"sunspots": {"added_lags": []}}, seeds=few),
            shows=[FIT, _PAIRS, _WHITE],
        ),
        point(
            "residual_sd",
            "Is the lynx residual sd corrected for degrees of freedom?",
            Reading("yes", "fingerprint", "Nearer the printed sd.", {"corrected_sd": True}, True),
            Reading("no", "ours", "", {"corrected_sd": False}),
            shows=[_SD, _SD_RATIO],
        ),
        point(
            "sample",
            f"Does the result hold after {last}?",
            Reading(f"to {last}", "text", "", {"later_years": False}),
            Reading("later years", "probe", "", {"later_years": True}),
            Reading(f"later years, estimated to {last}", "probe", "", again, seeds=few),
            changes="sample",
            shows=[LINEAR, *_RIVALS],
        ),
    ]
    crossed, shows = [("optimiser", "slopes", "rounds")], [LINEAR, *_RIVALS, _SD]
    return Readings(RMSE, points, own.seeds, own.variant_seeds, crossed, share, shows)
