"""What the paper leaves open. The costly readings run on a share, beside the main one."""

import math
from typing import Any

from macronets.papers.kock_terasvirta.design import PRICE_RATIOS, blow_ups, bridge_gap, mean_ratios
from macronets.papers.kock_terasvirta.plan import parts
from macronets.papers.kock_terasvirta.settings import Settings
from macronets.replication.readings import OpenPoint, Quantity, Reading, Readings, Share, Values

HEADLINE = Quantity("Bridge's mean RMSFE ratio less the best other selector's", bridge_gap, even=0)
_GENTLE: dict[str, Any] = {"index_spread": [1.25, 1.75]}


def _ratio(name: str, selector: str, *tables: str) -> Quantity:
    return Quantity(name, lambda values: mean_ratios(values, tables).get(selector, math.nan))


def _cell(name: str, *key: Any) -> Quantity:
    return Quantity(name, lambda values: values[key], ".2f")


def _size(name: str, table: str, selector: str) -> Quantity:
    return _cell(name, table, f"recursive/{selector}", "total")


def _explosions(name: str, selector: str) -> Quantity:
    def count(values: Values) -> float:
        factors = blow_ups(values, PRICE_RATIOS).get(selector)
        return sum(factor > 2 for factor in factors) if factors else math.nan

    return Quantity(f"{name}'s cells that double unfiltered", count, ".0f")


def _models(name: str, ground: Any, why: str, after: bool = False, **models: Any) -> Reading:
    return Reading(name, ground, why, {"models": models}, after)


_MEANS = [
    _ratio("Bridge's mean ratio", "marginal_bridge", *PRICE_RATIOS),
    _ratio("QuickNet's mean ratio", "quicknet", *PRICE_RATIOS),
]
_POOL = [
    *_MEANS,
    _size("QuickNet's size on differences", "14", "quicknet"),
    _size("QuickNet's size on levels", "15", "quicknet"),
    _explosions("QuickNet", "quicknet"),
]
_SEARCHED = {"14": "differences", "15": "levels", "3": "sunspots", "6": "AR(1)"}
_SEARCH = [_size(f"Autometrics-style size, {on}", t, "autometrics") for t, on in _SEARCHED.items()]


def readings(settings: Settings) -> Readings:
    """The shares are made of the main run's jobs, so that what a reading leaves alone is reused."""
    own, cut, models = settings.robustness, parts(settings) > 1, settings.models
    fifth, two = ("a fifth of the", "two fifths of the") if cut else ("the", "the")
    forward = ("prices_benchmarks_[13]", "prices_forward_[13]")
    cheap = Share(f"prices at {two} origins, without Autometrics", jobs=forward)
    prices = Share(f"prices at {fifth} origins", jobs=("prices_*_1",))
    count = min(settings.monte_carlo.replications, 300)
    step = {"countries": {"horizons": [1]}, "monte_carlo": {"horizons": [1], "replications": count}}
    simulated = f"{count // parts(settings)} replications"
    both = Share(
        f"prices at {fifth} origins and {simulated} of two processes, one step ahead",
        step,
        ("prices_*_1", "sunspot_1", "ar1_1"),
    )
    level, first = models.autometrics_level, own.later_first_origin
    later = {"countries": {"first_origin": first, "last_origin": own.later_last_origin}}
    recalled = (
        "As we recall the authors' recipe; chosen among nine by the paper's sizes and explosions."
    )
    first_only = "As Table 15 suggests. It keeps its first choice: a year ahead, often a unit."
    points = [
        OpenPoint(
            "slopes",
            "How steep are the hidden units?",
            _models("steep", "fingerprint", recalled, True, index_spread=None),
            [_models("gentle", "ours", "The library's default: 1.25 to 1.75.", **_GENTLE)],
            share=cheap,
            shows=_POOL,
        ),
        OpenPoint(
            "centres",
            "Where are they centred?",
            _models("range", "fingerprint", "On the index's widened range.", True, centres="range"),
            [_models("rows", "ours", "At a row of the sample.", centres="rows")],
            share=cheap,
        ),
        OpenPoint(
            "floor",
            "How much must they vary?",
            _models("1e-6", "ours", "Section 3.3 asks only for sufficient variation.", floor=1e-6),
            [_models("0.05", "ours", "This drops the saturated units.", True, floor=0.05)],
            share=cheap,
        ),
        OpenPoint(
            "pool",
            "Which pool do all four selectors get, also in the simulations?",
            _models("steep", "fingerprint", recalled, True, index_spread=None, centres="range"),
            [_models("gentle", "ours", "The library's default.", centres="rows", **_GENTLE)],
            share=both,
            shows=_SEARCH,
        ),
        OpenPoint(
            "level",
            "At what level does Autometrics test?",
            _models(f"{level:g}", "ours", "The paper does not say.", autometrics_level=level),
            [
                _models(f"{other:g}", "ours", "", autometrics_level=other)
                for other in own.autometrics_levels
                if other != level
            ],
            share=both,
            shows=_SEARCH,
        ),
        OpenPoint(
            "diagnostics",
            "Does Autometrics test for misspecification?",
            _models("on", "text", "Section 3.1.", autometrics_diagnostics=True),
            [_models("off", "text", "Footnote 2.", autometrics_diagnostics=False)],
            share=Share(f"{prices.description}, one step ahead", step, prices.jobs),
            shows=_SEARCH[:2],
        ),
        OpenPoint(
            "quicknet_sg",
            "What does QN-SG keep on levels?",
            _models("F tests", "text", "Section 3.3.", sg_on_levels="f_tests"),
            [_models("first lag", "fingerprint", first_only, True, sg_on_levels="first_lag")],
            share=prices,
            shows=[
                _size("QN-SG's size on levels", "15", "quicknet_sg"),
                _ratio("QN-SG's mean ratio on levels", "quicknet_sg", "12", "13"),
            ],
        ),
        OpenPoint(
            "validation",
            "Which cross-validation sizes QuickNet and the bridge?",
            _models("k-fold", "text", "Section 5.1.", cv="kfold"),
            [_models("hv-block", "probe", "The authors tried it and set it aside.", cv="hv_block")],
            share=prices,
            shows=_MEANS,
        ),
        OpenPoint(
            "bandwidth",
            "What is the kernel regression's bandwidth?",
            _models("cross-validated", "ours", "The paper is silent.", bandwidth="cross_validated"),
            [_models("rule of thumb", "ours", "Silverman's.", bandwidth="silverman")],
            share=Share("consumer prices", jobs=("prices_*",)),
            shows=[
                _cell(f"Kernel, Table {table}, h = {h}", table, f"unfiltered/{h}", "kernel")
                for table in ("11", "13")
                for h in (1, 12)
            ],
        ),
        OpenPoint(
            "processes",
            "Are equations 8 and 9 misprinted?",
            Reading(
                "corrected",
                "fingerprint",
                "Only so do the true models have the RMSFEs of Tables 1 and 7.",
                {"monte_carlo": {"version": "corrected"}},
                after_results=True,
            ),
            [Reading("printed", "text", settings={"monte_carlo": {"version": "printed"}})],
            share=Share(f"{simulated}, one step ahead", step, ("sunspot_1", "lstar2_1")),
            shows=[
                _cell("True sunspot model's RMSFE", "1", "unfiltered/1", "dgp"),
                _cell("LSTAR2's no-change ratio", "8", "unfiltered/1", "no_change"),
            ],
        ),
        OpenPoint(
            "sample",
            "Do the results last?",
            Reading("the paper's", "text"),
            [Reading(f"origins from {first}", "probe", settings=later)],
            changes="sample",
            share=cheap,
            shows=_MEANS,
        ),
    ]
    whole, crossed = Share("consumer prices", jobs=("prices_*",)), [("slopes", "centres", "floor")]
    return Readings(HEADLINE, points, own.seeds + 1, own.reading_seeds, crossed, whole, _POOL)
