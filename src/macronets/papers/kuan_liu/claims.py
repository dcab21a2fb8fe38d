"""The paper's conclusions, put to our results."""

from collections.abc import Iterator

from macronets.papers.kuan_liu.names import CURRENCIES, KINDS, RANDOM_WALK
from macronets.papers.kuan_liu.quantities import counts_at, systematic, tested
from macronets.papers.kuan_liu.settings import Settings
from macronets.replication.evidence import Evidence
from macronets.replication.published import published_numbers
from macronets.replication.results import Claim, Results, verdict

# A claim, its cases, its evidence, and the currencies whose prices must be near the authors'.
Finding = tuple[str, list[bool], str, str]
_EDGES = {
    ("JY", "recurrent_1_2", "timing_p"): (
        "The recurrent network with one lag and two hidden units predicts the direction of the "
        "yen's daily change significantly better than chance in every test period."
    ),
    ("BP", "feedforward_1_2", "mizrach_p"): (
        "The feedforward network with one lag and two hidden units forecasts the pound with a "
        "significantly lower squared error than the random walk in every test period."
    ),
}


def claims(results: Results[Settings]) -> list[Claim]:
    """The conclusion of section 5, then the findings of section 4."""
    found: list[Claim] = []
    paper = published_numbers("kuan_liu")
    six = results.tables["6"]
    walks = [r for r in six.rows if r.endswith(RANDOM_WALK) and ("6", r, "rmspe") in paper]
    gaps = {row: abs(six.number(row, "rmspe") / paper["6", row, "rmspe"] - 1) for row in walks}
    limit = results.settings.fingerprint
    for text, cases, evidence, codes in (*_networks(results), *_linear(results)):
        gap, code = max(((g, r[:2]) for r, g in gaps.items() if r[:2] in codes), default=(0, ""))
        off = f"the random walk's RMSPE for {code} is up to {gap:.0%} off the paper's"
        doubt = f"Our prices are not the authors': {off}." if gap > limit else ""
        shown = evidence if cases else "The forecasts that it needs are absent."
        found.append(Claim(text, verdict(cases), shown, not found, doubt))
    return found


def _networks(results: Results[Settings]) -> Iterator[Finding]:
    level = results.settings.significance
    periods = results.settings.test_days
    selected = results.tables["selected"]
    named = results.tables["named"]
    numbers = {k: c.value for k, c in selected.cells.items() if isinstance(c.value, float)}
    own = tested({("selected", *key): value for key, value in numbers.items()}, level)
    works = systematic(own)
    names = ", ".join(CURRENCIES[code].name for code in works if works[code]) or "none"
    yield (
        "For at least two of five currencies (the paper's are the yen and the pound), selected "
        "networks significantly beat the random walk or time the market in every test period.",
        [sum(works.values()) >= 2] if len(works) >= 2 else [],
        f"Our currencies: {names}. Of {len(own)} selected networks, {sum(n.lower for n in own)} "
        f"have a lower error and {sum(n.timing for n in own)} time the market, at {level:.0%}.",
        "BP JY",
    )
    cases = [works[code] for code in ("BP", "JY") if code in works]
    text = "The yen and the pound each have a significant selected network in every test period."
    yield text, cases, f"Currencies that have one: {names}.", "BP JY"
    for (code, model, column), text in _EDGES.items():
        rows = {days: f"{code}/{days}/{model}" for days in periods}
        pvalues = {
            d: named.cells[r, column] for d, r in rows.items() if named.number(r, "sign") >= 0
        }
        shown = ", ".join(f"{cell} ({days} days)" for days, cell in pvalues.items())
        cases = [named.number(rows[days], column) <= level for days in pvalues]
        yield text, cases, f"P-values: {shown}.{_worst_day(results, code, model)}", code
    kinds = {kind: systematic([n for n in own if n.kind == kind]) for kind in KINDS}
    mediocre = {c: [k for k in KINDS if kinds[k].get(c)] for c in ("CD", "DM") if c in works}
    shown = ", ".join(f"{kind} on {code}" for code, some in mediocre.items() for kind in some)
    text = (
        "On the Canadian dollar and the Deutsche mark, neither kind of network has a selected "
        "model that significantly beats the random walk or times the market in every test period."
    )
    yield text, [not k for k in mediocre.values()], f"Exceptions: {shown or 'none'}.", "CD DM"
    chosen = [row[:2] for (row, _), cell in selected.cells.items() if cell.value == "REC(1,2)"]
    shown = f"Periods in which it does: {', '.join(f'{c} {chosen.count(c)}' for c in works)}."
    text = "For every currency, PSC selects the recurrent network (1,2) in most test periods."
    yield text, [2 * chosen.count(code) > len(periods) for code in works], shown, ""


def _worst_day(results: Results[Settings], code: str, model: str) -> str:
    """A sentence, if one day makes most of a network's error in the longest test period."""
    keys = ["currency", "model", "estimator", "test_days"]
    frame = results.frames["forecasts"].reindex(columns=[*keys, "date", "actual", "forecast"])
    run = frame[(frame[keys] == [code, model, "nls", max(results.settings.test_days)]).all(axis=1)]
    loss = ((run["actual"] - run["forecast"]) ** 2).groupby(run["date"]).first()
    if not loss.max() > loss.sum() / 2:
        return ""
    share = f"{loss.max() / loss.sum():.0%} of its squared error in the longest period"
    return f" On our prices one day's forecast, for {loss.idxmax()}, makes {share}."


def _linear(results: Results[Settings]) -> Iterator[Finding]:
    six = results.tables["6"]
    search = results.frames["arma_search"]
    rows = [r for r in six.rows if not r.endswith(RANDOM_WALK) and six.number(r, "sign") >= 0]
    timed = sum(bool(six.cells[row, "sign"].mark) for row in rows)
    shown = f"{timed} of {len(rows)} do at 10%. We allow the one in ten that chance can give."
    text = "Almost no ARMA model has significant market timing."
    cases = [10 * timed <= len(rows)] if rows else []
    yield text, cases, shown, ""
    best = []
    if len(search) and results.settings.arma.largest_order:
        best = list(search.loc[search.groupby("currency")["sic"].idxmin()].itertuples())
    shown = ", ".join(f"({fit.p},{fit.q}) for {fit.currency}" for fit in best)
    text = "Among the ARMA models, the Schwarz criterion picks ARMA(0,0) for every currency."
    yield text, [fit.p + fit.q == 0 for fit in best], f"It picks {shown}.", ""


def rests_on(evidence: Evidence) -> str:
    """Which currencies pass, and the counts of significant networks beside their controls."""
    lower, timing, _, passes = counts_at(level=0.1)  # only their names are used
    main = evidence.main
    shuffled = evidence.under(order="shuffled")
    drift = evidence.under(benchmark="drift")
    seeds = sorted(((sum(main.values(q)), q.name.split()[-1]) for q in passes), reverse=True)
    each = ", ".join(f"the {name} ({count:.0f})" for count, name in seeds if count) or "none"
    return (
        f"The currencies that pass here, with their seeds, are {each}; {main.median(lower):.0f} of "
        f"90 networks beat a driftless† random walk ({drift.median(lower):.0f} one with drift) and "
        f"{main.median(timing):.0f} time the market, against {shuffled.median(lower):.0f} and "
        f"{shuffled.median(timing):.0f} on shuffled returns."
    )
