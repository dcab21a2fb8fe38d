"""The study's design in words."""

from macronets.foundation import NOT_REAL_TIME
from macronets.papers.today.scores import has_chronos
from macronets.papers.today.settings import CHRONOS_CONTEXT, Settings
from macronets.replication.prose import counted, listing, spelled
from macronets.replication.results import Results

_KINDS = {
    "prices": ("price index", "price indices"),
    "unemployment": ("unemployment rate", "unemployment rates"),
}


def error_name(results: Results[Settings]) -> str:
    """What the run's loss is called."""
    return "root mean squared error" if results.settings.loss == "rmse" else "mean absolute error"


def on_chronos(results: Results[Settings]) -> list[str]:
    """What goes with Chronos-2's numbers, or the line that says why there are none."""
    if not results.settings.chronos:
        return [
            "This run leaves out Chronos-2. It runs if the extra foundation is installed (see "
            "docs/install.md), unless the config key today.chronos is false."
        ]
    if not has_chronos(results):
        return []
    changes = min(CHRONOS_CONTEXT, results.settings.design.window - 1)
    return [
        NOT_REAL_TIME,
        f"It sees the latest {changes} monthly changes of all series of a kind together, with "
        "prices in logarithms. We chose that input among six, after seeing results on prices†.",
    ]


def design(results: Results[Settings]) -> list[str]:
    """Two paragraphs: the backtest, and the models. The run must have some forecasts."""
    backtest = results.settings.design
    counts = results.frames["forecasts"].groupby("panel")["series"].nunique()
    series = listing(counted(int(count), *_KINDS[panel]) for panel, count in counts.items())
    ahead = listing(map(spelled, backtest.horizons))
    months = "month" if backtest.horizons == [1] else "months"
    last_years = results.frames["forecasts"].groupby("series")["date"].max().str[:4]
    first, last = last_years.min(), last_years.max()
    ends = f"in {last}" if first == last else f"between {first} and {last}"
    models = [
        "The benchmark is a linear autoregression.",
        "There are two multi-series networks: one is trained beforehand on simulated series, and "
        "one on the pooled series at hand.",
        "Each has a linear version with the same inputs and training.",
    ]
    if results.settings.networks:
        kinds = counted(len(results.settings.networks), "kind")
        models.insert(1, f"From the papers we take {kinds} of network, with our default settings.")
    return [
        f"We forecast {series}, {ahead} {months} ahead, from each of {backtest.origins} months in "
        f"turn. These are the last of each series, and our copies end {ends}. Every model is "
        f"fitted to up to {backtest.window} months, and anew every "
        f"{backtest.estimate_every} months. Accuracy is measured by the {error_name(results)}. "
        "The series are as revised today, so the models see better data than a forecaster had.",
        " ".join(models),
    ]
