"""The paper's tables for other series. Several series each get a block of rows."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from macronets.exhibits.table import Table
from macronets.papers.lgnn.applied.choices import coverage, lag_range, samples
from macronets.papers.lgnn.names import ABBREVIATIONS, ERROR_ABBREVIATIONS
from macronets.papers.lgnn.race import NETWORK, Race, races
from macronets.papers.lgnn.race_cells import (
    AGAINST_LINEAR,
    ON_SHARED_DATES,
    number_format,
    set_against_linear,
    set_against_network,
    set_errors,
    set_forecasts,
    set_scores,
)
from macronets.papers.lgnn.scores import LABELS
from macronets.papers.lgnn.settings import Settings
from macronets.papers.lgnn.tables import HEADINGS, ON_ESTIMATES, set_estimates, sizes_table
from macronets.replication.results import Results

_MODELS = LABELS | {"setar_lag": "SETAR (one lag)", "setar_pair": "SETAR (two lags)"}
_THRESHOLDS = "A SETAR's brackets say how many lags its threshold variable may combine."
_IN_OWN_UNITS = "Forecasts and errors are in the units of the series."
_WINS = "A win is a period in which the L²GNN has a smaller absolute error than the other model."


def block(race: Race) -> str:
    """The first part of its rows' keys. A bare key could be a model's too, such as "ar"."""
    return f"series_{race.key}"


@dataclass(frozen=True)
class _Layout:
    """What the tables of one run share. `covers` has a note on each series' sample."""

    races: Sequence[Race]
    covers: Sequence[str]

    def prefix(self, race: Race) -> str:
        return f"{block(race)}/" if len(self.races) > 1 else ""

    @property
    def labels(self) -> dict[str, str]:
        names = {block(race): race.label for race in self.races}
        names |= {model.key: model.name for model in self.races[0].own_models}
        names |= {f"wins_over_{model}": f"Wins: {name}" for model, name in _MODELS.items()}
        return HEADINGS | _MODELS | AGAINST_LINEAR | names

    @property
    def period(self) -> str:
        units = {race.unit for race in self.races}
        return units.pop().capitalize() if len(units) == 1 else "Period"

    @property
    def failures(self) -> list[str]:
        return [f"{race.label}: {text}" for race in self.races for text in race.failures.values()]

    def table(self, name: str, title: str, stub: str, *notes: str) -> Table:
        """An empty table. A single series is named in its title, and several in its stub."""
        stubs = ["Series", stub]
        if len(self.races) == 1:
            title = f"{title}: {self.races[0].label}"
            stubs = [stub]
        return Table(name, title, stubs, self.labels, [*self.covers, *notes])


def tables(results: Results[Settings]) -> list[Table]:
    """All the tables."""
    every = races(results)
    prepared = samples(results)
    layout = _Layout(every, [coverage(race, prepared[race.key]) for race in every])
    sizes = results.frames["sizes"]
    sizes = sizes.assign(series=sizes["series"].map({race.key: block(race) for race in every}))
    made = [
        _forecasts(layout),
        _text(results, layout),
        _accuracy(layout),
        _errors(layout),
        sizes_table(results, sizes, layout.labels, list(layout.covers)),
        _estimates(results, layout),
    ]
    for table in made:
        table.labels = _used(table)
    return made


def _used(table: Table) -> dict[str, str]:
    """A table is stored with its labels, among which are some of the paper's own series."""
    parts = {part for cell in table.cells for key in cell for part in key.split("/")}
    return {key: label for key, label in table.labels.items() if key in parts}


def _names(layout: _Layout) -> str:
    is_searched = any("setar_lag" in race.designed for race in layout.races)
    return " ".join([ABBREVIATIONS, *([_THRESHOLDS] if is_searched else []), ERROR_ABBREVIATIONS])


def _forecasts(layout: _Layout) -> Table:
    notes = (_IN_OWN_UNITS, _names(layout), *layout.failures)
    table = layout.table("1", "One-step forecasts", layout.period, *notes)
    for race in layout.races:
        prefix = layout.prefix(race)
        format = number_format(race)
        for row in race.forecasts[race.forecasts["model"] == NETWORK].itertuples():
            table.set(prefix + row.date, "observed", row.actual, format)
        set_forecasts(table, race, [NETWORK, *race.rivals, *race.own], prefix)
    return table


def _errors(layout: _Layout) -> Table:
    notes = (_IN_OWN_UNITS, "Table 1 explains the models' names.", *layout.failures)
    table = layout.table("errors", "Errors, observed less forecast", layout.period, *notes)
    for race in layout.races:
        set_errors(table, race, race.models, layout.prefix(race))
    return table


def _text(results: Results[Settings], layout: _Layout) -> Table:
    notes = [
        *layout.covers,
        "BIC is the Bayesian information criterion, and AIC is Akaike's. A pair is one linear "
        f"model with the switch that turns it on. {_WINS} Table 1 explains the models' names.",
    ]
    table = Table("text", "Lags, size and wins", ["Series"], layout.labels, notes)
    lags = results.frames["lags"]
    sizes = results.frames["sizes"]
    for race in layout.races:
        row = block(race)
        for selected in lags[lags["series"] == race.key].itertuples():
            table.set(row, f"lags_{selected.criterion}", selected.lags or "none")
        pairs = sizes.loc[(sizes["series"] == race.key) & sizes["chosen"], "pairs"].item()
        table.set(row, "neuron_pairs", pairs, ".0f")
        for rival in race.rivals:
            table.set(row, f"wins_over_{rival}", race.wins(rival), ".0f")
    return table


def _accuracy(layout: _Layout) -> Table:
    notes = (
        f"Table 1 explains the models' names. {ERROR_ABBREVIATIONS} Both are in the units of the "
        "series. The ANN's count is its effective number of parameters.",
        f"{_WINS} The p-values are from two-sided Diebold-Mariano tests of equal accuracy, "
        "corrected for a small sample: against the AR by squared errors, and against the L²GNN by "
        "squared and by absolute errors.",
    )
    table = layout.table("accuracy", "The models and their accuracy", "Model", *notes)
    for race in layout.races:
        forms = race.forecasts.drop_duplicates("model").set_index("model").to_dict("index")
        for model in race.models:
            row = layout.prefix(race) + model
            if model in race.designed:
                table.set(row, "lags", lag_range(forms[model]["lags"]))
                table.set(row, "parameters", forms[model]["parameters"], ".0f")
            set_scores(table, race, model, row)
            set_against_linear(table, race, model, row)
            if model != NETWORK:
                set_against_network(table, race, model, row)
        table.notes.append(_on_forms(race, forms))
    if layout.failures:
        table.notes += [*layout.failures, ON_SHARED_DATES]
    return table


def _on_forms(race: Race, forms: Mapping[str, Mapping[str, object]]) -> str:
    each = " ".join(f"{_MODELS[model]}: {forms[model]['form']}." for model in race.designed)
    return f"The models of {race.label}, with y on the scale on which they are estimated. {each}"


def _estimates(results: Results[Settings], layout: _Layout) -> Table:
    table = layout.table("estimates", "Estimates of the L²GNN", "Parameter", ON_ESTIMATES)
    for race in layout.races:
        set_estimates(table, results.frames["parameters"], race.key, layout.prefix(race))
    return table
