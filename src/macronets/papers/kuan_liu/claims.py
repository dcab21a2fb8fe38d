"""The paper's conclusions, put to our results."""

from statistics import NormalDist

from macronets.papers.kuan_liu.counts import systematic, tested
from macronets.papers.kuan_liu.names import CURRENCIES, KINDS, RANDOM_WALK
from macronets.papers.kuan_liu.readings import quantities
from macronets.papers.kuan_liu.settings import Settings
from macronets.replication.evidence import Evidence
from macronets.replication.published import published_numbers
from macronets.replication.results import Claim, Results, verdict

TWO = (
    "For two of the five currencies, selected networks have significant market timing or a "
    "significantly lower squared error than the random walk in every test period."
)
WHICH = "The yen and the pound are such currencies."
YEN = (
    "The recurrent network with one lag and two hidden units predicts the direction of the yen's "
    "daily change significantly better than chance in every test period."
)
POUND = (
    "The feedforward network with one lag and two hidden units forecasts the pound with a "
    "significantly lower squared error than the random walk in every test period."
)
NOTHING_WORKS = (
    "On the Canadian dollar and the Deutsche mark, neither kind of network has a selected model "
    "that significantly beats the random walk or times the market in every test period."
)
COMMON = "For every currency PSC selects the recurrent network (1,2) in most test periods."
LINEAR = "Almost no ARMA model has significant market timing."
WHITE_NOISE = "Among the ARMA models, the Schwarz criterion picks ARMA(0,0) for every currency."


def claims(results: Results[Settings]) -> list[Claim]:
    """The conclusion of section 5, then the findings of section 4."""
    tables, level = results.tables, results.settings.significance
    cells = {(name, *key): c.value for name, t in tables.items() for key, c in t.cells.items()}
    values = {key: value for key, value in cells.items() if isinstance(value, float)}
    own = tested({key: value for key, value in values.items() if key[0] == "selected"}, level)
    works, paper, periods = (
        systematic(own),
        published_numbers("kuan_liu"),
        results.settings.test_days,
    )

    def claim(text: str, cases: list[bool], evidence: str, *codes: str) -> Claim:
        """`codes` are the currencies whose prices must pass for the authors' to refute it."""
        walks = [
            ("6", f"{code}/{days}/{RANDOM_WALK}", "rmspe") for code in codes for days in periods
        ]
        gap = max(
            (abs(values[k] / paper[k] - 1) for k in walks if k in values and k in paper), default=0
        )
        doubt = f"Our prices are not the authors': the random walk's RMSPE is up to {gap:.0%} off."
        shown = evidence if cases else "The forecasts that it needs are absent."
        untestable = doubt * (gap > results.settings.fingerprint)
        return Claim(text, verdict(cases), shown, text == TWO, untestable)

    def edge(text: str, code: str, model: str, column: str, test: str) -> Claim:
        rows = {days: ("named", f"{code}/{days}/{model}") for days in periods}
        found = {
            d: values.get((*row, column)) for d, row in rows.items() if (*row, "sign") in values
        }
        passed = [
            v is not None and (v <= level if column == "timing_p" else v > critical)
            for v in found.values()
        ]
        shown = ", ".join(
            f"{'undefined' if v is None else f'{v:.3f}'} ({d} days)" for d, v in found.items()
        )
        counted = (
            f"It is significant at {level:.0%} in {sum(passed)} of {len(passed)} test periods."
        )
        return claim(text, passed, f"{counted} {test}: {shown}.", code)

    critical = NormalDist().inv_cdf(1 - level)
    passing = "They are: " + (", ".join(CURRENCIES[c].name for c in works if works[c]) or "none")
    counts = (
        f"{passing}. Of {len(own)} selected networks {sum(n.lower for n in own)} have a lower "
        f"error and {sum(n.timing for n in own)} time the market, at {level:.0%}."
    )
    kinds = {kind: systematic([n for n in own if n.kind == kind]) for kind in KINDS}
    mediocre = {c: [k for k in KINDS if kinds[k].get(c)] for c in ("CD", "DM") if c in works}
    exceptions = ", ".join(f"{kind} on {c}" for c, some in mediocre.items() for kind in some)
    chosen = [k[1][:2] for k, v in cells.items() if k[0] == "selected" and v == "REC(1,2)"]
    times = ", ".join(f"{code} {chosen.count(code)}" for code in works)
    signs = [k[1] for k in values if k[::2] == ("6", "sign") and not k[1].endswith(RANDOM_WALK)]
    timed = sum(bool(tables["6"].cells[row, "sign"].mark) for row in signs)
    search = results.frames["arma_search"]
    searched = results.settings.arma.largest_order and len(search)
    best = (
        list(search.loc[search.groupby("currency")["sic"].idxmin()].itertuples())
        if searched
        else []
    )
    picks = ", ".join(f"({fit.p},{fit.q}) for {fit.currency}" for fit in best)
    return [
        claim(TWO, [sum(works.values()) >= 2] * (len(works) >= 2), counts, "BP", "JY"),
        claim(WHICH, [works[c] for c in ("BP", "JY") if c in works], f"{passing}.", "BP", "JY"),
        edge(YEN, "JY", "recurrent_1_2", "timing_p", "Henriksson-Merton p-values"),
        edge(POUND, "BP", "feedforward_1_2", "mizrach", "Mizrach statistics"),
        claim(
            NOTHING_WORKS,
            [not some for some in mediocre.values()],
            f"Exceptions: {exceptions or 'none'}.",
            "CD",
            "DM",
        ),
        claim(
            COMMON,
            [2 * chosen.count(c) > len(periods) for c in works],
            f"Test periods, of {len(periods)}: {times}.",
        ),
        claim(
            LINEAR,
            [10 * timed <= len(signs)] * bool(signs),
            f"{timed} of {len(signs)} do at 10%; we allow the one in ten that chance gives.",
        ),
        claim(WHITE_NOISE, [fit.p + fit.q == 0 for fit in best], f"It picks {picks}."),
    ]


def rests_on(evidence: Evidence) -> str:
    """The counts of significant networks, beside those against a drift and on shuffled returns."""
    lower, timing, _ = quantities(0.1)
    main, drift = evidence.main, evidence.under(benchmark="drift")
    shuffled = evidence.under(order="shuffled")
    return (
        f"Of 90 selected networks, a median {main.median(lower):.0f} significantly beat a "
        f"driftless† random walk, {drift.median(lower):.0f} beat one with drift, and "
        f"{shuffled.median(lower):.0f} beat the driftless one on shuffled returns, which keep "
        f"only the drift; {main.median(timing):.0f} time the market, and "
        f"{shuffled.median(timing):.0f} on shuffled returns."
    )
