"""Tables I to VII, and those that sum them up."""

from collections.abc import Iterable, Sequence
from itertools import product
from statistics import median

from macronets.exhibits.table import Table
from macronets.papers.kuan_liu import names
from macronets.papers.kuan_liu.cells import ABSENT, LABELS, ON_TESTS, STEPS, fill, significance_mark
from macronets.papers.kuan_liu.names import DRIFT, KINDS, RANDOM_WALK, SINGLED_OUT, TABLES, printed
from macronets.papers.kuan_liu.own_scores import own_failures, own_scores
from macronets.papers.kuan_liu.quantities import tested
from macronets.papers.kuan_liu.sample import on_parts
from macronets.papers.kuan_liu.scores import ranking, score
from macronets.papers.kuan_liu.settings import Settings
from macronets.replication.application import OwnModel
from macronets.replication.prose import counted
from macronets.replication.published import published_numbers
from macronets.replication.results import Results

LIMITS = {"match": 0.005, "close": 0.02}  # those of scorecard.relative.scaled
_PSC = (
    "PSC, the predictive stochastic complexity, is the mean squared one-step error in a first pass "
    "through the estimation sample."
)
_NETWORKS = (
    "Feedforward (FF) and recurrent (REC) networks with (L,H) lags and hidden units. "
    f"{_PSC} Recursive results follow that pass. NLS results, Mizrach and Timing p follow the "
    "second step, nonlinear least squares."
)
_PRICES = {"verbeek": "Verbeek's rates", "noon": "Noon rates", "authors": "The authors' prices"}
_ZEROS = {"up": "a rise", "down": "a fall", "miss": "a miss", "drop": "neither, and is left out"}
_DOCTORED = {
    "placebo": "These changes are doctored: the days of each period are in a random order.",
    "planted": "These changes are doctored: their signs are random, and the yen and the pound "
    "have a planted effect.",
}
_ROUNDING = 5e-5  # half the last digit of a printed RMSPE
_OF_THE_PAPER = {
    "The paper's with lower RMSPE": "Significantly lower RMSPE in the paper",
    "The paper's with timing": "Significant timing in the paper",
}
_INCOMPLETE = "the model failed on some or all of these days"


def tables(results: Results[Settings]) -> list[Table]:
    """The tables of the plan."""
    make = Tables(results)
    ranked = [make.ranked(name, code) for name, code in TABLES.items()]
    title = "The models of Table VII, against the random walk and against chance"
    named = make.singled_out("named", title, "rank", "ratio", "mizrach_p", "sign", "timing_p")
    ours = [make.summary(), make.drift(), make.tolerance(), named, make.selected()]
    return [*ranked, make.arma(), make.direction(), *ours, make.arma_search(), *make.own_models()]


class Tables:
    """One run's scores, and a method for each table.

    The tables of other series replace the attributes and methods that describe the currencies.
    """

    on_singled_out = (
        "Networks are shown after least squares, whether or not our search selects them."
    )

    def __init__(self, results: Results[Settings]) -> None:
        self.settings = results.settings
        self.application = results.application
        self.data = results.data
        self.frames = results.frames
        self.scores = score(results)
        self.ranking = ranking(results)
        self.own_scores = own_scores(results)
        self.failures = own_failures(results)
        self.samples = {(s.currency, s.test_days): s for s in self.frames["samples"].itertuples()}
        self.paper = published_numbers("kuan_liu") if self.application.is_graded else {}
        self.currencies: list[str] = list(self.settings.currencies)
        self.numbered = dict(TABLES)  # the currency of each table of ranked networks
        self.labels = dict(LABELS)

    def title_of(self, code: str) -> str:
        return names.CURRENCIES[code].name

    def periods(self, code: str) -> Sequence[int]:
        """The days in each of a currency's test periods."""
        return self.settings.test_days

    def named_at(self, code: str, kind: str, days: int, rank: int) -> str:
        """The network that takes the place of our search's in a ranked row, if any does."""
        return self.settings.name(code, kind, days, rank)

    def has_named(self, code: str) -> bool:
        return bool(self.settings.named)

    def singled_out_models(self) -> list[tuple[str, int, str]]:
        """The currency, test days and model of each row of Table VII."""
        rows = product(SINGLED_OUT, self.settings.test_days)
        return [(code, days, model) for code, days in rows for model in SINGLED_OUT[code]]

    def conventions(self) -> str:
        return (
            f"The random walk has {'a' if self.settings.arma.constant else 'no'} drift, and a "
            f"day of no change counts as {_ZEROS[self.settings.unchanged]}."
        )

    def coverage(self, name: str) -> list[str]:
        """The notes on which series and sample a table covers."""
        sample = self.settings.sample
        codes = {code: None for code, _ in self.samples}
        shown = [code for code in codes if TABLES.get(name, code) == code]
        covered = ", ".join(f"{names.CURRENCIES[code].name} ({code})" for code in shown)
        changes = "shuffled daily changes" if sample.shuffled else "daily changes"
        coverage = (
            f"{_PRICES[sample.prices]} for the {covered}: {changes} "
            f"of 100 times the log price in US dollars, {sample.first} to {sample.last}. "
            f"{self.conventions()}"
        )
        first = coverage if shown else f"No series is covered: {ABSENT}."
        remarks = [first]
        if not self.application.is_graded:
            remarks += on_parts(self.data, shown, sample)
        if sample.drop_stale:
            remarks.append("The days on which all five prices repeat are left out.")
        if sample.control:
            remarks.append(_DOCTORED[sample.control])
        if lags := self.settings.networks.other_lags:
            remarks.append(f"The networks also see each other currency, up to lag {lags}.")
        return remarks

    def _table(self, name: str, title: str, stub: str, *notes: str) -> Table:
        remarks = [*self.coverage(name), *notes]
        return Table(name, title, stub.split("/"), dict(self.labels), remarks)

    def _ranks(self, code: str) -> list[tuple[str, int, int]]:
        ranks = range(1, self.settings.networks.selected + 1)
        return list(product(KINDS, self.periods(code), ranks))

    def _each_period(self, codes: Iterable[str]) -> list[tuple[str, int]]:
        return [(code, days) for code in codes for days in self.periods(code)]

    def _network(self, table: Table, row: str, code: str, days: int, model: str) -> None:
        first, second = (self.scores.get((code, days, model, step)) for step in STEPS)
        table.set(row, "network", printed(model) if model else None, reason=ABSENT)
        fill(table, row, first, "psc")
        fill(table, row, first, "rmspe", "sign", prefix="recursive_")
        fill(table, row, second, "rmspe", "mizrach", "sign", "timing_p", prefix="nls_")

    def ranked(self, name: str, code: str) -> Table:
        title = f"Out-of-sample RMSPE and signs of the networks: {self.title_of(code)}"
        ours = "Our L and H are those of the network that our own search puts at the same rank."
        note = f"{_NETWORKS} A row fits the network that the paper names there. {ours}"
        if not self.has_named(code):
            note = f"{_NETWORKS} Each row fits the network that our own search selects."
        table = self._table(name, title, "Type/Test days/Rank", note, ON_TESTS)
        for kind, days, rank in self._ranks(code):
            row = f"{kind}/{days}/{rank}"
            own = self.ranking.get((code, kind, days, rank), "")
            self._network(table, row, code, days, self.named_at(code, kind, days, rank) or own)
            sizes = names.parts_of(own)[1:] if own else (None, None)
            for column, size in zip(("lags", "hidden_units"), sizes, strict=True):
                table.set(row, column, size, ".0f", reason=ABSENT)
        if self.own_scores:
            self._add_own_rows(table, code)
        return table

    def _add_own_rows(self, table: Table, code: str) -> None:
        """A model that failed on any day is left empty, since the other rows cover them all."""
        for model, days in product(self.application.models, self.periods(code)):
            row = f"{model.key}/{days}"
            table.labels[model.key] = model.name
            own = self.own_scores.get((code, days, model.key))
            found = own.score if own and own.days == days else None
            columns = "rmspe", "mizrach", "sign", "timing_p"
            absent = _INCOMPLETE if own else ABSENT
            fill(table, row, found, *columns, prefix="nls_", absent=absent)
        table.notes.append("Your models have one estimation step, shown in the columns of NLS.")
        table.notes += self.failures

    def selected(self) -> Table:
        title = "The networks that our search selects"
        table = self._table("selected", title, "Currency/Type/Test days/Rank", _NETWORKS, ON_TESTS)
        for code in self.currencies:
            for kind, days, rank in self._ranks(code):
                own = self.ranking.get((code, kind, days, rank), "")
                self._network(table, f"{code}/{kind}/{days}/{rank}", code, days, own)
        return table

    def arma(self) -> Table:
        others = (names.model_name("arma", *orders) for orders in self.settings.arma.benchmarks)
        title = "Out-of-sample RMSPE and signs of ARMA models"
        zero = self.settings.unchanged
        note = "ARMA(0,0) is the random walk. Its Sign is the per cent of rises in sample."
        table = self._table("6", title, "Currency/Test days/Model", note, ON_TESTS)
        periods = self._each_period(self.numbered.values())
        for (code, days), model in product(periods, (RANDOM_WALK, *others)):
            row = f"{code}/{days}/{model}"
            table.labels[model] = printed(model)
            fill(table, row, self.scores.get((code, days, model, "ml")), "rmspe", "sign")
            if model == RANDOM_WALK and (own := self.samples.get((code, days))):
                rises = own.rises + own.unchanged if zero == "up" else own.rises
                total = own.n - own.unchanged if zero == "drop" else own.n
                table.set(row, "sign", 100 * rises / total, ".1f")
        return table

    def direction(self) -> Table:
        return self.singled_out("7", "The Pesaran-Timmermann test", "sign", "pesaran_timmermann")

    def singled_out(self, name: str, title: str, *columns: str) -> Table:
        note = self.on_singled_out
        kinds = "FF is feedforward and REC recurrent, with their lags and hidden units in brackets."
        notes = [note, kinds, _PSC] if "rank" in columns else [note, kinds]
        table = self._table(name, title, "Currency/Test days/Model", " ".join(notes), ON_TESTS)
        ranks = {(key[0], key[2], model): key[3] for key, model in self.ranking.items()}
        for code, days, model in self.singled_out_models():
            row = f"{code}/{days}/{model}"
            table.labels[model] = printed(model)
            step = "ml" if model.startswith("arma") else "nls"
            if "rank" in columns and step == "nls":
                rank = ranks.get((code, days, model))
                table.set(row, "rank", rank, ".0f", reason="it was not among the candidates")
            found = self.scores.get((code, days, model, step))
            fill(table, row, found, *(column for column in columns if column != "rank"))
        return table

    def summary(self) -> Table:
        level = self.settings.significance
        psc = self.frames["psc"]
        note = (
            f"Networks are tested after least squares, at {level:.0%}. The test periods overlap, "
            "so the tests are not independent. RMSPE is the root mean squared prediction error, "
            f"and timing is predicting the direction of the change. {_PSC}"
        )
        table = self._table("summary", "The networks that our search selects, counted", "", note)
        if self.paper:
            table.labels |= _OF_THE_PAPER
        for code in self.currencies:
            models = [(key[1], self.ranking.get((code, *key), "")) for key in self._ranks(code)]
            own = [found for key in models if (found := self.scores.get((code, *key, "nls")))]
            table.set("Selected networks", code, len(own) or None, ".0f", reason=ABSENT)
            if not own:
                continue
            paper = [n for n in tested(self.paper, level) if n.currency == code]
            grid = psc[psc["currency"] == code]
            values = {
                "Significantly lower RMSPE": sum(s.mizrach.pvalue < level for s in own),
                "The paper's with lower RMSPE": sum(n.lower for n in paper) if paper else None,
                "Significant timing": sum(s.timing.pvalue <= level for s in own),
                "The paper's with timing": sum(n.timing for n in paper) if paper else None,
                "Significantly higher RMSPE": sum(s.mizrach.pvalue > 1 - level for s in own),
                "Median RMSPE over the random walk's": median(s.ratio for s in own),
                "Lowest PSC over the variance": (grid["psc"] / grid["variance"]).min(),
                "Days of no change": self.samples[code, self.periods(code)[0]].all_unchanged,
            }
            for row, value in values.items():
                if row in _OF_THE_PAPER and not self.paper:
                    continue
                format = ".3f" if " over " in row else ".0f"
                table.set(row, code, value, format, reason="it is not in the paper")
        return table

    def drift(self) -> Table:
        title = "The in-sample mean as a forecast, against the random walk"
        note = "A network has an intercept, so it can earn this gain without using its inputs."
        table = self._table("drift", title, "Currency/Test days", note, ON_TESTS)
        for code, days in self._each_period(self.currencies):
            row = f"{code}/{days}"
            own = self.samples.get((code, days))
            table.set(row, "mean", own.mean if own else None, ".4f", reason=ABSENT)
            found = self.scores.get((code, days, DRIFT, "ml"))
            fill(table, row, found, "ratio", "mizrach", "sign")
        return table

    def tolerance(self) -> Table:
        title = "How many RMSPEs of Tables I to V a forecast without a network would reproduce"
        note = (
            "Each RMSPE is divided by its own side's random walk's. Match is within 0.5% of the "
            "paper's ratio, and Close within 2%. Both limits were fixed before the run."
        )
        absent = ABSENT
        if not self.paper:
            note = "It is empty, and kept for programs that read it."
            absent = "a run on another sample is not set beside the paper"
        table = self._table("tolerance", title, "Our forecast/Paper's column", note)
        table.labels |= STEPS | {"named": "Named network", "walk": "Random walk", "drift": "Mean"}
        table.on_pages = False  # they judge agreement by blocks, and not by counts of matches
        rows = [(pair, key) for pair in TABLES.items() for key in self._ranks(pair[1])]
        for ours, step in product(("named", "drift", "walk"), STEPS):
            gaps = []
            for (name, code), (kind, days, rank) in rows:
                theirs = self.paper.get((name, f"{kind}/{days}/{rank}", f"{step}_rmspe"))
                network = self.settings.name(code, kind, days, rank), step
                model = {"drift": (DRIFT, "ml"), "walk": (RANDOM_WALK, "ml")}.get(ours, network)
                if theirs and (found := self.scores.get((code, days, *model))):
                    walk = self.paper["6", f"{code}/{days}/{RANDOM_WALK}", "rmspe"]
                    gaps.append((abs(found.ratio * walk - theirs) - _ROUNDING) / theirs)
            for column, limit in {"rows": float("inf"), **LIMITS}.items():
                count = sum(gap <= limit for gap in gaps) if gaps else None
                table.set(f"{ours}/{step}", column.capitalize(), count, ".0f", reason=absent)
        return table

    def arma_search(self) -> Table:
        title = "The Schwarz criterion of each ARMA(p,q), less that of ARMA(0,0)"
        note = "As minus twice the log likelihood, on the whole sample. Below zero is better."
        table = self._table("arma_search", title, "Currency/p", note)
        orders = range(self.settings.arma.largest_order + 1)
        sic = {(f.currency, f.p, f.q): f.n * f.sic for f in self.frames["arma_search"].itertuples()}
        for code, p, q in product(self.currencies, orders, orders):
            value = sic[code, p, q] - sic[code, 0, 0] if (code, p, q) in sic else None
            table.set(f"{code}/{p}", f"q = {q}", value, ".1f", reason=ABSENT)
        return table

    def own_models(self) -> list[Table]:
        """One table if the run has models of the user's, and else none."""
        if not self.application.models:
            return []
        note = (
            "Each model is estimated once before each test period, as the networks are, and again "
            "after a day on which it raised an error. A regressor gets the last "
            f"{counted(max(self.settings.networks.lags), 'change')}. A forecaster gets the prices, "
            "and its forecast is turned into a change. Each row compares the forecasts on the days "
            "on which the model gave one. Network is the selected one with the lowest PSC, after "
            "least squares, and the marks beside the ratio to it are of Mizrach's test against it."
        )
        title = "Your models against the random walk and the best-ranked network"
        stub = "Currency/Test days/Model"
        table = self._table("own_models", title, stub, note, ON_TESTS, *self.failures)
        table.labels |= {"days": "Days forecast", "network_ratio": "RMSPE / network's"}
        periods = self._each_period(self.currencies)
        for (code, days), model in product(periods, self.application.models):
            self._own_model(table, code, days, model)
        return [table]

    def _own_model(self, table: Table, code: str, days: int, model: OwnModel) -> None:
        row = f"{code}/{days}/{model.key}"
        table.labels[model.key] = model.name
        own = self.own_scores.get((code, days, model.key))
        absent = "the model failed on all of these days" if own else ABSENT
        table.set(row, "days", own.days if own else None, ".0f", reason=absent)
        columns = "rmspe", "ratio", "mizrach_p", "sign", "timing_p", "pesaran_timmermann"
        fill(table, row, own.score if own else None, *columns, absent=absent)
        network = printed(own.network) if own and own.network else None
        table.set(row, "network", network, reason=ABSENT)
        found = own.against_network if own else None
        mark = significance_mark(found.mizrach.pvalue, worse=True) if found else ""
        table.set(row, "network_ratio", found.ratio if found else None, mark=mark, reason=absent)
