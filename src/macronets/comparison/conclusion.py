"""From one series' raw forecasts to its scores, its verdict and its intervals."""

from dataclasses import replace

import pandas as pd

from macronets.comparison import pairs, predictor_gain
from macronets.comparison.benchmark import Benchmark
from macronets.comparison.candidates import AR, COMBINATION, Candidate
from macronets.comparison.race import Race
from macronets.comparison.recommendation import recommend
from macronets.comparison.record import Record
from macronets.comparison.scores import accuracy, errors_at
from macronets.comparison.screening import on_unfiltered
from macronets.comparison.series import SeriesComparison
from macronets.comparison.supplied import finding
from macronets.comparison.verdict import judge
from macronets.dates.periods import labels
from macronets.errors import InputError, Message, Option
from macronets.forecasting import remarks

_ON_SHOCKS = "They are scored, but left out of the fits, the intervals and the recommendation."


def conclude(
    race: Race, raw: pd.DataFrame, raw_without: pd.DataFrame | None, seed: int, cores: int | None
) -> SeriesComparison:
    """`raw` holds the race's forecasts, and `raw_without` those made without its predictors."""
    record = Record.of(race, raw)
    design = replace(race.design, benchmark=_benchmark(record))
    models, scored = race.entrants, record.scored
    supplied = race.supplied.models if race.supplied else []

    origin_rows = pd.Index(labels(design.y.index)).get_indexer(record.backtest["origin"])
    backtest = record.backtest.assign(origin_row=origin_rows)
    table = accuracy(backtest, models, design.benchmark.name, seed, cores)

    findings = finding.sentences(design, table, supplied)
    compared: pairs.Pairs = {}
    helped = None
    if supplied or raw_without is not None:
        errors = {h: errors_at(backtest, h, by="origin_row") for h in record.errors}
        compared = pairs.of_supplied(errors, supplied)
        if raw_without is not None:
            gain = predictor_gain.gain(race, errors, raw_without)
            findings.append(gain.sentence)
            compared, helped = {**compared, **gain.pairs}, gain.helped

    usable = set(scored) - set(record.failures)
    choice = recommend(design, record.errors, models, usable, seed, record.avoids_shocks)
    forecasts = pd.concat(map(record.forecasts, scored), ignore_index=True)
    forecasts["recommended"] = (forecasts["model"] == choice.model).to_numpy(dtype=bool)
    # The verdict sets the models that ran against the benchmark, on the dates that it has.
    judged = table[table["model"].isin([*scored, design.benchmark.name])]
    judged = judged.assign(rmse=judged["shared_rmse"], origins=judged["shared_dates"])
    return SeriesComparison(
        design=design,
        backtest=record.backtest,
        accuracy=table,
        forecasts=forecasts,
        verdict=judge(design, judged, models, choice, findings),
        notes=design.notes + on_unfiltered(raw, race.models) + _notes(record, forecasts),
        about={name: about(name, candidate) for name, candidate in models.items()},
        pairs=pairs.as_table(design.name, compared),
        supplied=supplied,
        predictors_helped=helped,
    )


def _benchmark(record: Record) -> Benchmark:
    """As the race left it. The default gives way to the AR if it failed, and a named one cannot."""
    design, backtest = record.race.design, record.backtest
    benchmark = design.benchmark
    if benchmark.name in record.scored:
        return benchmark
    if not benchmark.is_named:
        return benchmark._replace(name=AR)
    rows = backtest[backtest["scored"] & (backtest["model"] == benchmark.name)]
    if len(rows):
        return benchmark._replace(horizons=tuple(sorted(map(int, rows["horizon"].unique()))))
    starts = (f"{benchmark.name} failed ", f"Forecasts of {benchmark.name}: ")
    causes = [Message(" ", note) for note in record.notes if note.startswith(starts)]
    raise InputError(
        f"the benchmark {benchmark.name} has no forecast of {design.name} that can be scored.",
        *causes,
        " Mend that, or choose another ",
        Option("benchmark"),
    )


def _notes(record: Record, forecasts: pd.DataFrame) -> list[str]:
    notes, models = list(record.notes), record.race.models
    for name, cause in record.failures.items():
        notes.append(f"{name} failed at the end of the series, and has no forecast ({cause}).")
    notes += remarks.on_shocks(record.hindsight.sample, record.y.index, _ON_SHOCKS)
    notes += record.hindsight.notes(record.y, forecasts[forecasts["recommended"]])
    notes += record.leaning
    notes += dict.fromkeys(models[name].caveat for name in record.scored if models[name].caveat)
    return notes


def about(name: str, candidate: Candidate) -> str:
    """What a model is, in a few words."""
    if name == COMBINATION or not candidate.is_regressor:
        return candidate.about
    return f"{candidate.about}; {'direct' if candidate.direct else 'recursive'}"
