"""The jobs and outputs of McNelis and McAdam (2005)."""

from itertools import product
from typing import Any, NamedTuple

from macronets.papers.mcnelis_mcadam.indices import PLOTTED, group_of, months, rolling_window
from macronets.papers.mcnelis_mcadam.settings import Settings, Thick
from macronets.replication.plan import Job, Plan

_EXPERIMENT = "macronets.papers.mcnelis_mcadam.experiment"
# Rough costs, from timings. The first is for one unit of one network and one month of the sample,
# under a search of 5,000 candidates or, which costs the same, 300 BFGS steps.
_SECONDS_A_UNIT = 2.8e-6
_CANDIDATES_A_SEARCH = 5000
_STEPS_LIKE_A_SEARCH = 300
_CHOOSING_A_SCALING = 1.6  # times the cost of a fit
_AT_TWELVE_MONTHS = 0.55  # likewise, without footnote 9's inputs
_FITS_A_WHOLE_SAMPLE = 1.5
_FITS_A_BOOTSTRAP_DRAW = 0.8
_LINEAR_FORECASTS_A_SECOND = 600


def design_of(
    settings: Settings,
    index: str,
    horizon: int,
    whole: bool = False,
    series: tuple[str, str] | None = None,
) -> dict[str, Any]:
    """The fields of `IndexDesign`, for the real-time forecasts or a fit to the `whole` sample.

    An index that is none of the paper's must name its `series`.
    """
    fixed = settings.fixed_lags.get(index)
    group = group_of(index)
    lags = (fixed.inflation, fixed.unemployment) if fixed else None
    most = settings.max_lags.inflation, settings.max_lags.unemployment
    curve: dict[str, Any] = {"max_lags": tuple(map(max, most, lags or most)), "lags": lags}
    sample = settings.samples[group]
    if settings.window == "rolling" and not whole:
        curve["window"] = rolling_window(sample.start, sample.split, settings.least_rows)
    return {
        "index": index,
        "series": series or settings.series_of(index),
        "horizon": horizon,
        **dict(sample),
        **settings.model_dump(
            include={"least_rows", "least_forecasts", "planted", "planted_shape"}
        ),
        "adjust_seasons": settings.adjust_seasons and group != "usa",
        "curve": curve | {"form": settings.equation, "lags_first": settings.lags_first},
    }


def _seconds_a_month(thick: Thick) -> float:
    """The cost of one fit of the thick model, for each month of its sample."""
    candidates = thick.population * thick.generations
    searches = candidates / _CANDIDATES_A_SEARCH + thick.max_iter / _STEPS_LIKE_A_SEARCH
    seconds = _SECONDS_A_UNIT * thick.networks * searches * max(thick.units)
    return seconds * _CHOOSING_A_SCALING if thick.choose_scaling else seconds


class Seconds(NamedTuple):
    """The rough costs of one index at one horizon."""

    thick: float
    linear: float
    fits: float


def seconds_of(settings: Settings, horizon: int, known: int, origins: int) -> Seconds:
    """For a sample with so many months up to its split, and after it."""
    fit = _seconds_a_month(settings.thick) * (known + origins / 2)
    if horizon > 1:
        fit *= _AT_TWELVE_MONTHS
    return Seconds(
        thick=origins * fit / settings.every,
        linear=origins / _LINEAR_FORECASTS_A_SECOND,
        fits=fit * (_FITS_A_WHOLE_SAMPLE + _FITS_A_BOOTSTRAP_DRAW * settings.bootstrap_draws),
    )


def jobs(settings: Settings) -> list[Job]:
    """For each horizon: each index's thick forecasts, and the rest for each group of samples."""
    planned = []
    thick = settings.thick

    def add(name: str, function: str, seconds: float, **arguments: Any) -> None:
        # Both horizons share a job, but for the bootstrap's fits, which take long.
        experiment = name if function == "fits" else name.rpartition("_")[0]
        one = arguments.get("design")
        many = arguments.get("designs", [])
        optional = tuple(dict.fromkeys(name for design in many for name in design["series"]))
        call = f"{_EXPERIMENT}:{function}", one["series"] if one else (), arguments, seconds
        planned.append(Job(name, *call, function in ("networks", "fits"), optional, experiment))

    for h, (group, sample) in product(settings.horizons, settings.samples.items()):
        designs = [design_of(settings, i, h) for i in settings.indices if group_of(i) == group]
        origins = months(sample.split, sample.end or "2025-01")
        draws = settings.bootstrap_draws
        seconds = seconds_of(settings, h, months(sample.start, sample.split), origins)
        for design in designs:
            plotted = h == 1 and design["index"] in PLOTTED
            first = min(settings.disagreement.split, sample.split) if plotted else None
            own = {"design": design, "thick": thick, "every": settings.every}
            name = design["index"].replace("/", "_")
            add(f"thick_{name}_{h}", "networks", seconds.thick, **own, plotted_split=first)
        if count := len(designs):
            add(f"linear_{group}_{h}", "benchmarks", count * seconds.linear, designs=designs)
            whole = [design_of(settings, design["index"], h, whole=True) for design in designs]
            own = {"designs": whole, "thick": thick, "asked": settings.diagnostics}
            add(f"fits_{group}_{h}", "fits", count * seconds.fits, **own, draws=draws)
    if series := settings.white_noise:
        designs = [design_of(settings, "usa/cpi", h, whole=True) for h in (1, 12)]
        own = {"designs": designs, "series": series, "lags": settings.diagnostics.lags}
        planned.append(Job("white_noise", f"{_EXPERIMENT}:white_noise", (), own, series / 2, False))
    return planned


PLAN = Plan(
    authors="McNelis and McAdam (2005)",
    citation=(
        "McNelis, P. and McAdam, P. (2005). Forecasting inflation with thick models and neural "
        "networks. Economic Modelling 22(5), 848-867."
    ),
    question=(
        "Does an average of small neural networks forecast inflation better than a linear model?"
    ),
    settings=Settings,
    jobs=jobs,
    frames=("forecasts", "fits", "disagreement", "white_noise"),
    tables=(
        *("1", "3", "4", "gains", "white_noise", "horizons", "broad_twelve_months"),
        *("components_twelve_months", "direction", "nonlinearity", "samples"),
    ),
    figures={
        "gains": "The average of the networks against the linear model, for each price index. The "
        "left panel compares root mean squared errors, and a point left of zero favours the "
        "networks. The right panel has the p-value of a Diebold-Mariano test that the networks' "
        "absolute errors are smaller. CPI and PPI are consumer and producer prices. A short "
        "sample has under three quarters of the paper's months.",
        "figure_1": "Figure 1. Inflation against unemployment in the euro area. The line joins "
        "successive months, and each year marks its January.",
        "figure_2": "Figure 2. Inflation against unemployment in the United States. The line joins "
        "successive months, and each year marks its January.",
        "figure_4": "Figure 4. How far the forecasts of US consumer price inflation disagree. The "
        "line is the standard deviation over the single networks, their average and the linear "
        "model. The paper says that it is highest in times of change.",
        "figure_5": "Figure 5. How far the forecasts of German consumer price inflation disagree. "
        "The line is the standard deviation over the single networks, their average and the "
        "linear model. Registered unemployment has a break in December 1991, which can cause a "
        "spike a year later.",
        "horizons": "Each model's root mean squared error over that of a forecast that "
        "twelve-month inflation stays as it is. A point left of one beats that forecast. One month "
        "ahead, eleven of the twelve months are already known. CPI and PPI are consumer and "
        "producer prices. An index on another sample starts too late for the paper's months.",
    },
    headline_figure="gains",
    warm_up=f"{_EXPERIMENT}:warm_up",
    departures=(
        "The paper says that it forecasts twelve months ahead, but the lags that its footnote 9 "
        "adds contain prices up to a month before the target. So our Tables 3 and 4 are one-month "
        "forecasts†, and we repeat them twelve months ahead without those lags.",
        "The paper gives three ways to rescale the data for the networks, and says that it mixed "
        "them. That mix does not give its in-sample fit. So all our networks take the way that "
        "fits best in sample†, as its section 3.3 advises.",
        "Our equation fits better than the paper's. Most of its printed rates of correct signs are "
        "also impossible with our number of months. So neither our equation nor our sample is "
        "quite the authors'.",
        "We lack the authors' data. Our US series are later releases. The others come from other "
        "publishers and are mostly not seasonally adjusted, and some start late.",
        "We choose the lags again for each forecast. The paper gives neither the longest lags nor "
        "all the settings of the search for the networks' weights, so those are ours.",
    ),
)
