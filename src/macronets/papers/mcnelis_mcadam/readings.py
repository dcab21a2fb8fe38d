"""What McNelis and McAdam (2005) leave open."""

from collections.abc import Callable, Iterable
from math import isnan, nan
from statistics import median
from typing import Any, get_args

from macronets.papers.mcnelis_mcadam.indices import INDICES, SIGNIFICANT, name_of
from macronets.papers.mcnelis_mcadam.settings import Scaling, Settings
from macronets.replication.published import published_numbers
from macronets.replication.readings import OpenPoint, Quantity, Reading, Readings, Share, Values


def _over(name: str, of: str | Callable[[Values, str], float], most: float = 0) -> Quantity:
    """The median of a row or a function over the indices, or for how many it is at `most` this."""

    def summary(v: Values) -> float:
        each = (v[t, of, i] if isinstance(of, str) else of(v, i) for i, t in INDICES.items())
        found = [x for x in each if not isnan(x)]
        return nan if not found else sum(x <= most for x in found) if most else median(found)

    count = most or of in ("inflation_lags", "lee_white_granger")
    return Quantity(name, summary, ".0f" if count else ".3f", 1 if of is _ratio else None)


def _ratio(v: Values, i: str) -> float:
    printed = v[INDICES[i], "rmsq_thick", i] / v[INDICES[i], "rmsq_linear", i]
    return v["gains", i, "ratio"] if v["gains", i, "raced"] > 0 else printed


def _least_p(v: Values, i: str) -> float:
    named = i in SIGNIFICANT and not isnan(_ratio(v, i))
    return min(v["3", f"dm_{k}_p", i] for k in range(1, 6)) if named else nan


def _gap(v: Values, i: str) -> float:
    return round(abs(v[INDICES[i], "r2_thick", i] - v[INDICES[i], "r2_linear", i]), 9)


RATIO = _over("Thick over linear RMSE, median index", _ratio)
NOISE = Quantity("R² on simulated white noise", lambda v: v["white_noise", "1", "r2_linear"])
_GAINS = _over("Significant gains, of the seven", _least_p, 0.1)
_LINEAR = [_over("Linear R², median", "r2_linear"), _over("Ljung-Box p, median", "ljung_box_p")]
_LINEAR += [Quantity("Linear RMSQ, US CPI", lambda v: v["3", "rmsq_linear", "usa/cpi"])]
_WALK = _over("Thick over random walk, median", lambda v, i: v["gains", i, "walk"])


def _as(name: str, ground: Any, why: str = "", **settings: Any) -> Reading:
    """Each that rests on a fingerprint was found after seeing results."""
    return Reading(name, ground, why, settings, after_results=ground == "fingerprint")


PRINTED = published_numbers("mcnelis_mcadam")
_LAGS = {
    index: {name: int(PRINTED[t, f"{name}_lags", index]) for name in ("inflation", "unemployment")}
    for index, t in INDICES.items()
}
_ALL = {"scalings": get_args(Scaling), "residuals": False, "choose_scaling": False}
_RESIDUALS, _ONE = _ALL | {"residuals": True}, _ALL | {"scalings": ["linear"]}
_ADJUSTED = {"adjust_seasons": False, "us_cpi": "usa_cpi_sa"}
# Each point's question, and then its readings with the main one first.
_POINTS: dict[str, Any] = {
    "equation": (
        "What is forecast, and from when?",
        _as("eq. 1 with footnote 9", "fingerprint", "It gives the printed R².", equation="changes"),
        _as("true twelve months", "probe", "Eq. 1 without footnote 9's lags.", horizons=[12]),
        _as("levels", "probe", "Twelve-month inflation on its own lags.", equation="levels"),
    ),
    "lags": (
        "How are the lags chosen?",
        _as("on eq. 1 alone", "fingerprint", "They come near the printed ones.", lags_first=True),
        _as("with footnote 9", "text", "Hannan-Quinn sees every input.", lags_first=False),
        _as("as printed", "text", "Those of Tables III and IV.", fixed_lags=_LAGS),
    ),
    "networks": (
        "What do the networks fit, and on which scale?",
        _as("networks on its residuals", "fingerprint", "The two R² agree best.", thick=_RESIDUALS),
        _as("all three scalings", "text", "Section 3.3 describes this.", thick=_ALL),
        _as("linear scaling only", "fingerprint", "With 100 steps they agree too.", thick=_ONE),
        _as("best scaling", "text", "Section 3.3's advice.", thick=_ALL | {"choose_scaling": True}),
    ),
    "steps": (
        "How many BFGS steps follow the search?",
        _as("3 steps", "fingerprint", "Section 3.2 cites a few as enough.", thick={"max_iter": 3}),
        _as("100 steps", "ours", "The paper gives no stopping rule.", thick={"max_iter": 100}),
    ),
    "seasons": (
        "Are the prices seasonally adjusted?",
        _as("as they come", "ours", "The US ones are; footnote 4 finds little in it.", **_ADJUSTED),
        _as("adjusted", "text", "By monthly means known at every origin.", adjust_seasons=True),
        _as("unadjusted US CPI", "fingerprint", "It gives the printed RMSQ.", us_cpi="usa_cpi"),
    ),
    "nonlinearity": (
        "Which Lee-White-Granger test is counted?",
        _as("units alone", "source", "Table 4.2 of McNelis's 2005 book.", keep_regressors=False),
        _as("with the regressors", "ours", "This form has the right size.", keep_regressors=True),
    ),
    "ensemble": ("How large is the ensemble?", _as("section 3.3", "text")),
    "sample": ("Does it hold since publication?", _as("the paper's", "text")),
}


def readings(settings: Settings) -> Readings:
    """The open points, on the shares that `settings.robustness` names."""
    asked, later = settings.robustness, settings.robustness.later
    tabled, seeded = {"horizons": settings.horizons[:1], "bootstrap_draws": 0}, asked.seed_indices

    def jobs(indices: Iterable[str]) -> tuple[str, ...]:
        return ("linear_*", "fits_*", *(f"thick_{index.replace('/', '_')}_*" for index in indices))

    def thin(every: int, indices: list[str], only: bool = True) -> Share:
        named = name_of(indices[0]) if len(indices) == 1 else f"{len(indices)} indices"
        cuts = tabled | {"every": every, "diagnostics": {"random_draws": 0}}
        cuts |= {"indices": indices} if only and indices else {}
        return Share(f"thick forecasts of one month in {every} of {named}", cuts, jobs(indices))

    def point(name: str, *more: Reading, **options: Any) -> OpenPoint:
        question, main, *others = _POINTS[name]
        options.setdefault("share", thin(asked.every, asked.reading_indices, only=False))
        return OpenPoint(name, question, main, [*others, *more], **options)

    some = "" if seeded is None else f", with thick forecasts of {len(seeded)} of the indices"
    kept = ("white_noise", *jobs(INDICES if seeded is None else seeded))
    seeds = Share(f"Tables 3 and 4 without the bootstrap{some}", tabled, kept)
    after = {g: {"split": s.end, "end": later.end} for g, s in settings.samples.items() if s.end}
    since = [
        _as(f"later, {h}-month forecasts", "probe", samples=after, horizons=[h], indices=indices)
        for h, indices in ((1, later.one_month), (12, later.twelve_months))
        if indices and len(after) == len(settings.samples)
    ]
    carried = thin(later.every, list(dict.fromkeys(later.one_month + later.twelve_months)))
    choices = (_as(choice.name, choice.ground, thick=choice.thick) for choice in asked.choices)
    points = [
        point("equation", shows=_LINEAR),
        point("lags", shows=[_over("Lags of inflation, median", "inflation_lags"), *_LINEAR]),
        point(
            "networks", shows=[_over("Indices whose two R² agree to 0.002", _gap, 0.002), _GAINS]
        ),
        point("steps"),
        point("seasons", changes="data", shows=_LINEAR),
        point(
            "nonlinearity", share=seeds, shows=[_over("Rejections, median", "lee_white_granger")]
        ),
        point("ensemble", *choices, share=thin(asked.every, [asked.choices_index])),
        point("sample", *since, changes="sample", share=carried, shows=[_GAINS, _WALK]),
    ]
    counts = max(asked.seeds, 1), min(asked.other_seeds, max(asked.seeds, 1))
    return Readings(RATIO, points, *counts, [("networks", "steps")], seeds, [_GAINS, NOISE])
