"""What was chosen for a series, in words, for the page and the tables' notes."""

import math

from macronets.papers.lgnn.applied.sample import Prepared, prepared
from macronets.papers.lgnn.applied.scale import LEVEL, SQUARE_ROOT, Stationarity
from macronets.papers.lgnn.race import NETWORK, Race
from macronets.papers.lgnn.settings import Settings
from macronets.replication.prose import counted, listing
from macronets.replication.results import Results

_SCALES = {
    "levels": "its levels",
    "log": "its logarithm",
    "difference": "its changes",
    "log_difference": "the changes in its logarithm",
    SQUARE_ROOT: "2(sqrt(1 + y) - 1) of its values y",
}


def samples(results: Results[Settings]) -> dict[str, Prepared]:
    """Each subject's sample, by its key."""
    application = results.application
    return {
        subject.key: prepared(results.settings, application, subject, results.data)
        for subject in application.subjects
    }


def coverage(race: Race, sample: Prepared) -> str:
    """The series, its scale and its dates."""
    dates = sample.division
    standardised = ", standardised," if sample.scale.moments else ""
    return (
        f"{race.label}: models are estimated once, on {_SCALES[sample.scale.transform]}"
        f"{standardised} for {dates.start} to {dates.split}, and forecast one {race.unit} ahead to "
        f"{dates.end}."
    )


def on_series(results: Results[Settings], race: Race, sample: Prepared) -> str:
    """A paragraph on all that was chosen for one series."""
    sentences = [
        coverage(race, sample),
        *sample.division.reasons,
        *_on_gaps(sample),
        *_on_scale(sample),
        *_on_form(results, race, sample),
    ]
    return " ".join(sentences)


def _on_gaps(sample: Prepared) -> list[str]:
    is_missing = sample.observed.isna()
    before = int(is_missing.iloc[: sample.division.known].sum())
    after = int(is_missing.sum()) - before
    sentences = []
    if before:
        sentences.append(
            f"The estimation sample lacks {counted(before, sample.unit)}, which we interpolate."
        )
    if after:
        sentences.append(
            f"We leave {counted(after, f'missing {sample.unit}')} after it unscored, and later "
            "forecasts take the last known value in a missing one's place."
        )
    return sentences


def _on_scale(sample: Prepared) -> list[str]:
    if sample.is_papers:
        return [
            "It is the paper's own series, so it keeps the paper's transform, added lags, size of "
            "network and threshold."
        ]
    if sample.stationarity is None:
        return ["The setting lgnn.transform chose that scale."]
    sentences = [_on_tests(sample.stationarity)]
    if sample.scale.takes_logs:
        sentences.append("They are taken in logarithms, in which a random walk fits it better.")
    return [*sentences, "The setting lgnn.transform overrules this."]


def _on_tests(tests: Stationarity) -> str:
    def outcome(pvalue: float, null: str) -> str:
        if math.isnan(pvalue):
            return "cannot be computed"
        return f"{'rejects' if pvalue < LEVEL else 'does not reject'} {null} ({p_value(pvalue)})"

    conclusion = (
        "Both point to a stationary series, so it is not differenced."
        if tests.is_found
        else "Changes are modelled unless both point to a stationary series."
    )
    return (
        "On the estimation sample, the augmented Dickey-Fuller test "
        f"{outcome(tests.unit_root, 'a unit root')}, and the KPSS test "
        f"{outcome(tests.stationary, 'stationarity')}. {conclusion}"
    )


def p_value(pvalue: float) -> str:
    """Such as "p = 0.31", with a third decimal where two would hide its side of 5%."""
    if pvalue < 0.001:
        return "p < 0.001"
    return f"p = {pvalue:.3f}" if pvalue < 0.1 else f"p = {pvalue:.2f}"


def _lags_in_words(spelt: str) -> str:
    lags = spelt.split()
    return f"lag{'s' if len(lags) > 1 else ''} {listing(lags)}"


def _on_form(results: Results[Settings], race: Race, sample: Prepared) -> list[str]:
    models = race.forecasts.drop_duplicates("model").set_index("model")
    network = models.loc[NETWORK]
    sentences = [
        f"The network has {counted(int(network['units']), 'linear model')} on "
        f"{_lags_in_words(network['lags'])}, and the linear autoregression uses "
        f"{_lags_in_words(models.loc['ar', 'lags'])}."
    ]
    if not sample.is_papers:
        candidates = sample.lags_up_to(results.settings.sunspots.candidate_lags)
        sentences.append(
            "The Bayesian information criterion chose that size, and the lags among "
            f"{lag_range(' '.join(map(str, candidates)))}. Where it keeps no lag, we use the first."
        )
    return sentences


def lag_range(spelt: str) -> str:
    """Lags such as "1 2 3 4 12" as "1 to 4 and 12". A short or broken run stays as it is."""
    lags = spelt.split()
    run = sum(lag == str(place) for place, lag in enumerate(lags, start=1))
    return listing([f"1 to {run}", *lags[run:]]) if run > 2 else spelt
